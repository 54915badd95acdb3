"""The S-N curve of the smooth parent metal, fully reversed."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.material.curves import CyclicCurve, StrainLifeCurve

_ROUNDING = 1e-9  # A life at the very end of a table is within it.


class ParentCurve(Protocol):
    """Stress amplitude against life, in both directions."""

    def amplitude(self, cycles: Numbers) -> Floats: ...

    def cycles(self, amplitude: Numbers) -> Floats: ...

    def extrapolates(self, cycles: Floats) -> Mask:
        """Where a life lies outside the points that the curve was given by."""


@dataclass(frozen=True)
class TabulatedCurve:
    """Points in order of rising life, joined straight on log axes. The end segments run on."""

    amplitudes: Floats
    lives: Floats

    def amplitude(self, cycles: Numbers) -> Floats:
        return np.exp(_along(np.log(cycles), np.log(self.lives), np.log(self.amplitudes)))

    def cycles(self, amplitude: Numbers) -> Floats:
        """The life at this amplitude. It is without end at and below a fatigue limit."""
        sloped = slice(-1) if self._has_fatigue_limit else slice(None)
        with np.errstate(divide="ignore", over="ignore"):
            rising_amplitudes = np.log(self.amplitudes[sloped][::-1])
            falling_lives = np.log(self.lives[sloped][::-1])
            cycles = np.exp(_along(np.log(amplitude), rising_amplitudes, falling_lives))
        is_endless = self._has_fatigue_limit & (amplitude <= self.amplitudes[-1])
        return np.where(is_endless, np.inf, cycles)

    @property
    def _has_fatigue_limit(self) -> bool:
        """Whether the last segment is flat."""
        return bool(self.amplitudes[-1] == self.amplitudes[-2])

    def extrapolates(self, cycles: Floats) -> Mask:
        is_before = cycles < self.lives[0] * (1 - _ROUNDING)
        is_beyond = cycles > self.lives[-1] * (1 + _ROUNDING)
        still_falls = self.amplitudes[-1] < self.amplitudes[-2]
        return np.asarray(is_before | (is_beyond & still_falls))


def _along(x: Floats, xs: Floats, ys: Floats) -> Floats:
    """Linear interpolation in rising `xs`, which runs on along the two end segments."""
    segment = np.clip(np.searchsorted(xs, x) - 1, 0, len(xs) - 2)
    slopes = np.diff(ys) / np.diff(xs)
    return floats(ys[segment] + slopes[segment] * (x - xs[segment]))


@dataclass(frozen=True)
class SmoothCurve:
    """The strain-life curve passed through the cyclic curve: Khatib et al. (2016).

    Below the endurance limit it goes on with the slope 2k - 1 of Haibach (1970), k = -1/b.
    """

    cyclic: CyclicCurve
    strain_life: StrainLifeCurve
    endurance_limit: Floats
    knee_cycles: Floats

    @property
    def haibach_slope(self) -> Numbers:
        return -2 / self.strain_life.strength_exponent - 1

    def amplitude(self, cycles: Numbers) -> Floats:
        above = self.cyclic.stress(self.strain_life.strain_amplitude(cycles))
        below = self.endurance_limit * (self.knee_cycles / cycles) ** (1 / self.haibach_slope)
        return np.where(cycles > self.knee_cycles, below, above)

    def cycles(self, amplitude: Numbers) -> Floats:
        above = self.strain_life.morrow_cycles(self.cyclic.strain(amplitude))
        with np.errstate(divide="ignore", over="ignore"):
            below = self.knee_cycles * (self.endurance_limit / amplitude) ** self.haibach_slope
        return np.where(amplitude < self.endurance_limit, below, above)

    def extrapolates(self, cycles: Floats) -> Mask:
        return np.zeros(np.shape(cycles), dtype=bool)
