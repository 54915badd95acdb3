"""Stress and life along a model's seams, and where on the model the worst point is."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from weldfat.core.arrays import Floats, floats
from weldfat.errors import InputError
from weldfat.output.plots.requirement import design_factors, is_missed, required_label, ring_misses
from weldfat.output.plots.style import legend, line, plain, series, title_of
from weldfat.results import MeshField, Results

_MOST_SEAMS = 6
_SPAN_OF_LIVES = 1e4  # a life more than this many times the worst is not drawn
_MOST_OUTLINED_CELLS = 20_000  # the edges of more would hide the surface
_TINY_LENGTH = 1e-300  # keeps a cell without area from a division by zero
_STRESSES = {"stress_range": "hot-spot", "shear_range": "shear"}
_LIVES = {"life_years": "years", "repeats": "passes", "cycles": "cycles"}


def _seams(results: Results) -> list[str]:
    """The names of the seams. If the results have lives, the worst seam comes first."""
    if "cycles" in results.columns:
        results = results.worst_of_seams()
        results = results.where(results.worst_first())
    return [seam for seam in dict.fromkeys(results.values("seam")) if seam is not None]


def along(figure: Figure, results: Results) -> None:
    """A row for each seam: the stress, and beside it the life or the shear."""
    if len(set(results.joints.tolist())) > 1:
        raise InputError("--plot: draws the seams of one case; run the cases one by one")
    has_life = "cycles" in results.columns
    seams = _seams(results)
    shown = seams[:_MOST_SEAMS]
    title = title_of(results)
    if len(shown) < len(seams):
        which = "worst" if has_life else "first"
        title += f" ({which} {len(shown)} of {len(seams)} seams)"
    figure.suptitle(title)
    figure.set_size_inches(9.5, 1 + 2.6 * len(shown))
    panels = figure.subplots(len(shown), 2, squeeze=False)
    for seam, (left, right) in zip(shown, panels, strict=True):
        own = results.where(results.columns["seam"] == seam)
        if has_life:
            _ranges(own, left)
            _lives(own, right)
        else:
            _steps(own, left, right)
        for axes in (left, right):
            axes.set(title=f"Seam {plain(seam)}", xlabel="Along the seam (mm)")
            legend(axes)


def _steps(results: Results, left: Axes, right: Axes) -> None:
    for index, (_, step) in enumerate(series(results, ("step",))):
        columns = step.columns
        label = f"step {step[0]['step']}"
        left.plot(columns["distance"], columns["hot_spot_stress"], **line(index), label=label)
        right.plot(columns["distance"], columns["shear_stress"], **line(index))
    left.set_ylabel("Hot-spot stress (MPa)")
    right.set_ylabel("Shear stress (MPa)")


def _ranges(results: Results, axes: Axes) -> None:
    """The stress ranges along one seam, as the first method has them."""
    methods = list(series(results, ("method",)))
    if methods:
        _, first_method = methods[0]
        columns = first_method.columns
        for index, (field, label) in enumerate(_STRESSES.items()):
            if field in columns:
                axes.plot(columns["distance"], columns[field], **line(index), label=label)
    _, top = axes.get_ylim()
    axes.set(ylabel="Stress range (MPa)", ylim=(0, 1.1 * top))


def _lives(results: Results, axes: Axes) -> None:
    """Each method's life along one seam with a dot at its worst point, and the required life."""
    field = next(field for field in _LIVES if field in results.columns)
    has_required_life = False
    missed = []  # the distance and the life of each worst point that misses
    for index, (label, method) in enumerate(series(results, ("method",))):
        columns = method.columns
        lives = columns[field]
        worst = int(method.worst_first()[0])
        if not np.isfinite(lives[worst]):
            continue
        shown = np.where(lives < _SPAN_OF_LIVES * lives[worst], lives, np.nan)
        axes.plot(columns["distance"], shown, **line(index), label=label)
        axes.plot(columns["distance"][worst], lives[worst], "o", color=line(index)["color"])
        axes.set_yscale("log")
        if "life_margin" in columns and not has_required_life:
            _required_life(method, lives, axes)
            has_required_life = True
        if is_missed(method)[worst]:
            missed.append((columns["distance"][worst], lives[worst]))
    if missed:
        ring_misses(axes, *floats(missed).T)
    axes.set_ylabel(f"Life ({_LIVES[field]})")


def _required_life(method: Results, lives: Floats, axes: Axes) -> None:
    """The life that each point must reach, in the unit of `lives`. It holds the design factor.

    It changes along the seam where the points count different numbers of cycles in a pass.
    """
    with np.errstate(invalid="ignore", divide="ignore"):
        required = lives / method.columns["life_margin"]
    is_known = np.isfinite(required)  # a life of zero or without end does not tell
    if not is_known.any():
        return
    required = required[is_known]
    guide: dict[str, Any] = {"color": "0.35", "linewidth": 0.8, "linestyle": "--"}
    label = required_label(design_factors(method))
    if np.allclose(required, required[0], atol=0):
        axes.axhline(required[0], label=label, **guide)
    else:
        axes.plot(method.columns["distance"][is_known], required, label=label, **guide)


def model(figure: Figure, results: Results) -> None:
    """The surface as seen from the open side of the worst point, with the seams drawn over it."""
    assert results.surface is not None
    columns = results.columns
    worst = int(results.worst_first()[0])
    direction = floats([columns[f"direction_{axis}"][worst] for axis in "xyz"])
    normal = floats([columns[f"normal_{axis}"][worst] for axis in "xyz"])
    view = _view(direction, normal)

    axes = figure.add_subplot(aspect="equal")
    axes.set_axis_off()
    axes.add_collection(_shaded_faces(results.surface(), view))
    axes.autoscale()

    points = np.column_stack([columns[axis] for axis in "xyz"])
    right, up, _ = (points @ view.T).T
    is_worst_method = columns["method"] == results[worst]["method"]
    for index, seam in enumerate(_seams(results)):
        own = (columns["seam"] == seam) & is_worst_method
        label = plain(seam) if index < _MOST_SEAMS else ""
        axes.plot(right[own], up[own], **line(index), linewidth=2, label=label)
    where = ", ".join(f"{coordinate:.5g}" for coordinate in points[worst])
    label = f"worst: [{where}]"
    axes.plot(right[worst], up[worst], "o", color="#B00020", markersize=9, label=label)
    figure.legend(loc="outside right upper")


def _shaded_faces(surface: MeshField, view: Floats) -> PolyCollection:
    """The cells from back to front. The more one faces the viewer, the lighter it is."""
    corners = surface.points[surface.cells]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), _TINY_LENGTH)
    seen = corners @ view.T
    back_to_front = np.argsort(seen[..., 2].mean(axis=1))
    greys = 0.55 + 0.4 * np.abs(normals[back_to_front] @ view[2])
    return PolyCollection(
        list(seen[back_to_front, :, :2]),
        facecolor=np.tile(greys[:, None], 3),
        edgecolor="0.45" if len(corners) < _MOST_OUTLINED_CELLS else "face",
        linewidth=0.15,
    )


def _view(away: Floats, normal: Floats) -> Floats:
    """Three rows: the unit vectors that point right, up and out of the picture."""
    out = away + 0.8 * normal + 0.7 * np.cross(normal, away)
    right = np.cross(normal, out)
    axes = np.array([right, np.cross(out, right), out])
    return floats(axes / np.linalg.norm(axes, axis=1, keepdims=True))
