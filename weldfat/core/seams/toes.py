"""Lines where a solid's surface folds inwards, which may be the toes of welds."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints
from weldfat.core.seams.chains import chain_points, chains
from weldfat.core.seams.elements import Element
from weldfat.core.seams.lines import Toe, tangents
from weldfat.core.seams.mesh import Mesh
from weldfat.core.seams.vectors import cross, dot, unit

FOLD = np.radians(20)  # A surface that turns by less than this counts as smooth.


class _FaceEdges(NamedTuple):
    """Edges of free faces. An edge is listed once for each of its faces.

    `nodes` are the numbers of its start, middle and end. At its middle, `normal` is the face's
    outward normal, and `into_face` leads from the edge across the face.
    """

    nodes: Ints
    normal: Floats
    into_face: Floats


def _edges_of_face(mesh: Mesh, element: Element, face_number: int) -> Iterator[_FaceEdges]:
    """Each edge of one face, in all the elements of one kind that have that face free."""
    face = element.faces[face_number]
    is_free = mesh.free_faces[element][:, face_number]
    cells = mesh.cells[element][is_free]
    points = mesh.nodes[cells]
    face_centre = element.nodes[np.unique(face)].mean(axis=0)
    is_on_face = np.isin(element.edges, face).all(axis=1)
    for edge_number in np.flatnonzero(is_on_face):
        start, end = element.edges[edge_number]
        middle = element.corners + edge_number
        # Three local directions from the edge's middle are mapped into space.
        origin = element.nodes[middle]
        directions = np.array([element.nodes[end], face_centre, element.centre]) - origin
        slopes = element.shapes(origin + directions) - element.shapes(origin - directions)
        along, into_face, into_metal = (slopes @ points).swapaxes(0, 1)
        normal = unit(cross(along, into_face))
        normal *= -np.sign(dot(normal, into_metal))[:, None]
        yield _FaceEdges(cells[:, [start, middle, end]], normal, unit(into_face))


def _surface_edges(mesh: Mesh) -> _FaceEdges:
    """Each edge of each free face of the mesh."""
    parts: list[_FaceEdges] = []
    for element in mesh.cells:
        for face_number in range(len(element.faces)):
            parts.extend(_edges_of_face(mesh, element, face_number))
    return _FaceEdges(
        nodes=np.concatenate([part.nodes for part in parts]),
        normal=np.concatenate([part.normal for part in parts]),
        into_face=np.concatenate([part.into_face for part in parts]),
    )


def _folded_edges(mesh: Mesh) -> Ints:
    """The start, middle and end node of each edge at which the surface folds inwards."""
    nodes, normal, into_face = _surface_edges(mesh)
    # The two faces of an edge share its middle node, so sorting by that brings them together.
    order = np.argsort(nodes[:, 1], kind="stable")
    is_pair = nodes[order[1:], 1] == nodes[order[:-1], 1]
    one = order[:-1][is_pair]
    other = order[1:][is_pair]
    is_sharp = dot(normal[one], normal[other]) < np.cos(FOLD)
    is_inward = dot(into_face[other], normal[one]) > 0
    edges: Ints = nodes[one[is_sharp & is_inward]]
    has_length = edges[:, 0] != edges[:, 2]
    return np.asarray(edges[has_length])


def folds(mesh: Mesh) -> list[Toe]:
    """Edges that fold in by over 20 degrees, chained until they branch or turn a corner."""
    edges = _folded_edges(mesh)
    edge_points = mesh.nodes[edges]
    along = unit(edge_points[:, 2] - edge_points[:, 0])
    toes = []
    for chain in chains(edges[:, [0, 2]], along):
        points = chain_points(edge_points, chain)
        toes.append(Toe(points, tangents(points), away=np.zeros_like(points), junction=points))
    return toes
