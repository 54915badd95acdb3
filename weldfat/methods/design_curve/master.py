"""`design-curve` on ASME's master curve, which has no classes."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from weldfat.assumptions import Topic
from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.codes import master
from weldfat.core.loading.cycles import Load
from weldfat.core.material.curves import POISSON
from weldfat.core.notch.rules import neuber_stress
from weldfat.core.statistics.normal import normal_quantile
from weldfat.errors import InputError
from weldfat.joint.environment import curve_environment
from weldfat.joint.load.components import is_loaded, is_seam
from weldfat.joint.load.nominal import nominal_load
from weldfat.joint.material.constants import cyclic_curve
from weldfat.joint.material.metal import is_aluminium, require_steel
from weldfat.joint.material.properties import WEAKEST_STEEL, has_strength, yield_strength
from weldfat.joint.treatment import credited_treatment
from weldfat.methods.design_curve import factors, options
from weldfat.methods.design_curve.local_stress import stress_factors
from weldfat.methods.method import Method
from weldfat.worksheet.sheet import Worksheet

_EDITION = "ASME VIII-2 master curve, after Dong (edition not confirmed)"
_STRESS_TYPE = "design_curve.stress_type"

_DESIGN_SURVIVAL = NormalDist().cdf(master.DESIGN_DEVIATES)
_GAINS = {"grinding": 2.5, "tig-dressing": 2.5}  # in the factor fI, for steel
_OUTSIDE_DRY_AIR = 4.0  # the factor fE, which divides the life
# The yield strength in MPa for a case that gives none. A low one errs on the safe side.
_WEAKEST_ALUMINIUM = 100.0


class _Terms(NamedTuple):
    """The steps from the structural stress to the one at which the curve is read."""

    pseudo_elastic_range: Floats
    bending_ratio: Floats
    mean_stress_factor: Floats
    equivalent_range: Floats


class MasterCurve(Method):
    """The load is the structural stress at the toe. The curve holds the tests' misalignment."""

    predicts = "total life"
    components = ("axial", "bending", "torsion")
    uses_residual_stress = False
    has_scatter = True
    sees_corrosion = True
    design_value = "leave out analysis.survival and design_curve.level"

    def __init__(self, sheet: Worksheet) -> None:
        sheet.choice("design_curve.code")  # so that it counts as used
        _check_case(sheet)
        aluminium = is_aluminium(sheet)
        self.curve = master.ALUMINIUM if aluminium else master.STEEL
        self.hot_spot_factor = stress_factors(sheet, "asme").axial
        self.is_hot_spot = sheet.choice(_STRESS_TYPE) == "hot-spot"
        self.thickness_term = master.thickness_term(sheet.number("joint.thickness"))
        # Without a cyclic curve, the stress is taken to stay elastic.
        self.cyclic = cyclic_curve(sheet) if has_strength(sheet) and not aluminium else None
        self.yield_strength = _yield_strength(sheet)
        self.survival = factors.stated_survival(sheet, _DESIGN_SURVIVAL)
        deviates = normal_quantile(self.survival)
        deviates = sheet.step("deviates", "z", deviates, source="for the survival")
        constant = self.curve.constant(deviates)
        self.constant = sheet.step("curve_constant", "C", constant, source="at z")
        self.stress_factor = options.partial_factor(sheet) / options.temperature_factor(sheet)
        self.environment_factor = _environment_factor(sheet)
        self.gain = _gain(sheet)

    def _terms(self, load: Load) -> _Terms:
        structural = load.normal * self.hot_spot_factor
        stress_range = np.abs(structural.range)
        if self.cyclic is not None:
            amplitude = neuber_stress(self.cyclic, stress_range / 2)
            strain_range = 2 * self.cyclic.strain(amplitude)
            stress_range = self.cyclic.elastic_modulus * strain_range
        pseudo_elastic = stress_range / (1 - POISSON**2)
        ratio = master.bending_ratio(load.axial.range, load.bending.range)
        mean = master.mean_term(structural.maximum, structural.minimum, self.yield_strength)
        equivalent = pseudo_elastic / (self.thickness_term * master.bending_term(ratio) * mean)
        return _Terms(pseudo_elastic, ratio, mean, equivalent)

    def cycles(self, load: Load) -> Floats:
        stress = self._terms(load).equivalent_range * self.stress_factor
        life = (self.constant / stress) ** (1 / self.curve.h)
        return floats(life * master.improvement(stress, self.gain) / self.environment_factor)

    def explain(self, load: Load, sheet: Worksheet) -> Floats:
        terms = self._terms(load)
        self._explain_ranges(load, terms, sheet)
        self._explain_equivalent_range(terms, sheet)
        stress = "Sess * gM / fT" if options.has_temperature_factor(sheet) else "Sess * gM"
        formula = f"(C / ({stress}))^(1 / {self.curve.h:g})"
        if self.gain:
            factor = master.improvement(terms.equivalent_range * self.stress_factor, self.gain)
            sheet.step("improvement_factor", "fI", factor, source="on the life (unconfirmed)")
            formula += " * fI"
        if self.environment_factor > 1:
            formula += f" / {self.environment_factor:g}"
        sheet.label("edition", np.array(_EDITION, dtype=object))
        return sheet.step("cycles", "N", self.cycles(load), "cycles", formula, _EDITION)

    def _explain_ranges(self, load: Load, terms: _Terms, sheet: Worksheet) -> None:
        """Record the elastic range, and that which allows for yielding."""
        parts = []
        if is_loaded(sheet, "axial"):
            parts.append("(Smax - Smin)")
        if is_loaded(sheet, "bending"):
            parts.append("(Bmax - Bmin)")
        formula = f"({' + '.join(parts)})"
        if self.is_hot_spot:
            formula = f"Khs * {formula}"
        elastic = np.abs(load.normal.range) * self.hot_spot_factor
        sheet.step("structural_range", "dSe", elastic, "MPa", formula)

        if self.cyclic is None:
            formula = "dSe / 0.91"
            source = "elastic"
            may_yield = "a range of {:.0f} MPa may yield, and is taken as elastic"
            sheet.warn(elastic > self.yield_strength, may_yield, elastic)
        else:
            formula = ""
            source = "E de / (1 - 0.3^2), with de by Neuber (1961)"
        sheet.step(
            "pseudo_elastic_range", "dSp", terms.pseudo_elastic_range, "MPa", formula, source
        )

    def _explain_equivalent_range(self, terms: _Terms, sheet: Worksheet) -> None:
        source = "|bending| over |membrane| + |bending|"
        sheet.step("bending_ratio", "rb", terms.bending_ratio, source=source)
        formula = "(1.23 - 0.364 * rb - 0.17 * rb^2) / (1.007 - 0.306 * rb - 0.178 * rb^2)"
        sheet.step("bending_term", "Im", master.bending_term(terms.bending_ratio), formula=formula)
        formula = "min(max(t, 16), 150)^(-2 / 9)"
        sheet.step("thickness_term", "tm", self.thickness_term, formula=formula)
        source = "(1 - R)^(1/3.6) where R > 0 and the mean is over half the yield strength"
        sheet.step("mean_stress_factor", "fM", terms.mean_stress_factor, source=source)
        formula = "dSp / (tm * Im * fM)"
        sheet.step("equivalent_range", "Sess", terms.equivalent_range, "MPa/mm^-0.22", formula)


def _check_case(sheet: Worksheet) -> None:
    """Refuse what the curve is not for, and say how it reads the load."""
    has_shear = nominal_load(sheet, True).torsion.peak > sheet.spread(0.0)
    sheet.refuse(has_shear, "load.torsion", "asme has no rule for shear here; use iiw or en-1993")
    if not is_aluminium(sheet):
        require_steel(sheet, "the curve of asme")
    if sheet.peek(_STRESS_TYPE) == "effective-notch":
        raise InputError(f"{_STRESS_TYPE}: asme's curve is for structural stress")
    if not is_seam(sheet) and not sheet.has(_STRESS_TYPE):
        sheet.warn(
            True,
            "asme reads the load as the membrane and bending stress at the toe, which is more than "
            'the nominal stress at an attachment; if it is that, set stress_type = "hot-spot"',
        )
    sheet.note(
        "asme's curve holds the misalignment of its tests, and no least one is added",
        topic=Topic.MISALIGNMENT,
    )


def _yield_strength(sheet: Worksheet) -> Numbers:
    if has_strength(sheet):
        return yield_strength(sheet)
    weakest = _WEAKEST_ALUMINIUM if is_aluminium(sheet) else WEAKEST_STEEL
    sheet.note(f"the rule for mean stress takes a yield strength of {weakest:g} MPa")
    return weakest


def _environment_factor(sheet: Worksheet) -> float:
    """The factor fE, which divides the life."""
    if curve_environment(sheet) == "air":
        sheet.note(
            "asme's fE = 1, for dry air; it is 4 unless a lower one is justified (unconfirmed)"
        )
        return 1.0
    sheet.warn(True, "asme's fE = 4 is unconfirmed, and a corrosive medium may need more")
    return _OUTSIDE_DRY_AIR


def _gain(sheet: Worksheet) -> float:
    """The gain of the toe's treatment. It is zero for one that gets no credit."""
    name = credited_treatment(sheet)
    gain = 0.0 if is_aluminium(sheet) else _GAINS.get(name, 0.0)
    sheet.warn(name != "none" and not gain, f"{name} gets no credit on asme's curve")
    return gain
