"""A service load of one signal, which each joint scales to its own stresses."""

from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.loading.channels import Channels, Count, compact, tips_as_instants
from weldfat.core.loading.cycles import NO_CYCLE, Cycle, Load, Weights
from weldfat.core.loading.signal import Signal


@dataclass(eq=False)
class Scaled(Channels):
    """Axial, bending and shear stress are each a gain times the signal, plus an offset."""

    has_one_signal = True

    signal: Signal
    gains: tuple[Numbers, ...]
    offsets: tuple[Numbers, ...]
    _counts: dict[bytes, Count] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        random = self.signal.random
        self.duration = self.signal.duration
        self.is_random = random is not None
        self.is_unbounded = random is not None and random.moments is not None

    def _channel(self, index: int, first: Floats, second: Floats) -> Cycle:
        """One channel's stresses at two values of the signal."""
        gain = self.gains[index]
        offset = self.offsets[index]
        if not np.any(gain) and not np.any(offset):
            return NO_CYCLE
        return Cycle(gain * first + offset, gain * second + offset)

    def _rises(self, weights: Weights) -> Mask:
        """Where the site's stress rises with the signal."""
        gain = weights.axial * self.gains[0] + weights.bending * self.gains[1]
        return compact(np.asarray(gain >= 0))

    def _between(self, rises: Mask, high: Floats, low: Floats) -> Load:
        tips = Cycle(high, low).swapped(~rises)
        axial = self._channel(0, tips.maximum, tips.minimum)
        bending = self._channel(1, tips.maximum, tips.minimum)
        return Load(axial, bending, self._channel(2, high, low).ordered)

    def _at_extremes(self, passes: Numbers | None) -> Load:
        high, low = self.signal.extremes(passes)
        axial, bending, shear = (self._channel(index, high, low) for index in range(3))
        return Load(axial, bending, shear)

    def extremes(self, passes: Numbers | None = None) -> Load:
        load = self._at_extremes(passes)
        return Load(load.axial.ordered, load.bending.ordered, load.torsion.ordered)

    def envelope(self, weights: Weights, passes: Numbers | None = None) -> Load:
        high, low = self.signal.extremes(passes)
        return self._between(self._rises(weights), high, low)

    def sure_envelope(self, weights: Weights) -> Load:
        if not self.is_random:
            return self.envelope(weights)
        return self._between(self._rises(weights), np.zeros(1), np.zeros(1))

    def instants(self, passes: Numbers | None = None) -> Load:
        return tips_as_instants(self._at_extremes(passes))

    def count(self, weights: Weights) -> Count:
        rises = self._rises(weights)
        if rises.tobytes() not in self._counts:
            high, low, counts = self.signal.cycles
            between = partial(self._between, rises)
            cycles = between(high[:, None], low[:, None])
            count = Count(self.signal, cycles, float(counts.sum()), between, rises)
            self._counts[rises.tobytes()] = count
        return self._counts[rises.tobytes()]

    @cached_property
    def products(self) -> Floats:
        high, low, counts = self.signal.cycles
        squares = counts @ ((high - low) / 2) ** 2
        gains = floats(np.broadcast_arrays(*self.gains)).reshape(3, -1)
        return floats(gains[:, None] * gains * squares)

    @property
    def is_one_count(self) -> bool:
        return True

    def is_out_of_phase(self, weights: Weights) -> Mask:
        return np.zeros(1, dtype=bool)
