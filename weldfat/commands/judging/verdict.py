"""Whether a joint meets its required life, and by what margin."""

import numpy as np

from weldfat.commands.judging.assessment import Assessment, require_solved
from weldfat.commands.judging.requirement import factored_cycles, required_cycles
from weldfat.commands.judging.working import Working
from weldfat.core.arrays import Floats, Mask, floats
from weldfat.core.loading.cycles import Load
from weldfat.joint.environment import is_corrosive
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.load.nominal import leading_cycle
from weldfat.joint.material.properties import has_strength, yield_strength
from weldfat.methods.method import MEDIAN_SURVIVAL
from weldfat.worksheet.sheet import Worksheet


def passes(assessment: Assessment, cycles: Floats) -> Mask:
    """Where a joint that lasts so many cycles meets the requirement. Only this decides that."""
    is_met = _meets(assessment, cycles)
    if assessment.other_readings and is_met.any():
        return is_met & _meets_by_other_reading(assessment, is_met)
    return is_met


def _meets_by_other_reading(assessment: Assessment, is_met: Mask) -> Mask:
    """A joint that `is_met` only as its case was first read gets a warning that says so."""
    from weldfat.commands.judging.readings import other_reading

    sheet = assessment.sheet
    reading = assessment.other_readings
    other = other_reading(sheet)
    if other is None:
        sheet.warn(is_met, f"there is no pass, since the joint has no life {reading}")
        return np.zeros(sheet.size, dtype=bool)
    is_still_met = _meets(other.assessment, other.cycles)
    missed = f"there is no pass, since the life {reading} misses the requirement"
    sheet.warn(is_met & ~is_still_met, missed)
    return is_still_met


def _meets(assessment: Assessment, cycles: Floats) -> Mask:
    sheet = assessment.sheet
    required = factored_cycles(sheet, assessment.per_pass)
    lasts = cycles >= required
    stands = assessment.utilisation(assessment.passes_in(required)) <= 1
    is_admitted = assessment.most_scale(required) >= 1
    has_unseen_crack = is_cracked(sheet) & (not assessment.method.sees_crack)
    has_unseen_corrosion = is_corrosive(sheet) and not assessment.method.sees_corrosion
    return lasts & stands & is_admitted & ~has_unseen_crack & (not has_unseen_corrosion)


def counts_among_all(working: Working, cycles: Floats) -> Mask:
    """Where a method has a say beside the others: it applies, or misses with a life too long."""
    assessment = working.assessment
    suitability = working.suitability
    is_short = cycles < factored_cycles(assessment.sheet, assessment.per_pass)
    return suitability.applicable | (suitability.bounds_life & is_short)


def check_requirement(assessment: Assessment, stated: Load, cycles: Floats) -> Mask:
    """Where the joint passes, with its margins recorded. `stated` is the case's nominal load."""
    sheet = assessment.sheet
    method = assessment.method
    damage = assessment.allowable * required_cycles(sheet, assessment.per_pass) / cycles
    required = factored_cycles(sheet, assessment.per_pass)
    sheet.step("required_damage", "", damage, source="Miner's sum at Nreq, without a design factor")
    formula = f"{sheet.symbol('cycles')} / Nreq"
    if sheet.has("analysis.design_factor"):
        formula += " / DF"
    sheet.step("life_margin", "", cycles / required, formula=formula)
    sheet.warn(
        np.asarray(method.survival) <= MEDIAN_SURVIVAL,
        f"the verdict rests on a median life at best, which half of such joints miss; "
        f"{method.design_value}",
    )
    if method.fixed_by:
        sheet.warn(True, f"{method.fixed_by} hold for one load, so there is no allowable stress")
    else:
        _record_allowable_stress(assessment, stated, required)
    return passes(assessment, cycles)


def _margin_by_other_reading(sheet: Worksheet) -> Floats:
    from weldfat.commands.judging.readings import other_reading

    other = other_reading(sheet)
    if other is None:
        return sheet.spread(0.0)
    assessment = other.assessment
    required = factored_cycles(assessment.sheet, assessment.per_pass)
    margin = require_solved(sheet, assessment.scale_for(required), "stress_margin")
    return floats(np.minimum(margin, assessment.most_scale(required)))


def _record_allowable_stress(assessment: Assessment, load: Load, required: Floats) -> None:
    sheet = assessment.sheet
    margin = require_solved(sheet, assessment.scale_for(required), "stress_margin")
    margin = np.minimum(margin, assessment.most_scale(required))
    if assessment.other_readings:
        margin = np.minimum(margin, _margin_by_other_reading(sheet))
    is_boundless = margin == np.inf  # no load of this shape fails, so none is the allowable one
    finite = np.where(is_boundless, np.nan, margin)
    allowed = leading_cycle(sheet, load) * finite
    sheet.step("stress_margin", "f", margin, source="the factor on the whole load that gives Nreq")
    sheet.step("allowable_stress_range", "", allowed.range, "MPa", source="f times the range")
    sheet.step("allowable_max_stress", "", allowed.maximum, "MPa", source="f times the maximum")
    if has_strength(sheet):
        peak = load.normal.peak * finite
        strength = yield_strength(sheet)
        sheet.warn(
            peak > strength,
            "the allowable peak of {:.0f} MPa is for fatigue alone, and above the yield strength; "
            "keep the peak below {:.0f} MPa",
            peak,
            strength,
        )
