"""The stress that decides whether a section bears a load once."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers

PLASTIC_SHAPE_FACTOR = 1.5  # of a plate in bending


def section_stress(axial: Floats, bending: Floats, shear: Floats, bending_share: Numbers) -> Floats:
    """The von Mises stress on the worse face, where only a share of the bending counts."""
    normal = np.abs(axial) + bending_share * np.abs(bending)
    return np.sqrt(normal**2 + 3 * shear**2)
