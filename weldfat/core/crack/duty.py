"""The growth of a crack under the cycles of a service load, which act together at each depth."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.crack.growth import Crack
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.grouping import Groups

_SPACING = 0.1  # radians, between the weights at which independent channels are counted
_SAME_WEIGHTS = 1e-9  # Weights that turn by less than this share of a spacing need one count.
_LEAST_RANGE = 1e-30  # It lets cycles that all have no range share the damage by their counts.


@dataclass(frozen=True, eq=False)
class Driven:
    """A crack under the grouped cycles of one pass.

    `instants` gives the loads at which it may break. Where the channels are independent, the
    cycles change as the crack's weights do, and `recount` gives those for other weights.
    """

    crack: Crack
    groups: Groups
    residual: Floats
    instants: Callable[[], Load]
    recount: Callable[[Weights], "Driven"] | None = None

    def _rates(self, step: int) -> Floats:
        """The growth in one pass, by group of cycles and joint."""
        per_cycle = self.crack.rate(step, self.groups.load, self.residual)
        return self.groups.counts[:, None] * per_cycle

    @cached_property
    def _recounted_rates(self) -> Floats | None:
        """The growth in one pass by depth and joint, where the cycles change with the depth.

        The load is counted at evenly spaced weights. A depth between two of them gets a blend of
        their growth. Growth is convex in the weights, so the blend errs on the high side.
        """
        if self.recount is None:
            return None
        path = self.crack.path
        # The weights lie halfway between whole steps, so that none leaves a channel out.
        places = np.arctan2(path.bending, path.axial) / _SPACING - 0.5
        if np.ptp(places, axis=0).max() < _SAME_WEIGHTS:
            return None
        # A blend of two neighbouring weights is shorter than either, and this makes up for it.
        size = np.hypot(path.axial, path.bending) / np.cos(_SPACING / 2)
        total = np.zeros(path.depth.shape)
        for node in np.union1d(np.floor(places), np.ceil(places)):
            angle = (node + 0.5) * _SPACING
            weights = Weights(np.cos(angle), np.sin(angle))
            there = self.recount(weights)
            turned = path._replace(axial=size * weights.axial, bending=size * weights.bending)
            there = replace(there, crack=replace(there.crack, path=turned))
            shares = np.maximum(1 - np.abs(places - node), 0)
            for step in np.flatnonzero(shares.any(axis=1)).tolist():
                total[step] += shares[step] * there._rates(step).sum(axis=0)
        return total

    def _rate(self, step: int) -> Floats:
        """The growth in one pass, by joint."""
        if self._recounted_rates is None:
            return floats(self._rates(step).sum(axis=0))
        return floats(self._recounted_rates[step])

    def _lengths(self) -> Floats:
        """The depth that each step stands for, up to any fracture, by step and joint."""
        resistance = self.crack.path.resistance
        if resistance is None:
            return self.crack.lengths()
        last = resistance.last_step(self.instants()).min(axis=0)
        return floats(list(self.crack.lengths_to(last)))

    def damage(self) -> Floats:
        """Each cycle's share of one over the passes to failure, with cycles on the first axis.

        Small cycles count from where the crack is deep enough for them.
        """
        lengths = self._lengths()
        if self._recounted_rates is None:
            passes, shares = self._by_growth(lengths)
        else:
            passes = np.where(lengths == 0, 0, lengths / self._recounted_rates).sum(axis=0)
            shares = self._by_range()
        is_arrested = passes == np.inf  # at some depth, no cycle passes the threshold
        damage = np.where(is_arrested, 0.0, shares / passes)
        breaks_at_once = passes == 0
        return self.groups.spread(np.where(breaks_at_once, self.groups.counts[:, None], damage))

    def _by_growth(self, lengths: Floats) -> tuple[Floats, Floats]:
        """The passes to failure, and the share of them that each group's growth stands for."""
        passes = floats(0.0)
        spent = floats(0.0)
        for step, length in enumerate(lengths):
            rates = self._rates(step)
            total = np.where(length == 0, 1, rates.sum(axis=0))
            passes = passes + length / total
            spent = spent + rates * (length / total**2)
        return passes, spent / passes

    def _by_range(self) -> Floats:
        """Each group's share by the cube of its range at the start. Other depths have others."""
        ranges = self.crack.path.weights(0).stress(self.groups.load).range
        cubes = self.groups.counts[:, None] * np.maximum(ranges, _LEAST_RANGE) ** 3
        return floats(cubes / cubes.sum(axis=0))

    def growth(self) -> Floats:
        """The passes of the load that it takes to reach each depth, by step and joint."""
        depth = self.crack.path.depth
        # The passes for each unit of ln(depth) are summed by the trapezoidal rule.
        slowness = floats([depth[step] / self._rate(step) for step in range(len(depth))])
        passes = np.cumsum((slowness[1:] + slowness[:-1]) / 2 * self.crack.path.log_step, axis=0)
        # They are then scaled so as to end at the life, which is found by Simpson's rule.
        life = (self.crack.lengths() * slowness / depth).sum(axis=0)
        is_arrested = life == np.inf
        passes *= np.where(is_arrested, 1, life / passes[-1])
        return np.vstack([np.zeros_like(depth[:1]), passes])
