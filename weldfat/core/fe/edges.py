"""Quadratic edges of a section: the loads on its end, and the strains along its toe."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints
from weldfat.core.fe.mesh import SectionMesh
from weldfat.core.fe.shape import Shape
from weldfat.core.fe.strains import ROOT_HALF, Matrix, Quadrature
from weldfat.core.scans.curves import Points


class _Edges(NamedTuple):
    quadrature: Quadrature  # its gradients are along the edge
    tangents: Points


def _integrate(mesh: SectionMesh, edges: Ints, order: int) -> _Edges:
    s, weights = np.polynomial.legendre.leggauss(order)
    shapes = np.array([s * (s - 1) / 2, s * (s + 1) / 2, 1 - s**2]).T
    slopes = np.array([s - 0.5, s + 0.5, -2 * s]).T
    places, tangents = mesh.nodes[edges] @ shapes.T, mesh.nodes[edges] @ slopes.T
    stretch = np.abs(tangents)
    quadrature = Quadrature(
        edges,
        np.broadcast_to(shapes, (len(edges), *shapes.shape)),
        (slopes / stretch[..., None])[None],
        weights * stretch,
        np.array([places.real, places.imag]),
    )
    return _Edges(quadrature, tangents / stretch)


def end_forces(mesh: SectionMesh, shape: Shape, component: str) -> Floats:
    """Nodal forces, by node and direction, for a nominal stress of 1. A tube's are per radian."""
    points = _integrate(mesh, mesh.end, 3).quadrature
    y = points.places[1]
    stress = np.ones_like(y) if component == "axial" else y / shape.surface
    load = stress * points.weights * (y if shape.is_tube else 1)
    forces = np.zeros((len(mesh.nodes), 3 if shape.is_tube else 2))
    direction = 2 if component == "torsion" else 0
    np.add.at(forces[:, direction], mesh.end, np.einsum("eq,eqn->en", load, points.shapes))
    return forces


class ToeSurface:
    """Points on the toe arc, two an edge, at which the strain along an edge is most accurate.

    Strains here are in the surface's own axes: x along the arc, y normal to it, z along the weld.
    Only those within the surface are given; the others follow from its being free of stress.
    """

    def __init__(self, mesh: SectionMesh) -> None:
        self._is_arc = mesh.toe_is_arc
        self._points, self._tangents = _integrate(mesh, mesh.toe, 2)
        self._size = len(mesh.nodes)
        self.places: Points = (self._points.places[0] + 1j * self._points.places[1]).ravel()
        self.tangents: Points = self._tangents.ravel()

    def peak(self, values: Floats) -> complex:
        """Where on the arc the values are highest, from a parabola through the nearest ones."""
        best = self.places[values.argmax()]
        if not self._is_arc:
            return complex(best)
        near = np.argsort(np.abs(self.places - best))[:7]
        x = self.places[near].real - best.real
        curvature, slope, _ = np.polyfit(x, values[near], 2)
        top = np.clip(-slope / (2 * curvature), x.min(), x.max()) if curvature < 0 else 0.0
        return complex(best.real + top, np.polyval(np.polyfit(x, self.places[near].imag, 2), top))

    def other_peaks(self, values: Floats) -> list[complex]:
        """Up to eight more places, each with the highest value within half a millimetre."""
        near = np.abs(self.places[:, None] - self.places) < 0.5
        peaks = np.flatnonzero((values >= (near * values).max(axis=1)) & (values > 1))
        return [complex(place) for place in self.places[peaks[np.argsort(-values[peaks])[1:9]]]]

    def highest(self, values: Floats) -> float:
        """The top of a cubic through the nearest values, which has half the mesh's scatter."""
        if len(values) < 16 or not self._is_arc:
            return float(values.max())
        away = self.places - self.places[values.argmax()]
        near = np.argsort(np.abs(away))[:10]
        chord = away[near[-1]]
        way = np.abs(away[near]) / abs(chord) * np.sign((away[near] / chord).real)
        cubic = np.polyfit(way, values[near], 3)
        return float(np.polyval(cubic, np.linspace(way.min(), way.max(), 200)).max())

    def plane_strains(self) -> Matrix:
        return self._matrix([self._along(), {}, {}, {}], 2)

    def harmonic_strains(self, order: int) -> Matrix:
        points = self._points
        hoop = points.shapes / points.places[1][..., None]
        cos, sin = self._tangents.real[..., None], self._tangents.imag[..., None]
        shear = {
            0: -order * cos * hoop,
            1: -order * sin * hoop,
            2: points.gradients[0] - sin * hoop,
        }
        shear = {direction: ROOT_HALF * values for direction, values in shear.items()}
        return self._matrix([self._along(), {}, {1: hoop, 2: order * hoop}, {}, {}, shear], 3)

    def _along(self) -> dict[int, Floats]:
        slopes, tangents = self._points.gradients[0], self._tangents[..., None]
        return {0: slopes * tangents.real, 1: slopes * tangents.imag}

    def _matrix(self, rows: list[dict[int, Floats]], directions: int) -> Matrix:
        matrix = self._points.matrix(rows, directions)
        matrix.resize((matrix.shape[0], self._size * directions))
        return matrix
