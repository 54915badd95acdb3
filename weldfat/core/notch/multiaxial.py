"""Stress and strain at a weld toe under normal and shear stress in phase."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.material.curves import POISSON, CyclicCurve
from weldfat.core.notch.rules import neuber_stress

_PLASTIC_POISSON = 0.5  # Plastic strain keeps the volume.


def von_mises(normal: Numbers, shear: Numbers) -> Floats:
    return floats(np.sqrt(normal**2 + 3 * shear**2))


def largest_principal(normal: Numbers, shear: Numbers) -> Floats:
    return floats(normal / 2 + np.hypot(normal / 2, shear))


def hoffmann_seeger(curve: CyclicCurve, normal: Floats, shear: Floats) -> tuple[Floats, ...]:
    """e1, e2, e3 and the strain normal to the surface, by Hoffmann and Seeger (1985).

    `normal` and `shear` are elastic notch stresses, and the toe cannot strain along the weld.
    Neuber's rule acts on the von Mises stress, and the two surface strains keep their ratio.
    """
    centre = normal * (1 + POISSON) / 2
    radius = np.hypot(normal * (1 - POISSON) / 2, shear)
    first = centre + radius
    second = centre - radius
    elastic_von_mises = np.sqrt(first**2 - first * second + second**2)
    stress = neuber_stress(curve, elastic_von_mises)
    strain = curve.strain(stress)

    is_loaded = radius > 0
    with np.errstate(invalid="ignore"):
        strain_ratio = (second - POISSON * first) / (first - POISSON * second)
        elastic_share = stress / (curve.elastic_modulus * strain)
    strain_ratio = np.where(is_loaded, strain_ratio, 0.0)
    elastic_share = np.where(is_loaded, elastic_share, 1.0)

    # Hencky's law shares the equivalent strain out among the three directions.
    poisson = _PLASTIC_POISSON - (_PLASTIC_POISSON - POISSON) * elastic_share
    stress_ratio = (strain_ratio + poisson) / (1 + poisson * strain_ratio)
    first_stress_over_modulus = strain / np.sqrt(1 - stress_ratio + stress_ratio**2)
    largest = first_stress_over_modulus * (1 - poisson * stress_ratio)
    in_surface = strain_ratio * largest
    through = -first_stress_over_modulus * poisson * (1 + stress_ratio)
    return largest, np.maximum(in_surface, through), np.minimum(in_surface, through), through


def principal_strains(components: list[Floats]) -> tuple[Floats, ...]:
    """e1 >= e2 >= e3 from xx, yy, zz and the engineering shears xy, yz, xz."""
    xx, yy, zz, xy, yz, xz = components
    tensor = np.array([[xx, xy / 2, xz / 2], [xy / 2, yy, yz / 2], [xz / 2, yz / 2, zz]])
    e3, e2, e1 = np.linalg.eigvalsh(np.moveaxis(tensor, -1, 0)).T
    return e1, e2, e3
