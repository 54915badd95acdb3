"""Plots of fields on a mesh."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation, TriContourSet

from weldfat.core.arrays import Floats
from weldfat.errors import InputError
from weldfat.output.plots.style import legend, line, series, title_of
from weldfat.results import MeshField, Results

# A six-node triangle has its corners first, and then the middles of its sides.
_OUTLINE = [0, 3, 1, 4, 2, 5]
_QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]
# The components of a weld's residual stress, and how each lies to the weld.
_DIRECTIONS = {"longitudinal": "along", "transverse": "across"}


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
    field = _field(results)
    bead = results[0]
    has_scan = "scan" in results.tables
    rows: list[Any] = [["whole", "whole"], ["toe", "below"]]
    heights = [1, 1.25]
    if has_scan:
        rows.insert(0, ["scan", "close"])
        heights.insert(0, 1.25)
    figure.set_size_inches(10, 10.5 if has_scan else 7.4)
    figure.set_layout_engine("constrained", wspace=0.06)
    figure.suptitle(title_of(results))
    panels = figure.subplot_mosaic(rows, height_ratios=heights)
    if has_scan:
        _scan(panels["scan"], panels["close"], results.table("scan"))

    _stress_map(panels["whole"], field, bead["kt"])
    x, y = field.points[:, :2].T
    toe = field.focus
    margin = np.ptp(x) / 6
    bottom = max(y.min(), toe.imag - 1.4 * margin)
    top = min(y.max(), toe.imag + margin)
    title = "The section on one side of the weld, under axial load"
    panels["whole"].set(ylim=(bottom, top), title=title)

    filled = _stress_map(panels["toe"], field, bead["kt"])
    reach = 1.5 * bead["toe_radius"]
    panels["toe"].set(
        xlim=(toe.real - reach, toe.real + reach),
        ylim=(toe.imag - 1.2 * reach, toe.imag + 0.8 * reach),
        title=f"The toe: Kt = {bead['kt']:.3g}",
    )
    figure.colorbar(filled, ax=panels["toe"], label="Principal over nominal (-)", format="%.2f")
    _below_the_toe(panels["below"], results)


def _stress_map(axes: Axes, field: MeshField, kt: float) -> TriContourSet:
    """The principal stress in colours from nil to Kt, with the mesh drawn over it."""
    x, y = field.points[:, :2].T
    triangles = Triangulation(x, y, field.cells[:, _QUARTERS].reshape(-1, 3))
    stress = field.by_point["principal_over_nominal"]
    levels = np.linspace(0, kt, 21)
    filled = axes.tricontourf(triangles, stress, levels, cmap="cividis", extend="both")
    outlines = field.points[field.cells[:, _OUTLINE], :2]
    mesh = PolyCollection(
        list(outlines), facecolor="none", edgecolor="white", linewidth=0.25, rasterized=True
    )
    axes.add_collection(mesh)
    axes.set(aspect="equal", xlabel="x (mm)", ylabel="y (mm)")
    axes.grid(False)
    return filled


def _below_the_toe(axes: Axes, results: Results) -> None:
    loads = series(results.table("profile"), ("load",), results)
    for index, (label, path) in enumerate(loads):
        columns = path.columns
        axes.plot(columns["depth"], columns["stress_over_nominal"], **line(index), label=label)
    axes.set(
        xlabel="Depth below the toe (mm)",
        ylabel="Stress over nominal stress (-)",
        title="Through the thickness",
    )
    legend(axes)


def _scan(whole: Axes, close: Axes, scan: Results) -> None:
    """The points as measured, the contour that is meshed, and where Kt is found."""
    looks: dict[str, dict[str, Any]] = {
        "point": {"ls": "", "marker": ".", "markersize": 3, "color": "0.55", "label": "points"},
        "spike": {"ls": "", "marker": "x", "color": "#E69F00", "label": "left out"},
        "contour": line(0) | {"linewidth": 1, "label": "smoothed contour"},
        "worst": {"ls": "", "marker": "o", "color": "#B00020", "label": "worst spot"},
    }
    x = scan.columns["x"]
    y = scan.columns["y"]
    kinds = scan.columns["kind"]
    for axes, title in ((whole, "The scan, levelled"), (close, "Its toe")):
        for kind, look in looks.items():
            own = kinds == kind
            if own.any():
                axes.plot(x[own], y[own], **look)
        axes.set(aspect="equal", xlabel="x (mm)", ylabel="y (mm)", title=title)
    reach = np.ptp(x[kinds == "contour"]) / 8
    # The last row is the worst spot.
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
    _section_maps(figure, panels, field)
    _thermal_cycles(panels["cycles"], results)
    profile = results.table("profile")
    _residual_stress(panels["across"], profile, "across", "x, just below the face (mm)")
    _residual_stress(panels["through"], profile, "through", "Depth at the toe (mm)")
    for name in ("cycles", "across", "through"):
        legend(panels[name])


def _section_maps(figure: Figure, panels: dict[str, Axes], field: MeshField) -> None:
    """The peak temperature and the two stresses, on the layer of cells at mid-length."""
    centres = field.points[field.cells, 2].mean(axis=1)
    middle = centres[np.abs(centres - centres.mean()).argmin()]
    is_in_layer = np.isclose(centres, middle)
    cells = field.cells[is_in_layer, :4]
    corners = field.points[cells, :2]

    temperature = field.by_point["peak_temperature"][cells].mean(axis=1)
    maps = {"peak": ("Peak temperature (°C)", temperature)}
    for name, words in _DIRECTIONS.items():
        stress = _smooth(cells, field.by_cell[f"{name}_stress"][is_in_layer])
        maps[name] = (f"Stress {words} the weld (MPa)", stress)

    reach = 2.5 * max(abs(field.focus.real), abs(field.focus.imag))
    left = max(corners[..., 0].min(), -reach)
    bottom = max(corners[..., 1].min(), -0.7 * reach)
    top = min(corners[..., 1].max(), 0.7 * reach)
    for name, (label, values) in maps.items():
        figure.colorbar(_paint(panels[name], corners, values), label=label, shrink=0.85)
        panels[name].set(xlim=(left, reach), ylim=(bottom, top))


def _thermal_cycles(axes: Axes, results: Results) -> None:
    probes = series(results.table("thermal-cycles"), ("x", "depth"), results)
    for index, (_, probe) in enumerate(probes):
        first = probe[0]
        label = f"x = {first['x']:.3g} mm, {first['depth']:.3g} mm deep"
        axes.plot(probe.columns["time"], probe.columns["temperature"], **line(index), label=label)
    axes.set(xlabel="Time (s)", ylabel="Temperature (°C)", title="Thermal cycles")


def _residual_stress(axes: Axes, profile: Results, path: str, xlabel: str) -> None:
    """Both components along one of the profile's lines."""
    columns = profile.where(profile.columns["line"] == path).columns
    for index, (name, words) in enumerate(_DIRECTIONS.items()):
        stress = columns[f"{name}_stress"]
        axes.plot(columns["position"], stress, **line(index), label=f"{words} the weld")
    axes.set(xlabel=xlabel, ylabel="Residual stress (MPa)")


def _smooth(cells: np.ndarray, values: Floats) -> Floats:
    """Average the cells' values at the nodes, and those again in each cell.

    This takes out the chequered pressure of four-node elements.
    """
    totals = np.bincount(cells.ravel(), np.repeat(values, 4))
    neighbours = np.bincount(cells.ravel())
    nodal = totals / np.maximum(neighbours, 1)
    return np.asarray(nodal[cells].mean(axis=1))
