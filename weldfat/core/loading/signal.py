"""One pass of a single quantity: its cycles, and their order where that is known."""

from collections.abc import Callable
from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.memory import Branches, follow
from weldfat.core.loading.rainflow import Counted, count_cycles, turning_points

if TYPE_CHECKING:
    from weldfat.core.loading.distributions import Moments

_LONG = 1_000_000  # reversals past which only one way of following them is kept


class RandomPeak(NamedTuple):
    """How far a random signal reaches on each side of zero."""

    stated: float  # the peak that stands for it in the output
    within: Callable[[Numbers], Floats]  # the peak that is expected once in so many passes
    moments: "Moments | None" = None  # of a PSD, which has no largest range


class Signal:
    """A spectrum has only its cycles. A history also has its `points`, and may repeat them."""

    def __init__(
        self,
        cycles: Counted,
        points: Floats | None = None,
        duration: float | None = None,
        random: RandomPeak | None = None,
    ) -> None:
        self.cycles = cycles
        self.points = points
        self.duration = duration
        self.random = random
        self.repeats = 1.0
        self._branches: dict[bool, Branches] = {}

    @classmethod
    def of_history(cls, samples: Floats, duration: float | None = None) -> "Signal":
        points = turning_points(samples)
        return cls(count_cycles(points, repeating=True).merged(), points, duration)

    def repeated(self, times: float) -> "Signal":
        """A pass that holds this one so many times."""
        longer = copy(self)
        longer.cycles = self.cycles._replace(counts=self.cycles.counts * times)
        longer.repeats = self.repeats * times
        return longer

    @cached_property
    def _ends(self) -> tuple[float, float]:
        if self.points is not None:
            return float(self.points.max()), float(self.points.min())
        return float(self.cycles.high.max()), float(self.cycles.low.min())

    def extremes(self, passes: Numbers | None = None) -> tuple[Floats, Floats]:
        """Its highest and lowest value. Those of a random signal depend on the passes."""
        if self.random is None:
            highest, lowest = self._ends
            return floats([highest]), floats([lowest])
        peak = floats([self.random.stated]) if passes is None else self.random.within(passes)
        return peak, -peak

    def branches(self, from_highest: bool) -> Branches:
        """The history's branches, followed from its highest point or from its lowest."""
        assert self.points is not None
        if from_highest not in self._branches:
            if len(self.points) > _LONG:
                self._branches.clear()
            self._branches[from_highest] = follow(self.points, from_highest)
        return self._branches[from_highest]
