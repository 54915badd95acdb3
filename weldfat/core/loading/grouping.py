"""Many cycles as few groups of like ones, for work that is repeated at each depth of a crack."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.loading.cycles import NO_CYCLE, Cycle, Load, Weights

MOST_UNGROUPED = 20_000  # cycles
_RANGE_STEP = 0.005  # The ranges in a group differ by at most this, in their natural logarithm.
_LEAST_RANGE = 1e-3  # All ranges below this share of the widest count as one.
_MEAN_STEPS = 24


class Groups(NamedTuple):
    """The mean `load` of each group of cycles, and the `counts` of cycles that each holds.

    `of_cycle` is each cycle's group, and `shares` its part of that group's count. `of_cycle` is
    empty where every cycle is a group of its own.
    """

    load: Load
    counts: Floats
    of_cycle: Ints
    shares: Floats

    def spread(self, damage: Floats) -> Floats:
        """Each cycle's part of its group's damage."""
        return damage[self.of_cycle] * self.shares if len(self.of_cycle) else damage


def ungrouped(load: Load, counts: Floats) -> Groups:
    """Each cycle as a group of its own."""
    return Groups(load, counts, np.zeros(0, dtype=np.int64), floats(1.0))


def grouped(load: Load, counts: Floats, weights: Weights) -> Groups:
    """The cycles in groups that have the same range at the site within 0.5 %, and a like mean.

    The joints' loads are multiples of each other, so the widest one's decides the groups.
    """
    if len(counts) <= MOST_UNGROUPED:
        return ungrouped(load, counts)
    normal = weights.stress(load)
    joint = int(normal.range.max(axis=0).argmax())
    index = _group_numbers(normal.range[:, joint], normal.mean[:, joint])
    totals = floats(np.bincount(index, counts))
    shares = counts / totals[index]

    def mean_tips(tips: Floats) -> Floats:
        is_same_in_all_cycles = tips.ndim < 2
        if is_same_in_all_cycles:
            return tips
        return np.column_stack([np.bincount(index, shares * of_joint) for of_joint in tips.T])

    def mean_cycle(cycle: Cycle) -> Cycle:
        if cycle is NO_CYCLE:
            return cycle
        return Cycle(mean_tips(cycle.maximum), mean_tips(cycle.minimum))

    mean_load = Load(
        axial=mean_cycle(load.axial),
        bending=mean_cycle(load.bending),
        torsion=mean_cycle(load.torsion),
        secondary=mean_cycle(load.secondary),
    )
    return Groups(mean_load, totals, index, shares[:, None])


def _group_numbers(ranges: Floats, means: Floats) -> Ints:
    """Each cycle's group. The groups are numbered from zero up, and none is empty."""
    widest = ranges.max() or 1
    range_class = np.log(np.maximum(ranges / widest, _LEAST_RANGE)) // _RANGE_STEP
    mean_step = np.ptp(means) / (_MEAN_STEPS - 1) or 1
    mean_class = (means - means.min()) // mean_step
    cell = ((range_class - range_class.min()) * _MEAN_STEPS + mean_class).astype(np.int64)
    group_of_cell = np.cumsum(np.bincount(cell) > 0) - 1
    return np.asarray(group_of_cell[cell])
