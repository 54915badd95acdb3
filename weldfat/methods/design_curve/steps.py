"""The working of `design-curve`."""

import numpy as np

from weldfat.core.loading.cycles import Load
from weldfat.joint.load.components import is_loaded
from weldfat.methods.design_curve.model import NormalStress, Site
from weldfat.worksheet.sheet import Worksheet

_SYMBOLS = {
    "nominal": ("", ""),
    "hot-spot": ("Khs * ",) * 2,
    "effective-notch": ("Ke * ", "KeB * "),
}


def record_toe(site: Site, load: Load, edition: str, sheet: Worksheet) -> tuple[str, str]:
    """Record the steps up to the site's life, and return that life's formula and source."""
    formula = "" if site.normal is None else _record_normal(site.normal, load, edition, sheet)
    if site.shear is None:
        return formula, edition
    stress = load.torsion.range * site.shear.factor
    sheet.step(
        "design_shear_range", "dTd", stress, "MPa", f"(Tmax - Tmin) * gM / fsT{_heat(sheet)}"
    )
    rule = "damages added" if site.adds_damages else "Gough and Pollard's ellipse"
    return "", f"{edition}, {rule if site.normal else 'the shear curve at dTd'}"


def _heat(sheet: Worksheet) -> str:
    return " / fT" * ("temperature_factor" in sheet.steps)


def _record_normal(normal: NormalStress, load: Load, edition: str, sheet: Worksheet) -> str:
    step, curve = sheet.step, normal.check.detail.curve
    axial, bending = _SYMBOLS[sheet.choice("design_curve.stress_type")]
    if np.any(normal.least_misalignment > 1):
        source = "kmin, less what the stated misalignment adds"
        step("misalignment_allowance", "ka", normal.magnification(load), source=source)
        axial += "ka * "
    terms = [f"{axial}(Smax - Smin)"] * is_loaded(sheet, "axial")
    terms += [f"{bending}(Bmax - Bmin)"] * is_loaded(sheet, "bending")
    total = f"({' + '.join(terms)})" if len(terms) > 1 else terms[0]
    stress = normal.stress_range(load) * normal.check.factor
    if normal.relief:
        step("mean_stress_factor", "fR", normal.relief(load.normal), source="the share that counts")
        total += " * fR"
    step("design_stress_range", "dSd", stress, "MPa", f"{total} * gM / (ft * fs){_heat(sheet)}")
    capped = normal.cycles(load, None) < normal.weld_cycles(load, None)
    sheet.warn(capped, "no weld outlives the parent metal, whose curve gives this life")
    if improvement := normal.improvement:
        factor = np.where(improvement.is_credited(load, load), improvement.factor(load), 1.0)
        source = "on the strength at 2e6 cycles" + " (unconfirmed)" * (improvement.typed is None)
        step("improvement_factor", "fi", factor, source=source)
        for breached, limit in improvement.breaches(load, load):
            sheet.warn(breached, f"{improvement.name} gets no credit {limit} (unconfirmed limit)")
        return ""
    slope, log_constant = curve.segment(stress)
    step("curve_slope", "m", slope, source=edition)
    step("curve_log_constant", "loga", log_constant, source=edition)
    if curve.limit:
        step("fatigue_limit", "", curve.limit, "MPa", source="no failure for dSd below it")
    return "" if capped.any() else "10^loga / dSd^m"


def record_root(site: Site, load: Load, sheet: Worksheet) -> None:
    if site.normal is not None:
        stress = site.normal.stress_range(load) * site.normal.check.factor
        is_plain = "root_stress_factor" in sheet.steps and not is_loaded(sheet, "bending")
        formula = "kw * (Smax - Smin) * fw" if is_plain else ""
        source = "" if is_plain else "with its share of any bending"
        sheet.step("root_stress_range", "dSw", stress, "MPa", formula, source)
    if site.shear is not None:
        stress = load.torsion.range * site.shear.factor
        sheet.step(
            "root_shear_range", "dTw", stress, "MPa", source="on the throats, for a fillet weld"
        )
