"""One channel of a long text file, read in chunks."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.errors import InputError
from weldfat.readers.asides import Asides
from weldfat.readers.channels import Channels, Table, choose_channels
from weldfat.readers.histories.samples import Budget, History, refuse_past
from weldfat.readers.histories.timing import TimeBase, stamp_seconds
from weldfat.readers.layout import Layout, find_layout
from weldfat.readers.limits import MAX_HISTORY_BYTES
from weldfat.readers.lines import Row, filled, is_number, shape
from weldfat.readers.numbers import parse_number
from weldfat.readers.source import Source
from weldfat.readers.text import decode, wide_encoding
from weldfat.readers.units import name_and_unit

CHUNK = 1 << 19  # characters
_HEAD = 1 << 18  # bytes in which the header and the first data must lie
_MOST_OTHER_LINES = 200_000  # beyond two for each sample


def read_text_history(
    source: Source, column: str | None, chunk: int, budget: Budget, is_workbook: bool = False
) -> History:
    head = source.stream.read(_HEAD)
    source.stream.seek(0)
    wide = wide_encoding(head)
    if len(head) == _HEAD:  # cut within a line, and perhaps within a character
        head = head.decode(wide, "ignore").encode() if wide else head
        head = head[: max(head.rfind(b"\n"), head.rfind(b"\r"), 0) or None]
    start = decode(head)[0]
    layout = find_layout(start, None, "\t" if is_workbook else None)
    skip = len(layout.preamble)
    first_lines = start.split("\n", skip + 500)[skip : skip + 500]
    channels = choose_channels(_table(layout, first_lines), column)
    reader, pieces, size = _Reader(layout, channels, first_lines), [], 0
    doubled = b"\r\r\n" in head.replace(b"\0", b"")  # a line end converted twice
    text = io.TextIOWrapper(
        source.stream, wide or "utf-8-sig", "replace", "\n" if doubled else None
    )
    try:
        for line, piece in _chunks(text, skip, chunk, doubled):
            pieces.append(reader.read(piece, line))
            budget.spend(pieces[-1], source.share_read())
            refuse_past(size := size + len(piece), MAX_HISTORY_BYTES, "bytes", source.share_read())
            refuse_past(line - 3 * budget.points, _MOST_OTHER_LINES, "lines that are no data")
    finally:
        text.detach()
    pieces.append(reader.values(reader.asides.finish()))
    if not budget.points:
        raise InputError("holds no numbers")
    duration, notes = reader.clock.finish(budget.points)
    if layout.header.step and not duration and not notes:
        duration = layout.header.step * budget.points
    name, unit = name_and_unit(layout.header.names[channels.signal])
    notes = [*channels.notes, *reader.asides.notes(), *notes]
    return History(np.concatenate(pieces), unit or reader.unit, duration, tuple(notes), name)


def _table(layout: Layout, lines: Sequence[str]) -> Table:
    rows = [cells for cells in map(layout.split, lines) if shape(cells) == layout.shape]

    def first_values(index: int) -> Floats:
        with suppress(InputError):
            return floats([parse_number(row[index], "", layout.mark) for row in rows])
        return floats([])

    numeric = [index for index, cell in enumerate(layout.shape) if cell == "n"]
    return Table(layout.header.names, numeric, first_values)


def _chunks(text: io.TextIOBase, skip: int, size: int, doubled: bool) -> Iterator[tuple[int, str]]:
    """Whole lines after the first `skip`, with the number of each chunk's first line."""
    for _ in range(skip):
        text.readline(_HEAD)
    line = skip + 1
    while start := text.read(size):
        if len(rest := text.readline(_HEAD)) == _HEAD:
            raise InputError(f"has a line of over {_HEAD:,} characters; write one sample in each")
        piece = (start + rest).replace("\r", "") if doubled else start + rest
        piece = piece.lstrip("\ufeff").rstrip("\x1a\0")
        yield line, piece if piece.endswith("\n") else f"{piece}\n"
        line += piece.count("\n")


class _Reader:
    """Parses chunks at speed if they are regular, and line by line to say what is wrong if not."""

    def __init__(self, layout: Layout, channels: Channels, first_lines: list[str]) -> None:
        self.layout, self.asides, self.unit = layout, Asides(layout), ""
        has_stamps = not channels.seconds and stamp_seconds(first_lines[:1]).size > 0
        self._has_stamps, self.clock = has_stamps, TimeBase(1.0 if has_stamps else channels.seconds)
        self._columns = [channels.signal]
        self._columns += [] if has_stamps or channels.time is None else [channels.time]
        self._width = len(layout.split(first_lines[0]))
        # In a single column, an empty line is a missing value, unless all lines are spaced so.
        spaced = len(first_lines) > 3 and not (first_lines[1] + first_lines[3]).strip()
        self._blank_is_gap, self._blank = len(layout.shape) == 1 and not spaced, 0

    def read(self, text: str, first_line: int) -> Floats:
        lines = text.split("\n")[:-1]
        table = None if self._blank or self.asides.is_holding else self._regular(text, lines)
        if table is None:
            return self.values(self.asides.data(self._rows(lines, first_line)))
        numbers = range(first_line, first_line + len(lines))
        if self._has_stamps:
            self.clock.check_stamps(lines, numbers)
        elif table.shape[1] > 1:
            self.clock.check(table[:, 1], numbers)
        return table[:, 0].copy()

    def _regular(self, text: str, lines: list[str]) -> Floats | None:
        separator, mark, count = self.layout.separator, self.layout.mark, len(lines)
        cells = text.count(separator) + count if separator else len(text.split())
        if cells != count * self._width or mark in ("unsure", ".,", separator):
            return None
        if self.layout.shape[0] != "n" and re.search(r'(?m)^"?[^\W\d]|^[#%]', text):
            return None  # a total, or a comment, may stand where a time stamp does
        if mark == ",":
            if "." in text and set(self.layout.shape) == {"n"}:
                return None
            lines = text.replace(",", ".").split("\n")[:-1]
        with suppress(ValueError):
            if lines[0].strip():
                quote = '"' if separator and '"' in text else None
                table = np.loadtxt(
                    lines, float, None, separator, usecols=self._columns, ndmin=2, quotechar=quote
                )
                is_numeric = 0 in self._columns or all(map(self._starts_soundly, lines[-9:]))
                if len(table) == count and is_numeric and np.isfinite(table).all():
                    return table
        return None

    def _starts_soundly(self, line: str) -> bool:
        return shape(self.layout.split(line))[:1] == self.layout.shape[0]

    def _rows(self, lines: Sequence[str], first_line: int) -> Iterator[Row]:
        for number, line in enumerate(lines, first_line):
            if self._blank_is_gap and not self._blank and not line.strip(' \t,;"'):
                self._blank = number
            yield number, self.layout.split(line)

    def values(self, rows: Iterable[Row]) -> Floats:
        """The signal in rows of data, whose times are checked on the way."""
        found, numbers, lines = [], [], []
        for number, cells in rows:
            if self._blank and number not in [line for line, _ in self.asides.blocks[-1:]]:
                raise InputError(
                    f"line {self._blank}: is empty, a gap in the data; fill or remove it"
                )
            self._blank = 0
            self._check(cells, number)
            found.append([self._number(cells[column], number) for column in self._columns])
            numbers.append(number)
            lines += [" ".join(cells)] * self._has_stamps
        table = floats(found).reshape(-1, len(self._columns))
        if self._has_stamps:
            self.clock.check_stamps(lines, np.array(numbers))
        elif table.shape[1] > 1:
            self.clock.check(table[:, 1], np.array(numbers))
        return table[:, 0].copy()

    def _check(self, cells: Sequence[str], line: int) -> None:
        width, over = len(self.layout.shape), filled(cells)[self._width :]
        is_comment = len(filled(cells)) <= len(self.layout.header.names)
        if len(cells) < width or (over and (not is_comment or any(map(is_number, over)))):
            raise InputError(f"line {line}: has {len(cells)} columns where the others have {width}")
        if not cells[self._columns[0]]:
            raise InputError(f"line {line}: has no value, a gap in the data; fill or remove it")

    def _number(self, cell: str, line: int) -> float:
        if cell.endswith("%"):
            cell, self.unit = cell[:-1], "%"
        try:
            if not is_number(cell):
                raise InputError(f'"{cell[:40]}" is not a number; mend or remove the line')
            return parse_number(cell, "", self.layout.mark)
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
