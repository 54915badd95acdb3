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


@dataclass(frozen=True)
class Crack:
    """A path and a law. Residual and `locked` tension act at all depths; compression fades.

    So does the stress of a peened `layer`, which is added to them. A crack that is `held_open` has
    tension enough never to close. Compression takes at most `most_credit` of a cycle's highest K.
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
            return 21 * span, 20 * span
        steady = (np.maximum(residual, 0) + self.locked) * path.uniform[step]
        steady = steady + (np.minimum(residual, 0) + self.layer) * path.fading[step]
        # A steady compression earns nothing, or a heavier load would shut the crack for good.
        lowest = np.maximum(cycle.minimum, -span)
        if self.most_credit is not None and (steady < 0).any():
            steady = np.maximum(steady, -self.most_credit * (lowest + span))
        lowest = lowest + steady
        return lowest + span, lowest

    def rate(self, step: Any, load: Load, residual: Floats) -> Floats:
        highest, lowest = self.intensities(step, load, residual)
        return self.law(highest, lowest, self.path.depth[step], self.path.threshold_share[step])

    def lengths(self) -> Floats:
        """The depth that each step stands for, by Simpson's rule in its logarithm."""
        depth = self.path.depth
        weights = np.resize([2 / 3, 4 / 3], len(depth))
        weights[[0, -1]] = 1 / 3
        return floats(weights[:, None] * depth * np.log(depth[1] / depth[0]))

    def lengths_to(self, last: Floats) -> Iterator[Floats]:
        """The same for growth that ends at the step `last`."""
        depth = self.path.depth
        for step in range(len(depth)):
            share = share_of_step(step, np.minimum(last, len(depth) - 1))
            yield share * depth[step] * np.log(depth[1] / depth[0])

    def cycles(self, load: Load, residual: Floats) -> Floats:
        """The life at a constant amplitude; without end if the crack stops on its way."""
        if self.path.resistance:
            each = enumerate(self.lengths_to(self.path.resistance.last_step(load)))
            parts = (np.where(d == 0, 0, d / self.rate(step, load, residual)) for step, d in each)
            return floats(sum(parts))
        lengths = self.lengths()
        loads = np.broadcast(load.normal.maximum, self.path.depth[0])
        stride, total = max(_AT_ONCE // loads.size, 1), floats(0.0)
        for start in range(0, len(lengths), stride):
            steps = (slice(start, start + stride), *[None] * (loads.ndim - 1))
            total = total + (lengths[steps] / self.rate(steps, load, residual)).sum(axis=0)
        return total
