"""S-N diagrams."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from weldfat.errors import InputError
from weldfat.output.plots.style import (
    MOST_SERIES,
    drawn_series,
    legend,
    line,
    log_stress_axis,
    look,
    title_of,
)
from weldfat.output.series import split_curves
from weldfat.results import TESTED_CYCLES, Results, is_static_limit

_VIEW = (1e3, 1e9)  # cycles; a life outside is marked at the edge


def sn_curves(figure: Figure, results: Results) -> None:
    axes = figure.add_subplot(title=title_of(results))
    _curves(axes, results)
    _finish(figure, axes, results)


def lives(figure: Figure, results: Results) -> None:
    """The curves with the case's load levels on them, or for many joints those points alone."""
    axes = figure.add_subplot(title=title_of(results))
    order: list[tuple[int, str]] = []
    if len(set(results.joints.tolist())) <= MOST_SERIES:
        try:
            order = _curves(axes, results.again("sn-curve"))
        except InputError:  # no curve can be had, or too many: the points still can
            axes.clear()
    methods, cycles = results.columns["method"], results.columns["cycles"]
    keys = list(zip(results.joints.tolist(), methods.tolist(), strict=True))
    named = list(dict.fromkeys(method for method in methods.tolist() if method))
    styles = np.array(
        [
            order.index(key)
            if key in order
            else len(order) + (named.index(key[1]) if key[1] else 0)
            for key in keys
        ]
    )
    sound = (results.columns["stress_range"] > 0) & ~np.isnan(cycles)
    for style in np.unique(styles[sound]).tolist():
        own = sound & (styles == style)
        label = "" if style < len(order) else named[style - len(order)]
        marker: dict[str, Any] = look(style) | {
            "linestyle": "",
            "markersize": 7 if sound.sum() < 100 else 2.5,
        }
        shown = np.clip(cycles[own], *_VIEW)
        axes.plot(
            shown,
            results.columns["stress_range"][own],
            **marker,
            label=label,
            rasterized=bool(own.sum() > 2000),
        )
    if order:
        axes.plot([], [], "o", color="0.4", label="filled: the load levels")
    _demands(axes, results.where(sound))
    if ((cycles[sound] < _VIEW[0]) | (cycles[sound] > _VIEW[1])).any():
        axes.plot([], [], " ", label="lives past 1e3 or 1e9 are drawn there")
    _finish(figure, axes, results)


def _demands(axes: Axes, results: Results) -> None:
    """The applied ranges and the required life, where there are few enough to draw."""
    guide: dict[str, Any] = {"color": "0.35", "linewidth": 0.8, "zorder": 1}
    ranges = np.unique(results.columns["stress_range"])
    required = np.unique(results.columns.get("required_cycles", np.array([])))
    for index, stress in enumerate(ranges.tolist() if len(ranges) <= 5 else ()):
        axes.axhline(stress, linestyle=":", label="applied load" * (not index), **guide)
    for index, life in enumerate(required.tolist() if len(required) <= 5 else ()):
        axes.axvline(life, linestyle="--", label="required life" * (not index), **guide)


def _curves(axes: Axes, results: Results) -> list[tuple[int, str]]:
    """Draw the curves, their bands and the tests, and return the joint and method of each curve."""
    order = []
    groups = list(drawn_series(results, split_curves(results)))
    for index, (label, curve) in enumerate(groups):
        first, columns = curve[0], curve.columns
        order.append((int(curve.joints[0]), first["method"]))
        if not (columns["stress_range"] > 0).any():
            axes.plot([], [], " ", label=f"{label or first['method']}: no strength")
            continue
        # No curve is drawn where the joint would break at once.
        stands = ~is_static_limit(curve)
        drawn = np.where(stands & (columns["stress_range"] > 0), 1, np.nan)
        stress = drawn * columns["stress_range"]
        hollow = {"markerfacecolor": "white", "markersize": 4, "markevery": (index % 3, 3)}
        style = look(index) | hollow if len(groups) > 4 else line(index)
        axes.plot(
            columns["cycles"],
            stress,
            **style,
            label=f"{label or first['method']} ({_level(first)})",
        )
        for site, dashes in (("toe", (1, 1.5)), ("root", (6, 2))):
            if first.get(field := f"{site}_stress_range") is not None:
                name = f"{label or first['method']}: {site} alone"
                own: dict[str, Any] = {
                    "color": style["color"],
                    "dashes": dashes,
                    "linewidth": 3 - 2 * (site == "toe"),
                    "alpha": 0.6,
                }
                axes.plot(columns["cycles"], drawn * columns[field], **own, label=name)
        if first.get("lower_stress_range") is not None:
            bounds = drawn * columns["lower_stress_range"], drawn * columns["upper_stress_range"]
            named = not any("5 % to 95 %" in text for text in axes.get_legend_handles_labels()[1])
            axes.fill_between(
                columns["cycles"],
                *bounds,
                color=style["color"],
                alpha=0.15,
                linewidth=0,
                label="5 % to 95 % of total-life" * named,
            )
    if "tests" in results.tables:
        _tests(axes, results.table("tests"))
    return order


def _level(record: dict[str, Any]) -> str:
    survival = record["survival"]
    chance = "" if survival in (None, 0.5) else f", {100 * survival:.3g} % survival"
    return f"{record['level']}{chance}"


def _tests(axes: Axes, tests: Results) -> None:
    cycles, stress = tests.columns["cycles"], tests.columns["stress_range"]
    runout = tests.columns["runout"].astype(bool)
    axes.plot(cycles[~runout], stress[~runout], "kx", label="tests" * bool((~runout).any()))
    axes.plot(
        cycles[runout],
        stress[runout],
        "ko",
        markerfacecolor="white",
        markersize=5,
        label="run-outs" * bool(runout.any()),
    )
    for point in set(zip(cycles[runout].tolist(), stress[runout].tolist(), strict=True)):
        arrow = {"arrowstyle": "<-", "shrinkA": 0, "shrinkB": 3}
        axes.annotate("", point, (20, 0), textcoords="offset points", arrowprops=arrow)


def fitted_curve(figure: Figure, results: Results) -> None:
    axes, fit, curve = (
        figure.add_subplot(title=title_of(results)),
        results[0],
        results.table("curve").columns,
    )
    cycles, mean = curve["cycles"], curve["stress_range"]
    axes.plot(cycles, mean, **line(0), label=f"mean, slope {fit['slope']:.3g}")
    spread = 10 ** (1.645 * fit["log_life_sd"] / fit["slope"])
    axes.fill_between(
        cycles,
        mean / spread,
        mean * spread,
        color=line(0)["color"],
        alpha=0.15,
        linewidth=0,
        label="5 % to 95 % by the scatter",
    )
    label = f"characteristic, {100 * fit['survival']:g} % survival"
    axes.plot(cycles, curve["characteristic_stress_range"], **line(1), label=label)
    _tests(axes, results.table("tests"))
    _finish(figure, axes, results)


def _mark_extrapolation(axes: Axes, results: Results) -> None:
    if "beyond_tests" not in results.columns or (end := axes.get_xlim()[1]) <= TESTED_CYCLES:
        return
    label = "total-life is extrapolated here"
    axes.axvspan(TESTED_CYCLES, end, color="0.5", alpha=0.12, linewidth=0, label=label)
    axes.set_xlim(right=end)


def _finish(figure: Figure, axes: Axes, results: Results) -> None:
    if not any(len(np.asarray(drawn.get_xdata())) for drawn in axes.lines):
        raise InputError("--plot: no result has both a life and a stress range to draw")
    kind = "Envelope of the nominal" if "repeats" in results.columns else "Nominal"
    axes.set(xscale="log", xlabel="Life (cycles)", ylabel=f"{kind} stress range (MPa)")
    log_stress_axis(axes)
    # A band can reach past the tensile strength, where no curve is drawn.
    curves = (each for each in axes.lines if each.get_transform() == axes.transData)
    drawn = np.concatenate([np.asarray(each.get_ydata(), dtype=float) for each in curves])
    if np.isfinite(drawn).any():
        axes.set_ylim(top=min(axes.get_ylim()[1], 1.25 * np.nanmax(drawn)))
    _mark_extrapolation(axes, results)
    legend(axes)
