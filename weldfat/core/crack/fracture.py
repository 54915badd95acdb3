"""Where a crack's growth ends: by fracture, or as what is left of the section yields."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.loading.cycles import Cycle, Load, Weights

_INSTANTS = 72  # in a period of two waves that are out of phase
_LEAST_RISE = 1e-30  # It keeps a utilisation that does not rise from dividing by zero.


class Resistance(NamedTuple):
    """How near a cracked section is to failure. All but `yield_strength` are by step and joint.

    `axial` and `bending` are K under a stress of 1, and `residual` is K under the residual stress,
    each divided by the toughness. `ligament` is the share of the section that is left.
    """

    axial: Floats
    bending: Floats
    residual: Floats
    ligament: Floats
    yield_strength: Floats

    def utilisations(self, step: int, load: Load) -> tuple[Floats, Floats]:
        """The utilisation against fracture, and that against a hinge in the ligament."""
        opening = Weights(self.axial[step], self.bending[step]).stress(load).maximum
        left = self.ligament[step]
        net = floats(0.0)
        for axial, bending in _peaks(load):
            hinge = (bending + np.hypot(bending, 3 * axial * left)) / (3 * left**2)
            net = np.maximum(net, hinge)
        return floats(opening + self.residual[step]), floats(net / self.yield_strength)

    def last_step(self, load: Load) -> Floats:
        """The step, with its fraction, at which a utilisation reaches 1, or else infinity."""
        before = np.maximum(*self.utilisations(0, load))
        found = np.where(before >= 1, 0.0, np.inf)
        for step in range(1, len(self.axial)):
            now = np.maximum(*self.utilisations(step, load))
            reached = np.isinf(found) & (now >= 1)
            overshoot = (now - 1) / np.maximum(now - before, _LEAST_RISE)
            found = np.where(reached, step - overshoot, found)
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
        axial = _wave_at(angle, load.axial, load.quarter.axial)
        bending = _wave_at(angle, load.bending, load.quarter.bending)
        sizes.append((np.abs(axial), np.abs(bending)))
    return sizes


def _wave_at(angle: float, cycle: Cycle, quarter_range: Floats) -> Floats:
    """A sine wave's stress at this angle after the instant of the cycle's maximum."""
    return floats(cycle.mean + cycle.amplitude * np.cos(angle) + quarter_range / 2 * np.sin(angle))


def share_of_step(step: int, last: Floats) -> Floats:
    """A step's weight in the trapezoidal rule, for an integral from step 0 to `last`."""
    # These are the shares that the integral covers of the intervals before and after the step.
    before = np.clip(last - step + 1, 0, 1)
    after = np.clip(last - step, 0, 1)
    from_before = before**2 / 2 if step > 0 else 0.0
    return floats(from_before + after - after**2 / 2)
