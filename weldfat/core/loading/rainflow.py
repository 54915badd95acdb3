"""Rainflow counting as in ASTM E1049, exactly and without bins.

Turning points are held as extents: a peak's value, and a valley's with its sign changed. A range is
then the sum of two neighbours, and two ranges that share a point compare without any rounding.
"""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, floats

BLOCK = 1 << 15  # points that are worked on at once, to stay in the processor's cache
_FEW = 1000  # turning points for which another pass over an array is not worth its overhead


class Counted(NamedTuple):
    """Cycles between two values of a signal, and how many there are of each."""

    high: Floats
    low: Floats
    counts: Floats

    def merged(self) -> "Counted":
        """With equal cycles added up, in order of range and then of mean."""
        order = np.argsort((self.high - self.low) + 1j * self.high)
        high, low = self.high[order], self.low[order]
        new = np.ones(len(high), dtype=bool)
        new[1:] = (high[1:] != high[:-1]) | (low[1:] != low[:-1])
        return Counted(
            high[new], low[new], floats(np.bincount(np.cumsum(new) - 1, self.counts[order]))
        )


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
    closed: list[tuple[Floats, Floats]] = []
    residue = signal
    while len(residue) > block:
        pieces = (floats(residue[start : start + block]) for start in range(0, len(residue), block))
        before, residue = len(residue), np.concatenate([_thin(piece, closed) for piece in pieces])
        if len(residue) > 0.7 * before:
            break
    residue = _close_all(_thin(floats(residue), closed), closed)
    if repeating and len(residue) > 1:
        # Only the largest cycle stays open, as its two halves.
        residue = _close_all(closed_block(residue, int(residue.argmax())), closed)
    ends = [*closed, (residue[:-1], residue[1:])]
    one, other = (np.concatenate(side) for side in zip(*ends, strict=True))
    counts = np.ones(len(one))
    counts[len(one) - len(residue[1:]) :] = 0.5
    return Counted(np.maximum(one, other), np.minimum(one, other), counts)


def count_ranges(signal: Floats) -> tuple[Floats, float]:
    """The ranges alone of a signal that repeats, and the middle of the widest. It is quicker.

    >>> count_ranges(np.array([0.0, 100, 90, 95]))
    (array([  5., 100.]), 50.0)
    """
    points = turning_points(signal)
    top = int(points.argmax())
    highest, lowest = float(points[top]), float(points.min())
    points, ranges = extents(closed_block(points, top))[0], []
    while len(points) > 3:
        inside = _inner_cycles(points)
        starts = np.flatnonzero(inside)
        if len(starts) < len(points) / 50:
            closed: list[tuple[Floats, Floats]] = []
            points[1::2] *= -1
            _close_all(points, closed)
            ranges += [np.abs(one - other) for one, other in closed]
            break
        ranges.append(points[1:].take(starts) + points[2:].take(starts))
        points = _without(points, inside)
    return np.concatenate([*ranges, [highest - lowest]]), (highest + lowest) / 2


def extents(points: Floats) -> tuple[Floats, int]:
    """The points with each valley's sign changed, and the index of the first valley."""
    first_valley = int(len(points) > 1 and points[0] > points[1])
    flipped = points.copy()
    flipped[first_valley::2] *= -1
    return flipped, first_valley


def _thin(signal: Floats, closed: list[tuple[Floats, Floats]]) -> Floats:
    """Take out, pass by pass, each cycle that lies within both its neighbours.

    It stops when a pass finds few: a signal that dies away and grows again gives one a pass.
    """
    points, first_valley = extents(turning_points(signal))
    while len(points) > _FEW:
        inside = _inner_cycles(points)
        starts = np.flatnonzero(inside)
        if len(starts) < len(points) / 50:
            break
        signs = 1 - 2.0 * ((starts + first_valley) & 1)
        closed.append((points[1:].take(starts) * signs, points[2:].take(starts) * -signs))
        points = _without(points, inside)
    points[first_valley::2] *= -1
    return points


def _inner_cycles(points: Floats) -> Mask:
    """Where the two extents after this one lie within their neighbours."""
    inside = (points[2:-1] <= points[:-3]) & (points[1:-2] <= points[3:])
    if (inside[1:] & inside[:-1]).any():  # equal ranges share a point: take every other one
        odd = inside[1::2]
        odd &= ~inside[:-1:2]
        odd[: len(inside[2::2])] &= ~inside[2::2]
    return inside


def _without(points: Floats, inside: Mask) -> Floats:
    gone = np.zeros(len(points), dtype=bool)
    gone[1:-2] = inside
    gone[2:-1] |= inside
    return points.take(np.flatnonzero(~gone))


def _close_all(points: Floats, closed: list[tuple[Floats, Floats]]) -> Floats:
    """The same with a stack, which takes linear time whatever the signal. Returns the residue."""
    flipped, first_valley = extents(turning_points(points))
    stack: list[float] = []
    for start in range(0, len(flipped), BLOCK):
        ends: list[float] = []
        for point in flipped[start : start + BLOCK].tolist():
            while len(stack) > 2 and stack[-2] <= point and stack[-1] <= stack[-3]:
                if (len(stack) + first_valley) & 1:
                    ends += (-stack.pop(), stack.pop())
                else:
                    ends += (stack.pop(), -stack.pop())
            stack.append(point)
        closed.append((floats(ends[::2]), floats(ends[1::2])))
    residue = floats(stack)
    residue[first_valley::2] *= -1
    return residue
