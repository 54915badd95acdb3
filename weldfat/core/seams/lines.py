"""Lines in space: their directions, their points at a spacing, and the nearest places on them.

A line is an array of points, with the shape (points, 3).
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.seams.vectors import dot, length, unit

_CLOSED_GAP = 1e-5  # A line is closed if its ends are within this share of its length.
# A tangent that leaves its chord by more than these angles belongs to a corner, not to a bend.
_SMOOTH_END_COSINE = np.cos(np.radians(35))
_SMOOTH_PIECE_COSINE = np.cos(np.radians(25))
_DENSITY = 8  # The nearest place is searched among so many points for each of the line's own.


class Toe(NamedTuple):
    """A line that may be a toe, with its direction `along` at each of its `points`.

    On shells, where both surfaces are plates, `away` leads along the one that is meant, and
    `junction` is the line where the mid-surfaces meet. On solids `away` is zero.
    """

    points: Floats
    along: Floats
    away: Floats
    junction: Floats

    @property
    def length(self) -> float:
        return float(way_along(self.points)[-1])

    def take(self, index: Ints) -> "Toe":
        """The same toe at some of its points."""
        return Toe(*(part[index] for part in self))


def way_along(points: Floats) -> Floats:
    """Each point's distance from the first, along the line."""
    steps = length(np.diff(points, axis=0))
    return floats(np.append(0, np.cumsum(steps)))


def is_closed(points: Floats) -> bool:
    """Whether the line ends where it starts."""
    if len(points) <= 3:
        return False
    gap = length(points[0] - points[-1])
    return bool(gap < _CLOSED_GAP * way_along(points)[-1])


def tangents(points: Floats) -> Floats:
    """The unit direction of an open or closed line at each point. It is exact on a circle."""
    chords = np.diff(points, axis=0)
    # The shorter chord at a point counts more, as it does for the circle through three points.
    weighted = chords / dot(chords, chords)[:, None]
    first = weighted[:1]
    last = weighted[-1:]
    if is_closed(points):
        return unit(np.vstack([last, weighted]) + np.vstack([weighted, first]))

    along = unit(np.vstack([first, weighted]) + np.vstack([weighted, last]))
    for end, neighbour in ((0, 1), (-1, -2)):
        chord = unit(weighted[end])
        cosine = along[neighbour] @ chord
        if cosine > _SMOOTH_END_COSINE:
            # On an arc, the tangents at the two ends of a chord mirror each other in it.
            along[end] = 2 * cosine * chord - along[neighbour]
    return along


def resampled(points: Floats, count: int) -> Floats:
    """The line as `count` points at even steps, on cubics that follow bends and keep corners."""
    way = way_along(points)
    along = tangents(points)
    chords = np.diff(points, axis=0)
    places = np.linspace(0, way[-1], count)
    piece = np.clip(np.searchsorted(way, places) - 1, 0, len(chords) - 1)
    chord = chords[piece]
    size = np.diff(way)[piece, None]
    share = (places - way[piece])[:, None] / size

    def departure(tangent: Floats) -> Floats:
        """How the cubic's slope at one end differs from its chord. At a corner it does not."""
        is_smooth = dot(tangent, unit(chord))[:, None] > _SMOOTH_PIECE_COSINE
        return np.where(is_smooth, size * tangent - chord, 0)

    at_start = departure(along[piece])
    at_end = departure(along[piece + 1])
    bulge = share * (1 - share) * ((1 - share) * at_start - share * at_end)
    return floats(points[piece] + share * chord + bulge)


def nearest_on(line: Floats, points: Floats) -> tuple[Floats, Ints]:
    """For each point, the nearest place on a smooth line, and the index of its nearest point."""
    dense = resampled(line, _DENSITY * len(line))
    _, nearest_dense = KDTree(dense).query(points)
    along = tangents(dense)[nearest_dense]
    step = length(dense[1] - dense[0])
    ahead = np.clip(dot(points - dense[nearest_dense], along), -step, step)
    places = dense[nearest_dense] + ahead[:, None] * along
    _, nearest_own = KDTree(line).query(points)
    return floats(places), nearest_own
