"""The cycles of many signals in one table, with a row for each rank or group of ranks."""

from collections.abc import Sequence

import numpy as np

from weldfat.core.arrays import Floats, Ints, Mask, Numbers, floats
from weldfat.core.loading.channels import Count
from weldfat.core.loading.cycles import Cycle, Load
from weldfat.core.loading.rainflow import Counted, count_ranges
from weldfat.core.loading.signal import Signal

_GROWTH = 1.08
_POWER = 5  # the mean in this power errs on the safe side for a slope of 5 or less
_ALIKE = np.cos(np.radians(8))  # the least correlation of two signals that are blended
_MOST_MISSED = 0.02  # of a signal's standard deviation, by any range of its blend


def _table(load: Load, rows: int) -> Floats:
    """The load of one joint's cycles, by channel, tip and cycle."""
    tips = [tip for cycle in load.channels for tip in (cycle.maximum, cycle.minimum)]
    return floats([np.broadcast_to(tip, (rows, 1)) for tip in tips]).reshape(3, 2, rows)


def _listed(table: Floats, counts: Floats, per_pass: Numbers) -> Count:
    """From a table by channel, tip, cycle and joint."""
    axial, bending, shear = (Cycle(*tips) for tips in table)
    normal = table[0, :, :, 0] + table[1, :, :, 0]
    signal = Signal(Counted(normal[0], normal[1], counts))
    return Count(signal, Load(axial, bending, shear), per_pass)


def with_shear(normal: Count, shear: Counted, means: Floats) -> Count:
    """One joint's cycles of normal stress, each with the cycle of shear that has the same rank.

    Both lists run from the narrowest cycle up. A channel that has no more stays at its mean.
    """
    counts = normal.signal.cycles.counts
    normal_ranks = np.cumsum(counts[::-1])
    shear_ranks = np.cumsum(shear.counts[::-1])
    ends = np.union1d(normal_ranks, shear_ranks)
    at_rest = np.broadcast_to(means[:, None, None], (3, 2, 1))
    normal_tips = np.concatenate([_table(normal.cycles, len(counts))[..., ::-1], at_rest], axis=-1)
    shear_tips = np.concatenate([floats([shear.high, shear.low])[:, ::-1], at_rest[2]], axis=-1)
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
    ends = _GROWTH ** np.arange(np.log(most) / np.log(_GROWTH) + 1)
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
