"""The working of `design-curve`."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.loading.cycles import Load
from weldfat.joint.load.components import is_loaded
from weldfat.methods.design_curve.improvement import Improvement
from weldfat.methods.design_curve.model import NormalStress, Site
from weldfat.methods.design_curve.options import has_temperature_factor
from weldfat.worksheet.sheet import Worksheet

# What stands before each nominal range in a formula, by the kind of stress.
_AXIAL_FACTORS = {"nominal": "", "hot-spot": "Khs * ", "effective-notch": "Ke * "}
_BENDING_FACTORS = {"nominal": "", "hot-spot": "Khs * ", "effective-notch": "KeB * "}


class LifeWorking(NamedTuple):
    """How a life is found. The formula is empty if no single one gives it."""

    formula: str
    source: str


def record_toe(site: Site, load: Load, edition: str, sheet: Worksheet) -> LifeWorking:
    """Record the steps that lead up to the site's life."""
    formula = ""
    if site.normal is not None:
        formula = _record_normal(site.normal, load, edition, sheet)
    if site.shear is None:
        return LifeWorking(formula, edition)

    stress = load.torsion.range * site.shear.factor
    formula = _with_temperature(sheet, "(Tmax - Tmin) * gM / fsT")
    sheet.step("design_shear_range", "dTd", stress, "MPa", formula)
    if site.normal is None:
        rule = "the shear curve at dTd"
    elif site.adds_damages:
        rule = "damages added"
    else:
        rule = "Gough and Pollard's ellipse"
    return LifeWorking("", f"{edition}, {rule}")


def _with_temperature(sheet: Worksheet, formula: str) -> str:
    if has_temperature_factor(sheet):
        return f"{formula} / fT"
    return formula


def _record_normal(normal: NormalStress, load: Load, edition: str, sheet: Worksheet) -> str:
    """Record the steps for normal stress, and return the formula of its life, if it has one."""
    stress = _record_design_range(normal, load, sheet)
    is_capped = normal.cycles(load, None) < normal.weld_cycles(load, None)
    sheet.warn(is_capped, "no weld outlives the parent metal, whose curve gives this life")
    if normal.improvement is not None:
        _record_improvement(normal.improvement, load, sheet)
        return ""

    curve = normal.check.detail.curve
    slope, log_constant = curve.segment(stress)
    sheet.step("curve_slope", "m", slope, source=edition)
    sheet.step("curve_log_constant", "loga", log_constant, source=edition)
    if curve.limit:
        sheet.step("fatigue_limit", "", curve.limit, "MPa", source="no failure for dSd below it")
    if is_capped.any():
        return ""
    return "10^loga / dSd^m"


def _record_design_range(normal: NormalStress, load: Load, sheet: Worksheet) -> Floats:
    """Record and return the range at which the curve is read."""
    stress_type = sheet.choice("design_curve.stress_type")
    axial_factors = _AXIAL_FACTORS[stress_type]
    if normal.adds_misalignment:
        source = "kmin, less what the stated misalignment adds"
        sheet.step("misalignment_allowance", "ka", normal.magnification(load), source=source)
        axial_factors += "ka * "
    terms = []
    if is_loaded(sheet, "axial"):
        terms.append(f"{axial_factors}(Smax - Smin)")
    if is_loaded(sheet, "bending"):
        terms.append(f"{_BENDING_FACTORS[stress_type]}(Bmax - Bmin)")
    formula = f"({' + '.join(terms)})" if len(terms) > 1 else terms[0]
    if normal.relief is not None:
        share = normal.relief(load.normal)
        sheet.step("mean_stress_factor", "fR", share, source="the share that counts")
        formula += " * fR"
    formula = _with_temperature(sheet, f"{formula} * gM / (ft * fs)")
    stress = normal.stress_range(load) * normal.check.factor
    sheet.step("design_stress_range", "dSd", stress, "MPa", formula)
    return stress


def _record_improvement(improvement: Improvement, load: Load, sheet: Worksheet) -> None:
    factor = np.where(improvement.is_credited(load, load), improvement.factor(load), 1.0)
    source = "on the strength at 2e6 cycles"
    if improvement.typed_factor is None:
        source += " (unconfirmed)"
    sheet.step("improvement_factor", "fi", factor, source=source)
    for breach in improvement.breaches(load, load):
        words = f"{improvement.name} gets no credit {breach.words} (unconfirmed limit)"
        sheet.warn(breach.where, words)


def record_root(site: Site, load: Load, sheet: Worksheet) -> None:
    """Record the ranges at which the root's curves are read."""
    if site.normal is not None:
        stress = site.normal.stress_range(load) * site.normal.check.factor
        if site.is_between_fillets and not is_loaded(sheet, "bending"):
            sheet.step("root_stress_range", "dSw", stress, "MPa", "kw * (Smax - Smin) * fw")
        else:
            source = "with its share of any bending"
            sheet.step("root_stress_range", "dSw", stress, "MPa", source=source)
    if site.shear is not None:
        stress = load.torsion.range * site.shear.factor
        source = "on the throats, for a fillet weld"
        sheet.step("root_shear_range", "dTw", stress, "MPa", source=source)
