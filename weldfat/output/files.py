"""Files that are written whole or not at all, and streams that are only added to."""

import os
import re
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO

from weldfat.errors import InputError

_STANDARD_INPUT = 0
STANDARD_OUTPUT = 1
_STANDARD_ERROR = 2
_NAMED_STREAMS = {
    "-": STANDARD_OUTPUT,
    "/dev/stdout": STANDARD_OUTPUT,
    "/dev/stderr": _STANDARD_ERROR,
}
_MOST_LINKS = 20  # that are followed, since links may form a circle
_LETTERS_IN_A_DRAFT = 50  # of the target's name, so that the draft's is never too long


def open_descriptor(path: Path) -> int | None:
    """The number of the stream that a path stands for, if the shell has opened that already."""
    link = path
    for _ in range(_MOST_LINKS):
        if link.as_posix() in _NAMED_STREAMS:
            return _NAMED_STREAMS[link.as_posix()]
        numbered = re.fullmatch(r"/(?:dev|proc/self)/fd/(\d+)", link.as_posix())
        if numbered:
            return int(numbered[1])
        if not link.is_symlink():
            break
        link = link.parent / link.readlink()
    for descriptor in (STANDARD_OUTPUT, _STANDARD_ERROR):
        if _is_stream(path, descriptor):
            return descriptor
    return None


def _is_stream(path: Path, descriptor: int) -> bool:
    with suppress(OSError):  # the file does not exist, or the stream is closed
        return path.is_file() and os.path.samestat(path.stat(), os.fstat(descriptor))
    return False


def _is_among(path: Path, others: Iterable[Path]) -> bool:
    return any(other.exists() and path.samefile(other) for other in others)


def check_destination(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse a place that cannot be written, or that is one of the inputs under any name."""
    if str(path) == "-":
        return
    if str(path).startswith("--"):
        raise InputError(
            f"{path}: is an option and no name for a file; if the name comes from a variable, "
            "check that this is not empty"
        )
    if path.is_file() and (_is_stream(path, _STANDARD_INPUT) or _is_among(path, inputs)):
        raise InputError(f"{path}: is an input and will not be overwritten; choose another name")
    if open_descriptor(path) is not None:
        return
    if path.is_dir():
        raise InputError(f"{path}: is a folder; name a file in it")
    if not path.absolute().parent.is_dir():
        raise InputError(f"{path}: the folder {path.parent} does not exist; create it first")
    if path.exists() and not path.is_file():  # a device or a pipe
        return
    if _is_read_only(path):
        raise InputError(f"{path}: is read-only and will not be overwritten; choose another name")
    with _explained(path):  # try whether the folder takes a new file
        draft = _draft_of(path.resolve())
        try:
            draft.touch()
        finally:
            draft.unlink(missing_ok=True)


def _is_read_only(path: Path) -> bool:
    """An administrator may write anything, so the file's own permission counts too."""
    if not path.exists():
        return False
    return not path.stat().st_mode & stat.S_IWUSR or not os.access(path, os.W_OK)


def _draft_of(target: Path) -> Path:
    return target.with_name(f".{target.name[:_LETTERS_IN_A_DRAFT]}.{os.getpid()}.part")


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` only if the block ends without error.

    What the shell has opened, a device and a pipe are written to as they are.
    """
    descriptor = open_descriptor(path)
    with _explained(path):
        if descriptor is not None:
            with open(descriptor, "wb", closefd=False) as stream:
                yield stream
            return
        if path.exists() and not path.is_file() and not path.is_dir():
            with path.open("wb") as stream:
                yield stream
            return
        target = path.resolve()
        draft = _draft_of(target)
        try:
            with draft.open("wb") as stream:
                yield stream
            _put_in_place(draft, target, path)
        finally:
            draft.unlink(missing_ok=True)


def _put_in_place(draft: Path, target: Path, named: Path) -> None:
    """If the target cannot be replaced after all, the finished draft is kept beside it."""
    if _is_read_only(target):
        reason = "it is read-only now"
    else:
        try:
            if target.is_file():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
            return
        except OSError as error:
            reason = f"{error.strerror}; another program may have it open"
    kept = _free_name_beside(target)
    draft.rename(kept)
    raise InputError(f"{named}: could not be replaced ({reason}), so the results are in {kept}")


def _free_name_beside(target: Path) -> Path:
    names = (target.with_name(f"{target.stem}-new{number}{target.suffix}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def write_text(path: Path, pieces: Iterable[str]) -> None:
    with replacing(path) as stream:
        stream.writelines(piece.encode("utf-8", "replace") for piece in pieces)
