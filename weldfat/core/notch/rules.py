"""Local stress at a notch from the elastic notch stress L, with and without residual stress."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.material.curves import CyclicCurve
from weldfat.core.roots import solve_bracketed, solve_power_sum

_NO_STRESS = 1e-150  # MPa; the square of anything less would underflow
_SHARE_TOLERANCE = 1e-14  # The rules are solved for a share of the elastic stress, to this.
_LEAST_SHARE = 1e-12
_ROUNDING = 1e-9  # It keeps the root within its bracket where the notch stays elastic.


def neuber_stress(curve: CyclicCurve, elastic_stress: Numbers) -> Floats:
    """Neuber (1961): s e(s) = L^2 / E, with the sign of L.

    >>> round(float(neuber_stress(CyclicCurve(206000, 700, 0.05), 3000)), 1)
    612.1
    """
    power = 1 / curve.hardening_exponent
    with np.errstate(divide="ignore"):
        log_square = 2 * np.log(np.abs(elastic_stress))
    log_plastic = np.log(curve.elastic_modulus) - power * np.log(curve.strength_coefficient)
    log_stress = solve_power_sum(-log_square, 2, log_plastic - log_square, 1 + power)
    return floats(np.copysign(np.exp(log_stress), elastic_stress))


def lawrence_stress(curve: CyclicCurve, elastic_stress: Numbers, residual: Numbers) -> Floats:
    """Lawrence, Burk and Yung (1982): s e(s) = (L + sr)^2 / E."""
    return neuber_stress(curve, elastic_stress + residual)


def seeger_stress(curve: CyclicCurve, elastic_stress: Numbers, residual: Numbers) -> Floats:
    """Vormwald and Seeger (1987): s e(s) = L^2 / E + s sr / E, with the sign of L + sr."""
    side = np.where(elastic_stress + residual < 0, -1.0, 1.0)
    square = floats(elastic_stress) ** 2
    towards = side * residual

    def excess(stress: Floats) -> Floats:
        """The rule divided by s, which removes the false root s = 0 of an unloaded notch."""
        return curve.elastic_modulus * curve.strain(stress) - towards - square / stress

    elastic_root = towards / 2 + np.sqrt(towards**2 / 4 + square)
    highest = np.maximum(elastic_root, _NO_STRESS) * (1 + _ROUNDING)
    share = solve_bracketed(
        lambda share: excess(share * highest), _LEAST_SHARE, 1.0, _SHARE_TOLERANCE
    )
    return floats(np.where(elastic_root <= _NO_STRESS, 0.0, side * share * highest))


def reemsnyder_stress(curve: CyclicCurve, elastic_stress: Numbers, residual: Numbers) -> Floats:
    """Reemsnyder (1981): (s - sr) sqrt(E e(s) / s) = L."""
    strength = curve.strength_coefficient
    power = 1 / curve.hardening_exponent

    def excess(share: Floats) -> Floats:
        """The rule for s = sr + share L, divided by L."""
        stress = np.abs(residual + share * elastic_stress)
        plastic = curve.elastic_modulus / strength * (stress / strength) ** (power - 1)
        return floats(share * np.sqrt(1 + plastic) - 1)

    share = solve_bracketed(excess, 0.0, 1.0, _SHARE_TOLERANCE)
    return floats(residual + share * elastic_stress)


# The local stress at the first peak, from the curve, the elastic stress and the residual stress.
Rule: TypeAlias = Callable[[CyclicCurve, Numbers, Numbers], Floats]
RULES: dict[str, Rule] = {
    "lawrence": lawrence_stress,
    "seeger": seeger_stress,
    "reemsnyder": reemsnyder_stress,
}
