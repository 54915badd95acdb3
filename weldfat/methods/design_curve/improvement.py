"""IIW's credit for treating a weld toe: Haagensen and Maddox (2013); Marquis and Barsoum (2016)."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.codes.detail import Detail
from weldfat.core.codes.iiw import iiw_detail
from weldfat.core.loading.cycles import Cycle, Load
from weldfat.joint.material.metal import is_aluminium
from weldfat.joint.material.properties import is_yield_stated, yield_strength
from weldfat.joint.treatment import PEENED, credited_treatment, typed_improvement
from weldfat.methods.design_curve.rules import class_includes_grinding
from weldfat.worksheet.sheet import Worksheet

_FACTOR = "design_curve.improvement_factor"

_DRESSINGS = ("grinding", "tig-dressing", "ground-flush")  # these change the toe's shape
# The credit is for toe cracks in these classes, as welded.
_LOWEST_FAT = 50
_HIGHEST_FAT = 90
_ROUNDING = 1e-9  # a stress ratio that passes a limit by no more than this is on the limit


class _Gain(NamedTuple):
    """A factor on the strength, which may not lift a class above the `highest_fat`."""

    factor: float
    highest_fat: float

    def on(self, fat: int) -> float:
        return min(self.factor, self.highest_fat / fat)


_USUAL_GAIN = _Gain(factor=1.3, highest_fat=112)  # for dressing, and for peening a mild steel
_STRONG_PEENED_GAIN = _Gain(factor=1.5, highest_fat=125)
_STRONG_FROM = 355  # MPa of yield strength
_JUST_MILD = 354  # MPa; an estimated yield strength counts as no more, so it earns no higher class
_HIGHEST_COUNTED_RATIO = 0.9  # keeps the factor for peening above zero

# HFMI moves a joint along IIW's series of classes.
_CLASSES = floats([36, 40, 45, 50, 56, 63, 71, 80, 90, 100, 112, 125, 140, 160, 180, 200, 225])
_HFMI_CLASSES_GAINED = 4
_HFMI_YIELD_STEPS = floats([355, 550, 750, 950])  # MPa; above each, one more class is gained
_HFMI_RATIO_STEPS = floats([0.15, 0.28, 0.40])  # above each stress ratio, one class is lost
_HFMI_SLOPE = 5

_HIGHEST_RATIO = {"peening": 0.4, "hfmi": 0.52}  # the stress ratio up to which each has a credit


class Breach(NamedTuple):
    """Where a load or a joint is outside one limit of the credit, and that limit in words."""

    where: Mask
    words: str


class Improvement(NamedTuple):
    """A treated toe. The last three fields are NaN unless the treatment's rule needs them."""

    name: str
    fat: int  # The class as welded.
    detail: Detail  # The curve of the treated toe, before its factor.
    typed_factor: Floats | None
    yield_strength: Numbers = np.nan
    credited_yield: Numbers = np.nan  # The yield strength as far as it may earn a higher class.
    thickness: Numbers = np.nan

    @property
    def is_dressing(self) -> bool:
        return self.name in _DRESSINGS

    def factor(self, load: Load) -> Floats:
        """The strength at 2e6 cycles over that of the untreated toe."""
        if self.typed_factor is not None:
            return self.typed_factor
        if self.name == "hfmi":
            return self._hfmi_factor(load)
        if self.name == "peening":
            return self._peening_factor(load)
        return floats(_USUAL_GAIN.on(self.fat))

    def _hfmi_factor(self, load: Load) -> Floats:
        as_welded = np.searchsorted(_CLASSES, self.fat)
        gained = _HFMI_CLASSES_GAINED + np.searchsorted(_HFMI_YIELD_STEPS, self.credited_yield)
        lost = np.searchsorted(_HFMI_RATIO_STEPS + _ROUNDING, _stress_ratio(load))
        return floats(_CLASSES[as_welded + gained - lost] / self.fat)

    def _peening_factor(self, load: Load) -> Floats:
        is_strong = self.credited_yield >= _STRONG_FROM
        gain = np.where(is_strong, _STRONG_PEENED_GAIN.on(self.fat), _USUAL_GAIN.on(self.fat))
        # Above R = 0 the peak takes the place of the range, which is (1 - R) times that peak.
        range_over_peak = 1 - np.clip(_stress_ratio(load), 0, _HIGHEST_COUNTED_RATIO)
        return floats(gain * range_over_peak)

    def breaches(self, load: Load, envelope: Load) -> list[Breach]:
        """The limits outside which the compression that the treatment leaves may not last."""
        if self.name not in PEENED:
            return []
        highest_ratio = _HIGHEST_RATIO[self.name]
        strength = self.yield_strength
        extremes = envelope.normal
        has_high_ratio = _stress_ratio(load) > highest_ratio + _ROUNDING
        has_high_peak = extremes.peak > 0.8 * strength
        breaches = [
            Breach(has_high_ratio, f"above a stress ratio of {highest_ratio}"),
            Breach(has_high_peak, "for a peak above 0.8 of the yield strength"),
        ]
        if self.name == "peening":
            is_pressed = extremes.minimum < -0.25 * strength
            return [*breaches, Breach(is_pressed, "in compression past 0.25 of the yield strength")]
        is_too_wide = (extremes.minimum < 0) & (extremes.range > 0.9 * strength)
        is_other_steel = np.asarray((strength < 235) | (strength > 960))
        is_other_plate = np.asarray((self.thickness < 5) | (self.thickness > 50))
        return [
            *breaches,
            Breach(is_too_wide, "for a reversed range above 0.9 of the yield strength"),
            Breach(is_other_steel, "outside a yield of 235 to 960 MPa"),
            Breach(is_other_plate, "outside a thickness of 5 to 50 mm"),
        ]

    def is_credited(self, load: Load, envelope: Load) -> Mask:
        """Where the load and the joint are within every limit."""
        is_credited = np.ones((), dtype=bool)
        for breach in self.breaches(load, envelope):
            is_credited = is_credited & ~breach.where
        return is_credited


def _stress_ratio(load: Load) -> Floats:
    """The higher of the stress ratios with and without misalignment."""
    return floats(np.maximum(_ratio_in_tension(load.normal), _ratio_in_tension(load.primary)))


def _ratio_in_tension(cycle: Cycle) -> Floats:
    """A cycle without tension counts as one of R = -1."""
    return np.where(cycle.maximum > 0, cycle.ratio, -1.0)


def toe_improvement(sheet: Worksheet, code: str, detail: Detail) -> Improvement | None:
    """The case's treatment, unless the code gives it no credit at any load.

    A typed factor always acts, but within the treatment's limits on the load.
    """
    name = credited_treatment(sheet)
    fat = round(detail.curve.class_strength)
    is_in_class = class_includes_grinding(sheet, code, fat, name)
    typed_factor = typed_improvement(sheet, is_in_class)
    if typed_factor is None and is_in_class:
        return None
    obstacle = _why_no_rule_holds(sheet, code, fat)
    if typed_factor is None and name == "none":
        return None
    if typed_factor is None and obstacle is not None:
        is_of_flush_butt = name == "ground-flush" and fat > _HIGHEST_FAT
        sheet.warn(not is_of_flush_butt, f"{name} gets no credit: {obstacle}")
        return None

    treated = detail
    if name == "hfmi" and obstacle is None:
        treated = iiw_detail(fat, _HFMI_SLOPE)
    improvement = Improvement(name, fat, treated, typed_factor)
    if name in PEENED:
        return _with_steel_and_plate(sheet, improvement)
    return improvement


def _why_no_rule_holds(sheet: Worksheet, code: str, fat: int) -> str | None:
    """The reason why IIW's credit is not for this case, or None if it is."""
    if code != "iiw" or sheet.choice("design_curve.stress_type") != "nominal":
        return f'it has a rule only for code = "iiw" on nominal stress; give {_FACTOR}'
    if is_aluminium(sheet):
        return "its rule here is for steel"
    if not _LOWEST_FAT <= fat <= _HIGHEST_FAT:
        return f"it is for toe cracks, in FAT {_LOWEST_FAT} to {_HIGHEST_FAT} as welded, not {fat}"
    return None


def _with_steel_and_plate(sheet: Worksheet, improvement: Improvement) -> Improvement:
    """Add the yield strength and the thickness, which the rules for a peened toe ask for."""
    name = improvement.name
    strength = yield_strength(sheet)
    credited = strength
    if not is_yield_stated(sheet):
        sheet.note(
            f"an estimated yield strength earns {name} no higher class; give the specified one"
        )
        credited = np.minimum(strength, _JUST_MILD)
    improvement = improvement._replace(yield_strength=strength, credited_yield=credited)
    if name == "hfmi" and sheet.has("joint.thickness"):
        return improvement._replace(thickness=sheet.number("joint.thickness"))
    return improvement
