"""The start of a crack at the worst flaw of a toe."""

from dataclasses import replace
from typing import Self

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.notch.loop import Loop
from weldfat.methods.method import with_changes
from weldfat.methods.strain_life import StrainLife
from weldfat.methods.total_life.constants import Constants
from weldfat.results import TESTED_CYCLES

FLATTEST_EXPONENT = -0.06  # a b nearer to zero could make the joint's curve flatter than IIW's


class Initiation(StrainLife):
    """Strain-life in which no compression stops the damage.

    The loop is that under any residual tension. A residual `compression` then lowers its peak by a
    limited share, so that the curve never becomes flat.
    """

    compression: Floats
    constants: Constants

    def under(self, tension: Floats, compression: Floats, constants: Constants) -> Self:
        toe = with_changes(self.toe, residual=tension)
        return with_changes(self, toe=toe, compression=compression, constants=constants)

    def acting_peak(self, loop: Loop) -> Floats:
        peak = loop.max_stress
        lowered = np.maximum(peak + self.compression, (1 - self.constants.most_credit) * peak)
        return np.maximum(lowered, self.constants.least_opening * 2 * loop.stress_amplitude)

    @property
    def steepening(self) -> Floats:
        """The power on a life past the tests, which is under 1 for a very flat b."""
        return floats(np.minimum(self.curve.strength_exponent / FLATTEST_EXPONENT, 1))

    def _loop_cycles(self, loop: Loop) -> Floats:
        shift = self.acting_peak(loop) - loop.max_stress
        cycles = super()._loop_cycles(replace(loop, peak_stress=loop.peak_stress + shift))
        if (self.steepening == 1).all():
            return cycles
        return np.minimum(cycles, TESTED_CYCLES * (cycles / TESTED_CYCLES) ** self.steepening)
