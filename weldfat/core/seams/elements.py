"""Quadratic bricks, wedges and tetrahedra, with their nodes in the order of CalculiX's results.

An element's own coordinates are called local. Their range is -1 to 1 along a straight axis, and
0 to 1 on a triangle.
"""

from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats

LOCAL_LIMIT = 2  # Local coordinates are kept within this, since the polynomials run away outside.
_HALF_STEPS = np.eye(3) / 2  # Central differences are exact for these polynomials.
_COLLAPSED = 1e-12  # A Jacobian below this share of the element's size cubed has no inverse.
_NEWTON_STEPS = 8
_STRAIGHT_STEPS = 2  # So many first steps keep the slopes of the straightened element, for speed.
_SETTLED = 1e-5  # The step, in local coordinates, below which Newton's method has converged.


class Straightened(NamedTuple):
    """Elements as they would be with straight and parallel edges. The first axis is the element.

    An offset from the `middle`, times the matrix `to_local`, is an offset in local coordinates.
    `warp` is the largest error of that at any node, in local coordinates.
    """

    middle: Floats
    to_local: Floats
    warp: Floats


class Element:
    """A kind of element, with its shape functions.

    `corners` are in local coordinates. `edges` and `faces` list the numbers of their corners, and
    a triangular face repeats its last corner. The nodes are the corners, and then the middle of
    each edge. `powers` are those of x, y and z in each term of the shape functions. `outside`
    takes x, y and z, and says how far out of the element they are; it is negative within.
    """

    def __init__(
        self,
        corners: Sequence[Sequence[int]],
        edges: Sequence[Sequence[int]],
        faces: Sequence[Sequence[int]],
        powers: Sequence[Sequence[int]],
        outside: Callable[[Floats, Floats, Floats], Floats],
    ) -> None:
        self.corners = len(corners)
        self.edges = np.array(edges)
        self.faces = np.array(faces)
        self._powers = np.array(powers)
        self._outside = outside
        corner_nodes = floats(corners)
        middle_nodes = corner_nodes[self.edges].mean(axis=1)
        self.nodes = np.vstack([corner_nodes, middle_nodes])
        self.centre = self.nodes.mean(axis=0)
        self._terms_to_shapes = np.linalg.inv(self._terms(self.nodes))

    def _terms(self, local: Floats) -> Floats:
        """The value of each term of the polynomials, by point and term."""
        by_power = np.stack([np.ones_like(local.T), local.T, local.T * local.T])
        x = by_power[self._powers[:, 0], 0]
        y = by_power[self._powers[:, 1], 1]
        z = by_power[self._powers[:, 2], 2]
        return floats((x * y * z).T)

    def shapes(self, local: Floats) -> Floats:
        """The values of the shape functions, by point and node."""
        return self._terms(local) @ self._terms_to_shapes

    def outside(self, local: Floats) -> Floats:
        """How far each point is out of the element, as a share of its size. Negative is within."""
        x, y, z = local.T
        return self._outside(x, y, z)

    def _slopes(self, nodes: Floats, local: Floats) -> Floats:
        """The Jacobian, by element, local direction and direction in space."""
        changes = [self.shapes(local + step) - self.shapes(local - step) for step in _HALF_STEPS]
        slopes = np.stack(changes, axis=1) @ nodes
        size = np.abs(slopes).max(axis=(1, 2))
        has_inverse = np.abs(np.linalg.det(slopes)) > _COLLAPSED * size**3
        slopes[~has_inverse] = np.eye(3)
        return floats(slopes)

    def straightened(self, nodes: Floats) -> Straightened:
        """The straight likeness of each element, from `nodes` by element, node and axis."""
        middle = self.shapes(self.centre[None])[0] @ nodes
        to_local = np.linalg.inv(self._slopes(nodes, self.centre[None]))
        errors = (nodes - middle[:, None]) @ to_local - (self.nodes - self.centre)
        warp = np.abs(errors).max(axis=(1, 2))
        return Straightened(middle, floats(to_local), floats(warp))

    def local(self, nodes: Floats, to_local: Floats, guess: Floats) -> tuple[Floats, Floats]:
        """The local coordinates of one point in each element, and how far `outside` it is.

        `nodes` are measured from that point, by element, node and axis. Where Newton's method does
        not converge from the `guess`, the point is infinitely far outside.
        """
        local = guess.copy()
        unsettled = np.arange(len(guess))
        for attempt in range(_NEWTON_STEPS):
            miss = self.shapes(local[unsettled])[:, None] @ nodes
            step = (miss @ to_local)[:, 0]
            is_settled = np.abs(step).max(axis=1) < _SETTLED
            if attempt >= _STRAIGHT_STEPS:
                slopes = self._slopes(nodes, local[unsettled])
                step = (miss @ np.linalg.inv(slopes))[:, 0]
            local[unsettled] = np.clip(local[unsettled] - step, -LOCAL_LIMIT, LOCAL_LIMIT)
            goes_on = ~is_settled
            unsettled = unsettled[goes_on]
            nodes = nodes[goes_on]
            to_local = to_local[goes_on]
            if not len(unsettled):
                break
        outside = self.outside(local)
        outside[unsettled] = np.inf
        return local, outside


def _out_of_brick(x: Floats, y: Floats, z: Floats) -> Floats:
    furthest = np.maximum(np.maximum(abs(x), abs(y)), abs(z))
    return floats((furthest - 1) / 2)


def _out_of_wedge(x: Floats, y: Floats, z: Floats) -> Floats:
    out_of_triangle = np.maximum(-np.minimum(x, y), x + y - 1)
    return np.maximum(out_of_triangle, (abs(z) - 1) / 2)


def _out_of_tetrahedron(x: Floats, y: Floats, z: Floats) -> Floats:
    least = np.minimum(np.minimum(x, y), z)
    return np.maximum(-least, x + y + z - 1)


_POWERS = list(product(range(3), repeat=3))

# The first two faces of a brick or a wedge are its bottom and its top.
BRICK = Element(
    corners=[
        (-1, -1, -1), (1, -1, -1), (1, 1, -1), (-1, 1, -1),  # the bottom
        (-1, -1, 1), (1, -1, 1), (1, 1, 1), (-1, 1, 1),  # the top
    ],
    edges=[
        (0, 1), (1, 2), (2, 3), (3, 0),  # round the bottom
        (0, 4), (1, 5), (2, 6), (3, 7),  # from bottom to top
        (4, 5), (5, 6), (6, 7), (7, 4),  # round the top
    ],
    faces=[(0, 1, 2, 3), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)],
    powers=[powers for powers in _POWERS if powers.count(2) <= 1],
    outside=_out_of_brick,
)  # fmt: skip
WEDGE = Element(
    corners=[(0, 0, -1), (1, 0, -1), (0, 1, -1), (0, 0, 1), (1, 0, 1), (0, 1, 1)],
    edges=[(0, 1), (1, 2), (2, 0), (0, 3), (1, 4), (2, 5), (3, 4), (4, 5), (5, 3)],
    faces=[(0, 1, 2, 2), (3, 4, 5, 5), (0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5)],
    powers=[(x, y, z) for x, y, z in _POWERS if x + y <= 2 and x + y + z <= 3],
    outside=_out_of_wedge,
)
TETRAHEDRON = Element(
    corners=[(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)],
    edges=[(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)],
    faces=[(0, 1, 2, 2), (0, 1, 3, 3), (1, 2, 3, 3), (0, 2, 3, 3)],
    powers=[powers for powers in _POWERS if sum(powers) <= 2],
    outside=_out_of_tetrahedron,
)
# Each kind, by its number of nodes.
ELEMENTS = {len(element.nodes): element for element in (BRICK, WEDGE, TETRAHEDRON)}
