"""One channel of a long text file, read in chunks."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.errors import InputError
from weldfat.readers.asides import Asides
from weldfat.readers.channels import SAMPLED_ROWS, Channels, Table, choose_channels
from weldfat.readers.histories.samples import Budget, History, refuse_past
from weldfat.readers.histories.timing import TimeBase, stamp_seconds
from weldfat.readers.histories.unit_columns import UnitColumns
from weldfat.readers.layout import Layout, find_layout
from weldfat.readers.limits import MAX_HISTORY_BYTES
from weldfat.readers.lines import (
    NUMBER_CELL,
    Row,
    filled,
    is_blank,
    is_number,
    number_places,
    shape,
)
from weldfat.readers.numbers import parse_number
from weldfat.readers.source import Source
from weldfat.readers.stated_units import SIGNAL, settled_unit
from weldfat.readers.text import decode, wide_encoding, without_padding
from weldfat.readers.units import name_and_unit

CHUNK = 1 << 19  # characters
_HEAD = 1 << 18  # bytes in which the header and the first data must lie
_LONGEST_LINE = 1 << 18  # characters
_LINES_PER_SAMPLE = 3  # its own, and up to two that are blank or comments
_MOST_OTHER_LINES = 200_000  # beyond those
_LAST_LINES = 9  # of a chunk, in which a file's totals would stand


class _Head(NamedTuple):
    """The whole lines at a file's start, and how to decode the rest.

    A line end that was converted twice has become CR CR LF.
    """

    text: str
    encoding: str
    has_doubled_ends: bool


def read_text_history(
    source: Source, column: str | None, chunk: int, budget: Budget, is_workbook: bool = False
) -> History:
    head = _read_head(source)
    layout = find_layout(head.text, separator="\t" if is_workbook else None)
    skip = len(layout.preamble)
    end = skip + SAMPLED_ROWS
    first_lines = head.text.split("\n", end)[skip:end]
    channels = choose_channels(_table(layout, first_lines), column)
    reader = _Reader(layout, channels, first_lines)

    pieces = []
    size = 0
    newline = "\n" if head.has_doubled_ends else None  # None would make two lines of each
    stream = io.TextIOWrapper(source.stream, head.encoding, errors="replace", newline=newline)
    try:
        for line, text in _chunks(stream, skip, chunk, head.has_doubled_ends):
            samples = reader.read(text, line)
            pieces.append(samples)
            size += len(text)
            budget.spend(samples, source.share_read())
            refuse_past(size, MAX_HISTORY_BYTES, "bytes", source.share_read())
            other_lines = line - _LINES_PER_SAMPLE * budget.points
            refuse_past(other_lines, _MOST_OTHER_LINES, "lines that are no data")
    finally:
        stream.detach()  # so that the source is not closed with it
    pieces.append(reader.finish())
    if not budget.points:
        raise InputError("holds no numbers")

    duration = reader.clock.duration(budget.points, layout.header.step)
    header = layout.header.names[channels.signal]
    name, _ = name_and_unit(header)
    stated = [*reader.unit_columns.stated(), *reader.asides.stated_units()]
    headers = [layout.header.names[index] for index in number_places(layout.shape)]
    unit = settled_unit(header, SIGNAL, stated, headers)
    notes = (*channels.notes, *reader.asides.notes(), *reader.clock.notes())
    return History(np.concatenate(pieces), unit or reader.unit, duration, notes, name)


def _read_head(source: Source) -> _Head:
    data = source.stream.read(_HEAD)
    source.stream.seek(0)
    wide = wide_encoding(data)
    if len(data) == _HEAD:  # cut within a line, and perhaps within a character
        if wide:
            data = data.decode(wide, "ignore").encode()
        last_line_end = max(data.rfind(b"\n"), data.rfind(b"\r"))
        if last_line_end > 0:
            data = data[:last_line_end]
    text, _ = decode(data)
    has_doubled_ends = b"\r\r\n" in data.replace(b"\0", b"")
    return _Head(text, wide or "utf-8-sig", has_doubled_ends)


def _table(layout: Layout, lines: Sequence[str]) -> Table:
    rows = [cells for cells in map(layout.split, lines) if shape(cells) == layout.shape]

    def first_values(index: int) -> Floats:
        try:
            return floats([parse_number(row[index], "", layout.mark) for row in rows])
        except InputError:
            return floats([])

    return Table(layout.header.names, number_places(layout.shape), first_values)


def _chunks(
    stream: io.TextIOBase, skip: int, size: int, has_doubled_ends: bool
) -> Iterator[tuple[int, str]]:
    """The lines after the first `skip`, in chunks: each one's first line number, and its text."""
    for _ in range(skip):
        stream.readline(_LONGEST_LINE)
    line = skip + 1
    while text := stream.read(size):
        rest_of_line = stream.readline(_LONGEST_LINE)
        if len(rest_of_line) == _LONGEST_LINE:
            raise InputError(
                f"has a line of over {_LONGEST_LINE:,} characters; write one sample in each"
            )
        text += rest_of_line
        if has_doubled_ends:
            text = text.replace("\r", "")
        text = without_padding(text)
        yield line, text if text.endswith("\n") else f"{text}\n"
        line += text.count("\n")


class _Reader:
    """Parses chunks at speed if they are regular, and line by line to say what is wrong if not.

    Both ways give a table with the signal in its first column, and any times in its second.
    """

    def __init__(self, layout: Layout, channels: Channels, first_lines: list[str]) -> None:
        self.layout = layout
        self.asides = Asides(layout)
        self.unit_columns = UnitColumns(layout, first_lines)
        self.unit = ""  # "%", once a value has carried that sign
        self._has_stamps = not channels.seconds and stamp_seconds(first_lines[:1]).size > 0
        self.clock = TimeBase(1.0 if self._has_stamps else channels.seconds)
        self._columns = [channels.signal]
        if channels.time is not None and not self._has_stamps:
            self._columns.append(channels.time)
        self._width = len(layout.split(first_lines[0]))
        # In a single column, an empty line is a missing value, unless all lines are spaced so.
        is_double_spaced = len(first_lines) > 3 and not (first_lines[1] + first_lines[3]).strip()
        self._blank_is_gap = len(layout.shape) == 1 and not is_double_spaced
        self._gap_line: int | None = None  # the first such line since the last sample

    def read(self, text: str, first_line: int) -> Floats:
        """The signal in a chunk of whole lines."""
        lines = text.split("\n")[:-1]
        follows_sound_data = self._gap_line is None and not self.asides.is_holding
        table = self._parse_regular(text, lines) if follows_sound_data else None
        if table is None:
            return self._parse_rows(self.asides.data(self._rows(lines, first_line)))
        self.unit_columns.see_chunk(text, lines)
        self._check_times(table, lines, range(first_line, first_line + len(lines)))
        return table[:, 0].copy()

    def finish(self) -> Floats:
        """The signal in any last rows that were held back, and are no footer."""
        return self._parse_rows(self.asides.finish())

    def _check_times(self, table: Floats, lines: Sequence[str], numbers: Ints | range) -> None:
        if self._has_stamps:
            self.clock.check_stamps(lines, numbers)
        elif table.shape[1] > 1:
            self.clock.check(table[:, 1], numbers)

    def _parse_regular(self, text: str, lines: list[str]) -> Floats | None:
        """The quick way. It gives None unless every line is a sound row of data."""
        if not self._looks_regular(text, lines):
            return None
        if self.layout.mark == ",":
            lines = text.replace(",", ".").split("\n")[:-1]
        separator = self.layout.separator
        quote = '"' if separator and '"' in text else None
        try:
            table = np.loadtxt(
                lines,
                comments=None,
                delimiter=separator,
                usecols=self._columns,
                ndmin=2,
                quotechar=quote,
            )
        except ValueError:
            return None
        # If the first column was not parsed, the label of a total may stand in it.
        if 0 not in self._columns and not all(map(self._starts_soundly, lines[-_LAST_LINES:])):
            return None
        if len(table) != len(lines) or not np.isfinite(table).all():
            return None
        return table

    def _looks_regular(self, text: str, lines: list[str]) -> bool:
        """Whether a chunk has the right number of cells, and nothing that NumPy would misread."""
        separator = self.layout.separator
        mark = self.layout.mark
        cells = text.count(separator) + len(lines) if separator else len(text.split())
        if cells != len(lines) * self._width or not lines[0].strip():
            return False
        if mark in ("unsure", ".,", separator):
            return False
        starts_with_number = self.layout.shape.startswith(NUMBER_CELL)
        if not starts_with_number and re.search(r'(?m)^"?[^\W\d]|^[#%]', text):
            return False  # a total, or a comment, may stand where a time stamp does
        # Among decimal commas a point may part thousands, unless it belongs to a date.
        has_only_numbers = set(self.layout.shape) == {NUMBER_CELL}
        return not (mark == "," and has_only_numbers and "." in text)

    def _starts_soundly(self, line: str) -> bool:
        return shape(self.layout.split(line)).startswith(self.layout.shape[0])

    def _rows(self, lines: Sequence[str], first_line: int) -> Iterator[Row]:
        for number, line in enumerate(lines, first_line):
            if self._blank_is_gap and self._gap_line is None and is_blank(line):
                self._gap_line = number
            yield number, self.layout.split(line)

    def _parse_rows(self, rows: Iterable[Row]) -> Floats:
        """The slow way: the signal in rows of data, whose times are checked too."""
        values = []
        numbers = []
        stamped_lines = []
        for number, cells in rows:
            if self._gap_line is not None and not self._starts_block(number):
                raise InputError(
                    f"line {self._gap_line}: is empty, a gap in the data; fill or remove it"
                )
            self._gap_line = None
            self._check(cells, number)
            self.unit_columns.see_row(cells)
            values.append([self._number(cells[column], number) for column in self._columns])
            numbers.append(number)
            if self._has_stamps:
                stamped_lines.append(" ".join(cells))
        table = floats(values).reshape(-1, len(self._columns))
        self._check_times(table, stamped_lines, np.array(numbers))
        return table[:, 0].copy()

    def _starts_block(self, line: int) -> bool:
        blocks = self.asides.blocks
        return bool(blocks) and blocks[-1].line == line

    def _check(self, cells: Sequence[str], line: int) -> None:
        """A row may be longer than the others only by words in a column that the header names."""
        width = len(self.layout.shape)
        given = filled(cells)
        extra = given[self._width :]
        is_remark = len(given) <= len(self.layout.header.names) and not any(map(is_number, extra))
        if len(cells) < width or (extra and not is_remark):
            raise InputError(f"line {line}: has {len(cells)} columns where the others have {width}")
        if not cells[self._columns[0]]:
            raise InputError(f"line {line}: has no value, a gap in the data; fill or remove it")

    def _number(self, cell: str, line: int) -> float:
        if cell.endswith("%"):
            cell = cell.removesuffix("%")
            self.unit = "%"
        if not is_number(cell):
            raise InputError(f'line {line}: "{cell[:40]}" is not a number; mend or remove the line')
        try:
            return parse_number(cell, "", self.layout.mark)
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
