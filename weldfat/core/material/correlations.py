"""Correlations between the properties of steels. Stresses in MPa, hardness in HB.

Equation numbers are those of Goo and Yang (2006), who follow Roessle and Fatemi (2000).
"""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats


def brinell_from_vickers(vickers: Numbers) -> Floats:
    """HB = 0.95 HV, for unalloyed and low-alloy steel up to about 500 HV."""
    return 0.95 * floats(vickers)


def tensile_strength_linear(hardness: Numbers) -> Floats:
    """Su = 3.45 HB, below 350 HB (eq. 5)."""
    return 3.45 * floats(hardness)


def tensile_strength_from_hardness(hardness: Numbers) -> Floats:
    """Su = 3.3 HB + 0.0012 HB^2, below 500 HB (eq. 6).

    >>> float(tensile_strength_from_hardness(150))
    522.0
    """
    hardness = floats(hardness)
    return 3.3 * hardness + 0.0012 * hardness**2


def hardness_from_tensile_strength(tensile_strength: Numbers) -> Floats:
    """The inverse of eq. 6."""
    discriminant = 3.3**2 + 4 * 0.0012 * floats(tensile_strength)
    return floats((np.sqrt(discriminant) - 3.3) / (2 * 0.0012))


def tensile_strength_from_yield(yield_strength: Numbers) -> Floats:
    """A line through 17 weldable steels of Deng et al. (2025), yielding at 250 to 1000 MPa."""
    yield_strength = floats(yield_strength)
    return np.maximum(0.85 * yield_strength + 190, 1.04 * yield_strength)


def yield_strength_from_tensile(tensile_strength: Numbers) -> Floats:
    """The inverse of `tensile_strength_from_yield`, and at least half the tensile strength."""
    tensile_strength = floats(tensile_strength)
    return np.clip((tensile_strength - 190) / 0.85, tensile_strength / 2, tensile_strength / 1.04)


def fatigue_limit_from_hardness(hardness: Numbers) -> Floats:
    """Amplitude at 1e6 cycles: Sf = 1.43 HB (eq. 7)."""
    return 1.43 * floats(hardness)


def fatigue_limit_traditional(tensile_strength: Numbers) -> Floats:
    """Sf = Su / 2, and 700 MPa above Su = 1400 MPa (eq. 8). Too high for most steels."""
    return np.minimum(0.5 * floats(tensile_strength), 700.0)


def fatigue_limit_from_tensile_strength(tensile_strength: Numbers) -> Floats:
    """Sf = 0.38 Su (eq. 9)."""
    return 0.38 * floats(tensile_strength)


def transition_reversals(hardness: Numbers) -> Floats:
    """Reversals at which elastic and plastic strain are equal (eq. 10)."""
    return floats(10 ** (5.755 - 0.0071 * floats(hardness)))


def strength_coefficient_from_hardness(hardness: Numbers) -> Floats:
    """sf' = 4.25 HB + 225 (eq. 11)."""
    return 4.25 * floats(hardness) + 225


def strength_coefficient_from_tensile_strength(tensile_strength: Numbers) -> Floats:
    """sf' = 1.04 Su + 345 (eq. 12)."""
    return 1.04 * floats(tensile_strength) + 345


def transition_strength(hardness: Numbers) -> Floats:
    """Stress amplitude at the transition life: 1.15 HB + 0.004 HB^2 (eq. 14)."""
    hardness = floats(hardness)
    return 1.15 * hardness + 0.004 * hardness**2


def ductility_coefficient_from_transition(hardness: Numbers, elastic_modulus: Numbers) -> Floats:
    """ef' from the strength and life at the transition (eq. 15)."""
    return transition_strength(hardness) / elastic_modulus * transition_reversals(hardness) ** 0.56


def ductility_coefficient_from_hardness(hardness: Numbers, elastic_modulus: Numbers) -> Floats:
    """ef' = (0.32 HB^2 - 487 HB + 191000) / E, for 150 to 700 HB (eq. 16)."""
    hardness = floats(hardness)
    return (0.32 * hardness**2 - 487 * hardness + 191000) / elastic_modulus


def morrow_exponents(hardening_exponent: Numbers) -> tuple[Floats, Floats]:
    """b and c from n' (eq. 17)."""
    n = floats(hardening_exponent)
    return -n / (1 + 5 * n), -1 / (1 + 5 * n)
