"""A joint's section in curved 6-node triangles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from skfem import Basis, ElementTriP2, MeshTri1, MeshTri2

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.fe.lines import Curve, Line, Segment
from weldfat.core.fe.mesher import Sizing, Source, Spots, triangulate
from weldfat.core.fe.outline import Outline, joint_outline
from weldfat.core.fe.shape import Shape
from weldfat.core.fe.strains import Quadrature
from weldfat.core.scans.curves import Points, directions


@dataclass(frozen=True)
class SectionMesh:
    """`elements` hold three corners, then the middles of edges 01, 12 and 02.

    `toe` and `end` are the edges on the toe arc and the loaded end: two ends, then the middle.
    """

    nodes: Points
    elements: Ints
    toe: Ints
    end: Ints
    quadrature: Quadrature
    toe_is_arc: bool = True

    def nodal(self, values: Floats) -> Floats:
        """Values at the integration points, carried to the nodes and averaged there."""
        by_element = values.reshape(len(values), len(self.elements), -1) @ self._extrapolation
        nodes = self.elements.ravel()
        sums = [np.bincount(nodes, component.ravel()) for component in by_element]
        return floats(sums / np.bincount(nodes))

    @cached_property
    def _extrapolation(self) -> Floats:
        at_points = self.quadrature.shapes[0]
        linear = np.hstack([np.eye(3), [[0.5, 0, 0.5], [0.5, 0.5, 0], [0, 0.5, 0.5]]])
        return floats(np.linalg.solve(linear @ at_points.T, linear))

    def locate(self, points: Points) -> tuple[Ints, Floats]:
        """For each point the nodes of the element that holds it, and their weights."""
        first, second, third = self.nodes[self.elements[:, :3]].T
        area = ((second - first).conj() * (third - first)).imag
        offset = points[:, None] - first
        xi = (offset.conj() * (third - first)).imag / area
        eta = ((second - first).conj() * offset).imag / area
        holder = np.minimum(np.minimum(xi, eta), 1 - xi - eta).argmax(axis=1)
        local = np.array([values[np.arange(len(points)), holder] for values in (xi, eta)])
        nodes = self.elements[holder]
        along, across = (second - first)[holder], (third - first)[holder]
        for _ in range(4):  # a curved element is close to its straight one
            miss = points - (_shapes(local) * self.nodes[nodes]).sum(axis=1)
            local += (
                np.array([(miss.conj() * across).imag, (along.conj() * miss).imag]) / area[holder]
            )
        return nodes, _shapes(local)


def _shapes(local: Floats) -> Floats:
    return np.array([ElementTriP2().lbasis(local, node)[0] for node in range(6)]).T


def joint_mesh(shape: Shape, whole_thickness: bool = True, longest: float = 1 / 12) -> SectionMesh:
    """The section to one side of the weld; only its upper half if two-sided and that will do.

    An edge on the toe's arc is at most `longest` times the thickness.
    """
    outline = joint_outline(shape)
    inner = [outline.slit] if outline.slit else []
    points, triangles = triangulate(outline.boundary, inner, _sizing(shape, outline, longest))
    if outline.slit:
        points, triangles = _open_slit(points, triangles, outline.slit)
    if shape.is_two_sided and whole_thickness:
        points, triangles = _mirror(points, triangles)
    return curved_mesh(points, triangles, [line for line in outline.boundary if line.turn])


def _sizing(shape: Shape, outline: Outline, longest: float) -> Sizing:
    t, fineness = shape.thickness, 12 / shape.edges
    sources: list[Source | Spots]
    if isinstance(outline.toe, Curve):
        sources = [_along_contour(shape, outline.toe, fineness)]
    else:
        arc = outline.toe.length / 12 / max(1, abs(outline.toe.turn) / 1.6)
        sources = [Source(outline.toe, min(arc, t * longest) * fineness)]
    sources += [Source(Segment(corner, corner), t / 8 * fineness) for corner in outline.corners]
    if outline.slit:
        sources.append(Source(Segment(outline.slit.end, outline.slit.end), t / 300 * fineness**2))
    return Sizing(sources, min(0.3 * fineness, 0.6), 0.8 * t * min(fineness, 1))


def _along_contour(shape: Shape, curve: Curve, fineness: float) -> Spots:
    """An edge turns by a few degrees in a hollow, and by more on a crest or high on the face."""
    bend = -np.gradient(directions(curve.points), curve.way)
    is_low = curve.points.imag < shape.surface + (np.inf if shape.type.endswith("butt") else 2)
    turn = np.where(is_low & (bend > 0), 0.06, 0.3)
    is_near = np.abs(curve.points - complex(shape.foot, shape.surface)) < 1.5
    largest = np.minimum(np.where(is_near, 0.1, 0.4), shape.thickness / 12)
    sizes = np.clip(turn / np.maximum(np.abs(bend), 1e-9), 0.004, largest) * fineness
    # The least of each stretch that is about as long as an edge.
    stretch = np.cumsum(np.gradient(curve.way) / sizes).astype(int)
    order = np.lexsort((sizes, stretch))
    least = order[np.unique(stretch[order], return_index=True)[1]]
    return Spots(curve.points[least], sizes[least])


def _open_slit(points: Points, triangles: Ints, slit: Segment) -> tuple[Points, Ints]:
    """Give the triangles on one side their own nodes along the slit, short of its tip."""
    tolerance = 1e-9 * slit.length
    on_slit = (slit.distance(points) < tolerance) & (np.abs(points - slit.end) > tolerance)
    twins = np.where(on_slit, len(points) + np.cumsum(on_slit) - 1, np.arange(len(points)))
    beyond = points[triangles].mean(axis=1).real > slit.start.real
    triangles = np.where(beyond[:, None], twins[triangles], triangles)
    return np.concatenate([points, points[on_slit]]), triangles


def _mirror(points: Points, triangles: Ints) -> tuple[Points, Ints]:
    above = points.imag > 0
    images = np.where(above, len(points) + np.cumsum(above) - 1, np.arange(len(points)))
    return np.concatenate([points, points[above].conj()]), np.vstack([triangles, images[triangles]])


def curved_mesh(points: Points, triangles: Ints, arcs: Sequence[Line]) -> SectionMesh:
    """Quadratic elements whose boundary edges follow the arcs. The first arc is the toe."""
    corners = np.array([points.real, points.imag])
    straight = MeshTri1(corners, np.ascontiguousarray(triangles.T))
    nodes = np.concatenate([points, points[straight.facets].mean(axis=0)])
    outer = straight.boundary_facets()
    edges = np.vstack([straight.facets[:, outer], len(points) + outer]).T
    tolerance = 1e-10 * np.abs(points).max()
    on_arcs = []
    for arc in arcs:
        on_arcs.append(edges[(arc.distance(nodes[edges[:, :2]]) < tolerance).all(axis=1)])
        nodes[on_arcs[-1][:, 2]] = arc.nearest(nodes[on_arcs[-1][:, 2]])
        image = edges[(arc.distance(nodes[edges[:, :2]].conj()) < tolerance).all(axis=1), 2]
        nodes[image] = arc.nearest(nodes[image].conj()).conj()
    mesh = replace(MeshTri2.from_mesh(straight), doflocs=np.array([nodes.real, nodes.imag]))
    basis = Basis(mesh, ElementTriP2(), intorder=2, disable_doflocs=True)
    signs = np.sign(basis.mapping.detDF(basis.X))
    if (signs != signs[:, :1]).any():
        raise Unsolved(Fault.INVERTED_ELEMENT)
    end = edges[(nodes[edges].real > points.real.max() - tolerance).all(axis=1)]
    is_arc = isinstance(arcs[0], Segment)
    return SectionMesh(nodes, basis.element_dofs.T, on_arcs[0], end, Quadrature.of(basis), is_arc)
