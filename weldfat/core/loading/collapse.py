"""The stress that decides whether a section bears a load once."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers

PLASTIC_SHAPE_FACTOR = 1.5  # of a plate in bending


def section_stress(*stresses: Floats, bending_share: Numbers) -> Floats:
    """Von Mises's, of axial stress, a share of the bending and shear, on the worse face."""
    axial, bending, shear = stresses
    normal = np.abs(axial) + bending_share * np.abs(bending)
    return np.sqrt(normal**2 + 3 * shear**2)
