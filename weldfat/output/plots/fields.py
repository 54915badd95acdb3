"""Plots of fields on a mesh."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from weldfat.core.arrays import Floats
from weldfat.errors import InputError
from weldfat.output.plots.style import legend, line, series, title_of
from weldfat.results import MeshField, Results


def _field(results: Results) -> MeshField:
    if results.mesh is None:
        raise InputError("--plot: draws the mesh of one joint that is solved by finite elements")
    return results.mesh()


def _paint(axes: Axes, corners: Floats, values: Floats) -> PolyCollection:
    cells = PolyCollection(
        list(corners), array=values, cmap="cividis", edgecolor="face", linewidth=0.2
    )
    axes.add_collection(cells)
    axes.set(aspect="equal", xlabel="x (mm)", ylabel="y (mm)")
    axes.grid(False)
    return cells


def joint(figure: Figure, results: Results) -> None:
    """The section, its mesh close up at the toe, and the stress below that."""
    field, bead = _field(results), results[0]
    figure.set_size_inches(10, 7.4)
    figure.set_layout_engine("constrained", wspace=0.06)
    figure.suptitle(title_of(results))
    rows = [["whole", "whole"], ["toe", "below"]]
    if "scan" in results.tables:
        figure.set_size_inches(10, 10.5)
        rows.insert(0, ["scan", "close"])
    panels = figure.subplot_mosaic(rows, height_ratios=(1.25, 1, 1.25)[-len(rows) :])  # type: ignore[arg-type]
    if "scan" in results.tables:
        _scan(panels["scan"], panels["close"], results.table("scan"))
    x, y, stress = *field.points[:, :2].T, field.by_point["principal_over_nominal"]
    outlines = field.points[field.cells[:, [0, 3, 1, 4, 2, 5]], :2]
    quarters = field.cells[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]].reshape(-1, 3)
    levels = np.linspace(0, bead["kt"], 21)
    for axes in (panels["whole"], panels["toe"]):
        filled = axes.tricontourf(
            Triangulation(x, y, quarters), stress, levels, cmap="cividis", extend="both"
        )
        axes.add_collection(
            PolyCollection(
                list(outlines), facecolor="none", edgecolor="white", linewidth=0.25, rasterized=True
            )
        )
        axes.set(aspect="equal", xlabel="x (mm)", ylabel="y (mm)")
        axes.grid(False)
    toe, reach = field.focus, 1.5 * bead["toe_radius"]
    margin = np.ptp(x) / 6
    shown = max(y.min(), toe.imag - 1.4 * margin), min(y.max(), toe.imag + margin)
    panels["whole"].set(ylim=shown, title="The section on one side of the weld, under axial load")
    panels["toe"].set(
        xlim=(toe.real - reach, toe.real + reach),
        ylim=(toe.imag - 1.2 * reach, toe.imag + 0.8 * reach),
        title=f"The toe: Kt = {bead['kt']:.3g}",
    )
    figure.colorbar(filled, ax=panels["toe"], label="Principal over nominal (-)", format="%.2f")
    for index, (label, path) in enumerate(series(results.table("profile"), ("load",), results)):
        panels["below"].plot(
            path.columns["depth"], path.columns["stress_over_nominal"], **line(index), label=label
        )
    panels["below"].set(
        xlabel="Depth below the toe (mm)",
        ylabel="Stress over nominal stress (-)",
        title="Through the thickness",
    )
    legend(panels["below"])


def _scan(whole: Axes, close: Axes, scan: Results) -> None:
    """The points as measured, the contour that is meshed, and where Kt is found."""
    looks: dict[str, dict[str, Any]] = {
        "point": {"ls": "", "marker": ".", "markersize": 3, "color": "0.55", "label": "points"},
        "spike": {"ls": "", "marker": "x", "color": "#E69F00", "label": "left out"},
        "contour": line(0) | {"linewidth": 1, "label": "smoothed contour"},
        "worst": {"ls": "", "marker": "o", "color": "#B00020", "label": "worst spot"},
    }
    x, y, kinds = (scan.columns[name] for name in ("x", "y", "kind"))
    for axes, title in ((whole, "The scan, levelled"), (close, "Its toe")):
        for kind in filter(set(kinds).__contains__, looks):
            axes.plot(x[kinds == kind], y[kinds == kind], **looks[kind])
        axes.set(aspect="equal", xlabel="x (mm)", ylabel="y (mm)", title=title)
    reach = np.ptp(x[kinds == "contour"]) / 8
    close.set(xlim=(x[-1] - reach, x[-1] + reach), ylim=(y[-1] - 0.4 * reach, y[-1] + reach))
    whole.set_adjustable("datalim")
    legend(whole)


def weld(figure: Figure, results: Results) -> None:
    """The section at mid-length, the stress across the plate, and the thermal cycles."""
    field = _field(results)
    figure.set_size_inches(11, 9.5)
    figure.suptitle(title_of(results))
    panels = figure.subplot_mosaic(
        [["peak", "cycles"], ["longitudinal", "across"], ["transverse", "through"]]
    )
    centres = field.points[field.cells, 2].mean(axis=1)
    middle = np.isclose(centres, centres[np.abs(centres - centres.mean()).argmin()])
    cells, reach = field.cells[middle, :4], 2.5 * max(abs(field.focus.real), abs(field.focus.imag))
    corners = field.points[cells, :2]
    maps = {
        "peak": ("Peak temperature (°C)", field.by_point["peak_temperature"][cells].mean(axis=1))
    }
    for name, words in (("longitudinal", "along"), ("transverse", "across")):
        maps[name] = (
            f"Stress {words} the weld (MPa)",
            _smooth(cells, field.by_cell[f"{name}_stress"][middle]),
        )
    left, bottom = corners.reshape(-1, 2).min(axis=0)
    for name, (label, values) in maps.items():
        figure.colorbar(_paint(panels[name], corners, values), label=label, shrink=0.85)
        top = min(corners[..., 1].max(), 0.7 * reach)
        panels[name].set(xlim=(max(left, -reach), reach), ylim=(max(bottom, -0.7 * reach), top))
    for index, (_, probe) in enumerate(
        series(results.table("thermal-cycles"), ("x", "depth"), results)
    ):
        time, temperature, first = probe.columns["time"], probe.columns["temperature"], probe[0]
        panels["cycles"].plot(
            time,
            temperature,
            **line(index),
            label=f"x = {first['x']:.3g} mm, {first['depth']:.3g} mm deep",
        )
    panels["cycles"].set(xlabel="Time (s)", ylabel="Temperature (°C)", title="Thermal cycles")
    profile = results.table("profile").columns
    for name, place in (
        ("across", "x, just below the face (mm)"),
        ("through", "Depth at the toe (mm)"),
    ):
        own = profile["line"] == name
        for index, (part, words) in enumerate(
            (("longitudinal", "along"), ("transverse", "across"))
        ):
            panels[name].plot(
                profile["position"][own],
                profile[f"{part}_stress"][own],
                **line(index),
                label=f"{words} the weld",
            )
        panels[name].set(xlabel=place, ylabel="Residual stress (MPa)")
    for name in ("cycles", "across", "through"):
        legend(panels[name])


def _smooth(cells: np.ndarray, values: Floats) -> Floats:
    """Through the nodes and back, which takes out the chequered pressure of four-node elements."""
    nodal = np.bincount(cells.ravel(), np.repeat(values, 4)) / np.maximum(
        np.bincount(cells.ravel()), 1
    )
    return np.asarray(nodal[cells].mean(axis=1))
