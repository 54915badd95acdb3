"""The straight arms at the two ends of a scan, each of which may be the plate."""

from typing import NamedTuple

import numpy as np

from weldfat.core.scans.cleaning import Scan
from weldfat.core.scans.curves import Points, way_along

_CLEAR = 0.7  # mm at the arm's inner end, where the toe may have begun
_FITTED = 8.0  # mm of it that give the plate's level


class Arm(NamedTuple):
    """`direction` leads from its `tip` towards the weld. It is `flipped` if the weld is then on
    its right. `start` is the point of its line next to the weld."""

    is_last: bool
    length: float
    tip: complex
    start: complex
    direction: complex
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
        """With the plate along y = 0, and the weld rising from it as x grows."""
        turned = (points - self.start) / self.direction
        return turned.conj() if self.flipped else turned


def arms(scan: Scan) -> list[Arm]:
    curve = scan.smoothed(max(0.15, 15 * scan.noise))[::5]
    return [_arm(curve, False), _arm(curve[::-1], True)]


def _arm(curve: Points, is_last: bool) -> Arm:
    way, lead = way_along(curve), min(6, len(curve) // 4)  # smoothing leaves the very end noisy
    end = lead + 2
    while end < len(curve) - 1:
        chord = curve[end] - curve[lead]
        sag = np.abs(((curve[lead:end] - curve[lead]) / chord).imag).max() * abs(chord)
        if sag > 0.05 + 0.008 * abs(chord):
            break
        end += 1
    clear = max(way[end] - _CLEAR, way[end] / 2)
    own = curve[: max(int(np.searchsorted(way, clear)), 2)]
    own = own[way[: len(own)] > clear - _FITTED]
    middle = own.mean()
    direction = np.exp(0.5j * np.angle(((own - middle) ** 2).sum()))
    direction *= np.sign(((own[-1] - own[0]) / direction).real) or 1
    start = middle + ((own[-1] - middle) / direction).real * direction
    heights = ((curve - start) / direction).imag
    flipped = bool(-heights.min() > heights.max())
    return Arm(is_last, float(way[end]), complex(curve[0]), start, direction, flipped)
