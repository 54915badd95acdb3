"""A weld's cross-section in quadrilaterals, and which pass lays each of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from skfem import Basis, ElementQuad1, MeshQuad1

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.fe.strains import Quadrature
from weldfat.core.scans.curves import Points

PARENT = -1


class Aim(NamedTuple):
    """Where an arc points: at the middle of the bead's face, inwards; and the bead's size."""

    centre: complex
    direction: complex
    half_width: float
    depth: float


class Toe(NamedTuple):
    """A toe on the loaded plate. The signs of its x and y say where the plate and the air are."""

    place: complex
    patch: complex  # the length along the plate, and the depth, over which its stress is averaged

    def covers(self, points: Points) -> np.ndarray:
        along = (points.real - self.place.real) * np.sign(self.place.real)
        depth = (self.place.imag - points.imag) * np.sign(self.place.imag)
        within = (along < self.patch.real) & (depth < self.patch.imag)
        return np.asarray((along > 0) & (depth > 0) & within)


@dataclass(frozen=True)
class WeldSection:
    """Corners run anticlockwise, and two may coincide. `symmetric` is the half with x > 0."""

    nodes: Points
    quads: Ints
    pass_of: Ints
    aims: Sequence[Aim]
    toes: Sequence[Toe]
    symmetric: bool

    @cached_property
    def quadrature(self) -> Quadrature:
        corners = np.array([self.nodes.real, self.nodes.imag])
        mesh = MeshQuad1(corners, np.ascontiguousarray(self.quads.T))
        return Quadrature.of(Basis(mesh, ElementQuad1(), intorder=3, disable_doflocs=True))

    @cached_property
    def areas(self) -> Floats:
        return floats(self.quadrature.weights.sum(axis=1))

    @cached_property
    def centres(self) -> Points:
        x, y = (self.quadrature.places * self.quadrature.weights).sum(axis=2) / self.areas
        return np.asarray(x + 1j * y)

    def lump(self, values: Floats) -> Floats:
        """The integral of values at the integration points against each node's shape function."""
        points = self.quadrature
        shares = np.einsum("eq,eqn->en", values * points.weights, points.shapes)
        return floats(np.bincount(self.quads.ravel(), shares.ravel(), len(self.nodes)))

    def exposed_edges(self, passes_laid: int) -> Ints:
        """The edges that face the air, each from its first node to its second, anticlockwise."""
        quads = self.quads[self.pass_of < passes_laid]
        edges = np.stack([quads, np.roll(quads, -1, axis=1)], axis=-1).reshape(-1, 2)
        codes = edges.min(axis=1) * len(self.nodes) + edges.max(axis=1)
        _, first, counts = np.unique(codes, return_index=True, return_counts=True)
        edges = edges[first[counts == 1]]
        ends = self.nodes[edges]
        # Not the plane of symmetry, and not the two faces of a slit, which lie on each other.
        middles = np.round(ends.mean(axis=1), 9)
        _, where, twins = np.unique(middles, return_inverse=True, return_counts=True)
        mirrored = self.symmetric & (ends.real == 0).all(axis=1)
        return np.asarray(edges[(edges[:, 0] != edges[:, 1]) & ~mirrored & (twins[where] == 1)])


def toe_patch(thickness: float) -> complex:
    """2 mm along the plate by 1 mm deep, and in proportion under 10 mm of thickness."""
    return min(thickness / 10, 1.0) * (2 + 1j)


def divide(breaks: Sequence[float], size: float) -> Floats:
    """Grid lines through all the breaks, at most about `size` apart."""
    spans = (
        np.linspace(low, high, max(round((high - low) / size + 0.2), 1), endpoint=False)
        for low, high in pairwise(breaks)
    )
    return np.concatenate([*spans, breaks[-1:]])


def graded(start: float, end: float, size: float, growth: float) -> Floats:
    """Grid lines from after `start` to `end`, whose spacing grows from `size`."""
    count = max(round(np.log1p(abs(end - start) * growth / size) / np.log1p(growth)), 1)
    steps = np.cumsum((1 + growth) ** np.arange(count))
    return floats(start + (end - start) * steps / steps[-1])


def grid_cells(points: Points) -> Points:
    """The corners of each cell of a grid whose rows rise in y and whose columns rise in x."""
    corners = [points[:-1, :-1], points[:-1, 1:], points[1:, 1:], points[1:, :-1]]
    return np.stack(corners, axis=-1).reshape(-1, 4)


def join_cells(cells: Points, apart: np.ndarray | None = None) -> tuple[Points, Ints]:
    """Nodes and quadrilaterals from cells' corners. Corners marked `apart` get their own nodes."""
    keys = np.round([cells.real, cells.imag], 8) + 0.0
    marks = np.zeros(cells.shape) if apart is None else apart
    rows = np.column_stack([keys[0].ravel(), keys[1].ravel(), marks.ravel()])
    distinct, quads = np.unique(rows, axis=0, return_inverse=True)
    return distinct[:, 0] + 1j * distinct[:, 1], quads.reshape(-1, 4)
