"""The start of a crack at the worst flaw of a toe."""

from dataclasses import replace
from typing import Self

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.notch.loop import Loop
from weldfat.methods.method import with_changes
from weldfat.methods.strain_life import StrainLife
from weldfat.methods.total_life.constants import Constants
from weldfat.results import TESTED_CYCLES

_FLATTEST_EXPONENT = -0.08  # a b nearer to zero could make the joint's curve flatter than IIW's
_FAR_CYCLES = 1e8  # past these, a fading compression could do the same
_FAR_POWER = 0.5  # so from there the life rises only as the square root of the curve's
STEEPENED = f"steeper past {TESTED_CYCLES:g} cycles, so that the curve does not become flat"


class Initiation(StrainLife):
    """Strain-life in which no compression stops the damage.

    The loop is that under any residual tension. A residual `compression` then lowers its peak by a
    limited share, so that the curve never becomes flat.
    """

    compression: Floats
    constants: Constants

    def under(self, tension: Floats, compression: Floats, constants: Constants) -> Self:
        """The same toe with this residual stress in MPa, of which one part or the other is zero."""
        toe = with_changes(self.toe, residual=tension)
        return with_changes(self, toe=toe, compression=compression, constants=constants)

    def acting_peak(self, loop: Loop) -> Floats:
        """The loop's peak, lowered by the compression within two limits."""
        peak = loop.max_stress
        with_most_credit = (1 - self.constants.most_credit) * peak
        lowered = np.maximum(peak + self.compression, with_most_credit)
        always_open = self.constants.least_opening * 2 * loop.stress_amplitude
        return np.maximum(lowered, always_open)

    def by_equation(self, loop: Loop) -> Floats:
        """The life on the strain-life curve, at the acting peak."""
        shift = self.acting_peak(loop) - loop.max_stress
        return super()._loop_cycles(replace(loop, peak_stress=loop.peak_stress + shift))

    def _loop_cycles(self, loop: Loop) -> Floats:
        power = np.minimum(self.curve.strength_exponent / _FLATTEST_EXPONENT, 1)
        cycles = _steeper(self.by_equation(loop), TESTED_CYCLES, power)
        return _steeper(cycles, _FAR_CYCLES, _FAR_POWER)


def _steeper(cycles: Floats, start: float, power: Numbers) -> Floats:
    """The lives, with their ratio to `start` raised to `power` where they are longer than that."""
    if np.all(power == 1):
        return cycles
    return np.minimum(cycles, start * (cycles / start) ** power)
