"""The factors that a code puts on the strength for thickness and for survival."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from weldfat.assumptions import Topic
from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.codes.detail import DESIGN_DEVIATES, Detail
from weldfat.core.statistics.normal import normal_quantile
from weldfat.joint.types import joint_type
from weldfat.worksheet.sheet import Worksheet, once

_EXPONENT = "design_curve.thickness_exponent"
_SURVIVAL = "analysis.survival"
_LEVEL = "design_curve.level"
_SCATTER = "design_curve.log_life_sd"

_DESIGN_SURVIVAL = NormalDist().cdf(DESIGN_DEVIATES)
_SAME_SURVIVAL = 5e-4  # two probabilities agree if they do so to three decimals
_NEAR_DESIGN = 7.5e-4  # a survival this little below the design curve's is taken as its rounding


class _Exponent(NamedTuple):
    value: float
    reason: str


def thickness_factor(sheet: Worksheet, code: str, detail: Detail, is_dressed: bool) -> Floats:
    """The strength of a thick plate over that of the reference thickness."""
    reference = detail.reference_thickness
    is_notch_stress = sheet.choice("design_curve.stress_type") == "effective-notch"
    if not sheet.has(_EXPONENT):
        if detail.thickness_exponent == 0 or is_notch_stress:
            return _no_thickness_factor(sheet, "none applies")
        if not sheet.has("joint.thickness"):
            words = f"joint.thickness is not given, and is taken as at most {reference:g} mm"
            sheet.note(words, topic=Topic.THICKNESS)
            return _no_thickness_factor(sheet, "no thickness is given")

    thickness = sheet.number("joint.thickness")
    if sheet.has(_EXPONENT):
        exponent = sheet.number(_EXPONENT)
    elif detail.thickness_exponent is not None:
        exponent = sheet.step("thickness_exponent", "k", detail.thickness_exponent, source=code)
    elif (thickness > reference).any():
        by_type = _exponent_by_type(sheet, code, is_dressed)
        exponent = sheet.assume(_EXPONENT, by_type.value, by_type.reason)
    else:
        return _no_thickness_factor(sheet, f"t is at most {reference:g} mm")
    factor = (reference / np.maximum(thickness, reference)) ** exponent
    formula = f"({reference:g} / max(t, {reference:g}))^k"
    return sheet.step("thickness_factor", "ft", factor, formula=formula)


def _no_thickness_factor(sheet: Worksheet, reason: str) -> Floats:
    return sheet.step("thickness_factor", "ft", 1.0, source=reason)


def _exponent_by_type(sheet: Worksheet, code: str, is_dressed: bool) -> _Exponent:
    """The thickness exponent for a code whose classes have none of their own."""
    is_butt = joint_type(sheet).is_butt
    if code == "bs-7608" and not is_butt:
        return _Exponent(0.25, "a fillet weld; unconfirmed")
    if not sheet.has("joint.type"):
        largest = 0.3 if code == "iiw" else 0.2
        return _Exponent(largest, "the largest, since joint.type is not given")
    if is_butt:
        return _Exponent(0.2, "a transverse butt weld")
    if code != "iiw":
        return _Exponent(0.0, "the detail category covers a fillet weld's thickness")
    if is_dressed:
        return _Exponent(0.2, "a dressed fillet weld")
    return _Exponent(0.3, "a fillet weld")


@once
def stated_survival(sheet: Worksheet, design: float = _DESIGN_SURVIVAL) -> Floats:
    """The probability of survival that the case asks for. `design` is that of the code's curve."""
    if not sheet.has(_SURVIVAL):
        return floats(_survival_by_level(sheet, design))
    survival = sheet.number(_SURVIVAL)
    if sheet.has(_LEVEL):
        by_level = _survival_by_level(sheet, design)
        fault = f"contradicts {_LEVEL}, which is {by_level:.3f}; give one of the two"
        sheet.reject(np.abs(survival - by_level) > _SAME_SURVIVAL, _SURVIVAL, fault)
    sheet.warn(
        survival < design - _NEAR_DESIGN,
        f"{_SURVIVAL} = {{:g}} is below the design curve's own {design:.3f}, so this life "
        "is longer than the code's; leave the key out for a code check",
        survival,
    )
    return survival


def _survival_by_level(sheet: Worksheet, design: float) -> float:
    return design if sheet.choice(_LEVEL) == "design" else 0.5


def survival_factor(sheet: Worksheet, detail: Detail) -> Numbers:
    """The strength at the case's probability of survival over that of the design curve."""
    survival = stated_survival(sheet)
    if np.all(survival == _DESIGN_SURVIVAL):
        return 1.0
    if sheet.has(_SCATTER):
        deviation = sheet.number(_SCATTER)
    elif detail.log_life_sd is not None:
        deviation = sheet.step("log_life_sd", "SD", detail.log_life_sd, source="of the curve")
    else:
        sheet.lack(_SCATTER, "this curve has no stated scatter, so only its design level is known")
    deviates = sheet.step("deviates", "z", normal_quantile(survival), source="for the survival")
    log_life_shift = (DESIGN_DEVIATES - deviates) * deviation
    return floats(10 ** (log_life_shift / detail.curve.slopes[0]))
