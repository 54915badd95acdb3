"""Rows among the data that are not data: the head of a further block, a total, a footer."""

import re
from collections.abc import Iterable, Iterator, Sequence

from weldfat.errors import InputError
from weldfat.readers.header import holds_logged_units
from weldfat.readers.layout import Layout, Score
from weldfat.readers.limits import Row
from weldfat.readers.lines import WORD, filled, is_comment, is_number, kind, shape
from weldfat.readers.names import shorten
from weldfat.results import Message

_TOTAL = (
    r"(grand |sub[ -]?)?totals?|sum|summe|gesamt|average|avg\.?|mittelwert|durchschnitt|moyenne"
    r"|(std\.?|standard) ?dev\w*\.?|stdev|\u03a3"
)
TOTAL = re.compile(rf"({_TOTAL})\W*", re.IGNORECASE)
# These may as well be the names of load cases.
STATISTIC = re.compile(rf"({_TOTAL}|mean|median|m(in|ax)(imum)?|std|sd|count)\b", re.IGNORECASE)
_STARTS = ("to", "gr", "su", "ge", "av", "mi", "du", "mo", "st", "me", "ma", "sd", "co", "\u03c3")
_MOST_HELD = 500  # lines of one head or footer


class Asides:
    """Is shown a file's rows in order, and passes on those that are data.

    What it cannot explain it passes on too, so that it is reported as a fault and never dropped.
    `blocks` has the first line and the title of each block after the first.
    """

    def __init__(self, layout: Layout, score: Score | None = None) -> None:
        self._layout, self._score = layout, score
        self._width = len(layout.header.names)
        self._held: list[Row] = []
        self._after_blank = False
        self._totals: list[str] = []
        self.blocks: list[tuple[int, str]] = []
        self.footer = ""

    @property
    def is_holding(self) -> bool:
        return bool(self._held)

    def data(self, rows: Iterable[Row]) -> Iterator[Row]:
        width, is_named = self._width, not self._layout.shape
        first_name = "".join(self._layout.header.names[:1])[:2].lower()
        starts = {"", first_name, *_STARTS}
        for row in rows:
            cells = row[1]
            is_plain = (
                is_named and len(cells) == width and cells[-1].removeprefix("-")[:1].isdigit()
            )
            if is_plain and cells[0][:2].lower() not in starts and not self._held:
                self._after_blank = False
                yield row
            else:
                yield from self._judge(row)

    def _judge(self, row: Row) -> Iterator[Row]:
        cells = filled(row[1])
        is_short = bool(self._layout.shape) or len(row[1]) < self._width
        if not cells or (is_short and is_comment(cells[0] or "-")):
            self._after_blank = self._after_blank or not cells
            return
        if self._is_total(cells):
            self._totals.append(f'{row[0]} ("{shorten(next(filter(WORD.match, cells), ""), 20)}")')
        elif self._is_aside(cells, len(row[1])) and len(self._held) < _MOST_HELD:
            self._held.append(row)
            return
        else:
            yield from self._resume(row[0])
            yield row
        self._after_blank = False

    def _is_total(self, cells: Sequence[str]) -> bool:
        label = next((cell for cell in cells if cell and not is_number(cell)), "")
        if not any(map(is_number, cells)):
            return False
        if not self._layout.shape:
            return bool(TOTAL.fullmatch(label))
        is_labelled = "w" in self._layout.shape[:1]
        return bool(
            TOTAL.fullmatch(label) if is_labelled or is_number(cells[0]) else STATISTIC.match(label)
        )

    def _is_aside(self, cells: Sequence[str], count: int) -> bool:
        common = self._layout.shape
        if list(cells) in self._layout.header.rows:
            return True
        if common:
            is_labelled = kind(cells[0]) == common[0] and len(cells) >= len(common) - 1
            if shape(cells) == common or (is_labelled and "n" in shape(cells)):
                return False
            first = next(filter(None, cells))
            return bool(WORD.match(first) or re.match(r"[(\[*=<]|---", first))
        if self._score and self._score(cells) > 1 and not any(map(is_number, cells)):
            return not self._could_be_a_row(cells)
        if self._held and holds_logged_units(cells) and not any(map(is_number, cells)):
            return True
        text = " ".join(filter(None, cells))
        is_alone = self._layout.separator is None and count != self._width and not shape(cells)
        is_alone |= sum(map(bool, cells)) == 1 < self._width and not re.match(r"[+-]?[.,]?\d", text)
        is_apart = count < self._width or self._after_blank or bool(self._held)
        return is_alone and bool(
            re.search(r"[ :*=]|^---|(?i:^end$)" if is_apart else r":|\.$", text)
        )

    def _could_be_a_row(self, cells: Sequence[str]) -> bool:
        return self._score is None or 2 * self._score(cells) <= len(cells)

    def _resume(self, line: int) -> Iterator[Row]:
        """Data follows what is held, which must then be the same header again."""
        held, self._held = self._held, []
        if not held:
            return
        rows, heads = [filled(cells) for _, cells in held], self._layout.header.rows
        others = [row for row in rows if row not in heads]
        if heads:
            is_head = heads[0] in rows and not self._changes_units(rows)
        else:
            above = {_masked(self._layout.split(text)) for text in self._layout.preamble}
            is_head = all(_masked(row) in above for row in rows)
        if is_head:
            self.blocks.append((line, " ".join(filter(None, others[0])) if others else ""))
        elif any(len(row) > 1 and not shape(row) and all(row) for row in rows):
            raise InputError(
                f"line {held[0][0]}: is not data, nor the same header again; "
                "mend it, or put a block with other columns or units into a file of its own"
            )
        else:
            yield from held

    def _changes_units(self, rows: Sequence[Sequence[str]]) -> bool:
        heads = self._layout.header.rows
        below = rows[rows.index(heads[0]) + 1 :][:1]
        return any(row not in heads and holds_logged_units(row) for row in below)

    def finish(self) -> Iterator[Row]:
        """What is still held is a footer, unless it is one word where a number should be."""
        held, self._held = self._held, []
        words = " ".join(filter(None, (cell.strip() for _, cells in held for cell in cells)))
        is_word = not (self._after_blank or re.search(r"(?i)[ :]|end|eof|^[=-]{5}", words))
        if is_word and self._layout.shape:
            yield from held
        elif held:
            self.footer = f'a footer is left out, from line {held[0][0]}: "{shorten(words, 40)}"'

    def notes(self) -> list[Message]:
        totals = shorten(", ".join(self._totals[:9]), 80)
        notes = []
        if totals:
            notes.append(Message("note", f"rows of totals are left out: {totals}"))
        if self.blocks:
            notes.append(Message("note", f"its {len(self.blocks) + 1:,} blocks are read as one"))
        if self.footer:
            notes.append(Message("note", self.footer))
        return notes


def _masked(cells: Sequence[str]) -> str:
    return re.sub(r"[\d.,]+", "0", " ".join(filled(cells)))
