"""Plots of curves other than S-N: the material, the loop, a traverse, a spectrum."""

import numpy as np
from matplotlib.figure import Figure

from weldfat.errors import InputError
from weldfat.output.plots.style import legend, line, look, plain, series, title_of
from weldfat.results import Results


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
    for index, (label, level) in enumerate(
        series(results.table("loop"), ("max_stress", "stress_ratio"), results)
    ):
        points = level.columns
        for axes, residual in zip(panels, ("with", "without"), strict=True):
            for part, style in (
                ("first loading", {"linewidth": 0.6}),
                ("loop", {"linewidth": 2, "label": label}),
            ):
                own = (points["residual_stress"] == residual) & (points["part"] == part)
                axes.plot(
                    100 * points["strain"][own], points["stress"][own], **line(index), **style
                )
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
    for index, (label, level) in enumerate(
        series(results.table("profile"), ("nominal_stress",), results)
    ):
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
            points = own["position"][order], own["tensile_strength"][order]
            axes.plot(*points, **look(number), label=f"{label} {row or ''}".strip())
    axes.set(xlabel="Position (mm)", ylabel="Local tensile strength (MPa)")
    legend(axes)


def spectrum(figure: Figure, results: Results) -> None:
    if not len(results):
        raise InputError("--plot: the history has no cycles to draw")
    ranges, exceeded = results.columns["range"][::-1], np.cumsum(results.columns["count"][::-1])
    # Of millions of rows, those that the eye can tell apart on a logarithmic axis.
    shown = np.unique(np.geomspace(1, len(ranges), 3000).round().astype(int) - 1)
    axes = figure.add_subplot(title="Spectrum")
    x, y = np.append(exceeded[0] / 2, exceeded[shown]), np.append(ranges[0], ranges[shown])
    axes.step(x, y, where="pre", **line(0))
    unit = results.table("summary")[0]["unit"] or "units of the scaled signal"
    axes.set(
        xscale="log",
        xlabel="Cycles of at least this range (count)",
        ylabel=f"Range ({plain(unit)})",
        ylim=(0, None),
    )


def signal(figure: Figure, results: Results) -> None:
    """One pass of a service load: its history, or else how often each range is exceeded."""
    figure.set_size_inches(7.5, 3.2)
    axes, name = figure.add_subplot(), "signal" if "signal" in results.tables else "damage"
    _, own = next(series(results.table(name), ("method", "max_stress"), results))
    if name == "signal":
        tips = np.column_stack([own.columns["low_stress"], own.columns["high_stress"]]).ravel()
        axes.plot(own.columns["reversal"].repeat(2), tips, **line(0), linewidth=0.6)
        axes.set(xlabel="Peak or valley (count)", ylabel="Nominal stress (MPa)")
        return
    order = np.argsort(-own.columns["range"])
    ranges, exceeded = own.columns["range"][order], np.cumsum(own.columns["count"][order])
    is_likely = exceeded >= min(1e-4, exceeded[-1])  # a random load's tail has no end
    ranges, exceeded = ranges[is_likely], exceeded[is_likely]
    axes.step(
        np.append(exceeded[0] / 2, exceeded), np.append(ranges[0], ranges), where="pre", **line(0)
    )
    axes.set(xscale="log", xlabel="Cycles of at least this range in one pass (count)")
    axes.set(ylabel="Nominal stress range (MPa)", ylim=(0, None))
