"""Records as an Excel workbook."""

import math
import re
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from weldfat.errors import InputError
from weldfat.output.files import replacing
from weldfat.results import Results

_ROWS_IN_A_SHEET = 1_048_575  # below the header
_AT_ONCE = 10_000
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def require_writer(path: Path) -> None:
    if find_spec("openpyxl") is None:
        install = 'run: pip install openpyxl (or, in the checkout, pip install ".[excel]")'
        raise InputError(f"{path}: needs openpyxl to be written; {install}")


def write_workbook(path: Path, results: Results, has_header: bool = True) -> None:
    """Records that do not fit on one sheet go on in the next."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for first in range(0, max(len(results), 1), _ROWS_IN_A_SHEET):
        sheet = book.create_sheet("results")
        if has_header:
            sheet.freeze_panes = "A2"
            sheet.append([_cell(sheet, field) for field in results.fields])
        last = min(first + _ROWS_IN_A_SHEET, len(results))
        for start in range(first, last, _AT_ONCE):
            rows = slice(start, min(start + _AT_ONCE, last))
            columns = [results.values(field, rows) for field in results.fields]
            for record in zip(*columns, strict=True):
                sheet.append([_cell(sheet, value) for value in record])
    with replacing(path) as stream:
        book.save(stream)


def _cell(sheet: Any, value: Any) -> Any:
    """Text is stored as text, whatever it looks like. A workbook has no number without end."""
    from openpyxl.cell import WriteOnlyCell

    if isinstance(value, list):
        value = " | ".join(value) or None
    if isinstance(value, float) and not math.isfinite(value):
        value = None if math.isnan(value) else str(value)
    if not isinstance(value, str):
        return value
    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], value))
    cell.data_type = "s"
    cell.quotePrefix = True  # so that it stays text when it is edited
    return cell
