"""A scanner's points put in order along their contour, without its spikes, and smoothed."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from weldfat.core.arrays import Floats, Mask
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.scans.curves import Points, directions, projected, smoothed, way_along
from weldfat.core.scans.ordering import FEWEST_POINTS, main_path

# A smoothed scan has six steps in its length of smoothing, within these limits.
_STEPS_PER_SMOOTHING = 6
_SHORTEST_STEP = 0.002  # mm
_LONGEST_STEP = 0.01  # mm
_NO_SMOOTHING = 1e-9  # mm

# A point is a spike if it is this far from the first path, or later from its neighbours' lines.
_OFF_PATH = 0.06  # mm
_OFF_PATH_PER_NOISE = 8
_OFF_LINE_PER_NOISE = 6
_ROUNDS = 2  # of ordering the points and taking out spikes
_GUIDE_SMOOTHING_PER_NOISE = 5

# Past these limits the points are a cloud, and no contour.
_MOST_SPIKES = 0.3  # for each point that is kept
_MOST_NOISE = 0.2  # mm

_MEDIAN_SIZE = 0.6745  # The median size of a normal variable, in standard deviations.
# The noise is at least most of that in the scan's noisiest stretches, such as a steep face.
_NOISE_WINDOW = 61  # points
_NOISY_PERCENTILE = 95
_NOISY_SHARE = 0.8

# The lengths of smoothing that are tried, in mm. Past the last, real toes lose more than noise.
_LADDER = np.geomspace(0.005, 0.15, 13)
_STRESS_SCATTER = 0.035  # The share of the nominal stress that the noise may still add or take.
_STRESS_PER_SLOPE = 2.2  # The stress changes by twice a ripple's slope; this is a tenth more.
_WHITE_NOISE_ALLOWANCE = 1.3  # The estimate from white noise alone may give so much more scatter.
# The smoothing is never less than these multiples of the noise and of the spacing.
_SMOOTHING_PER_NOISE = 25
_MOST_SMOOTHING_FOR_NOISE = 0.1  # mm, which caps that multiple of the noise
_SMOOTHING_PER_SPACING = 0.45


class Scan(NamedTuple):
    """The `points` of a contour in their order, and the `spikes` that were left out.

    `way` is each point's distance along the contour, and `noise` their standard deviation across
    it. Both are in mm.
    """

    points: Points
    way: Floats
    noise: float
    spikes: Points

    @property
    def spacing(self) -> float:
        """The usual distance between points. It is taken over four steps, to even out the noise."""
        four_steps = self.way[4:] - self.way[:-4]
        return float(np.median(four_steps)) / 4

    def smoothed(self, length: float) -> Points:
        """The contour at even steps, smoothed by a Gaussian of this standard deviation."""
        step = min(max(length / _STEPS_PER_SMOOTHING, _SHORTEST_STEP), _LONGEST_STEP)
        return smoothed(self.points, self.way, length, step)


def cleaned(points: Points) -> Scan:
    """The scan that these points make, in whatever order they come."""
    points = np.unique(points)
    if len(points) < FEWEST_POINTS:
        raise Unsolved(Fault.SHORT_PROFILE)
    path = main_path(points)
    way = way_along(path)
    spacing = float(np.median(np.abs(np.diff(path))))
    scan = _ordered_along(points, smoothed(path, way, 3 * spacing, spacing / 2))

    _, on_path = projected(points, smoothed(path, way, _NO_SMOOTHING, spacing / 4))
    tolerance = max(_OFF_PATH_PER_NOISE * scan.noise, _OFF_PATH, spacing / 2)
    is_spike = np.abs(points - on_path) > tolerance
    spikes = points[is_spike]
    points = points[~is_spike]

    for _ in range(_ROUNDS):
        if len(points) < FEWEST_POINTS:
            raise Unsolved(Fault.NO_CONTOUR)
        smoothing = max(2 * spacing, _GUIDE_SMOOTHING_PER_NOISE * scan.noise)
        scan = _ordered_along(points, _without(scan, spikes).smoothed(smoothing))
        is_spike = _stands_out(scan)
        spikes = np.append(spikes, scan.points[is_spike])
        points = scan.points[~is_spike]

    if len(spikes) > _MOST_SPIKES * len(points) or scan.noise > _MOST_NOISE:
        raise Unsolved(Fault.NO_CONTOUR)
    return Scan(points, scan.way[~is_spike], scan.noise, spikes)


def _without(scan: Scan, spikes: Points) -> Scan:
    is_kept = ~np.isin(scan.points, spikes)
    return scan._replace(points=scan.points[is_kept], way=scan.way[is_kept])


def _ordered_along(points: Points, guide: Points) -> Scan:
    """The points in the order of their nearest places on a smooth curve."""
    index, places = projected(points, guide)
    guide_indices = np.arange(len(guide))
    tangent = np.exp(1j * np.interp(index, guide_indices, directions(guide)))
    # The real part of an offset lies along the guide, and the imaginary part across it.
    offset = (points - places) / tangent
    way = np.interp(index, guide_indices, way_along(guide)) + offset.real
    order = np.argsort(way, kind="stable")
    return Scan(points[order], way[order], _noise(offset.imag[order]), spikes=points[:0])


def _noise(offsets: Floats) -> float:
    """The standard deviation of the noise, from the points' offsets across the contour.

    A second difference takes out the contour's own shape, and has six times the noise's variance.
    """
    estimates = np.abs(np.diff(offsets, 2)) / (_MEDIAN_SIZE * np.sqrt(6))
    overall = float(np.median(estimates))
    local = median_filter(estimates, _NOISE_WINDOW, mode="mirror")
    noisiest = float(np.percentile(local, _NOISY_PERCENTILE))
    return max(overall, _NOISY_SHARE * noisiest)


def _stands_out(scan: Scan) -> Mask:
    """Which points are off the lines of their neighbours on both sides. A corner is on them."""
    off_line_before = _distances_from_line(scan.points, side=-1)
    off_line_after = _distances_from_line(scan.points, side=1)
    # A side whose neighbours coincide has no line, and the other side decides.
    off_both = np.fmin(off_line_before, off_line_after)
    gaps = np.abs(np.diff(scan.way, prepend=scan.way[0], append=scan.way[-1]))
    wider_gap = np.maximum(gaps[1:], gaps[:-1])
    tolerance = _OFF_LINE_PER_NOISE * scan.noise + np.maximum(wider_gap, scan.spacing)
    return np.asarray(off_both > tolerance)


def _distances_from_line(points: Points, side: int) -> Floats:
    """Each point's distance from the line through its six neighbours before (-1) or after (1)."""

    def median_neighbour(steps: list[int]) -> Points:
        indices = np.arange(len(points))[:, None] + side * np.array(steps)
        neighbours = points[np.clip(indices, 0, len(points) - 1)]
        x = np.median(neighbours.real, axis=1)
        y = np.median(neighbours.imag, axis=1)
        return np.asarray(x + 1j * y)

    near = median_neighbour([1, 2, 3])
    far = median_neighbour([4, 5, 6])
    chord = near - far
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.abs(((points - near) * np.abs(chord) / chord).imag)


def default_smoothing(scan: Scan) -> float:
    """The least length, in mm and to two digits, at which noise no longer moves the stress much.

    A ripple changes the stress at the surface by twice its slope.
    """
    length = max(
        _smoothing_for_ripples(scan),
        _smoothing_for_white_noise(scan),
        min(_SMOOTHING_PER_NOISE * scan.noise, _MOST_SMOOTHING_FOR_NOISE),
        _SMOOTHING_PER_SPACING * scan.spacing,
    )
    return float(f"{length:.2g}")


def _smoothing_for_ripples(scan: Scan) -> float:
    """The length at which the ripples that are measured on this scan are small enough.

    The ripples at one length are what smoothing over three times that length takes away.
    """
    scatters = []
    for length in _LADDER:
        step = max(length / 2, _LADDER[0])
        fine = directions(smoothed(scan.points, scan.way, length, step))
        coarse = directions(smoothed(scan.points, scan.way, 3 * length, step))
        scatter = _STRESS_PER_SLOPE * np.median(np.abs(fine - coarse)) / _MEDIAN_SIZE
        scatters.append(scatter + 1e-12)  # A drawing has no ripples, but needs a logarithm.
    # From the longest length down, the scatter must never fall.
    rising = np.maximum.accumulate(scatters[::-1])
    log_length = np.interp(np.log(_STRESS_SCATTER), np.log(rising), np.log(_LADDER[::-1]))
    return float(np.exp(log_length))


def _smoothing_for_white_noise(scan: Scan) -> float:
    """The length at which independent noise at each point would be small enough.

    After smoothing over L, the slope has the variance noise^2 spacing / (4 sqrt(pi) L^3).
    """
    noise_over_slope = 2 * scan.noise / (_WHITE_NOISE_ALLOWANCE * _STRESS_SCATTER)
    cubed = noise_over_slope**2 * scan.spacing / (4 * np.sqrt(np.pi))
    return float(cubed ** (1 / 3))
