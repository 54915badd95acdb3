"""The straight arms at the two ends of a scan, each of which may be the plate."""

from typing import NamedTuple

import numpy as np

from weldfat.core.scans.cleaning import Scan
from weldfat.core.scans.curves import Points, way_along

# The arms are found on a coarse copy of the scan, in which noise cannot end them early.
_LEAST_SMOOTHING = 0.15  # mm
_SMOOTHING_PER_NOISE = 15
_THINNING = 5  # One point in so many is kept.
_NOISY_END = 6  # So many points are passed over at the tip, which smoothing leaves noisy.

# An arm ends where its points leave an arc by more than a fixed and a growing tolerance.
_TIGHTEST_RADIUS = 80.0  # mm; no plate is bowed more than this
_FLATNESS = 0.05  # mm
_FLATNESS_PER_LENGTH = 0.004

# The plate's level is fitted to the arm's inner part, short of where the toe may have begun.
_LEAST_CLEARANCE = 0.7  # mm
_FITTED_LENGTH = 8.0  # mm
_LEAST_SAG = 0.015  # mm; a bow that rises less than this over the fitted part is ignored
_SHORTEST_BOWED = 3.0  # mm; a shorter part cannot show a bow

# The weld's side is judged this far past the arm, or up to the first large rise if that is further.
_WELD_WITHIN = 8.0  # mm
_LARGE_RISE = 1.5  # mm


class Arm(NamedTuple):
    """One end of a scan, as far as it is straight. It `is_last` if the scan's points end with it.

    The unit vector `direction` leads from its `tip` towards the weld. It is `flipped` if the weld
    is then on its right. `start` is the point of its line next to the weld, from which it leaves
    that line by `bow` times the square of the distance.
    """

    is_last: bool
    length: float
    tip: complex
    start: complex
    direction: complex
    bow: float
    flipped: bool

    @property
    def tilt(self) -> float:
        """Its angle from level in degrees, whether it rises or falls."""
        return float(np.degrees(np.arcsin(abs(self.direction.imag))))

    @property
    def is_upright(self) -> bool:
        """Whether the weld stands on its upper side."""
        leads_right = self.direction.real > 0
        return leads_right != self.flipped

    def levelled(self, points: Points) -> Points:
        """The points moved so that the plate is flat on y = 0, and the weld rises as x grows."""
        turned = (points - self.start) / self.direction
        turned = turned - 1j * self.bow * np.minimum(turned.real, 0) ** 2
        return np.asarray(turned.conj() if self.flipped else turned)

    def from_tip(self, points: Points) -> Points:
        """Points that are in the scan's order, listed from this arm's end."""
        return points[::-1] if self.is_last else points


class _Level(NamedTuple):
    """The line of a plate, with the meanings that `Arm` gives these names."""

    start: complex
    direction: complex
    bow: float


def arms(scan: Scan) -> list[Arm]:
    """The arm at the scan's first point, and the arm at its last."""
    smoothing = max(_LEAST_SMOOTHING, _SMOOTHING_PER_NOISE * scan.noise)
    curve = scan.smoothed(smoothing)[::_THINNING]
    return [_arm(curve, is_last=False), _arm(curve[::-1], is_last=True)]


def _arm(curve: Points, is_last: bool) -> Arm:
    """The arm at the start of a curve."""
    way = way_along(curve)
    length = way[_straight_end(curve)]

    # A tenth of the arm is kept clear of the fit, but never more than half.
    clearance = max(_LEAST_CLEARANCE, length / 10)
    fit_end = max(length - clearance, length / 2)
    count = max(int(np.searchsorted(way, fit_end)), 3)
    is_fitted = way[:count] > fit_end - _FITTED_LENGTH
    start, direction, bow = _fitted_level(curve[:count][is_fitted])

    # The weld is the first large rise. A groove before it, or a plate that bends away, is less.
    heights = np.where(way >= fit_end, ((curve - start) / direction).imag, 0.0)
    risen = np.flatnonzero(np.abs(heights) > _LARGE_RISE)
    way_to_rise = way[risen[0]] if len(risen) else way[-1]
    heights = heights[way <= max(length + _WELD_WITHIN, way_to_rise)]
    flipped = bool(-heights.min() > heights.max())
    return Arm(is_last, float(length), complex(curve[0]), start, direction, bow, flipped)


def _straight_end(curve: Points) -> int:
    """The index at which the start of a curve stops being like a plate."""
    first = min(_NOISY_END, len(curve) // 4)
    end = first + 3
    while end < len(curve) - 1 and _is_plate(curve[first:end]):
        end += 1
    return end


def _is_plate(curve: Points) -> bool:
    """Whether a curve is straight, or bowed no more than a plate may be."""
    chord = curve[-1] - curve[0]
    span = abs(chord)
    local = (curve - curve[0]) * span / chord
    arch = local.real * (span - local.real)
    most_bow = 0.5 / _TIGHTEST_RADIUS
    bow = np.clip(arch @ local.imag / (arch @ arch), -most_bow, most_bow)
    misfit = np.abs(local.imag - bow * arch).max()
    return bool(misfit < _FLATNESS + _FLATNESS_PER_LENGTH * span)


def _fitted_level(points: Points) -> _Level:
    """A parabola through the points if they show a bow, or else a line, taken at their last."""
    chord = (points[-1] - points[0]) / abs(points[-1] - points[0])
    local = (points - points[-1]) / chord
    span = -local[0].real
    bow, slope, level = np.polyfit(local.real, local.imag, 2)
    sag = abs(bow) * span**2 / 4
    if sag < _LEAST_SAG or span < _SHORTEST_BOWED:
        bow = 0.0
        slope, level = np.polyfit(local.real, local.imag, 1)
    start = points[-1] + 1j * level * chord
    direction = chord * np.exp(1j * np.arctan(slope))
    return _Level(start, direction, bow)
