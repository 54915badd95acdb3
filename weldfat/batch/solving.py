"""Runs a command on groups of joints, so that a joint that fails does not cost the others."""

from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.batch.command import Command, Part
from weldfat.case.joints import Joints
from weldfat.case.keys import DEFAULTS
from weldfat.case.values import parse_choice
from weldfat.core.arrays import Mask, floats
from weldfat.core.faults import Unsolved
from weldfat.core.loading.cycles import NOMINAL
from weldfat.errors import InputError, SolverError, located, shows_traceback, unforeseen
from weldfat.joint.facts import reconcile_facts
from weldfat.joint.load.components import service_keys
from weldfat.joint.load.nominal import joint_service
from weldfat.methods.method import MEDIAN_SURVIVAL
from weldfat.methods.registry import METHODS, find_method
from weldfat.worksheet.failures import in_words
from weldfat.worksheet.jobs import Deferred, Workers
from weldfat.worksheet.remarks import Lack, Refusal, Regroup, Rejection
from weldfat.worksheet.sheet import Worksheet

_MOST_ELEMENTS = 2_000_000  # of an array of cycles by joints
_MOST_WITH_FAULTY_LOAD = 500  # joints, where the first one's load cannot be read
_KEY = "analysis.method"
_SURVIVAL = "analysis.survival"


def method_names(names: Sequence[str]) -> list[str]:
    """The names that the user gave, checked. A method named twice runs once."""
    return list(dict.fromkeys(parse_choice(name, [*METHODS, "all"]) for name in names))


def solve_batch(
    command: Command, batch: Batch, methods: Sequence[str], workers: Workers
) -> Iterator[Part]:
    """The parts of all groups. One that waits for other processes lets the next ones start."""
    waiting: deque[tuple[Joints, Deferred | None]] = deque()

    def queue() -> Iterator[tuple[Joints, Deferred | None]]:
        yield from ((joints, None) for joints in batch.groups())
        while waiting:
            yield waiting.popleft()

    done = 0
    for joints, deferred in queue():
        workers.span = (done / batch.size, (done + joints.size) / batch.size)
        if deferred:
            workers.wait(deferred)
        try:
            parts = list(solve(command, joints, methods))
            if command.conclude:
                parts = command.conclude(joints, methods, parts)
        except Deferred as again:
            waiting.append((joints, again))
            continue
        yield from parts
        done += joints.size
        workers.report(1.0)


def solve(command: Command, joints: Joints, methods: Sequence[str]) -> Iterator[Part]:
    """The parts that together give every joint of the group its records."""
    is_named = bool(methods) or _KEY in joints.values
    try:
        if command.by_method and not methods:
            methods = _method_of_case(joints)
        groups = _expanded(command, joints)
    except InputError as error:
        yield Part(joints.take(np.flatnonzero(joints.levels == 0)), error=str(error))
        return
    for group in groups:
        yield from _by_methods(command, group, methods, is_named)


def _expanded(command: Command, joints: Joints) -> list[Joints]:
    """One element for each load level, or for each point of a model's seams."""
    if joints.points:
        return [joints]
    if not (command.by_method and Worksheet(joints).has("model")):
        return [command.expand(joints)]
    if not command.takes_seams:
        raise InputError(
            "model: only life takes one; here give its worst point's stress as the load"
        )
    from weldfat.joint.model.points import seam_points

    return list(seam_points(joints))


def _by_methods(
    command: Command, joints: Joints, methods: Sequence[str], is_named: bool
) -> Iterator[Part]:
    """A method that nobody has named stays out of the case's values, as any default does."""
    if not command.by_method:
        yield from _solve_one(command, joints, None)
    elif "all" not in methods:
        for method in methods:
            for part in _solve_one(command, joints, method, is_named):
                yield part._replace(skipped=False)
    else:
        parts = []
        for method in METHODS:
            is_relied_on = _is_relied_on(joints, method)
            for part in _solve_one(command, joints, method):
                refused = part.refused or (part.skipped and is_relied_on)
                part = part._replace(unasked=True, refused=refused)
                if part.skipped and not refused and command.gives_lives:
                    parts += _refused_where_median_misses(command, part)
                else:
                    parts.append(part)
        yield from _with_errors_where_none_ran(parts)


def _refused_where_median_misses(command: Command, skipped: Part) -> list[Part]:
    """A method without scatter has no life at a high survival, but its median may be too short."""
    joints = skipped.joints
    method = str(skipped.method)
    if find_method(method).has_scatter or _SURVIVAL not in joints.values:
        return [skipped]
    at_median = {key: value for key, value in joints.values.items() if key != _SURVIVAL}
    missed = np.zeros(0, dtype=int)
    for part in _solve_one(command, joints._replace(values=at_median), method):
        if part.answer and "passes" in part.answer.fields:
            misses = part.answer.counts_among_all & ~part.answer.fields["passes"]
            missed = np.append(missed, part.joints.identities[misses])
    is_above_median = floats(joints.values[_SURVIVAL]) > MEDIAN_SURVIVAL
    is_missed = np.isin(joints.identities, missed) & is_above_median
    reason = f"{_SURVIVAL}: it has no measure of scatter, and even its median life is too short"
    refused = skipped._replace(refused=True, error=reason)
    return [*_among(refused, is_missed), *_among(skipped, ~is_missed)]


def _is_relied_on(joints: Joints, method: str) -> bool:
    """Whether the case names the method or sets it up. To leave that one out must earn no pass."""
    if joints.values.get(_KEY) == method:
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


def _method_of_case(joints: Joints) -> list[str]:
    with located(_KEY):
        return method_names([str(joints.values.get(_KEY, DEFAULTS[_KEY]))])


def _solve_one(
    command: Command, joints: Joints, method: str | None, is_named: bool = True
) -> Iterator[Part]:
    if method is not None and is_named:
        joints = joints._replace(values={**joints.values, _KEY: method})
    if joints.points and joints.size > 1:
        from weldfat.batch.points import solve_points

        yield from solve_points(joints, lambda some: _solve_together(command, some, method))
        return
    most = _most_at_once(joints) if command.by_method else joints.size
    for some in joints.chunks(most):
        yield from _solve_together(command, some, method)


def _most_at_once(joints: Joints) -> int:
    """A service load makes arrays of its cycles by the joints, which have to fit in memory."""
    sheet = Worksheet(joints)
    if not service_keys(sheet) or joints.size == 1:
        return joints.size
    try:
        with np.errstate(all="ignore"):
            service = joint_service(Worksheet(joints.take(np.zeros(1, dtype=np.int64))))
    except (InputError, Rejection):
        return _MOST_WITH_FAULTY_LOAD  # the calculation reports it
    assert service is not None
    signal = service.count(NOMINAL).signal
    length = len(signal.cycles.counts if signal.points is None else signal.points)
    return max(_MOST_ELEMENTS // max(length, 1), 1)


def _solve_together(command: Command, joints: Joints, method: str | None) -> Iterator[Part]:
    """Joints that are rejected get their error, and the others are solved again without them."""
    while joints.size:
        sheet = Worksheet(joints)
        try:
            with np.errstate(all="ignore"):  # results are checked instead, joint by joint
                reconcile_facts(sheet)
                answer = command.calculate(sheet)
        except Rejection as rejection:
            index = rejection.remark.joints
            yield Part(joints.take(index), method, error=rejection.remark.texts())
            joints = joints.take(np.delete(np.arange(joints.size), index))
        except Regroup as regroup:
            for label in np.unique(regroup.labels):
                some = joints.take(np.flatnonzero(regroup.labels == label))
                yield from _solve_together(command, some, method)
            return
        except Unsolved as failure:
            yield Part(joints, method, error=in_words(failure))
            return
        except InputError as error:
            refused = isinstance(error, Refusal)
            skipped = isinstance(error, Lack | Refusal) and method is not None
            yield Part(joints, method, error=str(error), skipped=skipped, refused=refused)
            return
        except (Deferred, SolverError, MemoryError):
            raise
        except Exception as error:  # a fault of weldfat's own must not cost the other joints
            if shows_traceback():
                raise
            yield Part(joints, method, error=unforeseen(error))
            return
        else:
            yield Part(joints, method, sheet, answer)
            return
