"""S-N diagrams."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from weldfat.core.arrays import Floats, Mask
from weldfat.errors import InputError
from weldfat.output.plots.requirement import design_factors, is_missed, required_label, ring_misses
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
_MANY_POINTS = 100  # from so many on, the markers are small
_MOST_VECTOR_POINTS = 2000  # more are drawn as an image, which keeps the file small
_MOST_GUIDES = 5  # lines for the applied ranges, and likewise for the required lives
_MOST_UNMARKED_CURVES = 4  # there are only so many kinds of line, so more need markers
_Z_95 = 1.645  # standard deviations from the median to 95 %
_HEADROOM = 1.25  # the top of the axis over the highest stress of a curve
_SITE_LINES: dict[str, dict[str, Any]] = {
    "toe": {"dashes": (1, 1.5), "linewidth": 1, "alpha": 0.6},
    "root": {"dashes": (6, 2), "linewidth": 3, "alpha": 0.6},
}


class _Curve(NamedTuple):
    """Whose curve has been drawn."""

    joint: int
    method: str


def sn_curves(figure: Figure, results: Results) -> None:
    axes = figure.add_subplot(title=title_of(results))
    _curves(axes, results)
    _finish(figure, axes, results)


def lives(figure: Figure, results: Results) -> None:
    """The curves with the case's load levels on them, or for many joints those points alone."""
    axes = figure.add_subplot(title=title_of(results))
    curves: list[_Curve] = []
    if len(set(results.joints.tolist())) <= MOST_SERIES:
        try:
            curves = _curves(axes, results.again("sn-curve"))
        except InputError:  # no curve can be had, or too many: the points still can
            axes.clear()
    cycles = results.columns["cycles"]
    is_drawn = (results.columns["stress_range"] > 0) & ~np.isnan(cycles)
    _load_levels(axes, results, is_drawn, curves)
    _mark_misses(axes, results.where(is_drawn))
    if curves:
        axes.plot([], [], "o", color="0.4", label="filled: the load levels")
    _demands(axes, results.where(is_drawn))
    shortest, longest = _VIEW
    is_outside = (cycles < shortest) | (cycles > longest)
    if is_outside[is_drawn].any():
        axes.plot([], [], " ", label="lives past 1e3 or 1e9 are drawn there")
    _finish(figure, axes, results)


def _load_levels(axes: Axes, results: Results, is_drawn: Mask, curves: list[_Curve]) -> None:
    """A marker for each record, in its curve's style. One without a curve takes its method's."""
    methods = results.columns["method"].tolist()
    method_names = [method for method in dict.fromkeys(methods) if method]

    def style_of(curve: _Curve) -> int:
        if curve in curves:
            return curves.index(curve)
        if not curve.method:  # the record failed, and is not drawn
            return len(curves)
        return len(curves) + method_names.index(curve.method)

    own_curves = map(_Curve, results.joints.tolist(), methods)
    styles = np.array([style_of(curve) for curve in own_curves])
    size = 7 if is_drawn.sum() < _MANY_POINTS else 2.5
    for style in np.unique(styles[is_drawn]).tolist():
        own = is_drawn & (styles == style)
        label = "" if style < len(curves) else method_names[style - len(curves)]
        marker: dict[str, Any] = look(style) | {"linestyle": "", "markersize": size}
        axes.plot(
            np.clip(results.columns["cycles"][own], *_VIEW),
            results.columns["stress_range"][own],
            **marker,
            label=label,
            rasterized=bool(own.sum() > _MOST_VECTOR_POINTS),
        )


def _demands(axes: Axes, results: Results) -> None:
    """The applied ranges and the required life, where there are few enough to draw."""
    guide: dict[str, Any] = {"color": "0.35", "linewidth": 0.8, "zorder": 1}
    ranges = np.unique(results.columns["stress_range"])
    if len(ranges) <= _MOST_GUIDES:
        for index, stress in enumerate(ranges.tolist()):
            label = "applied load" if index == 0 else ""
            axes.axhline(stress, linestyle=":", label=label, **guide)
    if "required_cycles" not in results.columns:
        return
    factors = design_factors(results)
    required = results.columns["required_cycles"] * factors
    lives = np.unique(required[np.isfinite(required)])
    if len(lives) <= _MOST_GUIDES:
        for index, life in enumerate(lives.tolist()):
            label = required_label(factors) if index == 0 else ""
            axes.axvline(life, linestyle="--", label=label, **guide)


def _mark_misses(axes: Axes, results: Results) -> None:
    """Ring each record that misses. It may do so beyond a line, as by its static strength."""
    missed = results.where(is_missed(results)).columns
    ring_misses(axes, np.clip(missed["cycles"], *_VIEW), missed["stress_range"])


def _curves(axes: Axes, results: Results) -> list[_Curve]:
    """Draw the curves, their bands and the tests, and return the joint and method of each curve."""
    curves = []
    groups = list(drawn_series(results, split_curves(results)))
    band_label = "5 % to 95 % of total-life"
    for index, (label, points) in enumerate(groups):
        first = points[0]
        name = label or first["method"]
        curves.append(_Curve(int(points.joints[0]), first["method"]))
        if not (points.columns["stress_range"] > 0).any():
            axes.plot([], [], " ", label=f"{name}: no strength")
            continue
        style = _curve_style(index, len(groups))
        cycles = points.columns["cycles"]
        stress = _fatigue_strength(points, "stress_range")
        axes.plot(cycles, stress, **style, label=f"{name} ({_level(first)})")
        for site, site_line in _SITE_LINES.items():
            field = f"{site}_stress_range"
            if first.get(field) is not None:
                stress = _fatigue_strength(points, field)
                site_label = f"{name}: {site} alone"
                axes.plot(cycles, stress, color=style["color"], **site_line, label=site_label)
        if first.get("lower_stress_range") is not None:
            lower = _fatigue_strength(points, "lower_stress_range")
            upper = _fatigue_strength(points, "upper_stress_range")
            _band(axes, cycles, lower, upper, style["color"], band_label)
            band_label = ""  # the legend names only the first band
    if "tests" in results.tables:
        _tests(axes, results.table("tests"))
    return curves


def _curve_style(index: int, count: int) -> dict[str, Any]:
    if count <= _MOST_UNMARKED_CURVES:
        return line(index)
    return look(index) | {"markerfacecolor": "white", "markersize": 4, "markevery": (index % 3, 3)}


def _fatigue_strength(points: Results, field: str) -> Floats:
    """A stress along a curve, with a gap where the joint has no strength or breaks at once."""
    is_fatigue = ~is_static_limit(points) & (points.columns["stress_range"] > 0)
    return np.where(is_fatigue, points.columns[field], np.nan)


def _band(axes: Axes, cycles: Floats, low: Floats, high: Floats, colour: str, label: str) -> None:
    axes.fill_between(cycles, low, high, color=colour, alpha=0.15, linewidth=0, label=label)


def _level(record: dict[str, Any]) -> str:
    survival = record["survival"]
    chance = "" if survival in (None, 0.5) else f", {100 * survival:.3g} % survival"
    return f"{record['level']}{chance}"


def _tests(axes: Axes, tests: Results) -> None:
    """A cross for each failure, and a ring with an arrow for each run-out."""
    cycles = tests.columns["cycles"]
    stress = tests.columns["stress_range"]
    runout = tests.columns["runout"].astype(bool)
    failed = ~runout
    axes.plot(cycles[failed], stress[failed], "kx", label="tests" if failed.any() else "")
    axes.plot(
        cycles[runout],
        stress[runout],
        "ko",
        markerfacecolor="white",
        markersize=5,
        label="run-outs" if runout.any() else "",
    )
    for point in set(zip(cycles[runout].tolist(), stress[runout].tolist(), strict=True)):
        arrow = {"arrowstyle": "<-", "shrinkA": 0, "shrinkB": 3}
        axes.annotate("", point, (20, 0), textcoords="offset points", arrowprops=arrow)


def fitted_curve(figure: Figure, results: Results) -> None:
    """The tests, with the mean curve, its scatter and the characteristic curve."""
    axes = figure.add_subplot(title=title_of(results))
    fit = results[0]
    curve = results.table("curve").columns
    cycles = curve["cycles"]
    mean = curve["stress_range"]
    axes.plot(cycles, mean, **line(0), label=f"mean, slope {fit['slope']:.3g}")
    spread = 10 ** (_Z_95 * fit["log_life_sd"] / fit["slope"])
    label = "5 % to 95 % by the scatter"
    _band(axes, cycles, mean / spread, mean * spread, line(0)["color"], label)
    label = f"characteristic, {100 * fit['survival']:g} % survival"
    axes.plot(cycles, curve["characteristic_stress_range"], **line(1), label=label)
    _tests(axes, results.table("tests"))
    _finish(figure, axes, results)


def _mark_extrapolation(axes: Axes, results: Results) -> None:
    if "beyond_tests" not in results.columns:
        return
    _, end = axes.get_xlim()
    if end <= TESTED_CYCLES:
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
        _, top = axes.get_ylim()
        axes.set_ylim(top=min(top, _HEADROOM * np.nanmax(drawn)))
    _mark_extrapolation(axes, results)
    legend(axes)
