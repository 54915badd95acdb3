"""Fits a table's columns to the width of the screen. All widths are in letters."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from rich.cells import cell_len

from weldfat.output.headings import OPTIONAL
from weldfat.output.summary import TableColumn
from weldfat.output.words import abridged

_FRAME = 3  # a column's two spaces and the line to its right
_LEFT_LINE = 1
_SHORTEST_NAME = 12
_SPAN_OF_A_NAME = 24  # a long name claims this much, with its frame, before figures give way
_OWN_LABELS = ("method", "predicts", "mark", "step")  # weldfat's own words, which are never cut


def column_width(column: TableColumn) -> int:
    texts = {*column.heading, *column.cells}
    return max(len(text) if text.isascii() else cell_len(text) for text in texts)


def table_width(columns: Iterable[TableColumn]) -> int:
    return _LEFT_LINE + sum(column_width(column) + _FRAME for column in columns)


def fitted(columns: Sequence[TableColumn], width: int) -> list[list[TableColumn]]:
    """The columns as one or more tables, each of which fits the width.

    Optional figures give way first, and then the length of names. What is left over, such as a
    batch's many keys, follows in further tables that repeat the first column.
    """
    spans = {column.field: column_width(column) + _FRAME for column in columns}
    least_spans = {column.field: _least_span(column, spans[column.field]) for column in columns}
    telling = {column.field for column in columns if column.tells}
    keys = [field for field in spans if "." in field and field not in telling]

    # Keys that take over a third of a full screen get tables of their own.
    span_of_keys = sum(least_spans[key] for key in keys)
    keys_are_apart = span_of_keys > width / 3 and sum(least_spans.values()) >= width
    needed = dict(least_spans)
    if keys_are_apart:
        for key in keys:
            del needed[key]
    for field in OPTIONAL:
        if sum(needed.values()) >= width and field not in telling:
            needed.pop(field, None)

    # The names take what is spare, from the left.
    spare = width - _LEFT_LINE - sum(needed.values())
    kept = []
    for column in columns:
        field = column.field
        if field not in needed and field not in keys:
            continue
        if _is_name(column):
            room = max(least_spans[field] - _FRAME + spare, _SHORTEST_NAME)
            spare -= min(room + _FRAME, spans[field]) - least_spans[field]
            column = _abridged_column(column, room)
        kept.append(column)
    return _figures_then_keys(kept, keys, width) if keys_are_apart else _blocks(kept, width)


def _is_name(column: TableColumn) -> bool:
    return column.is_label and column.field not in _OWN_LABELS


def _least_span(column: TableColumn, span: int) -> int:
    return min(span, _SPAN_OF_A_NAME) if _is_name(column) else span


def _abridged_column(column: TableColumn, room: int) -> TableColumn:
    heading = [abridged(line, room) for line in column.heading]
    cells = [abridged(cell, room) for cell in column.cells]
    return column._replace(heading=heading, cells=cells)


def _figures_then_keys(
    columns: list[TableColumn], keys: Sequence[str], width: int
) -> list[list[TableColumn]]:
    """Tables of the figures, and then of the keys. A label or a line's number ties them."""
    first = columns[0]
    if first.field in keys or not first.is_label:
        numbers = [str(row + 1) for row in range(len(first.cells))]
        first = TableColumn("line", ["line"], numbers)
        columns = [first, *columns]
    figures = [column for column in columns if column.field not in keys]
    inputs = [column for column in columns if column.field in keys]
    input_tables = [_without_repeats(block) for block in _blocks([first, *inputs], width)]
    return _blocks(figures, width) + input_tables


def _without_repeats(columns: Sequence[TableColumn]) -> list[TableColumn]:
    """A joint's inputs are the same at each of its load levels, and are shown once."""
    all_rows = zip(*(column.cells for column in columns), strict=True)
    rows = [row for row, _ in groupby(all_rows)]
    return [
        column._replace(cells=[row[place] for row in rows]) for place, column in enumerate(columns)
    ]


def _blocks(columns: Sequence[TableColumn], width: int) -> list[list[TableColumn]]:
    """Split the columns into tables that fit the width, and that each start with the first."""
    blocks = [list(columns[:1])]
    for column in columns[1:]:
        if len(blocks[-1]) > 1 and table_width([*blocks[-1], column]) > width:
            blocks.append(list(columns[:1]))
        blocks[-1].append(column)
    return blocks
