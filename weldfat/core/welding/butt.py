"""Half the section of a butt weld: a V groove from one face or both, filled in level layers."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.scans.curves import Points
from weldfat.core.welding.procedure import Pass, Workpiece
from weldfat.core.welding.section import (
    PARENT,
    Aim,
    Toe,
    WeldSection,
    divide,
    graded,
    grid_cells,
    join_cells,
    toe_patch,
)

# A groove stays narrower than its cap. These are shares of the cap's width.
_WIDEST_ROOT = 0.5
_WIDEST_MOUTH = 0.9
_ROOT_POSITIONS = np.arange(0.3, 0.71, 0.05)  # an X groove's upper depth, over the thickness
_LEFT_FOR_LAST_LAYER = 0.4  # the least part of the groove left to it, over an equal share
_HEIGHT_SAMPLES = 200

_LEAST_CELLS_UNDER_CAP = 3  # the cell size is at most half the cap's width over this
_MOUTH_CELLS_FACTOR = 0.8  # cells in a groove are wider at its mouth, since they narrow below it
_LEAST_GROOVE_COLUMNS = 2
_PATCH_LINE_TOLERANCE = 0.25  # of a patch's depth; a layer's edge this close serves as its edge
# Rows are graded in a stretch that is taller than so many cells, and than this share of the
# unwelded metal.
_GRADED_CELLS = 8
_GRADED_SHARE = 0.6


class _Groove(NamedTuple):
    """Half of one face's groove and cap, in mm. Heights count from the root.

    `sign` is 1 for the upper face and -1 for the lower. `root`, `mouth` and `cap_width` are half
    widths, and `root_y` is the y of the root, from the middle of the plate.
    """

    sign: int
    root_y: float
    depth: float
    root: float
    mouth: float
    cap_width: float
    cap_height: float

    def width(self, height: Floats) -> Floats:
        return floats(np.interp(height, (0, self.depth), (self.root, self.mouth)))

    def height_at(self, y: Floats) -> Floats:
        return self.sign * (y - self.root_y)

    def y_at(self, height: float) -> float:
        return self.root_y + self.sign * height

    @property
    def area(self) -> float:
        """A trapezium, and the parabola of the cap."""
        return self.depth * (self.root + self.mouth) / 2 + 2 / 3 * self.cap_width * self.cap_height

    def layer_tops(self, shares: Floats) -> Floats:
        """The height that each layer fills to. The last one has the cap, and some of the groove."""
        heights = np.linspace(0, self.depth, _HEIGHT_SAMPLES)
        filled = heights * (self.root + self.width(heights)) / 2
        wanted = np.cumsum(shares)[:-1] / shares.sum() * self.area
        if wanted.size:
            most = (1 - _LEFT_FOR_LAST_LAYER / len(shares)) * filled[-1]
            wanted *= min(1, most / wanted[-1])
        return np.append(np.interp(wanted, filled, heights), self.depth)


class _Layer(NamedTuple):
    """What the pass of this `number` fills: its groove, between two heights above the root."""

    number: int
    groove: _Groove
    low: float
    top: float

    @property
    def has_cap(self) -> bool:
        return self.top == self.groove.depth

    @property
    def aim(self) -> Aim:
        groove = self.groove
        if self.has_cap:
            top = self.top + groove.cap_height / 2
            half_width = groove.cap_width
        else:
            top = self.top
            half_width = float(groove.width(floats(top)))
        return Aim(1j * groove.y_at(top), -1j * groove.sign, half_width, top - self.low)


class _Columns(NamedTuple):
    """The x of the grid, by row and column, and the cells of a row in the groove and to the toe."""

    x: Floats
    in_groove: int
    to_toe: int


def _groove(piece: Workpiece, sign: int, depth: float) -> _Groove:
    cap_width = piece.length / 2
    root = min(piece.root_gap / 2, _WIDEST_ROOT * cap_width)
    flare = depth * math.tan(math.radians(piece.groove_angle / 2))
    mouth = min(root + flare, _WIDEST_MOUTH * cap_width)
    return _Groove(
        sign=sign,
        root_y=sign * (piece.thickness / 2 - piece.scale * depth),
        depth=piece.scale * depth,
        root=piece.scale * root,
        mouth=piece.scale * mouth,
        cap_width=piece.scale * cap_width,
        cap_height=piece.scale * piece.height,
    )


def _grooves(piece: Workpiece, passes: Sequence[Pass]) -> list[_Groove]:
    """The upper groove, and the lower if there is one. Their root lies where the beads fit best."""
    if not piece.two_sided:
        return [_groove(piece, 1, piece.thickness)]
    upper_beads = sum(run.share for run in passes if run.side == 0)
    upper_share = upper_beads / sum(run.share for run in passes)

    def misfit(pair: list[_Groove]) -> float:
        upper, lower = pair
        return abs(upper.area / (upper.area + lower.area) - upper_share)

    pairs = []
    for position in _ROOT_POSITIONS:
        upper = _groove(piece, 1, position * piece.thickness)
        lower = _groove(piece, -1, (1 - position) * piece.thickness)
        pairs.append([upper, lower])
    return min(pairs, key=misfit)


def butt_area(piece: Workpiece, passes: Sequence[Pass]) -> float:
    """The area of the whole weld's cross-section, in mm2."""
    return 2 * sum(groove.area for groove in _grooves(piece, passes))


def butt_section(
    piece: Workpiece, passes: Sequence[Pass], size: float, growth: float
) -> WeldSection:
    """Cells of about `size` mm at the weld. Away from it, each is larger by the share `growth`."""
    grooves = _grooves(piece, passes)
    toe = grooves[0].cap_width
    size = min(size, toe / _LEAST_CELLS_UNDER_CAP)
    layers = _layers(grooves, passes)
    y = _rows(piece, layers, size, growth)
    columns = _columns(piece, grooves, y, size, growth)

    plate = grid_cells(columns.x + 1j * y[:, None])
    cell_y = plate.mean(axis=1).imag
    in_groove = np.tile(np.arange(columns.x.shape[1] - 1) < columns.in_groove, len(y) - 1)
    plate_pass_of = np.full(len(plate), PARENT)
    for layer in layers:
        height = layer.groove.height_at(cell_y)
        plate_pass_of[in_groove & (height > layer.low) & (height < layer.top)] = layer.number

    cells = [plate]
    pass_of = [plate_pass_of]
    for layer in layers:
        if layer.has_cap:
            face_x = columns.x[-1] if layer.groove.sign > 0 else columns.x[0]
            cap = _cap(face_x[: columns.to_toe + 1], layer.groove, piece.thickness, size)
            cells.append(cap)
            pass_of.append(np.full(len(cap), layer.number))

    nodes, quads = join_cells(np.concatenate(cells))
    aims = [layer.aim for layer in sorted(layers, key=lambda layer: layer.number)]
    patch = toe_patch(piece.thickness)
    toes = [Toe(complex(toe, groove.sign * piece.thickness / 2), patch) for groove in grooves]
    return WeldSection(nodes, quads, np.concatenate(pass_of), aims, toes, symmetric=True)


def _layers(grooves: list[_Groove], passes: Sequence[Pass]) -> list[_Layer]:
    """The layers of each groove in turn, from its root outwards."""
    layers = []
    for side, groove in enumerate(grooves):
        numbers = [number for number, run in enumerate(passes) if run.side == side]
        shares = floats([passes[number].share for number in numbers])
        low = 0.0
        for number, top in zip(numbers, groove.layer_tops(shares).tolist(), strict=False):
            layers.append(_Layer(number, groove, low, top))
            low = top
    return layers


def _columns(
    piece: Workpiece, grooves: list[_Groove], y: Floats, size: float, growth: float
) -> _Columns:
    """Grid lines in x: across the groove, from its wall to the toe, and on to the plate's edge."""
    toe = grooves[0].cap_width
    wall = np.max([groove.width(groove.height_at(y)) for groove in grooves], axis=0)
    mouth = max(groove.mouth for groove in grooves)
    in_groove = max(round(mouth / size * _MOUTH_CELLS_FACTOR), _LEAST_GROOVE_COLUMNS)
    mean_wall = (wall.min() + wall.max()) / 2
    wall_to_toe = max(round((toe - mean_wall) / size), 1)

    patch_end = toe + toe_patch(piece.thickness).real
    fine_end = patch_end + min(piece.thickness, toe) / 2
    fine = divide([toe, patch_end, fine_end], size)
    past_toe = np.concatenate([fine[1:], graded(fine_end, piece.plate_width, size, growth)])
    x = np.hstack(
        [
            np.linspace(0, wall, in_groove + 1).T,
            np.linspace(wall, toe, wall_to_toe + 1).T[:, 1:],
            np.tile(past_toe, (len(y), 1)),
        ]
    )
    return _Columns(x, in_groove, to_toe=in_groove + wall_to_toe)


def _rows(piece: Workpiece, layers: list[_Layer], size: float, growth: float) -> Floats:
    """Grid lines in y: through each layer's edge and toe's patch, and sparse far from them."""
    breaks = _row_breaks(piece, layers)
    unwelded = piece.thickness * (1 - piece.scale)  # below a shrunken weld, or between two
    rows = [breaks[0]]
    for low, high in pairwise(breaks):
        is_tall = high - low > max(_GRADED_SHARE * unwelded, _GRADED_CELLS * size)
        if is_tall and unwelded > _GRADED_CELLS * size:
            coarsest = low
            if piece.two_sided:
                coarsest = (low + high) / 2
                rows.extend(graded(low, coarsest, size, growth / 2))
            downwards = graded(high, coarsest, size, growth / 2)
            rows.extend(reversed(downwards[:-1]))
            rows.append(high)
        else:
            rows.extend(divide([low, high], size)[1:])
    return floats(rows)


def _row_breaks(piece: Workpiece, layers: list[_Layer]) -> list[float]:
    """The y of the plate's faces, and of the edges of the layers and the toes' patches, rising."""
    top = piece.thickness / 2
    layer_edges = [layer.groove.y_at(layer.low) for layer in layers]
    breaks = sorted({round(y, 9) for y in (-top, top, *layer_edges)})
    depth = toe_patch(piece.thickness).imag
    patch_edges = [top - depth]
    if piece.two_sided:
        patch_edges.append(depth - top)
    for edge in patch_edges:
        gap = min((abs(y - edge) for y in breaks[1:-1]), default=np.inf)
        if gap > _PATCH_LINE_TOLERANCE * depth:
            breaks = sorted([*breaks, edge])
    return breaks


def _cap(x: Floats, groove: _Groove, thickness: float, size: float) -> Points:
    """The cells of a parabolic cap, which stands on the plate's grid lines `x`."""
    rows = max(round(groove.cap_height / size), 1)
    rise = np.linspace(0, groove.cap_height, rows + 1)
    y = thickness / 2 + np.outer(rise, 1 - (x / groove.cap_width) ** 2)
    points = x + 1j * groove.sign * y
    if groove.sign < 0:
        points = points[::-1]  # a grid's rows must rise in y
    return grid_cells(points)
