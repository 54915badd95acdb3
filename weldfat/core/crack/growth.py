"""The cycles that a crack takes along its path."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.crack.fracture import share_of_step
from weldfat.core.crack.laws import Law
from weldfat.core.crack.path import CrackPath
from weldfat.core.loading.cycles import Load, Weights

_AT_ONCE = 1 << 15  # elements whose temporaries stay in the processor's cache
_HELD_OPEN = 20  # The lowest K of a crack that is held open, in ranges. It gives R = 0.95.


@dataclass(frozen=True)
class Crack:
    """A crack with its path, its law of growth, and the steady stresses on it in MPa.

    Residual tension and `locked` tension act at all depths. Residual compression fades below the
    surface, and so does the stress of a peened `layer`. A crack that is `held_open` has tension
    enough never to close. Compression takes at most `most_credit` of a cycle's highest K.
    """

    path: CrackPath
    law: Law
    locked: Numbers = 0.0
    layer: Numbers = 0.0
    held_open: bool = False
    most_credit: float | None = None

    def intensities(self, step: Any, load: Load, residual: Floats) -> tuple[Floats, Floats]:
        """The highest and lowest K at one depth, or at those of an index."""
        path = self.path
        cycle = Weights(path.axial[step], path.bending[step]).stress(load)
        span = cycle.range
        if self.held_open:
            return (_HELD_OPEN + 1) * span, _HELD_OPEN * span
        steady = (np.maximum(residual, 0) + self.locked) * path.uniform[step]
        steady = steady + (np.minimum(residual, 0) + self.layer) * path.fading[step]
        # A steady compression earns nothing, or a heavier load would shut the crack for good.
        lowest = np.maximum(cycle.minimum, -span)
        if self.most_credit is not None and (steady < 0).any():
            steady = np.maximum(steady, -self.most_credit * (lowest + span))
        lowest = lowest + steady
        return lowest + span, lowest

    def rate(self, step: Any, load: Load, residual: Floats) -> Floats:
        """The growth in one cycle, in mm, at one depth or at those of an index."""
        highest, lowest = self.intensities(step, load, residual)
        return self.law(highest, lowest, self.path.depth[step], self.path.threshold_share[step])

    def lengths(self) -> Floats:
        """The depth that each step stands for, by Simpson's rule in its logarithm."""
        depth = self.path.depth
        weights = np.resize([2 / 3, 4 / 3], len(depth))
        weights[[0, -1]] = 1 / 3
        return floats(weights[:, None] * depth * self.path.log_step)

    def lengths_to(self, last: Floats) -> Iterator[Floats]:
        """The depth that each step stands for, if growth ends at the fractional step `last`."""
        depth = self.path.depth
        for step in range(len(depth)):
            share = share_of_step(step, np.minimum(last, len(depth) - 1))
            yield share * depth[step] * self.path.log_step

    def cycles(self, load: Load, residual: Floats) -> Floats:
        """The life at a constant amplitude; without end if the crack stops on its way."""
        if self.path.resistance is not None:
            return self._cycles_to(self.path.resistance.last_step(load), load, residual)
        lengths = self.lengths()
        loads = np.broadcast(load.normal.maximum, self.path.depth[0])
        # Several steps are taken at once. They get a first axis, before all those of the load.
        stride = max(_AT_ONCE // loads.size, 1)
        load_axes = [np.newaxis for _ in range(loads.ndim - 1)]
        total = floats(0.0)
        for start in range(0, len(lengths), stride):
            steps = (slice(start, start + stride), *load_axes)
            total = total + (lengths[steps] / self.rate(steps, load, residual)).sum(axis=0)
        return total

    def _cycles_to(self, last: Floats, load: Load, residual: Floats) -> Floats:
        """The life of a crack that breaks at the fractional step `last`."""
        total = floats(0.0)
        for step, length in enumerate(self.lengths_to(last)):
            total = total + np.where(length == 0, 0, length / self.rate(step, load, residual))
        return floats(total)
