"""A duty of several loads, each with its repeats in one pass."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.loading.channels import PROPORTIONAL, Channels, Count
from weldfat.core.loading.collapse import section_stress
from weldfat.core.loading.cycles import NO_CYCLE, Cycle, Load, Weights
from weldfat.core.loading.rainflow import Counted
from weldfat.core.loading.sampled import Sampled
from weldfat.core.loading.signal import Signal

_LOG_PASSES = np.linspace(-40, 40, 801)


class Event(NamedTuple):
    """The load is that of one joint."""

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
        def scaled(cycle: Cycle, offset: Numbers) -> Cycle:
            if not cycle.peak.any() and not np.any(offset):
                return NO_CYCLE
            return Cycle(self.scale * cycle.maximum + offset, self.scale * cycle.minimum + offset)

        axial = scaled(load.axial, self.offset)
        return Load(axial, scaled(load.bending, 0.0), scaled(load.torsion, 0.0))

    def extremes(self, passes: Numbers | None = None) -> Load:
        loads = [load.extremes(own) for load, own in self._with_passes(passes)]
        axial, bending, shear = map(
            _outermost, zip(*(load.channels for load in loads), strict=True)
        )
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
            offsets = load.offsets * scale + np.outer([1, 0, 0], offset)
            gains = load.gains * scale[:, None]
            return replace(load, gains=gains, offsets=offsets).section_stress(share)
        instants = self._scaled(load.instants(passes))
        stresses = (np.atleast_2d(cycle.maximum) for cycle in instants.channels)
        return floats(section_stress(*stresses, bending_share=share).max(axis=0))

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
            self._counts[key] = (
                self._alone(weights) if len(self.events) == 1 else self._all(weights)
            )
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
        """With one cycle between their levels, where that is wider than any event's own."""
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
        parts = list(map(slice, ends[:-1], ends[1:]))
        across, is_wider = self._across(weights)
        if is_wider.any():
            loads.append(across)
            counts.append(floats([1.0]))
            per_pass = floats(per_pass + is_wider)
        cycles = _joined(loads, [len(own_counts) for own_counts in counts])
        normal = cycles.normal
        listed = Counted(normal.maximum[:, 0], normal.minimum[:, 0], np.concatenate(counts))
        tips = [tip for cycle in cycles.channels for tip in (cycle.maximum, cycle.minimum)]
        is_alike = all((tip == tip[:1]).all() for tip in tips)
        return Count(Signal(listed), self._scaled(cycles), per_pass, parts=parts, is_alike=is_alike)

    def _across(self, weights: Weights) -> tuple[Load, Mask]:
        """The cycle between the events' levels, and where it counts. Elsewhere it has no range."""
        envelopes = [event.load.sure_envelope(weights) for event in self.events]
        across = _widest(envelopes, weights)
        widens_normal = np.ones(1, dtype=bool)
        widens_shear = np.ones(1, dtype=bool)
        for own in envelopes:
            own_range = weights.signed(own).range
            widens_normal = widens_normal & (weights.signed(across).range > own_range * (1 + 1e-9))
            widens_shear = widens_shear & (across.torsion.range > own.torsion.range * (1 + 1e-9))
        is_wider = widens_normal | widens_shear
        axial, bending, shear = (
            Cycle(cycle.maximum, np.where(is_wider, cycle.minimum, cycle.maximum))
            for cycle in across.channels
        )
        return Load(axial, bending, shear), is_wider


def _outermost(cycles: Sequence[Cycle]) -> Cycle:
    maximum = np.max(np.broadcast_arrays(*(cycle.maximum for cycle in cycles)), axis=0)
    minimum = np.min(np.broadcast_arrays(*(cycle.minimum for cycle in cycles)), axis=0)
    return Cycle(maximum, minimum)


def _widest(loads: Iterable[Load], weights: Weights) -> Load:
    """The cycle from the site's lowest stress to its highest, with the widest shear."""
    widest, *others = loads
    for other in others:
        is_higher = weights.signed(other).maximum > weights.signed(widest).maximum
        is_lower = weights.signed(other).minimum < weights.signed(widest).minimum
        normals = []
        for old, new in ((widest.axial, other.axial), (widest.bending, other.bending)):
            maximum = np.where(is_higher, new.maximum, old.maximum)
            minimum = np.where(is_lower, new.minimum, old.minimum)
            normals.append(Cycle(maximum, minimum))
        widest = Load(normals[0], normals[1], _outermost([widest.torsion, other.torsion]))
    return widest


def _joined(loads: Sequence[Load], lengths: Sequence[int]) -> Load:
    """Lists of so many cycles, one after the other."""

    def joined(tips: list[Floats]) -> Floats:
        width = max(np.atleast_1d(tip).shape[-1] for tip in tips)
        rows = zip(tips, lengths, strict=True)
        return np.concatenate([np.broadcast_to(tip, (length, width)) for tip, length in rows])

    channels = []
    for cycles in zip(*(load.channels for load in loads), strict=True):
        maximum = joined([cycle.maximum for cycle in cycles])
        minimum = joined([cycle.minimum for cycle in cycles])
        channels.append(Cycle(maximum, minimum))
    return Load(channels[0], channels[1], channels[2])
