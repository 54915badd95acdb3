"""A load as it is stated: axial, bending and shear stress, which no site has added yet."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.loading.collapse import section_stress
from weldfat.core.loading.cycles import Cycle, Load, Weights
from weldfat.core.loading.signal import Signal

PROPORTIONAL = 0.99  # the least correlation of normal and shear stress that are in phase
_CANCELLED = 1e-12  # Two channels cancel where their sum has less than this share of their squares.


class Count(NamedTuple):
    """The cycles of one pass at a site, by cycle and joint.

    Where the signal keeps its order, `between` gives the load of cycles between any of its values,
    and the site's stress `rises` with the signal or falls with it. `parts` are the rows of each
    event. The cycles are `alike` where they are a constant amplitude after all.
    """

    signal: Signal
    cycles: Load
    per_pass: Numbers
    between: Callable[[Floats, Floats], Load] | None = None
    rises: Mask = np.ones(1, dtype=bool)
    parts: Sequence[slice] = ()
    is_alike: bool = False


class Channels(ABC):
    """Each site adds the channels with its own `Weights` at each instant, and only then counts.

    Where a method takes `passes`, a random load has the peak that is expected once in so many.
    Without them it has its stated peak. Arrays have the joints on their last axis.
    """

    duration: float | None = None  # of one pass, in s
    is_random: bool = False
    is_unbounded: bool = False  # it has no largest range
    has_one_signal: ClassVar[bool] = False  # every channel is a multiple of it
    is_sifted: bool = False  # like joints share a count, which is near but not exact

    @abstractmethod
    def extremes(self, passes: Numbers | None = None) -> Load:
        """Each channel's own highest and lowest stress, which need not come together."""

    @abstractmethod
    def envelope(self, weights: Weights, passes: Numbers | None = None) -> Load:
        """The cycle from the site's lowest stress to its highest."""

    def sure_envelope(self, weights: Weights) -> Load:
        """The same without random peaks, which may never come."""
        return self.envelope(weights)

    @abstractmethod
    def instants(self, passes: Numbers | None = None) -> Load:
        """On the first axis, the instants among which any sum of the channels is at its worst."""

    @abstractmethod
    def count(self, weights: Weights) -> Count:
        """The site's cycles in one pass."""

    @property
    @abstractmethod
    def products(self) -> Floats:
        """By channel, channel and joint: the product of two amplitudes, summed over a pass."""

    @property
    @abstractmethod
    def is_one_count(self) -> bool:
        """Whether the cycles that one site counts are those of any other, in another size."""

    def differences(self, weights: Weights) -> list[Numbers]:
        """Joints keep the order of their cycles only if they are alike in all of these."""
        return []

    def section_stress(
        self, bending_share: Numbers, passes: Numbers | None = None, floor: Numbers = 0.0
    ) -> Floats:
        """The von Mises stress at the worst instant, on the face where the bending adds.

        A stress below `floor` need not be exact.
        """
        instants = self.instants(passes)
        axial, bending, shear = (cycle.maximum for cycle in instants.channels)
        return floats(section_stress(axial, bending, shear, bending_share).max(axis=0))

    def shear_correlation(self, weights: Weights) -> Floats:
        """The size of the correlation between the site's normal stress and the shear.

        It is 1 where either is steady.
        """
        normal, shear, both = self._normal_and_shear(weights)
        moves = normal * shear > 0
        divisor = np.sqrt(np.where(moves, normal * shear, 1))
        return np.where(moves, np.abs(both) / divisor, 1.0)

    def is_out_of_phase(self, weights: Weights) -> Mask:
        """Where the site's normal stress and the shear move together, but not in proportion."""
        return self.shear_correlation(weights) < PROPORTIONAL

    def is_disproportionate(self, weights: Weights) -> Mask:
        """Where normal stress and shear do not keep one proportion throughout the pass."""
        return self.is_out_of_phase(weights)

    def _normal_and_shear(self, weights: Weights) -> tuple[Floats, Floats, Floats]:
        """The `products` of the normal stress with itself, of the shear, and of the two."""
        products = self.products
        axial, bending = weights
        apart = axial**2 * products[0, 0] + bending**2 * products[1, 1]
        normal = apart + 2 * axial * bending * products[0, 1]
        normal = np.where(normal < _CANCELLED * apart, 0.0, normal)
        shear = products[2, 2]
        both = axial * products[0, 2] + bending * products[1, 2]
        return normal, shear, both


def at_instants(stresses: Sequence[Floats]) -> Load:
    """A load whose cycles have no range, from the three channels at some instants."""
    axial, bending, shear = (Cycle(stress, stress) for stress in np.broadcast_arrays(*stresses))
    return Load(axial, bending, shear)


def tips_as_instants(load: Load) -> Load:
    """The two tips of a cycle, as two instants."""
    stresses = floats(np.broadcast_arrays(*load.tips)).reshape(3, 2, -1)
    return at_instants(list(stresses))


def compact(values: Mask) -> Mask:
    """One element where all joints have the same, so that arrays by cycle stay narrow."""
    flat = np.ravel(values)
    return flat[:1] if flat.all() or not flat.any() else flat
