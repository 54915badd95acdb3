"""Where expanded shells meet: the toe on each face beside a junction, and beyond its ends."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.seams.chains import chains, strung
from weldfat.core.seams.lines import Toe, is_closed, tangents
from weldfat.core.seams.mesh import Mesh
from weldfat.core.seams.toes import FOLD
from weldfat.core.seams.vectors import cross, dot, length, unit


class _Sides(NamedTuple):
    """Each edge of each shell's mid-surface: its three points, and the way into its plate."""

    places: Floats
    inward: Floats
    thickness: Floats


def _sides(mesh: Mesh) -> _Sides:
    found = [(np.zeros((0, 3, 3)), np.zeros((0, 3)), np.zeros(0))]
    for element, cells in mesh.cells.items():
        is_sheet, count = mesh.sheets[element].any(axis=1), element.corners // 2
        if not is_sheet.any():
            continue
        nodes, across = mesh.nodes[cells[is_sheet]], mesh.sheets[element][is_sheet]
        corners = (nodes[:, :count] + nodes[:, count : 2 * count]) / 2
        middles = (nodes[:, 2 * count : 3 * count] + nodes[:, 4 * count :]) / 2
        for side in range(count):
            places = np.stack(
                [corners[:, side], middles[:, side], corners[:, (side + 1) % count]], 1
            )
            inward = unit(cross(across, places[:, 2] - places[:, 0]))
            inward *= np.sign(dot(inward, corners.mean(axis=1) - places[:, 1]))[:, None]
            found.append((places, inward, length(across)))
    return _Sides(*map(np.concatenate, zip(*found, strict=True)))


def _merged(points: Floats, tolerance: float) -> Ints:
    """One number for all points that coincide."""
    pairs = KDTree(points).query_pairs(tolerance, output_type="ndarray")
    graph = coo_array((np.ones(len(pairs)), pairs.T), shape=(len(points),) * 2)
    return np.asarray(connected_components(graph, directed=False)[1])


def junction_toes(mesh: Mesh) -> list[Toe]:
    """For the lines along which three plates meet, or two fold."""
    sides = _sides(mesh)
    if not len(sides.places):
        return []
    shortest = length(sides.places[:, 2] - sides.places[:, 0]).min()
    tolerance = 0.1 * min(float(shortest), float(sides.thickness.min()))
    edge = _merged(sides.places[:, 1], tolerance)
    counts = np.bincount(edge)
    pull = length(np.column_stack([np.bincount(edge, axis) for axis in sides.inward.T]))
    is_junction = (counts > 2) | ((counts == 2) & (pull > 2 * np.sin(FOLD / 2)))
    members = sorted(np.flatnonzero(is_junction[edge]).tolist(), key=edge.__getitem__)
    groups = [list(group) for _, group in groupby(members, edge.__getitem__)]
    if not groups:
        return []
    places = sides.places[[group[0] for group in groups]]
    ends = _merged(places[:, ::2].reshape(-1, 3), tolerance).reshape(-1, 2)
    toes: list[Toe] = []
    for chain, backwards in chains(ends, unit(places[:, 2] - places[:, 0])):
        for _, run in groupby(
            zip(chain, backwards, strict=True), lambda link: len(groups[link[0]])
        ):
            own, senses = map(list, zip(*run, strict=True))
            plates = np.array([groups[link] for link in own])
            line = strung(places, own, senses)
            toes += _toes_of(line, sides.inward[plates], sides.thickness[plates])
    return toes


def _toes_of(line: Floats, inward: Floats, thickness: Floats) -> Iterator[Toe]:
    """`inward` and `thickness` are by edge and plate."""
    along = tangents(line)
    inward, thickness = _in_order(along[1::2], inward, thickness)
    edge = np.minimum(np.arange(len(line)) // 2, len(inward) - 1)
    inward = unit(inward[edge] - dot(inward[edge], along[:, None])[..., None] * along[:, None])
    thickness, count = thickness[edge], inward.shape[1]
    for plate, turn in ((plate, turn) for plate in range(count) for turn in (1, -1)):
        other = (plate + turn) % count
        away, normal = inward[:, plate], turn * cross(along, inward[:, plate])
        cosine, sine = dot(away, inward[:, other]), dot(normal, inward[:, other])
        if np.abs(sine).min() < np.sin(FOLD):  # the plate runs on, flat
            continue
        reach = (thickness[:, other] + thickness[:, plate] * cosine) / (2 * sine)
        corner = line + reach[:, None] * away + thickness[:, plate, None] / 2 * normal
        yield Toe(corner, along, away, line)
    if count == 3 and not is_closed(line):
        stem = int(np.argmin([dot(*np.delete(inward[0], n, axis=0)) for n in range(3)]))
        for end, sense in ((0, -1), (-1, 1)):
            base, sideways = thickness[end, stem - 1], inward[end, stem - 1]
            upright = unit(inward[end, stem] - dot(inward[end, stem], sideways) * sideways)
            across = (
                line[end] + np.linspace(-0.4, 0.4, 5)[:, None] * thickness[end, stem] * sideways
            )
            same = (np.tile(vector, (5, 1)) for vector in (sideways, sense * along[end]))
            yield Toe(across + base / 2 * upright, next(same), next(same), across)


def _in_order(along: Floats, inward: Floats, thickness: Floats) -> tuple[Floats, Floats]:
    """The plates of each edge as they follow each other round the line, from the same one."""
    first, orders = inward[0, 0], []
    for direction, plates in zip(along, inward, strict=True):
        first = plates[(plates @ first).argmax()]
        angles = np.arctan2(plates @ cross(direction, first), plates @ first)
        orders.append(np.argsort((angles + 1e-6) % (2 * np.pi)))
    rows = np.arange(len(along))[:, None]
    return floats(inward[rows, orders]), floats(thickness[rows, orders])
