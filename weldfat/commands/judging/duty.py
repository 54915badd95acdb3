"""Life under a service load, by Miner's sum."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from weldfat.assumptions import Topic
from weldfat.commands.judging.assessment import Assessment
from weldfat.commands.judging.site import Site
from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.loading.cycles import Cycle, Load
from weldfat.core.loading.events import Events
from weldfat.core.loading.grouping import MOST_UNGROUPED
from weldfat.core.loading.service import ServiceLoad
from weldfat.joint.load.components import loaded_components
from weldfat.joint.relaxation import NOTABLE_RELAXATION
from weldfat.methods.method import Damage, Duty
from weldfat.methods.shared.sites import in_cycles
from weldfat.worksheet.sheet import Worksheet

_BANDS = 8  # of range, in the table of what does the damage
_OUTLINE_STRETCHES = 2000  # a plot of a history can show no more
_SAME_LIFE = 1e-6  # the share by which a life may miss Miner's sum and still be that sum
# Cycles that have no more than this count in a pass, and this share of its damage, are not felt.
_LEAST_COUNT = 0.1
_LEAST_DAMAGE_PERCENT = 1e-3


class _Done(NamedTuple):
    """What one pass does at a site. `service` is its load without misalignment."""

    site: Site
    service: ServiceLoad
    damage: Damage

    @classmethod
    def at(cls, site: Site, passes: Floats | None) -> "_Done":
        view = site.view._replace(misalignment=None)
        return cls(site, ServiceLoad(site.channels, view, site.weights), site.damage(passes))

    def shown(self, load: Load) -> Cycle:
        """The stated stress where there is one normal channel, and else the site's nominal one."""
        components = loaded_components(self.site.sheet)
        if "axial" in components and "bending" in components:
            return self.site.nominal_weights().stress(load)
        return load.torsion if components == ["torsion"] else load.normal

    def ranges_and_means(self) -> tuple[Floats, Floats]:
        """The shown stress of each cycle, by cycle and joint."""
        stress = self.shown(self.service.of(self.damage.cycles))
        shape = self.damage.damage.shape
        return np.broadcast_to(stress.range, shape), np.broadcast_to(stress.mean, shape)

    def by_cycle(self, joint: int) -> dict[str, Any]:
        """The cycles, from the one that does most damage down."""
        ranges, means = self.ranges_and_means()
        joint = min(joint, ranges.shape[1] - 1)
        damage = self.damage.damage[:, joint]
        with np.errstate(invalid="ignore"):
            share = 100 * damage / damage.sum()
        columns = {
            "range": ranges[:, joint],
            "mean": means[:, joint],
            "count": self.damage.cycles.counts,
            "damage": damage,
            "damage_percent": share,
        }
        order = np.argsort(-damage, kind="stable")
        return {name: values[order] for name, values in columns.items()}

    def outline(self, joint: int) -> dict[str, Any]:
        """The history's nominal stress, as the extremes of each of its stretches."""
        points = self.service.signal.points
        assert points is not None
        even_starts = np.linspace(0, len(points), _OUTLINE_STRETCHES, endpoint=False)
        starts = np.unique(even_starts.astype(int))
        highest = np.maximum.reduceat(points, starts)[:, None]
        lowest = np.minimum.reduceat(points, starts)[:, None]
        lead = self.shown(self.service.between(highest, lowest))
        shape = len(starts), self.site.sheet.size
        high = np.broadcast_to(lead.maximum, shape)[:, joint]
        low = np.broadcast_to(lead.minimum, shape)[:, joint]
        return {"reversal": floats(starts + 1), "high_stress": high, "low_stress": low}


def explain_duty(assessment: Assessment, sites: Mapping[str, Site], governing: Ints) -> Floats:
    """The life with its steps recorded, and the tables of what does the damage.

    `governing` is each joint's index among the `sites`.
    """
    sheet = assessment.sheet
    passes = assessment.passes
    sheet.rename_step("cycles", "envelope_cycles")
    _name_relaxing_peak(sheet, next(iter(sites.values())), passes)
    done = [_Done.at(site, passes) for site in sites.values()]
    damages = [sheet.spread(own.damage.damage.sum(axis=0)) for own in done]
    lives = [in_cycles(1 / damage, assessment.per_pass) for damage in damages]
    services = {place: site.service(1.0, passes) for place, site in sites.items()}
    duty = Duty(services, dict(zip(sites, lives, strict=True)), assessment.per_pass)
    assessment.method.explain_damage(duty, sheet)
    if assessment.method.sees_crack and len(done[0].service.signal.cycles.counts) > MOST_UNGROUPED:
        sheet.note(
            "for the crack's growth, cycles within 0.5 % in range and alike in mean are grouped"
        )
    cycles = assessment.life()
    _record_sum(assessment, np.choose(governing, damages), cycles)
    halves = [_half_damage_range(own) for own in done]
    source = "ranges from this up do half the damage"
    sheet.step("half_damage_range", "", np.choose(governing, halves), "MPa", source=source)
    cycles = sheet.step("cycles", "Nsum", cycles, "cycles", "Np * n")
    sheet.offer_table("damage", lambda joint: done[governing[joint]].by_cycle(joint))
    sheet.offer_table("damage-bands", lambda joint: _bands(done[governing[joint]].by_cycle(joint)))
    if isinstance(assessment.channels, Events):
        _record_events(sheet, assessment.channels, done, governing)
    if all(own.service.signal.points is not None for own in done):
        sheet.offer_table("signal", lambda joint: done[governing[joint]].outline(joint))
    return cycles


def _record_sum(assessment: Assessment, damage: Floats, cycles: Floats) -> None:
    """Record the damage of a pass, and the passes and the time that the life of `cycles` is."""
    sheet = assessment.sheet
    step = sheet.step
    allowed = assessment.allowable
    step("cycles_per_pass", "n", assessment.per_pass, source="counted")
    source = "the sum of each cycle's count over its life: Palmgren (1924) and Miner (1945)"
    by_sum = in_cycles(allowed / damage, assessment.per_pass)
    is_cut_short = cycles < by_sum * (1 - _SAME_LIFE)
    is_cut_short |= assessment.is_steady & (damage != 0)
    if is_cut_short.any():
        damage = np.where(is_cut_short, assessment.per_pass * allowed / cycles, damage)
        source += "; or what ends the life sooner, as the warnings and assumptions say"
        _say_why_cut_short(assessment, cycles)
    step("damage", "Dp", damage, source=source)
    repeats = step("repeats", "Np", allowed / damage, "passes", "Dal / Dp")
    if sheet.has("load.duration"):
        step("time_to_failure", "", repeats * sheet.number("load.duration"), "s", "Np * Tp")
    elif duration := assessment.channels.duration:
        sheet.derive("load.duration", duration, source="from the load's own times")
        step("time_to_failure", "", repeats * duration, "s", "Np * Tp")


def _say_why_cut_short(assessment: Assessment, cycles: Floats) -> None:
    sheet = assessment.sheet
    passes = assessment.passes
    if any((site.lighter_life() < site.plain_life(1.0, passes)).any() for site in assessment.sites):
        sheet.note(
            "a lighter compression would relieve less residual stress, and its life is taken",
            topic=Topic.RESIDUAL_STRESS,
        )
    if passes is not None:
        sheet.warn(
            cycles < assessment.life_at(1.0, passes),
            "the life ends after {:.3g} cycles, when the random load is first expected to reach a "
            "peak that breaks the joint or ends a credit",
            cycles,
        )


def _record_events(sheet: Worksheet, duty: Events, done: list[_Done], governing: Ints) -> None:
    for number in range(len(duty.events)):
        shares = []
        for own in done:
            damage = own.damage.damage
            rows = own.service.count.parts[number]
            shares.append(100 * damage[rows].sum(axis=0) / damage.sum(axis=0))
        share = np.choose(governing, shares)
        sheet.step(f"event_{number + 1}_damage_percent", "", share, "%", source="of the damage")
    sheet.offer_table("events", lambda joint: _by_event(duty, done[governing[joint]], joint))


def _by_event(duty: Events, own: _Done, joint: int) -> dict[str, Any]:
    """The table of each event's cycles and damage, for one joint."""
    done = own.damage
    names = [event.name for event in duty.events]
    parts = list(own.service.count.parts)
    # A last row that belongs to no event is the cycle between the events' levels.
    if len(parts) > 1 and parts[-1].stop < len(done.damage):
        names.append("between events")
        parts.append(slice(-1, None))
    column = min(joint, done.damage.shape[1] - 1)  # one column may stand for all joints
    damage = floats([done.damage[rows, column].sum() for rows in parts])
    return {
        "event": names,
        "count": floats([done.cycles.counts[rows].sum() for rows in parts]),
        "damage": damage,
        "damage_percent": 100 * damage / (damage.sum() or 1),
    }


def _name_relaxing_peak(sheet: Worksheet, site: Site, passes: Floats | None) -> None:
    """Note a peak that relaxes the residual stress.

    That is the one way in which a heavier load can lengthen a life.
    """
    lost = site.method.residual_stress_lost(site.envelope(1.0, passes))
    if np.any(lost > NOTABLE_RELAXATION):
        sheet.note(
            "the highest peak relaxes the residual stress for all cycles, as if it came first; "
            "without that one overload the life can be shorter",
            topic=Topic.RESIDUAL_STRESS,
        )


def _half_damage_range(done: _Done) -> Floats:
    """For each joint, the range from which upwards the cycles do half of the damage."""
    ranges, _ = done.ranges_and_means()
    damage = done.damage.damage
    if not len(damage):
        return floats(np.nan)
    widest_first = np.argsort(-ranges.max(axis=1), kind="stable")  # one order holds for all joints
    running = np.cumsum(damage[widest_first], axis=0)
    total = running[-1]
    row = widest_first[(running >= total / 2).argmax(axis=0)]
    joints = np.arange(damage.shape[1])
    return np.where(total > 0, ranges[row, joints], np.nan)


def _bands(cycles: dict[str, Any]) -> dict[str, Any]:
    """The table of `_Done.by_cycle`, summed in bands of range from the highest down."""
    # A random load's rarest ranges do next to nothing, and join the highest band.
    is_felt = (cycles["count"] > _LEAST_COUNT) | (cycles["damage_percent"] > _LEAST_DAMAGE_PERCENT)
    widest = cycles["range"][is_felt].max(initial=0)
    edges = np.linspace(0, widest or 1, _BANDS + 1)
    band = np.clip(np.searchsorted(edges, cycles["range"]) - 1, 0, _BANDS - 1)
    rising = {"range_from": edges[:-1], "range_to": edges[1:]}
    for name in ("count", "damage", "damage_percent"):
        rising[name] = floats(np.bincount(band, cycles[name], _BANDS))
    return {name: values[::-1] for name, values in rising.items()}
