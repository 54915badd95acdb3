"""A duty of several loads, each with its repeats in one pass."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.loading.channels import PROPORTIONAL, Channels, Count
from weldfat.core.loading.collapse import section_stress
from weldfat.core.loading.cycles import NO_CYCLE, Cycle, Load, Weights
from weldfat.core.loading.rainflow import Counted
from weldfat.core.loading.sampled import Sampled
from weldfat.core.loading.signal import Signal

# A random event's peak is tabulated at these natural logarithms of the passes.
_LOG_PASSES = np.linspace(-40, 40, 801)
_WIDER = 1 + 1e-9  # A range must be so many times another to be wider by more than rounding.


class Event(NamedTuple):
    """A load for one joint, which comes `repeats` times in a pass of the duty."""

    name: str
    load: Channels
    repeats: float


@dataclass(eq=False)
class Events(Channels):
    """Each joint's `scale` acts on all events, and its `offset` on their axial stress."""

    events: Sequence[Event]
    scale: Numbers = 1.0
    offset: Numbers = 0.0
    duration: float | None = None
    _counts: dict[bytes, Count] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        self.is_random = any(event.load.is_random for event in self.events)
        self.is_unbounded = any(event.load.is_unbounded for event in self.events)

    def _with_passes(self, passes: Numbers | None) -> list[tuple[Channels, Numbers | None]]:
        """Each event's load, and the passes of it whose peak comes in so many of the duty.

        A random event shares its chances with each other one, as far as that reaches as high.
        """
        found: list[tuple[Channels, Numbers | None]] = []
        for event in self.events:
            if passes is None or not event.load.is_random:
                found.append((event.load, None))
                continue
            chances: Numbers = 1.0
            for other, levels in self._random_levels:
                if other is not event:
                    level = event.load.section_stress(1.0, passes * event.repeats)
                    until_reached = np.exp(np.interp(level, levels, _LOG_PASSES))
                    chances = chances + np.minimum(passes / until_reached, 1)
            found.append((event.load, chances * passes * event.repeats))
        return found

    @cached_property
    def _random_levels(self) -> list[tuple[Event, Floats]]:
        """Each random event, with the peak stress that it reaches in each number of passes."""
        return [
            (event, event.load.section_stress(1.0, np.exp(_LOG_PASSES) * event.repeats))
            for event in self.events
            if event.load.is_random
        ]

    def _scaled(self, load: Load) -> Load:
        """An event's load with each joint's scale and offset."""

        def scaled(cycle: Cycle, offset: Numbers) -> Cycle:
            if not cycle.peak.any() and not np.any(offset):
                return NO_CYCLE
            return Cycle(self.scale * cycle.maximum + offset, self.scale * cycle.minimum + offset)

        axial = scaled(load.axial, self.offset)
        return Load(axial, scaled(load.bending, 0.0), scaled(load.torsion, 0.0))

    def extremes(self, passes: Numbers | None = None) -> Load:
        loads = [load.extremes(own) for load, own in self._with_passes(passes)]
        axial = _outermost([load.axial for load in loads])
        bending = _outermost([load.bending for load in loads])
        shear = _outermost([load.torsion for load in loads])
        return self._scaled(Load(axial, bending, shear))

    def envelope(self, weights: Weights, passes: Numbers | None = None) -> Load:
        loads = (load.envelope(weights, own) for load, own in self._with_passes(passes))
        return self._scaled(_widest(loads, weights))

    def sure_envelope(self, weights: Weights) -> Load:
        loads = (event.load.sure_envelope(weights) for event in self.events)
        return self._scaled(_widest(loads, weights))

    def instants(self, passes: Numbers | None = None) -> Load:
        loads = [load.instants(own) for load, own in self._with_passes(passes)]
        return self._scaled(_joined(loads, [len(load.axial.maximum) for load in loads]))

    def section_stress(
        self, bending_share: Numbers, passes: Numbers | None = None, floor: Numbers = 0.0
    ) -> Floats:
        each = self._with_passes(passes)
        stresses = [self._section_stress(load, bending_share, own) for load, own in each]
        return floats(np.max(np.broadcast_arrays(*stresses), axis=0))

    def _section_stress(self, load: Channels, share: Numbers, passes: Numbers | None) -> Floats:
        if isinstance(load, Sampled):  # its shear can peak at an instant of its own
            scale, offset = np.broadcast_arrays(np.atleast_1d(self.scale), self.offset)
            offsets = load.offsets * scale
            offsets[0] += offset  # on the axial channel alone
            gains = load.gains * scale[:, None]
            return replace(load, gains=gains, offsets=offsets).section_stress(share)
        instants = self._scaled(load.instants(passes))
        axial, bending, shear = (np.atleast_2d(cycle.maximum) for cycle in instants.channels)
        return floats(section_stress(axial, bending, shear, share).max(axis=0))

    @cached_property
    def products(self) -> Floats:
        total = sum(event.repeats * event.load.products for event in self.events)
        return floats(total * self.scale**2)

    @property
    def is_one_count(self) -> bool:
        if len(self.events) == 1:
            return self.events[0].load.is_one_count
        extremes = self.extremes()
        return not (extremes.axial.range.any() and extremes.bending.range.any())

    def differences(self, weights: Weights) -> list[Numbers]:
        return [values for event in self.events for values in event.load.differences(weights)]

    def is_out_of_phase(self, weights: Weights) -> Mask:
        each = [event.load.is_out_of_phase(weights) for event in self.events]
        return np.asarray(np.any(np.broadcast_arrays(*each), axis=0))

    def is_disproportionate(self, weights: Weights) -> Mask:
        return self.is_out_of_phase(weights) | (self.shear_correlation(weights) < PROPORTIONAL)

    def count(self, weights: Weights) -> Count:
        key = floats(np.broadcast_arrays(*weights)).tobytes()
        if key not in self._counts:
            is_alone = len(self.events) == 1
            self._counts[key] = self._alone(weights) if is_alone else self._all(weights)
        return self._counts[key]

    def _alone(self, weights: Weights) -> Count:
        """A history that is the only event keeps the order of its cycles."""
        (event,) = self.events
        own = event.load.count(weights)

        def between(high: Floats, low: Floats) -> Load:
            assert own.between is not None
            return self._scaled(own.between(high, low))

        return own._replace(
            signal=own.signal.repeated(event.repeats),
            cycles=self._scaled(own.cycles),
            per_pass=own.per_pass * event.repeats,
            between=between if own.between else None,
            parts=[slice(None)],
        )

    def _all(self, weights: Weights) -> Count:
        """All the events' cycles, and one between their levels if that is wider than their own."""
        loads = []
        counts = []
        per_pass: Numbers = 0.0
        for event in self.events:
            own = event.load.count(weights)
            loads.append(own.cycles)
            if event.load.extremes().is_steady.all():  # a rest has a level, and no cycles
                counts.append(np.zeros(0))
                continue
            counts.append(own.signal.cycles.counts * event.repeats)
            per_pass = per_pass + own.per_pass * event.repeats
        ends = np.cumsum([0, *map(len, counts)]).tolist()
        parts = [slice(start, end) for start, end in pairwise(ends)]
        across, is_wider = self._across(weights)
        if is_wider.any():
            loads.append(across)
            counts.append(floats([1.0]))
            per_pass = floats(per_pass + np.where(is_wider, 1.0, 0.0))
        cycles = _joined(loads, [len(own_counts) for own_counts in counts])
        normal = cycles.normal
        listed = Counted(normal.maximum[:, 0], normal.minimum[:, 0], np.concatenate(counts))
        is_alike = all((tip == tip[:1]).all() for tip in cycles.tips)
        return Count(Signal(listed), self._scaled(cycles), per_pass, parts=parts, is_alike=is_alike)

    def _across(self, weights: Weights) -> tuple[Load, Mask]:
        """The cycle between the events' levels, and where it counts. Elsewhere it has no range."""
        envelopes = [event.load.sure_envelope(weights) for event in self.events]
        across = _widest(envelopes, weights)
        widens_normal = np.ones(1, dtype=bool)
        widens_shear = np.ones(1, dtype=bool)
        for own in envelopes:
            own_range = weights.signed(own).range
            widens_normal = widens_normal & (weights.signed(across).range > own_range * _WIDER)
            widens_shear = widens_shear & (across.torsion.range > own.torsion.range * _WIDER)
        is_wider = widens_normal | widens_shear
        axial, bending, shear = (
            Cycle(cycle.maximum, np.where(is_wider, cycle.minimum, cycle.maximum))
            for cycle in across.channels
        )
        return Load(axial, bending, shear), is_wider


def _outermost(cycles: Sequence[Cycle]) -> Cycle:
    """The cycle from the lowest of the minima to the highest of the maxima."""
    maximum = np.max(np.broadcast_arrays(*(cycle.maximum for cycle in cycles)), axis=0)
    minimum = np.min(np.broadcast_arrays(*(cycle.minimum for cycle in cycles)), axis=0)
    return Cycle(maximum, minimum)


def _widest(loads: Iterable[Load], weights: Weights) -> Load:
    """The cycle from the site's lowest stress to its highest, with the widest shear."""
    widest, *others = loads
    for other in others:
        is_higher = weights.signed(other).maximum > weights.signed(widest).maximum
        is_lower = weights.signed(other).minimum < weights.signed(widest).minimum
        widest = Load(
            axial=_with_tips_of(widest.axial, other.axial, is_higher, is_lower),
            bending=_with_tips_of(widest.bending, other.bending, is_higher, is_lower),
            torsion=_outermost([widest.torsion, other.torsion]),
        )
    return widest


def _with_tips_of(cycle: Cycle, other: Cycle, takes_maximum: Mask, takes_minimum: Mask) -> Cycle:
    """The cycle, with the other's maximum in some places and the other's minimum in some."""
    maximum = np.where(takes_maximum, other.maximum, cycle.maximum)
    minimum = np.where(takes_minimum, other.minimum, cycle.minimum)
    return Cycle(maximum, minimum)


def _joined(loads: Sequence[Load], lengths: Sequence[int]) -> Load:
    """One load by cycle and joint, from loads that each stand for so many cycles."""

    def joined_tips(tips: list[Floats]) -> Floats:
        joints = max(np.atleast_1d(tip).shape[-1] for tip in tips)
        rows = zip(tips, lengths, strict=True)
        return np.concatenate([np.broadcast_to(tip, (length, joints)) for tip, length in rows])

    def joined(cycles: list[Cycle]) -> Cycle:
        maximum = joined_tips([cycle.maximum for cycle in cycles])
        minimum = joined_tips([cycle.minimum for cycle in cycles])
        return Cycle(maximum, minimum)

    return Load(
        axial=joined([load.axial for load in loads]),
        bending=joined([load.bending for load in loads]),
        torsion=joined([load.torsion for load in loads]),
    )
