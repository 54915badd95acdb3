"""How the program ends: by its status, by a signal, or by a fault that nobody foresaw."""

import atexit
import gc
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from weldfat.errors import InputError, SolverError, shows_traceback, unforeseen
from weldfat.output.words import printable

NO_RESULT = 2  # the exit status
_STANDARD_OUTPUT = 1  # the stream's number
_CLOSED_PIPE = 141  # as a shell reports SIGPIPE
_SIGNALLED = 128  # a shell reports a death by signal as this plus the signal's number
_STOPPING = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
_received: list[int] = []


class Stopped(BaseException):
    """A signal asks the program to end. Each block that it leaves cleans up after itself."""


class ClosedPipe(BaseException):
    """The reader of the output has gone, on a system that sends no signal for that."""


def stop_on_signals() -> None:
    """From now on a signal first unwinds the work. One that the shell ignores stays ignored."""
    for name in _STOPPING:
        number = getattr(signal, name, None)
        if number is not None and signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, _stop)


def _stop(number: int, _: object) -> None:
    signal.signal(number, signal.SIG_DFL)  # a second one ends the program at once
    _received.append(number)
    sys.unraisablehook = lambda _: None  # `Stopped` may be raised where nothing can catch it
    raise Stopped


def _die_by_signal() -> None:
    """A shell stops its loop only if the program died of the signal, and did not just exit."""
    if _received and os.name == "posix":
        os.kill(os.getpid(), _received[0])


def guarded(program: Callable[[], None]) -> None:
    """Run the program. Whatever goes wrong ends it with one line, and never with status 0 or 1."""
    atexit.register(_die_by_signal)  # it runs last, after the clean-up of any worker processes
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # end quietly when a pipe closes
    try:
        program()
    except BaseException as error:
        if _received:  # a library may have turned the signal into an error of its own
            _end_by_signal()
        if isinstance(error, SystemExit):
            gc.freeze()  # a last search for garbage would take a twentieth of a short run
            raise
        _end_by(error)


def _end_by_signal() -> NoReturn:
    if os.name == "posix":
        sys.exit(_SIGNALLED + _received[0])
    sys.excepthook = lambda *_: None
    raise KeyboardInterrupt  # on Windows, Python then exits with the status of Ctrl-C


def _end_by(error: BaseException) -> NoReturn:
    if isinstance(error, ClosedPipe | OSError):
        _drop_unwritten_output()
    if isinstance(error, ClosedPipe):
        sys.exit(_CLOSED_PIPE)
    if isinstance(error, InputError | SolverError | OSError):
        words = str(error)
    elif isinstance(error, MemoryError):
        words = "out of memory; split the input, or coarsen the model"
    else:
        words = unforeseen(error)
    with suppress(OSError):  # standard error may be closed too
        if shows_traceback() and not isinstance(error, InputError):
            sys.excepthook(type(error), error, error.__traceback__)
        print(f"error: {printable(words)}", file=sys.stderr)
    sys.exit(NO_RESULT)


def _drop_unwritten_output() -> None:
    """Send standard output nowhere, or Python would try again to write it as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), _STANDARD_OUTPUT)
