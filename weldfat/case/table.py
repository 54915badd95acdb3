"""A table of joints: one joint per row, whose cells override a case's values."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.case.keys import KEYS, TABLES, find_key, similar_key, suggestion
from weldfat.case.schema.load import Stresses
from weldfat.case.values import NUMERIC, Value, describe_fault, faulty, parse_value
from weldfat.core.arrays import Floats, Ints
from weldfat.errors import InputError, located
from weldfat.readers.grid import Grid, read_grid
from weldfat.readers.names import closest, normal_name, shorten
from weldfat.readers.numbers import parse_number
from weldfat.readers.units import split_header
from weldfat.results import Message

# Bare keys that are also common names for a column of notes.
_EVERYDAY_WORDS: tuple[str, ...] = (
    "code",
    "edges",
    "environment",
    "level",
    "model",
    "source",
    "metal",
)
_EVERYDAY_WORDS += ("inspection", "backing", "fabrication", "consequence")
# Columns of results and notes, which pass through although a key is or sounds the same.
_LABELS = ("cycle", "cycles", "event", "phase", "shape", "seam", "section", "spacing")


class JointTable(NamedTuple):
    """A table's columns by what they hold. Rows are counted from zero; `lines` from the file.

    `numbers` are NaN in empty cells. `settings` hold each row's index into a list of values, or -1.
    The keys that are `compared` come from the command line, with each row's value as it was typed.
    """

    label: str
    lines: Sequence[int]
    numbers: dict[str, Floats]
    settings: dict[str, tuple[Ints, list[Value]]]
    others: dict[str, Sequence[str]]
    faults: dict[int, str]
    notes: Sequence[Message]
    compared: Mapping[str, Sequence[str]] = {}

    def take(self, rows: Ints) -> "JointTable":
        """Some of the rows; one may repeat."""
        each = rows.tolist()
        return self._replace(
            lines=[self.lines[row] for row in each],
            numbers={key: column[rows] for key, column in self.numbers.items()},
            settings={key: (codes[rows], values) for key, (codes, values) in self.settings.items()},
            others={name: [cells[row] for row in each] for name, cells in self.others.items()},
            faults={new: self.faults[row] for new, row in enumerate(each) if row in self.faults},
            compared={key: [texts[row] for row in each] for key, texts in self.compared.items()},
        )

    def place(self, row: int) -> str:
        """Where a row comes from, for a message."""
        parts = [f"{self.label}, row {self.lines[row]}"] if self.label else []
        parts += [f"{key} = {texts[row]}" for key, texts in self.compared.items()]
        return " and ".join(parts)

    def cell(self, key: str, row: int) -> Value | None:
        """The value that a row gives a key, if it gives one."""
        if key in self.numbers and not np.isnan(self.numbers[key][row]):
            return float(self.numbers[key][row])
        if key in self.settings:
            codes, choices = self.settings[key]
            return choices[codes[row]] if codes[row] >= 0 else None
        return None

    def groups(self) -> Iterator[tuple[Ints, dict[str, Value]]]:
        """The sound rows in groups that fill the same cells and choose the same settings."""
        sound = np.ones(len(self.lines), dtype=bool)
        sound[list(self.faults)] = False
        rows = np.flatnonzero(sound)
        kind = np.zeros(len(rows), dtype=np.int64)
        marks = [np.isnan(column) for column in self.numbers.values()]
        for mark in [*marks, *(codes + 1 for codes, _ in self.settings.values())]:
            if mark.min() != mark.max():
                kind = np.unique(kind * (mark.max() + 1) + mark[rows], return_inverse=True)[1]
        order = np.argsort(kind, kind="stable")
        for group in np.split(rows[order], np.flatnonzero(np.diff(kind[order])) + 1):
            if group.size:
                yield group, self._values(group)

    def _values(self, group: Ints) -> dict[str, Value]:
        first = group[0]
        values: dict[str, Value] = {
            key: column[group]
            for key, column in self.numbers.items()
            if column[first] == column[first]
        }
        for key, (codes, choices) in self.settings.items():
            if codes[first] >= 0:
                values[key] = choices[codes[first]]
        return values


def read_table(path: Path) -> JointTable:
    """The joints of a CSV or xlsx file. A fault in a cell costs only its row."""
    with located(path):
        return _interpret(read_grid(path, _is_key, ask=False), path)


def without_replaced_loads(
    values: Mapping[str, Value], row: Mapping[str, Value]
) -> dict[str, Value]:
    """A case's values, less any cycle that the row states in full with two stresses of its own."""
    kept = dict(values)
    for table in ("load", "load.bending", "load.torsion"):
        keys = [f"{table}.{name}" for name in Stresses.__struct_fields__]
        if sum(key in row for key in keys) >= 2:
            kept = {key: value for key, value in kept.items() if key not in keys or key in row}
    return kept


def _column_key(name: str) -> str | None:
    return None if normal_name(name) in _LABELS else find_key(name)


def _names_a_choice(key: str, cells: Sequence[str]) -> bool:
    words = {normal_name(cell).replace("_", "-") for cell in cells[:1000]}
    return any(closest(word, KEYS[key].choices) for word in words)


def _is_key(header: str) -> bool:
    try:
        return _column_key(split_header(header)[0]) is not None
    except InputError:
        return True


def _interpret(grid: Grid, path: Path) -> JointTable:
    table = JointTable(str(path), grid.lines, {}, {}, {}, dict(grid.faults), grid.notes)
    seen: set[str] = set()
    for index, header in enumerate(grid.header):
        cells = grid.columns[index]
        if not header and not any(cell.strip() for cell in cells):
            continue
        name, unit = split_header(header)
        try:
            key = _column_key(name)
            if key and normal_name(name) in _EVERYDAY_WORDS and not _names_a_choice(key, cells):
                table.others[header] = [cell.strip() for cell in cells]
                continue
            label = key or header or f"column_{index + 1}"
            if label in seen:
                raise InputError(f"{label} has two columns; keep one")
            seen.add(label)
            if key is None:
                _refuse_misspelling(name, cells)
            if key is None or key == "name":
                table.others[label] = [cell.strip() for cell in cells]
                continue
            faults = _read_column(table, grid, index, key, unit)
        except InputError as error:
            raise InputError(f'column "{shorten(header)}": {error}') from None
        for row, fault in faults.items():
            table.faults.setdefault(row, f"{key}: {fault}")
    if not table.numbers and not table.settings:
        raise InputError("no column is a key of the case; name one such as load.max_stress")
    if not grid.lines:
        raise InputError("has a header but no rows")
    return table


def _read_column(table: JointTable, grid: Grid, index: int, key: str, unit: str) -> dict[int, str]:
    """Add a key's column to the table, and return its faults by row."""
    spec = KEYS[key]
    if spec.kind in NUMERIC:
        values, faults = grid.numbers(index, spec.unit, unit)
        for row in np.flatnonzero(faulty(spec, values) & ~np.isnan(values)).tolist():
            faults[row] = str(describe_fault(spec, values[row]))
        table.numbers[key] = values
        return faults
    cells = grid.columns[index]
    codes, wrong = dict.fromkeys(cells, -1), {}
    choices: list[Value] = []
    for cell in filter(str.strip, codes):
        try:
            raw: str | float = cell.strip()
            if spec.kind == "list":
                raw = parse_number(cell, spec.unit, grid.mark, unit)
            choices.append(parse_value(spec, raw, Path(table.label).parent))
            codes[cell] = len(choices) - 1
        except InputError as error:
            wrong[cell] = str(error)
    table.settings[key] = np.array([codes[cell] for cell in cells]), choices
    return {row: wrong[cell] for row, cell in enumerate(cells) if cell in wrong}


def _refuse_misspelling(name: str, cells: Sequence[str]) -> None:
    """A column that would silently pass through, when it was meant to set a key."""
    plain = normal_name(name)
    if plain in _LABELS:
        return
    match = similar_key(plain, cutoff=0.82)
    dotted = plain.partition(".")[0] in TABLES and "." in plain.rstrip(".")
    stem, _, unit = plain.rpartition("_")
    if unit in ("mm", "in", "mpa", "gpa", "ksi", "deg") and _is_key(stem):
        match = f"{stem} ({unit})"
    elif (bare := re.match(r"[^(\[]+(?=[(\[])", name)) and _is_key(bare[0]):
        match = f"{bare[0].strip()} (unit)"
    elif not dotted and (match is None or not _could_hold(match, cells)):
        return
    advice = f"{suggestion(name, match)}? " if match else ""
    raise InputError(f"unknown key; {advice}To pass it through, give it a name unlike a key")


def _could_hold(key: str, cells: Sequence[str]) -> bool:
    filled = [cell.strip() for cell in cells[:100] if cell.strip()]
    if KEYS[key].kind in NUMERIC:
        return any(cell[0] in "0123456789+-.," for cell in filled)
    return KEYS[key].kind == "choice"
