"""Shear strain parameters for bending with torsion: eqs. 3 to 5 of Yung and Lawrence (1986)."""

from abc import abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.loading.cycles import Cycle, Load, Weights
from weldfat.core.material.curves import power_sum_cycles
from weldfat.core.notch.loop import stable_loop
from weldfat.core.notch.rules import RULES
from weldfat.joint.material.constants import cyclic_curve, strain_life_curve
from weldfat.joint.notch_strains import notch_strains
from weldfat.joint.residual import has_residual_stress, initial_residual_stress
from weldfat.methods.method import Method
from weldfat.methods.shared.toe import rule_equation
from weldfat.worksheet.sheet import Worksheet


class _State(NamedTuple):
    """Principal strain amplitudes, the one normal to the surface, and the mean stress."""

    e1: Floats
    e3: Floats
    normal: Floats
    mean_stress: Numbers


class _CriticalPlane(Method):
    """parameter = A sf'/E (2N)^b + B ef' (2N)^c."""

    components = ("axial", "bending", "torsion")
    factors: ClassVar[tuple[float, float]]
    formula: ClassVar[str]
    source: ClassVar[str]

    def __init__(self, sheet: Worksheet) -> None:
        self.curve, self.cyclic = strain_life_curve(sheet), cyclic_curve(sheet)
        self.strains = notch_strains(sheet)
        self.fixed_by = self.strains.fixed_by
        if self.uses_residual_stress:
            self.residual = initial_residual_stress(sheet)
            self.rule = RULES[sheet.choice("residual_stress.rule")]

    @abstractmethod
    def parameter(self, state: _State) -> Floats: ...

    def weights(self, slope: Numbers) -> Weights:
        return self.strains.weights

    def cycles(self, load: Load) -> Floats:
        curve, (elastic, plastic) = self.curve, self.factors
        state = self._state(load)
        return power_sum_cycles(
            np.where(state.e1 == state.e3, 0, np.maximum(self.parameter(state), 0)),  # no shear
            (elastic * curve.strength_coefficient / curve.elastic_modulus, curve.strength_exponent),
            (plastic * curve.ductility_coefficient, curve.ductility_exponent),
        )

    def _state(self, load: Load) -> _State:
        e1, e2, e3, normal = self.strains.amplitudes(load)
        mean: Numbers = 0.0
        if self.uses_residual_stress:
            centre = self.strains.elastic_mean(load)
            amplitude = self._elastic_amplitude(e1, e2, e3)
            cycle = Cycle(centre + amplitude, centre - amplitude)
            loop = stable_loop(self.cyclic, cycle, self.residual, self.rule)
            # Without a mean the loop is symmetric, whichever rule found its tip.
            mean = np.where((centre == 0) & (self.residual == 0), 0.0, loop.mean_stress)
        return _State(e1, e3, normal, mean)

    def _elastic_amplitude(self, e1: Floats, e2: Floats, e3: Floats) -> Floats:
        """The elastic von Mises stress that Neuber's rule would turn into these strains."""
        modulus = self.cyclic.elastic_modulus
        distortion = np.sqrt(((e1 - e2) ** 2 + (e2 - e3) ** 2 + (e3 - e1) ** 2) / 2)
        stress = self.cyclic.stress_for_distortion(distortion)
        return np.sqrt(modulus * stress * self.cyclic.strain(stress))

    def _mean_term(self, state: _State) -> Numbers:
        """The mean stress across the toe acts with half its size on a plane at 45 degrees."""
        return state.mean_stress / 2 / self.curve.elastic_modulus

    def explain(self, load: Load, sheet: Worksheet) -> Floats:
        self.strains.check(load)
        state, step, source = self._state(load), sheet.step, self.strains.source
        step("largest_principal_strain", "e1", state.e1, source=source)
        step("smallest_principal_strain", "e3", state.e3, source=source)
        step("surface_normal_strain", "en", state.normal, source=source)
        step("max_shear_strain", "gmax", state.e1 - state.e3, formula="e1 - e3")
        if self.uses_residual_stress:
            loop = f"the loop of the von Mises amplitude, by {rule_equation(sheet)[1]}"
            step("local_mean_stress", "sm", state.mean_stress, "MPa", source=loop)
        else:
            sheet.warn(
                (load.normal.mean != 0) | has_residual_stress(sheet),
                "max-shear leaves out mean and residual stress",
            )
        sheet.warn(load.torsion.mean != 0, "the mean shear stress is left out")
        step("strain_parameter", "P", self.parameter(state), "", self.formula, self.source)
        elastic, plastic = self.factors
        equation = f"P = {elastic} * sf' / E * (2 * N)^b + {plastic} * ef' * (2 * N)^c"
        return step("cycles", "N", self.cycles(load), "cycles", equation, "Fash and Socie (1985)")


class MaxShear(_CriticalPlane):
    uses_residual_stress = False
    with_residual_tension = "leaves out residual and mean stress"
    factors, formula, source = (1.3, 1.5), "gmax", ""

    def parameter(self, state: _State) -> Floats:
        return state.e1 - state.e3


class LohrEllison(_CriticalPlane):
    factors, source = (1.44, 1.6), "Lohr and Ellison (1980)"
    formula = "e1 - en + 0.4 * (e1 + en) / 2 + sm / 2 / E"

    def parameter(self, state: _State) -> Floats:
        return state.e1 - state.normal + 0.2 * (state.e1 + state.normal) + self._mean_term(state)


class KandilBrownMiller(_CriticalPlane):
    factors, source = (1.65, 1.75), "Kandil, Brown and Miller (1982)"
    formula = "gmax + (e1 + e3) / 2 + sm / 2 / E"

    def parameter(self, state: _State) -> Floats:
        return state.e1 - state.e3 + (state.e1 + state.e3) / 2 + self._mean_term(state)
