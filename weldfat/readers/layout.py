"""Finds the header, the units and the data of a block of text, for every kind of file.

A table is found by the names in its header. Where it has none that is known, as in a logger's
file, it is found by the shape that its rows share.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from weldfat.errors import InputError
from weldfat.readers.header import Header, find_header, holds_logged_units, holds_units, with_units
from weldfat.readers.limits import HEADER_SEARCH, MAX_COLUMNS
from weldfat.readers.lines import (
    WORD_CELL,
    Score,
    count_filled,
    filled,
    is_blank,
    is_comment,
    kind,
    number_places,
    shape,
    split,
    split_rows,
)
from weldfat.readers.numbers import Mark, decimal_mark
from weldfat.readers.separators import separator_of_names, separator_of_numbers, spaced_names

_SEARCHED = 5000  # lines from the file's start
_SAMPLED = 200  # of those that hold numbers: the last, which are least likely to be the header's
_START_OF_NUMBER = r"(?<![\w.])\.?\d"
# A rule such as "-----", a unit in brackets, or a title after asterisks.
_DECORATION = r"[(\[=_-]*$|[(\[]|\*+ ?\w"


class Layout(NamedTuple):
    """How a file is laid out. `separator` is None for spaces.

    The `preamble` is the lines before the data, with the header. `shape` is that of a row of data,
    and is empty for a table that was found by its names.
    """

    separator: str | None
    preamble: Sequence[str]
    header: Header
    shape: str = ""
    mark: Mark = "."

    def split(self, line: str) -> list[str]:
        return split(line, self.separator)


class _EarlyRow(NamedTuple):
    """A row that might be the header."""

    line: int
    cells: Sequence[str]

    @property
    def last_line(self) -> int:
        """A cell in quotes may span lines."""
        return self.line + "".join(self.cells).count("\n")


def find_layout(text: str, score: Score | None = None, separator: str | None = None) -> Layout:
    """The layout of a file that starts with `text`: by its names if there is a `score` for them."""
    lines = text.split("\n", _SEARCHED)[:_SEARCHED]
    if all(map(is_blank, lines)):
        raise InputError("is empty")
    if declared := re.match(r'"?sep=([^\n"])', text):  # Excel's way to state the separator
        separator = declared[1]
    if score:
        return _by_names(text, lines, score, separator)
    return _by_shape(lines, separator)


def _by_names(text: str, lines: Sequence[str], score: Score, separator: str | None) -> Layout:
    separator = separator or separator_of_names(lines[:HEADER_SEARCH], score)
    early = list(islice(_rows_with_text(text, lines, score, separator), HEADER_SEARCH))
    if not early:
        raise InputError("is empty")
    # A row with no known name can still be the header, whose names are then all misspelt.
    top = max(early, key=lambda row: (score(row.cells), count_filled(row.cells)))
    names = [cell.strip() for cell in top.cells]
    if len(names) > MAX_COLUMNS:
        raise InputError(f"has more than the limit of {MAX_COLUMNS:,} columns")
    header = Header(names, [filled(names)])
    end = top.last_line
    below = next((row for row in early if row.line > top.line), None)
    if below and _is_row_of_units(names, below.cells):
        if separator is None and len(below.cells) != len(names):
            raise InputError(f"row {below.line}: give each column a unit, or - for none")
        header = Header(with_units(names, below.cells), [filled(names), filled(below.cells)])
        end = below.last_line
    return Layout(separator, text.split("\n", end)[:end], header)


def _rows_with_text(
    text: str, lines: Sequence[str], score: Score, separator: str | None
) -> Iterator[_EarlyRow]:
    if separator is None:
        for number, line in enumerate(lines, 1):
            if names := spaced_names(line, score):
                yield _EarlyRow(number, names)
    else:
        for number, cells in split_rows(text, separator):
            if "".join(cells).strip():
                yield _EarlyRow(number, cells)


def _by_shape(lines: Sequence[str], separator: str | None) -> Layout:
    content = [line for line in lines if not is_comment(line)]
    sample = [line for line in content if re.search(_START_OF_NUMBER, line)][-_SAMPLED:]
    if not sample:
        raise InputError("holds no numbers")
    separator = separator or separator_of_numbers(sample, content)
    rows = [split(line, separator) for line in sample]
    common = _common_shape(rows)
    rows = [row for row in rows if shape(row) == common]
    width = min(len(filled(row)) for row in rows)  # with any words that end every row
    preamble = lines[: _first_data(lines, separator, common, width)]
    header = find_header(preamble, separator, common, widest=max(map(len, rows)))
    columns = [[row[index] for row in rows] for index in number_places(common)]
    return Layout(separator, preamble, header, common, _mark(columns, separator))


def _common_shape(rows: Sequence[Sequence[str]]) -> str:
    """The shape that most rows share. Of two that are as common, the later wins.

    Rows that start with a word are mostly a logger's settings, so they count only as a last resort.
    """
    counts = Counter(filter(None, map(shape, reversed(rows)))).most_common()
    if not counts:
        raise InputError("holds no column of numbers")
    for row_shape, count in counts:
        if count > 1 and not row_shape.startswith(WORD_CELL):
            return row_shape
    commonest, _ = counts[0]
    return commonest


def _first_data(lines: Sequence[str], separator: str | None, common: str, width: int) -> int:
    """The index of the first line of data, sound or not."""
    sound = (index for index in range(len(lines)) if _is_data(lines, index, separator, common))
    start = next(sound, len(lines) - 1)
    while start and _is_damaged_data(lines[:start], separator, common, width):
        start -= 1
    return start


def _is_data(lines: Sequence[str], index: int, separator: str | None, common: str) -> bool:
    if is_comment(lines[index]):
        return False
    cells = split(lines[index], separator)
    if shape(cells) != common:
        return False
    # One value for all channels, with more of the header below it, is a setting.
    has_one_value = len(common) > 1 and len(set(filled(cells))) == 1
    next_line = lines[index + 1] if index + 1 < len(lines) else ""
    below = split(next_line, separator)
    is_above_header = bool(below) and not shape(below)
    return not (has_one_value and is_above_header)


def _is_damaged_data(above: Sequence[str], separator: str | None, common: str, width: int) -> bool:
    """Whether the line above the first sound one is data too, to be reported and not skipped."""
    cells = split(above[-1], separator)
    if is_comment(above[-1]) or len(cells) < len(common):
        return False
    has_numbers = bool(shape(cells))
    is_too_wide = len(filled(cells)) > width
    if has_numbers and not is_too_wide and len(above) > 1:
        higher = filled(split(above[-2], separator))
        is_below_header = len(common) <= len(higher) <= width and not shape(higher) and all(higher)
        if is_below_header:
            return True
    if kind(cells[0]) == WORD_CELL or holds_logged_units(cells) or is_too_wide:
        return False
    if not cells[0]:
        return has_numbers
    return not re.match(_DECORATION, cells[0])


def _mark(columns: Sequence[Sequence[str]], separator: str | None) -> Mark:
    """The decimal mark of columns of numbers.

    A comma that every number of a column has is decimal, unless commas also part the cells.
    """
    cells = [cell for column in columns for cell in column]
    has_commas = any("," in cell for cell in cells)
    mark = decimal_mark(columns, suspect_commas=has_commas and separator == ";")
    has_points = any("." in cell for cell in cells)
    if mark in (".", "unsure") and separator != "," and not has_points:
        for column in columns:
            if all("," in cell for cell in column):
                return ","
    return mark


def _is_row_of_units(names: Sequence[str], cells: Sequence[str]) -> bool:
    """A column whose name ends in "unit" holds one in every row, so it shows nothing."""
    of_units = {index for index, name in enumerate(names) if name.lower().endswith("unit")}
    others = [cell for index, cell in enumerate(cells) if index not in of_units]
    if of_units and not count_filled(others):
        return False
    return holds_units(others)
