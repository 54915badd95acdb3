"""One arc between a straight line and a curved face, fitted to the points of a toe."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from weldfat.core.arrays import Floats, floats
from weldfat.core.scans.curves import Points


class Arc(NamedTuple):
    """It starts at x, y in the direction `tilt`, and turns into a face of this `curvature`."""

    x: float
    y: float
    tilt: float
    log_radius: float
    turn: float
    curvature: float

    @property
    def radius(self) -> float:
        return float(np.exp(np.clip(self.log_radius, -7, 7)))

    @property
    def length(self) -> float:
        return self.radius * self.turn

    @property
    def middle(self) -> complex:
        chord = 1j * self.radius * (1 - np.exp(0.5j * self.turn))
        return complex(self.x + 1j * self.y + chord * np.exp(1j * self.tilt))

    @property
    def angle(self) -> float:
        """At which the face, continued, would meet the line."""
        cosine = np.cos(self.turn) - self.curvature * self.radius * (1 - np.cos(self.turn))
        return float(np.arccos(np.clip(cosine, -1, 1)))

    def blunted(self, length: float) -> "Arc":
        """The same corner, with an arc that is at least so long."""
        if (radius := length / self.turn) <= self.radius:
            return self
        back = (radius - self.radius) * np.tan(self.turn / 2) * np.exp(1j * self.tilt)
        return self._replace(x=self.x - back.real, y=self.y - back.imag, log_radius=np.log(radius))

    def distances(self, points: Points) -> Floats:
        """How far each point lies above it."""
        radius, turn, curvature = self.radius, self.turn, self.curvature
        local = (points - complex(self.x, self.y)) * np.exp(-1j * self.tilt)
        face = (local - 1j * radius * (1 - np.exp(1j * turn))) * np.exp(-1j * turn)
        on_face = (2 * face.imag + curvature * np.abs(face) ** 2) / (
            1 + np.abs(1j + curvature * face)
        )
        on_arc = radius - np.abs(local - 1j * radius)
        return floats(
            np.where(face.real > 0, on_face, np.where(local.real < 0, local.imag, on_arc))
        )

    def normals(self, points: Points) -> Points:
        steps = (self.distances(points + h) - self.distances(points - h) for h in (1e-6, 1e-6j))
        return np.asarray((next(steps) + 1j * next(steps)) / 2e-6)


def fit_arc(points: Points, corner: complex, is_curved: bool) -> Arc:
    """From points in their order, and a guess of the corner. A short face is taken as straight."""
    tilt, reach = float(np.angle(corner - points[0])), abs(points[-1] - corner)
    turn = float(np.clip(np.angle(points[-1] - corner) - tilt, 0.03, 2.5))

    def arc(values: Floats) -> Arc:
        return Arc._make([*values.tolist(), 0.0][:6])

    fits = []
    for radius in (0.1 * reach, 0.7 * reach):
        start = corner - radius * np.tan(turn / 2) * np.exp(1j * tilt)
        guess = [start.real, start.imag, tilt, np.log(radius), turn, 0][: 5 + is_curved]
        fits.append(least_squares(lambda values: arc(values).distances(points), guess, max_nfev=40))
    return arc(min(fits, key=lambda fit: fit.cost).x)
