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
    """parameter = A sf'/E (2N)^b + B ef' (2N)^c. A and B are the elastic and plastic factors."""

    components = ("axial", "bending", "torsion")
    elastic_factor: ClassVar[float]
    plastic_factor: ClassVar[float]
    formula: ClassVar[str]
    source: ClassVar[str]

    def __init__(self, sheet: Worksheet) -> None:
        self.curve = strain_life_curve(sheet)
        self.cyclic = cyclic_curve(sheet)
        self.strains = notch_strains(sheet)
        self.fixed_by = self.strains.fixed_by
        if self.uses_residual_stress:
            self.residual = initial_residual_stress(sheet)
            self.rule = RULES[sheet.choice("residual_stress.rule")]

    @abstractmethod
    def parameter(self, state: _State) -> Floats:
        """The strain that is read against the curve."""

    def weights(self, slope: Numbers) -> Weights:
        return self.strains.weights

    def cycles(self, load: Load) -> Floats:
        curve = self.curve
        state = self._state(load)
        has_no_shear = state.e1 == state.e3
        parameter = np.where(has_no_shear, 0, np.maximum(self.parameter(state), 0))
        elastic = self.elastic_factor * curve.strength_coefficient / curve.elastic_modulus
        plastic = self.plastic_factor * curve.ductility_coefficient
        return power_sum_cycles(
            parameter, (elastic, curve.strength_exponent), (plastic, curve.ductility_exponent)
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
        step = sheet.step
        state = self._state(load)
        source = self.strains.source
        step("largest_principal_strain", "e1", state.e1, source=source)
        step("smallest_principal_strain", "e3", state.e3, source=source)
        step("surface_normal_strain", "en", state.normal, source=source)
        step("max_shear_strain", "gmax", state.e1 - state.e3, formula="e1 - e3")
        if self.uses_residual_stress:
            _, rule_source = rule_equation(sheet)
            loop = f"the loop of the von Mises amplitude, by {rule_source}"
            step("local_mean_stress", "sm", state.mean_stress, "MPa", source=loop)
        else:
            sheet.warn(
                (load.normal.mean != 0) | has_residual_stress(sheet),
                "max-shear leaves out mean and residual stress",
            )
        sheet.warn(load.torsion.mean != 0, "the mean shear stress is left out")
        step("strain_parameter", "P", self.parameter(state), "", self.formula, self.source)
        elastic = f"{self.elastic_factor} * sf' / E * (2 * N)^b"
        plastic = f"{self.plastic_factor} * ef' * (2 * N)^c"
        equation = f"P = {elastic} + {plastic}"
        return step("cycles", "N", self.cycles(load), "cycles", equation, "Fash and Socie (1985)")


class MaxShear(_CriticalPlane):
    uses_residual_stress = False
    with_residual_tension = "leaves out residual and mean stress"
    elastic_factor = 1.3
    plastic_factor = 1.5
    formula = "gmax"
    source = ""

    def parameter(self, state: _State) -> Floats:
        return state.e1 - state.e3


class LohrEllison(_CriticalPlane):
    elastic_factor = 1.44
    plastic_factor = 1.6
    source = "Lohr and Ellison (1980)"
    formula = "e1 - en + 0.4 * (e1 + en) / 2 + sm / 2 / E"

    def parameter(self, state: _State) -> Floats:
        shear = state.e1 - state.normal
        across_plane = (state.e1 + state.normal) / 2
        return shear + 0.4 * across_plane + self._mean_term(state)


class KandilBrownMiller(_CriticalPlane):
    elastic_factor = 1.65
    plastic_factor = 1.75
    source = "Kandil, Brown and Miller (1982)"
    formula = "gmax + (e1 + e3) / 2 + sm / 2 / E"

    def parameter(self, state: _State) -> Floats:
        shear = state.e1 - state.e3
        across_plane = (state.e1 + state.e3) / 2
        return shear + across_plane + self._mean_term(state)
