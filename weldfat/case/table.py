"""A table of joints: one joint per row, whose cells override a case's values."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.case.column_keys import (
    Stated,
    column_key,
    doubts,
    evident_key,
    how_to_pass_through,
    is_everyday_word,
    is_label,
)
from weldfat.case.keys import KEYS, TABLES, find_key, similar_key, suggestion
from weldfat.case.schema.load import Stresses
from weldfat.case.spec import Spec
from weldfat.case.table_units import refuse_lost_units
from weldfat.case.values import NUMERIC, Value, describe_fault, faulty, parse_value
from weldfat.core.arrays import Floats, Ints
from weldfat.errors import InputError, located
from weldfat.readers.grid import Grid, read_grid
from weldfat.readers.names import normal_name, shorten
from weldfat.readers.numbers import parse_number
from weldfat.readers.units import is_stress_unit, name_and_unit, split_header
from weldfat.results import Message

_MISSPELT = 0.82  # the likeness, from 0 to 1, at which a header is taken for a misspelt key
_USUAL_UNITS = ("mm", "in", "mpa", "gpa", "ksi", "deg")
_EMPTY = -1  # the code of an empty cell


class Setting(NamedTuple):
    """A column that is no number: the values that it has, and each row's index into them."""

    codes: Ints
    choices: list[Value]

    def of_row(self, row: int) -> Value | None:
        code = self.codes[row]
        return None if code == _EMPTY else self.choices[code]


class JointTable(NamedTuple):
    """A table's columns by what they hold. Rows are counted from zero; `lines` from the file.

    `numbers` are NaN in empty cells. `others` are the columns that pass through to the output.
    The keys that are `compared` come from the command line, with each row's value as it was typed.
    """

    label: str
    lines: Sequence[int]
    numbers: dict[str, Floats]
    settings: dict[str, Setting]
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
            settings={
                key: Setting(own.codes[rows], own.choices) for key, own in self.settings.items()
            },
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
            return self.settings[key].of_row(row)
        return None

    def groups(self) -> Iterator[tuple[Ints, dict[str, Value]]]:
        """The sound rows in groups that fill the same cells and choose the same settings."""
        sound = np.ones(len(self.lines), dtype=bool)
        sound[list(self.faults)] = False
        rows = np.flatnonzero(sound)
        group_of = np.zeros(len(rows), dtype=np.int64)
        # For each column, a whole number from zero that must be the same throughout a group.
        marks = [np.isnan(column) for column in self.numbers.values()]
        marks += [setting.codes - _EMPTY for setting in self.settings.values()]
        for mark in marks:
            if mark.min() != mark.max():
                # The column splits the groups so far, which are then numbered from zero again.
                combined = group_of * (mark.max() + 1) + mark[rows]
                _, group_of = np.unique(combined, return_inverse=True)
        order = np.argsort(group_of, kind="stable")
        starts = np.flatnonzero(np.diff(group_of[order])) + 1
        for group in np.split(rows[order], starts):
            if group.size:
                yield group, self._values(group)

    def _values(self, group: Ints) -> dict[str, Value]:
        first = group[0]
        values: dict[str, Value] = {
            key: column[group]
            for key, column in self.numbers.items()
            if not np.isnan(column[first])
        }
        for key, setting in self.settings.items():
            value = setting.of_row(first)
            if value is not None:
                values[key] = value
        return values


def read_table(path: Path, stated: Stated) -> JointTable:
    """The joints of a CSV or xlsx file. A fault in a cell costs only its row.

    What the run has `stated` elsewhere decides whether an everyday word in a header is a key.
    """
    with located(path):
        return _interpret(read_grid(path, _is_key, ask=False), path, stated)


def without_replaced_loads(
    values: Mapping[str, Value], row: Mapping[str, Value]
) -> dict[str, Value]:
    """A case's values, less any cycle that the row states in full with two stresses of its own."""
    kept = dict(values)
    for table in ("load", "load.bending", "load.torsion"):
        keys = [f"{table}.{name}" for name in Stresses.__struct_fields__]
        stated = [key for key in keys if key in row]
        if len(stated) >= 2:
            kept = {key: value for key, value in kept.items() if key not in keys or key in row}
    return kept


def _is_key(header: str) -> bool:
    name, _ = split_header(header)
    try:
        return not is_label(name) and find_key(name) is not None
    except InputError:  # it could mean several keys
        return True


def _in_column(grid: Grid, index: int) -> str:
    return f'column "{shorten(grid.header[index])}"'


def _interpret(grid: Grid, path: Path, stated: Stated) -> JointTable:
    keys = _keys_of_columns(grid, stated)
    table = JointTable(
        label=str(path),
        lines=grid.lines,
        numbers={},
        settings={},
        others={},
        faults=dict(grid.faults),
        notes=[*grid.notes, *_doubts(grid, keys, stated)],
    )
    seen: set[str] = set()
    for index, key in keys.items():
        with located(_in_column(grid, index)):
            _add_column(table, grid, index, key, seen)
    if not table.numbers and not table.settings:
        raise InputError("no column is a key of the case; name one such as load.max_stress")
    if not grid.lines:
        raise InputError("has a header but no rows")
    refuse_lost_units(grid, keys)
    return table


def _keys_of_columns(grid: Grid, stated: Stated) -> dict[int, str | None]:
    """By index, the key of each column that is not blank. It is None if that passes through."""
    names = {}
    for index, header in enumerate(grid.header):
        if header or any(cell.strip() for cell in grid.columns[index]):
            names[index], _ = split_header(header)
    # A column that is evidently a key brings its table into the run, as a case's key does.
    for index, name in names.items():
        with located(_in_column(grid, index)):
            key = evident_key(name, grid.columns[index])
        if key is not None and normal_name(name) != "file":  # which may be that of a model
            stated = stated.with_keys([key])
    keys = {}
    for index, name in names.items():
        with located(_in_column(grid, index)):
            keys[index] = column_key(name, grid.columns[index], stated)
    return keys


def _doubts(grid: Grid, keys: Mapping[int, str | None], stated: Stated) -> Iterator[Message]:
    columns = {index: key for index, key in keys.items() if key is not None}
    for index, key in columns.items():
        name, _ = split_header(grid.header[index])
        for doubt in doubts(name, key, stated, columns.values()):
            yield Message("warning", f"the {_in_column(grid, index)} {doubt}")


def _add_column(table: JointTable, grid: Grid, index: int, key: str | None, seen: set[str]) -> None:
    """Add a column as a key's, or as one that passes through. `seen` has the names so far."""
    header = grid.header[index]
    cells = grid.columns[index]
    name, unit = split_header(header)
    field = key or header or f"column_{index + 1}"
    if field in seen:
        raise InputError(f"{field} has two columns; keep one")
    seen.add(field)
    if key is None and not is_everyday_word(name):
        _refuse_misspelling(name, cells)
    if key is None or key == "name":
        table.others[field] = [cell.strip() for cell in cells]
        return
    spec = KEYS[key]
    if spec.kind in NUMERIC:
        table.numbers[key], faults = _read_numbers(spec, grid, index, unit)
    else:
        folder = Path(table.label).parent
        table.settings[key], faults = _read_setting(spec, grid, index, unit, folder)
    if faults and is_everyday_word(name):
        _refuse_notes(name, key, cells, faults)
    for row, fault in faults.items():
        table.faults.setdefault(row, f"{key}: {fault}")


def _refuse_notes(name: str, key: str, cells: Sequence[str], faults: Mapping[int, str]) -> None:
    """Stop at a column with an everyday name if none of its cells is a value of its key."""
    filled = [cell for cell in cells if cell.strip()]
    if len(faults) == len(filled):
        fault = faults[min(faults)]
        raise InputError(f"is the key {key}: {fault}. {how_to_pass_through(name)}")


def _read_numbers(spec: Spec, grid: Grid, index: int, unit: str) -> tuple[Floats, dict[int, str]]:
    """A column of numbers whose header has `unit`, and its faults by row."""
    values, faults = grid.numbers(index, spec.unit, unit)
    for row in np.flatnonzero(faulty(spec, values) & ~np.isnan(values)).tolist():
        faults[row] = str(describe_fault(spec, values[row]))
    return values, faults


def _read_setting(
    spec: Spec, grid: Grid, index: int, unit: str, folder: Path
) -> tuple[Setting, dict[int, str]]:
    """Any other column, and its faults by row. Each distinct text is parsed once."""
    cells = grid.columns[index]
    code_of = dict.fromkeys(cells, _EMPTY)
    choices: list[Value] = []
    wrong = {}
    for cell in filter(str.strip, code_of):
        try:
            raw: str | float = cell.strip()
            if spec.kind == "list":
                raw = parse_number(cell, spec.unit, grid.mark, unit)
            choices.append(parse_value(spec, raw, folder))
            code_of[cell] = len(choices) - 1
        except InputError as error:
            wrong[cell] = str(error)
    codes = np.array([code_of[cell] for cell in cells])
    faults = {row: wrong[cell] for row, cell in enumerate(cells) if cell in wrong}
    return Setting(codes, choices), faults


def _refuse_misspelling(name: str, cells: Sequence[str]) -> None:
    """Refuse a column that would silently pass through, when it was meant to set a key."""
    plain = normal_name(name)
    if is_label(name):
        return
    meant = _key_with_unit(name)
    if meant is None:
        meant = similar_key(plain, cutoff=_MISSPELT)
        starts_with_table = plain.split(".")[0] in TABLES and "." in plain.rstrip(".")
        resembles_key = meant is not None and _could_hold(meant, cells)
        if not (starts_with_table or resembles_key):
            return
    advice = f"{suggestion(name, meant)}? " if meant else ""
    raise InputError(f"unknown key; {advice}To pass it through, give it a name unlike a key")


def _key_with_unit(name: str) -> str | None:
    """How to write a header that is a key with its unit in another form, as is "thickness_mm"."""
    stem, _, unit = normal_name(name).rpartition("_")
    if unit in _USUAL_UNITS and _is_key(stem):
        return f"{stem} ({unit})"
    stem, unit = name_and_unit(name)
    if is_stress_unit(unit) and _is_key(stem):
        return f"{stem} ({unit})"
    before_bracket = re.match(r"[^(\[]+(?=[(\[])", name)
    if before_bracket and _is_key(before_bracket[0]):
        return f"{before_bracket[0].strip()} (unit)"
    return None


def _could_hold(key: str, cells: Sequence[str]) -> bool:
    """Whether a column's first cells could be values of the key."""
    filled = [cell.strip() for cell in cells[:100] if cell.strip()]
    if KEYS[key].kind in NUMERIC:
        return any(cell[0] in "0123456789+-.," for cell in filled)
    return KEYS[key].kind == "choice"
