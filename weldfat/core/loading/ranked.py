"""The cycles of many signals in one table, with a row for each rank or group of ranks."""

from collections.abc import Sequence

import numpy as np

from weldfat.core.arrays import Floats, Ints, Mask, Numbers, floats
from weldfat.core.loading.channels import Count
from weldfat.core.loading.cycles import Cycle, Load
from weldfat.core.loading.rainflow import Counted, count_ranges
from weldfat.core.loading.signal import Signal

_GROWTH = 1.08  # Each group of ranks ends at so many times the rank at which it starts.
_POWER = 5  # the mean in this power errs on the safe side for a slope of 5 or less
_ALIKE = np.cos(np.radians(8))  # the least correlation of two signals that are blended
_MOST_MISSED = 0.02  # of a signal's standard deviation, by any range of its blend
_SINGULAR = 1e-10  # Two signals count as one below this ratio of their singular values.


def _table(load: Load, rows: int) -> Floats:
    """The load of one joint's cycles, by channel, tip and cycle."""
    return floats([np.broadcast_to(tip, (rows, 1)) for tip in load.tips]).reshape(3, 2, rows)


def _listed(table: Floats, counts: Floats, per_pass: Numbers) -> Count:
    """The count of a table by channel, tip, cycle and joint. Its signal is the first joint's."""
    axial, bending, shear = (Cycle(*tips) for tips in table)
    high, low = table[0, :, :, 0] + table[1, :, :, 0]
    signal = Signal(Counted(high, low, counts))
    return Count(signal, Load(axial, bending, shear), per_pass)


def with_shear(normal: Count, shear: Counted, means: Floats) -> Count:
    """One joint's cycles of normal stress, each with the cycle of shear that has the same rank.

    Both lists run from the narrowest cycle up. A channel that has no more stays at its mean.
    """
    counts = normal.signal.cycles.counts
    normal_ranks = np.cumsum(counts[::-1])
    shear_ranks = np.cumsum(shear.counts[::-1])
    ends = np.union1d(normal_ranks, shear_ranks)
    # The tips are listed from the widest cycle down, with one last cycle at rest.
    at_rest = np.broadcast_to(means[:, None, None], (3, 2, 1))
    widest_normal_first = _table(normal.cycles, len(counts))[..., ::-1]
    widest_shear_first = floats([shear.high, shear.low])[:, ::-1]
    normal_tips = np.concatenate([widest_normal_first, at_rest], axis=-1)
    shear_tips = np.concatenate([widest_shear_first, at_rest[2]], axis=-1)
    table = normal_tips[..., np.searchsorted(normal_ranks, ends)]
    table[2] = shear_tips[:, np.searchsorted(shear_ranks, ends)]
    counts = np.diff(ends, prepend=0)
    paired = _listed(table[..., None], counts, normal.per_pass)
    if shear_leads(paired.cycles, counts).all():
        return paired._replace(per_pass=float(shear.counts.sum()))
    return paired


def shear_leads(cycles: Load, counts: Floats) -> Mask:
    """Where the shear has the heavier cycles. A pass is counted in those of the heavier stress."""
    return np.asarray(counts @ cycles.torsion.range**3 > counts @ cycles.normal.range**3)


def side_by_side(each: Sequence[Count]) -> Count:
    """The cycles of several joints, from the widest down. One that has no more is at rest."""
    tables = []
    for count in each:
        counts = count.signal.cycles.counts
        table = np.repeat(_table(count.cycles, len(counts)), counts.astype(int), axis=-1)
        tables.append(table[..., ::-1] if count.between else table)
    rows = max(1, *(table.shape[-1] for table in tables))
    joined = np.zeros((3, 2, rows, len(tables)))
    for joint, table in enumerate(tables):
        joined[:, :, : table.shape[-1], joint] = table
    return _listed(joined, np.ones(rows), floats([count.per_pass for count in each]))


def rank_groups(most: int) -> Ints:
    """The ranks at which groups start and end. Each holds 8 % as many cycles as all before it."""
    steps = np.log(most) / np.log(_GROWTH)
    ends = _GROWTH ** np.arange(steps + 1)
    return np.append(0, np.unique(np.ceil(ends).astype(np.int64)))


def by_group(
    weights: Floats, channels: Floats, covariance: Floats, edges: Ints
) -> tuple[Cycle, Floats]:
    """Each weighted sum's cycles by group of ranks, and how many it has.

    A group has one range, about the middle of the widest. A sum that is nearly a blend of an
    earlier and a later one gets that blend of their ranges. The widest ranges of two signals add
    up to no less than those of their sum, so this errs high.
    """
    blends = _blends(weights, covariance, np.ptp(channels, axis=1))
    counted = np.flatnonzero(blends.any(axis=0))
    blends = blends[:, counted]
    ranges, totals, middles = _grouped_ranges(weights[counted], channels, edges)

    amplitudes = (blends @ ranges).T / 2
    # A middle is blended as a distance from its signal's mean, which is known for every sum.
    means = channels.mean(axis=1)
    middle = blends @ (middles - weights[counted] @ means) + weights @ means
    fewest_cycles = np.where(blends > 0, totals, np.inf).min(axis=1)
    return Cycle(middle + amplitudes, middle - amplitudes), fewest_cycles


def _grouped_ranges(
    weights: Floats, channels: Floats, edges: Ints
) -> tuple[Floats, Floats, Floats]:
    """For each weighted sum: its range by group, its cycles, and the middle of its widest."""
    summed_powers = np.zeros((len(weights), len(edges) - 1))
    totals = np.zeros(len(weights))
    middles = np.zeros(len(weights))
    for row, own_weights in enumerate(weights):
        ranges, middles[row] = count_ranges(own_weights @ channels)
        totals[row] = len(ranges)
        ranges = np.sort(ranges)[::-1]
        squares = ranges * ranges
        fifth_powers = squares * squares * ranges  # This is much faster than ranges**_POWER.
        starts = edges[edges < len(ranges)]
        summed_powers[row, : len(starts)] = np.add.reduceat(fifth_powers, starts)
    mean_ranges = (summed_powers / np.diff(edges)) ** (1 / _POWER)
    return mean_ranges, totals, middles


def _blends(weights: Floats, covariance: Floats, spans: Floats) -> Floats:
    """A square matrix that gives each sum as shares of those that have to be counted.

    A stretch of sums is halved until those within it are close to blends of its two ends.
    """
    blends = np.eye(len(weights))
    products = weights @ covariance @ weights.T
    spreads = np.sqrt(np.abs(np.diag(products)))
    stretches = [(0, len(weights) - 1)]
    while stretches:
        first, last = stretches.pop()
        if last - first < 2:
            continue
        ends = [first, last]
        inner = slice(first + 1, last)
        ends_are_alike = products[first, last] > _ALIKE * spreads[first] * spreads[last] > 0
        if ends_are_alike:
            inverse = np.linalg.pinv(products[np.ix_(ends, ends)], _SINGULAR)
            shares = products[inner, ends] @ inverse
            missed = np.abs(weights[inner] - shares @ weights[ends]) @ spans
            if (shares > 0).all() and (missed < _MOST_MISSED * spreads[inner]).all():
                blends[inner] = 0
                blends[inner, ends] = shares
                continue
        middle = (first + last) // 2
        stretches += [(first, middle), (middle, last)]
    return blends
