"""Initiation plus growth, calibrated on weld tests, with the error that it has on them."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Self

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.service import ServiceLoad
from weldfat.core.loading.view import View
from weldfat.core.loading.waves import Waves
from weldfat.core.statistics.normal import normal_quantile
from weldfat.joint.cracks import crack_paths, is_held_open
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.fracture import explain_fracture
from weldfat.joint.load.sides import joint_sides, joint_view
from weldfat.joint.material.properties import require_steel, tensile_strength, yield_strength
from weldfat.joint.relaxation import joint_relaxation
from weldfat.joint.tests import (
    TestLoads,
    pass_on_specimens,
    specimen_sheet,
    without_crack,
    without_tests,
)
from weldfat.joint.treatment import PEENED, toe_treatment
from weldfat.joint.types import joint_type
from weldfat.methods.method import Damage, Duty, with_changes
from weldfat.methods.shared.sites import ToeAndRoot, shortest
from weldfat.methods.strain_life import StrainLife
from weldfat.methods.total_life import band, steps
from weldfat.methods.total_life.calibration import CALIBRATION, SCATTER
from weldfat.methods.total_life.model import Model, Weld, correction
from weldfat.worksheet.remarks import Regroup
from weldfat.worksheet.sheet import Worksheet

if TYPE_CHECKING:
    from weldfat.methods.total_life.learning import Learnt


class TotalLife(ToeAndRoot):
    """The error is in strength, so a life at another survival is the median at another load."""

    predicts = "total life"
    has_scatter = has_band = sees_crack = True
    follows_order = True
    design_value = "set analysis.survival = 0.95"

    def __init__(self, sheet: Worksheet) -> None:
        require_steel(sheet, "total-life")
        sheet.assumes_steel = True
        self.survival = sheet.number("analysis.survival")
        self.model = _model(sheet)
        steps.record_constants(self.model, sheet)
        self.learnt: Learnt | None = None
        self.sound: TotalLife | None = None  # the same joint without its crack, as it was tested
        self.untreated: TotalLife | None = None
        if sheet.has("tests"):
            self._use_tests(sheet)
        self.deviation = floats(0.0) if self.learnt else band.joint_sd(sheet, CALIBRATION)
        # A treatment that few have tested has a wider band, yet it never does harm.
        if toe_treatment(sheet) != "none" and not self.learnt:
            self.untreated = TotalLife(without_tests(sheet).varied({"joint.treatment": None}))
        can_break = self.model.paths["toe"].resistance is not None
        self.feels_peaks = can_break or bool(self.model.weld.is_peened.any())

    def _use_tests(self, sheet: Worksheet) -> None:
        """Tests of sound joints cannot lengthen a crack's life. It lasts no longer than they do."""
        cracked = is_cracked(sheet)
        if not cracked.any():
            self.learnt = _learn(sheet)
            return
        if not cracked.all():
            raise Regroup(cracked.astype(int))
        sheet.note("the tests are of sound joints, and say nothing of the stated crack's growth")
        sound = without_crack(sheet)
        self.sound = TotalLife(sound)
        sheet.used |= sound.used

    def at_survival(self, survival: Numbers) -> Self:
        untreated = self.untreated and self.untreated.at_survival(survival)
        sound = self.sound and self.sound.at_survival(survival)
        return with_changes(self, survival=survival, untreated=untreated, sound=sound)

    def by_site(self) -> dict[str, Self]:
        if "root" not in self.model.paths:
            return {"toe": self}
        plain = self.untreated or self  # treating the toe does nothing for the root
        root = with_changes(
            self,
            model=plain.model._replace(site="root"),
            deviation=plain.deviation,
            untreated=None,
            sound=self.sound and self.sound.by_site()["root"],
        )
        return {"toe": self, "root": root}

    def weights(self, slope: Numbers) -> Weights:
        return self.model.weights

    @property
    def load_factor(self) -> Floats:
        return floats(10 ** (normal_quantile(self.survival) * self.deviation))

    def median(self, load: Load) -> Floats:
        return _corrected(self.model.lives(load).total)

    def cycles(self, load: Load) -> Floats:
        if self.learnt:
            return self.learnt.cycles(self.median(load), self.survival)
        cycles = self.median(load * self.load_factor)
        if self.untreated:
            cycles = np.maximum(cycles, self.untreated.cycles(load))
        if self.sound:
            cycles = np.minimum(cycles, self.sound.cycles(load))
        return cycles

    def damage(self, service: ServiceLoad) -> Damage:
        counted = service.signal.cycles
        damage = self._own_damage(service)
        if self.untreated:
            plain = self.untreated.damage(service.recounted(self.untreated.model.weights))
            damage = _with_total(damage, np.minimum(damage.sum(axis=0), plain.damage.sum(axis=0)))
        if self.sound:
            tested = self.sound.damage(service).damage
            is_sound_worse = tested.sum(axis=0) > damage.sum(axis=0)
            damage = np.where(is_sound_worse | np.isnan(tested.sum(axis=0)), tested, damage)
        return Damage(counted, damage)

    def _own_damage(self, service: ServiceLoad) -> Floats:
        """What is fitted at constant amplitude acts at the life of the most harmful cycles."""
        damage, _ = self.model.damage(service * self.load_factor)
        total = damage.sum(axis=0)
        counts = service.signal.cycles.counts[:, None]
        spread = ((damage / total) ** 2 / np.where(counts == 0, 1, counts)).sum(axis=0)
        is_harmless = total == 0
        equivalent = np.where(is_harmless, 1.0, 1 / (total * spread))
        reached = _corrected(equivalent)
        if self.learnt:
            reached = self.learnt.cycles(reached, self.survival)
        return floats(damage * equivalent / reached)

    def explain_at(self, loads: Mapping[str, Load], sheet: Worksheet) -> Mapping[str, Floats]:
        methods = self.by_site()
        medians = {place: own.model.lives(loads[place]) for place, own in methods.items()}
        median = shortest({place: lives.total for place, lives in medians.items()})
        steps.record_lives(self.model, loads, medians, sheet)
        explain_fracture(self.model.paths, loads, sheet)
        band.check_range(loads["toe"], median, sheet)
        lives = {place: own.cycles(loads[place]) for place, own in methods.items()}
        cycles = shortest(lives)
        if not self.learnt:
            sheet.step("survival_load_factor", "kP", self.load_factor, "", "10^(probit(P) * SDS)")
        if not self.learnt and np.allclose(cycles, _corrected(median), rtol=1e-9):
            sheet.step("cycles", "N", cycles, "cycles", "kc * Nm")
        else:
            sheet.step("cycles", "N", cycles, "cycles", source=self._source())
        return lives

    def _source(self) -> str:
        if self.learnt:
            return "kc * Nm, updated by your tests"
        source = "the median at kP times the load"
        if self.untreated:
            source += ", or the untreated toe's"
        if self.sound:
            source += "; at most what your tests give a sound joint"
        return source

    def explain_damage(self, duty: Duty, sheet: Worksheet) -> None:
        steps.record_damage(self.model, duty, sheet)


def _with_total(damage: Floats, total: Floats) -> Floats:
    """The cycles' damage, scaled to another sum."""
    own = damage.sum(axis=0)
    return floats(damage * np.where(own == total, 1.0, total / own))


def _learn(sheet: Worksheet) -> "Learnt":
    """From the model of the specimens, which need not be that of the case's joint."""
    from weldfat.core.statistics.belief import Scatter
    from weldfat.methods.total_life.learning import Learnt, Line

    tests = TestLoads.of(sheet)
    median = _specimens_median(sheet)
    predicted = median(tests.waves())
    fault = "has a test for which the model predicts no failure; check its stress range"
    sheet.reject(np.asarray((predicted == np.inf).any(axis=0)), "tests.file", fault)
    fault = "has a test that would break or buckle its specimen at once; check its stress range"
    sheet.reject(np.asarray((predicted == 0).any(axis=0)), "tests.file", fault)
    shortest_test = tests.one_for_each_joint(predicted.argmin(axis=0))
    line = Line.of(lambda scale: median(shortest_test.waves(scale)))
    learnt = Learnt.of(line, Scatter(*SCATTER), predicted, tests.cycles, tests.runout)
    steps.record_belief(learnt.belief, len(tests.cycles), sheet)
    return learnt


def _specimens_median(sheet: Worksheet) -> Callable[[Waves], Floats]:
    """The model's life of a specimen under any load, at the site of it that fails first."""
    specimen = specimen_sheet(sheet)
    sites: list[tuple[Model, View]] = []
    for side in joint_sides(specimen, "toe"):
        own = specimen.on(side)
        model = _model(own)
        view = joint_view(own, side)
        sites += [(model._replace(site=place), view) for place in model.paths]
        pass_on_specimens(own, sheet)

    def at_site(model: Model, view: View, waves: Waves) -> Floats:
        lowest = waves.extremes().axial.minimum
        load = view.within(lowest).seen(waves.envelope(view.on_stated(model.weights)))
        buckles = view.misalignment.buckles(lowest) if view.misalignment else False
        return np.where(buckles, 0.0, _corrected(model.lives(load).total))

    return lambda waves: floats(np.min([at_site(*site, waves) for site in sites], axis=0))


def _corrected(cycles: Floats) -> Floats:
    return cycles * correction(cycles, CALIBRATION.short_life_exponent)


def _model(sheet: Worksheet) -> Model:
    paths, relaxation = crack_paths(sheet, by_kf=True), joint_relaxation(sheet, by_default=True)
    distortion = np.array(joint_type(sheet).distortion, object)
    treatment = np.array(toe_treatment(sheet), object)
    is_peened, is_typed = treatment in PEENED, sheet.has("residual_stress.initial")
    replaced = f"residual_stress.initial is taken as the stress after {treatment}, which adds none"
    sheet.warn(is_peened and is_typed, replaced)
    strengths = yield_strength(sheet), tensile_strength(sheet)
    weld = Weld(
        distortion, treatment, *strengths, np.array(is_peened and not is_typed), is_cracked(sheet)
    )
    held_open = is_held_open(sheet, "root")
    return Model(weld, StrainLife(sheet), paths, relaxation, held_open, CALIBRATION.constants)
