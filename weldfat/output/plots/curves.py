"""Plots of curves other than S-N: the material, the loop, a traverse, a spectrum."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from weldfat.core.arrays import Floats
from weldfat.errors import InputError
from weldfat.output.plots.style import legend, line, look, plain, series, title_of
from weldfat.results import Results

_MOST_STEPS = 3000  # of a spectrum; the eye cannot tell more apart on a logarithmic axis
_RAREST_COUNT = 1e-4  # cycles in a pass; the tail of a random load would have no end


def material(figure: Figure, results: Results) -> None:
    figure.set_size_inches(10, 4.4)
    figure.suptitle(title_of(results))
    life, cyclic = figure.subplots(1, 2)
    steels = list(series(results.table("curves"), (), results))
    for index, (label, steel) in enumerate(steels):
        curve = steel.columns
        life.loglog(
            curve["cycles"], curve["strain_amplitude"], **line(index), label=label or "total"
        )
        cyclic.plot(100 * curve["strain_amplitude"], curve["stress_amplitude"], **line(index))
    if len(steels) == 1:
        for index, part in enumerate(("elastic", "plastic"), 1):
            life.loglog(curve["cycles"], curve[f"{part}_strain"], **line(index), label=part)
    life.set(
        xlabel="Life (cycles)",
        ylabel="Strain amplitude (mm/mm)",
        title="Strain-life curve",
        ylim=(1e-4, 0.1),
        xlim=(10, 1e8),
    )
    cyclic.set(
        xlabel="Strain amplitude (%)",
        ylabel="Stress amplitude (MPa)",
        title="Cyclic curve",
        xlim=(0, 2),
        ylim=(0, None),
    )
    legend(life)


def loops(figure: Figure, results: Results) -> None:
    figure.set_size_inches(10, 4.6)
    figure.suptitle(title_of(results))
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    levels = series(results.table("loop"), ("max_stress", "stress_ratio"), results)
    for index, (label, level) in enumerate(levels):
        points = level.columns
        styles: dict[str, dict[str, Any]] = {
            "first loading": {"linewidth": 0.6},
            "loop": {"linewidth": 2, "label": label},
        }
        for axes, residual in zip(panels, ("with", "without"), strict=True):
            for part, style in styles.items():
                own = (points["residual_stress"] == residual) & (points["part"] == part)
                percent = 100 * points["strain"][own]
                axes.plot(percent, points["stress"][own], **line(index), **style)
    for axes, residual in zip(panels, ("With", "Without"), strict=True):
        axes.axhline(0, color="0.5", linewidth=0.8)
        axes.set(xlabel="Strain at the toe (%)", title=f"{residual} residual stress")
    panels[0].set_ylabel("Stress at the toe (MPa)")
    legend(panels[0])


def yielding_toe(figure: Figure, results: Results) -> None:
    figure.set_size_inches(10, 4.4)
    figure.suptitle(title_of(results))
    factor, below = figure.subplots(1, 2)
    for index, (label, joint) in enumerate(series(results)):
        order = np.argsort(joint.columns["nominal_stress"])
        factor.plot(
            joint.columns["nominal_stress"][order],
            joint.columns["plastic_kt"][order],
            **look(index),
            label=label,
        )
    levels = series(results.table("profile"), ("nominal_stress",), results)
    for index, (label, level) in enumerate(levels):
        depth = level.columns["depth"]
        near = depth <= depth.max() / 2
        below.plot(depth[near], level.columns["opening_stress"][near], **line(index), label=label)
    factor.set(xlabel="Nominal stress (MPa)", ylabel="Kt (-)")
    below.set(xlabel="Depth below the toe (mm)", ylabel="Opening stress (MPa)")
    legend(factor)
    legend(below)


def traverse(figure: Figure, results: Results) -> None:
    axes = figure.add_subplot(title=title_of(results))
    for index, (label, joint) in enumerate(series(results)):
        rows = joint.columns.get("row", np.full(len(joint), "", dtype=object))
        for number, row in enumerate(dict.fromkeys(rows), index):
            own = joint.where(rows == row).columns
            order = np.argsort(own["position"], kind="stable")
            position = own["position"][order]
            strength = own["tensile_strength"][order]
            axes.plot(position, strength, **look(number), label=f"{label} {row or ''}".strip())
    axes.set(xlabel="Position (mm)", ylabel="Local tensile strength (MPa)")
    legend(axes)


def spectrum(figure: Figure, results: Results) -> None:
    if not len(results):
        raise InputError("--plot: the history has no cycles to draw")
    ranges = results.columns["range"][::-1]
    exceeded = np.cumsum(results.columns["count"][::-1])
    shown = np.unique(np.geomspace(1, len(ranges), _MOST_STEPS).round().astype(int) - 1)
    axes = figure.add_subplot(title="Spectrum")
    _staircase(axes, exceeded[shown], ranges[shown])
    unit = results.table("summary")[0]["unit"] or "units of the scaled signal"
    axes.set(
        xscale="log",
        xlabel="Cycles of at least this range (count)",
        ylabel=f"Range ({plain(unit)})",
        ylim=(0, None),
    )


def _staircase(axes: Axes, exceeded: Floats, ranges: Floats) -> None:
    """Falling ranges against how often each is reached. The first step starts at half its count."""
    x = np.append(exceeded[0] / 2, exceeded)
    y = np.append(ranges[0], ranges)
    axes.step(x, y, where="pre", **line(0))


def signal(figure: Figure, results: Results) -> None:
    """One pass of a service load: its history, or else how often each range is exceeded."""
    figure.set_size_inches(7.5, 3.2)
    axes = figure.add_subplot()
    has_history = "signal" in results.tables
    table = results.table("signal" if has_history else "damage")
    _, first_level = next(series(table, ("method", "max_stress"), results))
    columns = first_level.columns
    if has_history:
        tips = np.column_stack([columns["low_stress"], columns["high_stress"]]).ravel()
        axes.plot(columns["reversal"].repeat(2), tips, **line(0), linewidth=0.6)
        axes.set(xlabel="Peak or valley (count)", ylabel="Nominal stress (MPa)")
        return
    order = np.argsort(-columns["range"])
    ranges = columns["range"][order]
    exceeded = np.cumsum(columns["count"][order])
    is_likely = exceeded >= min(_RAREST_COUNT, exceeded[-1])
    _staircase(axes, exceeded[is_likely], ranges[is_likely])
    axes.set(xscale="log", xlabel="Cycles of at least this range in one pass (count)")
    axes.set(ylabel="Nominal stress range (MPa)", ylim=(0, None))
