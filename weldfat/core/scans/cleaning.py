"""A scanner's points put in order along their contour, without its spikes, and smoothed."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra, minimum_spanning_tree
from scipy.spatial import Delaunay

from weldfat.core.arrays import Floats, Mask
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.scans.curves import Points, as_pairs, directions, projected, smoothed, way_along

_FINEST = 0.008  # mm between the points of the first path
_LADDER = np.geomspace(0.005, 0.15, 13)  # mm; past the last, real toes lose more than their noise
_SCATTER = 0.035  # of the nominal stress: what the noise may still add or take


class Scan(NamedTuple):
    """`way` is each point's distance along the contour, and `noise` their scatter across it."""

    points: Points
    way: Floats
    noise: float
    spikes: Points

    @property
    def spacing(self) -> float:
        steps = self.way[4:] - self.way[:-4]
        return float(np.median(steps)) / 4

    def smoothed(self, length: float) -> Points:
        return smoothed(self.points, self.way, length, min(max(length / 6, 0.002), 0.01))


def cleaned(points: Points) -> Scan:
    points = np.unique(points)
    if len(points) < 20:
        raise Unsolved(Fault.SHORT_PROFILE)
    path = _main_path(_thinned(points))
    way, spacing = way_along(path), float(np.median(np.abs(np.diff(path))))
    scan = _along(points, smoothed(path, way, 3 * spacing, spacing / 2))
    beside = projected(points, smoothed(path, way, 1e-9, spacing / 4))[1]
    is_stray = np.abs(points - beside) > max(8 * scan.noise, 0.06, spacing / 2)
    spikes, points = points[is_stray], points[~is_stray]
    for _ in range(2):
        if len(points) < 20:
            raise Unsolved(Fault.NO_CONTOUR)
        width = max(2 * spacing, 5 * scan.noise)
        scan = _along(points, _guide(scan, spikes, width))
        is_stray = _stands_out(scan)
        spikes, points = np.append(spikes, scan.points[is_stray]), scan.points[~is_stray]
    if len(spikes) > 0.3 * len(points) or scan.noise > 0.2:
        raise Unsolved(Fault.NO_CONTOUR)
    return Scan(points, scan.way[~is_stray], scan.noise, spikes)


def _guide(scan: Scan, spikes: Points, width: float) -> Points:
    kept = ~np.isin(scan.points, spikes)
    return scan._replace(points=scan.points[kept], way=scan.way[kept]).smoothed(width)


def _thinned(points: Points) -> Points:
    """One point of each small square."""
    size = max(_FINEST, float(np.abs(points - points.mean()).std()) / 1000)
    return np.asarray(points[np.unique(np.round(points / size), return_index=True)[1]])


def _main_path(points: Points) -> Points:
    """The way through most points in the shortest tree that joins them. Spikes are its twigs."""
    if len(points) < 20:
        raise Unsolved(Fault.SHORT_PROFILE)
    corners = Delaunay(as_pairs(points - points.mean()), qhull_options="QJ").simplices
    pairs = np.unique(
        np.sort(np.stack([corners, np.roll(corners, 1, 1)], -1).reshape(-1, 2)), axis=0
    )
    lengths = np.abs(points[pairs[:, 0]] - points[pairs[:, 1]])
    tree = minimum_spanning_tree(coo_array((lengths, pairs.T), shape=(len(points),) * 2))
    start = int(dijkstra(tree, False, 0, unweighted=True).argmax())
    hops, before = dijkstra(tree, False, start, True, True)
    order = [int(hops.argmax())]
    while order[-1] != start:
        order.append(before[order[-1]])
    path = points[order]
    path = _trimmed(_trimmed(path)[::-1])
    ends = path[[0, -1]]
    return np.asarray(
        path if (ends[0].real, ends[0].imag) < (ends[1].real, ends[1].imag) else path[::-1]
    )


def _trimmed(path: Points) -> Points:
    """Without spikes beyond its start. A drawing's long straight line runs smoothly into an arc."""
    steps = np.diff(path[:20])
    long = np.flatnonzero(np.abs(steps[:6]) > 6 * np.median(np.abs(steps[len(steps) // 3 :])))
    if len(steps) < 12 or not len(long):
        return path
    turns = np.abs(np.angle(steps[1:] / steps[:-1]))[long[-1] :][:6]
    return path if turns.max() < np.radians(8) else path[long[-1] + 1 :]


def _along(points: Points, guide: Points) -> Scan:
    """The points in the order of their nearest places on a smooth curve."""
    index, places = projected(points, guide)
    tangent = np.exp(1j * np.interp(index, np.arange(len(guide)), directions(guide)))
    offset = (points - places) / tangent
    way = np.interp(index, np.arange(len(guide)), way_along(guide)) + offset.real
    order = np.argsort(way, kind="stable")
    jitter = np.abs(np.diff(offset.imag[order], 2)) / (0.6745 * np.sqrt(6))
    local = median_filter(jitter, 61, mode="mirror")
    noise = max(float(np.median(jitter)), 0.8 * float(np.percentile(local, 95)))
    return Scan(points[order], way[order], noise, points[:0])


def _stands_out(scan: Scan) -> Mask:
    """Where a point is off the lines of both its sides. A corner is on them."""
    points, count = scan.points, len(scan.points)
    misses = []
    for side in (-1, 1):
        near, far = (
            points[np.clip(np.arange(count)[:, None] + side * np.array(steps), 0, count - 1)]
            for steps in ((1, 2, 3), (4, 5, 6))
        )
        one, other = (
            np.median(p.real, axis=1) + 1j * np.median(p.imag, axis=1) for p in (near, far)
        )
        chord = one - other
        with np.errstate(invalid="ignore", divide="ignore"):
            misses.append(np.abs(((points - one) * np.abs(chord) / chord).imag))
    gaps = np.abs(np.diff(scan.way, prepend=scan.way[0], append=scan.way[-1]))
    room = np.maximum(np.maximum(gaps[1:], gaps[:-1]), scan.spacing)
    # A side whose neighbours coincide has no chord, and the other side decides.
    return np.asarray(np.fmin(*misses) > 6 * scan.noise + room)


def default_smoothing(scan: Scan) -> float:
    """The least length at which the noise no longer moves the stress much.

    A ripple changes the stress at the surface by twice its slope.
    """
    scatter = []
    for length in _LADDER:
        fine, coarse = (
            directions(smoothed(scan.points, scan.way, size, max(length / 2, 0.005)))
            for size in (length, 3 * length)
        )
        scatter.append(2.2 * np.median(np.abs(fine - coarse)) / 0.6745 + 1e-12)
    falling = np.maximum.accumulate(scatter[::-1])
    by_ripples = np.exp(np.interp(np.log(_SCATTER), np.log(falling), np.log(_LADDER[::-1])))
    by_noise = ((2 * scan.noise / (1.3 * _SCATTER)) ** 2 * scan.spacing / (4 * np.sqrt(np.pi))) ** (
        1 / 3
    )
    return float(f"{max(by_ripples, by_noise, min(25 * scan.noise, 0.1), 0.45 * scan.spacing):.2g}")
