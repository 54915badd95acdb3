"""Many cycles as few groups of like ones, for work that is repeated at each depth of a crack."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.loading.cycles import NO_CYCLE, Cycle, Load, Weights

MOST_UNGROUPED = 20_000
_RANGE_STEP, _MEAN_STEPS = 0.005, 24


class Groups(NamedTuple):
    """`of_cycle` is each cycle's group, and `shares` its part of that group's count."""

    load: Load
    counts: Floats
    of_cycle: Ints
    shares: Floats

    def spread(self, damage: Floats) -> Floats:
        """The groups' damage, by cycle."""
        return damage[self.of_cycle] * self.shares if len(self.of_cycle) else damage


def ungrouped(load: Load, counts: Floats) -> Groups:
    """Each cycle as a group of its own."""
    return Groups(load, counts, np.zeros(0, dtype=np.int64), floats(1.0))


def grouped(load: Load, counts: Floats, weights: Weights) -> Groups:
    """By the site's range within 0.5 %, and by its mean.

    The joints' loads are multiples of the widest one's.
    """
    if len(counts) <= MOST_UNGROUPED:
        return ungrouped(load, counts)
    normal = weights.stress(load)
    joint = int(normal.range.max(axis=0).argmax())
    spans, means = normal.range[:, joint], normal.mean[:, joint]
    size = np.log(np.maximum(spans / (spans.max() or 1), 1e-3)) // _RANGE_STEP
    level = (means - means.min()) // (np.ptp(means) / (_MEAN_STEPS - 1) or 1)
    keys = ((size - size.min()) * _MEAN_STEPS + level).astype(np.int64)
    index = (np.cumsum(np.bincount(keys) > 0) - 1)[keys]
    totals = floats(np.bincount(index, counts))
    shares = counts / totals[index]

    def mean(ends: Floats) -> Floats:
        if ends.ndim < 2:
            return ends
        return np.column_stack([np.bincount(index, shares * column) for column in ends.T])

    parts = load.axial, load.bending, load.torsion, load.secondary
    cycles = (c if c is NO_CYCLE else Cycle(mean(c.maximum), mean(c.minimum)) for c in parts)
    axial, bending, torsion, secondary = cycles
    return Groups(Load(axial, bending, torsion, secondary), totals, index, shares[:, None])
