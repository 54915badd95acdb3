"""Heat conduction in a weld's section, or in a row of sections along the weld.

The state is the heat held at each node, per length of weld, so that latent heat and the birth of
elements conserve energy. It is advanced explicitly, many stable steps at a time, by the
Runge-Kutta-Legendre method of Meyer, Balsara and Aslam (2014).
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.fe.strains import Matrix
from weldfat.core.welding.section import WeldSection
from weldfat.core.welding.steel import HeatTables

_LEAST_STAGES = 3


class Conduction:
    """The heat in a weld. Arrays are by node and plane, and per length of weld.

    Each plane has its own number of passes `laid` so far, and stands for its own part of the
    weld's length, in `lengths`. A section is one plane that stands for 1 mm.
    """

    def __init__(
        self, section: WeldSection, tables: HeatTables, planes: Floats, preheat: float
    ) -> None:
        self.section = section
        self.tables = tables
        self._is_solid = len(planes) > 1
        self.spacing = float(planes[1] - planes[0]) if self._is_solid else 1.0
        self.lengths = np.full(len(planes), self.spacing)
        if self._is_solid:
            self.lengths[[0, -1]] /= 2

        # These have an entry for each number of passes laid, from none to all.
        counts = range(len(section.aims) + 1)
        self._laplacians = [self._laplacian(count) for count in counts]
        self._volumes = np.column_stack([section.volumes(section.pass_of < n) for n in counts])
        self._surfaces = np.column_stack([self._surface(count) for count in counts])

        self._stiffest = self._eigenvalue_bound()
        self._set_laid(np.zeros(len(planes), dtype=int))
        self.heat = self.volume * tables.enthalpy(preheat)

    def _eigenvalue_bound(self) -> float:
        """Gershgorin's bound on the rate of the fastest mode, for a diffusivity of 1."""
        row_sums = np.column_stack([abs(matrix).sum(axis=1) for matrix in self._laplacians])
        bound = float((row_sums / np.maximum(self._volumes, 1e-300)).max())
        if self._is_solid:
            bound += 4 / self.spacing**2
        return bound

    def _laplacian(self, passes_laid: int) -> Matrix:
        points = self.section.quadrature
        dx, dy = points.gradients
        gradient = points.matrix([{0: dx}, {0: dy}], directions=1)
        is_present = self.section.pass_of < passes_laid
        weights = np.where(is_present[:, None], points.weights, 0).ravel()
        return (gradient.T @ sparse.diags_array(np.tile(weights, 2)) @ gradient).tocsr()

    def _surface(self, passes_laid: int) -> Floats:
        """The length of the section's outline that belongs to each node."""
        edges = self.section.exposed_edges(passes_laid)
        halves = np.repeat(np.abs(np.diff(self.section.nodes[edges])) / 2, 2)
        return floats(np.bincount(edges.ravel(), halves, len(self.section.nodes)))

    def _set_laid(self, laid: Ints) -> None:
        self.laid = laid
        self.volume = self._volumes[:, laid]
        self.surface = self._surfaces[:, laid]
        self._per_volume = np.divide(
            1, self.volume, out=np.zeros_like(self.volume), where=self.volume > 0
        )
        if self._is_solid:
            # The area that two neighbouring planes share, over their distance.
            self._links = np.minimum(self.volume[:, 1:], self.volume[:, :-1]) / self.spacing
            self.surface[:, [0, -1]] += self.volume[:, [0, -1]] / self.lengths[0]  # the end faces

    def lay(self, laid: Ints, enthalpy: float) -> float:
        """Add the filler that brings each plane to `laid` passes, and return the heat it brings."""
        if (laid == self.laid).all():
            return 0.0
        before = self.volume
        self._set_laid(laid)
        added = (self.volume - before) * enthalpy
        self.heat = self.heat + added
        return self.total(added)

    def total(self, per_length: Floats) -> float:
        """The sum over all nodes and the weld's whole length."""
        return float(per_length.sum(axis=0) @ self.lengths)

    @property
    def temperature(self) -> Floats:
        """A node that has no metal yet is at the ambient temperature."""
        return self.tables.temperature(self.heat * self._per_volume)

    @property
    def loss(self) -> float:
        """The power that the surfaces give off."""
        return self.total(self.surface * self.tables.loss(self.heat * self._per_volume))

    def advance(self, duration: float, power: Floats | float, hottest: float) -> None:
        """Move on in time. No temperature will be above `hottest` meanwhile."""
        stable = 2 / (self._stiffest * self.tables.diffusivity_below(hottest))
        self.heat = _legendre_step(
            lambda heat: self._rate(heat) + power, self.heat, duration, stable
        )

    def _rate(self, heat: Floats) -> Floats:
        """The power that each node gains by conduction, less what its surface gives off."""
        enthalpy = heat * self._per_volume
        potential = self.tables.potential(enthalpy)
        rate = -self.surface * self.tables.loss(enthalpy)
        # The planes before `front` have the current pass already, and the others do not.
        front = int(np.count_nonzero(self.laid == self.laid[0]))
        rate[:, :front] -= self._laplacians[self.laid[0]] @ potential[:, :front]
        if front < len(self.laid):
            rate[:, front:] -= self._laplacians[self.laid[-1]] @ potential[:, front:]
        if self._is_solid:
            flow = self._links * np.diff(potential, axis=1)
            rate[:, :-1] += flow / self.lengths[:-1]
            rate[:, 1:] -= flow / self.lengths[1:]
        return floats(rate)


def _legendre_step(
    rate: Callable[[Floats], Floats], start: Floats, duration: float, stable: float
) -> Floats:
    """One second-order step, in as many stages as make it stable.

    `stable` is the longest stable step of Euler's method. `b`, `mu` and `nu` are the coefficients
    of Meyer, Balsara and Aslam. Each stage is held as its change from `start`.
    """
    needed = int(np.ceil((np.sqrt(9 + 16 * duration / stable) - 1) / 2))
    stages = max(needed, _LEAST_STAGES)
    if stages % 2 == 0:
        stages += 1
    b = [1 / 3, 1 / 3]
    b += [(j**2 + j - 2) / (2 * j * (j + 1)) for j in range(2, stages + 1)]
    step = 4 * duration / (stages**2 + stages - 2)

    first_rate = rate(start)
    previous = np.zeros_like(start)
    change = b[1] * step * first_rate
    for j in range(2, stages + 1):
        mu = (2 * j - 1) / j * b[j] / b[j - 1]
        nu = -(j - 1) / j * b[j] / b[j - 2]
        push = rate(start + change) - (1 - b[j - 1]) * first_rate
        following = mu * (change + step * push) + nu * previous
        previous = change
        change = following
    return start + change
