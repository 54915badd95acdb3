"""A mesh of solids or expanded shells: whether a point is in metal, and the nodal values there.

A sheet is an element whose bottom and top are both free, as those of an expanded shell are.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from weldfat.core.arrays import Floats, Ints, Mask, floats
from weldfat.core.seams.elements import LOCAL_LIMIT, TETRAHEDRON, Element, Straightened
from weldfat.core.seams.vectors import dot, length, unit

# How far out of an element a point may lie, as a share of the element's size.
_HELD_WITHIN = 1e-4  # Within this it is on a face, and counts as in the metal.
_READ_WITHIN = 0.05  # Within this its values are still read, by extrapolation.

_WARP_MARGIN = 3  # A straight guess is taken to miss by at most so many times the element's warp.
_PARALLEL_COSINE = np.cos(np.radians(25))  # A sheet faces a direction if within this angle of it.
_POINTS_AT_ONCE = 10_000  # This limits the memory for pairs of a point and an element.
_MOST_NODES = 20  # Those of a brick. The rows of other elements are padded to this length.
_FAR_AWAY = 1e30  # A coordinate that lies in no element.
_LEAST_SIZE = 1e-30  # It gives a collapsed element's size a logarithm.


class _Group(NamedTuple):
    """Elements of one kind and about one size. `numbers` are their rows in the mesh's `cells`.

    `centres` is a tree of the centres of their bounding boxes, which have these `half_sizes`.
    """

    element: Element
    numbers: Ints
    centres: Any
    half_sizes: Floats
    straight: Straightened


class _Hits(NamedTuple):
    """Pairs of a point and an element, with its local coordinates and how far outside it is."""

    element: Element
    point: Ints
    cell: Ints
    local: Floats
    outside: Floats


class Reading(NamedTuple):
    """How to read a result at some points, and the element that each of them lies in.

    `matrix` is sparse, and takes the rows of a result to values at the points. The others are by
    point: the element's `nodes`, the median length of an `edge`, and its thickness if it is a
    `sheet`, or else zero. `edge` is NaN outside the metal.
    """

    matrix: Any
    nodes: Ints
    edge: Floats
    sheet: Floats


class Mesh:
    """The coordinates of `nodes`, and for each kind of element the node numbers of its `cells`.

    `rows` has the shape of `cells`, and says which row of a result holds the value at each node.
    It is needed only where each element has values of its own.
    """

    def __init__(
        self,
        nodes: Floats,
        cells: Mapping[Element, Ints],
        rows: Mapping[Element, Ints] | None = None,
    ) -> None:
        self.nodes = nodes
        self.cells = cells
        self.rows = rows or cells

    @cached_property
    def free_faces(self) -> dict[Element, Mask]:
        """For each kind of element, which faces no other element shares, by element and face."""
        by_kind = [cells[:, element.faces].reshape(-1, 4) for element, cells in self.cells.items()]
        is_free = _occurs_once(np.concatenate(by_kind), len(self.nodes))
        found = {}
        start = 0
        for element, faces in zip(self.cells, by_kind, strict=True):
            found[element] = is_free[start : start + len(faces)].reshape(-1, len(element.faces))
            start += len(faces)
        return found

    @cached_property
    def sheets(self) -> dict[Element, Floats]:
        """For each kind of element, the vector from bottom to top of each sheet, or else zero."""
        found = {}
        for element, cells in self.cells.items():
            found[element] = np.zeros((len(cells), 3))
            if element is TETRAHEDRON:
                continue
            is_sheet = self.free_faces[element][:, :2].all(axis=1)
            corners = self.nodes[cells[is_sheet, : element.corners]]
            bottom, top = np.split(corners, 2, axis=1)
            through = top - bottom
            # At a junction the nodes are tilted and drawn out, so the least is the true thickness.
            thickness = length(through).min(axis=1, keepdims=True)
            found[element][is_sheet] = unit(through.mean(axis=1)) * thickness
        return found

    @cached_property
    def _groups(self) -> list[_Group]:
        """The elements by kind, and by size within a factor of two, so that searches stay local."""
        groups = []
        for element, cells in self.cells.items():
            points = self.nodes[cells.T]
            low = points.min(axis=0)
            high = points.max(axis=0)
            half_sizes = (0.5 + _READ_WITHIN) * (high - low)
            middle, to_local, warp = element.straightened(points.transpose(1, 0, 2))
            size_class = np.floor(np.log2(half_sizes.max(axis=1) + _LEAST_SIZE))
            for value in np.unique(size_class):
                own = np.flatnonzero(size_class == value)
                centres = KDTree((low[own] + high[own]) / 2, balanced_tree=False)
                straight = Straightened(middle[own], to_local[own], warp[own])
                groups.append(_Group(element, own, centres, half_sizes[own], straight))
        return groups

    def _hits(self, points: Floats, limit: float, facing: Floats | None) -> Iterator[_Hits]:
        """The pairs of a point and an element that it is less than `limit` outside of.

        Shells overlap at a junction. A point whose `facing` is not zero is therefore looked for
        only in the sheets that have that normal.
        """
        for start in range(0, len(points), _POINTS_AT_ONCE):
            block = slice(start, start + _POINTS_AT_ONCE)
            # A point beside a toe without a plate is not finite.
            some = np.where(np.isfinite(points[block]), points[block], _FAR_AWAY)
            some_facing = None if facing is None else facing[block]
            tree = KDTree(some, balanced_tree=False)
            for group in self._groups:
                hits = self._hits_in_group(group, tree, limit, some_facing)
                if hits is not None:
                    yield hits._replace(point=start + hits.point)

    def _hits_in_group(
        self, group: _Group, tree: Any, limit: float, facing: Floats | None
    ) -> _Hits | None:
        """The hits of a tree's points, found by three tests of which each is dearer and finer."""
        element, numbers, centres, half_sizes, straight = group
        points = tree.data

        # The point must lie in the element's bounding box.
        reach = half_sizes.max()
        pairs = tree.sparse_distance_matrix(centres, reach, p=np.inf, output_type="ndarray")
        point = pairs["i"]
        member = pairs["j"]
        is_in_box = (np.abs(points[point] - centres.data[member]) <= half_sizes[member]).all(axis=1)
        if not is_in_box.any():
            return None
        point = point[is_in_box]
        member = member[is_in_box]

        # It must lie near the straightened element, and face the way that the element does.
        offset = (points[point] - straight.middle[member])[:, None]
        guess = element.centre + (offset @ straight.to_local[member])[:, 0]
        is_near = element.outside(guess) < limit + _WARP_MARGIN * straight.warp[member]
        if facing is not None:
            sheet_normal = unit(self.sheets[element][numbers[member]])
            wanted_normal = facing[point]
            is_parallel = np.abs(dot(sheet_normal, wanted_normal)) > _PARALLEL_COSINE
            takes_any_element = ~wanted_normal.any(axis=1)
            is_near &= is_parallel | takes_any_element
        point = point[is_near]
        member = member[is_near]
        guess = guess[is_near].clip(-LOCAL_LIMIT, LOCAL_LIMIT)

        # It must lie in the element as that really is.
        cell = numbers[member]
        nodes = self.nodes[self.cells[element][cell]] - points[point, None]
        local, outside = element.local(nodes, straight.to_local[member], guess)
        is_hit = outside < limit
        return _Hits(element, point[is_hit], cell[is_hit], local[is_hit], outside[is_hit])

    def holds(self, points: Floats, facing: Floats | None = None) -> Mask:
        """Which points are in the metal. They have the shape (paths, places on a path, 3).

        `facing` has one vector for each path, and picks among sheets as it does for `read_at`.
        """
        if facing is not None:
            facing = np.repeat(facing, points.shape[1], axis=0)
        all_points = points.reshape(-1, 3)
        is_held = np.zeros(len(all_points), dtype=bool)
        for hits in self._hits(all_points, _HELD_WITHIN, facing):
            is_held[hits.point] = True
        return is_held.reshape(points.shape[:-1])

    def read_at(self, points: Floats, facing: Floats | None = None) -> Reading:
        """Read each point in the element that it lies furthest within.

        A point whose vector in `facing` is not zero is read only in sheets with that normal.
        """
        count = len(points)
        least_outside = np.full(count, np.inf)
        edge = np.full(count, np.nan)
        sheet = np.zeros(count)
        nodes = np.zeros((count, _MOST_NODES), np.int64)
        rows = np.zeros((count, _MOST_NODES), np.int64)
        weights = np.zeros((count, _MOST_NODES))
        for hits in self._hits(points, _READ_WITHIN, facing):
            element, point, cell, local, outside = _better_hits(hits, least_outside)
            least_outside[point] = outside
            # Spare columns repeat the element's nodes, with a weight of zero.
            padded = np.arange(_MOST_NODES) % len(element.nodes)
            nodes[point] = self.cells[element][cell][:, padded]
            rows[point] = self.rows[element][cell][:, padded]
            weights[point] = 0
            weights[point, : len(element.nodes)] = element.shapes(local)
            ends = self.nodes[nodes[point][:, element.edges]]
            edge[point] = np.median(length(ends[:, :, 0] - ends[:, :, 1]), axis=1)
            sheet[point] = length(self.sheets[element][cell])

        result_rows = 1 + max(int(table.max()) for table in self.rows.values())
        starts = _MOST_NODES * np.arange(count + 1)
        matrix = csr_array((weights.ravel(), rows.ravel(), starts), shape=(count, result_rows))
        matrix.eliminate_zeros()
        return Reading(matrix, nodes, floats(edge), sheet)


def _occurs_once(faces: Ints, node_count: int) -> Mask:
    """Which faces have corners that no other face has. It overwrites `faces`, of shape (n, 4)."""
    is_triangle = faces[:, 2] == faces[:, 3]
    faces[is_triangle, 3] = -1
    corners = np.sort(faces, axis=1)
    # Two corners are packed into each key, since two keys sort faster than four.
    first_key = (corners[:, 0] + 1) * (node_count + 1) + corners[:, 1]
    second_key = (corners[:, 2] + 1) * (node_count + 1) + corners[:, 3]
    order = np.lexsort((first_key, second_key))
    equals_next = (np.diff(first_key[order]) == 0) & (np.diff(second_key[order]) == 0)
    has_twin = np.append(equals_next, False) | np.append(False, equals_next)
    is_single = np.empty(len(faces), dtype=bool)
    is_single[order] = ~has_twin
    return is_single


def _better_hits(hits: _Hits, least_outside: Floats) -> _Hits:
    """Each point's innermost hit, if that lies further in than the point's best so far."""
    element, point, cell, local, outside = hits
    innermost_first = np.argsort(outside)
    _, first_of_point = np.unique(point[innermost_first], return_index=True)
    best = innermost_first[first_of_point]
    best = best[outside[best] < least_outside[point[best]]]
    return _Hits(element, point[best], cell[best], local[best], outside[best])
