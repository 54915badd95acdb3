"""Curves in a plane, as many points with straight lines between them. A point is x + iy."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d
from scipy.spatial import KDTree

from weldfat.core.arrays import Floats, floats

Points: TypeAlias = NDArray[np.complex128]

# The limits on the steps of a smoothed curve. The upper one bounds the time for a long scan.
_FEWEST_STEPS = 8
_MOST_STEPS = 30_000
_GAUSSIAN_REACH = 4  # standard deviations, at which scipy cuts its filter off


def as_pairs(points: Points) -> Floats:
    """The points with x and y on a new last axis."""
    return np.stack([points.real, points.imag], axis=-1)


def way_along(curve: Points) -> Floats:
    """Each point's distance from the first, along the curve."""
    steps = np.abs(np.diff(curve))
    return floats(np.append(0, np.cumsum(steps)))


def at(places: Floats | float, way: Floats, curve: Points) -> Points:
    """The curve's points at some distances along it, given the `way` of its own points."""
    return np.asarray(np.interp(places, way, curve), dtype=complex)


def smoothed(curve: Points, way: Floats, length: float, step: float) -> Points:
    """The curve at even steps of at most `step`, smoothed along the `way` by a Gaussian.

    `length` is the Gaussian's standard deviation.
    """
    count = int(np.clip((way[-1] - way[0]) / step, _FEWEST_STEPS, _MOST_STEPS)) + 2
    edges, step_taken = np.linspace(way[0], way[-1], count, retstep=True)

    # Each step gets the curve's mean over it, so that no point between two samples is lost.
    integral_at_points = np.append(0, np.cumsum(np.diff(way) * (curve[1:] + curve[:-1]) / 2))
    piece = np.clip(np.searchsorted(way, edges) - 1, 0, len(way) - 2)
    past_point = (edges - way[piece]) * (curve[piece] + at(edges, way, curve)) / 2
    means = np.diff(integral_at_points[piece] + past_point) / step_taken

    # The ends are continued in their own directions, so that smoothing does not pull them in.
    width = float(length / step_taken)
    padding = min(int(_GAUSSIAN_REACH * width) + 1, len(means) - 1)
    padded = np.pad(means, padding, "reflect", reflect_type="odd")
    return np.asarray(gaussian_filter1d(padded, width)[padding:-padding])


def projected(points: Points, curve: Points, tree: KDTree | None = None) -> tuple[Floats, Points]:
    """The nearest place on a dense curve to each point: as an index with a fraction, and itself.

    A `tree` of the curve's points saves building one.
    """
    if tree is None:
        tree = KDTree(as_pairs(curve))
    _, nearest = tree.query(as_pairs(points))
    # The place lies on the piece before the nearest point, or on the piece after it.
    pieces = np.clip([nearest - 1, nearest], 0, len(curve) - 2)
    start = curve[pieces]
    chord = curve[pieces + 1] - start
    shares = np.clip(((points - start) / chord).real, 0, 1)
    index_before, index_after = pieces + shares
    place_before, place_after = start + shares * chord
    is_after = np.abs(place_after - points) < np.abs(place_before - points)
    index = np.where(is_after, index_after, index_before)
    place = np.where(is_after, place_after, place_before)
    return floats(index), place


def directions(curve: Points) -> Floats:
    """The curve's angle from the x axis at each point, in radians and without jumps."""
    return floats(np.unwrap(np.angle(np.gradient(curve))))
