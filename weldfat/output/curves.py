"""Several S-N curves side by side: a row for each life, and a column for each curve."""

from collections.abc import Iterator, Sequence
from textwrap import wrap

import numpy as np

from weldfat.output.series import Series
from weldfat.output.subject import prediction_words
from weldfat.output.summary import STATIC_MARK, TableColumn
from weldfat.output.units import Units
from weldfat.output.words import figure, span_words
from weldfat.results import Results, is_static_limit

STATIC_NOTE = (
    f"{STATIC_MARK} is the load at which the section breaks at once. It is no fatigue strength."
)
_HEADING_WIDTH = 12


def curve_columns(results: Results, curves: Sequence[Series], units: Units) -> list[TableColumn]:
    """Each cell is a stress range. A heading is the curve's whole name, on several lines."""
    ranges = units.value(results.columns["stress_range"], "MPa")
    cycles = results.columns["cycles"]
    is_static = is_static_limit(results)
    lives = sorted({life for curve in curves for life in cycles[curve.rows].tolist()})
    columns = [TableColumn("cycles", ["life", "cycles"], [figure(n, "cycles") for n in lives])]
    for number, curve in enumerate(curves):
        # A space in place of the mark keeps the digits in line.
        room = " " if is_static[curve.rows].any() else ""
        cells = dict.fromkeys(lives, f"-{room}")
        for row in curve.rows.tolist():
            mark = STATIC_MARK if is_static[row] else room
            cells[float(cycles[row])] = figure(float(ranges[row])) + mark
        heading = _heading(units.text(curve.name))
        columns.append(TableColumn(f"curve {number}", heading, list(cells.values())))
    return columns


def range_words(results: Results, units: Units) -> str:
    """What the cells are, with the stress ratio if all curves share it."""
    words = f"Each column is a stress range in {units.name('MPa')}"
    ratios = {figure(ratio) for ratio in results.values("stress_ratio") if ratio is not None}
    return f"{words}, at R = {ratios.pop()}." if len(ratios) == 1 else f"{words}."


def kinds_of_curves(results: Results, curves: Sequence[Series]) -> Iterator[tuple[str, str]]:
    """What each curve predicts, where they differ in that and so the title cannot say it."""
    kinds = [prediction_words(results.where(curve.rows)) for curve in curves]
    if len(set(kinds)) > 1:
        for curve, kind in zip(curves, kinds, strict=True):
            yield "-", f"{curve.name} is {kind}."


def governing_sites(results: Results, curves: Sequence[Series]) -> Iterator[tuple[str, str]]:
    """For each curve whose site has other than the stated stress, which site and what stress."""
    columns = results.columns
    for curve in curves:
        rows = curve.rows[columns["stress_range"][curve.rows] > 0]
        shares = columns["site_stress_range"][rows] / columns["stress_range"][rows]
        if np.allclose(shares, 1) and "back" not in columns["face"][rows]:
            continue
        sites = zip(columns["failure_site"][rows], columns["face"][rows], strict=True)
        names = " or ".join(f"the {site} on the {face} face" for site, face in dict.fromkeys(sites))
        share = span_words(f"{shares.min():.3g}", f"{shares.max():.3g}")
        yield "-", f"For {curve.name}, {names} governs, with {share} times that range."


def _heading(name: str) -> list[str]:
    lines = []
    for part in name.split(", "):
        lines += wrap(part, _HEADING_WIDTH, break_long_words=False, break_on_hyphens=False)
    return lines
