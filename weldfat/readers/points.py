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
from weldfat.readers.lines import is_number
from weldfat.readers.names import Axis, normal_name
from weldfat.readers.units import name_and_unit
from weldfat.results import Message

_MOST_BYTES = 50 * MEGABYTE
_HOW = 'name one, as in {file = "FILE", column = "NAME"}'
_LOST = ("", "nan", "-nan", "n/a", "#n/a", "inf", "-inf")
_FLAT = 0.02  # of the largest spread: a third coordinate that does not change


class Points(NamedTuple):
    """Two columns in weldfat's units, what the file calls the second, and notes on reading it."""

    x: Floats
    y: Floats
    y_name: str = ""
    notes: Sequence[Message] = ()


def number_columns(path: Path) -> tuple[Grid, Table]:
    """A file's block of numbers, without the columns that just number its rows."""
    grid = read_grid(path, None, _MOST_BYTES)
    for row, fault in grid.faults.items():
        if row not in grid.beyond or any(map(is_number, grid.beyond[row].split())):
            raise InputError(f"line {grid.lines[row]}: {fault}")
    starts = [[cell.strip() for cell in column[:200] if cell.strip()] for column in grid.columns]
    numeric = [i for i, cells in enumerate(starts) if 2 * sum(map(is_number, cells)) > len(cells)]
    table = Table(grid.header, numeric, lambda index: grid.numbers(index, "", "")[0])
    if len(numeric) > 2 and table.is_counter(numeric[0]):
        table = table._replace(numeric=numeric[1:])
    return grid, table


def column_values(grid: Grid, index: int, unit: str, may_lack: bool = False) -> Floats:
    values, faults = grid.numbers(index, unit, name_and_unit(grid.header[index])[1] if unit else "")
    if not may_lack:
        faults = (
            dict.fromkeys(np.flatnonzero(~np.isfinite(values)).tolist(), "has no value") | faults
        )
    for row, fault in faults.items():
        raise InputError(f"line {grid.lines[row]}: {fault}")
    return values


def named(table: Table, axis: Axis, among: Sequence[int]) -> list[int]:
    """The columns that have one of the axis's names, the usual name first."""
    names = {index: normal_name(name_and_unit(table.names[index])[0]) for index in among}
    found = (i for name in axis.names for i in among if re.match(rf"(s\.)?{name}(_|$)", names[i]))
    return list(dict.fromkeys(found))


def read_points(path: Path, column: str | None, axes: Sequence[Axis]) -> Points:
    """The two columns that `axes` describe: by their names, or in order if there are only two."""
    with located(path):
        grid, table = number_columns(path)
        first, second, notes = _pick(table, axes, column)
        if axes[0].unit == axes[1].unit:  # a contour, of which a scanner loses some points
            grid, notes = _without_lost(grid, (first, second), notes)
        x, y = (column_values(grid, i, a.unit) for i, a in zip((first, second), axes, strict=True))
        steps = np.sign(np.diff(x))
        if len(grid.blocks) > 1 and steps.min() < 0 < steps.max():
            raise InputError(f"line {grid.blocks[1][0]}: a second curve starts; keep one in a file")
    return Points(x, y, normal_name(grid.header[second]), [*grid.notes, *notes])


def _without_lost(
    grid: Grid, columns: Sequence[int], notes: list[Message]
) -> tuple[Grid, list[Message]]:
    rows = zip(*(grid.columns[index] for index in columns), strict=True)
    kept = [n for n, row in enumerate(rows) if all(c.strip().lower() not in _LOST for c in row)]
    if len(kept) == len(grid.lines):
        return grid, notes
    cells = [[column[n] for n in kept] for column in grid.columns]
    lost = f"{len(grid.lines) - len(kept):,} points have no value, and are left out"
    return grid._replace(columns=cells, lines=[grid.lines[n] for n in kept]), [
        *notes,
        Message("warning", lost),
    ]


def _pick(table: Table, axes: Sequence[Axis], column: str | None) -> tuple[int, int, list[Message]]:
    chosen = [] if column is None else [table.find(column)]
    free = [index for index in table.numeric if index not in chosen]
    if len(free) > 2 and axes[0].unit == axes[1].unit:
        spreads = [np.nan_to_num(np.ptp(table.first_values(index))) for index in free]
        free = [i for i, spread in zip(free, spreads, strict=True) if spread > _FLAT * max(spreads)]
    along = named(table, axes[0], free)[:1]
    rest = [index for index in free if index not in along]
    across = chosen or named(table, axes[1], rest)
    rest = [index for index in rest if index not in across]
    if not along and rest and (chosen or len(rest) == 2 - len(across[:1])):
        along = [rest.pop(0)]
    across = across or rest
    if not along or not across:
        wanted = " and ".join(axis.names[0] for axis in axes)
        count = f"needs two columns of numbers, not {len(free) + len(chosen)}"
        raise InputError(f"{count}; with more, name two {wanted}, or {_HOW}")
    is_path = axes[1].names[0] == "stress" and bool(named(table, axes[1], across))
    if len(across) > 1 and not is_path:
        raise InputError(f"{axes[1].names[0]} could be column {table.listed(across)}; {_HOW}")
    notes = []
    if len(table.names) > 2:
        notes = [Message("note", f"the columns are {table.listed([along[0], across[0]])}")]
    like = (i for i in rest if re.search(r"(?i)stress|mises|princ|^s[._]?[sxyz\d]", table.names[i]))
    if is_path and not chosen and (others := [*across[1:], *like]):
        doubt = f"takes {table.label(across[0])}, but also has {table.listed(others)}; {_HOW}"
        notes = [Message("warning", doubt)]
    return along[0], across[0], notes
