"""What all plots share. Series differ in line and marker as well as in colour (Okabe and Ito)."""

import re
from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from weldfat.errors import InputError
from weldfat.output.series import Series, split_series
from weldfat.output.units import Units
from weldfat.output.words import abridged, printable
from weldfat.results import Results

STYLE: Any = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": "medium",
    "grid.color": "0.88",
    "legend.fontsize": "small",
    "svg.fonttype": "none",
    "svg.hashsalt": "weldfat",
}
MOST_SERIES = 14
_LETTERS_IN_AN_INCH = 14
_LINE_HEIGHT = 0.19  # inches
_LEGEND_WIDTH = 60  # letters in a line
_MOST_INNER_LINES = 7  # of a legend that stands within the axes
_MOST_INNER_LETTERS = 40  # in a line of such a legend
_HANDLE_LETTERS = 8  # the room that a legend's sample of a line takes
_WIDEST_FINE_AXIS = 300  # top over bottom; a wider axis has numbers only at the powers of ten
# A unit in brackets, as in an axis's label, or after a number, as in a legend.
_UNIT = r"(?<=\()(MPa|mm|°C)(?=\))|(?<=\d )(MPa|mm)\b"

_COLOURS = ("#0072B2", "#D55E00", "#000000", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
_LINES = ("-", "--", "-.", ":")
_MARKERS = "os^DvP*Xph<>d8"


def look(index: int) -> dict[str, Any]:
    """The colour, line and marker of the series with this number."""
    return {
        "color": _COLOURS[index % len(_COLOURS)],
        "linestyle": _LINES[index % len(_LINES)],
        "marker": _MARKERS[index % len(_MARKERS)],
    }


def line(index: int) -> dict[str, Any]:
    return look(index) | {"marker": ""}


def plain(text: object, most: int = 44) -> str:
    """A user's text, which matplotlib must not read as mathematics or as a hidden label."""
    shown = abridged(printable(str(text)), most).replace("$", r"\$")
    return f" {shown}" if shown.startswith("_") else shown


def title_of(results: Results) -> str:
    names = set(results.values("case")) if "case" in results.columns else set()
    return plain(names.pop(), 70) if len(names) == 1 else ""


def series(
    records: Results, by: Sequence[str] = (), whole: Results | None = None
) -> Iterator[tuple[str, Results]]:
    """The records without error in named groups. A side table's joints are named by the `whole`."""
    return drawn_series(records, split_series(records, by, whole or records))


def drawn_series(records: Results, groups: Sequence[Series]) -> Iterator[tuple[str, Results]]:
    """Each group's records, with its whole name for a legend."""
    _refuse_too_many(len(groups))
    for name, rows in groups:
        label = "\n".join(plain(line, len(line)) for line in wrap(name, _LEGEND_WIDTH))
        yield label, records.where(rows)


def _refuse_too_many(curves: int) -> None:
    if curves > MOST_SERIES:
        raise InputError(f"--plot: {curves} curves are too many to read; the most is {MOST_SERIES}")


def log_stress_axis(axes: Axes) -> None:
    """A logarithmic y axis with plain numbers at 1, 2, 3 and 5."""
    axes.set_yscale("log")
    low, high = axes.get_ylim()
    ticks = (1, 2, 3, 5) if high < _WIDEST_FINE_AXIS * low else (1,)
    axes.yaxis.set_major_locator(LogLocator(subs=ticks))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.yaxis.set_minor_formatter(NullFormatter())


def legend(axes: Axes) -> None:
    """Add the legend: a small one within the axes, a large one below them in a taller figure."""
    handles, labels = axes.get_legend_handles_labels()
    lines = [line for label in labels for line in label.split("\n")]
    figure = axes.get_figure()
    if not lines or not isinstance(figure, Figure):
        return
    widest = max(map(len, lines))
    is_small = len(lines) <= _MOST_INNER_LINES and widest <= _MOST_INNER_LETTERS
    if is_small or figure.legends:  # there is room for only one below the axes
        axes.legend()
        return
    width, height = figure.get_size_inches()
    columns = max(int(width * _LETTERS_IN_AN_INCH / (widest + _HANDLE_LETTERS)), 1)
    figure.set_size_inches(width, height + _LINE_HEIGHT * (len(lines) / columns + 1))
    figure.legend(handles, labels, loc="outside lower center", ncols=columns)


def rename_units(figure: Figure, units: Units) -> None:
    """Rename the units in the axes' labels and the legends, whose numbers are converted already."""
    texts = []
    legends = list(figure.legends)
    for axes in figure.axes:
        texts += [axes.xaxis.label, axes.yaxis.label]
        inner = axes.get_legend()
        if inner is not None:
            legends.append(inner)
    for each in legends:
        texts += each.get_texts()

    def renamed(match: re.Match[str]) -> str:
        return units.name(match[0].lstrip("°"))

    for text in texts:
        text.set_text(re.sub(_UNIT, renamed, text.get_text()))
