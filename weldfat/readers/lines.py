"""The lines of a text file: their cells, and what kind of thing each cell is."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence

from weldfat.errors import InputError
from weldfat.readers.limits import LONGEST_NUMBER

# A line's number in the file, and its cells. Millions are made, so it is a plain tuple.
Row = tuple[int, Sequence[str]]
# Rates a row of cells as the mark of the wanted table, mostly by how many are known names.
Score = Callable[[Sequence[str]], int]

LINE_IN_CELL = "\u2028"  # stands for a line break within a workbook's cell

# The kinds of cell. Each is one letter, so that the shape of a row is a short string.
NUMBER_CELL = "n"
WORD_CELL = "w"
EMPTY_CELL = "-"
OTHER_CELL = "?"  # such as a date
_NO_NUMBERS = WORD_CELL + EMPTY_CELL + OTHER_CELL

# A spreadsheet's error value starts like a comment, but stands where a number should.
_COMMENT = re.compile(r'[ \t"]*(?:#(?!DIV/0|N/A|NV\b|[A-Z]+[!?])|%|//|```)|[ \t,;"]*$')
# Digits with any marks, or in groups of three; then an exponent and a per cent sign, if any.
_NUMBER = re.compile(
    r"[+-]?(?:\d[\d.,]*|[.,]\d+|\d{1,3}(?:[ '\u2019\xa0\u202f]\d{3})+(?:[.,]\d+)?)"
    r"(?:[eED][+-]?\d+)?%?"
)
_GROUPED_BY_POINTS = r"-?\d{1,3}(\.\d{3})+(,\d+)?"  # 1.234.567,8
# A letter, unless it starts one of the words that stand for a missing number.
WORD = re.compile(r"(?!(?:nan|inf|infinity|n/?a|null|none)$)[^\W\d]", re.IGNORECASE)
# A number that the next one's minus sign touches, as in 1.25E+01-3.50E+00.
_RUN_TOGETHER = re.compile(r"(\.\d{1,20}(?:[eE][+-]\d\d)?)(?=-\d?\.\d+(?:[eE\s-]|$))")


def is_comment(line: str) -> bool:
    """Whether a line is a comment, or holds nothing but separators."""
    return bool(_COMMENT.match(line))


def is_blank(line: str) -> bool:
    """Whether a line holds nothing but separators and quotes."""
    return not line.strip(' \t,;"')


def is_number(cell: str) -> bool:
    """Whether a cell is a number with no unit. A date such as 1.2.2024 is not."""
    if len(cell) > LONGEST_NUMBER or not _NUMBER.fullmatch(cell):
        return False
    return cell.count(".") < 2 or bool(re.fullmatch(_GROUPED_BY_POINTS, cell))


def count_numbers(cells: Sequence[str]) -> int:
    return sum(map(is_number, cells))


def count_filled(cells: Sequence[str]) -> int:
    return sum(map(bool, cells))


def split(line: str, separator: str | None) -> list[str]:
    """A line's cells. `separator` is None for spaces, where fixed widths may leave none."""
    line = line.replace("\u2212", "-")
    if separator is None:
        return [cell.strip('"') for cell in _RUN_TOGETHER.sub(r"\1 ", line).split()]
    if '"' in line and len(line) < csv.field_size_limit():
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator), [])]
    return [cell.strip().strip('"') for cell in line.split(separator)]


def split_rows(text: str, separator: str | None, first: int = 1) -> Iterator[Row]:
    """Each row with the number of its line, from `first`. A cell in quotes may span lines."""
    if separator is None:
        yield from enumerate((split(line, None) for line in text.split("\n")), first)
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    has_odd_quote = text.count('"') % 2 == 1
    lines_read = 0
    try:
        for cells in reader:
            if has_odd_quote and reader.line_num > lines_read + 1:
                raise csv.Error("a quote is not closed")
            yield first + lines_read, cells
            lines_read = reader.line_num
    except csv.Error as error:
        raise InputError(f"row {first + lines_read}: is not valid CSV: {error}") from None


def kind(cell: str) -> str:
    """The letter for a cell's kind."""
    if is_number(cell):
        return NUMBER_CELL
    if WORD.match(cell):
        return WORD_CELL
    return OTHER_CELL if cell else EMPTY_CELL


def shape(cells: Sequence[str]) -> str:
    """The kinds of a row's cells, up to its last number. It is empty for a row without numbers.

    >>> shape(["10:00:01", "", "2.5", "ok"])
    '?-n'
    """
    return "".join(map(kind, cells)).rstrip(_NO_NUMBERS)


def number_places(row_shape: str) -> list[int]:
    """The columns, from zero, in which rows of this shape have numbers."""
    return [index for index, letter in enumerate(row_shape) if letter == NUMBER_CELL]


def filled(cells: Sequence[str]) -> list[str]:
    """A row's cells, without the empty ones at its end."""
    kept = [cell.strip() for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept
