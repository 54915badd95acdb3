"""A whole table as a header and columns of text, however it was saved."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.errors import InputError
from weldfat.readers.asides import STATISTIC, Asides
from weldfat.readers.layout import Layout, find_layout
from weldfat.readers.limits import MAX_COLUMNS, MAX_ROWS, MAX_TABLE_BYTES, Row, too_many_rows
from weldfat.readers.lines import LINE_IN_CELL, WORD, is_comment, is_number, split_rows
from weldfat.readers.numbers import Mark, decimal_mark, parse_number
from weldfat.readers.source import read_text
from weldfat.readers.units import conversion
from weldfat.results import Message


class Grid(NamedTuple):
    """A table. `lines` are the rows' numbers in the file.

    `faults`, and the text `beyond` a row's last column, are by position in `lines`.
    `blocks` has each block's first line and title.
    """

    header: Sequence[str]
    columns: Sequence[Sequence[str]]
    lines: Sequence[int]
    mark: Mark
    faults: dict[int, str]
    beyond: dict[int, str]
    blocks: Sequence[tuple[int, str]]
    notes: Sequence[Message]

    def numbers(self, index: int, unit: str, header_unit: str) -> tuple[Floats, dict[int, str]]:
        """A column in `unit`, NaN where empty or wrong, and what is wrong in each row."""
        cells = self.columns[index]
        factor, offset = conversion(header_unit, unit)
        if (plain := plain_numbers(cells, self.mark)) is not None:
            return plain * factor + offset, {}
        parsed: dict[str, float] = {}
        wrong: dict[str, str] = {}
        for cell in set(cells):
            try:
                blank = not cell.strip()
                parsed[cell] = np.nan if blank else parse_number(cell, unit, self.mark, header_unit)
            except InputError as error:
                parsed[cell], wrong[cell] = np.nan, str(error)
        faults = {row: wrong[cell] for row, cell in enumerate(cells) if cell in wrong}
        return np.array([parsed[cell] for cell in cells]), faults


def plain_numbers(cells: Sequence[str], mark: Mark) -> Floats | None:
    """The quick way for a column of bare numbers and empty cells; None for any other."""
    text = "\n".join(cells)
    has_commas = mark.endswith(",")
    if not mark.endswith(".") and "." in text:
        return None
    if text.encode().translate(None, b"0123456789+-eE.\n\t " + b"," * has_commas):
        return None
    if has_commas:
        cells = [cell.replace(",", ".") for cell in cells]
    try:
        return np.array([cell or "nan" for cell in cells] if "" in cells else cells, dtype=float)
    except ValueError:
        return None


def read_grid(
    path: Path,
    is_known: Callable[[str], bool] | None,
    limit: int = MAX_TABLE_BYTES,
    ask: bool = True,
) -> Grid:
    """The table in a file: under the early row with the most names that `is_known`, or without
    that, its block of numbers. Between two sheets that are as good it will `ask`."""

    def score(cells: Sequence[str]) -> int:
        if is_known is None:
            return sum(map(is_number, cells)) > 1
        return sum(is_known(cell) for cell in cells[:MAX_COLUMNS] if 0 < len(cell) < 200)

    text, notes, is_workbook = read_text(path, limit, score, ask)
    if text.count("\n") > 2 * MAX_ROWS:
        raise too_many_rows()
    by_names = score if is_known else None
    layout = find_layout(text[:2_000_000], by_names, "\t" if is_workbook else None)
    skip, asides = len(layout.preamble), Asides(layout, by_names)
    rows = split_rows(text[sum(map(len, layout.preamble)) + skip :], layout.separator, skip + 1)
    columns, lines, faults, beyond = _tabulate(chain(asides.data(rows), asides.finish()), layout)
    header, mark = layout.header.names, layout.mark
    if is_workbook:
        columns, mark = [[cell.replace(LINE_IN_CELL, "\n") for cell in c] for c in columns], "."
    elif is_known:
        known = [column for name, column in zip(header, columns, strict=True) if score([name])]
        is_matrix = sum(map(is_number, header)) > 1
        mark = decimal_mark([header, *columns] if is_matrix else known, layout.separator == ";")
    above = (line for line in reversed(layout.preamble[: -len(layout.header.rows) or None]))
    title = next((line.strip(' \t,;"') for line in above if not is_comment(line)), "")
    blocks = [(0, title), *asides.blocks]
    grid = Grid(header, columns, lines, mark, faults, beyond, blocks, [*notes, *asides.notes()])
    return _without_statistics(grid)


def _tabulate(
    rows: Iterable[Row], layout: Layout
) -> tuple[list[list[str]], list[int], dict[int, str], dict[int, str]]:
    width, separator = len(layout.header.names), layout.separator
    flat: list[str] = []
    lines: list[int] = []
    faults: dict[int, str] = {}
    beyond: dict[int, str] = {}
    for line, cells in islice(rows, MAX_ROWS + 1):
        if len(cells) != width:
            count = f"has {len(cells)} cells under a header of {width}"
            if len(cells) == 1 and width > 2:
                faults[len(lines)] = f"has one cell under a header of {width}; start a note with #"
            elif more := " ".join(cells[width:]).strip():
                faults[len(lines)] = (
                    f"{count}; put a cell that holds {separator or ' '!r} in quotes"
                )
                beyond[len(lines)] = more
            elif separator is None:
                faults[len(lines)] = f"{count}; write - for an empty cell, or part them by commas"
            cells = [*cells[:width], *[""] * (width - len(cells))]
        flat += cells
        lines.append(line)
    if len(lines) > MAX_ROWS:
        raise too_many_rows()
    return [flat[index::width] for index in range(width)], lines, faults, beyond


def _without_statistics(grid: Grid) -> Grid:
    """Last rows such as "Max" are left out if they are that of the others: else they are data."""

    def label(row: int) -> str:
        return next(
            (text for column in grid.columns if WORD.match(text := column[row].strip())), ""
        )

    end = len(grid.lines)
    while end > max(2, len(grid.lines) - 10) and STATISTIC.match(label(end - 1)):
        end -= 1
    rows = range(end, len(grid.lines))
    if not rows or not all(_is_statistic(grid, row, end) for row in rows):
        return grid
    named = ", ".join(f'{grid.lines[row]} ("{label(row)[:20]}")' for row in rows)
    return grid._replace(
        columns=[column[:end] for column in grid.columns],
        lines=grid.lines[:end],
        faults={row: fault for row, fault in grid.faults.items() if row < end},
        beyond={row: text for row, text in grid.beyond.items() if row < end},
        notes=[*grid.notes, Message("note", f"rows of totals are left out: {named}")],
    )


def _is_statistic(grid: Grid, row: int, end: int) -> bool:
    agrees = []
    for index, column in enumerate(grid.columns):
        values = grid.numbers(index, "", "")[0]
        above = values[:end][np.isfinite(values[:end])]
        with suppress(FloatingPointError), np.errstate(all="raise"):
            if len(above) > 1 and STATISTIC.match(column[row].strip()):
                return True  # its label stands where a number should
            if len(above) > 1 and np.isfinite(values[row]):
                kinds = (np.sum, np.mean, np.median, np.min, np.max, np.std, len)
                figures = [*(float(kind(above)) for kind in kinds), above.std(ddof=1)]
                agrees.append(bool(np.isclose(figures, values[row], rtol=5e-3).any()))
    return bool(agrees) and all(agrees)
