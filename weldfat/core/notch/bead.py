"""The shape of a welded joint. Lengths in mm, angles in degrees."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, Mask, Numbers, floats
from weldfat.core.joint_types import Section

BUTTS = ("butt", "single-butt")


class Bead(NamedTuple):
    """The sharp profile, and the radius that rounds its toe. What a type lacks is zero.

    `length` runs along the loaded plate: a butt's cap width, or a fillet's leg. A measured
    `contour` takes the place of the toe and the face, as `weldfat.core.fe.shape.Shape` has it.
    """

    type: Section
    thickness: Floats
    toe_radius: Floats
    flank_angle: Floats
    length: Floats
    attachment_thickness: Floats
    outer_diameter: Floats
    penetration: Numbers = 0.0
    undercut: Numbers = 0.0
    contour: bytes = b""

    def take(self, index: Ints | Mask) -> "Bead":
        """The beads of some of the joints. A size that all of them share stays as it is."""
        arrays = {name: size for name, size in self._asdict().items() if np.ndim(size)}
        return self._replace(**{name: size[index] for name, size in arrays.items()})

    @property
    def height(self) -> Floats:
        """How far the weld stands above the plate."""
        angle = np.radians(self.flank_angle)
        if self.type in BUTTS:
            return self.length / 2 * np.tan(angle / 2)
        return self.length * np.tan(angle)

    @property
    def largest_toe_radius(self) -> Floats:
        """The radius whose arc would take up the whole weld face."""
        angle = np.radians(self.flank_angle)
        if self.type in BUTTS:
            # An arc of any radius can touch both the plate and a cap that has some width.
            return np.where(self.length > 0, np.inf, np.nan)
        return floats(self.length / np.cos(angle) / np.tan(angle / 2))


def cap_angle(width: Numbers, height: Numbers) -> Floats:
    """The flank angle of a circular cap."""
    return floats(np.degrees(2 * np.arctan(2 * height / width)))
