"""The `size` command: the value of one key at which the requirement is just met."""

from collections.abc import Callable
from functools import partial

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
from weldfat.core.arrays import Floats, floats
from weldfat.errors import InputError
from weldfat.joint.load.components import TABLES, loaded_components
from weldfat.joint.tests import case_specimens, specimens_follow
from weldfat.worksheet.sheet import Worksheet

# Takes values by joint and trial. Gives 1 where it passes, 0 where not, and NaN for no result.
Trial = Callable[[Floats], Floats]

_SPANS = {"mm": (0.05, 2000.0), "MPa": (0.5, 3000.0)}
_SIZES_OF_A_CYCLE = ("max_stress", "stress_range", "stress_amplitude")
_TIMES = ("frequency", "duration")
_SCANNED = 48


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
    trial, grid = partial(_trial, sheet.joints, key), _grid(sheet, key)
    own = sheet.spread(floats(sheet.peek(key))) if sheet.has(key) else None
    outcome = trial(grid)
    turns = np.abs(np.diff(outcome, axis=1)) == 1
    # Of several turns, the one nearest to the case's own value.
    start = _SCANNED // 2 if own is None else (grid < own[:, None]).sum(axis=1, keepdims=True)
    at = np.where(turns, np.abs(np.arange(turns.shape[1]) + 1 - start), np.inf).argmin(axis=1)
    rows, is_found = np.arange(sheet.size), turns.any(axis=1)
    rises = outcome[rows, at + 1] == 1
    good, bad = grid[rows, at + rises], grid[rows, at + ~rises]
    if is_found.any():
        is_quick = sheet.peek("analysis.method") == "design-curve" and sheet.size < 100
        good = _narrowed(trial, good, bad, *((15, 6) if is_quick else (1, 20)))
    # Where the verdict never turns, show a value that passes, or else one that has a result.
    rank = np.select([outcome == 1, outcome == 0], [2, 1], 0)
    some = grid[rows, rank.argmax(axis=1)] if own is None else own
    sheet.joints = _with_value(sheet.joints, key, np.where(is_found, good, some))
    answer = LIFE.calculate(sheet)
    tried = np.where(np.isnan(outcome), np.nan, grid)
    # The span is that of the values which have a result. The others decide nothing.
    span = np.fmin.reduce(tried, axis=1), np.fmax.reduce(tried, axis=1)
    words = f"value of {key} from {{:.3g}} to {{:.3g}} meets the requirement"
    sheet.warn(~is_found & (outcome == 1).any(axis=1), f"every {words}", *span)
    sheet.warn(~(outcome == 1).any(axis=1), f"no {words}", *span)
    sheet.warn(turns.sum(axis=1) > 1, f"the verdict also turns at other values of {key}")
    side = np.where(is_found, np.where(rises, "at least", "at most").astype(object), np.array(None))
    fields = {"key": key, "value": np.where(is_found, good, np.nan), "passes_when": side}
    return answer._replace(fields={**answer.fields, **fields, "unit": KEYS[key].unit})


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
    table, _, name = key.rpartition(".")
    if table not in TABLES.values() or name in ("required_cycles", "required_life", *_TIMES):
        return False
    keeps_ratio = name in _SIZES_OF_A_CYCLE and sheet.has(f"{table}.stress_ratio")
    return not keeps_ratio or len(loaded_components(sheet)) > 1


def _grid(sheet: Worksheet, key: str) -> Floats:
    """Rising values for each joint, over all that the key may reasonably be."""
    spec = KEYS[key]
    own = sheet.spread(floats(sheet.peek(key)) if sheet.has(key) else 1.0)
    size = np.where(own == 0, 1, np.abs(own))
    low, high = _SPANS.get(spec.unit, (size / 1000, size * 1000))
    low = sheet.spread(np.maximum(low, max(spec.usual[0], spec.low * (1 + 1e-9))))
    high = sheet.spread(np.minimum(high, min(spec.usual[1], spec.high * (1 - 1e-9))))
    if key.endswith("stress_ratio"):
        return np.tile(1 - np.geomspace(20, 0.01, _SCANNED), (sheet.size, 1))
    grid = floats(np.geomspace(low, high, _SCANNED, axis=1))
    if spec.closed and spec.low == 0:
        grid[:, 0] = 0
    return np.where((own < 0)[:, None], -grid[:, ::-1], grid)


def _narrowed(trial: Trial, good: Floats, bad: Floats, points: int, rounds: int) -> Floats:
    """The last value that passes on the way from `good` to `bad`, to six digits if that passes."""
    rows, shares = np.arange(len(good)), np.linspace(0, 1, points + 2)
    for _ in range(rounds):
        values = good[:, None] + shares * (bad - good)[:, None]
        last = np.cumprod(trial(values[:, 1:-1]) == 1, axis=1).sum(axis=1)
        good, bad = values[rows, last], values[rows, last + 1]
    nearest = floats([float(f"{value:.6g}") for value in good])
    safer = floats([float(f"{v:.6g}") for v in good + 6e-6 * np.abs(good) * np.sign(good - bad)])
    is_met = trial(np.column_stack([nearest, safer])) == 1
    return np.where(is_met[:, 0], nearest, np.where(is_met[:, 1], safer, good))


def _with_value(joints: Joints, key: str, values: Floats) -> Joints:
    """A cycle's size replaces the way in which the case gives that."""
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
    flat, outcome = values.ravel(), np.full(values.size, np.nan)
    many = joints.take(np.repeat(np.arange(joints.size), values.shape[1]))
    many = _with_value(many._replace(rows=np.arange(values.size)), key, flat)
    sound = many.take(np.flatnonzero(~faulty(KEYS[key], flat)))
    for part in solve(Command(_verdict_alone, (), by_method=True), sound, ()) if sound.size else ():
        if part.answer:
            outcome[part.joints.rows] = part.answer.fields["passes"]
    return outcome.reshape(values.shape)
