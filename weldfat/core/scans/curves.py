"""Curves in a plane, as many points with straight lines between them."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d
from scipy.spatial import KDTree

from weldfat.core.arrays import Floats, floats

Points: TypeAlias = NDArray[np.complex128]

_MOST_POINTS = 30_000


def as_pairs(points: Points) -> Floats:
    return np.stack([points.real, points.imag], axis=-1)


def way_along(curve: Points) -> Floats:
    return floats(np.append(0, np.cumsum(np.abs(np.diff(curve)))))


def at(places: Floats | float, way: Floats, curve: Points) -> Points:
    return np.asarray(np.interp(places, way, curve), dtype=complex)


def smoothed(curve: Points, way: Floats, length: float, step: float) -> Points:
    """By a Gaussian of this standard deviation along the `way`, at even steps of at most `step`."""
    count = int(np.clip((way[-1] - way[0]) / step, 8, _MOST_POINTS)) + 2
    edges, step_taken = np.linspace(way[0], way[-1], count, retstep=True)
    # The mean over each step, so that no point between two samples is lost.
    areas = np.append(0, np.cumsum(np.diff(way) * (curve[1:] + curve[:-1]) / 2))
    piece = np.clip(np.searchsorted(way, edges) - 1, 0, len(way) - 2)
    rest = (edges - way[piece]) * (curve[piece] + at(edges, way, curve)) / 2
    even, width = np.diff(areas[piece] + rest) / step_taken, float(length / step_taken)
    reach = min(int(4 * width) + 1, len(even) - 1)
    padded = np.pad(even, reach, "reflect", reflect_type="odd")
    return np.asarray(gaussian_filter1d(padded, width)[reach:-reach])


def projected(points: Points, curve: Points, tree: KDTree | None = None) -> tuple[Floats, Points]:
    """For each point the nearest place on a dense curve: its index, with a fraction, and itself."""
    nearest = (tree or KDTree(as_pairs(curve))).query(as_pairs(points))[1]
    pieces = np.clip([nearest - 1, nearest], 0, len(curve) - 2)
    start, chord = curve[pieces], curve[pieces + 1] - curve[pieces]
    shares = np.clip(((points - start) / chord).real, 0, 1)
    places = start + shares * chord
    is_second = np.abs(places[1] - points) < np.abs(places[0] - points)
    return floats(np.where(is_second, *(pieces + shares)[::-1])), np.where(is_second, *places[::-1])


def directions(curve: Points) -> Floats:
    """In radians, without jumps."""
    return floats(np.unwrap(np.angle(np.gradient(curve))))
