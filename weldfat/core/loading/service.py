"""A service load: one counted signal, which each joint scales to its own stresses."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers
from weldfat.core.loading.cycles import NO_CYCLE, Cycle, Load
from weldfat.core.loading.distributions import Moments, expected_peak
from weldfat.core.loading.memory import Branches, follow
from weldfat.core.loading.rainflow import Counted, count_cycles, turning_points

_LONG = 1_000_000  # reversals past which only one way of following them is kept


class Signal:
    """One pass of a load. A spectrum has only its cycles; a history also their order.

    A random load has a `reach`: the peak that stands for it, which its rarest cycles pass.
    """

    reach: float | None = None
    moments: Moments | None = None  # of a PSD, which has no largest range

    def __init__(
        self, cycles: Counted, points: Floats | None = None, duration: float | None = None
    ) -> None:
        self.cycles, self.points, self.duration = cycles, points, duration
        self._branches: dict[bool, Branches] = {}

    @classmethod
    def of_history(cls, samples: Floats, duration: float | None = None) -> "Signal":
        points = turning_points(samples)
        return cls(count_cycles(points, repeating=True).merged(), points, duration)

    @cached_property
    def per_pass(self) -> Numbers:
        """The cycles that it counts. Where each joint has its own signal, this is set by joint."""
        return float(self.cycles.counts.sum())

    @cached_property
    def extremes(self) -> tuple[float, float]:
        if self.reach is not None:
            return self.reach, -self.reach
        if self.points is not None:
            return float(self.points.max()), float(self.points.min())
        return float(self.cycles.high.max()), float(self.cycles.low.min())

    def branches(self, from_highest: bool) -> Branches:
        assert self.points is not None
        if from_highest not in self._branches:
            if len(self.points) > _LONG:
                self._branches.clear()
            self._branches[from_highest] = follow(self.points, from_highest)
        return self._branches[from_highest]


@dataclass(frozen=True)
class ServiceLoad:
    """Axial, bending and torsion stress are each gain times signal, plus offset.

    A joint's gains are of one `sign`. `adjust` is applied to the stresses last. Loads that it
    gives have cycles on the first axis and joints on the last.
    """

    signal: Signal
    sign: Floats
    gains: tuple[Numbers, ...]
    offsets: tuple[Numbers, ...]
    adjust: Callable[[Load], Load] = lambda load: load
    is_out_of_phase: Mask | bool = False
    other_face: "ServiceLoad | None" = None  # where bending has the other sign

    def between(self, high: Numbers, low: Numbers) -> Load:
        """The load of cycles between these values of the signal."""
        upper, lower = np.where(self.sign > 0, high, low), np.where(self.sign > 0, low, high)
        cycles = (
            Cycle(gain * upper + offset, gain * lower + offset)
            if np.any(gain) or np.any(offset)
            else NO_CYCLE
            for gain, offset in zip(self.gains, self.offsets, strict=True)
        )
        return self.adjust(Load(*cycles))

    @property
    def cycles(self) -> Load:
        return self.of(self.signal.cycles)

    @property
    def envelope(self) -> Load:
        """The cycle from the lowest stress to the highest."""
        return self.between(*self.signal.extremes)

    @property
    def stated(self) -> Load:
        """The same without random peaks, which may never come and so relax nothing."""
        return self.envelope if self.signal.reach is None else self.between(0.0, 0.0)

    @property
    def is_random(self) -> bool:
        return self.signal.reach is not None

    @property
    def is_unbounded(self) -> bool:
        return self.signal.moments is not None

    def peaks_within(self, passes: Floats) -> Load:
        """The envelope, with a PSD's peak as that expected once in so many passes."""
        if not (psd := self.signal.moments):
            return self.envelope
        peak = psd.rms * expected_peak(psd.upcrossing_rate * (self.signal.duration or 1) * passes)
        return self.between(peak, -peak)

    def of(self, counted: Counted) -> Load:
        """The load of the pass's cycles, as a method has listed them."""
        return self.between(counted.high[:, None], counted.low[:, None])

    def __mul__(self, factor: Numbers) -> Self:
        gains, offsets = (
            tuple(part * factor for part in parts) for parts in (self.gains, self.offsets)
        )
        return replace(self, gains=gains, offsets=offsets)
