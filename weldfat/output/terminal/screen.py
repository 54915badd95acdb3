"""Draws text and tables with rich, for one terminal. Users' text is never read as markup."""

import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from rich import box
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from weldfat.output.headings import OPTIONAL
from weldfat.output.summary import TableColumn
from weldfat.output.words import abridged

# A colour stands beside a word or a sign that says the same.
MET, MISSED, WARNING, ASSUMED = "bold green", "bold red", "yellow", "cyan"
_STYLES = {"met": MET, "MISSED": MISSED, "error": MISSED, "!": WARNING}
_STYLES |= dict.fromkeys(("assumed", "default", "estimated"), ASSUMED)
_STYLED = ("passes", "mark", "origin")
_DRAWN_ROWS = 100  # rich takes a millisecond a row, so later ones just follow its widths
_SHORTEST_LABEL = 12


class Screen:
    def __init__(self, width: int, colour: bool, encoding: str, lines: str) -> None:
        """`lines` is the kind of a table's frame. Letters that the `encoding` lacks are spelt."""
        self.width = width
        self.encoding = encoding
        self.box = {"rounded": box.ROUNDED, "square": box.SQUARE, "ascii": box.ASCII}[lines]
        self._console = Console(
            file=io.StringIO(),
            width=width,
            height=25,
            force_terminal=colour,
            color_system="standard" if colour else None,
            no_color=False,
            legacy_windows=False,
            force_jupyter=False,
            markup=False,
            emoji=False,
            highlight=False,
        )

    def _draw(self, renderable: RenderableType, width: int = 0) -> str:
        self._console.width = max(width, self.width)
        with self._console.capture() as capture:
            self._console.print(renderable)
        text = "".join(f"{line.rstrip()}\n" for line in capture.get().splitlines())
        return self._spelt(text)

    def _spelt(self, text: str) -> str:
        if text.isascii():
            return text
        if not "°".encode(self.encoding, "ignore"):
            text = text.replace("°", " ")
        return text.encode(self.encoding, "backslashreplace").decode(self.encoding)

    def say(self, words: str, style: str = "") -> str:
        return self._draw(Text(words, style)) if words else ""

    def pairs(self, rows: Iterable[tuple[str, str]], style: str = "bold") -> str:
        """Short names, each with a text that wraps beside it."""
        grid = Table.grid(padding=(0, 1))
        grid.add_column(style=style, no_wrap=True)
        grid.add_column(overflow="fold")
        for name, words in rows:
            grid.add_row(Text(name), Text(words))
        return self._draw(grid) if grid.row_count else ""

    def table(self, columns: Sequence[TableColumn], wraps: bool = False) -> Iterator[str]:
        """The last column `wraps`, or else the columns are fitted to the width."""
        columns = [self._spelt_column(column) for column in columns]
        if wraps:
            yield self._draw(self._drawn(columns, [None] * len(columns), len(columns[0].cells)))
            return
        for block in _fitted(columns, self.width):
            widths = [_width(column) for column in block]
            *lines, bottom = self._draw(
                self._drawn(block, widths, _DRAWN_ROWS), _span(block)
            ).splitlines(True)
            yield from (*lines, *self._further_rows(block, widths), bottom)

    def _spelt_column(self, column: TableColumn) -> TableColumn:
        """Before its width is measured. Only headings and labels hold a user's text."""
        cells = list(map(self._spelt, column.cells)) if column.is_label else column.cells
        return column._replace(heading=list(map(self._spelt, column.heading)), cells=cells)

    def _drawn(
        self, columns: Sequence[TableColumn], widths: Sequence[int | None], rows: int
    ) -> Table:
        table = Table(box=self.box, safe_box=False)
        for column, width in zip(columns, widths, strict=True):
            table.add_column(
                Text("\n".join(column.heading)),
                justify="left" if column.is_label else "right",
                width=width,
                no_wrap=column is not columns[-1],
                overflow="fold",
            )
        styled = [column.field in _STYLED for column in columns]
        for cells in zip(*(column.cells[:rows] for column in columns), strict=True):
            texts = zip(cells, styled, strict=True)
            table.add_row(
                *(Text(cell, _STYLES.get(cell, "") * is_styled) for cell, is_styled in texts)
            )
        return table

    def _further_rows(self, columns: Sequence[TableColumn], widths: Sequence[int]) -> Iterator[str]:
        def padded(column: TableColumn, width: int) -> list[str]:
            cells, pad = column.cells[_DRAWN_ROWS:], str.ljust if column.is_label else str.rjust
            return [pad(c, width if c.isascii() else width + len(c) - cell_len(c)) for c in cells]

        left, between, right = self.box.mid_left, f" {self.box.mid_vertical} ", self.box.mid_right
        for cells in zip(*map(padded, columns, widths), strict=True):
            yield f"{left} {between.join(cells)} {right}\n"


def _width(column: TableColumn) -> int:
    return max(
        len(cell) if cell.isascii() else cell_len(cell) for cell in {*column.heading, *column.cells}
    )


def _span(columns: Iterable[TableColumn]) -> int:
    return 1 + sum(_width(column) + 3 for column in columns)


def _fitted(columns: Sequence[TableColumn], width: int) -> list[list[TableColumn]]:
    """Optional figures give way first, then the length of names. What is left over, such as a
    batch's many keys, follows in further tables that repeat the first column."""
    spans = {column.field: _width(column) + 3 for column in columns}
    is_name = {
        c.field: c.is_label and c.field not in ("method", "predicts", "mark", "step")
        for c in columns
    }
    least = {f: min(span, 2 * _SHORTEST_LABEL) if is_name[f] else span for f, span in spans.items()}
    telling = {column.field for column in columns if column.tells}
    keys = [field for field in spans if "." in field and field not in telling]
    is_apart = sum(least[key] for key in keys) > width / 3 and sum(least.values()) >= width
    needed = {field: span for field, span in least.items() if not (is_apart and field in keys)}
    for field in OPTIONAL:
        if sum(needed.values()) >= width and field not in telling:
            needed.pop(field, None)
    spare = width - 1 - sum(needed.values())
    kept = []
    for column in (c for c in columns if c.field in needed or c.field in keys):
        if is_name[column.field]:
            room = max(least[column.field] - 3 + spare, _SHORTEST_LABEL)
            spare -= min(room + 3, spans[column.field]) - least[column.field]
            heading, cells = ([abridged(text, room) for text in part] for part in column[1:3])
            column = column._replace(heading=heading, cells=cells)
        kept.append(column)
    if not is_apart:
        return _blocks(kept, width)
    if kept[0].field in keys or not kept[0].is_label:
        kept.insert(
            0, TableColumn("line", ["line"], [str(n + 1) for n in range(len(kept[0].cells))])
        )
    inputs = [kept[0], *(column for column in kept if column.field in keys)]
    figures = [column for column in kept if column.field not in keys]
    return [*_blocks(figures, width), *map(_without_repeats, _blocks(inputs, width))]


def _without_repeats(columns: Sequence[TableColumn]) -> list[TableColumn]:
    """A joint's inputs are the same at each of its load levels, and are shown once."""
    rows = [row for row, _ in groupby(zip(*(column.cells for column in columns), strict=True))]
    return [column._replace(cells=[row[n] for row in rows]) for n, column in enumerate(columns)]


def _blocks(columns: Sequence[TableColumn], width: int) -> list[list[TableColumn]]:
    blocks = [list(columns[:1])]
    for column in columns[1:]:
        if len(blocks[-1]) > 1 and _span([*blocks[-1], column]) > width:
            blocks.append(list(columns[:1]))
        blocks[-1].append(column)
    return blocks
