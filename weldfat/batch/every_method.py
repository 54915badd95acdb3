"""`--method all`: which methods are left out, and which of those cost the joint its pass."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from weldfat.batch.command import Part
from weldfat.case.joints import Joints
from weldfat.core.arrays import Mask, floats
from weldfat.methods.method import MEDIAN_SURVIVAL
from weldfat.methods.registry import METHODS, find_method

_METHOD = "analysis.method"
_SURVIVAL = "analysis.survival"

Solver = Callable[[Joints, str], Iterator[Part]]  # solves some joints by one method


def solve_by_every_method(solve: Solver, joints: Joints, gives_lives: bool) -> Iterator[Part]:
    """The parts of all methods. `gives_lives` says whether the command can have a verdict."""
    parts = []
    for method in METHODS:
        is_relied_on = _is_relied_on(joints, method)
        for part in solve(joints, method):
            refused = part.refused or (part.skipped and is_relied_on)
            part = part._replace(unasked=True, refused=refused)
            if part.skipped and not refused and gives_lives:
                parts += _refused_where_median_misses(solve, part)
            else:
                parts.append(part)
    return _with_errors_where_none_ran(parts)


def _refused_where_median_misses(solve: Solver, skipped: Part) -> list[Part]:
    """A method without scatter has no life at a high survival, but its median may be too short."""
    joints = skipped.joints
    method = str(skipped.method)
    if find_method(method).has_scatter or _SURVIVAL not in joints.values:
        return [skipped]
    at_median = {key: value for key, value in joints.values.items() if key != _SURVIVAL}
    missed = np.zeros(0, dtype=int)
    for part in solve(joints._replace(values=at_median), method):
        if part.answer and "passes" in part.answer.fields:
            misses = part.answer.counts_among_all & np.equal(part.answer.fields["passes"], False)
            missed = np.append(missed, part.joints.identities[misses])
    is_above_median = floats(joints.values[_SURVIVAL]) > MEDIAN_SURVIVAL
    is_missed = np.isin(joints.identities, missed) & is_above_median
    reason = f"{_SURVIVAL}: it has no measure of scatter, and even its median life is too short"
    refused = skipped._replace(refused=True, error=reason)
    return [*_among(refused, is_missed), *_among(skipped, ~is_missed)]


def _is_relied_on(joints: Joints, method: str) -> bool:
    """Whether the case names the method or sets it up. To leave that one out must earn no pass."""
    if joints.values.get(_METHOD) == method:
        return True
    table = find_method(method).own_table
    keys = {key for key in joints.values if table and key.startswith(f"{table}.")}
    if joints.points:
        keys -= joints.points.structure.used_keys  # the structure has put these there
    return bool(keys)


def _with_errors_where_none_ran(parts: Sequence[Part]) -> Iterator[Part]:
    """A joint that every method leaves out gets one reason as its error, at best a refusal."""
    ran = np.zeros(0, dtype=int)  # the joints and levels that have a record
    for part in parts:
        if not part.skipped:
            ran = np.append(ran, part.joints.identities)
    for part in parts:
        yield from _among(part, np.isin(part.joints.identities, ran))
    for part in sorted(parts, key=lambda part: not part.refused):
        has_no_record = ~np.isin(part.joints.identities, ran)
        yield from _among(part._replace(skipped=False), has_no_record)
        ran = np.append(ran, part.joints.identities[has_no_record])


def _among(part: Part, chosen: Mask) -> Iterator[Part]:
    """The part for the chosen joints alone, if there are any. One that has run is never cut."""
    if chosen.all():
        yield part
    elif chosen.any():
        yield part._replace(joints=part.joints.take(np.flatnonzero(chosen)))
