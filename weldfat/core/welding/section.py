"""A weld's cross-section in quadrilaterals, and which pass lays each of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from skfem import Basis, ElementQuad1, MeshQuad1

from weldfat.core.arrays import Floats, Ints, Mask, floats
from weldfat.core.fe.strains import Quadrature
from weldfat.core.scans.curves import Points

PARENT = -1  # stands for a pass's number in the metal that is there from the start

_PATCH = 2 + 1j  # mm along the plate, and mm deep
_FULL_PATCH_THICKNESS = 10  # mm; a thinner plate's patch is smaller in proportion
_ROUND_UP = 0.2  # added to a count of cells before rounding, so that few are much too large


class Aim(NamedTuple):
    """Where an arc points, and the size of its bead in mm.

    `centre` is the middle of the bead's face, and `direction` is a unit vector into the metal.
    """

    centre: complex
    direction: complex
    half_width: float
    depth: float


class Toe(NamedTuple):
    """A toe on the loaded plate. The signs of its x and y say where the plate and the air are."""

    place: complex
    patch: complex  # the length along the plate, and the depth, over which its stress is averaged

    def distance_past(self, points: Points) -> Floats:
        """How far the points lie past the toe, away from the weld."""
        return floats((points.real - self.place.real) * np.sign(self.place.real))

    def depth_of(self, points: Points) -> Floats:
        """How far the points lie below the toe's face of the plate."""
        return floats((self.place.imag - points.imag) * np.sign(self.place.imag))

    def covers(self, points: Points) -> Mask:
        """Which points lie in the toe's patch."""
        along = self.distance_past(points)
        depth = self.depth_of(points)
        return (along > 0) & (along < self.patch.real) & (depth > 0) & (depth < self.patch.imag)


@dataclass(frozen=True)
class WeldSection:
    """The mesh of a section. x runs across the weld, and y from the middle of the plate.

    Each of `quads` has four corners, anticlockwise, of which two may coincide. `pass_of` has the
    number of the pass that lays each, or `PARENT`. There is one of `aims` for each pass. A
    `symmetric` section is only the half with x > 0.
    """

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

    def volumes(self, is_chosen: Mask) -> Floats:
        """Each node's part of the chosen elements' area, which is its volume per length of weld."""
        return self.lump(floats(is_chosen)[:, None])

    def exposed_edges(self, passes_laid: int) -> Ints:
        """The edges that face the air, each from its first node to its second, anticlockwise."""
        quads = self.quads[self.pass_of < passes_laid]
        edges = np.stack([quads, np.roll(quads, -1, axis=1)], axis=-1).reshape(-1, 2)
        # An edge inside the metal belongs to two elements.
        codes = edges.min(axis=1) * len(self.nodes) + edges.max(axis=1)
        _, first, counts = np.unique(codes, return_index=True, return_counts=True)
        edges = edges[first[counts == 1]]

        ends = self.nodes[edges]
        is_collapsed = edges[:, 0] == edges[:, 1]
        on_symmetry_plane = self.symmetric & (ends.real == 0).all(axis=1)
        # The two faces of a slit lie on each other.
        middles = np.round(ends.mean(axis=1), 9)
        _, place, edges_at_place = np.unique(middles, return_inverse=True, return_counts=True)
        in_slit = edges_at_place[place] > 1
        return np.asarray(edges[~(is_collapsed | on_symmetry_plane | in_slit)])


def toe_patch(thickness: float) -> complex:
    """The size of a toe's patch: its length along the plate, plus i times its depth."""
    return min(thickness / _FULL_PATCH_THICKNESS, 1.0) * _PATCH


def divide(breaks: Sequence[float], size: float) -> Floats:
    """Grid lines through all the breaks, at most about `size` apart."""
    spans = []
    for low, high in pairwise(breaks):
        cells = max(round((high - low) / size + _ROUND_UP), 1)
        spans.append(np.linspace(low, high, cells, endpoint=False))
    return np.append(np.concatenate(spans), breaks[-1])


def graded(start: float, end: float, size: float, growth: float) -> Floats:
    """Grid lines from after `start` to `end`, whose spacing grows from `size`."""
    count = max(round(np.log1p(abs(end - start) * growth / size) / np.log1p(growth)), 1)
    steps = np.cumsum((1 + growth) ** np.arange(count))
    return floats(start + (end - start) * steps / steps[-1])


def grid_cells(points: Points) -> Points:
    """The corners of each cell of a grid whose rows rise in y and whose columns rise in x."""
    corners = [points[:-1, :-1], points[:-1, 1:], points[1:, 1:], points[1:, :-1]]
    return np.stack(corners, axis=-1).reshape(-1, 4)


def join_cells(cells: Points, apart: Mask | None = None) -> tuple[Points, Ints]:
    """Nodes and quadrilaterals from cells' corners. Corners marked `apart` get their own nodes."""
    x, y = np.round([cells.real, cells.imag], 8) + 0.0  # adding zero turns -0.0 into 0.0
    marks = np.zeros(cells.shape) if apart is None else apart
    rows = np.column_stack([x.ravel(), y.ravel(), marks.ravel()])
    distinct, quads = np.unique(rows, axis=0, return_inverse=True)
    return distinct[:, 0] + 1j * distinct[:, 1], quads.reshape(-1, 4)
