"""The `size` command: the value of one key at which the requirement is just met."""

from functools import partial

import numpy as np

from weldfat.batch.command import Answer, Command
from weldfat.case.keys import KEYS, find_key, unknown_key
from weldfat.case.values import NUMERIC
from weldfat.commands.judging.requirement import has_requirement
from weldfat.commands.life import LIFE
from weldfat.commands.sizing.overall import add_overall_value
from weldfat.commands.sizing.search import (
    MET,
    Turn,
    best_scanned,
    choose_search,
    narrowed,
    nearest_turn,
    scan_grid,
)
from weldfat.commands.sizing.trials import (
    SIZES_OF_A_CYCLE,
    record_outcomes,
    replaced_keys,
    with_value,
)
from weldfat.core.arrays import Floats, floats
from weldfat.errors import InputError
from weldfat.joint.load.components import TABLES, loaded_components
from weldfat.joint.tests import case_specimens, specimens_follow
from weldfat.worksheet.sheet import Worksheet

_TIMES = ("frequency", "duration")


def size_command(name: str) -> Command:
    key = find_key(name)
    if key is None:
        raise unknown_key(name)
    if KEYS[key].kind not in NUMERIC or key.startswith("welding.pass"):
        raise InputError(f"{key} is not one number; vary one such as joint.throat")
    fields = (*LIFE.fields, "key", "value", "passes_when", "overall_value", "overall_passes_when")
    return LIFE._replace(
        calculate=partial(_size, key),
        fields=fields,
        takes_seams=False,
        conclude=partial(add_overall_value, key),
    )


def _size(key: str, sheet: Worksheet) -> Answer:
    if not has_requirement(sheet):
        sheet.lack("load.required_cycles", "size needs it, or load.required_life")
    _require_fixed_specimens(sheet, key)
    trial = partial(record_outcomes, sheet.joints, key)
    grid = scan_grid(sheet, key)
    stated = sheet.spread(floats(sheet.peek(key))) if sheet.has(key) else None
    outcomes = trial(grid)
    turn = nearest_turn(grid, outcomes, stated)
    limit = turn.passing
    if turn.is_found.any():
        limit = narrowed(trial, turn.passing, turn.failing, choose_search(sheet))

    replaced = replaced_keys(sheet.joints, key)
    # Where the verdict never turns, the life is shown at the case's own value if it has one.
    otherwise = best_scanned(grid, outcomes) if stated is None else stated
    sheet.joints = with_value(sheet.joints, key, np.where(turn.is_found, limit, otherwise))
    answer = LIFE.calculate(sheet)
    _warn_unless_one_turn(sheet, key, grid, outcomes, turn)

    fields = {
        **answer.fields,
        "key": key,
        "value": np.where(turn.is_found, limit, np.nan),
        "passes_when": turn.sides,
        "unit": KEYS[key].unit,
    }
    if replaced:
        fields["in_place_of"] = " and ".join(replaced)
    return answer._replace(fields=fields)


def _warn_unless_one_turn(
    sheet: Worksheet, key: str, grid: Floats, outcomes: Floats, turn: Turn
) -> None:
    # The span is that of the values which have a result. The others decide nothing.
    tried = np.where(np.isnan(outcomes), np.nan, grid)
    lowest = np.fmin.reduce(tried, axis=1)
    highest = np.fmax.reduce(tried, axis=1)
    some_pass = (outcomes == MET).any(axis=1)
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
    keeps_ratio = name in SIZES_OF_A_CYCLE and sheet.has(f"{table}.stress_ratio")
    return not keeps_ratio or len(loaded_components(sheet)) > 1
