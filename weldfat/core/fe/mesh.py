"""A joint's section in curved 6-node triangles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from skfem import Basis, ElementTriP2, MeshTri1, MeshTri2

from weldfat.core.arrays import Floats, Ints, Mask, floats
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.fe.lines import Curve, Line, Segment
from weldfat.core.fe.mesher import Sizing, Source, Spots, triangulate
from weldfat.core.fe.outline import Outline, joint_outline
from weldfat.core.fe.shape import DEFAULT_EDGES, Shape
from weldfat.core.fe.strains import Quadrature
from weldfat.core.scans.curves import Points, directions

# The sizes below hold for DEFAULT_EDGES. A shape with more edges has smaller ones.
_WIDE_ARC = 1.6  # radians; a toe arc that turns further gets more edges, in proportion
_CORNER_DIVISOR = 8  # an edge at an inner corner is the thickness over this
_SLIT_TIP_DIVISOR = 300  # and one at the tip of an unfused slit is the thickness over this
_GROWTH = 0.3  # mm of edge for each mm of distance from such places
_MOST_GROWTH = 0.6  # however few the shape's edges
_LARGEST_EDGE = 0.8  # of the thickness

# The edges along a measured contour.
_TURN_IN_HOLLOW = 0.06  # radians for each edge
_TURN_ELSEWHERE = 0.3  # radians, on a crest or high on a fillet's face
_LOW_ON_FILLET = 2  # mm above the plate, up to which a fillet's hollows are meshed finely
_NEAR_FOOT = 1.5  # mm from the toe's foot
_LONGEST_NEAR_FOOT = 0.1  # mm
_LONGEST_ELSEWHERE = 0.4  # mm
_CONTOUR_DIVISOR = 12  # no edge is longer than the thickness over this
_SHORTEST_ON_CONTOUR = 0.004  # mm

_LOCATING_PASSES = 4  # few are needed, since a curved element is close to its straight one


@dataclass(frozen=True)
class SectionMesh:
    """The nodes of a section, and the elements and edges that join them.

    Each row of `elements` holds three corners, then the middles of edges 01, 12 and 02. `toe` and
    `end` are the edges on the toe arc and on the loaded end. Each holds two ends, then the middle.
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
        """The matrix from an element's three points to its six nodes, for a linear field."""
        at_points = self.quadrature.shapes[0]
        linear = np.hstack([np.eye(3), [[0.5, 0, 0.5], [0.5, 0.5, 0], [0, 0.5, 0.5]]])
        return floats(np.linalg.solve(linear @ at_points.T, linear))

    def locate(self, points: Points) -> tuple[Ints, Floats]:
        """For each point the nodes of the element that holds it, and their weights."""
        first, second, third = self.nodes[self.elements[:, :3]].T
        along = second - first
        across = third - first
        area = _cross(along, across)

        # Each point's local coordinates in each straight triangle. It is in the one where the
        # least of its three area coordinates is highest.
        offset = points[:, None] - first
        xi = _cross(offset, across) / area
        eta = _cross(along, offset) / area
        holder = np.minimum(np.minimum(xi, eta), 1 - xi - eta).argmax(axis=1)
        each = np.arange(len(points))
        local = np.array([xi[each, holder], eta[each, holder]])

        # Correct the coordinates for the curved edges.
        nodes = self.elements[holder]
        for _ in range(_LOCATING_PASSES):
            miss = points - (_shapes(local) * self.nodes[nodes]).sum(axis=1)
            local[0] += _cross(miss, across[holder]) / area[holder]
            local[1] += _cross(along[holder], miss) / area[holder]
        return nodes, _shapes(local)


def _cross(one: Points, other: Points) -> Floats:
    """The cross product of vectors in the plane."""
    return (one.conj() * other).imag


def _shapes(local: Floats) -> Floats:
    """The shape functions at local coordinates, by point and node."""
    return np.array([ElementTriP2().lbasis(local, node)[0] for node in range(6)]).T


def joint_mesh(shape: Shape, whole_thickness: bool = True, longest: float = 1 / 12) -> SectionMesh:
    """The mesh of the section to one side of the weld's centre.

    Without `whole_thickness`, a two-sided joint is meshed above its middle plane only.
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
    """How large the elements are: small on the toe, at inner corners and at a slit's tip."""
    thickness = shape.thickness
    scale = DEFAULT_EDGES / shape.edges
    sources: list[Source | Spots] = []
    if isinstance(outline.toe, Curve):
        sources.append(_along_contour(shape, outline.toe, scale))
    else:
        edge = outline.toe.length / DEFAULT_EDGES / max(1, abs(outline.toe.turn) / _WIDE_ARC)
        sources.append(Source(outline.toe, min(edge, thickness * longest) * scale))
    for corner in outline.corners:
        sources.append(Source(Segment(corner, corner), thickness / _CORNER_DIVISOR * scale))
    if outline.slit:
        tip = outline.slit.end
        sources.append(Source(Segment(tip, tip), thickness / _SLIT_TIP_DIVISOR * scale**2))
    growth = min(_GROWTH * scale, _MOST_GROWTH)
    largest = _LARGEST_EDGE * thickness * min(scale, 1)
    return Sizing(sources, growth, largest)


def _along_contour(shape: Shape, curve: Curve, scale: float) -> Spots:
    """Edge sizes along a measured contour, which are smallest in its hollows and near its foot."""
    curvature = -np.gradient(directions(curve.points), curve.way)  # above zero in a hollow
    needs_fine_edges = curvature > 0
    if not shape.is_butt:
        needs_fine_edges &= curve.points.imag < shape.surface + _LOW_ON_FILLET
    turn = np.where(needs_fine_edges, _TURN_IN_HOLLOW, _TURN_ELSEWHERE)
    by_curvature = turn / np.maximum(np.abs(curvature), 1e-9)

    is_near_foot = np.abs(curve.points - complex(shape.foot, shape.surface)) < _NEAR_FOOT
    longest = np.where(is_near_foot, _LONGEST_NEAR_FOOT, _LONGEST_ELSEWHERE)
    longest = np.minimum(longest, shape.thickness / _CONTOUR_DIVISOR)
    sizes = np.clip(by_curvature, _SHORTEST_ON_CONTOUR, longest) * scale

    # Cut the contour into stretches about as long as an edge, and keep the least size of each.
    stretch = np.cumsum(np.gradient(curve.way) / sizes).astype(int)
    order = np.lexsort((sizes, stretch))
    _, first_of_stretch = np.unique(stretch[order], return_index=True)
    least = order[first_of_stretch]
    return Spots(curve.points[least], sizes[least])


def _numbers_of_copies(is_copied: Mask) -> Ints:
    """The number of each point's copy, when copies follow all points; else its own number."""
    count = len(is_copied)
    numbers = np.arange(count)
    numbers[is_copied] = count + np.arange(np.count_nonzero(is_copied))
    return numbers


def _open_slit(points: Points, triangles: Ints, slit: Segment) -> tuple[Points, Ints]:
    """Give the triangles on one side their own nodes along the slit, short of its tip."""
    tolerance = 1e-9 * slit.length
    on_slit = (slit.distance(points) < tolerance) & (np.abs(points - slit.end) > tolerance)
    twins = _numbers_of_copies(on_slit)
    beyond = points[triangles].mean(axis=1).real > slit.start.real
    triangles = np.where(beyond[:, None], twins[triangles], triangles)
    return np.concatenate([points, points[on_slit]]), triangles


def _mirror(points: Points, triangles: Ints) -> tuple[Points, Ints]:
    """Add the mirror image below y = 0."""
    above = points.imag > 0
    images = _numbers_of_copies(above)
    return np.concatenate([points, points[above].conj()]), np.vstack([triangles, images[triangles]])


def curved_mesh(points: Points, triangles: Ints, arcs: Sequence[Line]) -> SectionMesh:
    """Quadratic elements whose boundary edges follow the arcs. The first arc is the toe."""
    corners = np.array([points.real, points.imag])
    straight = MeshTri1(corners, np.ascontiguousarray(triangles.T))
    middles = points[straight.facets].mean(axis=0)
    nodes = np.concatenate([points, middles])
    outer = straight.boundary_facets()
    edges = np.vstack([straight.facets[:, outer], len(points) + outer]).T
    tolerance = 1e-10 * np.abs(points).max()

    # Move the middle node of each edge on an arc onto that arc, and likewise in the mirror image.
    ends = nodes[edges[:, :2]]
    edges_by_arc = []
    for arc in arcs:
        on_arc = (arc.distance(ends) < tolerance).all(axis=1)
        edges_by_arc.append(edges[on_arc])
        moved = edges[on_arc, 2]
        nodes[moved] = arc.nearest(nodes[moved])
        on_image = (arc.distance(ends.conj()) < tolerance).all(axis=1)
        moved = edges[on_image, 2]
        nodes[moved] = arc.nearest(nodes[moved].conj()).conj()

    mesh = replace(MeshTri2.from_mesh(straight), doflocs=np.array([nodes.real, nodes.imag]))
    basis = Basis(mesh, ElementTriP2(), intorder=2, disable_doflocs=True)
    signs = np.sign(basis.mapping.detDF(basis.X))
    if (signs != signs[:, :1]).any():
        raise Unsolved(Fault.INVERTED_ELEMENT)
    on_end = (nodes[edges].real > points.real.max() - tolerance).all(axis=1)
    return SectionMesh(
        nodes=nodes,
        elements=basis.element_dofs.T,
        toe=edges_by_arc[0],
        end=edges[on_end],
        quadrature=Quadrature.of(basis),
        toe_is_arc=isinstance(arcs[0], Segment),
    )
