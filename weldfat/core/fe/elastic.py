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

# The longest edge on the toe, over the thickness. A small crack under a wide toe needs the stress
# within 0.1 %.
_LONGEST = 0.01
_OTHER_PEAKS_DEPTH = 0.85  # of the thickness, down to which a measured toe's lesser peaks count
_FIRST_DEPTH_DIVISOR = 200  # a path's first step is the toe radius or the thickness over this
# The points of a path in its first eighth, its middle, and its last eighth if no toe is there.
_NEAR_POINTS = 50
_MIDDLE_POINTS = 37
_FAR_POINTS = 7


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
        """The same for mixed loads. `shares` has the axial and the bending stress of each."""
        axial = self.paths["axial"]
        bending = self.paths["bending"]
        bending_normal = np.interp(axial.depth, bending.depth, bending.normal)
        bending_principal = np.interp(axial.depth, bending.depth, bending.principal)
        kt = {}
        paths = {}
        for load, (pull, bend) in shares.items():
            kt[load] = pull * self.kt["axial"] + bend * self.kt["bending"]
            normal = pull * axial.normal + bend * bending_normal
            principal = pull * axial.principal + bend * bending_principal
            paths[load] = Path(axial.x, axial.depth, normal, principal)
        return Concentration(kt, paths, self.unknowns)


class Field(NamedTuple):
    """The solution for one kind of load at a nominal stress of 1.

    `nodal_stress` is by component and node. `toe_stress` is the stress along the toe's surface at
    each of its points, or the shear there under torsion.
    """

    component: str
    nodal_stress: Floats
    toe_stress: Floats


def stress_concentration(shape: Shape) -> Concentration:
    """Solve a joint under each kind of load that it can carry."""
    mesh = joint_mesh(shape, longest=_LONGEST)
    surface = ToeSurface(mesh)
    kt = {}
    paths = {}
    for field in solve_fields(mesh, shape, surface):
        path = _path_below_peak(mesh, shape, surface, field)
        kt[field.component] = surface.highest(field.toe_stress)
        path.principal[0] = kt[field.component]  # the surface's own value is the more accurate
        paths[field.component] = path
    return Concentration(kt, paths, len(mesh.nodes) * shape.directions)


def _path_below_peak(mesh: SectionMesh, shape: Shape, surface: ToeSurface, field: Field) -> Path:
    peak = surface.peak(field.toe_stress)
    depth = path_depths(shape, peak)
    normal, principal = _stresses_below(mesh, field, peak, depth)
    if shape.contour:
        # A ripple may have the highest peak while another notch's stress goes deeper.
        counts = depth < _OTHER_PEAKS_DEPTH * shape.thickness
        for place in surface.other_peaks(field.toe_stress):
            other_normal, other_principal = _stresses_below(mesh, field, place, depth)
            normal = np.where(counts, np.maximum(normal, other_normal), normal)
            principal = np.where(counts, np.maximum(principal, other_principal), principal)
    return Path(peak.real, depth, normal, principal)


def _stresses_below(
    mesh: SectionMesh, field: Field, start: complex, depth: Floats
) -> tuple[Floats, Floats]:
    """The normal and the principal stress of a `Path` that runs down from `start`."""
    stress = sample(mesh, field.nodal_stress, start, depth)
    if field.component == "torsion":
        shear_yz = strains.ROOT_HALF * stress[4]
        shear_xz = strains.ROOT_HALF * stress[5]
        return shear_xz, np.hypot(shear_yz, shear_xz)
    return stress[0], strains.largest_principal(stress)


def axial_field(shape: Shape) -> tuple[SectionMesh, Floats, complex]:
    """The mesh, the largest principal stress at its nodes under axial load, and where it peaks."""
    mesh = joint_mesh(shape, longest=_LONGEST)
    surface = ToeSurface(mesh)
    field = next(solve_fields(mesh, shape, surface))
    return mesh, strains.largest_principal(field.nodal_stress), surface.peak(field.toe_stress)


def path_depths(shape: Shape, start: complex) -> Floats:
    """Depths from a point of the toe to the far face, close together near a toe."""
    below_origin = start.imag if shape.is_two_sided else shape.thickness - shape.surface
    through = start.imag + below_origin
    first = min(shape.toe_radius, shape.thickness) / _FIRST_DEPTH_DIVISOR
    near = np.concatenate([[0], np.geomspace(first, through / 8, _NEAR_POINTS, endpoint=False)])
    middle = np.linspace(through / 8, 7 * through / 8, _MIDDLE_POINTS)
    far = near[::-1] if shape.is_two_sided else np.linspace(through / 8, 0, _FAR_POINTS)[1:]
    return np.concatenate([near, middle, through - far])


def sample(mesh: SectionMesh, nodal: Floats, start: complex, depth: Floats) -> Floats:
    """Nodal values at depths straight below a point."""
    nodes, weights = mesh.locate(np.asarray(start - 1j * depth))
    return floats((nodal[:, nodes] * weights).sum(axis=-1))


class _Problem(NamedTuple):
    """The strain matrices inside and on the toe, and the loads that share their stiffness."""

    inside: strains.Matrix
    on_toe: strains.Matrix
    components: tuple[str, ...]


def solve_fields(mesh: SectionMesh, shape: Shape, surface: ToeSurface) -> Iterator[Field]:
    """The solution for each kind of load, the axial one first. Young's modulus is taken as 1."""
    free = free_displacements(mesh, shape)
    weights = mesh.quadrature.weights.ravel()
    if shape.is_tube:
        weights = weights * mesh.quadrature.places[1].ravel()
    shear, bulk = strains.moduli(1.0)
    for inside, on_toe, components in _problems(mesh.quadrature, shape, surface):
        solve = factorize(strains.stiffness(inside, weights, shear, bulk), free)
        for component in components:
            displacement = solve(end_forces(mesh, shape, component).ravel())
            strain = (inside @ displacement).reshape(-1, weights.size)
            stress = strains.elastic_stress(strain, 1.0)
            toe_strain = (on_toe @ displacement).reshape(len(stress), -1)
            yield Field(component, mesh.nodal(stress), _surface_stress(component, toe_strain))


def _problems(points: strains.Quadrature, shape: Shape, surface: ToeSurface) -> list[_Problem]:
    if not shape.is_tube:
        inside = strains.plane_strains(points)
        return [_Problem(inside, surface.plane_strains(), ("axial", "bending"))]
    components_by_order = {0: ("axial", "torsion"), 1: ("bending",)}
    return [
        _Problem(strains.harmonic_strains(points, order), surface.harmonic_strains(order), loads)
        for order, loads in components_by_order.items()
    ]


def _surface_stress(component: str, strain: Floats) -> Floats:
    """Hooke's law on a free surface, for a Young's modulus of 1."""
    if component == "torsion":
        return floats(strains.ROOT_HALF * np.abs(strain[5]) / (1 + POISSON))
    return floats((strain[0] + POISSON * strain[2]) / (1 - POISSON**2))
