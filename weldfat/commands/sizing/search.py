"""The search for the value of a key at which a verdict turns: a scan, which is then narrowed."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weldfat.case.keys import KEYS
from weldfat.core.arrays import Floats, Ints, Mask, Objects, floats
from weldfat.verdict import Bound
from weldfat.worksheet.sheet import Worksheet

# A trial takes values of the key, by joint and trial, and gives the outcome of each.
Trial = Callable[[Floats], Floats]
MET = 1.0
MISSED = 0.0  # an outcome is NaN where there is no result

_SCANNED = 48  # values of the key, between two of which the verdict is seen to turn
_SPANS = {"mm": (0.05, 2000.0), "MPa": (0.5, 3000.0)}  # that are scanned, by the key's unit
_OTHER_SPAN = 1000  # any other key is scanned to this factor below and above its own value
_WIDEST_CYCLE = 20  # 1 - R, so that a stress ratio is scanned from -19
_NARROWEST_CYCLE = 0.01  # to 0.99
_INSIDE = 1e-9  # the share by which the scan stays within a key's limits
_FEW_JOINTS = 100  # for fewer, a design curve takes hardly longer for many trials than for one
_ROUNDING_MARGIN = 6e-6  # a share of a value; rounding to six digits moves it by 5e-6 at most


class Search(NamedTuple):
    """Each of the `rounds` tries so many `points` between a value that passes and one that fails.

    Both searches narrow the gap at least a million times.
    """

    points: int
    rounds: int


_BISECTION = Search(points=1, rounds=20)
_MANY_AT_ONCE = Search(points=15, rounds=6)


class Turn(NamedTuple):
    """For each joint, two neighbours of the scan between which its verdict turns.

    `turns` counts all of a joint's turns. Where it is zero, the other fields mean nothing.
    """

    turns: Ints
    passing: Floats
    failing: Floats
    passes_above: Mask

    @property
    def is_found(self) -> Mask:
        return self.turns > 0

    @property
    def sides(self) -> Objects:
        """The field `passes_when`."""
        sides = np.where(self.passes_above, Bound.AT_LEAST.value, Bound.AT_MOST.value).astype(
            object
        )
        sides[~self.is_found] = None
        return sides


def scan_grid(sheet: Worksheet, key: str) -> Floats:
    """Rising values, by joint and trial, over all that the key may reasonably be."""
    if key.endswith("stress_ratio"):
        ratios = 1 - np.geomspace(_WIDEST_CYCLE, _NARROWEST_CYCLE, _SCANNED)
        return np.tile(ratios, (sheet.size, 1))
    spec = KEYS[key]
    is_always_negative = spec.high <= 0
    usual = -1.0 if is_always_negative else 1.0
    stated = sheet.spread(floats(sheet.peek(key)) if sheet.has(key) else usual)
    size = np.where(stated == 0, 1, np.abs(stated))
    low, high = _SPANS.get(spec.unit, (size / _OTHER_SPAN, size * _OTHER_SPAN))
    usual_low, usual_high = spec.usual
    smallest, largest = (-spec.high, -spec.low) if is_always_negative else (spec.low, spec.high)
    least = max(usual_low, smallest * (1 + _INSIDE))
    most = min(usual_high, largest * (1 - _INSIDE))
    first = sheet.spread(np.maximum(low, least))
    last = sheet.spread(np.minimum(high, most))
    grid = floats(np.geomspace(first, last, _SCANNED, axis=1))
    if spec.closed and spec.low == 0:
        grid[:, 0] = 0
    # A negative value is sought among negative ones.
    return np.where((stated < 0)[:, None], -grid[:, ::-1], grid)


def narrowed(trial: Trial, passing: Floats, failing: Floats, search: Search) -> Floats:
    """Each joint's last value that passes, on the way from `passing` to `failing`."""
    joints = np.arange(len(passing))
    shares = np.linspace(0, 1, search.points + 2)  # with both ends, which are known
    for _ in range(search.rounds):
        values = passing[:, None] + shares * (failing - passing)[:, None]
        is_met = trial(values[:, 1:-1]) == MET
        last_met = np.logical_and.accumulate(is_met, axis=1).sum(axis=1)
        passing = values[joints, last_met]
        failing = values[joints, last_met + 1]
    return _rounded_to_pass(trial, passing, failing)


def _rounded_to_pass(trial: Trial, passing: Floats, failing: Floats) -> Floats:
    """The value to six digits: the nearest that passes, or else the value as it is."""
    nearest = _six_digits(passing)
    safe_way = np.sign(passing - failing)
    safer = _six_digits(passing + _ROUNDING_MARGIN * np.abs(passing) * safe_way)
    is_met = trial(np.column_stack([nearest, safer])) == MET
    return np.select([is_met[:, 0], is_met[:, 1]], [nearest, safer], passing)


def _six_digits(values: Floats) -> Floats:
    return floats([float(f"{value:.6g}") for value in values])


def nearest_turn(grid: Floats, outcomes: Floats, stated: Floats | None) -> Turn:
    """The turn nearest to the case's `stated` value, or else to the middle of the scan.

    `grid` and `outcomes` are by joint and trial. A value without a result is no pass. Where no
    pass lies next to a miss, the edge of such values stands in for the turn, unless the joint
    misses nowhere and has a result at its own value.
    """
    count = grid.shape[1]
    is_met = outcomes == MET
    is_missed = outcomes == MISSED
    # Gap i lies between trials i and i + 1.
    starts_to_pass = is_missed[:, :-1] & is_met[:, 1:]
    starts_to_miss = is_met[:, :-1] & is_missed[:, 1:]
    turns = starts_to_pass | starts_to_miss

    must_change = is_missed.any(axis=1)
    if stated is None:
        trials_below = np.array(count // 2)
    else:
        trials_below = (grid < stated[:, None]).sum(axis=1, keepdims=True)
        nearest_trial = np.abs(grid - stated[:, None]).argmin(axis=1)
        must_change |= np.isnan(outcomes[np.arange(len(grid)), nearest_trial])
    edges = is_met[:, :-1] != is_met[:, 1:]
    takes_edges = must_change & ~turns.any(axis=1)
    turns = np.where(takes_edges[:, None], edges, turns)

    distance = np.abs(np.arange(1, count) - trials_below)
    gap = np.where(turns, distance, np.inf).argmin(axis=1)

    joints = np.arange(len(grid))
    below = grid[joints, gap]
    above = grid[joints, gap + 1]
    passes_above = is_met[joints, gap + 1]
    return Turn(
        turns=turns.sum(axis=1),
        passing=np.where(passes_above, above, below),
        failing=np.where(passes_above, below, above),
        passes_above=passes_above,
    )


def choose_search(sheet: Worksheet) -> Search:
    if sheet.peek("analysis.method") == "design-curve" and sheet.size < _FEW_JOINTS:
        return _MANY_AT_ONCE
    return _BISECTION


def best_scanned(grid: Floats, outcomes: Floats) -> Floats:
    """Each joint's first value that passes, or else its first that has a result."""
    merit = np.where(np.isnan(outcomes), -np.inf, outcomes)
    return floats(grid[np.arange(len(grid)), merit.argmax(axis=1)])
