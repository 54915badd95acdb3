"""One key's value: from what a file or the command line holds to what the analysis uses."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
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


class Entry(NamedTuple):
    """One table of an array of tables: its values, and for an event how often it repeats."""

    values: Mapping[str, "Value"]
    repeats: float = 1.0


@dataclass(frozen=True)
class Events:
    """An array of tables: the events of a load, or the seams or the loads of a model."""

    each: tuple[Entry, ...]


Value: TypeAlias = Events | float | str | Path | tuple[float, ...] | Pairs | FileColumn | Floats

# What TOML makes of a backslash in a Windows path: how each character was written, and its name.
_ESCAPES = {
    "\t": ("\\t", "a tab"),
    "\n": ("\\n", "a new line"),
    "\r": ("\\r", "a carriage return"),
    "\b": ("\\b", "a backspace"),
    "\f": ("\\f", "a form feed"),
}
MAX_LIST = 100_000
NUMERIC = ("number", "levels")  # the kinds of key that have one number for each joint
_MOST_BITS = 1000  # of a whole number; a float ends at 1024
_STARTS_WITH_NUMBER = r"[\d.]+(e.\d+)?( |$)"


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
    if spec.kind == "points":
        return _curve(spec, raw, folder)
    if spec.kind == "text" and isinstance(raw, bool):
        return str(raw).lower()
    text = _text(raw)
    if spec.kind == "choice":
        return parse_choice(text, spec.choices)
    if spec.kind == "path":
        return _path(text, folder)
    return text


def _text(raw: Any) -> str:
    if isinstance(raw, bool | list | tuple | dict):
        raise InputError("write one piece of text, in quotes")
    return str(raw)


def _curve(spec: Spec, raw: Any, folder: Path) -> Value:
    """A curve in any of its forms: a file's column, typed points, a constant, a name or a file."""
    if isinstance(raw, Mapping) and "file" in map(normal_name, raw):
        return _file_column(raw, folder)
    if isinstance(raw, Mapping):
        return _named_lists(spec, raw)
    if isinstance(raw, list | tuple):
        return _pairs(spec, raw)
    if spec.may_be_constant and re.match(_STARTS_WITH_NUMBER, str(raw)):
        return _pairs(spec, [[0, raw], [1, raw]])
    if spec.choices and "." not in str(raw):  # a file's name has a dot
        return parse_choice(str(raw), spec.choices)
    return _path(_text(raw), folder)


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


def _named_lists(spec: Spec, raw: Mapping[str, Any]) -> Pairs:
    """A curve that is typed as {x = [...], y = [...]}, with any of its axes' names."""
    x_axis, y_axis = spec.axes
    named = {normal_name(name): column for name, column in raw.items()}
    x_names = [name for name in x_axis.names if name in named]
    y_names = [name for name in y_axis.names if name in named]
    if len(named) != 2 or not x_names or not y_names:
        raise _no_curve(spec)
    x = named[x_names[0]]
    y = named[y_names[0]]
    if not (isinstance(x, list) and isinstance(y, list) and len(x) == len(y)):
        raise _no_curve(spec)
    return _pairs(spec, list(zip(x, y, strict=True)))._replace(y_name=y_names[0])


def _pairs(spec: Spec, raw: Sequence[Any]) -> Pairs:
    """A curve that is typed as [[x, y], ...]."""
    are_pairs = all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in raw)
    if len(raw) < 2 or not are_pairs:
        raise _no_curve(spec)
    x_axis, y_axis = spec.axes
    x_spec = Spec("number", "", x_axis.unit)
    y_spec = Spec("number", "", y_axis.unit)
    return Pairs(
        x=tuple(_number(x_spec, x) for x, _ in raw),
        y=tuple(_number(y_spec, y) for _, y in raw),
        y_name=y_axis.names[0],
    )


def _no_curve(spec: Spec) -> InputError:
    x, y = (axis.names[0] for axis in spec.axes)
    return InputError(
        f"write a file's name, two or more pairs [[{x}, {y}], ...], "
        f"or two lists of one length {{{x} = [...], {y} = [...]}}"
    )


def parse_choice(raw: str, choices: Collection[str]) -> str:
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
        overflows = isinstance(raw, int) and raw.bit_length() >= _MOST_BITS
        value = math.inf if overflows else float(raw)
    elif isinstance(raw, list | tuple):
        raise InputError("takes one number, not a list; for several joints use --table")
    else:
        raise InputError(f"{shorten(str(raw))} is not a number")
    if fault := describe_fault(spec, value):
        raise InputError(fault)
    return value


def faulty(spec: Spec, values: Floats) -> Mask:
    """Where `describe_fault` has something to say."""
    least, most = spec.usual
    size = np.abs(values)
    is_usual = (size >= least) & (size <= most)
    is_above_low = values >= spec.low if spec.closed else values > spec.low
    return ~(is_above_low & (values < spec.high) & is_usual)


def describe_fault(spec: Spec, value: float) -> str | None:
    """What is wrong with a number for this key, if anything."""
    if not math.isfinite(value):
        return f"{value} is not a finite number"
    if value < spec.low or (value == spec.low and not spec.closed):
        relation = "at least" if spec.closed else "above"
        return f"must be {relation} {spec.low:g}, not {value:g}"
    least, most = spec.usual
    if not least <= abs(value) <= most:
        return f"{value:g} looks like a slip of unit: {spec.slip}"
    if value >= spec.high:
        return f"must be below {spec.high:g}, not {value:g}"
    return None
