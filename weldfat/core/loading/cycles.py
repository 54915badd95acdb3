"""A stress cycle, the load of one cycle at a site, and a site's factors on that load."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers


@dataclass(frozen=True)
class Cycle:
    """Cycles between two stresses."""

    maximum: Floats
    minimum: Floats

    @property
    def range(self) -> Floats:
        return self.maximum - self.minimum

    @property
    def amplitude(self) -> Floats:
        return self.range / 2

    @property
    def mean(self) -> Floats:
        return (self.maximum + self.minimum) / 2

    @property
    def peak(self) -> Floats:
        """The larger magnitude of the two stresses."""
        return np.maximum(np.abs(self.maximum), np.abs(self.minimum))

    @property
    def ratio(self) -> Floats:
        """R = minimum / maximum: minus infinity for a cycle from zero into compression."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return self.minimum / self.maximum

    @property
    def ordered(self) -> "Cycle":
        """The same two stresses, with the higher as the maximum."""
        if not (self.maximum < self.minimum).any():
            return self
        return Cycle(np.maximum(self.maximum, self.minimum), np.minimum(self.maximum, self.minimum))

    def swapped(self, where: Mask) -> "Cycle":
        """With the two stresses exchanged in some places."""
        if self is NO_CYCLE or not where.any():
            return self
        maximum = np.where(where, self.minimum, self.maximum)
        minimum = np.where(where, self.maximum, self.minimum)
        return Cycle(maximum, minimum)

    def __add__(self, other: "Cycle") -> "Cycle":
        return Cycle(self.maximum + other.maximum, self.minimum + other.minimum)

    def __sub__(self, other: "Cycle") -> "Cycle":
        return Cycle(self.maximum - other.maximum, self.minimum - other.minimum)

    def __mul__(self, factor: Numbers) -> "Cycle":
        return Cycle(self.maximum * factor, self.minimum * factor)


NO_CYCLE = Cycle(np.zeros(()), np.zeros(()))


class Quarter(NamedTuple):
    """The ranges of two sine waves between the instants a quarter period after a cycle's tips."""

    axial: Floats
    bending: Floats


@dataclass(frozen=True)
class Load:
    """The nominal stresses of a cycle at one site.

    Each `maximum` of axial and bending stress is its value at the instant when the site's own
    stress is highest, and each `minimum` that when it is lowest. A channel that opposes the site's
    stress therefore has a negative range. Torsion has its own extremes.

    `secondary` is that part of `bending` which misalignment adds. Waves that are out of phase have
    a `quarter`. The envelope of a random load has a `sure` part, which is all but its random peaks.
    """

    axial: Cycle = NO_CYCLE
    bending: Cycle = NO_CYCLE
    torsion: Cycle = NO_CYCLE
    secondary: Cycle = NO_CYCLE
    quarter: Quarter | None = None
    sure: Cycle | None = None

    @property
    def channels(self) -> tuple[Cycle, Cycle, Cycle]:
        return self.axial, self.bending, self.torsion

    @property
    def tips(self) -> list[Floats]:
        """The maximum and the minimum of axial stress, then those of bending, then of torsion."""
        tips = []
        for cycle in self.channels:
            tips += [cycle.maximum, cycle.minimum]
        return tips

    @property
    def normal(self) -> Cycle:
        """The nominal normal stress at the surface."""
        return (self.axial + self.bending).ordered

    @property
    def primary(self) -> Cycle:
        """The nominal normal stress without what misalignment adds."""
        if self.secondary is NO_CYCLE:
            return self.normal
        return (self.axial + self.bending - self.secondary).ordered

    @property
    def relaxing(self) -> Cycle:
        """What may be credited with relaxing residual stress: no misalignment, no random peak."""
        return self.primary if self.sure is None else self.sure

    def unpressed(self, envelope: "Load") -> "Load":
        """The load, raised until the envelope's peak is zero where that stays in compression."""
        peak = envelope.normal.maximum
        if not (peak < 0).any():
            return self
        # The lift is shared between the channels by how far each peak lies below zero.
        axial_gap = np.minimum(envelope.axial.maximum, 0)
        both_gaps = axial_gap + np.minimum(envelope.bending.maximum, 0)
        lift = np.maximum(-peak, 0)
        axial_lift = lift * axial_gap / np.where(both_gaps < 0, both_gaps, 1)
        bending_lift = lift - axial_lift
        axial = self.axial + Cycle(axial_lift, axial_lift)
        bending = self.bending + Cycle(bending_lift, bending_lift)
        return replace(self, axial=axial, bending=bending)

    @property
    def is_steady(self) -> Mask:
        return np.asarray(
            (self.axial.range == 0) & (self.bending.range == 0) & (self.torsion.range == 0)
        )

    @property
    def is_opposed(self) -> Mask:
        """Where axial and bending stress move against each other, or against the site's stress."""
        return np.asarray((self.axial.range < 0) | (self.bending.range < 0))

    @property
    def bending_share(self) -> Floats:
        """The range of bending, over the two ranges added."""
        bending = np.abs(self.bending.range)
        whole = np.abs(self.axial.range) + bending
        return bending / np.where(whole == 0, 1, whole)

    def __mul__(self, factor: Numbers) -> "Load":
        """A factor above 1 leaves the `sure` part as it is, since it earns no relaxation."""
        scaled = Load(self.axial * factor, self.bending * factor, self.torsion * factor)
        if self.secondary is not NO_CYCLE:
            scaled = replace(scaled, secondary=self.secondary * factor)
        if self.quarter is not None:
            quarter = Quarter(self.quarter.axial * factor, self.quarter.bending * factor)
            scaled = replace(scaled, quarter=quarter)
        if self.sure is not None:
            scaled = replace(scaled, sure=self.sure * np.minimum(factor, 1))
        return scaled


class Weights(NamedTuple):
    """A site's factors on axial and on bending stress."""

    axial: Numbers
    bending: Numbers

    def signed(self, load: Load) -> Cycle:
        """The weighted sum at the load's two tips."""
        return load.axial * self.axial + load.bending * self.bending

    def stress(self, load: Load) -> Cycle:
        """The highest and the lowest value of the weighted sum."""
        cycle = self.signed(load)
        if load.quarter is None:
            return cycle.ordered
        later = self.axial * load.quarter.axial + self.bending * load.quarter.bending
        amplitude = np.hypot(cycle.range, later) / 2
        return Cycle(cycle.mean + amplitude, cycle.mean - amplitude)

    def mean_factor(self, load: Load) -> Floats:
        """The two factors, weighted by the ranges of their channels."""
        return self.axial + load.bending_share * (self.bending - self.axial)

    def nominal_amplitude(self, load: Load) -> Floats:
        """The nominal amplitude that gives the site's own, when multiplied by `mean_factor`."""
        if not load.is_opposed.any():
            return load.normal.amplitude
        return self.stress(load).amplitude / self.mean_factor(load)


NOMINAL = Weights(1.0, 1.0)
