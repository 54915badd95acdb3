"""The errors that are shown to the user as a message instead of a traceback."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

_TRACEBACK = "WELDFAT_TRACEBACK"
_LONGEST_CAUSE = 200  # characters


class InputError(ValueError):
    """Wrong input. The message says where it is, what is wrong and what to write instead."""


class SolverError(ArithmeticError):
    """A run could not be finished. The message says why; no number is given."""


def shows_traceback() -> bool:
    """Whether the user has asked to see where an unforeseen fault arises."""
    return os.environ.get(_TRACEBACK, "") not in ("", "0")


def unforeseen(error: BaseException) -> str:
    """One line for a fault in weldfat itself."""
    one_line = " ".join(f"{type(error).__name__}: {error}".split())
    cause = one_line[:_LONGEST_CAUSE].removesuffix(":")
    return f"weldfat met a fault that it did not foresee ({cause}); set {_TRACEBACK}=1 to see where"


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a file, key or option in front of any `InputError` from the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
