"""An S-N curve of straight segments on log axes. Stresses are ranges."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf, log, log10

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats


@dataclass(frozen=True)
class SegmentedCurve:
    """log N = log_a - m log S in each segment; the next one takes over below each of `knees`.

    Ranges below `limit` do no damage.
    """

    slopes: Sequence[float]
    log_constants: Sequence[float]
    knees: Sequence[float] = ()
    limit: float = 0.0

    @classmethod
    def through(
        cls,
        strength_2e6: float,
        slopes: Sequence[float],
        knee_cycles: Sequence[float] = (),
        cutoff_cycles: float = inf,
    ) -> "SegmentedCurve":
        """The curve whose first segment, extended if need be, has this range at 2e6 cycles."""
        constants, knees = [log10(2e6) + slopes[0] * log10(strength_2e6)], []
        for slope, following, cycles in zip(slopes[:-1], slopes[1:], knee_cycles, strict=True):
            knees.append(10 ** ((constants[-1] - log10(cycles)) / slope))
            constants.append(log10(cycles) + following * log10(knees[-1]))
        limit = 10 ** ((constants[-1] - log10(cutoff_cycles)) / slopes[-1])
        return cls(tuple(slopes), tuple(constants), tuple(knees), limit)

    def segment(self, stress_range: Numbers) -> tuple[Floats, Floats]:
        """The slope and log_a that apply to each range."""
        index = np.searchsorted(-floats(self.knees), -floats(stress_range))
        return floats(self.slopes)[index], floats(self.log_constants)[index]

    def cycles(self, stress_range: Numbers) -> Floats:
        """Life at a range.

        >>> round(float(SegmentedCurve.through(90, [3, 22], [1e7]).cycles(90)))
        2000000
        """
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            log_range = np.log10(stress_range)
            log_life = self.log_constants[0] - self.slopes[0] * log_range
            for knee, slope, constant in zip(
                self.knees, self.slopes[1:], self.log_constants[1:], strict=True
            ):
                log_life = np.where(stress_range < knee, constant - slope * log_range, log_life)
            cycles = floats(10**log_life)
        return np.where(stress_range < self.limit, np.inf, cycles) if self.limit else cycles

    def strength(self, cycles: Numbers) -> Floats:
        """The range that is borne for a life."""
        ends = np.log10(self.cycles(floats(self.knees)))
        index = np.searchsorted(ends, np.log10(cycles))
        slope, log_constant = floats(self.slopes)[index], floats(self.log_constants)[index]
        return np.maximum(10 ** ((log_constant - np.log10(cycles)) / slope), self.limit)

    def log_strength(self, log_cycles: Floats) -> Floats:
        """The same in natural logarithms, for solvers that ask for it many times."""
        lives = floats([1e-100, *self.cycles(floats(self.knees)), 1e300])
        unlimited = replace(self, limit=0.0).strength(lives)
        found = np.interp(log_cycles, np.log(lives), np.log(unlimited))
        return floats(np.maximum(found, log(self.limit)) if self.limit else found)
