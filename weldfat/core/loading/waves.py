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
# Waves are in phase, but for rounding, within these.
_IN_PHASE_SINE = 1e-9
_IN_PHASE_CORRELATION = 1 - 1e-12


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

        # As complex amplitudes the waves simply add, and the sum's angle says when it peaks.
        bending_wave = bending.amplitude * np.exp(1j * self.bending_phase)
        top = -np.angle(weights.axial * axial.amplitude + weights.bending * bending_wave)
        axial_high, bending_high, _ = self._at(top)
        axial_low, bending_low, _ = self._at(top + np.pi)
        axial_later, bending_later, _ = self._at(top + np.pi / 2)
        return Load(
            axial=Cycle(axial_high, axial_low),
            bending=Cycle(bending_high, bending_low),
            torsion=torsion.ordered,
            quarter=Quarter(2 * (axial_later - axial.mean), 2 * (bending_later - bending.mean)),
        )

    def instants(self, passes: Numbers | None = None) -> Load:
        if self.bending_phase is None and self.shear_phase is None:
            return tips_as_instants(self.load)
        angles = np.linspace(0, 2 * np.pi, _INSTANTS, endpoint=False)
        return at_instants(self._at(angles[:, None]))

    def count(self, weights: Weights) -> Count:
        one = Counted(floats([1.0]), floats([-1.0]), floats([1.0]))
        envelope = replace(self.envelope(weights), quarter=None)
        by_cycle_and_joint = envelope * np.ones((1, 1))
        return Count(Signal(one), by_cycle_and_joint, per_pass=1.0, is_alike=True)

    @cached_property
    def products(self) -> Floats:
        waves = zip(self.load.channels, self._phases, strict=True)
        turned = [cycle.amplitude * np.exp(1j * phase) for cycle, phase in waves]
        amplitudes = np.array(np.broadcast_arrays(*turned)).reshape(3, -1)
        return floats((amplitudes[:, None] * amplitudes.conj()).real)

    @property
    def is_one_count(self) -> bool:
        if self.bending_phase is None:
            return True
        return bool((np.abs(np.sin(self.bending_phase)) < _IN_PHASE_SINE).all())

    def is_out_of_phase(self, weights: Weights) -> Mask:
        """Any phase but 0 or 180 degrees is one, since it is stated and not measured."""
        if self.bending_phase is None and self.shear_phase is None:
            return np.zeros(1, dtype=bool)
        return self.shear_correlation(weights) < _IN_PHASE_CORRELATION
