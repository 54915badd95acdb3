"""The straight arms at the two ends of a scan, each of which may be the plate."""

from typing import NamedTuple

import numpy as np

from weldfat.core.scans.cleaning import Scan
from weldfat.core.scans.curves import Points, way_along

_CLEAR = 0.7  # mm at the arm's inner end, where the toe may have begun
_TIGHTEST = 80.0  # mm of radius
_FITTED = 8.0  # mm of it that give the plate's level


class Arm(NamedTuple):
    """`direction` leads from its `tip` towards the weld. It is `flipped` if the weld is then on
    its right. `start` is the point of its line next to the weld, from which it leaves that
    line by `bow` times the square of the distance."""

    is_last: bool
    length: float
    tip: complex
    start: complex
    direction: complex
    bow: float
    flipped: bool

    @property
    def tilt(self) -> float:
        """In degrees from level, either way."""
        return float(np.degrees(np.arcsin(abs(self.direction.imag))))

    @property
    def is_upright(self) -> bool:
        """Whether the weld stands on its upper side."""
        return (self.direction.real > 0) != self.flipped

    def levelled(self, points: Points) -> Points:
        """With the plate flat along y = 0, and the weld rising from it as x grows."""
        turned = (points - self.start) / self.direction
        turned = turned - 1j * self.bow * np.minimum(turned.real, 0) ** 2
        return np.asarray(turned.conj() if self.flipped else turned)


def arms(scan: Scan) -> list[Arm]:
    curve = scan.smoothed(max(0.15, 15 * scan.noise))[::5]
    return [_arm(curve, False), _arm(curve[::-1], True)]


def _arm(curve: Points, is_last: bool) -> Arm:
    way, lead = way_along(curve), min(6, len(curve) // 4)  # smoothing leaves the very end noisy
    end = lead + 3
    while end < len(curve) - 1 and _is_plate(curve[lead:end]):
        end += 1
    clear = max(way[end] - max(_CLEAR, way[end] / 10), way[end] / 2)
    own = curve[: max(int(np.searchsorted(way, clear)), 3)]
    own = own[way[: len(own)] > clear - _FITTED]
    chord = (own[-1] - own[0]) / abs(own[-1] - own[0])
    local = (own - own[-1]) / chord
    bow, slope, level = np.polyfit(local.real, local.imag, 2)
    if abs(bow) * local[0].real ** 2 / 4 < 0.015 or local[0].real > -3:
        bow, (slope, level) = 0.0, np.polyfit(local.real, local.imag, 1)
    start, direction = own[-1] + 1j * level * chord, chord * np.exp(1j * np.arctan(slope))
    # The weld is the first large rise; a groove before it, or a plate that bends away, is less.
    heights = ((curve - start) / direction).imag * (way >= clear)
    risen = way[np.append(np.abs(heights[:-1]) > 1.5, True).argmax()]
    heights = heights[way <= max(way[end] + 8, risen)]
    flipped = bool(-heights.min() > heights.max())
    return Arm(is_last, float(way[end]), complex(curve[0]), start, direction, bow, flipped)


def _is_plate(curve: Points) -> bool:
    """Straight, or bowed no more than a plate may be."""
    local = (curve - curve[0]) * abs(chord := curve[-1] - curve[0]) / chord
    arch = local.real * (abs(chord) - local.real)
    bow = np.clip(arch @ local.imag / (arch @ arch), -0.5 / _TIGHTEST, 0.5 / _TIGHTEST)
    return bool(np.abs(local.imag - bow * arch).max() < 0.05 + 0.004 * abs(chord))
