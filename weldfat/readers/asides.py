"""Rows among the data that are not data: the head of a further block, a total, a footer."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from weldfat.errors import InputError
from weldfat.readers.header import holds_logged_units
from weldfat.readers.layout import Layout
from weldfat.readers.lines import (
    WORD,
    WORD_CELL,
    Row,
    Score,
    count_filled,
    filled,
    is_comment,
    is_number,
    kind,
    shape,
)
from weldfat.readers.names import shorten
from weldfat.readers.stated_units import StatedUnit, units_in_lines
from weldfat.results import Message

_TOTAL_WORDS = (
    r"(grand |sub[ -]?)?totals?|sum|summe|gesamt|average|avg\.?|mittelwert|durchschnitt|moyenne"
    r"|(std\.?|standard) ?dev\w*\.?|stdev|\u03a3"
)
_TOTAL = re.compile(rf"({_TOTAL_WORDS})\W*", re.IGNORECASE)
# These may as well be the names of load cases.
STATISTIC = re.compile(
    rf"({_TOTAL_WORDS}|mean|median|m(in|ax)(imum)?|std|sd|count)\b", re.IGNORECASE
)
# The first two letters of all those words, in lower case, for a quick first test.
_STARTS = ("to", "gr", "su", "ge", "av", "mi", "du", "mo", "st", "me", "ma", "sd", "co", "\u03c3")
_MOST_HELD = 500  # lines of one head or footer
_MOST_TOTALS_NAMED = 9
_MOST_REMARKS = 5000  # distinct ones, in which a unit is looked for


class Block(NamedTuple):
    """A run of data under a header of its own: its first line, and its title if it has one."""

    line: int
    title: str


class Asides:
    """A filter that is shown a file's rows in order, and passes on those that are data.

    A row that seems to be no data is held until the rows after it show what it is. A row that
    cannot be explained is passed on too, so that it is reported as a fault and never dropped.
    `blocks` has each block after the first.
    """

    def __init__(self, layout: Layout, score: Score | None = None) -> None:
        self._layout = layout
        self._score = score
        self._width = len(layout.header.names)
        self._held: list[Row] = []
        self._after_blank = False
        self._totals: list[str] = []  # each one's line and label, for the note
        self._footer: Message | None = None
        self._remarks: set[str] = set()  # the comments, heads and footers among the data
        self.blocks: list[Block] = []

    @property
    def is_holding(self) -> bool:
        return bool(self._held)

    def data(self, rows: Iterable[Row]) -> Iterator[Row]:
        """The rows that are data. Call `finish` after the file's last row."""
        width = self._width
        is_named = not self._layout.shape
        first_name = self._layout.header.names[0] if width else ""
        suspect_starts = {"", first_name[:2].lower(), *_STARTS}
        for row in rows:
            _, cells = row
            # For speed, a full row of a table passes at once if it ends in a number and does not
            # start as the header or a total does.
            if (
                is_named
                and len(cells) == width
                and cells[-1].removeprefix("-")[:1].isdigit()
                and cells[0][:2].lower() not in suspect_starts
                and not self._held
            ):
                self._after_blank = False
                yield row
            else:
                yield from self._judge(row)

    def _judge(self, row: Row) -> Iterator[Row]:
        line, all_cells = row
        cells = filled(all_cells)
        if not cells:
            self._after_blank = True
            return
        # In a full row of a table, a first cell such as "#3" is a name.
        may_be_comment = bool(self._layout.shape) or len(all_cells) < self._width
        if may_be_comment and cells[0] and is_comment(cells[0]):
            self._remember(cells)
            return
        if self._is_total(cells):
            label = next(filter(WORD.match, cells), "")
            self._totals.append(f'{line} ("{shorten(label, 20)}")')
        elif self._is_aside(cells, len(all_cells)) and len(self._held) < _MOST_HELD:
            self._held.append(row)
            self._remember(cells)
            return
        else:
            yield from self._resume(line)
            yield row
        self._after_blank = False

    def _remember(self, cells: Sequence[str]) -> None:
        if len(self._remarks) < _MOST_REMARKS:
            self._remarks.add((self._layout.separator or " ").join(cells))

    def stated_units(self) -> list[StatedUnit]:
        """The units in the lines of text above, among and below the data, but for the header's."""
        lines = [*self._layout.preamble, *sorted(self._remarks)]
        return units_in_lines(line for line in lines if not self._is_of_header(line))

    def _is_of_header(self, line: str) -> bool:
        """The first cell is not compared, as it may be a label or the mark of a comment."""
        cells = filled(self._layout.split(line))
        return len(cells) > 1 and any(cells[1:] == row[1:] for row in self._layout.header.rows)

    def _is_total(self, cells: Sequence[str]) -> bool:
        if not any(map(is_number, cells)):
            return False
        label = next((cell for cell in cells if cell and not is_number(cell)), "")
        common = self._layout.shape
        # Where rows of data may have labels, "Max" may be one of them.
        if not common or common.startswith(WORD_CELL) or is_number(cells[0]):
            return bool(_TOTAL.fullmatch(label))
        return bool(STATISTIC.match(label))

    def _is_aside(self, cells: Sequence[str], count: int) -> bool:
        """Whether a row may be part of a head or a footer. `count` includes its empty cells."""
        if list(cells) in self._layout.header.rows:
            return True
        if self._layout.shape:
            return self._is_aside_among_numbers(cells)
        if not any(map(is_number, cells)):
            known_names = self._score(cells) if self._score else 0
            if known_names > 1:  # another header, if they are most of the row
                return 2 * known_names > len(cells)
            if self._held and holds_logged_units(cells):
                return True
        return self._is_remark(cells, count)

    def _is_aside_among_numbers(self, cells: Sequence[str]) -> bool:
        common = self._layout.shape
        own = shape(cells)
        starts_like_data = kind(cells[0]) == common[0] and len(cells) >= len(common) - 1
        if own == common or (own and starts_like_data):
            return False
        first = next(filter(None, cells))
        return bool(WORD.match(first) or re.match(r"[(\[*=<]|---", first))

    def _is_remark(self, cells: Sequence[str], count: int) -> bool:
        """Whether a row of a table is one piece of text, which reads as a title or a sentence."""
        text = " ".join(filter(None, cells))
        is_loose_text = self._layout.separator is None and count != self._width and not shape(cells)
        is_one_cell = self._width > 1 and count_filled(cells) == 1
        is_lone_text = is_one_cell and not re.match(r"[+-]?[.,]?\d", text)
        if not (is_loose_text or is_lone_text):
            return False
        stands_apart = count < self._width or self._after_blank or self.is_holding
        if stands_apart:
            return bool(re.search(r"[ :*=]|^---|(?i:^end$)", text))
        return bool(re.search(r":|\.$", text))  # else it may be a joint that has only a name

    def _release(self) -> list[Row]:
        held = self._held
        self._held = []
        return held

    def _resume(self, line: int) -> Iterator[Row]:
        """Data goes on at `line`. Any rows that are held must then be the same header again."""
        if not self._held:
            return
        held = self._release()
        rows = [filled(cells) for _, cells in held]
        if self._is_same_head(rows):
            titles = [row for row in rows if row not in self._layout.header.rows]
            title = " ".join(filter(None, titles[0])) if titles else ""
            self.blocks.append(Block(line, title))
        elif any(len(row) > 1 and not shape(row) and all(row) for row in rows):
            first_line, _ = held[0]
            raise InputError(
                f"line {first_line}: is not data, nor the same header again; "
                "mend it, or put a block with other columns or units into a file of its own"
            )
        else:
            yield from held

    def _is_same_head(self, rows: Sequence[Sequence[str]]) -> bool:
        """Whether rows repeat the header with its units. Without one, they repeat the preamble."""
        header_rows = self._layout.header.rows
        if not header_rows:
            preamble = {_masked(self._layout.split(text)) for text in self._layout.preamble}
            return all(_masked(row) in preamble for row in rows)
        if header_rows[0] not in rows:
            return False
        below = rows.index(header_rows[0]) + 1
        if below == len(rows):
            return True
        has_other_units = rows[below] not in header_rows and holds_logged_units(rows[below])
        return not has_other_units

    def finish(self) -> Iterator[Row]:
        """What is still held is a footer, unless it is one word where a number should be."""
        held = self._release()
        if not held:
            return
        texts = [cell.strip() for _, cells in held for cell in cells]
        words = " ".join(filter(None, texts))
        is_footer = self._after_blank or re.search(r"(?i)[ :]|end|eof|^[=-]{5}", words)
        if self._layout.shape and not is_footer:
            yield from held
            return
        first_line, _ = held[0]
        text = f'a footer is left out, from line {first_line}: "{shorten(words, 40)}"'
        self._footer = Message("note", text)

    def notes(self) -> list[Message]:
        """What was left out or joined."""
        notes = []
        if self._totals:
            totals = shorten(", ".join(self._totals[:_MOST_TOTALS_NAMED]), 80)
            notes.append(Message("note", f"rows of totals are left out: {totals}"))
        if self.blocks:
            notes.append(Message("note", f"its {len(self.blocks) + 1:,} blocks are read as one"))
        if self._footer:
            notes.append(self._footer)
        return notes


def _masked(cells: Sequence[str]) -> str:
    """A row's text with 0 for each number, so that "Run 1" and "Run 2" are the same."""
    return re.sub(r"[\d.,]+", "0", " ".join(filled(cells)))
