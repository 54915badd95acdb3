"""Histories that were sampled at the same instants, and the search for their worst instant."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from weldfat.core.arrays import Floats, Ints, Numbers, floats

_AT_ONCE = 1 << 18  # instants times joints
_IN_STEP = 1 - 1e-12  # the correlation of two histories that are one but for rounding
_LEAST_VARIANCE = 1e-12  # for a direction in which the scaled histories do not move
_DISTANCE_MARGIN = 1.001  # It keeps rounding from ending a search too early.


class Recording:
    """Some histories and their statistics. `samples` are by history and instant."""

    def __init__(self, samples: Floats, duration: float | None) -> None:
        self.samples = samples
        self.duration = duration
        self.means = floats(samples.mean(axis=1))
        self.covariance = np.atleast_2d(np.cov(samples, bias=True))
        is_steady = np.ptp(samples, axis=1) == 0
        self.covariance[is_steady] = 0
        self.covariance[:, is_steady] = 0
        self.means[is_steady] = samples[is_steady, 0]

    def product(self, one: Floats, other: Floats) -> Floats:
        """The covariance of two sums, from their gains by joint and history."""
        return floats(((one @ self.covariance) * other).sum(axis=-1))

    def spread(self, gains: Floats) -> Floats:
        """The standard deviation of a sum, from its gains by joint and history."""
        return np.sqrt(np.maximum(self.product(gains, gains), 0))

    @cached_property
    def lead(self) -> int | None:
        """The history that all others follow in proportion, if there is one."""
        spreads = np.sqrt(np.diag(self.covariance))
        first = int((spreads > 0).argmax())
        in_step = np.abs(self.covariance[first]) >= _IN_STEP * spreads[first] * spreads
        return first if in_step.all() else None

    @cached_property
    def _from_the_furthest(self) -> tuple[Ints, Floats]:
        """The instants by falling distance from the mean, and each one's distance.

        No sum of the histories lies further from its mean than so many standard deviations.
        """
        spreads = np.sqrt(np.diag(self.covariance))
        units = np.where(spreads > 0, spreads, 1)
        variances, axes = np.linalg.eigh(self.covariance / np.outer(units, units))
        whitening = axes.T / np.sqrt(np.maximum(variances, _LEAST_VARIANCE))[:, None] / units
        distances = np.linalg.norm(whitening @ (self.samples - self.means[:, None]), axis=0)
        order = np.argsort(-distances)
        return order, distances[order] * _DISTANCE_MARGIN

    def highest(
        self,
        measure: Callable[[Floats], Floats],
        spread: Floats,
        floor: Numbers = -np.inf,
    ) -> tuple[Floats, Ints]:
        """Each joint's highest value of a measure, and its instant.

        `measure` takes samples, and gives a value by instant and joint. It must not exceed its
        value at the means by more than `spread` for each unit of distance. The search may end
        early for a joint that stays below `floor`.
        """
        length = self.samples.shape[1]
        order: Ints = np.arange(length)
        distances = np.full(length, np.inf)
        stride = _AT_ONCE
        if len(spread) > 1:
            order, distances = self._from_the_furthest
            stride = max(_AT_ONCE // len(spread), 1)
        at_means = measure(self.means[:, None])[0]
        best = np.full(len(spread), -np.inf)
        instant = np.zeros(len(spread), dtype=int)
        for start in range(0, length, stride):
            some = order[start : start + stride]
            values = measure(self.samples[:, some])
            highest = values.max(axis=0)
            instant = np.where(highest > best, some[values.argmax(axis=0)], instant)
            best = np.maximum(best, highest)
            still_possible = at_means + spread * distances[start]
            if (still_possible <= np.maximum(best, floor)).all():
                break
        return best, instant
