"""Life under a service load, by Miner's sum."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import Load
from weldfat.core.loading.grouping import MOST_UNGROUPED
from weldfat.core.loading.mixed import Event, MixedLoad
from weldfat.core.loading.service import ServiceLoad
from weldfat.joint.load.components import is_seam
from weldfat.methods.method import Damage, Method
from weldfat.worksheet.remarks import Regroup
from weldfat.worksheet.sheet import Worksheet

_BANDS = 8


class Duty:
    """A service load, with the damage that it is allowed to do."""

    def __init__(self, sheet: Worksheet, load: ServiceLoad) -> None:
        self.load = load
        self.allowable = sheet.number("analysis.allowable_damage")
        self.is_seam = is_seam(sheet)

    @property
    def per_pass(self) -> Numbers:
        return self.load.signal.per_pass

    def cycles(self, method: Method, scale: Floats | float = 1.0) -> Floats:
        """The life in counted cycles."""
        return self._life(method.damage(self.load * scale).damage.sum(axis=0))

    def take_worse_face(self, method: Method, sheet: Worksheet) -> None:
        if not (other := self.load.other_face):
            return
        own, turned = (method.damage(load).damage.sum(axis=0) for load in (self.load, other))
        is_worse = sheet.spread(floats(turned > own * (1 + 1e-9))).astype(int)
        if np.ptp(is_worse):
            raise Regroup(is_worse)
        face = (
            "the face where bending counts negative" if is_worse[0] else "that of positive bending"
        )
        sheet.note(f"the toes of both faces were checked, and {face} governs")
        self.load = other if is_worse[0] else self.load

    def peaks(self, method: Method) -> Load:
        """The envelope for the static check, which for a PSD depends on the life."""
        if not self.load.is_unbounded:
            return self.load.envelope
        return self.load.peaks_within(self.allowable / method.damage(self.load).damage.sum(axis=0))

    def _life(self, damage: Floats) -> Floats:
        return np.where(damage == 0, np.inf, self.per_pass * self.allowable / damage)

    def explain(
        self, method: Method, sheet: Worksheet, bounded: Callable[[Floats], Floats]
    ) -> Floats:
        """The `bounded` life with its steps recorded, and the tables of what does the damage."""
        step, signal = sheet.step, self.load.signal
        method.explain(self.load.envelope, sheet)
        sheet.rename_step("cycles", "envelope_cycles")
        _name_relaxing_peak(sheet)
        done = method.damage(self.load)
        method.explain_damage(self.load, sheet)
        if method.sees_crack and len(signal.cycles.counts) > MOST_UNGROUPED:
            sheet.note(
                "for the crack's growth, cycles within 0.5 % in range and alike in mean are grouped"
            )
        step("cycles_per_pass", "n", self.per_pass, source="counted")
        source = "the sum of each cycle's count over its life: Palmgren (1924) and Miner (1945)"
        damage = done.damage.sum(axis=0)
        cycles = bounded(self._life(damage))
        if (cut_short := cycles != self._life(damage)).any():
            damage = np.where(cut_short, self.per_pass * self.allowable / cycles, damage)
            source += "; or what ends the life in one cycle, where U > 1"
        step("damage", "Dp", damage, source=source)
        repeats = step("repeats", "Np", self.allowable / damage, "passes", "Dal / Dp")
        if sheet.has("load.duration"):
            step("time_to_failure", "", repeats * sheet.number("load.duration"), "s", "Np * Tp")
        elif signal.duration:
            sheet.derive("load.duration", signal.duration, source="from the file's times")
            step("time_to_failure", "", repeats * signal.duration, "s", "Np * Tp")
        half, source = _half_damage(self._lead(done)[0], done.damage), "do half the damage"
        step("half_damage_range", "", half, "MPa", source=f"ranges from this up {source}")
        cycles = step("cycles", "Nsum", cycles, "cycles", "Np * n")
        sheet.offer_table("damage", lambda joint: self._by_cycle(done, joint))
        sheet.offer_table("damage-bands", lambda joint: _bands(self._by_cycle(done, joint)))
        if isinstance(self.load, MixedLoad) and (events := self.load.events):
            for number, event in enumerate(events, 1):
                share = 100 * done.damage[event.rows].sum(axis=0) / done.damage.sum(axis=0)
                step(f"event_{number}_damage_percent", "", share, "%", source="of the damage")
            sheet.offer_table("events", lambda joint: _by_event(events, done, joint))
        if signal.points is not None:
            sheet.offer_table("signal", self._outline)
        return cycles

    def _outline(self, joint: int) -> dict[str, Any]:
        """The history's nominal stress: the extremes of each of at most 2,000 stretches."""
        points = self.load.signal.points
        assert points is not None
        starts = np.unique(np.linspace(0, len(points), 2000, endpoint=False).astype(int))
        tips = (extreme.reduceat(points, starts)[:, None] for extreme in (np.maximum, np.minimum))
        load = self.load.between(*tips)
        lead = load.normal if load.normal.peak.any() else load.torsion
        high, low = (tip[:, min(joint, tip.shape[1] - 1)] for tip in (lead.maximum, lead.minimum))
        return {"reversal": floats(starts + 1), "high_stress": high, "low_stress": low}

    def _lead(self, done: Damage) -> tuple[Floats, Floats]:
        """The nominal range and mean of each cycle, for the first kind of load that has any."""
        load = self.load.of(done.cycles)
        normals = [load.normal] if self.is_seam else [load.axial, load.bending]
        lead = next((c for c in normals if c.range.any()), load.torsion)
        shape = done.damage.shape
        return np.broadcast_to(lead.range, shape), np.broadcast_to(lead.mean, shape)

    def _by_cycle(self, done: Damage, joint: int) -> dict[str, Any]:
        """The cycles, from the one that does most damage down."""
        ranges, means = self._lead(done)
        damage = done.damage[:, joint]
        order = np.argsort(-damage, kind="stable")
        with np.errstate(invalid="ignore"):
            share = 100 * damage / damage.sum()
        columns = {"range": ranges[:, joint], "mean": means[:, joint], "count": done.cycles.counts}
        return {
            name: values[order]
            for name, values in (columns | {"damage": damage, "damage_percent": share}).items()
        }


def _by_event(events: Sequence[Event], done: Damage, joint: int) -> dict[str, Any]:
    parts = [(event.name, event.rows) for event in events]
    if events[-1].rows.stop < len(done.damage):
        parts.append(("between events", slice(-1, None)))
    damage = floats(
        [done.damage[rows, min(joint, done.damage.shape[1] - 1)].sum() for _, rows in parts]
    )
    return {
        "event": [name for name, _ in parts],
        "count": floats([done.cycles.counts[rows].sum() for _, rows in parts]),
        "damage": damage,
        "damage_percent": 100 * damage / (damage.sum() or 1),
    }


def _name_relaxing_peak(sheet: Worksheet) -> None:
    """This is the one way in which a heavier load can lengthen a life."""
    before, after = map(sheet.steps.get, ("residual_stress", "remaining_residual_stress"))
    if before and after and (after.values < before.values - 1).any():
        sheet.note(
            "the highest peak relaxes the residual stress for all cycles, as if it came first; "
            "without that one overload the life can be shorter"
        )


def _half_damage(ranges: Floats, damage: Floats) -> Floats:
    if not len(damage):
        return floats(np.nan)
    order = np.argsort(-ranges.max(axis=1), kind="stable")  # one order holds for all joints
    total = np.cumsum(damage[order], axis=0)
    row = order[(total >= total[-1] / 2).argmax(axis=0)]
    return np.where(total[-1] > 0, ranges[row, np.arange(damage.shape[1])], np.nan)


def _bands(cycles: dict[str, Any]) -> dict[str, Any]:
    """The same in bands of range, from the highest down."""
    # A random load's rarest ranges do next to nothing, and join the highest band.
    felt = cycles["range"][(cycles["count"] > 0.1) | (cycles["damage_percent"] > 1e-3)]
    edges = np.linspace(0, felt.max(initial=0) or 1, _BANDS + 1)
    band = np.clip(np.searchsorted(edges, cycles["range"]) - 1, 0, _BANDS - 1)
    sums = {
        name: floats(np.bincount(band, cycles[name], _BANDS))[::-1]
        for name in ("count", "damage", "damage_percent")
    }
    return {"range_from": edges[-2::-1], "range_to": edges[:0:-1], **sums}
