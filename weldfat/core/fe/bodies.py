"""A joint as a body for the plastic solver: a plate's section, or a tube as Fourier harmonics."""

from typing import Protocol

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.fe import strains
from weldfat.core.fe.edges import ToeSurface, end_forces
from weldfat.core.fe.linear import factorize
from weldfat.core.fe.mesh import SectionMesh
from weldfat.core.fe.shape import Mix, Shape
from weldfat.core.fe.supports import free_displacements

# The harmonic and the phase that each kind of load acts on, in a tube.
_TUBE_LOADS = {"axial": (0, 0), "torsion": (0, 1), "bending": (1, 0)}


class Body(Protocol):
    """What the plastic solver needs of a joint.

    Strains and stresses are by component and point. The points are those of the section, repeated
    for each of `angles` places around a tube. Displacements and forces are flat arrays.
    """

    mesh: SectionMesh
    surface: ToeSurface
    components: int
    angles: int

    def strain(self, displacement: Floats) -> Floats:
        """The strain at the integration points."""

    def toe_strain(self, displacement: Floats) -> Floats:
        """The strain at the points of the toe, in the surface's own axes."""

    def forces(self, stress: Floats) -> Floats:
        """The nodal forces that balance a stress at the integration points."""

    def loads(self, nominal: Mix) -> Floats:
        """The nodal forces on the loaded end that give these nominal stresses."""

    def solve_elastic(self, forces: Floats) -> Floats:
        """The displacements that the forces would cause if nothing yielded."""


class Plate:
    """A section in plane strain."""

    components = 4
    angles = 1

    def __init__(self, mesh: SectionMesh, shape: Shape, elastic_modulus: float) -> None:
        self.mesh = mesh
        self.surface = ToeSurface(mesh)
        self._shape = shape
        self._inside = strains.plane_strains(mesh.quadrature)
        self._toe = self.surface.plane_strains()
        self._weights = mesh.quadrature.weights.ravel()
        shear, bulk = strains.moduli(elastic_modulus)
        stiffness = strains.stiffness(self._inside, self._weights, shear, bulk)
        self._solve = factorize(stiffness, free_displacements(mesh, shape))

    def strain(self, displacement: Floats) -> Floats:
        return floats(self._inside @ displacement).reshape(self.components, -1)

    def toe_strain(self, displacement: Floats) -> Floats:
        return floats(self._toe @ displacement).reshape(self.components, -1)

    def forces(self, stress: Floats) -> Floats:
        return floats(self._inside.T @ (stress * self._weights).ravel())

    def loads(self, nominal: Mix) -> Floats:
        axial = end_forces(self.mesh, self._shape, "axial")
        bending = end_forces(self.mesh, self._shape, "bending")
        return (nominal.axial * axial + nominal.bending * bending).ravel()

    def solve_elastic(self, forces: Floats) -> Floats:
        return self._solve(forces)


class Tube:
    """A body of revolution under any load, whose harmonics are coupled only where it yields.

    The displacements are ordered by harmonic, node, direction and phase. The first phase is
    symmetric about the plane of bending. The second is turned by a quarter wave, and at order zero
    it is torsion. The first angle is that of the highest bending stress.
    """

    components = 6

    def __init__(
        self, mesh: SectionMesh, shape: Shape, elastic_modulus: float, harmonics: int
    ) -> None:
        self.mesh = mesh
        self.surface = ToeSurface(mesh)
        self.angles = 2 * harmonics if harmonics > 1 else 1
        self._shape = shape

        points = mesh.quadrature
        radius = points.places[1]
        self._inside = [strains.harmonic_strains(points, order) for order in range(harmonics)]
        self._toe = [self.surface.harmonic_strains(order) for order in range(harmonics)]
        self._weights = (points.weights * radius).ravel()

        free = free_displacements(mesh, shape)
        shear, bulk = strains.moduli(elastic_modulus)
        self._solvers = [
            factorize(strains.stiffness(matrix, self._weights, shear, bulk), free)
            for matrix in self._inside
        ]
        self._waves = _waves(self.angles, harmonics)
        # The mean square of each harmonic's wave around the tube.
        self._mean_squares = np.where(np.arange(harmonics) == 0, 1.0, 0.5)

    def strain(self, displacement: Floats) -> Floats:
        return self._strain_at_angles(self._inside, displacement)

    def toe_strain(self, displacement: Floats) -> Floats:
        return self._strain_at_angles(self._toe, displacement)

    def _strain_at_angles(self, matrices: list[strains.Matrix], displacement: Floats) -> Floats:
        """Add up the harmonics' strains at each angle. There is one matrix for each harmonic."""
        by_harmonic = displacement.reshape(len(matrices), -1, 2)
        parts = [
            (matrix @ part).reshape(self.components, -1, 2)
            for matrix, part in zip(matrices, by_harmonic, strict=True)
        ]
        amplitudes = np.concatenate(parts, axis=2)  # by component, point and wave
        return floats(self._waves @ amplitudes.transpose(0, 2, 1)).reshape(self.components, -1)

    def forces(self, stress: Floats) -> Floats:
        weighted = stress.reshape(self.components, self.angles, -1) * (self._weights / self.angles)
        amplitudes = weighted.transpose(0, 2, 1) @ self._waves
        amplitudes = amplitudes.reshape(-1, len(self._inside), 2)
        by_harmonic = [matrix.T @ amplitudes[:, order] for order, matrix in enumerate(self._inside)]
        return np.ravel(by_harmonic)

    def loads(self, nominal: Mix) -> Floats:
        forces = np.zeros((len(self._inside), 3 * len(self.mesh.nodes), 2))
        for component, (order, phase) in _TUBE_LOADS.items():
            stress = getattr(nominal, component)
            if stress != 0:
                unit = end_forces(self.mesh, self._shape, component).ravel()
                forces[order, :, phase] = stress * self._mean_squares[order] * unit
        return forces.ravel()

    def solve_elastic(self, forces: Floats) -> Floats:
        parts = forces.reshape(len(self._solvers), -1, 2) / self._mean_squares[:, None, None]
        return np.ravel([solve(part) for solve, part in zip(self._solvers, parts, strict=True)])


def _waves(angles: int, harmonics: int) -> Floats:
    """How the strain varies around a tube, by component, angle and wave.

    A wave is one harmonic in one of its two phases.
    """
    turn = 2 * np.pi * np.outer(np.arange(angles), np.arange(harmonics)) / angles
    in_plane = np.stack([np.cos(turn), np.sin(turn)], axis=-1)  # xx, yy, zz and xy
    twisting = np.stack([np.sin(turn), -np.cos(turn)], axis=-1)  # yz and xz
    by_component = np.array([in_plane, in_plane, in_plane, in_plane, twisting, twisting])
    return by_component.reshape(len(by_component), angles, -1)
