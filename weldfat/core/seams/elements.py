"""Quadratic bricks, wedges and tetrahedra, with their nodes in the order of CalculiX's results."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from weldfat.core.arrays import Floats, floats

_HALF_STEPS = np.eye(3) / 2  # central differences are exact for these polynomials


class Element:
    """Shape functions from the polynomials that its nodes can tell apart.

    A triangular face repeats its last corner. `outside` says how far points are out of the element,
    in its own coordinates, and is negative within.
    """

    def __init__(
        self,
        corners: Sequence[Sequence[int]],
        edges: str,
        faces: str,
        powers: Sequence[Sequence[int]],
        outside: Callable[[Floats, Floats, Floats], Floats],
    ) -> None:
        self.edges = np.array([list(map(int, edge)) for edge in edges.split()])
        self.faces = np.array([list(map(int, face)) for face in faces.split()])
        self.corners, self._powers, self._outside = len(corners), np.array(powers), outside
        self.nodes = np.vstack([floats(corners), floats(corners)[self.edges].mean(axis=1)])
        self.centre = self.nodes.mean(axis=0)
        self._inverse = np.linalg.inv(self._terms(self.nodes))

    def _terms(self, local: Floats) -> Floats:
        raised = np.stack([np.ones_like(local.T), local.T, local.T * local.T])
        x, y, z = (raised[self._powers[:, axis], axis] for axis in range(3))
        return floats((x * y * z).T)

    def shapes(self, local: Floats) -> Floats:
        """By point and node."""
        return self._terms(local) @ self._inverse

    def outside(self, local: Floats) -> Floats:
        return self._outside(*local.T)

    def _slopes(self, nodes: Floats, local: Floats) -> Floats:
        """By element, direction in the element, and direction in space."""
        changes = [self.shapes(local + h) - self.shapes(local - h) for h in _HALF_STEPS]
        slopes = np.stack(changes, axis=1) @ nodes
        size = np.abs(slopes).max(axis=(1, 2))
        slopes[~(np.abs(np.linalg.det(slopes)) > 1e-12 * size**3)] = np.eye(3)
        return floats(slopes)

    def straightened(self, nodes: Floats) -> tuple[Floats, Floats, Floats]:
        """Each element's middle, the matrix from offsets to its own coordinates were it straight,
        and how far that puts a node from its place."""
        middle = self.shapes(self.centre[None])[0] @ nodes
        to_local = np.linalg.inv(self._slopes(nodes, self.centre[None]))
        warp = (nodes - middle[:, None]) @ to_local - (self.nodes - self.centre)
        return middle, floats(to_local), floats(np.abs(warp).max(axis=(1, 2)))

    def local(self, nodes: Floats, to_local: Floats, guess: Floats) -> tuple[Floats, Floats]:
        """The coordinates of the origin in each row of `nodes`, and how far out it is."""
        local, open_ = guess.copy(), np.arange(len(guess))
        for attempt in range(8):  # Newton's method, whose first steps keep the straight slopes
            miss = self.shapes(local[open_])[:, None] @ nodes
            step = (miss @ to_local)[:, 0]
            moves = ~(np.abs(step).max(axis=1) < 1e-5)
            if attempt > 1:
                step = (miss @ np.linalg.inv(self._slopes(nodes, local[open_])))[:, 0]
            local[open_] = np.clip(local[open_] - step, -2, 2)
            open_, nodes, to_local = open_[moves], nodes[moves], to_local[moves]
            if not len(open_):
                break
        outside = self.outside(local)
        outside[open_] = np.inf
        return local, outside


def _out_of_triangle(x: Floats, y: Floats) -> Floats:
    return np.maximum(-np.minimum(x, y), x + y - 1)


_POWERS = list(product(range(3), repeat=3))
BRICK = Element(
    [(x, y, z) for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))],
    "01 12 23 30 04 15 26 37 45 56 67 74",
    "0123 4567 0154 1265 2376 3047",
    [powers for powers in _POWERS if powers.count(2) < 2],
    lambda x, y, z: (np.maximum(np.maximum(abs(x), abs(y)), abs(z)) - 1) / 2,
)
WEDGE = Element(
    [(x, y, z) for z in (-1, 1) for x, y in ((0, 0), (1, 0), (0, 1))],
    "01 12 20 03 14 25 34 45 53",
    "0122 3455 0143 1254 2035",
    [(x, y, z) for x, y, z in _POWERS if x + y < (2 if z == 2 else 3)],
    lambda x, y, z: np.maximum(_out_of_triangle(x, y), (abs(z) - 1) / 2),
)
TETRAHEDRON = Element(
    [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)],
    "01 12 02 03 13 23",
    "0122 0133 1233 0233",
    [powers for powers in _POWERS if sum(powers) < 3],
    lambda x, y, z: np.maximum(-np.minimum(np.minimum(x, y), z), x + y + z - 1),
)
ELEMENTS = {len(element.nodes): element for element in (BRICK, WEDGE, TETRAHEDRON)}
