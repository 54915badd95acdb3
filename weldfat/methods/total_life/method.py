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
from weldfat.joint.material.metal import require_steel
from weldfat.joint.tests import without_crack, without_tests
from weldfat.joint.treatment import TREATMENT, toe_treatment, typical_radius
from weldfat.methods.method import Damage, Duty, with_changes
from weldfat.methods.shared.sites import ToeAndRoot, shortest
from weldfat.methods.total_life import band, calibration, steps
from weldfat.methods.total_life.bounds import Bounds
from weldfat.methods.total_life.joint import joint_model
from weldfat.worksheet.sheet import Worksheet

if TYPE_CHECKING:
    from weldfat.methods.total_life.specimens import Lesson

_RADIUS = "joint.toe_radius"


class TotalLife(ToeAndRoot):
    """The model gives the median. A band, or the user's tests, give any other survival."""

    predicts = "total life"
    has_scatter = True
    has_band = True
    sees_crack = True
    is_fitted = True
    follows_order = True
    own_table = "tests"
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
        self.bounds: Bounds[TotalLife] = Bounds()
        if sheet.has("tests"):
            self._use_tests(sheet, trusts_tests)
        fitted = calibration.CALIBRATION
        self.band = self.lesson.band if self.lesson else band.joint_band(sheet, fitted)
        # A treatment that few have tested has a wider band, yet it never does harm.
        if toe_treatment(sheet) != "none" and not self.lesson:
            self.bounds = self.bounds._replace(untreated=TotalLife(_untreated_sheet(sheet)))
        can_break = self.model.paths["toe"].resistance is not None
        self.feels_peaks = can_break or bool(self.model.weld.is_peened.any())

    def _use_tests(self, sheet: Worksheet, trusts_tests: bool) -> None:
        """Tests say nothing in favour of a crack, or of a toe that was treated in another way."""
        if sheet.holds_for_all(is_cracked(sheet)):
            sheet.note(
                "the tests are of sound joints, and say nothing of the stated crack's growth"
            )
            tested = without_crack(sheet)
            self.bounds = Bounds(tested=TotalLife(tested), crack_share=crack_share(sheet))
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
            self.bounds = Bounds(tested=TotalLife(tested, trusts_tests=True))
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
            self.bounds = Bounds(untested=TotalLife(without_tests(sheet)))

    def at_survival(self, survival: Numbers) -> Self:
        bounds = self.bounds.each(lambda other: other.at_survival(survival))
        return with_changes(self, survival=survival, bounds=bounds)

    def by_site(self) -> dict[str, Self]:
        if "root" not in self.model.paths:
            return {"toe": self}
        plain = self.bounds.untreated or self  # treating the toe does nothing for the root
        bounds = self.bounds._replace(untested=plain.bounds.untested, untreated=None)
        root = with_changes(
            self,
            model=plain.model._replace(site="root"),
            band=plain.band,
            lesson=plain.lesson,
            bounds=bounds.each(lambda other: other.by_site()["root"]),
        )
        return {"toe": self, "root": root}

    def weights(self, slope: Numbers) -> Weights:
        return self.model.weights

    def residual_stress_lost(self, load: Load) -> Numbers:
        return self.model.relaxation.lost(load)

    @property
    def deviates(self) -> Floats:
        """How many standard deviations the survival's line lies below the median."""
        return floats(normal_quantile(self.survival))

    @property
    def load_factor(self) -> Floats:
        """The factor on the load at which the model's median gives that line."""
        return self.band.load_factor(self.deviates)

    def _reached(self, median: Floats) -> Floats:
        """The life at this survival, from the model's at the load factor."""
        if self.lesson:
            return self.lesson.learnt.cycles(median, self.survival)
        return self.band.widened(median, self.deviates)

    @property
    def _proven(self) -> Floats:
        """The share of its own life that this site had used up when the specimens failed."""
        assert self.lesson is not None
        return self.lesson.proven[self.model.site]

    def cycles(self, load: Load) -> Floats:
        return self._cycles(load, self.model.lives(load * self.load_factor).total)

    def _cycles(self, load: Load, median: Floats) -> Floats:
        """The life at this survival, from the model's `median` at the load factor."""
        return self.bounds.applied(
            self._reached(median),
            life_by=lambda other: other.cycles(load),
            proven_life=lambda: self._reached(median * self._proven),
        )

    def damage(self, service: ServiceLoad) -> Damage:
        by_model, _ = self.model.damage(service * self.load_factor)
        damage = self._reached_damage(by_model, service)

        def passes_by(other: TotalLife) -> Floats:
            return _passes(other.damage(service.recounted(other.model.weights)).damage)

        def proven_passes() -> Floats:
            return _passes(self._reached_damage(by_model, service, self._proven))

        own = _passes(damage)
        bounded = self.bounds.applied(own, passes_by, proven_passes)
        if bounded is not own:
            damage = damage * np.where(own == bounded, 1.0, own / bounded)
        return Damage(service.signal.cycles, damage)

    def _reached_damage(self, damage: Floats, service: ServiceLoad, share: Numbers = 1.0) -> Floats:
        """Each cycle's damage at this survival, from the model's `damage` at the load factor.

        Each cycle's life, times `share`, is changed as a life at constant amplitude would be.
        """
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
        # Any survival but the median's starts from the model's life at a shifted load.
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


def _passes(damage: Floats) -> Floats:
    """The passes that a joint lasts, from the damage of each cycle in one."""
    return floats(1 / damage.sum(axis=0))


def _specimens_treatment(sheet: Worksheet) -> str:
    return str(sheet.peek("tests.joint.treatment") or toe_treatment(sheet))


def _untreated_sheet(sheet: Worksheet) -> Worksheet:
    """The same joint without its treatment. It keeps tests that are of just such a joint."""
    if sheet.has("tests") and _specimens_treatment(sheet) != "none":
        sheet = without_tests(sheet)
    changes: dict[str, Value | None] = {TREATMENT: None}
    if sheet.has(_RADIUS):  # that of the treated toe
        untreated, _ = typical_radius("none", sheet.number("joint.thickness"))
        changes[_RADIUS] = np.minimum(floats(sheet.peek(_RADIUS)), untreated)
    return sheet.varied(changes)
