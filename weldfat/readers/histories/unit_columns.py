"""The columns of a long history that may give its unit, which are watched to the file's end."""

import re
from collections.abc import Sequence

from weldfat.readers.layout import Layout
from weldfat.readers.lines import number_places, shape
from weldfat.readers.stated_units import (
    StatedUnit,
    distinct_words,
    subject_of_heading,
    unit_in_column,
)

_MOST_WORDS = 20  # that are kept of one column; two units are enough to refuse it


class UnitColumns:
    """Collects the distinct texts of each column that, by the first lines, may hold units."""

    def __init__(self, layout: Layout, first_lines: Sequence[str]) -> None:
        self._layout = layout
        self._words: dict[int, dict[str, None]] = {}  # by column, in the order of the file
        rows = [cells for cells in map(layout.split, first_lines) if shape(cells) == layout.shape]
        for index in range(max(map(len, rows), default=0)):
            if index in number_places(layout.shape):
                continue
            header = self._header(index)
            cells = [row[index] for row in rows if index < len(row)]
            may_come = subject_of_heading(header) is not None and len(distinct_words(cells)) < 2
            if may_come or unit_in_column(header, cells, index):
                self._words[index] = {}

    def _header(self, index: int) -> str:
        names = self._layout.header.names
        return names[index] if index < len(names) else ""

    def see_row(self, cells: Sequence[str]) -> None:
        for index, words in self._words.items():
            if index < len(cells) and len(words) < _MOST_WORDS:
                words[cells[index]] = None

    def see_chunk(self, text: str, lines: Sequence[str]) -> None:
        """Lines of sound data. For speed, only the first is split if the others repeat its unit."""
        if not self._words:
            return
        first = self._layout.split(lines[0])
        self.see_row(first)
        if not all(self._is_repeated(first, index, text, lines) for index in self._words):
            for line in lines:
                self.see_row(self._layout.split(line))

    def _is_repeated(
        self, first: Sequence[str], index: int, text: str, lines: Sequence[str]
    ) -> bool:
        """Whether each line has the `first` row's cell, with the same marks on either side."""
        if index >= len(first):
            return False
        first_line = f"\n{lines[0]}\n"
        marks = r'[\s,;|"]'
        found = re.search(f"{marks}{re.escape(first[index])}{marks}", first_line)
        if not found:
            return False
        return f"\n{text}".count(found[0]) == len(lines) * first_line.count(found[0])

    def stated(self) -> list[StatedUnit]:
        found = [
            unit_in_column(self._header(index), list(words), index)
            for index, words in self._words.items()
        ]
        return [each for each in found if each]
