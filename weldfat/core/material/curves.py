"""The cyclic stress-strain curve and the strain-life curve."""

from dataclasses import dataclass

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.roots import solve_power_sum

POISSON = 0.3  # Poisson's ratio of steel, while it is elastic


@dataclass(frozen=True)
class CyclicCurve:
    """Ramberg and Osgood's curve, with E, K' and n'."""

    elastic_modulus: Numbers
    strength_coefficient: Numbers
    hardening_exponent: Numbers

    def strain(self, stress: Numbers) -> Floats:
        """e = s/E + sign(s) (|s|/K')^(1/n')."""
        stress = floats(stress)
        plastic = (np.abs(stress) / self.strength_coefficient) ** (1 / self.hardening_exponent)
        return floats(stress / self.elastic_modulus + np.sign(stress) * plastic)

    def stress(self, strain: Numbers) -> Floats:
        """The inverse of `strain`."""
        return self._stress(strain, elastic_weight=1.0, plastic_weight=1.0)

    def stress_for_distortion(self, distortion: Numbers) -> Floats:
        """The von Mises stress at which the root of half the summed squares of the differences
        between the principal strains is `distortion`."""
        return self._stress(distortion, elastic_weight=1 + POISSON, plastic_weight=1.5)

    def _stress(self, strain: Numbers, elastic_weight: float, plastic_weight: float) -> Floats:
        """The stress at which the weighted sum of elastic and plastic strain is `strain`."""
        power = 1 / self.hardening_exponent
        with np.errstate(divide="ignore"):
            log_strain = np.log(np.abs(strain))
        elastic = np.log(elastic_weight / self.elastic_modulus) - log_strain
        plastic = np.log(plastic_weight) - power * np.log(self.strength_coefficient) - log_strain
        return floats(np.sign(strain) * np.exp(solve_power_sum(elastic, 1, plastic, power)))


@dataclass(frozen=True)
class StrainLifeCurve:
    """Basquin, Coffin and Manson: ea = sf'/E (2N)^b + ef' (2N)^c."""

    elastic_modulus: Numbers
    strength_coefficient: Numbers
    strength_exponent: Numbers
    ductility_coefficient: Numbers
    ductility_exponent: Numbers

    def strain_amplitude(self, cycles: Numbers) -> Floats:
        """The fully reversed strain amplitude that is borne for `cycles`."""
        reversals = 2 * floats(cycles)
        elastic = self.strength_coefficient * reversals**self.strength_exponent
        plastic = self.ductility_coefficient * reversals**self.ductility_exponent
        return floats(elastic / self.elastic_modulus + plastic)

    @property
    def transition_cycles(self) -> Floats:
        """The life at which elastic and plastic strain are equal."""
        ratio = self.strength_coefficient / (self.ductility_coefficient * self.elastic_modulus)
        return 0.5 * floats(ratio) ** (1 / (self.ductility_exponent - self.strength_exponent))

    def morrow_cycles(self, strain_amplitude: Numbers, mean_stress: Numbers = 0.0) -> Floats:
        """Life by Morrow (1968). Zero where the mean stress reaches sf'."""
        strength = floats(self.strength_coefficient - mean_stress)
        is_exhausted = strength <= 0
        strength = np.where(is_exhausted, 1.0, strength)  # Any positive value serves there.
        cycles = power_sum_cycles(
            strain_amplitude,
            (strength / self.elastic_modulus, self.strength_exponent),
            (self.ductility_coefficient, self.ductility_exponent),
        )
        return np.where(is_exhausted, 0.0, cycles)

    def swt_cycles(self, strain_amplitude: Numbers, max_stress: Numbers) -> Floats:
        """Life by Smith, Watson and Topper (1970). Without end where the peak is not tensile."""
        strength = self.strength_coefficient
        b = self.strength_exponent
        return power_sum_cycles(
            np.maximum(max_stress, 0.0) * strain_amplitude,
            (strength**2 / self.elastic_modulus, 2 * b),
            (strength * self.ductility_coefficient, b + self.ductility_exponent),
        )


def power_sum_cycles(
    parameter: Numbers, first: tuple[Numbers, Numbers], second: tuple[Numbers, Numbers]
) -> Floats:
    """N for which parameter = A (2N)^p + B (2N)^q, given (A, p) and (B, q)."""
    a, p = first
    b, q = second
    with np.errstate(divide="ignore", over="ignore"):
        log_parameter = np.log(parameter)
        log_reversals = solve_power_sum(np.log(a) - log_parameter, p, np.log(b) - log_parameter, q)
        return 0.5 * np.exp(log_reversals)
