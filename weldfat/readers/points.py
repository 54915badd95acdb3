"""Curves of two columns, exported from another program."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.errors import InputError, located
from weldfat.readers.channels import Table
from weldfat.readers.grid import Grid, read_grid
from weldfat.readers.limits import MEGABYTE
from weldfat.readers.lines import count_numbers
from weldfat.readers.names import Axis, normal_name, shorten
from weldfat.readers.stated_units import settled_unit
from weldfat.readers.units import name_and_unit
from weldfat.results import Message

_MOST_BYTES = 50 * MEGABYTE
_SAMPLED_ROWS = 200  # by which a column is judged to hold numbers
_HOW = 'name one, as in {file = "FILE", column = "NAME"}'
_LOST = ("", "nan", "-nan", "n/a", "#n/a", "inf", "-inf")  # what a scanner writes for a lost point
_FLAT = 0.02  # of the largest spread: a third coordinate that does not change
_LIKE_A_STRESS = r"(?i)stress|mises|princ|^s[._]?[sxyz\d]"


class Points(NamedTuple):
    """Two columns in weldfat's units, what the file calls the second, and notes on reading it."""

    x: Floats
    y: Floats
    y_name: str = ""
    notes: Sequence[Message] = ()


class _Picked(NamedTuple):
    """The columns of a curve, counted from zero, and what the user is told of that choice."""

    x: int
    y: int
    notes: list[Message]


def number_columns(path: Path) -> tuple[Grid, Table]:
    """A file's block of numbers, without a first column that just numbers its rows."""
    grid = read_grid(path, None, _MOST_BYTES)
    # Words beyond a row's last column are a remark, and no fault.
    remarks = {row for row, text in grid.beyond.items() if not count_numbers(text.split())}
    faults = {row: fault for row, fault in grid.faults.items() if row not in remarks}
    grid.refuse_first(faults, "line")
    numeric = [index for index, column in enumerate(grid.columns) if _is_mostly_numbers(column)]
    table = Table(grid.header, numeric, grid.bare_numbers)
    if len(numeric) > 2 and table.is_counter(numeric[0]):
        table = table._replace(numeric=numeric[1:])
    return grid, table


def _is_mostly_numbers(column: Sequence[str]) -> bool:
    cells = [cell.strip() for cell in column[:_SAMPLED_ROWS] if cell.strip()]
    return 2 * count_numbers(cells) > len(cells)


def column_unit(grid: Grid, index: int, target: str) -> str:
    """The unit that the file gives a column, of which weldfat wants `target`."""
    columns = zip(grid.header, grid.columns, strict=True)
    headers = [header for header, cells in columns if _is_mostly_numbers(cells)]
    return settled_unit(grid.header[index], target, grid.stated_units, headers)


def column_values(grid: Grid, index: int, unit: str, may_lack: bool = False) -> Floats:
    """A column in `unit`, or as it is written if that is empty.

    An empty cell is an error. If the column `may_lack` values, it is NaN instead.
    """
    values, faults = grid.numbers(index, unit, column_unit(grid, index, unit) if unit else "")
    if not may_lack:
        lacking = np.flatnonzero(~np.isfinite(values)).tolist()
        faults = dict.fromkeys(lacking, "has no value") | faults
    grid.refuse_first(faults, "line")
    return values


def named(table: Table, axis: Axis, among: Sequence[int]) -> list[int]:
    """The columns that have one of the axis's names, the usual name first."""
    headers = {index: normal_name(name_and_unit(table.names[index])[0]) for index in among}
    found = []
    for name in axis.names:
        pattern = rf"(s\.)?{name}(_|$)"  # Abaqus puts "S." before a component of stress
        found += [index for index in among if re.match(pattern, headers[index])]
    return list(dict.fromkeys(found))


def read_points(path: Path, column: str | None, axes: Sequence[Axis]) -> Points:
    """The two columns that `axes` describe: by their names, or in order if there are only two.

    `column` is the user's choice of the second.
    """
    x_axis, y_axis = axes
    with located(path):
        grid, table = number_columns(path)
        picked = _pick(table, x_axis, y_axis, column)
        grid = grid._replace(notes=[*grid.notes, *picked.notes])
        if _is_contour(x_axis, y_axis):
            grid = _without_lost(grid, picked)
        x = column_values(grid, picked.x, x_axis.unit)
        y = column_values(grid, picked.y, y_axis.unit)
        steps = np.diff(x)
        if len(grid.blocks) > 1 and steps.min() < 0 < steps.max():
            second = grid.blocks[1]
            raise InputError(f"line {second.line}: a second curve starts; keep one in a file")
        _refuse_stacked_curves(grid, x)
    return Points(x, y, normal_name(grid.header[picked.y]), grid.notes)


def _refuse_stacked_curves(grid: Grid, x: Floats) -> None:
    """Refuse curves that follow each other, as `kt --profile` writes one for each load.

    The second starts where `x` turns back, and another column changes from one label to the next.
    """
    falls = np.flatnonzero(np.diff(x) < 0)
    if not falls.size:
        return
    start = int(falls[0]) + 1  # the second curve's first row
    rises_again = start + 1 < len(x) and x[start + 1] > x[start]
    if start < 2 or not rises_again or x[start] > x[0]:
        return
    for header, cells in zip(grid.header, grid.columns, strict=True):
        first_labels = set(cells[:start])
        second_labels = set(cells[start : start + 2])
        if len(first_labels) == len(second_labels) == 1 and first_labels != second_labels:
            raise InputError(
                f'line {grid.lines[start]}: a second curve starts, where "{shorten(header)}" '
                f'changes to "{shorten(cells[start])}"; keep one curve in a file'
            )


def _is_contour(x_axis: Axis, y_axis: Axis) -> bool:
    """Whether the curve is a shape, such as the scan of a bead."""
    return x_axis.unit == y_axis.unit


def _without_lost(grid: Grid, picked: _Picked) -> Grid:
    """A contour without the points that the scanner lost, and with a warning of them."""
    points = zip(grid.columns[picked.x], grid.columns[picked.y], strict=True)
    kept = [row for row, (x, y) in enumerate(points) if not (_is_lost(x) or _is_lost(y))]
    lost = len(grid.lines) - len(kept)
    if not lost:
        return grid
    warning = Message("warning", f"{lost:,} points have no value, and are left out")
    return grid._replace(
        columns=[[column[row] for row in kept] for column in grid.columns],
        lines=[grid.lines[row] for row in kept],
        notes=[*grid.notes, warning],
    )


def _is_lost(cell: str) -> bool:
    return cell.strip().lower() in _LOST


def _without_flat(table: Table, columns: Sequence[int]) -> list[int]:
    """The coordinates that change along a contour. One with a lost value counts as flat."""
    spreads = {}
    for index in columns:
        spread = np.ptp(table.first_values(index))
        spreads[index] = np.nan_to_num(spread, nan=0.0)
    widest = max(spreads.values())
    return [index for index in columns if spreads[index] > _FLAT * widest]


def _pick(table: Table, x_axis: Axis, y_axis: Axis, column: str | None) -> _Picked:
    """Each axis takes the column of its name. One that has none takes what is left over."""
    chosen = [] if column is None else [table.find(column)]
    free = [index for index in table.numeric if index not in chosen]
    if len(free) > 2 and _is_contour(x_axis, y_axis):
        free = _without_flat(table, free)

    x = next(iter(named(table, x_axis, free)), None)
    rest = [index for index in free if index != x]
    y_columns = chosen or named(table, y_axis, rest)
    rest = [index for index in rest if index not in y_columns]
    axes_left = 1 if y_columns else 2
    if x is None and rest and (chosen or len(rest) == axes_left):
        x = rest.pop(0)
    y_columns = y_columns or rest
    if x is None or not y_columns:
        wanted = f"{x_axis.names[0]} and {y_axis.names[0]}"
        count = f"needs two columns of numbers, not {len(free) + len(chosen)}"
        raise InputError(f"{count}; with more, name two {wanted}, or {_HOW}")

    y = y_columns[0]
    # A solver lists several stresses along a path. The most usual is taken, with a warning.
    is_stress_path = y_axis.names[0] == "stress" and bool(named(table, y_axis, y_columns))
    if len(y_columns) > 1 and not is_stress_path:
        raise InputError(f"{y_axis.names[0]} could be column {table.listed(y_columns)}; {_HOW}")
    if is_stress_path and not chosen:
        others = y_columns[1:]
        others += [index for index in rest if re.search(_LIKE_A_STRESS, table.names[index])]
        if others:
            doubt = f"takes {table.label(y)}, but also has {table.listed(others)}; {_HOW}"
            return _Picked(x, y, [Message("warning", doubt)])
    if len(table.names) > 2:
        return _Picked(x, y, [Message("note", f"the columns are {table.listed([x, y])}")])
    return _Picked(x, y, [])
