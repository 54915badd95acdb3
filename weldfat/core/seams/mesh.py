"""A mesh of solids or expanded shells: whether a point is in metal, and the nodal values there."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from weldfat.core.arrays import Floats, Ints, Mask, floats
from weldfat.core.seams.elements import TETRAHEDRON, Element
from weldfat.core.seams.vectors import dot, length, unit

_ON_A_FACE = 1e-4  # of an element
_NEARLY = 0.05
_PARALLEL = np.cos(np.radians(25))
_AT_ONCE = 10_000  # points


class _Group(NamedTuple):
    """Elements of one kind and about one size, with a tree of their bounding boxes."""

    element: Element
    numbers: Ints
    tree: Any
    half_sizes: Floats
    middle: Floats
    to_local: Floats
    warp: Floats


class _Hits(NamedTuple):
    """Pairs of a point and an element: its coordinates there, and how far out it is."""

    element: Element
    point: Ints
    cell: Ints
    local: Floats
    outside: Floats


class Reading(NamedTuple):
    """The matrix from a result's rows to values at some points; and of each point's element its
    nodes, its median edge, and its thickness if it is a sheet. `edge` is NaN outside the metal."""

    matrix: Any
    nodes: Ints
    edge: Floats
    sheet: Floats


class Mesh:
    """`cells` has the nodes of each kind of element, by element. `rows` says likewise where a
    result keeps their values, if each element has its own."""

    def __init__(
        self,
        nodes: Floats,
        cells: Mapping[Element, Ints],
        rows: Mapping[Element, Ints] | None = None,
    ) -> None:
        self.nodes, self.cells, self.rows = nodes, cells, rows or cells

    @cached_property
    def free_faces(self) -> dict[Element, Mask]:
        """By element and face."""
        each = [cells[:, element.faces].reshape(-1, 4) for element, cells in self.cells.items()]
        faces = np.concatenate(each)
        faces[faces[:, 2] == faces[:, 3], 3] = -1
        faces = np.sort(faces, axis=1)
        low, high = ((faces[:, n] + 1) * (len(self.nodes) + 1) + faces[:, n + 1] for n in (0, 2))
        order = np.lexsort((low, high))
        is_shared = (np.diff(low[order]) == 0) & (np.diff(high[order]) == 0)
        is_free = np.empty(len(faces), dtype=bool)
        is_free[order] = ~(np.append(is_shared, False) | np.append(False, is_shared))
        parts = np.split(is_free, np.cumsum(list(map(len, each))))
        return {
            e: part.reshape(-1, len(e.faces)) for e, part in zip(self.cells, parts, strict=False)
        }

    @cached_property
    def sheets(self) -> dict[Element, Floats]:
        """The way from bottom to top of each element that is free on both, as an expanded shell
        is. It is zero for the others."""
        found = {}
        for element, cells in self.cells.items():
            found[element] = np.zeros((len(cells), 3))
            is_sheet = self.free_faces[element][:, :2].all(axis=1) & (element is not TETRAHEDRON)
            bottom, top = np.split(self.nodes[cells[is_sheet, : element.corners]], 2, axis=1)
            across = top - bottom
            # At a junction the nodes are tilted and drawn out, so the least is the true one.
            least = length(across).min(axis=1, keepdims=True)
            found[element][is_sheet] = unit(across.mean(axis=1)) * least
        return found

    @cached_property
    def _groups(self) -> list[_Group]:
        groups = []
        for element, cells in self.cells.items():
            points = self.nodes[cells.T]
            low, high = points.min(axis=0), points.max(axis=0)
            half_sizes, straight = (
                (0.5 + _NEARLY) * (high - low),
                element.straightened(points.transpose(1, 0, 2)),
            )
            size = np.floor(np.log2(half_sizes.max(axis=1) + 1e-30))
            for own in (np.flatnonzero(size == value) for value in np.unique(size)):
                tree = KDTree((low[own] + high[own]) / 2, balanced_tree=False)
                groups.append(
                    _Group(element, own, tree, half_sizes[own], *(part[own] for part in straight))
                )
        return groups

    def _hits(self, points: Floats, limit: float, facing: Floats | None) -> Iterator[_Hits]:
        """Those that are less than `limit` out.

        Shells overlap at a junction, so a point that is `facing` some way, and not zero, is looked
        for in the sheets with that normal alone.
        """
        for start in range(0, len(points), _AT_ONCE):
            some = points[start : start + _AT_ONCE]
            is_nowhere = ~np.isfinite(some)  # beside a toe without a plate; it lies in no element
            some = np.where(is_nowhere, 1e30, some)
            tree = KDTree(some, balanced_tree=False)
            for element, numbers, boxes, half_sizes, middle, to_local, warp in self._groups:
                pairs = tree.sparse_distance_matrix(
                    boxes, half_sizes.max(), p=np.inf, output_type="ndarray"
                )
                point, cell = pairs["i"], pairs["j"]
                boxed = (np.abs(some[point] - boxes.data[cell]) <= half_sizes[cell]).all(axis=1)
                if not boxed.any():
                    continue
                point, cell = point[boxed], cell[boxed]
                offset = (some[point] - middle[cell])[:, None]
                guess = element.centre + (offset @ to_local[cell])[:, 0]
                near = element.outside(guess) < limit + 3 * warp[cell]
                if facing is not None:
                    sheet, normal = unit(self.sheets[element][numbers[cell]]), facing[start + point]
                    near &= (np.abs(dot(sheet, normal)) > _PARALLEL) | ~normal.any(axis=1)
                point, cell, guess = point[near], cell[near], guess[near].clip(-2, 2)
                nodes = self.nodes[self.cells[element][numbers[cell]]] - some[point, None]
                local, outside = element.local(nodes, to_local[cell], guess)
                within = outside < limit
                point, cell = start + point[within], numbers[cell[within]]
                yield _Hits(element, point, cell, local[within], outside[within])

    def holds(self, points: Floats, facing: Floats | None = None) -> Mask:
        """For points by path and place on it, and the way that each path is facing."""
        facing = None if facing is None else np.repeat(facing, points.shape[1], axis=0)
        held = np.zeros(points.shape[:-1], dtype=bool)
        for hits in self._hits(points.reshape(-1, 3), _ON_A_FACE, facing):
            held.reshape(-1)[hits.point] = True
        return held

    def read_at(self, points: Floats, facing: Floats | None = None) -> Reading:
        count = len(points)
        best, edge, sheet = np.full(count, np.inf), np.full(count, np.nan), np.zeros(count)
        nodes, rows = np.zeros((2, count, 20), np.int64)
        weights = np.zeros((count, 20))
        for element, point, cell, local, outside in self._hits(points, _NEARLY, facing):
            order = np.argsort(outside)
            first = order[np.unique(point[order], return_index=True)[1]]
            first = first[outside[first] < best[point[first]]]
            at, cell, padded = point[first], cell[first], np.arange(20) % len(element.nodes)
            best[at], weights[at] = outside[first], 0
            nodes[at], rows[at] = (t[element][cell][:, padded] for t in (self.cells, self.rows))
            weights[at, : len(element.nodes)] = element.shapes(local[first])
            ends = self.nodes[nodes[at][:, element.edges]]
            edge[at] = np.median(length(ends[:, :, 0] - ends[:, :, 1]), axis=1)
            sheet[at] = length(self.sheets[element][cell])
        shape = count, 1 + max(int(table.max()) for table in self.rows.values())
        matrix = csr_array((weights.ravel(), rows.ravel(), 20 * np.arange(count + 1)), shape=shape)
        matrix.eliminate_zeros()
        return Reading(matrix, nodes, floats(edge), sheet)
