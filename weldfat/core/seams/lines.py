"""Lines in space: their directions, their points at a spacing, and the nearest places on them."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.seams.vectors import dot, length, unit

_SMOOTH = np.cos(np.radians(35))


class Toe(NamedTuple):
    """A line that may be a toe, with its direction at each point.

    On shells, where both surfaces are plates, `away` leads along the one that is meant, and
    `junction` is the line of the mid-surfaces. On solids `away` is zero.
    """

    points: Floats
    along: Floats
    away: Floats
    junction: Floats

    @property
    def length(self) -> float:
        return float(way_along(self.points)[-1])

    def take(self, index: Ints) -> "Toe":
        return Toe(*(part[index] for part in self))


def way_along(points: Floats) -> Floats:
    return floats(np.append(0, np.cumsum(length(np.diff(points, axis=0)))))


def is_closed(points: Floats) -> bool:
    return len(points) > 3 and bool(length(points[0] - points[-1]) < 1e-5 * way_along(points)[-1])


def tangents(points: Floats) -> Floats:
    """Of a polyline, which is closed if it ends where it starts. Exact on a circle."""
    steps = np.diff(points, axis=0)
    steps = steps / dot(steps, steps)[:, None]
    before, after = (steps[-1:], steps[:1]) if is_closed(points) else (steps[:1], steps[-1:])
    along = unit(np.vstack([before, steps]) + np.vstack([steps, after]))
    if not is_closed(points):
        for end, inner in ((0, 1), (-1, -2)):
            chord = unit(steps[end])
            if along[inner] @ chord > _SMOOTH:
                along[end] = 2 * (along[inner] @ chord) * chord - along[inner]
    return along


def resampled(points: Floats, count: int) -> Floats:
    """So many points at even steps, on cubics that follow bends and keep corners."""
    way, along, chords = way_along(points), tangents(points), np.diff(points, axis=0)
    at = np.linspace(0, way[-1], count)
    piece = np.clip(np.searchsorted(way, at) - 1, 0, len(chords) - 1)
    size, chord = np.diff(way)[piece, None], chords[piece]
    share = (at - way[piece])[:, None] / size
    start, end = (
        np.where(dot(tip, unit(chord))[:, None] > np.cos(np.radians(25)), size * tip - chord, 0)
        for tip in (along[piece], along[piece + 1])
    )
    bulge = share * (1 - share) * ((1 - share) * start - share * end)
    return floats(points[piece] + share * chord + bulge)


def nearest_on(line: Floats, points: Floats) -> tuple[Floats, Ints]:
    """The nearest place on a smooth line to each point, and the line's own point next to it."""
    dense = resampled(line, 8 * len(line))
    index = KDTree(dense).query(points)[1]
    along, step = tangents(dense)[index], length(dense[1] - dense[0])
    ahead = np.clip(dot(points - dense[index], along), -step, step)
    return floats(dense[index] + ahead[:, None] * along), KDTree(line).query(points)[1]
