"""Cases from files, folders, standard input and Python mappings."""

import math
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, cast

from weldfat.case.keys import KEYS, PASSES, SHORT_KEYS, TABLES, find_key, unknown_key
from weldfat.case.schema import FORMAT_VERSION
from weldfat.case.schema.model import SEAM, SEAMS_OWN, STEP_LOAD
from weldfat.case.spec import Spec
from weldfat.case.toml_file import parse_toml
from weldfat.case.values import Events, Value, parse_value
from weldfat.errors import InputError, located
from weldfat.readers.limits import MEGABYTE
from weldfat.readers.names import closest, normal_name, shorten
from weldfat.readers.source import file_and_sheet
from weldfat.readers.text import decode, read_bytes, read_limited

Source: TypeAlias = str | PathLike[str] | Mapping[str, Any]

MAX_CASE_BYTES = 2 * MEGABYTE
_TABLE_HEADING = re.compile(r"^[ \t]*\[([\w -]+)\]", re.MULTILINE)
_QUOTED = re.compile(r"""(["'])(.{1,255}?)\1""")
_REPEATS = Spec("number", "Of an event in one pass", low=0)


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
        yield from files or [Path(source)]


def label_of(source: Source) -> str:
    if isinstance(source, Mapping):
        return "case"
    return "stdin" if str(source) == "-" else str(source)


def read_case(source: Source) -> Case:
    """One case. Its errors do not yet name the file."""
    label, note, folder = label_of(source), None, Path()
    if isinstance(source, Mapping):
        tree = source
    else:
        if str(source) == "-":
            data = read_limited(sys.stdin.buffer, MAX_CASE_BYTES)
        else:
            data, folder = _read_case_file(Path(source)), Path(source).parent
        text, note = decode(data)
        tree = parse_toml(text)
    _check_version(tree)
    values: dict[str, Value] = {}
    for key, raw in _flatten(tree, ""):
        if key in values:
            raise InputError(f"{key}: is given twice, in different spellings; keep one")
        values[key] = raw if isinstance(raw, _Checked) else checked_value(key, raw, folder)
    name = str(values.pop("name", Path(label).stem))
    return Case(label, name, values, (f"{label}: {note.text}",) if note else ())


def checked_value(key: str, raw: Any, folder: Path) -> Value:
    """`parse_value`, with the key named in its errors."""
    with located(key):
        if KEYS[key].kind != "events":
            return parse_value(KEYS[key], raw, folder)
        if not (isinstance(raw, list) and raw and all(isinstance(e, Mapping) for e in raw)):
            raise InputError(f"write each as a table [[{key}]]")
    read = {"load.event": _event, "model.seam": _seam, "model.load": _step_load}[key]
    return Events(tuple(read(number, event, folder) for number, event in enumerate(raw, 1)))


def _event(number: int, table: Mapping[str, Any], folder: Path) -> tuple[dict[str, Value], float]:
    given = {normal_name(name): raw for name, raw in table.items()}
    values: dict[str, Value] = {"name": str(given.pop("name"))} if "name" in given else {}
    with located(f"load.event {number}"):
        with located("repeats"):
            repeats = parse_value(_REPEATS, given.pop("repeats", 1), folder)
        for key, raw in _flatten(given, "load."):
            if key.partition(".")[2].startswith(("event", "required", "notch")):
                raise InputError(f"{key}: belongs in [load], not in an event")
            values[key] = checked_value(key, raw, folder)
    return values, cast(float, repeats)


def _seam(number: int, table: Mapping[str, Any], folder: Path) -> tuple[dict[str, Value], float]:
    """Its own keys keep their names. Those of the case that it replaces get their dotted ones."""
    values: dict[str, Value] = {}
    with located(f"model.seam {number}"):
        for name, raw in ((normal_name(name), raw) for name, raw in table.items()):
            if name in SEAM:
                with located(name):
                    values[name] = value = parse_value(SEAM[name], raw, folder)
                    if isinstance(value, tuple) and len(value) != 3:
                        raise InputError("write [x, y, z]")
                continue
            own = _flatten({name: raw}, "") if name in TABLES else [(find_key(name) or name, raw)]
            for key, value in own:
                if key not in KEYS or not key.startswith(SEAMS_OWN):
                    known = f"{', '.join(SEAM)}, and keys such as type and detail"
                    raise InputError(f"{shorten(key)}: is no key of a seam, which has {known}")
                values[key] = checked_value(key, value, folder)
    if "joint.thickness" in values:
        values.setdefault("thickness", values.pop("joint.thickness"))
    return values, 1.0


def _step_load(
    number: int, table: Mapping[str, Any], folder: Path
) -> tuple[dict[str, Value], float]:
    values: dict[str, Value] = {}
    for name, raw in ((normal_name(name), raw) for name, raw in table.items()):
        with located(f"model.load {number}: {shorten(name)}"):
            if name not in STEP_LOAD:
                raise InputError(f"unknown key; a load has {', '.join(STEP_LOAD)}")
            values[name] = parse_value(STEP_LOAD[name], raw, folder)
    return values, 1.0


def _read_case_file(path: Path) -> bytes:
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


def _check_version(tree: Mapping[str, Any]) -> None:
    """Refuse a later format before any of its keys is called unknown."""
    for name, raw in tree.items():
        if normal_name(name) == "version" and str(raw) not in ("1", "1.0"):
            raise InputError(
                f"version: this is case format version {shorten(str(raw))}, and this weldfat "
                f"reads version {FORMAT_VERSION}; upgrade weldfat"
            )


def _flatten(tree: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for name, raw in tree.items():
        key = prefix + normal_name(name)
        key = SHORT_KEYS.get(key, key)
        if key in KEYS:
            if raw is not None:
                yield key, raw
        elif key == PASSES and isinstance(raw, list) and all(isinstance(p, Mapping) for p in raw):
            yield from _passes(raw)
        elif key in TABLES and isinstance(raw, Mapping):
            yield from _flatten(raw, f"{key}.")
        elif key in TABLES:
            first = next(known for known in KEYS if known.startswith(f"{key}."))
            example = f"[{key}] and below it {first.rpartition('.')[2]} = ..."
            raise InputError(f"{key}: is one table, not a value or a list; write {example}")
        elif isinstance(raw, Mapping):
            match = closest(key, TABLES)
            advice = f"did you mean [{match}]?" if match else "docs/case-file.md lists the tables"
            raise InputError(f"[{shorten(key)}]: unknown table; {advice}")
        else:
            raise unknown_key(key)


class _Checked(tuple[float, ...]):
    """One key's value for each pass, which is NaN for a pass that does not give it."""


def _passes(tables: list[Mapping[str, Any]]) -> Iterator[tuple[str, _Checked]]:
    rows: list[dict[str, float]] = []
    for number, table in enumerate(tables, 1):
        with located(f"pass {number}"):
            given = dict(_flatten(table, f"{PASSES}."))
            rows.append({key: _one_number(key, raw) for key, raw in given.items()})
    for key in dict.fromkeys(key for row in rows for key in row):
        yield key, _Checked(row.get(key, math.nan) for row in rows)


def _one_number(key: str, raw: Any) -> float:
    if isinstance(raw, list):
        raise InputError(f"{key}: takes one number; add a [[{PASSES}]] for each pass")
    return cast(tuple[float], checked_value(key, raw, Path()))[0]
