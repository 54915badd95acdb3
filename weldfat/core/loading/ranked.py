"""The cycles of many signals in one table, with a row for each rank or group of ranks."""

import numpy as np

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.loading.cycles import Cycle
from weldfat.core.loading.rainflow import count_cycles, count_ranges

_GROWTH = 1.08
_POWER = 5  # the mean in this power errs on the safe side for a slope of 5 or less
_ALIKE = np.cos(np.radians(8))  # the least correlation of two signals that are blended
_MOST_MISSED = 0.02  # of a signal's standard deviation, by any range of its blend


def by_rank(weights: Floats, channels: Floats) -> tuple[Cycle, Floats]:
    """Each weighted sum's cycles from the widest down, by rank and sum, and how many it has.

    The signals repeat. One that has no more cycles stays at its mean.
    """
    each = []
    for signal in (own @ channels for own in weights):
        high, low, counts = count_cycles(signal, repeating=True)
        if len(counts) > 1:  # the widest is listed last, as two halves
            high, low = high[:-1], low[:-1]
        order = np.argsort((low - high) - 1j * high)
        each.append((high[order], low[order]))
    counted = floats([len(high) for high, _ in each])
    tips = np.tile(weights @ channels.mean(axis=1), (2, max(int(counted.max()), 1), 1))
    for column, own in enumerate(each):
        tips[:, : len(own[0]), column] = own
    return Cycle(*tips), counted


def rank_groups(most: int) -> Ints:
    """The ranks at which groups start and end. Each holds 8 % as many cycles as all before it."""
    ends = _GROWTH ** np.arange(np.log(most) / np.log(_GROWTH) + 1)
    return np.append(0, np.unique(np.ceil(ends).astype(np.int64)))


def by_group(
    weights: Floats, channels: Floats, covariance: Floats, edges: Ints
) -> tuple[Cycle, Floats]:
    """The same with one range for each group of ranks, all about the middle of the widest.

    A sum that is nearly a blend of an earlier and a later one gets that blend of their ranges. The
    widest ranges of two signals add up to no less than those of their sum, so this errs high.
    """
    blends = _blends(weights, covariance, np.ptp(channels, axis=1))
    counted = np.flatnonzero(blends.any(axis=0))
    sums, totals, middles = np.zeros((len(counted), len(edges) - 1)), *np.zeros((2, len(counted)))
    for row, signal in enumerate(own @ channels for own in weights[counted]):
        ranges, middles[row] = count_ranges(signal)
        ranges = np.sort(ranges)[::-1]
        starts, squares = edges[edges < len(ranges)], ranges * ranges
        sums[row, : len(starts)] = np.add.reduceat(squares * squares * ranges, starts)
        totals[row] = len(ranges)
    blends, means = blends[:, counted], channels.mean(axis=1)
    halves = (blends @ (sums / np.diff(edges)) ** (1 / _POWER)).T / 2
    middle = blends @ (middles - weights[counted] @ means) + weights @ means
    return Cycle(middle + halves, middle - halves), np.where(blends > 0, totals, np.inf).min(axis=1)


def _blends(weights: Floats, covariance: Floats, spans: Floats) -> Floats:
    """Each sum as shares of those that have to be counted."""
    blends, products = np.eye(len(weights)), weights @ covariance @ weights.T
    spreads, stretches = np.sqrt(np.abs(np.diag(products))), [(0, len(weights) - 1)]
    while stretches:
        first, last = stretches.pop()
        if last - first < 2:
            continue
        ends, inner = [first, last], slice(first + 1, last)
        if products[first, last] > _ALIKE * spreads[first] * spreads[last] > 0:
            shares = products[inner, ends] @ np.linalg.pinv(products[np.ix_(ends, ends)], 1e-10)
            missed = np.abs(weights[inner] - shares @ weights[ends]) @ spans
            if (shares > 0).all() and (missed < _MOST_MISSED * spreads[inner]).all():
                blends[inner] = 0
                blends[inner, ends] = shares
                continue
        stretches += [(first, (first + last) // 2), ((first + last) // 2, last)]
    return blends
