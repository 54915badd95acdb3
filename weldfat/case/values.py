"""One key's value: from what a file or the command line holds to what the analysis uses."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from weldfat.case.spec import Spec
from weldfat.core.arrays import Floats, Mask
from weldfat.errors import InputError
from weldfat.readers.names import closest, normal_name, shorten
from weldfat.readers.numbers import parse_number


class Pairs(NamedTuple):
    """A curve that is typed into the case, and what the case calls its second column."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    y_name: str


@dataclass(frozen=True)
class FileColumn:
    """A curve in a file, and the column of it that the case chooses."""

    file: Path
    column: str

    def __str__(self) -> str:
        return f"{self.file}, column {self.column}"


@dataclass(frozen=True)
class Events:
    """Each event's values, by the keys that they would have in `[load]`, and its repeats."""

    each: tuple[tuple[Mapping[str, "Value"], float], ...]


Value: TypeAlias = Events | float | str | Path | tuple[float, ...] | Pairs | FileColumn | Floats

_ESCAPES = {
    "\t": ("\\t", "a tab"),
    "\n": ("\\n", "a new line"),
    "\r": ("\\r", "a carriage return"),
    "\b": ("\\b", "a backspace"),
    "\f": ("\\f", "a form feed"),
}
MAX_LIST = 100_000
NUMERIC = ("number", "levels")


def parse_value(spec: Spec, raw: Any, folder: Path) -> Value:
    """The value of one key in weldfat's units, checked. A path is taken relative to `folder`."""
    if isinstance(raw, np.ndarray | np.generic):
        raw = raw.tolist()
    if spec.kind == "list" or (spec.kind == "levels" and isinstance(raw, list | tuple)):
        items = raw if isinstance(raw, list | tuple) else [raw]
        if not 0 < len(items) <= MAX_LIST:
            raise InputError(f"a list holds 1 to {MAX_LIST:,} numbers, not {len(items):,}")
        return tuple(_number(spec, item) for item in items)
    if spec.kind in NUMERIC:
        return _number(spec, raw)
    if spec.kind == "points" and isinstance(raw, Mapping) and "file" in map(normal_name, raw):
        return _file_column(raw, folder)
    if spec.kind == "points" and isinstance(raw, list | tuple | Mapping):
        return _pairs(spec, raw)
    if spec.kind == "points" and spec.closed and re.match(r"[\d.]+(e.\d+)?( |$)", str(raw)):
        return _pairs(spec, [[0, raw], [1, raw]])
    if spec.choices and spec.kind == "points" and "." not in str(raw):
        return parse_choice(str(raw), spec.choices)
    if spec.kind == "text" and isinstance(raw, bool):
        return str(raw).lower()
    if isinstance(raw, bool | list | tuple | dict):
        raise InputError("write one piece of text, in quotes")
    if spec.kind == "choice":
        return parse_choice(str(raw), spec.choices)
    if spec.kind in ("path", "points"):
        return _path(raw, folder)
    return str(raw)


def _path(raw: Any, folder: Path) -> Path:
    path = folder / str(raw).strip().replace("\\", "/")
    escaped = [letter for letter in _ESCAPES if letter in str(raw)]
    if escaped and not path.exists():
        written, meaning = _ESCAPES[escaped[0]]
        raise InputError(
            f"between double quotes, TOML reads the {written} in this path as {meaning}; write it "
            "with forward slashes, or between single quotes"
        )
    return path


def _file_column(raw: Mapping[str, Any], folder: Path) -> Path | FileColumn:
    named = {normal_name(name): value for name, value in raw.items()}
    if set(named) - {"file", "column"} or not isinstance(named["file"], str | Path):
        raise InputError('write {file = "path.csv", column = "its name"}')
    file = _path(named["file"], folder)
    return FileColumn(file, str(named["column"])) if "column" in named else file


def _pairs(spec: Spec, raw: Any) -> Pairs:
    first, second = spec.axes
    y_name = second.names[0]
    if isinstance(raw, Mapping):
        named = {normal_name(name): column for name, column in raw.items()}
        y_name = next((name for name in second.names if name in named), "")
        lists = [
            next((named[name] for name in first.names if name in named), None),
            named.get(y_name),
        ]
        sound = len(named) == 2 and all(isinstance(column, list) for column in lists)
        raw = list(zip(*lists, strict=True)) if sound and len(lists[0]) == len(lists[1]) else []  # type: ignore[arg-type]
    if len(raw) < 2 or any(not isinstance(pair, list | tuple) or len(pair) != 2 for pair in raw):
        x, y = first.names[0], second.names[0]
        raise InputError(
            f"write a file's name, two or more pairs [[{x}, {y}], ...], "
            f"or two lists of one length {{{x} = [...], {y} = [...]}}"
        )
    x_values, y_values = (
        tuple(_number(Spec("number", "", axis.unit), pair[index]) for pair in raw)
        for index, axis in enumerate(spec.axes)
    )
    return Pairs(x_values, y_values, y_name)


def parse_choice(raw: str, choices: Any) -> str:
    """The choice that `raw` names, in any letter case and with spaces for hyphens."""
    name = normal_name(raw).replace("_", "-")
    if name not in choices:
        guess = closest(name, choices)
        advice = f'did you mean "{guess}"? The choices' if guess else "the choices"
        raise InputError(f'"{shorten(raw)}" is unknown; {advice} are {", ".join(choices)}')
    return name


def _number(spec: Spec, raw: Any) -> float:
    if isinstance(raw, str):
        value = parse_number(raw, spec.unit)
    elif isinstance(raw, int | float) and not isinstance(raw, bool):
        value = float(raw) if not isinstance(raw, int) or raw.bit_length() < 1000 else math.inf
    elif isinstance(raw, list | tuple):
        raise InputError("takes one number, not a list; for several joints use --table")
    else:
        raise InputError(f"{shorten(str(raw))} is not a number")
    if fault := describe_fault(spec, value):
        raise InputError(fault)
    return value


def faulty(spec: Spec, values: Floats) -> Mask:
    """Where `describe_fault` has something to say."""
    size = np.abs(values)
    above = values >= spec.low if spec.closed else values > spec.low
    return ~(above & (values < spec.high) & (size >= spec.usual[0]) & (size <= spec.usual[1]))


def describe_fault(spec: Spec, value: float) -> str | None:
    """What is wrong with a number for this key, if anything."""
    if not math.isfinite(value):
        return f"{value} is not a finite number"
    if value < spec.low or (value == spec.low and not spec.closed):
        return f"must be {'at least' if spec.closed else 'above'} {spec.low:g}, not {value:g}"
    if not spec.usual[0] <= abs(value) <= spec.usual[1]:
        return f"{value:g} looks like a slip of unit: {spec.slip}"
    if value >= spec.high:
        return f"must be below {spec.high:g}, not {value:g}"
    return None
