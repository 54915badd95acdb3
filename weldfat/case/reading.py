"""Cases from files, folders, standard input and Python mappings."""

import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from weldfat.case.keys import TABLES
from weldfat.case.toml_file import parse_toml
from weldfat.case.tree import checked_values
from weldfat.case.values import Value
from weldfat.errors import InputError
from weldfat.readers.limits import MEGABYTE
from weldfat.readers.names import normal_name
from weldfat.readers.source import file_and_sheet
from weldfat.readers.text import decode, read_bytes, read_limited

Source: TypeAlias = str | PathLike[str] | Mapping[str, Any]

MAX_CASE_BYTES = 2 * MEGABYTE
_TABLE_HEADING = re.compile(r"^[ \t]*\[([\w -]+)\]", re.MULTILINE)
_QUOTED = re.compile(r"""(["'])(.{1,255}?)\1""")


class Case(NamedTuple):
    """A case's checked values by dotted key. `label` is what messages call it."""

    label: str
    name: str
    values: Mapping[str, Value]
    notes: tuple[str, ...] = ()


def expand_folders(sources: list[Source]) -> Iterator[Source]:
    """The sources, with each folder replaced by its case files in the order of their names."""
    for source in sources:
        if isinstance(source, Mapping) or not Path(source).is_dir():
            yield source
            continue
        files = [
            path
            for path in sorted(Path(source).iterdir())
            if path.suffix.lower() == ".toml" and not path.name.startswith(".")
        ]
        yield from files or [Path(source)]  # an empty folder gives its error when it is read


def label_of(source: Source) -> str:
    """What messages call a case."""
    if isinstance(source, Mapping):
        return "case"
    return "stdin" if str(source) == "-" else str(source)


def read_case(source: Source) -> Case:
    """One case. Its errors do not yet name the file."""
    label = label_of(source)
    notes = []
    if isinstance(source, Mapping):
        values = checked_values(source, folder=Path())
    else:
        text, note = decode(_read_case_file(source))
        if note:
            notes.append(f"{label}: {note.text}")
        values = checked_values(parse_toml(text), folder=Path(source).parent)
    name = str(values.pop("name", Path(label).stem))
    return Case(label, name, values, tuple(notes))


def _read_case_file(source: str | PathLike[str]) -> bytes:
    if str(source) == "-":
        return read_limited(sys.stdin.buffer, MAX_CASE_BYTES)
    path = Path(source)
    if path.is_dir():
        raise InputError("this folder holds no .toml case files")
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx") and path.exists():
        raise InputError(f"is a table, not a case; write --table {path}")
    return read_bytes(path, MAX_CASE_BYTES)


def is_case_file(path: Path) -> bool:
    """Whether a file is named as a case is, or holds one of a case's tables."""
    if not path.is_file():
        return False
    if ".toml" in (path.suffix.lower(), path.resolve().suffix.lower()):
        return True
    text = _text_or_nothing(path)
    try:
        names = list(parse_toml(text))
    except InputError:
        names = _TABLE_HEADING.findall(text)
    return any(normal_name(name) in TABLES for name in names)


def quoted_files(source: Source) -> list[Path]:
    """The files that a case may name, although a fault keeps it from being read."""
    if isinstance(source, Mapping) or not Path(source).is_file():
        return []
    quoted = _QUOTED.findall(_text_or_nothing(Path(source)))
    files = []
    for _, name in quoted:
        file, _ = file_and_sheet(Path(source).parent / name.replace("\\", "/"))
        with suppress(OSError):  # the text is too long for a file's name
            if file.is_file():
                files.append(file)
    return files


def _text_or_nothing(path: Path) -> str:
    try:
        return decode(read_bytes(path, MAX_CASE_BYTES))[0]
    except InputError:
        return ""
