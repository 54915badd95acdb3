"""Where a crack's growth ends: by fracture, or as what is left of the section yields."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.loading.cycles import Load, Weights

_INSTANTS = 72  # in a period of two waves that are out of phase


class Resistance(NamedTuple):
    """By step and joint: K under a stress of 1 and under the residual stress, each over the
    toughness; and the share of the section that is left."""

    axial: Floats
    bending: Floats
    residual: Floats
    ligament: Floats
    yield_strength: Floats

    def utilisations(self, step: int, load: Load) -> tuple[Floats, Floats]:
        """Against fracture, and against a plastic hinge in the ligament."""
        opening = Weights(self.axial[step], self.bending[step]).stress(load).maximum
        left = self.ligament[step]
        net = floats(0.0)
        for axial, bending in _peaks(load):
            hinge = (bending + np.hypot(bending, 3 * axial * left)) / (3 * left**2)
            net = np.maximum(net, hinge)
        return floats(opening + self.residual[step]), floats(net / self.yield_strength)

    def last_step(self, load: Load) -> Floats:
        """The step, with its fraction, at which either reaches 1; infinite if neither does."""
        before = np.maximum(*self.utilisations(0, load))
        found = np.where(before >= 1, 0.0, np.inf)
        for step in range(1, len(self.axial)):
            now = np.maximum(*self.utilisations(step, load))
            reached = np.isinf(found) & (now >= 1)
            found = np.where(reached, step - (now - 1) / np.maximum(now - before, 1e-30), found)
            before = now
        return np.where(np.isnan(before), np.nan, found)


def _peaks(load: Load) -> list[tuple[Floats, Floats]]:
    """The sizes of axial and bending stress that act together, at each instant that can matter."""
    if load.quarter is None:
        at_maximum = np.abs(load.axial.maximum), np.abs(load.bending.maximum)
        at_minimum = np.abs(load.axial.minimum), np.abs(load.bending.minimum)
        return [at_maximum, at_minimum]
    sizes = []
    for angle in np.linspace(0, 2 * np.pi, _INSTANTS, endpoint=False):
        waves = zip((load.axial, load.bending), load.quarter, strict=True)
        axial, bending = (
            np.abs(cycle.mean + cycle.amplitude * np.cos(angle) + later / 2 * np.sin(angle))
            for cycle, later in waves
        )
        sizes.append((axial, bending))
    return sizes


def share_of_step(step: int, last: Floats) -> Floats:
    """A step's weight in the trapezoidal rule, for an integral from step 0 to `last`."""
    below, above = np.clip(last - step + 1, 0, 1), np.clip(last - step, 0, 1)
    return floats((step > 0) * below**2 / 2 + above - above**2 / 2)
