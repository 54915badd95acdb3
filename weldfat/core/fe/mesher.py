"""Triangles inside an outline: graded points, joined by Delaunay's rule."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import Delaunay

from weldfat.core.arrays import Floats, Ints, Mask
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.fe.lines import Curve, Line, Segment
from weldfat.core.scans.curves import Points, as_pairs

_MOST_ROUNDS = 30  # of triangulating, and then halving the pieces of lines that were missed
# Lines that cross would be halved without end, so their nodes may grow only this much.
_MOST_NODES_FACTOR = 3
_MOST_NODES_ADDED = 1000
_MOST_TURN = np.radians(15)  # of an arc, within one edge
# The samples of the element size along a line, and the passes that move them to where it is small.
_SEGMENT_SAMPLES = 200
_CURVE_SAMPLES = 1000
_DIVIDING_PASSES = 4
_SMOOTHING_PASSES = 4

# A triangular lattice has the axes 1 and _SKEW. Its coordinates are whole numbers, held as the two
# parts of a complex number so that `np.unique` can take them.
_SKEW = np.exp(1j * np.pi / 3)
_SELF_AND_NEIGHBOURS = np.array([0, 1, -1, 1j, -1j, 1 - 1j, 1j - 1])
_LARGEST_SERVED = 1.4  # spacings; a lattice gives points wherever the size is below this
_SMALLEST_SERVED = 0.7  # spacings; a finer lattice follows wherever the size may be below this
_CLEARANCE = 0.6  # of the element size, between a lattice point and any line


class Source(NamedTuple):
    """A place where elements are `size` long. They grow with the distance from it."""

    place: Segment
    size: float

    @property
    def anchor(self) -> complex:
        return self.place.start

    def sizes(self, points: Points, growth: float) -> Floats:
        if self.place.length == 0:
            return self.size + growth * np.abs(points - self.anchor)
        return self.size + growth * self.place.distance(points)


class Spots(NamedTuple):
    """Many sources, each of which is a point with a size of its own."""

    places: Points
    own_sizes: Floats

    @property
    def size(self) -> float:
        return float(self.own_sizes.min())

    @property
    def anchor(self) -> complex:
        return complex(self.places[self.own_sizes.argmin()])

    def sizes(self, points: Points, growth: float) -> Floats:
        distances = np.abs(points[:, None] - self.places)
        return np.asarray((self.own_sizes + growth * distances).min(axis=1))


class Sizing(NamedTuple):
    """Element size: least at the sources, growing by `growth` per unit of distance to `largest`."""

    sources: Sequence[Source | Spots]
    growth: float
    largest: float

    def at(self, points: Points) -> Floats:
        sizes = np.full(points.shape, self.largest)
        for source in self.sources:
            sizes = np.minimum(sizes, source.sizes(points, self.growth))
        return sizes


def triangulate(
    boundary: Sequence[Line], inner: Sequence[Line], sizing: Sizing
) -> tuple[Points, Ints]:
    """Points and triangles whose edges follow the boundary and the `inner` lines.

    Delaunay's rule knows nothing of lines, so a piece of one that comes out as no edge is halved.
    """
    lines = [*boundary, *inner]
    shares = [_divide(line, sizing.at) for line in lines]
    free = _lattice_points(lines, _polygon(boundary, shares), sizing)
    most_nodes = _MOST_NODES_FACTOR * sum(map(len, shares)) + _MOST_NODES_ADDED
    is_smoothed = False
    for _ in range(_MOST_ROUNDS):
        if sum(map(len, shares)) > most_nodes:
            break
        fixed, chains = _join([line.at(share) for line, share in zip(lines, shares, strict=True)])
        points = np.concatenate([fixed, free])
        triangles = _delaunay(points, _polygon(boundary, shares))
        missing = _missing_edges(triangles, chains, len(points))
        if any(gaps.any() for gaps in missing):
            shares = [_halved(share, gaps) for share, gaps in zip(shares, missing, strict=True)]
        elif not is_smoothed:
            free = _smooth(points, triangles, len(fixed))
            is_smoothed = True
        else:
            used, renumbered = np.unique(triangles, return_inverse=True)
            return points[used], renumbered.reshape(-1, 3)
    raise Unsolved(Fault.NO_MESH)


def _middles(shares: Floats) -> Floats:
    return (shares[1:] + shares[:-1]) / 2


def _halved(shares: Floats, pieces: Mask) -> Floats:
    """A line's nodes, with one more in the middle of each of these pieces."""
    return np.sort(np.concatenate([shares, _middles(shares)[pieces]]))


def _divide(line: Line, size: Callable[[Points], Floats]) -> Floats:
    """The shares of the way along a line at which its nodes lie."""
    samples = _CURVE_SAMPLES if isinstance(line, Curve) else _SEGMENT_SAMPLES
    shares = np.linspace(0, 1, samples)
    counts = _edges_up_to(shares, line, size)
    for _ in range(_DIVIDING_PASSES - 1):
        shares = np.interp(np.linspace(0, counts[-1], samples), counts, shares)
        counts = _edges_up_to(shares, line, size)
    edges = max(round(counts[-1]), 1)
    return np.interp(np.linspace(0, counts[-1], edges + 1), counts, shares)


def _edges_up_to(shares: Floats, line: Line, size: Callable[[Points], Floats]) -> Floats:
    """How many edges the line needs from its start to each share. These are not whole numbers."""
    for_size = np.diff(shares) * line.length / size(line.at(_middles(shares)))
    for_turn = np.diff(shares) * abs(line.turn) / _MOST_TURN
    return np.concatenate([[0], np.cumsum(np.maximum(for_size, for_turn))])


def _polygon(boundary: Sequence[Line], shares: Sequence[Floats]) -> Points:
    """The boundary's corners: the start of each straight line, and the nodes of each curved one."""
    corners = []
    for line, share in zip(boundary, shares, strict=False):  # the inner lines' shares come last
        corners.append(line.at(share[:-1] if line.turn else share[:1]))
    return np.concatenate(corners)


def _inside(points: Points, polygon: Points) -> Mask:
    """A point is inside if a ray from it along x crosses an odd number of sides."""
    start = polygon[:, None]
    end = np.roll(polygon, -1)[:, None]
    side = end - start
    straddles = (start.imag > points.imag) != (end.imag > points.imag)
    to_the_left = ((points - start) * np.conj(side)).imag * side.imag > 0
    return np.asarray((straddles & to_the_left).sum(axis=0) % 2 == 1)


def _lattice_points(lines: Sequence[Line], polygon: Points, sizing: Sizing) -> Points:
    """Points of nested triangular lattices, each as fine as the sizing asks there."""
    # Start far coarser than the polygon, at a spacing that halves down to exactly the finest size.
    coarse = 4 * max(np.ptp(polygon.real), np.ptp(polygon.imag))
    finest = min(source.size for source in sizing.sources)
    spacing = finest * 2.0 ** np.ceil(np.log2(coarse / finest))
    origin = sizing.sources[0].anchor
    cells = _SELF_AND_NEIGHBOURS
    kept = []
    while cells.size:
        cells = np.unique(2 * cells[:, None] + _SELF_AND_NEIGHBOURS)
        spacing = spacing / 2
        points = origin + spacing * (cells.real + _SKEW * cells.imag)
        sizes = sizing.at(points)
        clearance = np.min([line.distance(points) for line in lines], axis=0)
        inside = _inside(points, polygon)

        is_new = (cells.real % 2 == 1) | (cells.imag % 2 == 1)  # not on the coarser lattice
        is_wanted = sizes < _LARGEST_SERVED * spacing
        is_clear = clearance > _CLEARANCE * sizes
        kept.append(points[is_new & inside & is_wanted & is_clear])

        needs_finer = sizes - sizing.growth * spacing < _SMALLEST_SERVED * spacing
        reaches_inside = inside | (clearance < spacing)
        cells = cells[needs_finer & reaches_inside & (spacing > finest)]
    return np.concatenate(kept)


def _join(chains: Sequence[Points]) -> tuple[Points, list[Ints]]:
    """The lines' nodes with shared ends merged, and each line's nodes by number."""
    points = np.concatenate(chains)
    ends = np.cumsum([len(chain) for chain in chains])
    tips = np.concatenate([ends - 1, [0], ends[:-1]])  # each line's last node, then each first one
    coincide = np.abs(points[tips, None] - points[tips]) < 1e-11 * np.abs(points).max()
    merged_into = np.arange(len(points))
    merged_into[tips] = tips[coincide.argmax(axis=1)]
    distinct, numbers = np.unique(merged_into, return_inverse=True)
    return points[distinct], np.split(numbers, ends[:-1])


def _delaunay(points: Points, polygon: Points) -> Ints:
    """The points' Delaunay triangles that lie inside the polygon."""
    # Points in line on the convex hull would give flat triangles. Four far points form it instead.
    centred = points - points.mean()
    frame = 3 * np.abs(centred).max() * np.array([1, 1j, -1, -1j])
    triangles = Delaunay(as_pairs(np.concatenate([centred, frame]))).simplices
    triangles = triangles[(triangles < len(points)).all(axis=1)].astype(np.int64)
    centres = points[triangles].mean(axis=1)
    return np.asarray(triangles[_inside(centres, polygon)])


def _missing_edges(triangles: Ints, chains: Sequence[Ints], count: int) -> list[Mask]:
    """For each line, which of its pieces are no edge of a triangle. There are `count` points."""

    def code(one: Ints, other: Ints) -> Ints:
        """One number for the edge between two points, whichever way it runs."""
        return np.asarray(np.minimum(one, other) * count + np.maximum(one, other))

    edges = np.sort(code(triangles, np.roll(triangles, 1, axis=1)).ravel())
    missing = []
    for chain in chains:
        wanted = code(chain[1:], chain[:-1])
        found = edges[np.searchsorted(edges, wanted) % len(edges)]
        missing.append(found != wanted)
    return missing


def _smooth(points: Points, triangles: Ints, fixed: int) -> Points:
    """The points after the first `fixed` ones, each moved towards the middle of its triangles."""
    corners = triangles.ravel()
    counts = np.bincount(corners, minlength=len(points))
    movable = (np.arange(len(points)) >= fixed) & (counts > 0)
    for _ in range(_SMOOTHING_PASSES):
        centres = np.repeat(points[triangles].mean(axis=1), 3)
        sum_x = np.bincount(corners, centres.real, len(points))
        sum_y = np.bincount(corners, centres.imag, len(points))
        points = np.where(movable, (sum_x + 1j * sum_y) / np.maximum(counts, 1), points)
    return points[movable]
