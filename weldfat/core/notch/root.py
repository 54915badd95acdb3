"""The unfused root between the two fillet welds of a load-carrying joint. Lengths in mm."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, floats


class Root(NamedTuple):
    """The two fillet welds on a plate of this `thickness`, and the `penetration` of each.

    `throat` is the fillet's own, and `angle` lies between its face and the plate, in degrees.
    """

    thickness: Floats
    throat: Floats
    angle: Floats
    penetration: Floats

    @property
    def gap(self) -> Floats:
        """The unfused width."""
        return np.maximum(self.thickness - 2 * self.penetration, 0)

    @property
    def exists(self) -> Mask:
        return self.gap > 0

    @property
    def leg(self) -> Floats:
        """The leg of the largest weld with equal legs that fits into this one."""
        angle = np.radians(self.angle)
        return floats(self.throat / np.maximum(np.sin(angle), np.cos(angle)))

    @property
    def effective_throat(self) -> Floats:
        """The shortest way from the tip of the root to the weld's surface."""
        sine = np.sin(np.radians(self.angle))
        cosine = np.cos(np.radians(self.angle))
        along_plate = self.throat / sine
        misses_face = self.penetration * sine > along_plate * cosine
        to_face = self.throat + self.penetration * cosine
        to_toe = np.hypot(along_plate, self.penetration)
        return np.where(misses_face, to_toe, to_face)

    @property
    def stress_factor(self) -> Floats:
        """The stress on the throats over the axial stress in the plate; zero without a root."""
        carried_thickness = np.where(self.exists, self.thickness, 0.0)
        return carried_thickness / (2 * self.effective_throat)

    @property
    def bending_share(self) -> Floats:
        """What a bending stress does to the throats, over what the same axial stress does.

        The two welds carry the moment as a couple.
        """
        return self.thickness / (3 * (self.gap + self.effective_throat))
