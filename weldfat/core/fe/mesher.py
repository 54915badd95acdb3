"""Triangles inside an outline: graded points, joined by Delaunay's rule."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import Delaunay

from weldfat.core.arrays import Floats, Ints, Mask
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.fe.lines import Curve, Line, Segment
from weldfat.core.scans.curves import Points

_SKEW = np.exp(1j * np.pi / 3)


class Source(NamedTuple):
    """A place where elements are `size` long. They grow with the distance from it."""

    place: Segment
    size: float

    @property
    def anchor(self) -> complex:
        return self.place.start

    def sizes(self, points: Points, growth: float) -> Floats:
        distance = (
            self.place.distance(points) if self.place.length else np.abs(points - self.anchor)
        )
        return self.size + growth * distance


class Spots(NamedTuple):
    """Many such places, each a point with a size of its own."""

    places: Points
    own: Floats

    @property
    def size(self) -> float:
        return float(self.own.min())

    @property
    def anchor(self) -> complex:
        return complex(self.places[self.own.argmin()])

    def sizes(self, points: Points, growth: float) -> Floats:
        return np.asarray((self.own + growth * np.abs(points[:, None] - self.places)).min(axis=1))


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
    smoothed, most = False, 3 * sum(map(len, shares)) + 1000
    for _ in range(30):
        if sum(map(len, shares)) > most:  # lines that cross are halved without end
            break
        fixed, chains = _join([line.at(share) for line, share in zip(lines, shares, strict=True)])
        points = np.concatenate([fixed, free])
        triangles = _delaunay(points, _polygon(boundary, shares))
        missing = _missing_edges(triangles, chains, len(points))
        if any(gaps.any() for gaps in missing):
            for index, gaps in enumerate(missing):
                middles = (shares[index][1:] + shares[index][:-1])[gaps] / 2
                shares[index] = np.sort(np.concatenate([shares[index], middles]))
        elif smoothed:
            used, triangles = np.unique(triangles, return_inverse=True)
            return points[used], triangles.reshape(-1, 3)
        else:
            free, smoothed = _smooth(points, triangles, len(fixed)), True
    raise Unsolved(Fault.NO_MESH)


def _divide(line: Line, size: Callable[[Points], Floats]) -> Floats:
    """The shares of the way along a line at which its nodes lie."""
    samples = 1000 if isinstance(line, Curve) else 200
    shares = np.linspace(0, 1, samples)
    for _ in range(4):
        steps = np.diff(shares) * line.length / size(line.at((shares[1:] + shares[:-1]) / 2))
        # No edge spans more than 15 degrees of an arc.
        steps = np.maximum(steps, np.diff(shares) * abs(line.turn) / np.radians(15))
        count = np.concatenate([[0], np.cumsum(steps)])
        shares, previous = np.interp(np.linspace(0, count[-1], samples), count, shares), shares
    return np.interp(np.linspace(0, count[-1], max(round(count[-1]), 1) + 1), count, previous)


def _polygon(boundary: Sequence[Line], shares: Sequence[Floats]) -> Points:
    pieces = zip(boundary, shares, strict=False)
    return np.concatenate(
        [line.at(share[:-1] if line.turn else share[:1]) for line, share in pieces]
    )


def _inside(points: Points, polygon: Points) -> Mask:
    start, end = polygon[:, None], np.roll(polygon, -1)[:, None]
    straddles = (start.imag > points.imag) != (end.imag > points.imag)
    to_the_left = ((points - start) * np.conj(end - start)).imag * (end - start).imag > 0
    return np.asarray((straddles & to_the_left).sum(axis=0) % 2 == 1)


def _lattice_points(lines: Sequence[Line], polygon: Points, sizing: Sizing) -> Points:
    """Points of nested triangular lattices, each as fine as the sizing asks there."""
    spacing = 4 * max(np.ptp(polygon.real), np.ptp(polygon.imag))
    finest = min(source.size for source in sizing.sources)
    spacing = finest * 2.0 ** np.ceil(np.log2(spacing / finest))
    origin = sizing.sources[0].anchor
    # Lattice coordinates are whole numbers, held as complex ones so that they can be made unique.
    around = np.array([0, 1, -1, 1j, -1j, 1 - 1j, 1j - 1])
    cells, kept = around, []
    while cells.size:
        cells, spacing = np.unique(2 * cells[:, None] + around), spacing / 2
        points = origin + spacing * (cells.real + _SKEW * cells.imag)
        sizes = sizing.at(points)
        clearance = np.min([line.distance(points) for line in lines], axis=0)
        inside = _inside(points, polygon)
        new = (cells.real % 2 == 1) | (cells.imag % 2 == 1)
        kept.append(points[new & inside & (sizes < 1.4 * spacing) & (clearance > 0.6 * sizes)])
        finer = sizes - sizing.growth * spacing < 0.7 * spacing
        cells = cells[finer & (inside | (clearance < spacing)) & (spacing > finest)]
    return np.concatenate(kept)


def _join(chains: Sequence[Points]) -> tuple[Points, list[Ints]]:
    """The lines' nodes with shared ends merged, and each line's nodes by number."""
    points = np.concatenate(chains)
    ends = np.cumsum([len(chain) for chain in chains])
    tips = np.concatenate([ends - 1, [0], ends[:-1]])
    close = np.abs(points[tips, None] - points[tips]) < 1e-11 * np.abs(points).max()
    same = np.arange(len(points))
    same[tips] = tips[close.argmax(axis=1)]
    distinct, numbers = np.unique(same, return_inverse=True)
    return points[distinct], np.split(numbers, ends[:-1])


def _delaunay(points: Points, polygon: Points) -> Ints:
    # Points in line on the convex hull would give flat triangles; far corners take the hull.
    middle, reach = points.mean(), np.abs(points - points.mean()).max()
    framed = np.concatenate([points - middle, 3 * reach * np.array([1, 1j, -1, -1j])])
    triangles = Delaunay(np.column_stack([framed.real, framed.imag])).simplices
    triangles = triangles[(triangles < len(points)).all(axis=1)].astype(np.int64)
    return np.asarray(triangles[_inside(points[triangles].mean(axis=1), polygon)])


def _missing_edges(triangles: Ints, chains: Sequence[Ints], count: int) -> list[Mask]:
    def code(one: Ints, other: Ints) -> Ints:
        return np.asarray(np.minimum(one, other) * count + np.maximum(one, other))

    edges = np.sort(code(triangles, np.roll(triangles, 1, axis=1)).ravel())
    wanted = [code(chain[1:], chain[:-1]) for chain in chains]
    return [edges[np.searchsorted(edges, codes) % len(edges)] != codes for codes in wanted]


def _smooth(points: Points, triangles: Ints, fixed: int) -> Points:
    """The free points, each moved towards the middle of its neighbours."""
    corners = triangles.ravel()
    counts = np.bincount(corners, minlength=len(points))
    movable = (np.arange(len(points)) >= fixed) & (counts > 0)
    for _ in range(4):
        middles = np.repeat(points[triangles].mean(axis=1), 3)
        real, imag = (
            np.bincount(corners, part, len(points)) for part in (middles.real, middles.imag)
        )
        points = np.where(movable, (real + 1j * imag) / np.maximum(counts, 1), points)
    return points[movable]
