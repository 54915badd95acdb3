"""An S-N curve of straight segments on log axes. Stresses are ranges, in MPa."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf, log, log10

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats

CLASS_CYCLES = 2e6  # the life at which the codes state the strength of a class

# Lives far beyond any that is asked for, at which the first and the last segment are made to end.
_SHORTEST_LIFE = 1e-100
_LONGEST_LIFE = 1e300


@dataclass(frozen=True)
class SegmentedCurve:
    """In each segment, log N = log_constant - slope * log S. They run from high ranges to low.

    `knees` are the ranges below which the next segment takes over. Ranges below `limit` do no
    damage.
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
        constants = [log10(CLASS_CYCLES) + slopes[0] * log10(strength_2e6)]
        knees = []
        for slope, next_slope, cycles in zip(slopes[:-1], slopes[1:], knee_cycles, strict=True):
            knee = 10 ** ((constants[-1] - log10(cycles)) / slope)
            knees.append(knee)
            constants.append(log10(cycles) + next_slope * log10(knee))
        limit = 10 ** ((constants[-1] - log10(cutoff_cycles)) / slopes[-1])
        return cls(tuple(slopes), tuple(constants), tuple(knees), limit)

    @property
    def class_strength(self) -> float:
        """The range that is borne for 2e6 cycles."""
        return float(self.strength(CLASS_CYCLES))

    def segment(self, stress_range: Numbers) -> tuple[Floats, Floats]:
        """The slope and the log constant that apply to each range."""
        # The knees fall, and the search needs values that rise.
        index = np.searchsorted(-floats(self.knees), -floats(stress_range))
        return floats(self.slopes)[index], floats(self.log_constants)[index]

    def cycles(self, stress_range: Numbers) -> Floats:
        """The life at each range.

        >>> round(float(SegmentedCurve.through(90, [3, 22], [1e7]).cycles(90)))
        2000000
        """
        later_segments = zip(self.knees, self.slopes[1:], self.log_constants[1:], strict=True)
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            log_range = np.log10(stress_range)
            log_life = self.log_constants[0] - self.slopes[0] * log_range
            for knee, slope, constant in later_segments:
                log_life = np.where(stress_range < knee, constant - slope * log_range, log_life)
            cycles = floats(10**log_life)
        if self.limit:
            return np.where(stress_range < self.limit, np.inf, cycles)
        return cycles

    def strength(self, cycles: Numbers) -> Floats:
        """The range that is borne for each life."""
        log_cycles = np.log10(cycles)
        log_knee_cycles = np.log10(self.cycles(floats(self.knees)))
        index = np.searchsorted(log_knee_cycles, log_cycles)
        slope = floats(self.slopes)[index]
        log_constant = floats(self.log_constants)[index]
        return np.maximum(10 ** ((log_constant - log_cycles) / slope), self.limit)

    def log_strength(self, log_cycles: Floats) -> Floats:
        """Like `strength`, in natural logarithms. It is for solvers, which ask many times."""
        corner_lives = floats([_SHORTEST_LIFE, *self.cycles(floats(self.knees)), _LONGEST_LIFE])
        corner_ranges = replace(self, limit=0.0).strength(corner_lives)
        log_range = np.interp(log_cycles, np.log(corner_lives), np.log(corner_ranges))
        if self.limit:
            return floats(np.maximum(log_range, log(self.limit)))
        return floats(log_range)
