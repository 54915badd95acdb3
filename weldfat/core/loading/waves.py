"""A constant amplitude: three sine waves of one frequency."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.loading.channels import Channels, Count, at_instants, tips_as_instants
from weldfat.core.loading.cycles import Cycle, Load, Quarter, Weights
from weldfat.core.loading.rainflow import Counted
from weldfat.core.loading.signal import Signal

_INSTANTS = 360  # in one period; the worst of them is within 0.004 % of the true peak


@dataclass(frozen=True, eq=False)
class Waves(Channels):
    """Without phases, the channels are at each `maximum` of the `load` together.

    Phases are in radians from the axial wave.
    """

    load: Load
    bending_phase: Floats | None = None
    shear_phase: Floats | None = None

    @property
    def _phases(self) -> tuple[Numbers, Numbers, Numbers]:
        bending = 0.0 if self.bending_phase is None else self.bending_phase
        shear = 0.0 if self.shear_phase is None else self.shear_phase
        return 0.0, bending, shear

    def _at(self, angle: Floats) -> list[Floats]:
        """The three channels at this angle of the axial wave."""
        waves = zip(self.load.channels, self._phases, strict=True)
        return [cycle.mean + cycle.amplitude * np.cos(angle + phase) for cycle, phase in waves]

    def extremes(self, passes: Numbers | None = None) -> Load:
        return Load(self.load.axial.ordered, self.load.bending.ordered, self.load.torsion.ordered)

    def envelope(self, weights: Weights, passes: Numbers | None = None) -> Load:
        axial, bending, torsion = self.load.channels
        if self.bending_phase is None:
            falls = weights.axial * axial.range + weights.bending * bending.range < 0
            return Load(axial.swapped(falls), bending.swapped(falls), torsion.ordered)
        turned = bending.amplitude * np.exp(1j * self.bending_phase)
        top = -np.angle(weights.axial * axial.amplitude + weights.bending * turned)
        high = self._at(top)
        low = self._at(top + np.pi)
        later = self._at(top + np.pi / 2)
        quarter = Quarter(2 * (later[0] - axial.mean), 2 * (later[1] - bending.mean))
        cycles = Cycle(high[0], low[0]), Cycle(high[1], low[1])
        return Load(*cycles, torsion.ordered, quarter=quarter)

    def instants(self, passes: Numbers | None = None) -> Load:
        if self.bending_phase is None and self.shear_phase is None:
            return tips_as_instants(self.load)
        angles = np.linspace(0, 2 * np.pi, _INSTANTS, endpoint=False)
        return at_instants(self._at(angles[:, None]))

    def count(self, weights: Weights) -> Count:
        one = Counted(floats([1.0]), floats([-1.0]), floats([1.0]))
        envelope = replace(self.envelope(weights), quarter=None)
        return Count(Signal(one), envelope * np.ones((1, 1)), 1.0, is_alike=True)

    @cached_property
    def products(self) -> Floats:
        waves = zip(self.load.channels, self._phases, strict=True)
        turned = [cycle.amplitude * np.exp(1j * phase) for cycle, phase in waves]
        amplitudes = np.array(np.broadcast_arrays(*turned)).reshape(3, -1)
        return floats((amplitudes[:, None] * amplitudes.conj()).real)

    @property
    def is_one_count(self) -> bool:
        return self.bending_phase is None or bool((np.abs(np.sin(self.bending_phase)) < 1e-9).all())

    def is_out_of_phase(self, weights: Weights) -> Mask:
        """Any phase but 0 or 180 degrees is one, since it is stated and not measured."""
        if self.bending_phase is None and self.shear_phase is None:
            return np.zeros(1, dtype=bool)
        return self.shear_correlation(weights) < 1 - 1e-12
