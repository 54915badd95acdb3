"""Kt at the toe and the stress below it, from linear elasticity."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.fe import strains
from weldfat.core.fe.edges import ToeSurface, end_forces
from weldfat.core.fe.linear import factorize
from weldfat.core.fe.mesh import SectionMesh, joint_mesh
from weldfat.core.fe.shape import Shape
from weldfat.core.fe.supports import free_displacements
from weldfat.core.material.curves import POISSON

_LONGEST = 0.01  # of the thickness: a small crack under a wide toe needs the stress within 0.1 %


class Path(NamedTuple):
    """Stresses over the nominal one, straight down through the thickness from the peak at `x`.

    `normal` acts along the plate, and so opens a crack; under torsion it is the shear on that
    plane. `principal` is the largest principal stress.
    """

    x: float
    depth: Floats
    normal: Floats
    principal: Floats


class Concentration(NamedTuple):
    """Kt and the path for each kind of load, and the size of the model."""

    kt: dict[str, float]
    paths: dict[str, Path]
    unknowns: int

    def mixed(self, shares: Mapping[str, Sequence[float]]) -> "Concentration":
        """For loads that are each so much axial and so much bending stress."""
        axial, bending = self.paths["axial"], self.paths["bending"]
        normal, principal = (
            np.interp(axial.depth, bending.depth, stress)
            for stress in (bending.normal, bending.principal)
        )
        kt, paths = {}, {}
        for load, (pull, bend) in shares.items():
            kt[load] = pull * self.kt["axial"] + bend * self.kt["bending"]
            stresses = (
                pull * axial.normal + bend * normal,
                pull * axial.principal + bend * principal,
            )
            paths[load] = Path(axial.x, axial.depth, *stresses)
        return Concentration(kt, paths, self.unknowns)


class Field(NamedTuple):
    """The solution for one kind of load at a nominal stress of 1."""

    component: str
    nodal_stress: Floats
    toe_stress: Floats


def stress_concentration(shape: Shape) -> Concentration:
    """Solve a joint under each kind of load that it can carry."""
    mesh = joint_mesh(shape, longest=_LONGEST)
    surface = ToeSurface(mesh)
    kt, paths = {}, {}
    for component, nodal, toe in solve_fields(mesh, shape, surface):
        peak = surface.peak(toe)
        depth = path_depths(shape, peak)
        normal, principal = _on_path(component, sample(mesh, nodal, peak, depth))
        is_within = depth < 0.85 * shape.thickness
        # A ripple may have the highest peak while another notch's stress goes deeper.
        for place in surface.other_peaks(toe) if shape.contour else ():
            others = _on_path(component, sample(mesh, nodal, place, depth))
            normal, principal = np.where(
                is_within, np.maximum((normal, principal), others), (normal, principal)
            )
        kt[component] = principal[0] = surface.highest(toe)
        paths[component] = Path(peak.real, depth, normal, principal)
    return Concentration(kt, paths, len(mesh.nodes) * (3 if shape.is_tube else 2))


def _on_path(component: str, stress: Floats) -> tuple[Floats, Floats]:
    if component == "torsion":
        return strains.ROOT_HALF * stress[5], np.hypot(*stress[4:] * strains.ROOT_HALF)
    return stress[0], strains.largest_principal(stress)


def axial_field(shape: Shape) -> tuple[SectionMesh, Floats, complex]:
    """The mesh, the largest principal stress at its nodes under axial load, and where it peaks."""
    mesh = joint_mesh(shape, longest=_LONGEST)
    surface = ToeSurface(mesh)
    field = next(solve_fields(mesh, shape, surface))
    return mesh, strains.largest_principal(field.nodal_stress), surface.peak(field.toe_stress)


def path_depths(shape: Shape, start: complex) -> Floats:
    """Depths from a point of the toe to the far face, close together near a toe."""
    through = start.imag + (start.imag if shape.is_two_sided else shape.thickness - shape.surface)
    first = min(shape.toe_radius, shape.thickness) / 200
    near = np.concatenate([[0], np.geomspace(first, through / 8, 50, endpoint=False)])
    middle = np.linspace(through / 8, 7 * through / 8, 37)
    far = near[::-1] if shape.is_two_sided else np.linspace(through / 8, 0, 7)[1:]
    return np.concatenate([near, middle, through - far])


def sample(mesh: SectionMesh, nodal: Floats, start: complex, depth: Floats) -> Floats:
    """Nodal values at depths straight below a point."""
    nodes, weights = mesh.locate(np.asarray(start - 1j * depth))
    return floats((nodal[:, nodes] * weights).sum(axis=-1))


def solve_fields(mesh: SectionMesh, shape: Shape, surface: ToeSurface) -> Iterator[Field]:
    points, free = mesh.quadrature, free_displacements(mesh, shape)
    weights = (points.weights * (points.places[1] if shape.is_tube else 1)).ravel()
    if shape.is_tube:
        problems = [
            (strains.harmonic_strains(points, order), surface.harmonic_strains(order), loads)
            for order, loads in enumerate([("axial", "torsion"), ("bending",)])
        ]
    else:
        problems = [(strains.plane_strains(points), surface.plane_strains(), ("axial", "bending"))]
    for inside, on_toe, components in problems:
        solve = factorize(strains.stiffness(inside, weights, *strains.moduli(1.0)), free)
        for component in components:
            displacement = solve(end_forces(mesh, shape, component).ravel())
            stress = strains.elastic_stress((inside @ displacement).reshape(-1, weights.size), 1.0)
            toe = (on_toe @ displacement).reshape(len(stress), -1)
            if component == "torsion":
                toe_stress = strains.ROOT_HALF * np.abs(toe[5]) / (1 + POISSON)
            else:
                toe_stress = (toe[0] + POISSON * toe[2]) / (1 - POISSON**2)
            yield Field(component, mesh.nodal(stress), toe_stress)
