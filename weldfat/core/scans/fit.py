"""One arc between a straight line and a curved face, fitted to the points of a toe."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from weldfat.core.arrays import Floats, floats
from weldfat.core.scans.curves import Points

LEAST_TURN = 0.03  # radians; a corner that turns less than this is no toe
_MOST_TURN = 2.5  # radians, for the first guess
_LOG_RADIUS_LIMIT = 7  # It keeps a fit that runs away within about 0.001 to 1000 mm.
_GUESSED_RADII = (0.1, 0.7)  # The fit starts sharp and blunt, as shares of the face's length.
_MOST_EVALUATIONS = 40
_NUDGE = 1e-6  # mm, for central differences


class Arc(NamedTuple):
    """A straight line, an arc and a face, each tangent to the next. Angles are in radians.

    The arc starts at x, y in the line's direction `tilt`, and turns upwards by `turn`. The face is
    a circle of this `curvature`, which is positive if it bulges.
    """

    x: float
    y: float
    tilt: float
    log_radius: float
    turn: float
    curvature: float = 0.0

    @property
    def radius(self) -> float:
        return float(np.exp(np.clip(self.log_radius, -_LOG_RADIUS_LIMIT, _LOG_RADIUS_LIMIT)))

    @property
    def length(self) -> float:
        return self.radius * self.turn

    @property
    def middle(self) -> complex:
        """The point halfway along the arc."""
        chord = 1j * self.radius * (1 - np.exp(0.5j * self.turn))
        return complex(self.x + 1j * self.y + chord * np.exp(1j * self.tilt))

    @property
    def angle(self) -> float:
        """The angle at which the face, continued, would meet the line."""
        cosine = np.cos(self.turn) - self.curvature * self.radius * (1 - np.cos(self.turn))
        return float(np.arccos(np.clip(cosine, -1, 1)))

    def blunted(self, length: float) -> "Arc":
        """The same corner, with an arc that is at least so long."""
        radius = length / self.turn
        if radius <= self.radius:
            return self
        back = (radius - self.radius) * np.tan(self.turn / 2) * np.exp(1j * self.tilt)
        return self._replace(x=self.x - back.real, y=self.y - back.imag, log_radius=np.log(radius))

    def distances(self, points: Points) -> Floats:
        """How far each point lies above the line, the arc or the face, whichever it is beside."""
        radius = self.radius
        # The points are measured from each end of the arc, with x along its tangent there.
        from_start = (points - complex(self.x, self.y)) * np.exp(-1j * self.tilt)
        arc_end = 1j * radius * (1 - np.exp(1j * self.turn))
        from_end = (from_start - arc_end) * np.exp(-1j * self.turn)

        above_line = from_start.imag
        above_arc = radius - np.abs(from_start - 1j * radius)
        # This form of the distance from a circle also holds for a straight face.
        numerator = 2 * from_end.imag + self.curvature * np.abs(from_end) ** 2
        above_face = numerator / (1 + np.abs(1j + self.curvature * from_end))
        short_of_face = np.where(from_start.real < 0, above_line, above_arc)
        return floats(np.where(from_end.real > 0, above_face, short_of_face))

    def normals(self, points: Points) -> Points:
        """At each point, the unit vector in which its distance grows."""
        in_x = self.distances(points + _NUDGE) - self.distances(points - _NUDGE)
        in_y = self.distances(points + 1j * _NUDGE) - self.distances(points - 1j * _NUDGE)
        return np.asarray((in_x + 1j * in_y) / (2 * _NUDGE))


def fit_arc(points: Points, corner: complex, is_curved: bool) -> Arc:
    """The arc that best fits points in their order from the plate, given a guess of the corner.

    The face is held straight unless it `is_curved`.
    """
    tilt = float(np.angle(corner - points[0]))
    face = points[-1] - corner
    turn = float(np.clip(np.angle(face) - tilt, LEAST_TURN, _MOST_TURN))

    def misfits(values: Floats) -> Floats:
        return Arc(*values.tolist()).distances(points)

    fits = []
    for share in _GUESSED_RADII:
        radius = share * abs(face)
        start = corner - radius * np.tan(turn / 2) * np.exp(1j * tilt)
        guess = [start.real, start.imag, tilt, np.log(radius), turn]
        if is_curved:
            guess.append(0.0)
        fits.append(least_squares(misfits, guess, max_nfev=_MOST_EVALUATIONS))
    best = min(fits, key=lambda fit: fit.cost)
    return Arc(*best.x.tolist())
