"""Draws text and tables with rich, for one terminal. Users' text is never read as markup."""

import io
from collections.abc import Iterable, Iterator, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from weldfat.output.summary import TableColumn, Tone
from weldfat.output.terminal.fitting import column_width, fitted, table_width

# A colour stands beside a word or a sign that says the same.
MET = "bold green"
MISSED = "bold red"
WARNING = "yellow"
ASSUMED = "cyan"
_STYLES = {
    Tone.PLAIN: "",
    Tone.GOOD: MET,
    Tone.BAD: MISSED,
    Tone.WARNING: WARNING,
    Tone.ASSUMED: ASSUMED,
}
_DRAWN_ROWS = 100  # rich takes a millisecond a row, so later ones just follow its widths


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
        """The text with an escape for each letter that the terminal's encoding lacks."""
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
        """Draw a table. If `wraps`, its last column wraps; else the columns are fitted."""
        columns = [self._spelt_column(column) for column in columns]
        if wraps:
            free_widths = [None] * len(columns)
            yield self._draw(self._drawn(columns, free_widths, len(columns[0].cells)))
            return
        for block in fitted(columns, self.width):
            widths = [column_width(column) for column in block]
            text = self._draw(self._drawn(block, widths, _DRAWN_ROWS), table_width(block))
            *lines, bottom = text.splitlines(keepends=True)
            yield from lines
            yield from self._further_rows(block, widths)
            yield bottom

    def _spelt_column(self, column: TableColumn) -> TableColumn:
        """Spell a column before it is measured. Only headings and labels hold a user's text."""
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
        for row in range(min(rows, len(columns[0].cells))):
            table.add_row(*(_styled_cell(column, row) for column in columns))
        return table

    def _further_rows(self, columns: Sequence[TableColumn], widths: Sequence[int]) -> Iterator[str]:
        """The rows that rich has not drawn, in the same frame."""
        left = self.box.mid_left
        between = f" {self.box.mid_vertical} "
        right = self.box.mid_right
        padded_columns = map(_further_cells, columns, widths)
        for cells in zip(*padded_columns, strict=True):
            yield f"{left} {between.join(cells)} {right}\n"


def _styled_cell(column: TableColumn, row: int) -> Text:
    tone = column.tones[row] if column.tones else Tone.PLAIN
    return Text(column.cells[row], _STYLES[tone])


def _further_cells(column: TableColumn, width: int) -> list[str]:
    """A column's cells below those that rich draws, padded to its width."""
    pad = str.ljust if column.is_label else str.rjust
    cells = []
    for cell in column.cells[_DRAWN_ROWS:]:
        # Some letters take two places on the screen.
        overhang = 0 if cell.isascii() else cell_len(cell) - len(cell)
        cells.append(pad(cell, width - overhang))
    return cells
