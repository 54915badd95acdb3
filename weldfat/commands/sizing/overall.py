"""The one value of a key with which a joint passes at all its load levels, by all its methods."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from weldfat.batch.command import Part
from weldfat.case.joints import Joints
from weldfat.commands.sizing.search import MET, choose_search, narrowed, nearest_turn, scan_grid
from weldfat.commands.sizing.trials import counts, joint_outcomes, passes_in_full
from weldfat.core.arrays import Floats, Ints, Mask, Objects, floats
from weldfat.verdict import Bound
from weldfat.worksheet.sheet import Worksheet

_JUST_BEYOND = 2e-5  # a share of a record's value; it is more than the rounding to six digits
_NARROW = 3e-5  # a gap of less than this share of its value needs no more narrowing


class _Records(NamedTuple):
    """What the records of each joint say together.

    `floor` is the largest value that a record needs "at least", and `ceiling` the smallest that
    one allows "at most". Either is NaN where no record that counts gives one.
    """

    number: Ints
    has_error: Mask
    has_miss: Mask
    floor: Floats
    ceiling: Floats


class _Overall(NamedTuple):
    """Each joint's value or NaN, the side on which it passes, and what needs a warning."""

    value: Floats
    side: Objects
    none_passes: Mask
    turns_elsewhere: Mask


def add_overall_value(
    key: str, joints: Joints, methods: Sequence[str], parts: list[Part]
) -> list[Part]:
    """The parts of `size` for these joints, with the fields and warnings of each whole joint."""
    records = _gather(joints, parts)
    lone_side = np.where(np.isnan(records.floor), Bound.AT_MOST.value, Bound.AT_LEAST.value)
    overall = _Overall(
        value=np.fmax(records.floor, records.ceiling),  # a lone record has one of them at most
        side=lone_side.astype(object),
        none_passes=np.zeros(joints.size, dtype=bool),
        turns_elsewhere=np.zeros(joints.size, dtype=bool),
    )
    several = np.flatnonzero((records.number > 1) & ~records.has_error)
    if several.size:
        floor = records.floor[several]
        ceiling = records.ceiling[several]
        found = _search_together(key, joints.take(several), methods, floor, ceiling)
        for of_all, of_several in zip(overall, found, strict=True):
            of_all[several] = of_several
    overall.value[records.has_error] = np.nan
    overall.side[np.isnan(overall.value)] = None
    return [_with_overall(key, joints, part, overall, records) for part in parts]


def _joint_of_each(joints: Joints, part: Part) -> Ints:
    """For each record of the part, the index of its joint among `joints`."""
    order = np.argsort(joints.rows)
    return order[np.searchsorted(joints.rows, part.joints.rows, sorter=order)]


def _gather(joints: Joints, parts: Sequence[Part]) -> _Records:
    records = _Records(
        number=np.zeros(joints.size, dtype=int),
        has_error=np.zeros(joints.size, dtype=bool),
        has_miss=np.zeros(joints.size, dtype=bool),
        floor=np.full(joints.size, np.nan),
        ceiling=np.full(joints.size, np.nan),
    )
    for part in parts:
        index = _joint_of_each(joints, part)
        if part.answer is None:
            records.has_error[index[counts(part)]] = True
            continue
        np.add.at(records.number, index, 1)
        fields = part.answer.fields
        records.has_miss[index[counts(part) & ~fields["passes"]]] = True
        holds = counts(part) & fields["passes"]
        is_floor = holds & (fields["passes_when"] == Bound.AT_LEAST.value)
        is_ceiling = holds & (fields["passes_when"] == Bound.AT_MOST.value)
        np.fmax.at(records.floor, index[is_floor], fields["value"][is_floor])
        np.fmin.at(records.ceiling, index[is_ceiling], fields["value"][is_ceiling])
    return records


def _search_together(
    key: str, joints: Joints, methods: Sequence[str], floor: Floats, ceiling: Floats
) -> _Overall:
    """The search of each record, on the verdict of all the joint's records together."""
    levels = joints.by_level()
    first_level = Worksheet(levels.take(np.flatnonzero(levels.levels == 0)))
    stated = first_level.spread(floats(first_level.peek(key))) if first_level.has(key) else None
    grid = _with_limits(scan_grid(first_level, key), floor, ceiling)
    outcomes = joint_outcomes(joints, methods, key, grid)
    turn = nearest_turn(grid, outcomes, stated)

    value = np.where(turn.is_found, turn.passing, np.nan)
    is_wide = np.abs(turn.passing - turn.failing) > _NARROW * np.abs(turn.passing)
    is_of_a_record = (value == floor) | (value == ceiling)
    wide = np.flatnonzero(turn.is_found & (is_wide | ~is_of_a_record))
    if wide.size:
        trial = partial(joint_outcomes, joints.take(wide), methods, key)
        search = choose_search(first_level)
        value[wide] = narrowed(trial, turn.passing[wide], turn.failing[wide], search)

    # The trials skip some checks of `life`, so its whole calculation has the last word.
    found = np.flatnonzero(turn.is_found)
    is_confirmed = passes_in_full(joints.take(found), methods, key, value[found])
    refuted = found[~is_confirmed]
    value[refuted] = np.nan
    none_passes = ~(outcomes == MET).any(axis=1)
    none_passes[refuted] = True
    return _Overall(value, turn.sides, none_passes, turns_elsewhere=turn.turns > 1)


def _with_limits(grid: Floats, floor: Floats, ceiling: Floats) -> Floats:
    """The scan, by joint and trial, with the records' own limits and a value just beyond each.

    So it cannot miss a narrow band between the two, and mostly needs no narrowing.
    """
    below_floor = floor - _JUST_BEYOND * np.abs(floor)
    above_ceiling = ceiling + _JUST_BEYOND * np.abs(ceiling)
    limits = np.column_stack([below_floor, floor, ceiling, above_ceiling])
    limits = np.where(np.isnan(limits), grid[:, :1], limits)
    return np.sort(np.hstack([grid, limits]), axis=1)


def _with_overall(
    key: str, joints: Joints, part: Part, overall: _Overall, records: _Records
) -> Part:
    if part.sheet is None or part.answer is None:
        return part
    index = _joint_of_each(joints, part)
    part.sheet.warn(
        overall.none_passes[index],
        f"no one value of {key} was found that passes at every load level and by every method",
    )
    part.sheet.warn(
        overall.turns_elsewhere[index],
        f"the verdict of all load levels and methods together also turns at other values of {key}",
    )
    part.sheet.warn(
        records.has_error[index],
        f"a load level or method has no result, so no value of {key} is shown to pass them all",
    )
    fields = {
        **part.answer.fields,
        "overall_value": overall.value[index],
        "overall_passes_when": overall.side[index],
    }
    # Records that each pass with another value do not show that the joint can pass.
    is_withheld = overall.none_passes[index] & ~records.has_miss[index]
    if is_withheld.any():
        fields["passes"] = np.where(is_withheld, np.array(None), fields["passes"].astype(object))
    return part._replace(answer=part.answer._replace(fields=fields))
