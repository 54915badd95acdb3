"""Strain at the integration points as a sparse matrix on the nodal displacements.

Strains and stresses are arrays of components by points, in Mandel's form: xx, yy, zz, then the
shears xy, yz, xz times the root of two. A plane problem has the first four.
In a tube, z is the hoop.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from weldfat.core.arrays import Floats, Ints, Numbers
from weldfat.core.material.curves import POISSON

Matrix: TypeAlias = Any  # scipy's sparse arrays have no usable static types
# One component of strain. For each direction of displacement that it depends on (0 for x, 1 for y,
# 2 for z), it has the coefficients by element, integration point and node.
Row: TypeAlias = Mapping[int, Floats]

ROOT_HALF = np.sqrt(0.5)


@dataclass(frozen=True)
class Quadrature:
    """Shape functions and their gradients, by element, integration point and node.

    `nodes` are by element, and `weights` are each point's area or length. `gradients` and `places`
    have the directions x and y on a first axis.
    """

    nodes: Ints
    shapes: Floats
    gradients: Floats
    weights: Floats
    places: Floats

    @classmethod
    def of(cls, basis: Any) -> "Quadrature":
        """The quadrature of a scalar basis of scikit-fem."""
        fields = [functions[0] for functions in basis.basis]
        shapes = np.stack([np.asarray(field) for field in fields], axis=-1)
        gradients = np.stack([field.grad for field in fields], axis=-1)
        places = np.asarray(basis.global_coordinates())
        return cls(basis.element_dofs.T, shapes, gradients, basis.dx, places)

    def matrix(self, rows: Sequence[Row], directions: int) -> Matrix:
        """The sparse matrix from the displacements to each row's strain at each point.

        The displacements are ordered by node, with so many `directions` at each.
        """
        count = self.weights.size
        nodes = np.broadcast_to(self.nodes[:, None, :], self.shapes.shape)
        values = []
        columns = []
        widths = []
        for row in rows:
            widths.append(np.full(count, len(row) * nodes.shape[-1]))
            if row:
                unknowns = [nodes * directions + direction for direction in row]
                columns.append(np.concatenate(unknowns, axis=-1).ravel())
                values.append(np.concatenate(list(row.values()), axis=-1).ravel())
        starts = np.concatenate([[0], np.cumsum(np.concatenate(widths))])
        size = (len(rows) * count, (self.nodes.max() + 1) * directions)
        entries = (np.concatenate(values), np.concatenate(columns), starts)
        return sparse.csr_array(entries, shape=size)


def plane_strains(points: Quadrature) -> Matrix:
    """Plane strain, on two displacements a node."""
    dx, dy = points.gradients
    rows: list[Row] = [
        {0: dx},  # xx
        {1: dy},  # yy
        {},  # zz
        {0: ROOT_HALF * dy, 1: ROOT_HALF * dx},  # xy
    ]
    return points.matrix(rows, directions=2)


def harmonic_strains(points: Quadrature, order: int) -> Matrix:
    """A body of revolution about x, on three displacements a node.

    Those along x and y, and the first four strains, vary as the cosine of `order` times the angle
    around; the hoop displacement and the last two strains vary as its sine.
    """
    dx, dy = points.gradients
    hoop = points.shapes / points.places[1][..., None]
    turning = -order * ROOT_HALF * hoop
    rows: list[Row] = [
        {0: dx},  # xx
        {1: dy},  # yy
        {1: hoop, 2: order * hoop},  # zz
        {0: ROOT_HALF * dy, 1: ROOT_HALF * dx},  # xy
        {1: turning, 2: ROOT_HALF * (dy - hoop)},  # yz
        {0: turning, 2: ROOT_HALF * dx},  # xz
    ]
    return points.matrix(rows, directions=3)


def moduli(elastic_modulus: Numbers) -> tuple[Numbers, Numbers]:
    """The shear and the bulk modulus."""
    shear = elastic_modulus / (2 + 2 * POISSON)
    bulk = elastic_modulus / (3 - 6 * POISSON)
    return shear, bulk


def elastic_stress(strain: Floats, elastic_modulus: Numbers) -> Floats:
    """Hooke's law, with the components on the first axis."""
    shear, bulk = moduli(elastic_modulus)
    stress = 2 * shear * strain
    stress[:3] += (bulk - 2 * shear / 3) * strain[:3].sum(axis=0)
    return stress


def stiffness(strains: Matrix, weights: Floats, shear: Numbers, bulk: Numbers) -> Matrix:
    """The stiffness matrix for moduli that may differ from point to point."""
    count = weights.size
    components = strains.shape[0] // count
    volume = strains[:count] + strains[count : 2 * count] + strains[2 * count : 3 * count]
    # Hooke's law puts 2 G on each component, and Lame's first constant on the change of volume.
    on_components = np.tile(2 * shear * weights, components)
    on_volume = (bulk - 2 * shear / 3) * weights
    factors = sparse.diags_array(np.concatenate([on_components, on_volume]))
    both = sparse.vstack([strains, volume], format="csr")
    return (both.T @ (factors @ both)).tocsc()


def largest_principal(stress: Floats) -> Floats:
    """The larger principal stress in the xy plane."""
    half_difference = (stress[0] - stress[1]) / 2
    centre = stress[1] + half_difference
    return np.asarray(centre + np.hypot(half_difference, ROOT_HALF * stress[3]))


def von_mises(stress: Floats) -> Floats:
    """The equivalent stress, from the components on the first axis."""
    deviator_squared = (stress**2).sum(axis=0) - stress[:3].sum(axis=0) ** 2 / 3
    return np.asarray(np.sqrt(1.5 * np.maximum(deviator_squared, 0)))
