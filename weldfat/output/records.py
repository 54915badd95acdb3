"""Records as CSV and JSON, in pieces so that a large batch is never held as one text."""

import re
from collections.abc import Iterator
from itertools import groupby

import msgspec
import numpy as np

from weldfat.results import LIST_FIELDS, Column, Results

_Marks = dict[int, int] | None  # what replaces the comma and the point in numbers
_PIECE = 10_000  # records
_FORMULA_START = "=+-@\t\r"
_SIGNED_NUMBER = r"[+-][\d.,]+([eE][+-]?\d+)?"
_NEEDS_QUOTES = '[",;\t\n\r]'


def _pieces(results: Results) -> Iterator[slice]:
    return (slice(start, start + _PIECE) for start in range(0, len(results), _PIECE))


def json_text(results: Results) -> Iterator[str]:
    """A list with one record on each line. What is not finite is null."""
    encode = msgspec.json.Encoder().encode
    fields = results.fields
    separator = "\n"
    yield "["
    for rows in _pieces(results):
        records = zip(*(results.values(field, rows) for field in fields), strict=True)
        lines = (encode(dict(zip(fields, record, strict=True))) for record in records)
        yield separator + b",\n".join(lines).decode()
        separator = ",\n"
    yield "\n]\n"


def csv_text(results: Results, has_header: bool = True, semicolons: bool = False) -> Iterator[str]:
    """A header and one line per record. Lists are joined by " | ".

    With `semicolons`, numbers have decimal commas. The header then starts with a byte-order mark,
    by which a spreadsheet knows UTF-8; lines that are added to a file must not.
    """
    separator = ";" if semicolons else ","
    marks = str.maketrans(",.", ";,") if semicolons else None
    if has_header:
        start = "\ufeff" if semicolons else ""
        yield start + separator.join(map(csv_cell, results.fields)) + "\n"
    for rows in _pieces(results):
        cells = _columns_of_cells(results, rows, marks)
        lines: Iterator[str] = map(separator.join, zip(*cells, strict=True))
        if len(results.fields) == 1:  # an empty line would be no record at all
            lines = (line or '""' for line in lines)
        yield "\n".join(lines) + "\n"


def _columns_of_cells(results: Results, rows: slice, marks: _Marks) -> list[list[str]]:
    """The text of some rows, by column. For speed, neighbouring plain columns are made as one."""
    columns = {field: column[rows] for field, column in results.columns.items()}
    cells = []
    for is_plain, fields in groupby(columns, lambda field: _is_plain(columns[field])):
        if is_plain:
            cells.append(_number_cells([columns[field] for field in fields], marks))
        else:
            cells += [_cells(field, columns[field], marks) for field in fields]
    return cells


def _is_plain(column: Column) -> bool:
    """Whether the column holds numbers that JSON can write, which infinity is not."""
    return column.dtype.kind == "f" and not np.isinf(column).any()


def _cells(field: str, column: Column, marks: _Marks) -> list[str]:
    if column.dtype.kind == "f":
        cells = _number_cells([column], marks)
        for index in np.flatnonzero(np.isinf(column)).tolist():
            cells[index] = str(column[index])
        return cells
    values = column.tolist()
    if field in LIST_FIELDS:  # weldfat's own words, which start with no sign
        return [_quoted(text).replace("\n", " | ") if text else "" for text in values]
    is_constant = values.count(values[0]) == len(values)
    if is_constant:
        return [csv_cell(values[0], marks)] * len(values)
    known = {value: csv_cell(value, marks) for value in set(values)}
    return [known[value] for value in values]


def _number_cells(columns: list[Column], marks: _Marks) -> list[str]:
    """Neighbouring columns as one text for each row, in the fewest digits that keep each number.

    msgspec is several times faster than repr. So the block is written as JSON, "[[1,2],[3,4]]",
    which is then cut at its brackets.
    """
    block = np.column_stack(columns)
    text = msgspec.json.encode(block.tolist()).decode()[2:-2]
    if not np.isfinite(block).all():
        text = text.replace("null", "")
    return text.translate(marks).split("];[") if marks else text.split("],[")


def csv_cell(value: object, marks: _Marks = None) -> str:
    """One cell. Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    if isinstance(value, float):
        return _cells("", np.array([value]), marks)[0]
    if not isinstance(value, str):
        return "" if value is None else str(value).lower()
    if value.isalnum():
        return value
    start = value.lstrip(" ")[:1]
    if start and start in _FORMULA_START and not re.fullmatch(_SIGNED_NUMBER, value):
        value = f"'{value}"
    return _quoted(value) if re.search(_NEEDS_QUOTES, value) else value


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
