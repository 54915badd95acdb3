"""The fatigue notch factor from Kt and the toe radius. Lengths in mm, strengths in MPa."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats


def peterson_length(tensile_strength: Numbers) -> Floats:
    """a = 0.0254 (2070/Su)^1.8."""
    return 0.0254 * (2070 / floats(tensile_strength)) ** 1.8


def neuber_length(tensile_strength: Numbers) -> Floats:
    """a = 10^(-(Su - 134)/586). Khatib et al. (2016) print it without the minus sign."""
    return floats(10 ** (-(floats(tensile_strength) - 134) / 586))


def peterson_sensitivity(toe_radius: Numbers, material_length: Numbers) -> Floats:
    """Notch sensitivity by Peterson (1959)."""
    return 1 / (1 + floats(material_length) / toe_radius)


def neuber_sensitivity(toe_radius: Numbers, material_length: Numbers) -> Floats:
    """Notch sensitivity by Neuber (1946)."""
    return floats(1 / (1 + np.sqrt(material_length / toe_radius)))


def notch_factor(kt: Numbers, sensitivity: Numbers) -> Floats:
    """Kf = 1 + q (Kt - 1).

    >>> round(float(notch_factor(2.0, peterson_sensitivity(2.24, peterson_length(520)))), 2)
    1.88
    """
    return 1 + sensitivity * (floats(kt) - 1)


def peterson_worst_radius(material_length: Numbers, exponent: Numbers) -> Floats:
    """The radius at which Peterson's Kf peaks, where Kt - 1 goes as r^-exponent.

    >>> float(peterson_worst_radius(0.3, 0.5))
    0.3
    """
    return floats(material_length * np.maximum(1 / exponent - 1, 0))


def neuber_worst_radius(material_length: Numbers, exponent: Numbers) -> Floats:
    """The radius at which Neuber's Kf peaks. It has no peak from an exponent of a half up."""
    return floats(material_length * np.maximum(0.5 / exponent - 1, 0) ** 2)
