"""A sheet of an xlsx workbook as text, as it shows on the screen."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

from weldfat.errors import InputError
from weldfat.readers.limits import (
    HEADER_SEARCH,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_TABLE_BYTES,
    too_large,
    too_many_rows,
)
from weldfat.readers.lines import LINE_IN_CELL, is_number
from weldfat.readers.names import shorten
from weldfat.results import Message

Score = Callable[[Sequence[str]], int]
_HIDDEN = rb'<(?:\w+:)?%s\b[^>]*\bhidden="(?:1|true)"[^>]*>'


def workbook_text(data: bytes, name: str, score: Score, ask: bool) -> tuple[str, list[Message]]:
    """The sheet of that name, or the visible one with the best header; and notes for the user."""
    try:
        import openpyxl
    except ImportError:
        raise InputError("reading xlsx needs openpyxl; run: pip install openpyxl") from None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            if sum(member.file_size for member in archive.infolist()) > MAX_TABLE_BYTES:
                raise too_large(MAX_TABLE_BYTES)
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheet, notes = _choose(book.worksheets, name, score, ask)
            rows = _cells(sheet, MAX_ROWS + 1)
            if len(rows) > MAX_ROWS:
                raise too_many_rows()
            markup = archive.read(sheet._worksheet_path)  # a read-only sheet has no layout
            if re.search(rb"<(\w+:)?f[ >]", markup):
                formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[sheet.title]
                _mark_uncalculated(rows, _cells(formulas, len(rows)), sheet)
            _fill_merged(rows, markup)
            notes += _hidden(rows, markup)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets its parsers' many kinds of error through
        raise InputError(f"is not a readable xlsx workbook ({error}); save it again") from None
    width = max(map(len, rows), default=0)
    lines = ("\t".join(map(_quoted, row)) + "\t" * (width - len(row)) for row in rows)
    return "\n".join(lines), notes


def _choose(sheets: Sequence[Any], name: str, score: Score, ask: bool) -> tuple[Any, list[Message]]:
    def titles(these: Sequence[Any]) -> str:
        return ", ".join(f'"{sheet.title}"' for sheet in these[:20])

    if name:
        for sheet in sheets:
            if sheet.title.strip().lower() == name.strip().lower():
                return sheet, []
        raise InputError(f'has no sheet "{shorten(name)}", only {titles(sheets)}')
    sheets = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    scores = [max(map(score, _cells(sheet, HEADER_SEARCH)), default=0) for sheet in sheets]
    best = [sheet for sheet, points in zip(sheets, scores, strict=True) if points == max(scores)]
    how = "choose one by its name after the file's, as in FILE.xlsx#"
    if ask and len(best) > 1 and max(scores):
        raise InputError(f"has data on the sheets {titles(best)}; {how}{best[0].title}")
    return best[0], [
        Message(
            "warning",
            f'sheet "{sheet.title}" was not read, only "{best[0].title}"; {how}{sheet.title}',
        )
        for sheet, points in zip(sheets, scores, strict=True)
        if points and sheet is not best[0]
    ]


def _cells(sheet: Any, most: int) -> list[list[str]]:
    sheet.reset_dimensions()  # some programs record a wrong size
    return [list(map(_shown, row[: MAX_COLUMNS + 1])) for row in islice(sheet.iter_rows(), most)]


def _shown(cell: Any) -> str:
    value = cell.value
    if not isinstance(value, int | float) or isinstance(value, bool):
        return "" if value is None else str(value)
    form = cell.number_format or ""
    if "%" in form and "%" in re.sub(r'"[^"]*"|[\\_*].', "", form):  # not as a mere label
        return f"{100 * value:.15g}%"
    return str(int(value)) if float(value).is_integer() else str(value)


def _quoted(cell: str) -> str:
    if not re.search('["\t\n\r]', cell):
        return cell
    return '"' + re.sub("\r\n|[\r\n]", LINE_IN_CELL, cell.replace('"', '""')) + '"'


def _mark_uncalculated(rows: list[list[str]], formulas: list[list[str]], sheet: Any) -> None:
    """A formula that was never calculated reads as empty, which would keep the case's value."""
    suspects = {
        (r, c)
        for r, row in enumerate(formulas)
        for c, formula in enumerate(row)
        if formula.startswith("=") and not rows[r][c]
    }
    if not suspects:
        return
    for r, cells in enumerate(sheet.iter_rows()):
        for c, cell in enumerate(cells):
            if (r, c) in suspects and cell.data_type not in ("s", "str"):
                rows[r][c] = f"{formulas[r][c]} (a formula with no saved value)"


def _fill_merged(rows: list[list[str]], markup: bytes) -> None:
    """A merged value holds for each of its rows. Across columns only a number does: text there
    is a title."""
    from openpyxl.utils import range_boundaries

    budget = 10 * MAX_ROWS
    for cells in re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', markup):
        left, top, right, bottom = (int(end or 1) for end in range_boundaries(cells.decode()))
        value = "".join(rows[top - 1][left - 1 : left]) if top <= len(rows) else ""
        right = min(right, MAX_COLUMNS) if is_number(value) else left
        for row in rows[top - 1 : bottom] if value else ():
            if (budget := budget - right) < 0:
                raise too_many_rows()
            row += [""] * (right - len(row))
            row[left - 1 : right] = [value] * (right - left + 1)


def _hidden(rows: list[list[str]], markup: bytes) -> Iterator[Message]:
    from openpyxl.utils import get_column_letter

    def number(tag: bytes, name: bytes) -> int:
        return int(next(iter(re.findall(rb'\b%s="(\d+)"' % name, tag)), 0))

    for tag in re.findall(_HIDDEN % b"col", markup):
        for index in range(number(tag, b"min") - 1, min(number(tag, b"max"), MAX_COLUMNS)):
            if first := next((row[index] for row in rows if any(row[index : index + 1])), ""):
                column = f'column {get_column_letter(index + 1)}, "{shorten(first, 30)}",'
                yield Message(
                    "warning", f"{column} is hidden, and was read; delete it if it should not count"
                )
    hidden = [number(tag, b"r") for tag in re.findall(_HIDDEN % b"row", markup)]
    if hidden := [row for row in hidden if 0 < row <= len(rows) and any(rows[row - 1])]:
        which = shorten(", ".join(map(str, hidden[:30])), 40)
        yield Message(
            "warning", f"hidden rows were read: {which}; delete those that should not count"
        )
