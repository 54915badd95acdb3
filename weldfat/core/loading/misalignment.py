"""The bending that misalignment adds to an axial load: Hobbacher (2016), after Maddox (1985)."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.loading.cycles import Cycle, Load, Quarter

_LEAST_ANGLE = 1e-9  # It lets tan(x) / x and tanh(x) / x come to 1 at no stress.


class Misalignment(NamedTuple):
    """A joint midway between supports `span` apart, with an offset and a kink in radians.

    `restraint` is 6 for plates that are free to rotate and 3 for restrained ones. `covered` is the
    magnification that a method has built in, and that is not added again. With a `sense` of -1 the
    bending takes from the membrane stress. A kink grows no further below the `lowest` stress.
    """

    thickness: Floats
    offset: Numbers
    restraint: Numbers
    kink: Numbers
    span: Numbers
    elastic_modulus: Numbers
    pinned: bool
    covered: Numbers = 1.0
    sense: Numbers = 1.0
    lowest: Numbers = -np.inf

    def _angle(self, stress: Floats) -> Floats:
        """The argument of the functions by which a kink grows. It buckles at a right angle."""
        strain = np.abs(stress) / self.elastic_modulus
        slenderness = self.span / self.thickness * np.sqrt(3 * strain)
        angle = slenderness if self.pinned else slenderness / 2
        return np.maximum(angle, _LEAST_ANGLE)

    def buckles(self, stress: Floats) -> Mask:
        """Where this membrane stress buckles a kinked plate."""
        return np.asarray((self.kink > 0) & (stress < 0) & (self._angle(stress) >= np.pi / 2))

    def _whole(self, stress: Floats) -> Floats:
        """km at a membrane stress. Tension straightens a kink; NaN where compression buckles it."""
        angle = self._angle(np.maximum(stress, np.minimum(self.lowest, 0)))
        bent = np.where(angle < np.pi / 2, np.tan(angle), np.nan)
        straightening = np.where(stress >= 0, np.tanh(angle), bent) / angle
        deflection = self.kink * self.span / 4
        end_factor = 6 if self.pinned else 3
        angular = end_factor * deflection / self.thickness * straightening
        axial = self.restraint * self.offset / (2 * self.thickness)
        return floats(1 + axial + np.where(self.kink > 0, angular, 0))

    def magnification(self, stress: Floats) -> Floats:
        """km at a membrane stress, divided by what is `covered`. It is at least 1."""
        return np.maximum(self._whole(stress) / self.covered, 1)

    def _added(self, axial: Cycle) -> Cycle:
        """The bending at the two tips of a cycle of membrane stress, before its sense."""
        high = axial.ordered.maximum
        low = axial.ordered.minimum
        magnified_range = (self._whole(high) * high - self._whole(low) * low) / self.covered
        added_range = np.maximum(magnified_range - (high - low), 0)
        added_peak = (self.magnification(high) - 1) * high
        return Cycle(added_peak, added_peak - added_range).swapped(axial.range < 0)

    def slope(self, axial: Cycle) -> Floats:
        """The bending for each unit of membrane stress, over the whole of this cycle.

        A cycle that is steady, or that would buckle the plate, gets the slope at no stress.
        """
        at_rest = self.magnification(floats(0.0)) - 1
        has_secant = (axial.range != 0) & ~self.buckles(axial.ordered.minimum)
        secant = self._added(axial).range / np.where(has_secant, axial.range, 1)
        return floats(self.sense * np.where(has_secant, secant, at_rest))

    def apply(self, load: Load) -> Load:
        """The load with the bending that its membrane stress causes."""
        added = self._added(load.axial) * self.sense
        bent = replace(load, bending=load.bending + added, secondary=added)
        if load.quarter is None:
            return bent
        amplitude = np.hypot(load.axial.range, load.quarter.axial) / 2
        whole = Cycle(load.axial.mean + amplitude, load.axial.mean - amplitude)
        later = load.quarter.bending + self.slope(whole) * load.quarter.axial
        return replace(bent, quarter=Quarter(load.quarter.axial, later))
