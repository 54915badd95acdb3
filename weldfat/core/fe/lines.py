"""The lines that bound a section. Points are complex numbers, x + iy."""

import cmath
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.spatial import KDTree

from weldfat.core.arrays import Floats
from weldfat.core.scans.curves import Points, as_pairs, at, projected, way_along


class Segment(NamedTuple):
    """A straight line, or an arc of less than half a turn about `centre`."""

    start: complex
    end: complex
    centre: complex | None = None

    @property
    def turn(self) -> float:
        """The angle that it turns through, in radians, anticlockwise."""
        if self.centre is None:
            return 0.0
        return cmath.phase((self.end - self.centre) / (self.start - self.centre))

    @property
    def length(self) -> float:
        if self.centre is None:
            return abs(self.end - self.start)
        return abs(self.turn * (self.start - self.centre))

    def at(self, share: Floats) -> Points:
        """The points at these shares of the way along."""
        if self.centre is None:
            return np.asarray(self.start + share * (self.end - self.start), dtype=complex)
        return np.asarray(self.centre + (self.start - self.centre) * np.exp(1j * self.turn * share))

    def nearest(self, points: Points) -> Points:
        """The point of the segment that is nearest to each of these."""
        if self.centre is None:
            share = ((points - self.start) / (self.end - self.start)).real
        else:
            middle = (self.start + self.end) / 2 - self.centre
            share = 0.5 + np.angle((points - self.centre) / middle) / self.turn
        return self.at(np.clip(share, 0, 1))

    def distance(self, points: Points) -> Floats:
        return np.abs(points - self.nearest(points))


class Curve:
    """A measured line, through points that are far closer together than any mesh's."""

    turn = 1e-9  # Any turn but zero marks a line as curved. No one angle describes this one.

    def __init__(self, points: Points) -> None:
        self.points = points
        self.way = way_along(points)
        self.start = complex(points[0])
        self.end = complex(points[-1])
        self.length = self.way[-1]
        self._tree = KDTree(as_pairs(points))

    def at(self, share: Floats) -> Points:
        return at(share * self.length, self.way, self.points)

    def nearest(self, points: Points) -> Points:
        return projected(points, self.points, self._tree)[1]

    def distance(self, points: Points) -> Floats:
        return np.abs(points - self.nearest(points))


Line: TypeAlias = Segment | Curve
