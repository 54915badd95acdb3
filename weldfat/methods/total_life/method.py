"""Initiation plus growth, calibrated on weld tests, with the error that it has on them."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np

from weldfat.assumptions import Topic
from weldfat.case.values import Value
from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.service import ServiceLoad
from weldfat.core.statistics.normal import normal_quantile
from weldfat.joint.found_crack import crack_share, is_cracked
from weldfat.joint.fracture import explain_fracture
from weldfat.joint.material.properties import require_steel
from weldfat.joint.tests import (
    without_crack,
    without_tests,
)
from weldfat.joint.treatment import toe_treatment, typical_radius
from weldfat.methods.method import Damage, Duty, with_changes
from weldfat.methods.shared.sites import ToeAndRoot, shortest
from weldfat.methods.total_life import band, calibration, steps
from weldfat.methods.total_life.joint import joint_model
from weldfat.worksheet.remarks import Regroup
from weldfat.worksheet.sheet import Worksheet

if TYPE_CHECKING:
    from weldfat.methods.total_life.specimens import Lesson

_RADIUS = "joint.toe_radius"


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
        self.model = joint_model(sheet)
        steps.record_constants(self.model, sheet)
        self.lesson: Lesson | None = None
        self.untested: TotalLife | None = None  # for a site at which the specimens did not fail
        self.tested: TotalLife | None = None  # what the tests give, where they can only shorten
        self.untested_share = floats(1.0)
        self.untreated: TotalLife | None = None
        if sheet.has("tests"):
            self._use_tests(sheet, trusts_tests)
        fitted = calibration.CALIBRATION
        self.band = self.lesson.band if self.lesson else band.joint_band(sheet, fitted)
        # A treatment that few have tested has a wider band, yet it never does harm.
        if toe_treatment(sheet) != "none" and not self.lesson:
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
            self._learn(sheet)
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

    def _learn(self, sheet: Worksheet) -> None:
        from weldfat.methods.total_life.specimens import learn

        self.lesson = learn(sheet)
        if any((self.lesson.proven[place] < 1).any() for place in self.model.paths):
            sheet.note(
                "a toe or a root at which the specimens would not fail gains from the tests only "
                "as far as it outlived them",
                topic=Topic.ROOT,
            )
            self.untested = TotalLife(without_tests(sheet))

    def at_survival(self, survival: Numbers) -> Self:
        untreated = self.untreated and self.untreated.at_survival(survival)
        tested = self.tested and self.tested.at_survival(survival)
        untested = self.untested and self.untested.at_survival(survival)
        return with_changes(
            self, survival=survival, untreated=untreated, tested=tested, untested=untested
        )

    def by_site(self) -> dict[str, Self]:
        if "root" not in self.model.paths:
            return {"toe": self}
        plain = self.untreated or self  # treating the toe does nothing for the root
        root = with_changes(
            self,
            model=plain.model._replace(site="root"),
            band=plain.band,
            lesson=plain.lesson,
            untested=plain.untested and plain.untested.by_site()["root"],
            untreated=None,
            tested=self.tested and self.tested.by_site()["root"],
        )
        return {"toe": self, "root": root}

    def weights(self, slope: Numbers) -> Weights:
        return self.model.weights

    def residual_stress_lost(self, load: Load) -> Numbers:
        return self.model.relaxation.lost(load)

    @property
    def deviates(self) -> Floats:
        return floats(normal_quantile(self.survival))

    @property
    def load_factor(self) -> Floats:
        return self.band.load_factor(self.deviates)

    def _reached(self, median: Floats) -> Floats:
        """The life at this survival, from the model's at the load factor."""
        if self.lesson:
            return self.lesson.learnt.cycles(median, self.survival)
        return self.band.widened(median, self.deviates)

    @property
    def _proven(self) -> Floats:
        assert self.lesson is not None
        return self.lesson.proven[self.model.site]

    def _beside_tested(self, own: Floats, tested: Floats) -> Floats:
        """The shorter of the two. A shallow crack keeps a share of what the tests give."""
        share = self.untested_share
        return np.where(own >= tested, tested, tested ** (1 - share) * own**share)

    def cycles(self, load: Load) -> Floats:
        return self._cycles(load, self.model.lives(load * self.load_factor).total)

    def _cycles(self, load: Load, median: Floats) -> Floats:
        cycles = self._reached(median)
        if self.untested:
            outlived = self._reached(median * self._proven)
            cycles = np.minimum(cycles, np.maximum(outlived, self.untested.cycles(load)))
        if self.untreated:
            cycles = np.maximum(cycles, self.untreated.cycles(load))
        if self.tested:
            cycles = self._beside_tested(cycles, self.tested.cycles(load))
        return cycles

    def damage(self, service: ServiceLoad) -> Damage:
        by_model, _ = self.model.damage(service * self.load_factor)
        damage = self._reached_damage(by_model, service)
        if self.untested:
            outlived = self._reached_damage(by_model, service, self._proven).sum(axis=0)
            untested = self.untested.damage(service).damage.sum(axis=0)
            least = np.minimum(outlived, untested)
            damage = _with_total(damage, np.maximum(damage.sum(axis=0), least))
        if self.untreated:
            plain = self.untreated.damage(service.recounted(self.untreated.model.weights))
            damage = _with_total(damage, np.minimum(damage.sum(axis=0), plain.damage.sum(axis=0)))
        if self.tested:
            tested = self.tested.damage(service.recounted(self.tested.model.weights)).damage
            passes = self._beside_tested(1 / damage.sum(axis=0), 1 / tested.sum(axis=0))
            damage = _with_total(damage, 1 / passes)
        return Damage(service.signal.cycles, damage)

    def _reached_damage(self, damage: Floats, service: ServiceLoad, share: Numbers = 1.0) -> Floats:
        """What holds at a constant amplitude acts on each cycle, at a `share` of its life here."""
        if not self.lesson and not self.deviates.any():
            return damage
        counts = service.signal.cycles.counts[:, None]
        is_harmless = damage == 0
        lives = np.where(is_harmless, np.inf, share * counts / damage)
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
        if self.lesson:
            source = "Nm, updated by your tests"
            if (self.load_factor != 1).any():
                source += ", at 10^(probit(P) * SDS) times the load"
            sheet.step("cycles", "N", cycles, "cycles", source=source)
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
    changes: dict[str, Value | None] = {"joint.treatment": None}
    if sheet.has(_RADIUS):  # that of the treated toe
        untreated, _ = typical_radius("none", sheet.number("joint.thickness"))
        changes[_RADIUS] = np.minimum(floats(sheet.peek(_RADIUS)), untreated)
    return sheet.varied(changes)
