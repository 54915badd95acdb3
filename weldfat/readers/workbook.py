"""A sheet of an xlsx workbook as text, as it shows on the screen."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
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
from weldfat.readers.lines import LINE_IN_CELL, Score, is_number
from weldfat.readers.names import shorten
from weldfat.results import Message

# Tags in a sheet's XML. In the first, %s is "row" or "col".
_HIDDEN = rb'<(?:\w+:)?%s\b[^>]*\bhidden="(?:1|true)"[^>]*>'
_FORMULA = rb"<(\w+:)?f[ >]"
_MERGED = rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"'
_LITERAL = r'"[^"]*"|[\\_*].'  # text in a number's format, which does not change the number
_MOST_MERGED = 10 * MAX_ROWS  # cells that merged ranges may fill
_HOW_TO_CHOOSE = "choose one by its name after the file's, as in FILE.xlsx#"


def workbook_text(data: bytes, name: str, score: Score, ask: bool) -> tuple[str, list[Message]]:
    """The sheet of that name, or the visible one with the best header; and notes for the user.

    The text has tabs between its cells. If two sheets are as good, `ask` makes that an error.
    """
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
            notes: list[Message] = []
            if name:
                sheet = _named_sheet(book.worksheets, name)
            else:
                sheet, notes = _best_sheet(book.worksheets, score, ask)
            rows = _cells(sheet, MAX_ROWS + 1)
            if len(rows) > MAX_ROWS:
                raise too_many_rows()
            # A read-only sheet does not tell what is merged or hidden, but its XML does.
            markup = archive.read(sheet._worksheet_path)
            if re.search(_FORMULA, markup):
                formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[sheet.title]
                _mark_uncalculated(rows, _cells(formulas, len(rows)), sheet)
            _fill_merged(rows, markup)
            notes += _hidden_columns(rows, markup)
            notes += _hidden_rows(rows, markup)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets its parsers' many kinds of error through
        raise InputError(f"is not a readable xlsx workbook ({error}); save it again") from None
    width = max(map(len, rows), default=0)
    lines = ("\t".join(map(_quoted, row)) + "\t" * (width - len(row)) for row in rows)
    return "\n".join(lines), notes


def _titles(sheets: Sequence[Any]) -> str:
    return ", ".join(f'"{sheet.title}"' for sheet in sheets[:20])


def _named_sheet(sheets: Sequence[Any], name: str) -> Any:
    for sheet in sheets:
        if sheet.title.strip().lower() == name.strip().lower():
            return sheet
    raise InputError(f'has no sheet "{shorten(name)}", only {_titles(sheets)}')


def _best_sheet(sheets: Sequence[Any], score: Score, ask: bool) -> tuple[Any, list[Message]]:
    """The visible sheet whose early rows score best, and a warning of each other that scores."""
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    scores = {sheet: max(map(score, _cells(sheet, HEADER_SEARCH)), default=0) for sheet in visible}
    top_score = max(scores.values(), default=0)
    best = [sheet for sheet in visible if scores[sheet] == top_score]
    chosen = best[0]
    if ask and len(best) > 1 and top_score > 0:
        raise InputError(f"has data on the sheets {_titles(best)}; {_HOW_TO_CHOOSE}{chosen.title}")
    notes = []
    for sheet in visible:
        if scores[sheet] > 0 and sheet is not chosen:
            unread = f'sheet "{sheet.title}" was not read, only "{chosen.title}"'
            notes.append(Message("warning", f"{unread}; {_HOW_TO_CHOOSE}{sheet.title}"))
    return chosen, notes


def _cells(sheet: Any, most: int) -> list[list[str]]:
    """The text of at `most` so many rows."""
    sheet.reset_dimensions()  # some programs record a wrong size
    return [list(map(_shown, row[: MAX_COLUMNS + 1])) for row in islice(sheet.iter_rows(), most)]


def _shown(cell: Any) -> str:
    """A cell's value with all its digits, and in per cent if it shows so."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    form = cell.number_format or ""
    if "%" in form and "%" in re.sub(_LITERAL, "", form):
        return f"{100 * value:.15g}%"
    return str(int(value)) if float(value).is_integer() else str(value)


def _quoted(cell: str) -> str:
    if not re.search('["\t\n\r]', cell):
        return cell
    on_one_line = re.sub("\r\n|[\r\n]", LINE_IN_CELL, cell.replace('"', '""'))
    return f'"{on_one_line}"'


def _mark_uncalculated(rows: list[list[str]], formulas: list[list[str]], sheet: Any) -> None:
    """Put text into each formula that was never calculated.

    It would otherwise read as an empty cell, which keeps the case's value.
    """
    suspects = set()
    for row, cells in enumerate(formulas):
        for column, formula in enumerate(cells):
            if formula.startswith("=") and not rows[row][column]:
                suspects.add((row, column))
    if not suspects:
        return
    for row, cells in enumerate(sheet.iter_rows()):
        for column, cell in enumerate(cells):
            # A formula that gave an empty text has been calculated.
            if (row, column) in suspects and cell.data_type not in ("s", "str"):
                rows[row][column] = f"{formulas[row][column]} (a formula with no saved value)"


def _fill_merged(rows: list[list[str]], markup: bytes) -> None:
    """Copy a merged value into each of its rows.

    Across columns only a number is copied, since text there is a title.
    """
    from openpyxl.utils import range_boundaries

    cells_filled = 0
    for reference in re.findall(_MERGED, markup):
        # These count from 1, and include both ends.
        left, top, right, bottom = (int(end or 1) for end in range_boundaries(reference.decode()))
        if top > len(rows) or left > len(rows[top - 1]):
            continue
        value = rows[top - 1][left - 1]
        if not value:
            continue
        right = min(right, MAX_COLUMNS) if is_number(value) else left
        for row in rows[top - 1 : bottom]:
            cells_filled += right
            if cells_filled > _MOST_MERGED:
                raise too_many_rows()
            row += [""] * (right - len(row))
            row[left - 1 : right] = [value] * (right - left + 1)


def _attribute(tag: bytes, name: bytes) -> int:
    """The whole number that an XML tag gives `name`, or 0."""
    match = re.search(rb'\b%s="(\d+)"' % name, tag)
    return int(match[1]) if match else 0


def _hidden_columns(rows: list[list[str]], markup: bytes) -> Iterator[Message]:
    from openpyxl.utils import get_column_letter

    for tag in re.findall(_HIDDEN % b"col", markup):
        last = min(_attribute(tag, b"max"), MAX_COLUMNS)
        for number in range(max(_attribute(tag, b"min"), 1), last + 1):
            cells = (row[number - 1] for row in rows if len(row) >= number)
            if first := next(filter(None, cells), ""):
                column = f'column {get_column_letter(number)}, "{shorten(first, 30)}",'
                doubt = f"{column} is hidden, and was read; delete it if it should not count"
                yield Message("warning", doubt)


def _hidden_rows(rows: list[list[str]], markup: bytes) -> Iterator[Message]:
    hidden = [_attribute(tag, b"r") for tag in re.findall(_HIDDEN % b"row", markup)]
    with_text = [number for number in hidden if 0 < number <= len(rows) and any(rows[number - 1])]
    if with_text:
        which = shorten(", ".join(map(str, with_text[:30])), 40)
        doubt = f"hidden rows were read: {which}; delete those that should not count"
        yield Message("warning", doubt)
