"""Lines where a solid's surface folds inwards, which may be the toes of welds."""

import numpy as np

from weldfat.core.arrays import Floats, Ints
from weldfat.core.seams.chains import chains, strung
from weldfat.core.seams.lines import Toe, tangents
from weldfat.core.seams.mesh import Mesh
from weldfat.core.seams.vectors import cross, dot, unit

FOLD = np.radians(20)


def _surface_edges(mesh: Mesh) -> tuple[Ints, Floats, Floats]:
    """For each edge of each free face: its three nodes, and at its middle the face's normal and
    the way into the face."""
    found = []
    for element, cells in mesh.cells.items():
        for side, face in enumerate(element.faces):
            own = cells[mesh.free_faces[element][:, side]]
            points, centre = mesh.nodes[own], element.nodes[np.unique(face)].mean(axis=0)
            for number in np.flatnonzero(np.isin(element.edges, face).all(axis=1)):
                (start, end), middle = element.edges[number], element.corners + number
                at = element.nodes[middle]
                ways = np.array([element.nodes[end], centre, element.centre]) - at
                slopes = element.shapes(at + ways) - element.shapes(at - ways)
                along, across, inward = (slopes @ points).swapaxes(0, 1)
                normal = unit(cross(along, across))
                normal *= -np.sign(dot(normal, inward))[:, None]
                found.append((own[:, [start, middle, end]], normal, unit(across)))
    nodes, normal, across = map(np.concatenate, zip(*found, strict=True))
    return nodes, normal, across


def folds(mesh: Mesh) -> list[Toe]:
    """Edges that fold in by over 20 degrees, chained until they branch or turn a corner."""
    nodes, normal, across = _surface_edges(mesh)
    order = np.argsort(nodes[:, 1], kind="stable")
    is_pair = nodes[order[1:], 1] == nodes[order[:-1], 1]
    one, other = order[:-1][is_pair], order[1:][is_pair]
    is_sharp = dot(normal[one], normal[other]) < np.cos(FOLD)
    is_inward = dot(across[other], normal[one]) > 0
    edges = nodes[one[is_sharp & is_inward]]
    edges = edges[edges[:, 0] != edges[:, 2]]
    places = mesh.nodes[edges]
    lines = (
        strung(places, *chain) for chain in chains(edges[:, ::2], unit(places[:, 2] - places[:, 0]))
    )
    return [Toe(points, tangents(points), 0 * points, points) for points in lines]
