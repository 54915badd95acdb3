"""Runs a command on groups of joints, so that a joint that fails does not cost the others."""

from collections import deque
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.batch.command import Command, Part
from weldfat.case.joints import Joints
from weldfat.case.keys import DEFAULTS
from weldfat.case.values import parse_choice
from weldfat.core.faults import Unsolved
from weldfat.core.loading.cycles import NOMINAL
from weldfat.errors import InputError, SolverError, located, shows_traceback, unforeseen
from weldfat.joint.facts import reconcile_facts
from weldfat.joint.load.components import service_keys
from weldfat.joint.load.nominal import joint_service
from weldfat.methods.registry import METHODS
from weldfat.worksheet.failures import in_words
from weldfat.worksheet.jobs import Deferred, Workers
from weldfat.worksheet.remarks import Lack, Refusal, Regroup, Rejection
from weldfat.worksheet.sheet import Worksheet

_MOST_ELEMENTS = 2_000_000  # of an array of cycles by joints
_MOST_WITH_FAULTY_LOAD = 500  # joints, where the first one's load cannot be read
_KEY = "analysis.method"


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
        from weldfat.batch.every_method import solve_by_every_method

        yield from solve_by_every_method(partial(_solve_one, command), joints, command.gives_lives)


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
