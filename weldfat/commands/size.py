"""The `size` command: the value of one key at which the requirement is just met."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from weldfat.batch.command import Answer, Command
from weldfat.batch.solving import solve
from weldfat.case.joints import Joints
from weldfat.case.keys import KEYS, find_key, unknown_key
from weldfat.case.overrides import apply_overrides
from weldfat.case.values import NUMERIC, faulty
from weldfat.commands.judging.assessment import Assessment
from weldfat.commands.judging.requirement import has_requirement
from weldfat.commands.judging.verdict import passes
from weldfat.commands.life import LIFE
from weldfat.core.arrays import Floats, Ints, Mask, floats
from weldfat.errors import InputError
from weldfat.joint.load.components import TABLES, loaded_components
from weldfat.joint.tests import case_specimens, specimens_follow
from weldfat.worksheet.sheet import Worksheet

# A trial takes values of the key, by joint and trial, and gives the outcome of each.
Trial = Callable[[Floats], Floats]
_MET = 1.0
_MISSED = 0.0  # an outcome is NaN where there is no result

_SIZES_OF_A_CYCLE = ("max_stress", "stress_range", "stress_amplitude")
_TIMES = ("frequency", "duration")

_SCANNED = 48  # values of the key, between two of which the verdict is seen to turn
_SPANS = {"mm": (0.05, 2000.0), "MPa": (0.5, 3000.0)}  # that are scanned, by the key's unit
_OTHER_SPAN = 1000  # any other key is scanned to this factor below and above its own value
_WIDEST_CYCLE = 20  # 1 - R, so that a stress ratio is scanned from -19
_NARROWEST_CYCLE = 0.01  # to 0.99
_INSIDE = 1e-9  # the share by which the scan stays within a key's limits
_FEW_JOINTS = 100  # for fewer, a design curve takes hardly longer for many trials than for one
_ROUNDING_MARGIN = 6e-6  # a share of a value; rounding to six digits moves it by 5e-6 at most


class _Search(NamedTuple):
    """Each of the `rounds` tries so many `points` between a value that passes and one that fails.

    Both searches narrow the gap at least a million times.
    """

    points: int
    rounds: int


_BISECTION = _Search(points=1, rounds=20)
_MANY_AT_ONCE = _Search(points=15, rounds=6)


class _Turn(NamedTuple):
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


def size_command(name: str) -> Command:
    key = find_key(name)
    if key is None:
        raise unknown_key(name)
    if KEYS[key].kind not in NUMERIC or key.startswith("welding.pass"):
        raise InputError(f"{key} is not one number; vary one such as joint.throat")
    fields = (*LIFE.fields, "key", "value", "passes_when")
    return LIFE._replace(calculate=partial(_size, key), fields=fields, takes_seams=False)


def _size(key: str, sheet: Worksheet) -> Answer:
    if not has_requirement(sheet):
        sheet.lack("load.required_cycles", "size needs it, or load.required_life")
    _require_fixed_specimens(sheet, key)
    trial = partial(_trial, sheet.joints, key)
    grid = _grid(sheet, key)
    stated = sheet.spread(floats(sheet.peek(key))) if sheet.has(key) else None
    outcomes = trial(grid)
    turn = _nearest_turn(grid, outcomes, stated)
    limit = turn.passing
    if turn.is_found.any():
        limit = _narrowed(trial, turn.passing, turn.failing, _search(sheet))

    # Where the verdict never turns, the life is shown at the case's own value if it has one.
    otherwise = _best_scanned(grid, outcomes) if stated is None else stated
    sheet.joints = _with_value(sheet.joints, key, np.where(turn.is_found, limit, otherwise))
    answer = LIFE.calculate(sheet)
    _warn_unless_one_turn(sheet, key, grid, outcomes, turn)

    side = np.where(turn.passes_above, "at least", "at most").astype(object)
    side[~turn.is_found] = None
    fields = {
        **answer.fields,
        "key": key,
        "value": np.where(turn.is_found, limit, np.nan),
        "passes_when": side,
        "unit": KEYS[key].unit,
    }
    return answer._replace(fields=fields)


def _nearest_turn(grid: Floats, outcomes: Floats, stated: Floats | None) -> _Turn:
    """The turn nearest to the case's `stated` value, or else to the middle of the scan.

    `grid` and `outcomes` are by joint and trial.
    """
    is_met = outcomes == _MET
    is_missed = outcomes == _MISSED
    # Gap i lies between trials i and i + 1.
    starts_to_pass = is_missed[:, :-1] & is_met[:, 1:]
    starts_to_miss = is_met[:, :-1] & is_missed[:, 1:]
    turns = starts_to_pass | starts_to_miss

    if stated is None:
        trials_below = np.array(_SCANNED // 2)
    else:
        trials_below = (grid < stated[:, None]).sum(axis=1, keepdims=True)
    distance = np.abs(np.arange(1, _SCANNED) - trials_below)
    gap = np.where(turns, distance, np.inf).argmin(axis=1)

    joints = np.arange(len(grid))
    below = grid[joints, gap]
    above = grid[joints, gap + 1]
    passes_above = is_met[joints, gap + 1]
    return _Turn(
        turns=turns.sum(axis=1),
        passing=np.where(passes_above, above, below),
        failing=np.where(passes_above, below, above),
        passes_above=passes_above,
    )


def _search(sheet: Worksheet) -> _Search:
    if sheet.peek("analysis.method") == "design-curve" and sheet.size < _FEW_JOINTS:
        return _MANY_AT_ONCE
    return _BISECTION


def _best_scanned(grid: Floats, outcomes: Floats) -> Floats:
    """Each joint's first value that passes, or else its first that has a result."""
    merit = np.where(np.isnan(outcomes), -np.inf, outcomes)
    return floats(grid[np.arange(len(grid)), merit.argmax(axis=1)])


def _warn_unless_one_turn(
    sheet: Worksheet, key: str, grid: Floats, outcomes: Floats, turn: _Turn
) -> None:
    # The span is that of the values which have a result. The others decide nothing.
    tried = np.where(np.isnan(outcomes), np.nan, grid)
    lowest = np.fmin.reduce(tried, axis=1)
    highest = np.fmax.reduce(tried, axis=1)
    some_pass = (outcomes == _MET).any(axis=1)
    words = f"value of {key} from {{:.3g}} to {{:.3g}} meets the requirement"
    sheet.warn(~turn.is_found & some_pass, f"every {words}", lowest, highest)
    sheet.warn(~some_pass, f"no {words}", lowest, highest)
    sheet.warn(turn.turns > 1, f"the verdict also turns at other values of {key}")


def _require_fixed_specimens(sheet: Worksheet, key: str) -> None:
    """Specimens that changed with the joint would make the tests hold for any value of the key."""
    if sheet.peek("analysis.method") != "total-life" or not sheet.has("tests"):
        return
    if specimens_follow(sheet, key):
        if f"tests.{key}" in KEYS:
            advice = "the specimens would change with the joint; give their own value under [tests]"
            sheet.lack(f"tests.{key.rpartition('.')[2]}", advice)
        raise InputError(f"{key}: the specimens share it, so it cannot be varied beside [tests]")
    if _changes_load_shape(sheet, key):
        if {"axial", "bending"} <= set(loaded_components(sheet)):
            fault = "would change the mix of loads that the tests had, so it cannot be varied"
            raise InputError(f"{key}: {fault}")
        if np.isnan(case_specimens(sheet).stress_ratio).any():
            advice = f"the tests would change their ratio with {key}; give each its own"
            sheet.lack("tests.file: stress_ratio", advice)


def _changes_load_shape(sheet: Worksheet, key: str) -> bool:
    """Whether the key changes the load's stress ratio, or its mix of components."""
    table, _, name = key.rpartition(".")
    if table not in TABLES.values() or name in ("required_cycles", "required_life", *_TIMES):
        return False
    keeps_ratio = name in _SIZES_OF_A_CYCLE and sheet.has(f"{table}.stress_ratio")
    return not keeps_ratio or len(loaded_components(sheet)) > 1


def _grid(sheet: Worksheet, key: str) -> Floats:
    """Rising values, by joint and trial, over all that the key may reasonably be."""
    if key.endswith("stress_ratio"):
        ratios = 1 - np.geomspace(_WIDEST_CYCLE, _NARROWEST_CYCLE, _SCANNED)
        return np.tile(ratios, (sheet.size, 1))
    spec = KEYS[key]
    stated = sheet.spread(floats(sheet.peek(key)) if sheet.has(key) else 1.0)
    size = np.where(stated == 0, 1, np.abs(stated))
    low, high = _SPANS.get(spec.unit, (size / _OTHER_SPAN, size * _OTHER_SPAN))
    usual_low, usual_high = spec.usual
    least = max(usual_low, spec.low * (1 + _INSIDE))
    most = min(usual_high, spec.high * (1 - _INSIDE))
    first = sheet.spread(np.maximum(low, least))
    last = sheet.spread(np.minimum(high, most))
    grid = floats(np.geomspace(first, last, _SCANNED, axis=1))
    if spec.closed and spec.low == 0:
        grid[:, 0] = 0
    # A negative value is sought among negative ones.
    return np.where((stated < 0)[:, None], -grid[:, ::-1], grid)


def _narrowed(trial: Trial, passing: Floats, failing: Floats, search: _Search) -> Floats:
    """Each joint's last value that passes, on the way from `passing` to `failing`."""
    joints = np.arange(len(passing))
    shares = np.linspace(0, 1, search.points + 2)  # with both ends, which are known
    for _ in range(search.rounds):
        values = passing[:, None] + shares * (failing - passing)[:, None]
        is_met = trial(values[:, 1:-1]) == _MET
        last_met = np.logical_and.accumulate(is_met, axis=1).sum(axis=1)
        passing = values[joints, last_met]
        failing = values[joints, last_met + 1]
    return _rounded_to_pass(trial, passing, failing)


def _rounded_to_pass(trial: Trial, passing: Floats, failing: Floats) -> Floats:
    """The value to six digits: the nearest that passes, or else the value as it is."""
    nearest = _six_digits(passing)
    safe_way = np.sign(passing - failing)
    safer = _six_digits(passing + _ROUNDING_MARGIN * np.abs(passing) * safe_way)
    is_met = trial(np.column_stack([nearest, safer])) == _MET
    return np.select([is_met[:, 0], is_met[:, 1]], [nearest, safer], passing)


def _six_digits(values: Floats) -> Floats:
    return floats([float(f"{value:.6g}") for value in values])


def _with_value(joints: Joints, key: str, values: Floats) -> Joints:
    """The joints with these values of the key.

    A cycle's size replaces any other key by which the case gives that size.
    """
    table, _, name = key.rpartition(".")
    stated = dict(joints.values)
    if name in _SIZES_OF_A_CYCLE and key not in stated:
        for other in _SIZES_OF_A_CYCLE:
            stated.pop(f"{table}.{other}", None)
    return joints._replace(values=apply_overrides(stated, {key: values}))


def _verdict_alone(sheet: Worksheet) -> Answer:
    """The verdict of `life`, without its margins and working. It is NaN where there is no life."""
    assessment = Assessment(sheet)
    cycles = assessment.life()
    return Answer({"passes": np.where(np.isnan(cycles), np.nan, passes(assessment, cycles))})


def _trial(joints: Joints, key: str, values: Floats) -> Floats:
    """The outcome of each of the key's `values`, by joint and trial."""
    flat = values.ravel()
    trials = joints.take(np.repeat(np.arange(joints.size), values.shape[1]))
    trials = trials._replace(rows=np.arange(values.size))
    trials = _with_value(trials, key, flat)
    allowed = trials.take(np.flatnonzero(~faulty(KEYS[key], flat)))
    outcomes = np.full(values.size, np.nan)
    if allowed.size:
        for part in solve(Command(_verdict_alone, (), by_method=True), allowed, ()):
            if part.answer:
                outcomes[part.joints.rows] = part.answer.fields["passes"]
    return outcomes.reshape(values.shape)
