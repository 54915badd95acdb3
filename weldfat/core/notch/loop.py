"""The stable stress-strain loop at a notch under a constant amplitude."""

from dataclasses import dataclass

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import Cycle
from weldfat.core.material.curves import CyclicCurve
from weldfat.core.notch.rules import Rule, neuber_stress


@dataclass(frozen=True)
class Loop:
    """A loop that hangs from its first peak. `side` is +1 if that is its upper tip, else -1.

    At that peak, `peak_load` is the elastic notch stress and `peak_stress` the true one.
    """

    side: Floats
    peak_load: Floats
    peak_stress: Floats
    stress_amplitude: Floats
    strain_amplitude: Floats

    @property
    def mean_stress(self) -> Floats:
        return self.peak_stress - self.side * self.stress_amplitude

    @property
    def max_stress(self) -> Floats:
        return self.peak_stress + (1 - self.side) * self.stress_amplitude

    @property
    def min_stress(self) -> Floats:
        return self.peak_stress - (1 + self.side) * self.stress_amplitude


def stable_loop(curve: CyclicCurve, elastic: Cycle, residual: Numbers, rule: Rule) -> Loop:
    """The loop for a cycle of elastic notch stress. It hangs from the tip of larger |L + sr|."""
    side = np.where(elastic.mean + residual < 0, -1.0, 1.0)
    peak_load = np.where(side > 0, elastic.maximum, elastic.minimum)
    amplitude = neuber_stress(curve, elastic.amplitude)
    peak = rule(curve, peak_load, residual)
    return Loop(side, peak_load, peak, amplitude, curve.strain(amplitude))


def remaining_residual_stress(
    curve: CyclicCurve, loop: Loop, residual: Numbers, rule: Rule
) -> Floats:
    """The stress at the notch once the load is taken off from the first peak, by Masing's rule.

    A load that only relieves the residual stress leaves it where the rule puts it without load.
    """
    unloaded = loop.peak_stress - 2 * neuber_stress(curve, loop.peak_load / 2)
    relieves = np.abs(loop.peak_load + residual) < np.abs(residual)
    if not relieves.any():
        return unloaded
    without_load = rule(curve, np.zeros_like(loop.peak_load), residual)
    return floats(np.where(relieves, without_load, unloaded))
