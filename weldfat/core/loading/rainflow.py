"""Rainflow counting as in ASTM E1049, exactly and without bins.

Turning points are held as extents: a peak's value, and a valley's with its sign changed. A range is
then the sum of two neighbours, and two ranges that share a point compare without any rounding.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from weldfat.core.arrays import Floats, Mask, floats

BLOCK = 1 << 15  # points that are worked on at once, to stay in the processor's cache
_FEW = 1000  # turning points for which another pass over an array is not worth its overhead
_POINTS_PER_FIND = 50  # A pass that finds less than one cycle in so many points is the last.
_MOST_LEFT = 0.7  # A round of blocks that leaves more than this share of the points is the last.
_SIGNS = np.array([1.0, -1.0])  # These take the extent of a peak, and of a valley, to its value.

# The cycles that have closed so far, in batches. A batch has each cycle's two ends, in any order.
_Closed: TypeAlias = list[tuple[Floats, Floats]]


class Counted(NamedTuple):
    """Cycles between two values of a signal, and how many there are of each."""

    high: Floats
    low: Floats
    counts: Floats

    def merged(self) -> "Counted":
        """The same cycles with equal ones added up, in order of range and then of mean."""
        # Complex numbers sort by their real part and then by their imaginary part, in one pass.
        order = np.argsort((self.high - self.low) + 1j * self.high)
        high = self.high[order]
        low = self.low[order]
        is_new = np.ones(len(high), dtype=bool)
        is_new[1:] = (high[1:] != high[:-1]) | (low[1:] != low[:-1])
        counts = np.bincount(np.cumsum(is_new) - 1, self.counts[order])
        return Counted(high[is_new], low[is_new], floats(counts))


def turning_points(signal: Floats) -> Floats:
    """The peaks and valleys of a signal, and its two ends. A plateau counts once."""
    moves = signal[1:] != signal[:-1]
    if not moves.all():
        signal = signal[np.concatenate([[True], moves])]
    if len(signal) < 3:
        return signal
    rises = signal[1:] > signal[:-1]
    turns = np.ones(len(signal), dtype=bool)
    np.not_equal(rises[1:], rises[:-1], out=turns[1:-1])
    return signal.take(np.flatnonzero(turns))


def closed_block(points: Floats, start: int) -> Floats:
    """The turning points of a signal that repeats, from one of its extremes round to it again."""
    return turning_points(np.concatenate([points[start:], points[: start + 1]]))


def count_cycles(signal: Floats, repeating: bool = False, block: int = BLOCK) -> Counted:
    """The signal's cycles. What stays open counts as half cycles, or closes if it is `repeating`.

    >>> counted = count_cycles(np.array([0.0, 100, 90, 95]))
    >>> (counted.high - counted.low).tolist(), counted.counts.tolist()
    ([100.0, 10.0, 5.0], [0.5, 0.5, 0.5])
    """
    closed: _Closed = []
    residue = signal
    while len(residue) > block:
        pieces = (floats(residue[start : start + block]) for start in range(0, len(residue), block))
        length_before = len(residue)
        residue = np.concatenate([_thin(piece, closed) for piece in pieces])
        if len(residue) > _MOST_LEFT * length_before:
            break
    residue = _close_all(_thin(floats(residue), closed), closed)
    if repeating and len(residue) > 1:
        # Only the largest cycle stays open, as its two halves.
        residue = _close_all(closed_block(residue, int(residue.argmax())), closed)
    batches = [*closed, (residue[:-1], residue[1:])]
    one = np.concatenate([first_ends for first_ends, _ in batches])
    other = np.concatenate([second_ends for _, second_ends in batches])
    full_cycles = len(one) - len(residue[1:])
    counts = np.ones(len(one))
    counts[full_cycles:] = 0.5
    return Counted(np.maximum(one, other), np.minimum(one, other), counts)


def count_ranges(signal: Floats) -> tuple[Floats, float]:
    """The ranges alone of a signal that repeats, and the middle of the widest. It is quicker.

    >>> count_ranges(np.array([0.0, 100, 90, 95]))
    (array([  5., 100.]), 50.0)
    """
    points = turning_points(signal)
    top = int(points.argmax())
    highest = float(points[top])
    lowest = float(points.min())
    points, _ = extents(closed_block(points, top))
    ranges = []
    while len(points) > 3:
        inside = _inner_cycles(points)
        starts = np.flatnonzero(inside)
        if len(starts) < len(points) / _POINTS_PER_FIND:
            closed: _Closed = []
            points[1::2] *= -1  # The extents become values again. The first point is a peak.
            _close_all(points, closed)
            ranges += [np.abs(one - other) for one, other in closed]
            break
        ranges.append(points[1:].take(starts) + points[2:].take(starts))
        points = _without(points, inside)
    return np.concatenate([*ranges, [highest - lowest]]), (highest + lowest) / 2


def extents(points: Floats) -> tuple[Floats, int]:
    """The points with each valley's sign changed, and the index of the first valley."""
    starts_at_peak = len(points) > 1 and points[0] > points[1]
    first_valley = 1 if starts_at_peak else 0
    flipped = points.copy()
    flipped[first_valley::2] *= -1
    return flipped, first_valley


def _thin(signal: Floats, closed: _Closed) -> Floats:
    """Take out, pass by pass, each cycle that lies within both its neighbours.

    Those cycles are added to `closed`, and the turning points that remain are returned. It stops
    when a pass finds few, since a signal that dies away and grows again gives only one in each.
    """
    points, first_valley = extents(turning_points(signal))
    while len(points) > _FEW:
        inside = _inner_cycles(points)
        starts = np.flatnonzero(inside)
        if len(starts) < len(points) / _POINTS_PER_FIND:
            break
        # Each cycle's first end is a peak (+1) or a valley (-1), and its second is the other.
        signs = _SIGNS.take((starts + first_valley) & 1)
        closed.append((points[1:].take(starts) * signs, points[2:].take(starts) * -signs))
        points = _without(points, inside)
    points[first_valley::2] *= -1
    return points


def _inner_cycles(points: Floats) -> Mask:
    """Where the two extents after this one lie within their neighbours."""
    inside = (points[2:-1] <= points[:-3]) & (points[1:-2] <= points[3:])
    if (inside[1:] & inside[:-1]).any():
        # Neighbouring cycles of equal range share a point. One at an odd index then gives way.
        odd = inside[1::2]
        even_before = inside[:-1:2]
        even_after = inside[2::2]
        odd &= ~even_before
        odd[: len(even_after)] &= ~even_after
    return inside


def _without(points: Floats, inside: Mask) -> Floats:
    """The points without the two ends of each of their inner cycles."""
    gone = np.zeros(len(points), dtype=bool)
    gone[1:-2] = inside
    gone[2:-1] |= inside
    return points.take(np.flatnonzero(~gone))


def _close_all(points: Floats, closed: _Closed) -> Floats:
    """Add every cycle that lies within its neighbours to `closed`, and return the residue.

    It uses a stack, and so takes linear time whatever the signal.
    """
    flipped, first_valley = extents(turning_points(points))
    stack: list[float] = []
    for start in range(0, len(flipped), BLOCK):
        ends: list[float] = []
        for point in flipped[start : start + BLOCK].tolist():
            while len(stack) > 2 and stack[-2] <= point and stack[-1] <= stack[-3]:
                if (len(stack) + first_valley) & 1:  # The top of the stack is a valley.
                    ends += (-stack.pop(), stack.pop())
                else:
                    ends += (stack.pop(), -stack.pop())
            stack.append(point)
        closed.append((floats(ends[::2]), floats(ends[1::2])))
    residue = floats(stack)
    residue[first_valley::2] *= -1
    return residue
