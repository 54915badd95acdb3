"""A whole table as a header and columns of text, however it was saved."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.errors import InputError
from weldfat.readers.asides import STATISTIC, Asides, Block
from weldfat.readers.layout import Layout, find_layout
from weldfat.readers.limits import MAX_COLUMNS, MAX_ROWS, MAX_TABLE_BYTES, too_many_rows
from weldfat.readers.lines import (
    LINE_IN_CELL,
    WORD,
    Row,
    Score,
    count_numbers,
    is_comment,
    split_rows,
)
from weldfat.readers.numbers import Mark, decimal_mark, parse_number
from weldfat.readers.source import read_text
from weldfat.readers.stated_units import StatedUnit, unit_in_column
from weldfat.readers.units import conversion
from weldfat.results import Message

_LAYOUT_SEARCH = 2_000_000  # characters in which the header and the first data must lie
_LONGEST_NAME = 200  # characters
_MOST_STATISTICS = 10  # rows such as "Max" and "Mean" at a table's end
_ROUNDING = 5e-3  # by which such a figure may be off, as it is when given to three digits


class Grid(NamedTuple):
    """A table of text. Rows are counted from zero, and `lines` has each one's number in the file.

    `faults` has what is wrong with a row as a whole, and `beyond` any text after its last column.
    `stated_units` are those that the file gives elsewhere than in its header.
    """

    header: Sequence[str]
    columns: Sequence[Sequence[str]]
    lines: Sequence[int]
    mark: Mark
    faults: dict[int, str]
    beyond: dict[int, str]
    blocks: Sequence[Block]
    notes: Sequence[Message]
    stated_units: Sequence[StatedUnit] = ()

    def numbers(self, index: int, unit: str, header_unit: str) -> tuple[Floats, dict[int, str]]:
        """A column in `unit`, NaN where empty or wrong, and what is wrong in each row."""
        cells = self.columns[index]
        factor, offset = conversion(header_unit, unit)
        plain = _plain_numbers(cells, self.mark)
        if plain is not None:
            return plain * factor + offset, {}
        parsed = dict.fromkeys(cells, np.nan)
        wrong: dict[str, str] = {}
        for cell in filter(str.strip, parsed):
            try:
                parsed[cell] = parse_number(cell, unit, self.mark, header_unit)
            except InputError as error:
                wrong[cell] = str(error)
        faults = {row: wrong[cell] for row, cell in enumerate(cells) if cell in wrong}
        return np.array([parsed[cell] for cell in cells]), faults

    def bare_numbers(self, index: int) -> Floats:
        """A column as it is written, and NaN where a cell is no bare number."""
        values, _ = self.numbers(index, "", "")
        return values

    def refuse_first(self, faults: Mapping[int, str], word: str = "row") -> None:
        """Raise the first of the faults, if there is any. `word` is what it calls the row."""
        if faults:
            row = next(iter(faults))
            raise InputError(f"{word} {self.lines[row]}: {faults[row]}")


def _plain_numbers(cells: Sequence[str], mark: Mark) -> Floats | None:
    """The quick way for a column of bare numbers and empty cells. It gives None for any other."""
    text = "\n".join(cells)
    if "." in text and not mark.endswith("."):
        return None
    has_decimal_commas = mark.endswith(",")
    allowed = b"0123456789+-eE.\n\t "
    if has_decimal_commas:
        allowed += b","
    if text.encode().translate(None, delete=allowed):
        return None
    if has_decimal_commas:
        cells = [cell.replace(",", ".") for cell in cells]
    if "" in cells:
        cells = [cell or "nan" for cell in cells]
    try:
        return np.array(cells, dtype=float)
    except ValueError:
        return None


def read_grid(
    path: Path,
    is_known: Callable[[str], bool] | None,
    limit: int = MAX_TABLE_BYTES,
    ask: bool = True,
) -> Grid:
    """The table in a file of at most `limit` bytes.

    It stands under the early row with the most names for which `is_known` holds. Without that
    test, it is the file's block of numbers. If two sheets of a workbook are as good, `ask` makes
    that an error; else the first is read.
    """
    score = _score_of_names(is_known) if is_known else None
    text, notes, is_workbook = read_text(path, limit, score or _score_of_numbers, ask)
    if text.count("\n") > 2 * MAX_ROWS:  # every other line may be blank
        raise too_many_rows()
    layout = find_layout(text[:_LAYOUT_SEARCH], score, "\t" if is_workbook else None)
    data_start = sum(len(line) + 1 for line in layout.preamble)
    rows = split_rows(text[data_start:], layout.separator, first=len(layout.preamble) + 1)
    asides = Asides(layout, score)
    grid = _tabulate(chain(asides.data(rows), asides.finish()), layout)
    if is_workbook:
        grid = grid._replace(columns=list(map(_with_line_breaks, grid.columns)), mark=".")
    elif score:
        grid = grid._replace(mark=_mark_of_known_columns(grid, score, layout.separator))
    blocks = [Block(0, _title(layout)), *asides.blocks]
    grid = _without_statistics(grid._replace(blocks=blocks, notes=[*notes, *asides.notes()]))
    return grid._replace(stated_units=[*_units_in_columns(grid), *asides.stated_units()])


def _units_in_columns(grid: Grid) -> list[StatedUnit]:
    """The text beyond the header's last column counts as one more column."""
    headers = [*grid.header, ""]
    columns = [*grid.columns, list(grid.beyond.values())]
    found = [unit_in_column(headers[index], cells, index) for index, cells in enumerate(columns)]
    return [each for each in found if each]


def _score_of_names(is_known: Callable[[str], bool]) -> Score:
    def score(cells: Sequence[str]) -> int:
        return sum(is_known(cell) for cell in cells[:MAX_COLUMNS] if 0 < len(cell) < _LONGEST_NAME)

    return score


def _score_of_numbers(cells: Sequence[str]) -> int:
    """All rows with two numbers or more are equally good."""
    return 1 if count_numbers(cells) > 1 else 0


def _with_line_breaks(cells: Sequence[str]) -> list[str]:
    return [cell.replace(LINE_IN_CELL, "\n") for cell in cells]


def _mark_of_known_columns(grid: Grid, score: Score, separator: str | None) -> Mark:
    """Columns of remarks have no say in the decimal mark. In a matrix, every cell has."""
    is_matrix = count_numbers(grid.header) > 1
    if is_matrix:
        columns = [grid.header, *grid.columns]
    else:
        named = zip(grid.header, grid.columns, strict=True)
        columns = [column for name, column in named if score([name])]
    return decimal_mark(columns, suspect_commas=separator == ";")


def _title(layout: Layout) -> str:
    """The nearest line above the header that is no comment."""
    header_height = len(layout.header.rows)
    above = layout.preamble[:-header_height] if header_height else layout.preamble
    for line in reversed(above):
        if not is_comment(line):
            return line.strip(' \t,;"')
    return ""


def _tabulate(rows: Iterable[Row], layout: Layout) -> Grid:
    """The rows as columns, each padded or cut to the header's width. It has no blocks or notes."""
    width = len(layout.header.names)
    all_cells: list[str] = []
    lines: list[int] = []
    faults: dict[int, str] = {}
    beyond: dict[int, str] = {}
    for line, cells in islice(rows, MAX_ROWS + 1):
        if len(cells) != width:
            row = len(lines)
            extra = " ".join(cells[width:]).strip()
            if extra:
                beyond[row] = extra
            if fault := _width_fault(len(cells), width, extra, layout.separator):
                faults[row] = fault
            padding = [""] * (width - len(cells))
            cells = [*cells[:width], *padding]
        all_cells += cells
        lines.append(line)
    if len(lines) > MAX_ROWS:
        raise too_many_rows()
    columns = [all_cells[index::width] for index in range(width)]
    return Grid(layout.header.names, columns, lines, layout.mark, faults, beyond, (), ())


def _width_fault(count: int, width: int, extra: str, separator: str | None) -> str | None:
    """What is wrong with `count` cells under a header of `width`. `extra` is the text beyond it."""
    if count == 1 and width > 2:
        return f"has one cell under a header of {width}; start a note with #"
    mismatch = f"has {count} cells under a header of {width}"
    if extra:
        return f"{mismatch}; put a cell that holds {separator or ' '!r} in quotes"
    if separator is None:
        return f"{mismatch}; write - for an empty cell, or part them by commas"
    return None  # only empty cells at the row's end are missing, or too many


def _without_statistics(grid: Grid) -> Grid:
    """Leave out last rows such as "Max", if they hold that figure of the rest. Else they stay."""
    count = len(grid.lines)
    fewest_kept = max(2, count - _MOST_STATISTICS)
    end = count
    while end > fewest_kept and STATISTIC.match(_label(grid, end - 1)):
        end -= 1
    rows = range(end, count)
    if not rows or not all(_is_statistic(grid, row, end) for row in rows):
        return grid
    named = ", ".join(f'{grid.lines[row]} ("{_label(grid, row)[:20]}")' for row in rows)
    return grid._replace(
        columns=[column[:end] for column in grid.columns],
        lines=grid.lines[:end],
        faults={row: fault for row, fault in grid.faults.items() if row < end},
        beyond={row: text for row, text in grid.beyond.items() if row < end},
        notes=[*grid.notes, Message("note", f"rows of totals are left out: {named}")],
    )


def _label(grid: Grid, row: int) -> str:
    """A row's first cell that is a word."""
    cells = (column[row].strip() for column in grid.columns)
    return next(filter(WORD.match, cells), "")


def _is_statistic(grid: Grid, row: int, end: int) -> bool:
    """Whether each number in a row is a sum, a mean or the like of the rows before `end`."""
    agrees = []
    for index, column in enumerate(grid.columns):
        values = grid.bare_numbers(index)
        above = values[:end][np.isfinite(values[:end])]
        if len(above) < 2:
            continue
        if STATISTIC.match(column[row].strip()):
            return True  # its label stands where a number should
        if np.isfinite(values[row]):
            with suppress(FloatingPointError), np.errstate(all="raise"):
                agrees.append(np.isclose(_statistics(above), values[row], rtol=_ROUNDING).any())
    return bool(agrees) and all(agrees)


def _statistics(values: Floats) -> list[float]:
    return [
        values.sum(),
        values.mean(),
        float(np.median(values)),
        values.min(),
        values.max(),
        values.std(),
        values.std(ddof=1),
        len(values),
    ]
