"""Whether joints meet their requirement with other values of one key."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from weldfat.batch.command import Answer, Command, Part
from weldfat.batch.solving import method_names, solve
from weldfat.case.joints import Joints
from weldfat.case.keys import DEFAULTS, KEYS
from weldfat.case.overrides import apply_overrides
from weldfat.case.values import faulty
from weldfat.commands.judging.assessment import Assessment
from weldfat.commands.judging.verdict import counts_among_all, passes
from weldfat.commands.judging.working import Working
from weldfat.commands.life import LIFE
from weldfat.commands.sizing.search import MET, MISSED
from weldfat.core.arrays import Floats, Mask
from weldfat.worksheet.sheet import Worksheet

SIZES_OF_A_CYCLE = ("max_stress", "stress_range", "stress_amplitude")
_METHOD = "analysis.method"


def with_value(joints: Joints, key: str, values: Floats) -> Joints:
    """The joints with these values of the key.

    A cycle's size replaces any other key by which the case gives that size.
    """
    table, _, name = key.rpartition(".")
    stated = dict(joints.values)
    if name in SIZES_OF_A_CYCLE and key not in stated:
        for other in SIZES_OF_A_CYCLE:
            stated.pop(f"{table}.{other}", None)
    return joints._replace(values=apply_overrides(stated, {key: values}))


def replaced_keys(joints: Joints, key: str) -> list[str]:
    """The keys of the case that give way to this one."""
    kept = with_value(joints, key, np.ones(joints.size)).values
    return [name for name in joints.values if name not in kept]


def record_outcomes(joints: Joints, key: str, values: Floats) -> Floats:
    """The outcome of each of the key's `values`, by joint and trial, at one level by one method."""
    command = Command(partial(_verdict_alone, False), (), by_method=True)
    outcomes = np.full(values.size, np.nan)
    for part in _solve_trials(command, joints, (), key, values):
        if part.answer:
            outcomes[part.joints.rows] = part.answer.fields["passes"]
    return outcomes.reshape(values.shape)


def joint_outcomes(joints: Joints, methods: Sequence[str], key: str, values: Floats) -> Floats:
    """Like `record_outcomes`, for all of each joint's load levels and methods together."""
    own_method = str(joints.values.get(_METHOD, DEFAULTS[_METHOD]))
    is_by_all = "all" in method_names(methods or [own_method])
    command = LIFE._replace(calculate=partial(_verdict_alone, is_by_all))
    parts = _solve_trials(command, joints, methods, key, values)
    return _combined(parts, values.size).reshape(values.shape)


def passes_in_full(joints: Joints, methods: Sequence[str], key: str, values: Floats) -> Mask:
    """Where the whole calculation of `life` passes each joint with its one value of the key."""
    parts = _solve_trials(LIFE, joints, methods, key, values[:, None])
    return np.asarray(_combined(parts, values.size) == MET)


def counts(part: Part) -> Mask:
    """Which records of a part have a say. Under `all`, those of an unsuited method have none."""
    if part.answer and part.unasked:
        return np.broadcast_to(part.answer.counts_among_all, part.joints.size)
    lacks_input = part.skipped and not part.refused
    return np.full(part.joints.size, not lacks_input)


def _combined(parts: Sequence[Part], trials: int) -> Floats:
    """A trial is missed if any record misses, and met if all its levels and methods pass."""
    is_missed = np.zeros(trials, dtype=bool)
    has_failed = np.zeros(trials, dtype=bool)
    levels = 1 + max((int(part.joints.levels.max()) for part in parts), default=0)
    has_pass = np.zeros((trials, levels), dtype=bool)
    for part in parts:
        rows = part.joints.rows
        outcomes = np.full(len(rows), np.nan)
        if part.answer:
            outcomes[:] = part.answer.fields["passes"]
        has_say = counts(part)
        is_missed[rows[has_say & (outcomes == MISSED)]] = True
        has_failed[rows[has_say & np.isnan(outcomes)]] = True
        is_met = has_say & (outcomes == MET)
        has_pass[rows[is_met], part.joints.levels[is_met]] = True
    all_pass = has_pass.all(axis=1) & ~has_failed
    return np.select([is_missed, all_pass], [MISSED, MET], np.nan)


def _solve_trials(
    command: Command, joints: Joints, methods: Sequence[str], key: str, values: Floats
) -> list[Part]:
    """The parts for `values`, which are by joint and trial. Each value is a row of its own."""
    flat = values.ravel()
    trials = joints.take(np.repeat(np.arange(joints.size), values.shape[1]))
    trials = trials._replace(rows=np.arange(values.size))
    trials = with_value(trials, key, flat)
    allowed = trials.take(np.flatnonzero(~faulty(KEYS[key], flat)))
    if not allowed.size:
        return []
    return list(solve(command, allowed, methods))


def _verdict_alone(with_suitability: bool, sheet: Worksheet) -> Answer:
    """The verdict of `life`, without its margins and working. It is NaN where there is no life."""
    assessment = Assessment(sheet)
    cycles = assessment.life()
    fields = {"passes": np.where(np.isnan(cycles), np.nan, passes(assessment, cycles))}
    if not with_suitability:
        return Answer(fields)
    working = Working(assessment, 1.0, assessment.passes)
    return Answer(fields, counts_among_all=counts_among_all(working, cycles))
