"""Basquin's line on an equivalent elastic notch stress: Yung and Lawrence (1986)."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.loading.cycles import Cycle, Load, Weights
from weldfat.core.notch.multiaxial import largest_principal, von_mises
from weldfat.joint.kf import acting_kf
from weldfat.joint.load.components import is_loaded
from weldfat.joint.material.constants import constant
from weldfat.joint.residual import initial_residual_stress
from weldfat.methods.method import Method
from weldfat.methods.shared.toe import notch_formula
from weldfat.worksheet.sheet import Worksheet

_LEAST_CYCLES = 1e5  # at shorter lives the toe yields
_EQUIVALENTS = {
    "principal": (largest_principal, "sB / 2 + sqrt(sB^2 / 4 + sT^2)"),
    "von-mises": (von_mises, "sqrt(sB^2 + 3 * sT^2)"),
}


class Basquin(Method):
    """sa = (sf' - sm) (2N)^b, for a toe that stays elastic."""

    components = ("axial", "bending", "torsion")
    with_residual_tension = "lets residual stress act in full"
    credits_compression = True

    def __init__(self, sheet: Worksheet) -> None:
        self.kf = acting_kf(sheet, "axial")
        self.kf_bending = acting_kf(sheet, "bending")
        self.kf_torsion = acting_kf(sheet, "torsion")
        self.strength = constant(sheet, "sf'")
        self.exponent = constant(sheet, "b")
        self.residual = initial_residual_stress(sheet)
        self.equivalent, self.formula = _EQUIVALENTS[sheet.choice("analysis.equivalent_stress")]

    def weights(self, slope: Numbers) -> Weights:
        return Weights(self.kf, self.kf_bending)

    def cycles(self, load: Load) -> Floats:
        room = self.strength - self.counted_mean(self._normal(load).mean + self.residual)
        is_spent = room <= 0  # the mean stress alone takes the whole strength
        reversals = (self._amplitude(load) / np.where(is_spent, 1, room)) ** (1 / self.exponent)
        return np.where(is_spent, 0.0, reversals / 2)

    def _normal(self, load: Load) -> Cycle:
        return Weights(self.kf, self.kf_bending).stress(load)

    def _shear_amplitude(self, load: Load) -> Floats:
        return self.kf_torsion * load.torsion.amplitude

    def _amplitude(self, load: Load) -> Floats:
        """The equivalent amplitude of the normal and the shear stress at the notch."""
        return self.equivalent(self._normal(load).amplitude, self._shear_amplitude(load))

    def explain(self, load: Load, sheet: Worksheet) -> Floats:
        step = sheet.step
        normal = self._normal(load)
        step("elastic_max_stress", "Lmax", normal.maximum, "MPa", notch_formula(sheet, "max"))
        step("elastic_min_stress", "Lmin", normal.minimum, "MPa", notch_formula(sheet, "min"))
        step("notch_normal_amplitude", "sB", normal.amplitude, "MPa", "(Lmax - Lmin) / 2")
        shear = "KfT * (Tmax - Tmin) / 2" if is_loaded(sheet, "torsion") else "0"
        step("notch_shear_amplitude", "sT", self._shear_amplitude(load), "MPa", shear)
        step("local_stress_amplitude", "sa", self._amplitude(load), "MPa", self.formula)
        mean = normal.mean + self.residual
        step("local_mean_stress", "sm", mean, "MPa", "sr + (Lmax + Lmin) / 2")
        sheet.warn(load.torsion.mean != 0, "basquin leaves out the mean shear stress")
        cycles = self.cycles(load)
        elastic = "basquin takes the toe as elastic and holds above 1e5 cycles, not at {:.3g}"
        sheet.warn(cycles < _LEAST_CYCLES, elastic, cycles)
        formula = "(sa / (sf' - sm))^(1 / b) / 2"
        return step("cycles", "N", cycles, "cycles", formula, "Yung and Lawrence (1986)")
