"""Initiation plus growth, calibrated on weld tests, with the error that it has on them."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.service import ServiceLoad
from weldfat.core.loading.view import View
from weldfat.core.loading.waves import Waves
from weldfat.core.statistics.normal import normal_quantile
from weldfat.joint.cracks import crack_paths, is_held_open
from weldfat.joint.found_crack import crack_share, is_cracked
from weldfat.joint.fracture import explain_fracture
from weldfat.joint.load.sides import joint_sides, joint_view
from weldfat.joint.material.properties import require_steel, tensile_strength, yield_strength
from weldfat.joint.relaxation import joint_relaxation
from weldfat.joint.tests import (
    TestLoads,
    are_specimens_alike,
    pass_on_specimens,
    specimen_sheet,
    without_crack,
    without_tests,
)
from weldfat.joint.treatment import PEENED, toe_treatment
from weldfat.methods.method import Damage, Duty, with_changes
from weldfat.methods.shared.sites import ToeAndRoot, shortest
from weldfat.methods.total_life import band, steps
from weldfat.methods.total_life.calibration import CALIBRATION, SCATTER
from weldfat.methods.total_life.initiation import Initiation
from weldfat.methods.total_life.model import Model, Weld
from weldfat.worksheet.remarks import Regroup
from weldfat.worksheet.sheet import Worksheet

if TYPE_CHECKING:
    from weldfat.methods.total_life.learning import Learnt

_NO_BAND = band.Band(floats(0.0), 0.0)


class TotalLife(ToeAndRoot):
    """The model gives the median. A band, or the user's tests, give any other survival."""

    predicts = "total life"
    has_scatter = has_band = sees_crack = is_fitted = True
    follows_order = True
    design_value = "set analysis.survival = 0.95"
    former_fields: ClassVar[Mapping[str, float]] = {
        "correction_factor": 1.0,
        "envelope_correction_factor": 1.0,
    }

    def __init__(self, sheet: Worksheet, trusts_tests: bool = False) -> None:
        """With `trusts_tests`, tests of another treatment carry over as any others do."""
        require_steel(sheet, "total-life")
        sheet.assumes_steel = True
        self.survival = sheet.number("analysis.survival")
        self.model = _model(sheet)
        steps.record_constants(self.model, sheet)
        self.learnt: Learnt | None = None
        self.tested: TotalLife | None = None  # what the tests give, where they can only shorten
        self.untested_share = floats(1.0)
        self.untreated: TotalLife | None = None
        if sheet.has("tests"):
            self._use_tests(sheet, trusts_tests)
        self.band = _NO_BAND if self.learnt else band.joint_band(sheet, CALIBRATION)
        # A treatment that few have tested has a wider band, yet it never does harm.
        if toe_treatment(sheet) != "none" and not self.learnt:
            self.untreated = TotalLife(_untreated_sheet(sheet))
        can_break = self.model.paths["toe"].resistance is not None
        self.feels_peaks = can_break or bool(self.model.weld.is_peened.any())

    def _use_tests(self, sheet: Worksheet, trusts_tests: bool) -> None:
        """Tests say nothing in favour of a crack, or of a toe that was treated in another way."""
        cracked = is_cracked(sheet)
        if cracked.any() and not cracked.all():
            raise Regroup(cracked.astype(int))
        if cracked.any():
            sheet.note(
                "the tests are of sound joints, and say nothing of the stated crack's growth"
            )
            tested = without_crack(sheet)
            self.tested = TotalLife(tested)
            self.untested_share = crack_share(sheet)
        elif trusts_tests or _specimens_treatment(sheet) == toe_treatment(sheet):
            self.learnt = _learn(sheet)
            return
        else:
            sheet.warn(
                True,
                "the specimens' toes were not treated as the joint's is, so the tests cannot "
                "narrow its band",
            )
            tested = sheet.varied({})
            self.tested = TotalLife(tested, trusts_tests=True)
        sheet.used |= tested.used

    def at_survival(self, survival: Numbers) -> Self:
        untreated = self.untreated and self.untreated.at_survival(survival)
        tested = self.tested and self.tested.at_survival(survival)
        return with_changes(self, survival=survival, untreated=untreated, tested=tested)

    def by_site(self) -> dict[str, Self]:
        if "root" not in self.model.paths:
            return {"toe": self}
        plain = self.untreated or self  # treating the toe does nothing for the root
        root = with_changes(
            self,
            model=plain.model._replace(site="root"),
            band=plain.band,
            learnt=plain.learnt,
            untreated=None,
            tested=self.tested and self.tested.by_site()["root"],
        )
        return {"toe": self, "root": root}

    def weights(self, slope: Numbers) -> Weights:
        return self.model.weights

    @property
    def deviates(self) -> Floats:
        return floats(normal_quantile(self.survival))

    @property
    def load_factor(self) -> Floats:
        return self.band.load_factor(self.deviates)

    def _reached(self, median: Floats) -> Floats:
        """The life at this survival, from the model's at the load factor."""
        if self.learnt:
            return self.learnt.cycles(median, self.survival)
        return self.band.widened(median, self.deviates)

    def _beside_tested(self, own: Floats, tested: Floats) -> Floats:
        """The shorter of the two. A shallow crack keeps a share of what the tests give."""
        share = self.untested_share
        return np.where(own >= tested, tested, tested ** (1 - share) * own**share)

    def cycles(self, load: Load) -> Floats:
        return self._cycles(load, self.model.lives(load * self.load_factor).total)

    def _cycles(self, load: Load, median: Floats) -> Floats:
        cycles = self._reached(median)
        if self.untreated:
            cycles = np.maximum(cycles, self.untreated.cycles(load))
        if self.tested:
            cycles = self._beside_tested(cycles, self.tested.cycles(load))
        return cycles

    def damage(self, service: ServiceLoad) -> Damage:
        damage = self._own_damage(service)
        if self.untreated:
            plain = self.untreated.damage(service.recounted(self.untreated.model.weights))
            damage = _with_total(damage, np.minimum(damage.sum(axis=0), plain.damage.sum(axis=0)))
        if self.tested:
            tested = self.tested.damage(service.recounted(self.tested.model.weights)).damage
            passes = self._beside_tested(1 / damage.sum(axis=0), 1 / tested.sum(axis=0))
            damage = _with_total(damage, 1 / passes)
        return Damage(service.signal.cycles, damage)

    def _own_damage(self, service: ServiceLoad) -> Floats:
        """What holds at a constant amplitude acts on each cycle, at the life that it has here."""
        damage, _ = self.model.damage(service * self.load_factor)
        if not self.learnt and not self.deviates.any():
            return damage
        counts = service.signal.cycles.counts[:, None]
        is_harmless = damage == 0
        lives = np.where(is_harmless, np.inf, counts / damage)
        return np.where(is_harmless, 0.0, counts / self._reached(lives))

    def explain_at(self, loads: Mapping[str, Load], sheet: Worksheet) -> Mapping[str, Floats]:
        methods = self.by_site()
        medians = {place: own.model.lives(loads[place]) for place, own in methods.items()}
        steps.record_lives(self.model, loads, medians, sheet)
        explain_fracture(self.model.paths, loads, sheet)
        shifted = {place: lives.total for place, lives in medians.items()}
        band.check_range(loads["toe"], shortest(shifted), sheet)
        if (self.load_factor != 1).any():
            for place, own in methods.items():
                shifted[place] = own.model.lives(loads[place] * own.load_factor).total
        lives = {place: own._cycles(loads[place], shifted[place]) for place, own in methods.items()}
        cycles = shortest(lives)
        if self.learnt:
            sheet.step("cycles", "N", cycles, "cycles", source="Nm, updated by your tests")
        else:
            steps.record_survival(self.band, self.deviates, shortest(shifted), cycles, sheet)
        return lives

    def explain_damage(self, duty: Duty, sheet: Worksheet) -> None:
        steps.record_damage(self.model, duty, sheet)


def _with_total(damage: Floats, total: Floats) -> Floats:
    """The cycles' damage, scaled to another sum."""
    own = damage.sum(axis=0)
    return floats(damage * np.where(own == total, 1.0, total / own))


def _specimens_treatment(sheet: Worksheet) -> str:
    return str(sheet.peek("tests.joint.treatment") or toe_treatment(sheet))


def _untreated_sheet(sheet: Worksheet) -> Worksheet:
    """The same joint without its treatment. It keeps tests that are of just such a joint."""
    if sheet.has("tests") and _specimens_treatment(sheet) != "none":
        sheet = without_tests(sheet)
    return sheet.varied({"joint.treatment": None})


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
    sides = joint_sides(specimen, "toe")
    is_alike = are_specimens_alike(sheet)
    for side in sides:
        # The case's own worksheet has found the crack's path already.
        own = sheet.on(side) if is_alike and len(sides) == 1 else specimen.on(side)
        model = _model(own)
        view = joint_view(own, side)
        sites += [(model._replace(site=place), view) for place in model.paths]
        pass_on_specimens(own, sheet)

    def at_site(model: Model, view: View, waves: Waves) -> Floats:
        lowest = waves.extremes().axial.minimum
        load = view.within(lowest).seen(waves.envelope(view.on_stated(model.weights)))
        buckles = view.misalignment.buckles(lowest) if view.misalignment else False
        return np.where(buckles, 0.0, model.lives(load).total)

    return lambda waves: floats(np.min([at_site(*site, waves) for site in sites], axis=0))


def _model(sheet: Worksheet) -> Model:
    paths = crack_paths(sheet, by_kf=True)
    relaxation = joint_relaxation(sheet, by_default=True)
    treatment = toe_treatment(sheet)
    is_peened = treatment in PEENED
    is_typed = sheet.has("residual_stress.initial")
    replaced = f"residual_stress.initial is taken as the stress after {treatment}, which adds none"
    sheet.warn(is_peened and is_typed, replaced)
    weld = Weld(
        yield_strength(sheet),
        tensile_strength(sheet),
        is_dressed=np.array([treatment not in ("none", *PEENED)]),
        is_peened=np.array([is_peened and not is_typed]),
        crack_share=crack_share(sheet),
    )
    held_open = is_held_open(sheet, "root")
    return Model(weld, Initiation(sheet), paths, relaxation, held_open, CALIBRATION.constants)
