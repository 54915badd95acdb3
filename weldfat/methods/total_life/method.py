"""Initiation plus growth, calibrated on weld tests, with the error that it has on them."""

from typing import TYPE_CHECKING, Self

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import Load
from weldfat.core.loading.service import ServiceLoad
from weldfat.core.statistics.normal import normal_quantile
from weldfat.joint.cracks import crack_paths, is_held_open
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.fracture import explain_fracture
from weldfat.joint.material.properties import require_steel, tensile_strength, yield_strength
from weldfat.joint.relaxation import joint_relaxation
from weldfat.joint.tests import tested_loads
from weldfat.joint.treatment import PEENED, toe_treatment
from weldfat.joint.types import joint_type
from weldfat.methods.method import Damage, Method, with_changes
from weldfat.methods.strain_life import StrainLife
from weldfat.methods.total_life import band, steps
from weldfat.methods.total_life.calibration import CALIBRATION, SCATTER
from weldfat.methods.total_life.model import Model, Weld, correction
from weldfat.worksheet.sheet import Worksheet

if TYPE_CHECKING:
    from weldfat.methods.total_life.learning import Learnt


class TotalLife(Method):
    """The error is in strength, so a life at another survival is the median at another load."""

    predicts = "total life"
    has_scatter = has_band = sees_root = sees_crack = True
    design_value = "set analysis.survival = 0.95"

    def __init__(self, sheet: Worksheet) -> None:
        require_steel(sheet, "total-life")
        sheet.assumes_steel = True
        self.survival = sheet.number("analysis.survival")
        self.model = _model(sheet)
        steps.record_constants(self.model, sheet)
        self.learnt = self._learn(sheet) if sheet.has("tests") else None
        self.deviation = floats(0.0) if self.learnt else band.joint_sd(sheet, CALIBRATION)
        # A treatment that few have tested has a wider band, yet it never does harm.
        is_treated = toe_treatment(sheet) != "none" and not self.learnt
        self.untreated = TotalLife(sheet.varied({"joint.treatment": None})) if is_treated else None

    def at_survival(self, survival: Numbers) -> Self:
        untreated = self.untreated and self.untreated.at_survival(survival)
        return with_changes(self, survival=survival, untreated=untreated)

    def by_site(self) -> dict[str, Self]:
        both = self.model.paths if len(self.model.paths) > 1 else {}
        plain = self.untreated.by_site() if self.untreated else {}
        return {
            s: with_changes(self, model=self.model._replace(site=s), untreated=plain.get(s))
            for s in both
        }

    @property
    def load_factor(self) -> Floats:
        return floats(10 ** (normal_quantile(self.survival) * self.deviation))

    def median(self, load: Load) -> Floats:
        return _corrected(self.model.lives(load).total)

    def cycles(self, load: Load) -> Floats:
        if self.learnt:
            return self.learnt.cycles(self.median(load), self.survival)
        cycles = self.median(load * self.load_factor)
        return np.maximum(cycles, self.untreated.cycles(load)) if self.untreated else cycles

    def damage(self, service: ServiceLoad) -> Damage:
        counted, (damage, _) = service.signal.cycles, self.model.damage(service * self.load_factor)
        # What is fitted at constant amplitude acts at the life of the cycles that do the damage.
        equivalent = damage.sum(axis=0) / (damage**2 / counted.counts[:, None]).sum(axis=0)
        equivalent = np.where(np.isfinite(equivalent) & (equivalent > 0), equivalent, 1e7)
        reached = _corrected(equivalent)
        if self.learnt:
            reached = self.learnt.cycles(reached, self.survival)
        damage = damage * equivalent / reached
        if self.untreated:
            plain = self.untreated.damage(service).damage
            damage = np.where(plain.sum(axis=0) < damage.sum(axis=0), plain, damage)
        return Damage(counted, damage)

    def _learn(self, sheet: Worksheet) -> "Learnt":
        from weldfat.core.statistics.belief import Scatter
        from weldfat.methods.total_life.learning import Learnt, Line

        load, cycles, runout = tested_loads(sheet)
        predicted = self.median(load)
        fault = "has a test for which the model predicts no failure; check its stress range"
        sheet.reject(np.asarray(~np.isfinite(predicted).all(axis=0)), "tests.file", fault)
        line = Line.of(self.median, load.row(int(predicted[:, 0].argmin())))
        learnt = Learnt.of(line, Scatter(*SCATTER), predicted, cycles, runout)
        steps.record_belief(learnt.belief, len(cycles), sheet)
        return learnt

    def explain(self, load: Load, sheet: Worksheet) -> Floats:
        lives = self.model.lives(load)
        steps.record_lives(self.model, load, lives, sheet)
        explain_fracture(self.model.paths, load, sheet)
        band.check_range(load, lives.total, sheet)
        cycles, formula, source = self.cycles(load), "", "kc * Nm, updated by your tests"
        if not self.learnt:
            sheet.step("survival_load_factor", "kP", self.load_factor, "", "10^(probit(P) * SDS)")
            source = "the median at kP times the load" + ", or the untreated toe's" * bool(
                self.untreated
            )
            if np.allclose(cycles, _corrected(lives.total), rtol=1e-9):
                formula, source = "kc * Nm", ""
        return sheet.step("cycles", "N", cycles, "cycles", formula, source)

    def explain_damage(self, service: ServiceLoad, sheet: Worksheet) -> None:
        steps.record_damage(self.model, service, sheet)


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
