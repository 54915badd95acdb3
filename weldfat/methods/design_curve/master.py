"""`design-curve` on ASME's master curve, which has no classes."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.codes import master
from weldfat.core.loading.cycles import Load
from weldfat.core.material.curves import POISSON
from weldfat.core.notch.rules import neuber_stress
from weldfat.core.statistics.normal import normal_quantile
from weldfat.errors import InputError
from weldfat.joint.load.components import is_loaded, is_seam
from weldfat.joint.load.nominal import nominal_load
from weldfat.joint.material.constants import cyclic_curve
from weldfat.joint.material.properties import (
    has_strength,
    is_aluminium,
    require_steel,
    yield_strength,
)
from weldfat.joint.treatment import toe_treatment
from weldfat.methods.design_curve import factors, options
from weldfat.methods.method import Method
from weldfat.worksheet.sheet import Worksheet

_EDITION = "ASME VIII-2 master curve, after Dong (edition not confirmed)"
_DESIGN_SURVIVAL = NormalDist().cdf(3)
_GAINS = {"grinding": 2.5, "tig-dressing": 2.5}
_WEAKEST = {False: 235.0, True: 100.0}  # MPa of yield strength, by whether it is aluminium


class _Terms(NamedTuple):
    stress_range: Floats
    ratio: Floats
    mean: Floats
    equivalent: Floats


class MasterCurve(Method):
    """The load is the structural stress at the toe. The curve holds the tests' misalignment."""

    predicts = "total life"
    components = ("axial", "bending", "torsion")
    uses_residual_stress = False
    has_scatter = True
    design_value = "leave out analysis.survival and design_curve.level"

    def __init__(self, sheet: Worksheet) -> None:
        sheet.choice("design_curve.code")
        _check(sheet)
        aluminium = is_aluminium(sheet)
        self.curve = master.ALUMINIUM if aluminium else master.STEEL
        self.structural, _ = factors.stress_factors(sheet, "asme")
        self.thickness = master.thickness_term(sheet.number("joint.thickness"))
        self.cyclic = cyclic_curve(sheet) if has_strength(sheet) and not aluminium else None
        self.yields: Numbers = yield_strength(sheet) if has_strength(sheet) else _WEAKEST[aluminium]
        if not has_strength(sheet):
            sheet.note(f"the rule for mean stress takes a yield strength of {self.yields:g} MPa")
        self.survival = factors.stated_survival(sheet, _DESIGN_SURVIVAL)
        deviates = sheet.step(
            "deviates", "z", normal_quantile(self.survival), source="for the survival"
        )
        self.constant = sheet.step(
            "curve_constant", "C", self.curve.constant(deviates), source="at z"
        )
        self.factor = options.partial_factor(sheet) / options.temperature_factor(sheet)
        self.environment, self.gain = _environment(sheet), _gain(sheet)

    def _terms(self, load: Load) -> _Terms:
        normal = load.normal * self.structural
        stress = np.abs(normal.range)
        if self.cyclic:
            strain = 2 * self.cyclic.strain(neuber_stress(self.cyclic, stress / 2))
            stress = self.cyclic.elastic_modulus * strain
        stress = stress / (1 - POISSON**2)
        ratio = master.bending_ratio(load.axial.range, load.bending.range)
        mean = master.mean_term(normal.maximum, normal.minimum, self.yields)
        return _Terms(
            stress, ratio, mean, stress / (self.thickness * master.bending_term(ratio) * mean)
        )

    def cycles(self, load: Load) -> Floats:
        stress = self._terms(load).equivalent * self.factor
        life = (self.constant / stress) ** (1 / self.curve.h)
        return floats(life * master.improvement(stress, self.gain) / self.environment)

    def explain(self, load: Load, sheet: Worksheet) -> Floats:
        step, terms, edition = sheet.step, self._terms(load), _EDITION
        parts = ["(Smax - Smin)"] * is_loaded(sheet, "axial") + ["(Bmax - Bmin)"] * is_loaded(
            sheet, "bending"
        )
        elastic = np.abs(load.normal.range) * self.structural
        total = "Khs * " * ("hot_spot_factor" in sheet.steps) + f"({' + '.join(parts)})"
        step("structural_range", "dSe", elastic, "MPa", total)
        how = (
            ("", "E de / (1 - 0.3^2), with de by Neuber (1961)")
            if self.cyclic
            else ("dSe / 0.91", "elastic")
        )
        step("pseudo_elastic_range", "dSp", terms.stress_range, "MPa", *how)
        unknown = "a range of {:.0f} MPa may yield, and is taken as elastic"
        sheet.warn((elastic > self.yields) & (not self.cyclic), unknown, elastic)
        step("bending_ratio", "rb", terms.ratio, source="|bending| over |membrane| + |bending|")
        formula = "(1.23 - 0.364 * rb - 0.17 * rb^2) / (1.007 - 0.306 * rb - 0.178 * rb^2)"
        step("bending_term", "Im", master.bending_term(terms.ratio), "", formula)
        step("thickness_term", "tm", self.thickness, "", "min(max(t, 16), 150)^(-2 / 9)")
        source = "(1 - R)^(1/3.6) where R > 0 and the mean is over half the yield strength"
        step("mean_stress_factor", "fM", terms.mean, source=source)
        step("equivalent_range", "Sess", terms.equivalent, "MPa/mm^-0.22", "dSp / (tm * Im * fM)")
        stress = "Sess * gM" + " / fT" * ("temperature_factor" in sheet.steps)
        formula = f"(C / ({stress}))^(1 / {self.curve.h:g})"
        if self.gain:
            gain = master.improvement(terms.equivalent * self.factor, self.gain)
            step("improvement_factor", "fI", gain, source="on the life (unconfirmed)")
            formula += " * fI"
        formula += f" / {self.environment:g}" * (self.environment > 1)
        sheet.label("edition", np.array(edition, dtype=object))
        return step("cycles", "N", self.cycles(load), "cycles", formula, edition)


def _check(sheet: Worksheet) -> None:
    fault = "asme has no rule for shear here; use iiw or en-1993"
    sheet.decline(nominal_load(sheet, True).torsion.peak > sheet.spread(0.0), "load.torsion", fault)
    if not is_aluminium(sheet):
        require_steel(sheet, "the curve of asme")
    if sheet.peek("design_curve.stress_type") == "effective-notch":
        raise InputError("design_curve.stress_type: asme's curve is for structural stress")
    if not is_seam(sheet) and not sheet.has("design_curve.stress_type"):
        sheet.warn(
            True,
            "asme reads the load as the membrane and bending stress at the toe, which is more than "
            'the nominal stress at an attachment; if it is that, set stress_type = "hot-spot"',
        )
    sheet.note("asme's curve holds the misalignment of its tests, and no least one is added")


def _environment(sheet: Worksheet) -> float:
    """fE, which divides the life."""
    if sheet.choice("design_curve.environment") == "air":
        sheet.note(
            "asme's fE = 1, for dry air; it is 4 unless a lower one is justified (unconfirmed)"
        )
        return 1.0
    sheet.warn(True, "asme's fE = 4 is unconfirmed, and a corrosive medium may need more")
    return 4.0


def _gain(sheet: Worksheet) -> float:
    key = "design_curve.improvement"
    name = sheet.choice(key) if sheet.has(key) else toe_treatment(sheet)
    gain = 0.0 if is_aluminium(sheet) else _GAINS.get(name, 0.0)
    sheet.warn(name != "none" and not gain, f"{name} gets no credit on asme's curve")
    return gain
