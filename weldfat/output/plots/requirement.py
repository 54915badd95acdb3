"""How a plot shows the requirement, and the joints that miss it."""

import numpy as np
from matplotlib.axes import Axes

from weldfat.core.arrays import Floats, Mask, floats
from weldfat.results import Results

_MANY_RINGS = 100  # from so many on, they are small, and drawn as an image


def design_factors(results: Results) -> Floats:
    """Each record's factor on its required life. It is 1 where the case gives none."""
    if "design_factor" not in results.columns:
        return np.ones(len(results))
    factors = floats(results.columns["design_factor"])
    return np.where(np.isnan(factors), 1.0, factors)


def required_label(factors: Floats) -> str:
    """The legend's words for a line at the required life times these design factors."""
    distinct = np.unique(factors).tolist()
    if distinct == [1]:
        return "required life"
    if len(distinct) == 1:
        return f"required life times the design factor of {distinct[0]:g}"
    return "required life times the design factor"


def is_missed(results: Results) -> Mask:
    if "passes" not in results.columns:
        return np.zeros(len(results), dtype=bool)
    return np.array([passes is False for passes in results.values("passes")], dtype=bool)


def ring_misses(axes: Axes, x: Floats, y: Floats) -> None:
    """Draw a ring round each of these points, which miss the requirement."""
    if not len(x):
        return
    are_many = len(x) >= _MANY_RINGS
    axes.scatter(
        x,
        y,
        s=25 if are_many else 170,  # the area, in points squared
        facecolors="none",
        edgecolors="#B00020",
        linewidths=0.5 if are_many else 1.2,
        label="misses the requirement",
        rasterized=are_many,
        zorder=3,
    )
