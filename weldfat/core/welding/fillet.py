"""The whole section of a tee or cruciform joint. Its fillets are welded one after the other."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, Mask, floats
from weldfat.core.scans.curves import Points
from weldfat.core.welding.procedure import FILLET_COUNTS, Pass, Workpiece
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

# The signs of x and y of each side, in the order of welding: the upper two, then the lower two.
_SIDES = ((1, 1), (-1, 1), (1, -1), (-1, -1))
_LEAST_CELLS_ON_LEG = 3
_ATTACHMENT_HEIGHT = 8  # at least, in halves of its own thickness
_ON_FACE_TOLERANCE = 0.25  # of a cell; the face cuts a cell whose middle is this close to it


class _Fillet(NamedTuple):
    """The fillet with x, y > 0, in mm.

    It fills the corner of the attachment's face, at x = `wall`, and the plate's, at y = `top`.
    """

    wall: float
    top: float
    leg: float
    height: float

    @property
    def toe(self) -> float:
        return self.wall + self.leg


class _Quarter(NamedTuple):
    """The cells with x, y > 0, and what each is part of. A cell that is part of nothing is air.

    `reach` runs from 0 in the fillet's corner to 1 on its face, which halves the cells `on_face`.
    """

    cells: Points
    in_plate: Mask
    in_attachment: Mask
    in_fillet: Mask
    on_face: Mask
    reach: Floats


def fillet_area(piece: Workpiece) -> float:
    """The area of the cross-sections of all fillets, in mm2."""
    return FILLET_COUNTS[piece.type] * piece.length * piece.height * piece.scale**2 / 2


def fillet_section(
    piece: Workpiece, passes: Sequence[Pass], size: float, growth: float
) -> WeldSection:
    """Cells of about `size` mm at the welds. Away from them, each is larger by `growth` of it."""
    count = FILLET_COUNTS[piece.type]
    fillet = _Fillet(
        wall=piece.attachment_thickness / 2,
        top=piece.thickness / 2,
        leg=piece.length * piece.scale,
        height=piece.height * piece.scale,
    )
    most_passes = max(sum(run.side == side for run in passes) for side in range(count))
    quarter = _quarter(piece, fillet, most_passes, size, growth)

    cells = []
    pass_of = []
    aims = {}
    for side, (sign_x, sign_y) in enumerate(_SIDES):
        kept = quarter.in_plate
        if side < count:  # a tee has only the plate on its lower sides
            kept = kept | quarter.in_attachment | quarter.in_fillet
        cells.append(_mirrored_cells(quarter.cells[kept], sign_x, sign_y))

        quarter_pass_of = np.full(len(quarter.cells), PARENT)
        numbers = [number for number, run in enumerate(passes) if run.side == side]
        if numbers:
            shares = floats([passes[number].share for number in numbers])
            quarter_pass_of[quarter.in_fillet] = np.array(numbers)[_layers(quarter, shares)]
            for number, aim in zip(numbers, _aims(fillet, shares), strict=True):
                aims[number] = _mirrored_aim(aim, sign_x, sign_y)
        pass_of.append(quarter_pass_of[kept])

    corners = np.concatenate(cells)
    apart = _outside_slit(corners, fillet) if piece.type == "load-carrying-cruciform" else None
    nodes, quads = join_cells(corners, apart)
    patch = toe_patch(piece.thickness)
    toes = [
        Toe(complex(sign_x * fillet.toe, sign_y * fillet.top), patch)
        for sign_x, sign_y in _SIDES[:count]
    ]
    ordered_aims = [aims[number] for number in sorted(aims)]
    return WeldSection(nodes, quads, np.concatenate(pass_of), ordered_aims, toes, symmetric=False)


def _quarter(
    piece: Workpiece, fillet: _Fillet, most_passes: int, size: float, growth: float
) -> _Quarter:
    for_size = round(max(fillet.leg, fillet.height) / size)
    for_passes = int(np.ceil(2 * np.sqrt(most_passes)))  # gives two cells or more to each pass
    steps = max(for_size, for_passes, _LEAST_CELLS_ON_LEG)
    cells = grid_cells(_grid(piece, fillet, steps, size, growth))

    middle = cells.mean(axis=1)
    reach = (middle.real - fillet.wall) / fillet.leg + (middle.imag - fillet.top) / fillet.height
    in_plate = middle.imag < fillet.top
    in_attachment = middle.real < fillet.wall
    in_fillet = ~in_plate & ~in_attachment & (reach < 1 + _ON_FACE_TOLERANCE / steps)
    on_face = in_fillet & (reach > 1 - _ON_FACE_TOLERANCE / steps)
    cells[on_face, 2] = cells[on_face, 3]  # the face cuts these cells corner to corner
    return _Quarter(cells, in_plate, in_attachment, in_fillet, on_face, reach)


def _grid(piece: Workpiece, fillet: _Fillet, steps: int, size: float, growth: float) -> Points:
    """A rectangular grid over the quarter, by row and column, with `steps` cells on each leg."""
    patch = toe_patch(piece.thickness)
    past_toe = divide([fillet.toe, fillet.toe + patch.real, fillet.toe + 2 * patch.real], size)
    x = [
        graded(fillet.wall, 0, size, growth)[::-1],
        np.linspace(fillet.wall, fillet.toe, steps + 1),
        past_toe[1:],
        graded(past_toe[-1], piece.plate_width, size, growth),
    ]
    patch_bottom = fillet.top - patch.imag
    crown = fillet.top + fillet.height
    attachment = max(piece.plate_width / 2, _ATTACHMENT_HEIGHT * fillet.wall, 2 * fillet.height)
    y = [
        graded(patch_bottom, 0, size, growth / 2)[::-1],
        divide([patch_bottom, fillet.top], size)[:-1],
        np.linspace(fillet.top, crown, steps + 1),
        graded(crown, fillet.top + attachment, size, growth),
    ]
    return np.asarray(np.concatenate(x) + 1j * np.concatenate(y)[:, None])


def _mirrored_cells(cells: Points, sign_x: int, sign_y: int) -> Points:
    mirrored = np.asarray(sign_x * cells.real + 1j * sign_y * cells.imag)
    if sign_x != sign_y:
        return mirrored[:, ::-1]  # the corners must still run anticlockwise
    return mirrored


def _mirrored_aim(aim: Aim, sign_x: int, sign_y: int) -> Aim:
    return aim._replace(
        centre=complex(sign_x * aim.centre.real, sign_y * aim.centre.imag),
        direction=complex(sign_x * aim.direction.real, sign_y * aim.direction.imag),
    )


def _outside_slit(corners: Points, fillet: _Fillet) -> Mask:
    """The corners on the unfused end of a loaded plate that belong to that plate's cells."""
    on_wall = np.isclose(np.abs(corners.real), fillet.wall)
    between_roots = np.abs(corners.imag) < fillet.top - 1e-9
    in_loaded_plate = np.abs(corners.mean(axis=1).real) > fillet.wall
    return np.asarray(on_wall & between_roots & in_loaded_plate[:, None])


def _layers(quarter: _Quarter, shares: Floats) -> Ints:
    """Which layer each of the fillet's cells is in, from the corner outwards."""
    reach = quarter.reach[quarter.in_fillet]
    order = np.argsort(np.round(reach, 6), kind="stable")
    areas = np.where(quarter.on_face[quarter.in_fillet], 0.5, 1)[order]
    filled = (np.cumsum(areas) - areas / 2) / areas.sum()
    # The first cell, in that order, of each layer but the first.
    starts = np.searchsorted(filled, np.cumsum(shares)[:-1] / shares.sum())

    # Every layer must get a cell. Set one aside for each, and share out only the spare ones.
    set_aside = np.arange(1, len(shares))
    spare_before = np.clip(starts - set_aside, 0, len(order) - len(shares))
    starts = np.maximum.accumulate(spare_before) + set_aside

    layer = np.empty(len(order), dtype=int)
    layer[order] = np.searchsorted(starts, np.arange(len(order)), side="right")
    return layer


def _aims(fillet: _Fillet, shares: Floats) -> list[Aim]:
    """The aim of each pass. Each leaves a fillet of the final shape, but smaller."""
    corner = complex(fillet.wall, fillet.top)
    legs = complex(fillet.leg, fillet.height)
    face = abs(legs)
    inwards = -complex(fillet.height, fillet.leg) / face
    throat = fillet.leg * fillet.height / face
    aims = []
    scale_before = 0.0
    for scale in np.sqrt(np.cumsum(shares) / shares.sum()).tolist():
        depth = (scale - scale_before) * throat
        aims.append(Aim(corner + scale * legs / 2, inwards, scale * face / 2, depth))
        scale_before = scale
    return aims
