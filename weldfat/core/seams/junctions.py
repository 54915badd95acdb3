"""Where expanded shells meet: the toe on each face beside a junction, and beyond its ends."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.seams.chains import chain_points, chains
from weldfat.core.seams.elements import Element
from weldfat.core.seams.lines import Toe, is_closed, tangents
from weldfat.core.seams.mesh import Mesh
from weldfat.core.seams.toes import FOLD
from weldfat.core.seams.vectors import cross, dot, length, unit

_COINCIDENT = 0.1  # Points coincide within this share of the shortest side or the thinnest shell.
_END_PLACES = np.linspace(-0.4, 0.4, 5)  # The points across a stem's end, in its thicknesses.
_ANGLE_ROUNDING = 1e-6  # radians; it keeps the first plate's angle of zero from wrapping round


class _Sides(NamedTuple):
    """The sides of the shell elements' mid-surfaces. The first axis is the side.

    `points` are a side's start, middle and end. `inward` leads from it into its element.
    """

    points: Floats
    inward: Floats
    thickness: Floats


class _Junction(NamedTuple):
    """A line at which some plates meet, with its direction `along` at each point.

    `inward` leads from the line into a plate. It and `thickness` are by point and plate, with the
    plates in their order round the line.
    """

    line: Floats
    along: Floats
    inward: Floats
    thickness: Floats


def junction_toes(mesh: Mesh) -> list[Toe]:
    """The toes beside each line along which three or more plates meet, or two form a fold."""
    sides = _all_sides(mesh)
    if sides is None:
        return []
    shortest = length(sides.points[:, 2] - sides.points[:, 0]).min()
    tolerance = _COINCIDENT * min(float(shortest), float(sides.thickness.min()))
    sides_of_edge = _junction_edges(sides, tolerance)
    if not sides_of_edge:
        return []

    edge_points = sides.points[[own[0] for own in sides_of_edge]]
    ends = _merged(edge_points[:, [0, 2]].reshape(-1, 3), tolerance).reshape(-1, 2)
    along = unit(edge_points[:, 2] - edge_points[:, 0])
    toes: list[Toe] = []
    for chain in chains(ends, along):
        # A new junction starts wherever the number of plates changes.
        for _, run in groupby(chain, key=lambda link: len(sides_of_edge[link.edge])):
            links = list(run)
            plates = np.array([sides_of_edge[link.edge] for link in links])
            line = chain_points(edge_points, links)
            junction = _junction(line, sides.inward[plates], sides.thickness[plates])
            toes.extend(_toes_beside(junction))
            toes.extend(_toes_at_ends(junction))
    return toes


def _sides_of_kind(mesh: Mesh, element: Element) -> Iterator[_Sides]:
    """The first side of all the shells of one kind, then their second side, and so on."""
    is_sheet = mesh.sheets[element].any(axis=1)
    if not is_sheet.any():
        return
    nodes = mesh.nodes[mesh.cells[element][is_sheet]]
    through = mesh.sheets[element][is_sheet]
    bottom_corners, top_corners, bottom_middles, _, top_middles = np.split(nodes, 5, axis=1)
    corners = (bottom_corners + top_corners) / 2
    middles = (bottom_middles + top_middles) / 2
    count = element.corners // 2
    for side in range(count):
        start = corners[:, side]
        middle = middles[:, side]
        end = corners[:, (side + 1) % count]
        inward = unit(cross(through, end - start))
        inward *= np.sign(dot(inward, corners.mean(axis=1) - middle))[:, None]
        yield _Sides(np.stack([start, middle, end], axis=1), inward, length(through))


def _all_sides(mesh: Mesh) -> _Sides | None:
    """Every side of every shell element, or None if the mesh has no shells."""
    parts: list[_Sides] = []
    for element in mesh.cells:
        parts.extend(_sides_of_kind(mesh, element))
    if not parts:
        return None
    return _Sides(
        points=np.concatenate([part.points for part in parts]),
        inward=np.concatenate([part.inward for part in parts]),
        thickness=np.concatenate([part.thickness for part in parts]),
    )


def _merged(points: Floats, tolerance: float) -> Ints:
    """A number for each point. Points that coincide within the tolerance get the same number."""
    pairs = KDTree(points).query_pairs(tolerance, output_type="ndarray")
    graph = coo_array((np.ones(len(pairs)), pairs.T), shape=(len(points), len(points)))
    _, numbers = connected_components(graph, directed=False)
    return np.asarray(numbers)


def _junction_edges(sides: _Sides, tolerance: float) -> list[list[int]]:
    """For each edge that lies on a junction, the numbers of the sides that meet there."""
    edge_of_side = _merged(sides.points[:, 1], tolerance)
    plates = np.bincount(edge_of_side)
    # The inward directions of two plates cancel if they are flat, and leave 2 sin(fold / 2) if not.
    summed_inward = np.column_stack([np.bincount(edge_of_side, axis) for axis in sides.inward.T])
    is_fold = (plates == 2) & (length(floats(summed_inward)) > 2 * np.sin(FOLD / 2))
    is_junction = (plates > 2) | is_fold

    sides_of_edge: dict[int, list[int]] = {}
    for side in np.flatnonzero(is_junction[edge_of_side]).tolist():
        sides_of_edge.setdefault(int(edge_of_side[side]), []).append(side)
    return [sides_of_edge[edge] for edge in sorted(sides_of_edge)]


def _junction(line: Floats, inward: Floats, thickness: Floats) -> _Junction:
    """The junction at each point of a line, from `inward` and `thickness` by edge and plate."""
    along = tangents(line)
    at_middles = along[1::2]
    inward, thickness = _in_order(at_middles, inward, thickness)
    edge_of_point = np.minimum(np.arange(len(line)) // 2, len(inward) - 1)
    inward = inward[edge_of_point]
    lengthwise = dot(inward, along[:, None])[..., None] * along[:, None]
    return _Junction(line, along, unit(inward - lengthwise), thickness[edge_of_point])


def _in_order(along: Floats, inward: Floats, thickness: Floats) -> tuple[Floats, Floats]:
    """Sort the plates of each edge by their angle round the line, always from the same plate."""
    first = inward[0, 0]
    orders = []
    for direction, plates in zip(along, inward, strict=True):
        first = plates[(plates @ first).argmax()]
        angles = np.arctan2(plates @ cross(direction, first), plates @ first)
        orders.append(np.argsort((angles + _ANGLE_ROUNDING) % (2 * np.pi)))
    edges = np.arange(len(along))[:, None]
    return floats(inward[edges, orders]), floats(thickness[edges, orders])


def _toes_beside(junction: _Junction) -> Iterator[Toe]:
    """A toe on each face of each plate, where that face meets the face of the next plate."""
    line, along, inward, thickness = junction
    count = inward.shape[1]
    for plate in range(count):
        for turn in (1, -1):
            neighbour = (plate + turn) % count
            away = inward[:, plate]
            normal = turn * cross(along, away)
            cosine = dot(away, inward[:, neighbour])
            sine = dot(normal, inward[:, neighbour])
            runs_on_flat = np.abs(sine).min() < np.sin(FOLD)
            if runs_on_flat:
                continue
            reach = (thickness[:, neighbour] + thickness[:, plate] * cosine) / (2 * sine)
            points = line + reach[:, None] * away + thickness[:, plate, None] / 2 * normal
            yield Toe(points, along, away, junction=line)


def _toes_at_ends(junction: _Junction) -> Iterator[Toe]:
    """Where a stem stands on a base plate, a short toe on the base across each end of the stem."""
    line, along, inward, thickness = junction
    if inward.shape[1] != 3 or is_closed(line):
        return
    # The two halves of the base are the most nearly opposite plates. The third is the stem.
    first, second, third = inward[0]
    stem = int(np.argmin([dot(second, third), dot(first, third), dot(first, second)]))
    base = stem - 1
    for end, outward in ((0, -1), (-1, 1)):
        sideways = inward[end, base]
        upright = unit(inward[end, stem] - dot(inward[end, stem], sideways) * sideways)
        across = line[end] + _END_PLACES[:, None] * thickness[end, stem] * sideways
        yield Toe(
            points=across + thickness[end, base] / 2 * upright,
            along=np.tile(sideways, (len(across), 1)),
            away=np.tile(outward * along[end], (len(across), 1)),
            junction=across,
        )
