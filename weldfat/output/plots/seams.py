"""Stress and life along a model's seams, and where on the model the worst point is."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from weldfat.core.arrays import Floats, floats
from weldfat.errors import InputError
from weldfat.output.plots.style import legend, line, plain, series, title_of
from weldfat.results import Results

_MOST_SEAMS = 6
_STRESSES = {"stress_range": "hot-spot", "shear_range": "shear"}
_LIVES = {"life_years": "years", "repeats": "passes", "cycles": "cycles"}


def _seams(results: Results) -> list[str]:
    """From the worst, where there is a life."""
    if "cycles" in results.columns:
        results = results.worst_of_seams()
        results = results.where(results.worst_first())
    return [seam for seam in dict.fromkeys(results.values("seam")) if seam is not None]


def along(figure: Figure, results: Results) -> None:
    """A row for each seam: the stress, and beside it the life or the shear."""
    if len(set(results.joints.tolist())) > 1:
        raise InputError("--plot: draws the seams of one case; run the cases one by one")
    seams, has_life = _seams(results), "cycles" in results.columns
    shown = seams[:_MOST_SEAMS]
    which = f" ({'worst' if has_life else 'first'} {len(shown)} of {len(seams)} seams)"
    figure.suptitle(title_of(results) + which * (len(shown) < len(seams)))
    figure.set_size_inches(9.5, 1 + 2.6 * len(shown))
    for seam, (left, right) in zip(
        shown, figure.subplots(len(shown), 2, squeeze=False), strict=True
    ):
        own = results.where(results.columns["seam"] == seam)
        (_lives if has_life else _steps)(own, left, right)
        for axes in (left, right):
            axes.set(title=f"Seam {plain(seam)}", xlabel="Along the seam (mm)")
            legend(axes)


def _steps(results: Results, left: Axes, right: Axes) -> None:
    for index, (_, step) in enumerate(series(results, ("step",))):
        columns, label = step.columns, f"step {step[0]['step']}"
        left.plot(columns["distance"], columns["hot_spot_stress"], **line(index), label=label)
        right.plot(columns["distance"], columns["shear_stress"], **line(index))
    left.set_ylabel("Hot-spot stress (MPa)")
    right.set_ylabel("Shear stress (MPa)")


def _lives(results: Results, left: Axes, right: Axes) -> None:
    field = next(field for field in _LIVES if field in results.columns)
    for index, (label, method) in enumerate(series(results, ("method",))):
        columns = method.columns
        for number, (name, words) in enumerate(_STRESSES.items() if not index else ()):
            if name in columns:
                left.plot(columns["distance"], columns[name], **line(number), label=words)
        lives = columns[field]
        worst = int(method.worst_first()[0])
        if np.isfinite(lives[worst]):
            shown = np.where(lives < 1e4 * lives[worst], lives, np.nan)
            right.plot(columns["distance"], shown, **line(index), label=label)
            right.plot(columns["distance"][worst], lives[worst], "o", color=line(index)["color"])
            right.set_yscale("log")
        if not index and "life_margin" in columns and np.isfinite(lives[worst]):
            required = lives[worst] / columns["life_margin"][worst]
            right.axhline(required, color="0.35", linewidth=0.8, linestyle="--", label="required")
    left.set(ylabel="Stress range (MPa)", ylim=(0, 1.1 * left.get_ylim()[1]))
    right.set_ylabel(f"Life ({_LIVES[field]})")


def model(figure: Figure, results: Results) -> None:
    """The surface as seen from the open side of the worst point, with the seams drawn over it."""
    assert results.surface is not None
    surface, worst = results.surface(), int(results.worst_first()[0])
    points = np.column_stack([results.columns[axis] for axis in "xyz"])
    corners = surface.points[surface.cells]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    view = _view(
        *(
            floats([results.columns[f"{v}_{a}"][worst] for a in "xyz"])
            for v in ("direction", "normal")
        )
    )
    corners, points = corners @ view.T, points @ view.T
    order = np.argsort(corners[..., 2].mean(axis=1))
    greys = 0.55 + 0.4 * np.abs(normals[order] @ view[2])
    axes = figure.add_subplot(aspect="equal")
    axes.set_axis_off()
    faces = PolyCollection(
        list(corners[order, :, :2]),
        facecolor=np.tile(greys[:, None], 3),
        edgecolor="0.45" if len(order) < 20_000 else "face",
        linewidth=0.15,
    )
    axes.add_collection(faces)
    axes.autoscale()
    for index, seam in enumerate(_seams(results)):
        own = (results.columns["seam"] == seam) & (
            results.columns["method"] == results[worst]["method"]
        )
        label = plain(seam) * (index < _MOST_SEAMS)
        axes.plot(*points[own, :2].T, **line(index), linewidth=2, label=label)
    where = ", ".join(f"{results.columns[axis][worst]:.5g}" for axis in "xyz")
    axes.plot(*points[worst, :2], "o", color="#B00020", markersize=9, label=f"worst: [{where}]")
    figure.legend(loc="outside right upper")


def _view(away: Floats, normal: Floats) -> Floats:
    """The picture's right, up and out, as rows."""
    out = away + 0.8 * normal + 0.7 * np.cross(normal, away)
    right = np.cross(normal, out)
    axes = np.array([right, np.cross(out, right), out])
    return floats(axes / np.linalg.norm(axes, axis=1, keepdims=True))
