"""The steps, warnings and labels of an assessment, at the sites that govern."""

from collections.abc import Mapping
from functools import cached_property, reduce
from typing import Any

import numpy as np

from weldfat.assumptions import Topic
from weldfat.commands.judging.assessment import Assessment
from weldfat.commands.judging.sites import describe_sides, first_to_fail
from weldfat.commands.judging.suitability import Suitability, check_suitability
from weldfat.core.arrays import Floats, Ints, Numbers, Objects
from weldfat.core.loading.cycles import Load
from weldfat.joint.load.components import loaded_components
from weldfat.joint.load.misalignment import record_misalignment, refuse_buckling
from weldfat.joint.load.nominal import LETTERS
from weldfat.joint.material.properties import has_strength
from weldfat.methods.accuracy import ACCURACY
from weldfat.methods.method import MEDIAN_SURVIVAL
from weldfat.worksheet.sheet import Worksheet


class Working:
    """An assessment at one factor on its load, with a random peak that of so many passes."""

    def __init__(self, assessment: Assessment, scale: Numbers, passes: Numbers | None) -> None:
        self.assessment = assessment
        self.sheet = assessment.sheet
        self.scale = scale
        self.passes = passes
        self.sites = assessment.settle(scale, passes)
        self.first = next(iter(self.sites.values()))
        self.method = self.first.method

    def explain_envelope(self, stated: Load) -> Mapping[str, Floats]:
        """Record the method's steps for the cycle from each site's lowest stress to its highest."""
        loads = {
            place: site.envelope(self.scale, self.passes) for place, site in self.sites.items()
        }
        first = self.first
        own = first.channels.envelope(first.view.on_stated(first.weights), self.passes)
        record_tips(self.sheet, first.view.turned(own * self.scale), stated)
        if misalignment := first.view.misalignment:
            lowest = first.lowest_axial_stress(self.scale, self.passes)
            refuse_buckling(self.sheet, misalignment, lowest)
            record_misalignment(misalignment, loads[first.place], self.sheet)
        describe_sides(self.sheet, self.assessment.sites, first)
        return self.method.explain_at(loads, self.sheet)

    def explain(self, stated: Load) -> Floats:
        """The life at the case's load, with its steps and warnings recorded."""
        self._record_section()
        lives = self.explain_envelope(stated)
        if not self.assessment.is_service:
            lighter = [site.lighter_life() for site in self.sites.values()]
            self.record_site(first_to_fail(list(lives.values())))
            own = reduce(np.minimum, lives.values())
            return self._record_life(own, reduce(np.minimum, lighter))
        from weldfat.commands.judging.duty import explain_duty

        governing = self.governing()
        cycles = explain_duty(self.assessment, self.sites, governing)
        self.record_site(governing)
        return cycles

    def governing(self) -> Ints:
        """For each joint, the index of the place that fails first."""
        if len(self.sites) == 1:
            return np.zeros(self.sheet.size, dtype=int)
        lives = [site.life(self.scale, self.passes) for site in self.sites.values()]
        return first_to_fail([self.sheet.spread(life) for life in lives])

    def _record_section(self) -> None:
        assessment = self.assessment
        sheet = self.sheet
        steady = "the stress range is zero, so nothing fatigues; check the load"
        sheet.warn(assessment.is_steady, steady)
        if has_strength(sheet):
            source = "the peak stress of the yielded section, with bending over 1.5, over Su"
            utilisation = assessment.utilisation(self.passes)
            sheet.step("static_utilisation", "U", utilisation, source=source)
        throat = assessment.section.throat_peak(self.passes)
        if throat.any():
            source = "the nominal peak times the plate's section over the throats'"
            sheet.step("throat_max_stress", "", throat, "MPa", source=source)

    def _record_life(self, own: Floats, lighter: Floats) -> Floats:
        """The life at a constant amplitude, from the method's `own` and that of a lighter load."""
        assessment = self.assessment
        sheet = self.sheet
        cycles = assessment.bounded(np.minimum(own, lighter), 1.0, None)
        if (lighter < own).any():
            sheet.note(
                "a lighter compression would relieve less residual stress, and its life is taken",
                topic=Topic.RESIDUAL_STRESS,
            )
        if np.array_equal(cycles, sheet.spread(own), equal_nan=True):
            return cycles
        sheet.rename_step("cycles", "fatigue_cycles")
        breaks = assessment.utilisation(None) > 1
        if (breaks | assessment.is_steady | (lighter < own)).any():
            source = "N to the allowable damage, within what the assumptions and warnings say"
            return sheet.step("cycles", "Nal", cycles, "cycles", source=source)
        return sheet.step("cycles", "Nal", cycles, "cycles", "Dal * N")

    def record_site(self, governing: Ints) -> None:
        """Record which site fails first, and its nominal stress."""
        sheet = self.sheet
        sites = list(self.sites.values())
        index = np.broadcast_to(governing, sheet.size)
        sheet.label("failure_site", np.array([site.place for site in sites], dtype=object)[index])
        sheet.label("face", np.array([site.side.face for site in sites], dtype=object)[index])
        stresses = [site.stress(self.scale, self.passes) for site in sites]
        highest = np.choose(index, [stress.maximum for stress in stresses])
        lowest = np.choose(index, [stress.minimum for stress in stresses])
        source = "nominal, at the governing site: on its face, in its throat or at a crack's tip"
        sheet.step("site_max_stress", "", highest, "MPa", source=source)
        sheet.step("site_min_stress", "", lowest, "MPa", source=source)
        sheet.step("site_stress_range", "", highest - lowest, "MPa", source=source)

    @cached_property
    def suitability(self) -> Suitability:
        """Ask for it last, since it warns of the keys that have not been used."""
        name = self.assessment.name
        return check_suitability(self.sheet, name, self.method, self.first.straight_stress)

    def describe(self) -> tuple[dict[str, Any], str]:
        """The fields that say what kind of prediction this is, and the same in words."""
        method = self.method
        name = self.assessment.name
        levels = _levels(method.survival)
        fields: dict[str, Any] = {"prediction": method.predicts, "level": levels}
        fields["survival"] = method.survival
        fields["applicable"] = self.suitability.applicable
        fields["reason"] = self.suitability.reason
        if accuracy := ACCURACY.get(name):
            fields["measured_bias"] = accuracy.bias
            fields["measured_rms_error"] = accuracy.rms
            fields["measured_strength_bias"] = accuracy.strength_bias
            fields["measured_strength_error"] = accuracy.strength_rms
        return fields, f"{name}: {method.predicts}, {levels[0]} value"


def _levels(survival: Numbers) -> Objects:
    """What kind of value each probability of survival gives."""
    survivals = np.ravel(survival)
    levels = np.full(len(survivals), "median", dtype=object)
    levels[survivals < MEDIAN_SURVIVAL] = "quantile"
    levels[survivals > MEDIAN_SURVIVAL] = "design"
    return levels


def record_tips(sheet: Worksheet, own: Load, stated: Load) -> None:
    """Give the formulas' symbols the stresses at a site's `own` tips, where those are others."""
    for component in loaded_components(sheet):
        cycle = getattr(own, component)
        given = getattr(stated, component)
        if np.all(cycle.maximum == given.maximum) and np.all(cycle.minimum == given.minimum):
            continue
        for tip, values, end in (
            ("max", cycle.maximum, "highest"),
            ("min", cycle.minimum, "lowest"),
        ):
            source = f"on the {sheet.side.face} face, when the toe's stress is at its {end}"
            name = f"acting_{component}_{tip}_stress"
            sheet.step(name, f"{LETTERS[component]}{tip}", values, "MPa", source=source)
