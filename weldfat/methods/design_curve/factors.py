"""The factors that a code puts on stress and strength: kind of stress, thickness, survival."""

from statistics import NormalDist

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.codes.detail import Detail
from weldfat.core.statistics.normal import normal_quantile
from weldfat.errors import InputError
from weldfat.joint.kt import kt_at_radius
from weldfat.joint.load.components import MISALIGNMENTS, is_loaded, is_seam
from weldfat.joint.material.properties import is_aluminium
from weldfat.joint.types import joint_type
from weldfat.worksheet.sheet import Worksheet, once

DESIGN_SURVIVAL = NormalDist().cdf(2)

# The weights of surface stresses at 0.4 and 1.0 t; at 0.4, 0.9 and 1.4 t; at 4, 8 and 12 mm.
_EXTRAPOLATIONS = {("a", 2): (1.67, -0.67), ("a", 3): (2.52, -2.24, 0.72), ("b", 3): (3, -3, 1)}


def stress_factors(sheet: Worksheet, code: str) -> tuple[Numbers, Numbers]:
    """What turns nominal axial and bending stress into the kind of stress that the curve is for."""
    stress_type = sheet.choice("design_curve.stress_type")
    for key in filter(sheet.has, ("design_curve.hot_spot_factor", "design_curve.surface_stresses")):
        if stress_type != "hot-spot":
            raise InputError(f'{key}: is used only with design_curve.stress_type = "hot-spot"')
    if stress_type == "hot-spot":
        factor = _hot_spot_factor(sheet)
        return factor, factor
    if stress_type == "nominal":
        return 1.0, 1.0
    if code not in ("iiw", "user"):
        raise InputError('design_curve.stress_type: the effective notch curve is in code = "iiw"')
    if sheet.has("joint.thickness"):
        thickness = sheet.number("joint.thickness")
        thin = "the effective notch radius of 1 mm holds from 5 mm of thickness, not at {:g} mm"
        sheet.warn(thickness < 5, thin, thickness)
    return _effective_kt(sheet, "axial", "Ke"), _effective_kt(sheet, "bending", "KeB")


def _effective_kt(sheet: Worksheet, component: str, symbol: str) -> Numbers:
    if not is_loaded(sheet, component):
        return 1.0
    kt = kt_at_radius(sheet, component, 1.0, "the effective notch")
    mild = "the effective notch curve is unsafe for Kt under 1.6; {:.2f} is raised to that"
    sheet.warn(kt < 1.6, mild, kt)
    name = f"effective_kt_{component}"
    return sheet.step(name, symbol, np.maximum(kt, 1.6), source="Kt at r = 1 mm, at least 1.6")


def _hot_spot_factor(sheet: Worksheet) -> Floats:
    key, readings = "design_curve.hot_spot_factor", "design_curve.surface_stresses"
    if sheet.has(key):
        lower = f"{key} = {{:g}} puts the hot spot below the nominal stress; check it"
        sheet.warn(sheet.number(key) < 1, lower, sheet.number(key))
        return sheet.number(key)
    if is_seam(sheet):
        return sheet.step("hot_spot_factor", "Khs", 1.0, source="the model gives hot-spot stress")
    if not sheet.has(readings):
        return sheet.assume(key, 1.0, "the load is taken to be the hot-spot stress")
    stresses, kind = sheet.numbers(readings), sheet.choice("design_curve.hot_spot_type")
    if (kind, len(stresses)) not in _EXTRAPOLATIONS or stresses.max() > 20:
        raise InputError(
            f"{readings}: give stresses over the nominal stress, at 0.4 t and 1.0 t, at 0.4 t, "
            "0.9 t and 1.4 t, or for type b at 4, 8 and 12 mm"
        )
    terms = list(zip(_EXTRAPOLATIONS[kind, len(stresses)], stresses.tolist(), strict=True))
    formula = " + ".join(f"{weight} * {stress}" for weight, stress in terms).replace("+ -", "- ")
    factor = sum(weight * stress for weight, stress in terms)
    sheet.reject(factor <= 0, readings, "extrapolate to a hot-spot stress that is not positive")
    return sheet.step("hot_spot_factor", "Khs", factor, formula=formula)


def thickness_factor(sheet: Worksheet, code: str, detail: Detail, dressed: bool) -> Floats:
    """The strength of a thick plate over that of the reference thickness."""
    key, reference = "design_curve.thickness_exponent", detail.reference_thickness
    notch = sheet.choice("design_curve.stress_type") == "effective-notch"
    if not sheet.has(key) and (detail.thickness_exponent == 0 or notch):
        return sheet.step("thickness_factor", "ft", 1.0, source="none applies")
    if not sheet.has(key) and not sheet.has("joint.thickness"):
        sheet.note(f"joint.thickness is not given, and is taken as at most {reference:g} mm")
        return sheet.step("thickness_factor", "ft", 1.0, source="no thickness is given")
    thickness = sheet.number("joint.thickness")
    if sheet.has(key):
        exponent = sheet.number(key)
    elif detail.thickness_exponent is not None:
        exponent = sheet.step("thickness_exponent", "k", detail.thickness_exponent, source=code)
    elif (thickness > reference).any():
        exponent = sheet.assume(key, *_exponent_by_type(sheet, code, dressed))
    else:
        return sheet.step("thickness_factor", "ft", 1.0, source=f"t is at most {reference:g} mm")
    factor = (reference / np.maximum(thickness, reference)) ** exponent
    formula = f"({reference:g} / max(t, {reference:g}))^k"
    return sheet.step("thickness_factor", "ft", factor, formula=formula)


def _exponent_by_type(sheet: Worksheet, code: str, dressed: bool) -> tuple[float, str]:
    if code == "bs-7608" and not joint_type(sheet).is_butt:
        return 0.25, "a fillet weld; unconfirmed"
    if not sheet.has("joint.type"):
        return 0.3 if code == "iiw" else 0.2, "the largest, since joint.type is not given"
    if joint_type(sheet).is_butt:
        return 0.2, "a transverse butt weld"
    if code != "iiw":
        return 0.0, "the detail category covers a fillet weld's thickness"
    return (0.2, "a dressed fillet weld") if dressed else (0.3, "a fillet weld")


def covered_misalignment(sheet: Worksheet, code: str, detail: Detail) -> float:
    """The magnification by misalignment that IIW's curves hold. No other code's is known."""
    if code != "iiw":
        return 1.0
    if sheet.choice("design_curve.stress_type") != "nominal":
        return 1.05
    kind = joint_type(sheet)
    fat = round(float(detail.curve.strength(2e6)))
    fat = round(2.5 * fat) if is_aluminium(sheet) else fat  # the same detail in steel
    if fat > 100:
        return 1.05
    if kind.is_butt and fat >= 90:
        return 1.15
    return kind.covered_misalignment


def least_misalignment(sheet: Worksheet) -> Floats:
    """What a local stress is magnified by at least, since its curve holds no misalignment."""
    if sheet.choice("design_curve.stress_type") == "nominal" or not is_loaded(sheet, "axial"):
        return floats(1.0)
    kind = joint_type(sheet)
    least = kind.least_misalignment
    stated = [sheet.number(key) for key in MISALIGNMENTS if sheet.has(key)]
    is_straight = np.all(floats(stated) == 0, axis=0) if stated else np.False_
    if least == 1 or is_straight.all():
        return floats(1.0)
    basis = f"for a {kind.name}" if kind.name else "the largest, since joint.type is not given"
    sheet.note(
        f"misalignment magnifies the axial stress by at least {least:g} (IIW's, {basis}; "
        "unconfirmed); for a joint known to be straight give joint.axial_misalignment = 0"
    )
    return sheet.step("least_misalignment", "kmin", np.where(is_straight, 1.0, least), source=basis)


@once
def stated_survival(sheet: Worksheet, design: float = DESIGN_SURVIVAL) -> Floats:
    """The probability of survival that the case asks for. `design` is that of the code's curve."""
    if not sheet.has("analysis.survival"):
        return floats(design if sheet.choice("design_curve.level") == "design" else 0.5)
    survival = sheet.number("analysis.survival")
    if sheet.has("design_curve.level"):
        stated = design if sheet.choice("design_curve.level") == "design" else 0.5
        fault = f"contradicts design_curve.level, which is {stated:.3f}; give one of the two"
        sheet.reject(np.abs(survival - stated) > 5e-4, "analysis.survival", fault)
    sheet.warn(
        survival < design - 7.5e-4,
        f"analysis.survival = {{:g}} is below the design curve's own {design:.3f}, so this life "
        "is longer than the code's; leave the key out for a code check",
        survival,
    )
    return survival


def survival_factor(sheet: Worksheet, detail: Detail) -> Numbers:
    """The strength at this probability of survival over that of the design curve."""
    key, survival = "design_curve.log_life_sd", stated_survival(sheet)
    if np.all(survival == DESIGN_SURVIVAL):
        return 1.0
    if sheet.has(key):
        deviation = sheet.number(key)
    elif detail.log_life_sd is not None:
        deviation = sheet.step("log_life_sd", "SD", detail.log_life_sd, source="of the curve")
    else:
        sheet.lack(key, "this curve has no stated scatter, so only its design level is known")
    deviates = sheet.step("deviates", "z", normal_quantile(survival), source="for the survival")
    return floats(10 ** ((2 - deviates) * deviation / detail.curve.slopes[0]))
