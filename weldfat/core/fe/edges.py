"""Quadratic edges of a section: the loads on its end, and the strains along its toe."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints
from weldfat.core.fe.mesh import SectionMesh
from weldfat.core.fe.shape import Shape
from weldfat.core.fe.strains import ROOT_HALF, Matrix, Quadrature, Row
from weldfat.core.scans.curves import Points

_PARABOLA_POINTS = 7  # that are fitted to find where a peak lies
_CUBIC_POINTS = 10  # that are fitted to find how high it is
_LEAST_POINTS_FOR_CUBIC = 16  # on the whole arc; with fewer, the highest value is taken as it is
_CUBIC_SAMPLES = 200
_PEAK_SPACING = 0.5  # mm; a value is a peak if none this close to it is higher
_MOST_OTHER_PEAKS = 8


class _Edges(NamedTuple):
    """Integration points on edges. The gradients are along the edge; the tangents have length 1."""

    quadrature: Quadrature
    tangents: Points


def _integrate(mesh: SectionMesh, edges: Ints, count: int) -> _Edges:
    """So many Gauss points on each edge, along which `s` runs from -1 to 1."""
    s, weights = np.polynomial.legendre.leggauss(count)
    shapes = np.array([s * (s - 1) / 2, s * (s + 1) / 2, 1 - s**2]).T
    slopes = np.array([s - 0.5, s + 0.5, -2 * s]).T
    places = mesh.nodes[edges] @ shapes.T
    tangents = mesh.nodes[edges] @ slopes.T
    stretch = np.abs(tangents)
    quadrature = Quadrature(
        nodes=edges,
        shapes=np.broadcast_to(shapes, (len(edges), *shapes.shape)),
        gradients=(slopes / stretch[..., None])[None],
        weights=weights * stretch,
        places=np.array([places.real, places.imag]),
    )
    return _Edges(quadrature, tangents / stretch)


def end_forces(mesh: SectionMesh, shape: Shape, component: str) -> Floats:
    """Nodal forces, by node and direction, for a nominal stress of 1. A tube's are per radian."""
    points = _integrate(mesh, mesh.end, count=3).quadrature
    y = points.places[1]
    stress = np.ones_like(y) if component == "axial" else y / shape.surface
    load = stress * points.weights
    if shape.is_tube:
        load = load * y
    forces = np.zeros((len(mesh.nodes), shape.directions))
    direction = 2 if component == "torsion" else 0
    np.add.at(forces[:, direction], mesh.end, np.einsum("eq,eqn->en", load, points.shapes))
    return forces


class ToeSurface:
    """The two points of each edge on the toe arc at which the strain along it is most accurate.

    Strains here are in the surface's own axes: x along the arc, y normal to it, z along the weld.
    Only those within the surface are given; the others follow from its being free of stress.
    """

    def __init__(self, mesh: SectionMesh) -> None:
        self._is_arc = mesh.toe_is_arc
        self._points, self._tangents = _integrate(mesh, mesh.toe, count=2)
        self._node_count = len(mesh.nodes)
        x, y = self._points.places
        self.places: Points = (x + 1j * y).ravel()
        self.tangents: Points = self._tangents.ravel()

    def peak(self, values: Floats) -> complex:
        """Where on the arc the values are highest, from a parabola through the nearest ones."""
        best = self.places[values.argmax()]
        if not self._is_arc:
            return complex(best)
        near = np.argsort(np.abs(self.places - best))[:_PARABOLA_POINTS]
        x = self.places[near].real - best.real
        curvature, slope, _ = np.polyfit(x, values[near], 2)
        shift = np.clip(-slope / (2 * curvature), x.min(), x.max()) if curvature < 0 else 0.0
        arc = np.polyfit(x, self.places[near].imag, 2)
        return complex(best.real + shift, np.polyval(arc, shift))

    def other_peaks(self, values: Floats) -> list[complex]:
        """The places of the next highest peaks after the highest. Only values above 1 count."""
        is_near = np.abs(self.places[:, None] - self.places) < _PEAK_SPACING
        highest_nearby = np.where(is_near, values, 0).max(axis=1)
        peaks = np.flatnonzero((values >= highest_nearby) & (values > 1))
        ranked = peaks[np.argsort(-values[peaks])]
        return [complex(place) for place in self.places[ranked[1 : 1 + _MOST_OTHER_PEAKS]]]

    def highest(self, values: Floats) -> float:
        """The top of a cubic through the values near the highest.

        It scatters half as much from mesh to mesh as the highest value itself.
        """
        if len(values) < _LEAST_POINTS_FOR_CUBIC or not self._is_arc:
            return float(values.max())
        away = self.places - self.places[values.argmax()]
        near = np.argsort(np.abs(away))[:_CUBIC_POINTS]
        chord = away[near[-1]]
        side = np.sign((away[near] / chord).real)
        position = np.abs(away[near]) / abs(chord) * side
        cubic = np.polyfit(position, values[near], 3)
        samples = np.linspace(position.min(), position.max(), _CUBIC_SAMPLES)
        return float(np.polyval(cubic, samples).max())

    def plane_strains(self) -> Matrix:
        """The matrix from a plate's displacements to its strains. Only xx is not zero."""
        return self._matrix([self._along_arc(), {}, {}, {}], directions=2)

    def harmonic_strains(self, order: int) -> Matrix:
        """The matrix from one harmonic of a tube's displacements to the strains xx, zz and xz."""
        points = self._points
        hoop = points.shapes / points.places[1][..., None]
        cos = self._tangents.real[..., None]
        sin = self._tangents.imag[..., None]
        zz = {1: hoop, 2: order * hoop}
        xz = {
            0: ROOT_HALF * (-order * cos * hoop),
            1: ROOT_HALF * (-order * sin * hoop),
            2: ROOT_HALF * (points.gradients[0] - sin * hoop),
        }
        return self._matrix([self._along_arc(), {}, zz, {}, {}, xz], directions=3)

    def _along_arc(self) -> Row:
        slopes = self._points.gradients[0]
        tangents = self._tangents[..., None]
        return {0: slopes * tangents.real, 1: slopes * tangents.imag}

    def _matrix(self, rows: list[Row], directions: int) -> Matrix:
        """The rows' matrix, widened to take the displacements of the whole mesh."""
        matrix = self._points.matrix(rows, directions)
        matrix.resize((matrix.shape[0], self._node_count * directions))
        return matrix
