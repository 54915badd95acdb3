"""Correlations between the properties of steels.

Each takes numbers or arrays, and returns an array. Equation numbers are those of Goo and Yang
(2006), who follow Roessle and Fatemi (2000).
"""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats


def brinell_from_vickers(vickers: Numbers) -> Floats:
    """Brinell hardness in HB: 0.95 HV, for unalloyed and low-alloy steel up to about 500 HV.

    Parameters
    ----------
    vickers
        Vickers hardness, in HV.

    Examples
    --------
    >>> round(float(brinell_from_vickers(200)))
    190
    """
    return 0.95 * floats(vickers)


def tensile_strength_linear(hardness: Numbers) -> Floats:
    """Tensile strength in MPa: Su = 3.45 HB, below 350 HB (eq. 5).

    Parameters
    ----------
    hardness
        Brinell hardness, in HB.

    Examples
    --------
    >>> round(float(tensile_strength_linear(200)))
    690
    """
    return 3.45 * floats(hardness)


def tensile_strength_from_hardness(hardness: Numbers) -> Floats:
    """Tensile strength in MPa: Su = 3.3 HB + 0.0012 HB^2, below 500 HB (eq. 6).

    Parameters
    ----------
    hardness
        Brinell hardness, in HB.

    Examples
    --------
    >>> round(float(tensile_strength_from_hardness(150)))
    522
    """
    hardness = floats(hardness)
    return 3.3 * hardness + 0.0012 * hardness**2


def hardness_from_tensile_strength(tensile_strength: Numbers) -> Floats:
    """Brinell hardness in HB, by the inverse of eq. 6.

    Parameters
    ----------
    tensile_strength
        Su, in MPa.

    Examples
    --------
    >>> round(float(hardness_from_tensile_strength(522)))
    150
    """
    discriminant = 3.3**2 + 4 * 0.0012 * floats(tensile_strength)
    return floats((np.sqrt(discriminant) - 3.3) / (2 * 0.0012))


def tensile_strength_from_yield(yield_strength: Numbers) -> Floats:
    """Tensile strength in MPa: Su = 0.85 Sy + 190, and at least 1.04 Sy.

    The line is fitted to 17 weldable steels of Deng et al. (2025), which yield at 250 to 1000 MPa.

    Parameters
    ----------
    yield_strength
        Sy, in MPa.

    Examples
    --------
    >>> round(float(tensile_strength_from_yield(400)))
    530
    """
    yield_strength = floats(yield_strength)
    return np.maximum(0.85 * yield_strength + 190, 1.04 * yield_strength)


def yield_strength_from_tensile(tensile_strength: Numbers) -> Floats:
    """Yield strength in MPa, by the inverse of `tensile_strength_from_yield`.

    It is at least half the tensile strength.

    Parameters
    ----------
    tensile_strength
        Su, in MPa.

    Examples
    --------
    >>> round(float(yield_strength_from_tensile(530)))
    400
    """
    tensile_strength = floats(tensile_strength)
    return np.clip((tensile_strength - 190) / 0.85, tensile_strength / 2, tensile_strength / 1.04)


def fatigue_limit_from_hardness(hardness: Numbers) -> Floats:
    """Stress amplitude in MPa at 1e6 cycles: Sf = 1.43 HB (eq. 7).

    Parameters
    ----------
    hardness
        Brinell hardness, in HB.

    Examples
    --------
    >>> round(float(fatigue_limit_from_hardness(200)))
    286
    """
    return 1.43 * floats(hardness)


def fatigue_limit_traditional(tensile_strength: Numbers) -> Floats:
    """Stress amplitude in MPa by the old rule Sf = Su / 2, at most 700 MPa (eq. 8).

    It is too high for most steels.

    Parameters
    ----------
    tensile_strength
        Su, in MPa.

    Examples
    --------
    >>> round(float(fatigue_limit_traditional(600)))
    300
    """
    return np.minimum(0.5 * floats(tensile_strength), 700.0)


def fatigue_limit_from_tensile_strength(tensile_strength: Numbers) -> Floats:
    """Stress amplitude in MPa at 1e6 cycles: Sf = 0.38 Su (eq. 9).

    Parameters
    ----------
    tensile_strength
        Su, in MPa.

    Examples
    --------
    >>> round(float(fatigue_limit_from_tensile_strength(600)))
    228
    """
    return 0.38 * floats(tensile_strength)


def transition_reversals(hardness: Numbers) -> Floats:
    """The reversals at which elastic and plastic strain are equal (eq. 10).

    Parameters
    ----------
    hardness
        Brinell hardness, in HB.

    Examples
    --------
    >>> round(float(transition_reversals(150)))
    48978
    """
    return floats(10 ** (5.755 - 0.0071 * floats(hardness)))


def strength_coefficient_from_hardness(hardness: Numbers) -> Floats:
    """The fatigue strength coefficient in MPa: sf' = 4.25 HB + 225 (eq. 11).

    Parameters
    ----------
    hardness
        Brinell hardness, in HB.

    Examples
    --------
    >>> round(float(strength_coefficient_from_hardness(200)))
    1075
    """
    return 4.25 * floats(hardness) + 225


def strength_coefficient_from_tensile_strength(tensile_strength: Numbers) -> Floats:
    """The fatigue strength coefficient in MPa: sf' = 1.04 Su + 345 (eq. 12).

    Parameters
    ----------
    tensile_strength
        Su, in MPa.

    Examples
    --------
    >>> round(float(strength_coefficient_from_tensile_strength(500)))
    865
    """
    return 1.04 * floats(tensile_strength) + 345


def transition_strength(hardness: Numbers) -> Floats:
    """Stress amplitude in MPa at the transition life: 1.15 HB + 0.004 HB^2 (eq. 14).

    Parameters
    ----------
    hardness
        Brinell hardness, in HB.

    Examples
    --------
    >>> round(float(transition_strength(200)))
    390
    """
    hardness = floats(hardness)
    return 1.15 * hardness + 0.004 * hardness**2


def ductility_coefficient_from_transition(hardness: Numbers, elastic_modulus: Numbers) -> Floats:
    """The ductility coefficient ef', from the strength and life at the transition (eq. 15).

    Parameters
    ----------
    hardness
        Brinell hardness, in HB.
    elastic_modulus
        E, in MPa.

    Examples
    --------
    >>> round(float(ductility_coefficient_from_transition(150, 206000)), 2)
    0.54
    """
    return transition_strength(hardness) / elastic_modulus * transition_reversals(hardness) ** 0.56


def ductility_coefficient_from_hardness(hardness: Numbers, elastic_modulus: Numbers) -> Floats:
    """The ductility coefficient: ef' = (0.32 HB^2 - 487 HB + 191000) / E (eq. 16).

    It holds from 150 to 700 HB.

    Parameters
    ----------
    hardness
        Brinell hardness, in HB.
    elastic_modulus
        E, in MPa.

    Examples
    --------
    >>> round(float(ductility_coefficient_from_hardness(200, 200000)), 3)
    0.532
    """
    hardness = floats(hardness)
    return (0.32 * hardness**2 - 487 * hardness + 191000) / elastic_modulus


def morrow_exponents(hardening_exponent: Numbers) -> tuple[Floats, Floats]:
    """The exponents b and c of the strain-life curve (eq. 17).

    Parameters
    ----------
    hardening_exponent
        n' of the cyclic curve, without a unit.

    Examples
    --------
    >>> [float(exponent) for exponent in morrow_exponents(0.2)]
    [-0.1, -0.5]
    """
    n = floats(hardening_exponent)
    return -n / (1 + 5 * n), -1 / (1 + 5 * n)
