"""The kind of stress that a curve is for, and the misalignment that each kind holds."""

from typing import NamedTuple

import numpy as np

from weldfat.assumptions import Topic
from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.codes.detail import Detail
from weldfat.core.joint_types import UNSTATED
from weldfat.errors import InputError
from weldfat.joint.kt import kt_at_radius
from weldfat.joint.load.components import is_loaded, is_seam
from weldfat.joint.load.misalignment import stated_misalignment
from weldfat.joint.material.metal import is_aluminium
from weldfat.joint.types import joint_type, peek_type
from weldfat.methods.design_curve.edition import case_edition
from weldfat.worksheet.sheet import Worksheet

_STRESS_TYPE = "design_curve.stress_type"
_HOT_SPOT_FACTOR = "design_curve.hot_spot_factor"
_SURFACE_STRESSES = "design_curve.surface_stresses"

# The weights of the surface stresses, by the type of hot spot and the number of stresses.
_EXTRAPOLATIONS = {
    ("a", 2): (1.67, -0.67),  # at 0.4 t and 1.0 t from the toe
    ("a", 3): (2.52, -2.24, 0.72),  # at 0.4 t, 0.9 t and 1.4 t
    ("b", 3): (3, -3, 1),  # at 4, 8 and 12 mm
}
_HIGHEST_SURFACE_STRESS = 20  # times the nominal stress; a higher number is likely to be in MPa

# The effective notch.
_NOTCH_RADIUS = 1.0  # mm
_THINNEST_FOR_NOTCH = 5  # mm
_LEAST_NOTCH_KT = 1.6  # the curve is unsafe for a milder notch

# The factors for misalignment that IIW's curves hold, where the type of joint does not decide.
_COVERED_BY_LOCAL_CURVES = 1.05  # and by nominal classes above FAT 100
_COVERED_BY_SHOP_BUTTS = 1.15  # those of FAT 90 and 100
_STEEL_OVER_ALUMINIUM = 2.5  # the ratio of one detail's classes in the two metals
_BENDING_PER_OFFSET = 3  # an offset e adds 3 e / t of the axial stress, in plates free to rotate


class StressFactors(NamedTuple):
    """What turns each nominal stress into the kind of stress that the curve is for."""

    axial: Numbers
    bending: Numbers


def stress_factors(sheet: Worksheet, code: str) -> StressFactors:
    """The factors for the case's kind of stress."""
    stress_type = sheet.choice(_STRESS_TYPE)
    if stress_type == "hot-spot":
        factor = _hot_spot_factor(sheet)
        return StressFactors(axial=factor, bending=factor)
    for key in (_HOT_SPOT_FACTOR, _SURFACE_STRESSES):
        if sheet.has(key):
            raise InputError(f'{key}: is used only with {_STRESS_TYPE} = "hot-spot"')
    if stress_type == "nominal":
        return StressFactors(axial=1.0, bending=1.0)
    return _effective_notch_factors(sheet, code)


def _effective_notch_factors(sheet: Worksheet, code: str) -> StressFactors:
    if code not in ("iiw", "user"):
        raise InputError(f'{_STRESS_TYPE}: the effective notch curve is in code = "iiw"')
    if sheet.has("joint.thickness"):
        thickness = sheet.number("joint.thickness")
        thin = "the effective notch radius of 1 mm holds from 5 mm of thickness, not at {:g} mm"
        sheet.warn(thickness < _THINNEST_FOR_NOTCH, thin, thickness)
    axial = _effective_kt(sheet, "axial", "Ke")
    bending = _effective_kt(sheet, "bending", "KeB")
    return StressFactors(axial, bending)


def _effective_kt(sheet: Worksheet, component: str, symbol: str) -> Numbers:
    if not is_loaded(sheet, component):
        return 1.0
    kt = kt_at_radius(sheet, component, _NOTCH_RADIUS, "the effective notch")
    mild = "the effective notch curve is unsafe for Kt under 1.6; {:.2f} is raised to that"
    sheet.warn(kt < _LEAST_NOTCH_KT, mild, kt)
    effective = np.maximum(kt, _LEAST_NOTCH_KT)
    source = "Kt at r = 1 mm, at least 1.6"
    return sheet.step(f"effective_kt_{component}", symbol, effective, source=source)


def _hot_spot_factor(sheet: Worksheet) -> Floats:
    if sheet.has(_HOT_SPOT_FACTOR) and not _takes_extrapolated_over_typed(sheet):
        factor = sheet.number(_HOT_SPOT_FACTOR)
        lower = f"{_HOT_SPOT_FACTOR} = {{:g}} puts the hot spot below the nominal stress; check it"
        sheet.warn(factor < 1, lower, factor)
        return factor
    if is_seam(sheet):
        return sheet.step("hot_spot_factor", "Khs", 1.0, source="the model gives hot-spot stress")
    if sheet.has(_SURFACE_STRESSES):
        return _extrapolated_factor(sheet)
    return sheet.assume(_HOT_SPOT_FACTOR, 1.0, "the load is taken to be the hot-spot stress")


def _takes_extrapolated_over_typed(sheet: Worksheet) -> bool:
    """A typed factor wins, but a pass must hold for that of the surface stresses as well."""
    if not sheet.has(_SURFACE_STRESSES):
        return False
    extrapolated = _extrapolated_factor(sheet.varied({}))
    is_lower = sheet.number(_HOT_SPOT_FACTOR) < extrapolated * (1 - 1e-9)
    return sheet.takes_other_reading(is_lower, f"by {_SURFACE_STRESSES}")


def _extrapolated_factor(sheet: Worksheet) -> Floats:
    """The hot-spot factor from the stresses on the surface in front of the toe."""
    stresses = sheet.numbers(_SURFACE_STRESSES)
    hot_spot_type = sheet.choice("design_curve.hot_spot_type")
    weights = _EXTRAPOLATIONS.get((hot_spot_type, len(stresses)))
    if weights is None or stresses.max() > _HIGHEST_SURFACE_STRESS:
        raise InputError(
            f"{_SURFACE_STRESSES}: give stresses over the nominal stress, at 0.4 t and 1.0 t, "
            "at 0.4 t, 0.9 t and 1.4 t, or for type b at 4, 8 and 12 mm"
        )
    terms = list(zip(weights, stresses.tolist(), strict=True))
    factor = sum(weight * stress for weight, stress in terms)
    fault = "extrapolate to a hot-spot stress that is not positive"
    sheet.reject(factor <= 0, _SURFACE_STRESSES, fault)
    formula = " + ".join(f"{weight} * {stress}" for weight, stress in terms)
    return sheet.step("hot_spot_factor", "Khs", factor, formula=formula.replace("+ -", "- "))


def covered_misalignment(sheet: Worksheet, code: str, detail: Detail) -> float:
    """The magnification by misalignment that IIW's curves hold. It is 1 for other codes."""
    if code != "iiw":
        return 1.0
    if sheet.choice(_STRESS_TYPE) != "nominal":
        return _COVERED_BY_LOCAL_CURVES
    kind = joint_type(sheet)
    steel_fat = round(detail.curve.class_strength)
    if is_aluminium(sheet):
        steel_fat = round(_STEEL_OVER_ALUMINIUM * steel_fat)
    if steel_fat > 100:
        return _COVERED_BY_LOCAL_CURVES
    if kind.is_butt and steel_fat >= 90:
        return _COVERED_BY_SHOP_BUTTS
    return kind.covered_misalignment


def covered_offset(sheet: Worksheet, detail: Detail) -> float:
    """The offset that the curve holds, over the thickness. Only DNV's is known, for butt welds."""
    if detail.butt_offset == 0 or not peek_type(sheet).is_butt:
        return 0.0
    if is_loaded(sheet, "axial") and stated_misalignment(sheet).offset is not None:
        words = f"the curve holds an offset of {detail.butt_offset:g} t, and only the rest counts"
        if case_edition(sheet).is_later:
            words += " (unconfirmed)"
        sheet.choice("joint.type")  # marks the key as used
        sheet.note(words, topic=Topic.MISALIGNMENT)
    return detail.butt_offset


def is_tubular_joint(sheet: Worksheet, detail: Detail) -> bool:
    """Whether the class is for tubes that meet, and the case does not say that it has a plate."""
    kind = peek_type(sheet)
    return detail.is_tubular and (kind is UNSTATED or kind.is_tube)


def least_misalignment(sheet: Worksheet, detail: Detail) -> Floats:
    """The least magnification of a local stress in a plate, beyond what the curve holds."""
    if sheet.choice(_STRESS_TYPE) == "nominal" or not is_loaded(sheet, "axial"):
        return floats(1.0)
    kind = joint_type(sheet)
    is_straight = stated_misalignment(sheet).is_straight
    held = _BENDING_PER_OFFSET * covered_offset(sheet, detail)
    least = kind.least_misalignment - held
    if least <= 1 or is_straight.all() or is_tubular_joint(sheet, detail):
        return floats(1.0)
    basis = f"for a {kind.name}" if kind.name else "the largest, since joint.type is not given"
    if held > 0:
        basis += f", less the {held:g} that the curve holds"
    sheet.note(
        f"misalignment magnifies the axial stress by at least {least:g} (IIW's, {basis}; "
        "unconfirmed); for a joint known to be straight give joint.axial_misalignment = 0",
        topic=Topic.MISALIGNMENT,
    )
    return sheet.step("least_misalignment", "kmin", np.where(is_straight, 1.0, least), source=basis)
