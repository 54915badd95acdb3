"""Long solutions: each distinct one is done once, in this process or spread over several."""

import os
import signal
import sys
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from weldfat.core.faults import Unsolved
from weldfat.errors import SolverError

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

Result = TypeVar("Result")

_KEPT_BETWEEN_RUNS = 256  # solutions
_MOST_ON_WINDOWS = 61  # processes that it can wait for at once
_solved: dict[tuple[Hashable, ...], Any] = {}


def most_workers() -> int:
    """One for each processor that this program may use, and no more than Windows can wait for."""
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    processors = os.cpu_count() or 1
    return min(processors, _MOST_ON_WINDOWS) if sys.platform == "win32" else processors


class Deferred(Exception):
    """Solutions are under way in other processes. Try these joints again after `Workers.wait`."""

    def __init__(self, tasks: Sequence[tuple[Hashable, ...]]) -> None:
        self.tasks = tasks


class Workers:
    """The processes of one run, and its progress. `span` is the share that is being worked on."""

    def __init__(self, count: int = 1, progress: Callable[[float], None] | None = None) -> None:
        self.count = count
        self._progress = progress
        self.span = (0.0, 1.0)
        self._pool: ProcessPoolExecutor | None = None
        self._futures: dict[tuple[Hashable, ...], Future[Any]] = {}

    def report(self, share: float) -> None:
        """Tell how much of the span is done."""
        start, end = self.span
        if self._progress:
            self._progress(start + share * (end - start))

    def solve(self, tasks: Sequence[tuple[Any, ...]], reports: bool) -> None:
        """Put the result of each task, a function and its arguments, among the solved ones."""
        if self.count > 1:
            self._submit(tasks)
            raise Deferred(tasks)
        for done, task in enumerate(tasks):
            report = partial(self._report_task, done, len(tasks))
            _solved[task] = attempt(*task, report) if reports else attempt(*task)
            report(1.0)

    def _report_task(self, done: int, count: int, share: float) -> None:
        """So many of `count` tasks are done, and this share of the next."""
        self.report((done + share) / count)

    def _submit(self, tasks: Sequence[tuple[Any, ...]]) -> None:
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        if self._pool is None:
            ignore_interrupt = (signal.SIGINT, signal.SIG_IGN)
            self._pool = ProcessPoolExecutor(
                self.count, get_context("spawn"), signal.signal, ignore_interrupt
            )
        with _one_thread_each(), _interrupts_held():
            for task in tasks:
                if task not in self._futures:
                    self._futures[task] = self._pool.submit(attempt, *task)

    def wait(self, deferred: Deferred) -> None:
        from concurrent.futures.process import BrokenProcessPool

        for done, task in enumerate(deferred.tasks, 1):
            try:
                _solved[task] = self._futures[task].result()
            except BrokenProcessPool:
                raise SolverError(
                    "a worker process died, perhaps of memory; lower --jobs"
                ) from None
            self.report(done / len(deferred.tasks))

    def close(self) -> None:
        if self._pool is not None:
            processes = list(self._pool._processes.values())
            self._pool.shutdown(wait=False, cancel_futures=True)
            for process in processes:  # after an interrupt, some are still at work
                process.terminate()
                process.join()


# Told of long work, in words. The command line sets it.
announce: ContextVar[Callable[[str], None]] = ContextVar("announce", default=lambda _: None)
_workers: ContextVar[Workers] = ContextVar("workers")


@contextmanager
def working(count: int, progress: Callable[[float], None] | None) -> Iterator[Workers]:
    """The workers for all that is solved within the block."""
    workers = Workers(count, progress)
    token = _workers.set(workers)
    try:
        yield workers
    finally:
        _workers.reset(token)
        workers.close()
        for task in list(_solved)[:-_KEPT_BETWEEN_RUNS]:
            del _solved[task]


def report_progress(share: float) -> None:
    """Of long work other than solving, such as reading a file."""
    _workers.get(Workers()).report(share)


def solve_all(
    function: Callable[..., Result],
    arguments: Sequence[tuple[Hashable, ...]],
    reports: bool = False,
) -> list[Result | Unsolved]:
    """The function's result or failure for each set of arguments.

    A function that `reports` takes a callback for its progress as an optional last argument.
    """
    tasks = [(function, *given) for given in arguments]
    new = [task for task in dict.fromkeys(tasks) if task not in _solved]
    if new:
        _workers.get(Workers()).solve(new, reports)
    return [_solved[task] for task in tasks]


def attempt(function: Callable[..., Any], *arguments: Any) -> Any:
    """The function's result, or the `Unsolved` that it raises."""
    try:
        return function(*arguments)
    except Unsolved as error:
        return error.with_traceback(None)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Processes started within the block do not hear Ctrl-C as they load. This one ends them."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _one_thread_each() -> Iterator[None]:
    """Processes started within the block share the cores, so their BLAS must not take them all."""
    unset = [name for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS") if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        for name in unset:
            del os.environ[name]
