"""How a joint's section is held."""

import numpy as np

from weldfat.core.arrays import Mask
from weldfat.core.fe.mesh import SectionMesh
from weldfat.core.fe.shape import Shape


def free_displacements(mesh: SectionMesh, shape: Shape) -> Mask:
    """Which displacements are free, ordered by node and direction.

    A plate is symmetric about the weld's centre and free to bend. A tube's base is fixed.
    """
    x = mesh.nodes.real
    y = mesh.nodes.imag
    tolerance = 1e-9 * shape.thickness
    at_back = x < x.min() + tolerance
    if shape.is_tube:
        return np.repeat(~at_back, shape.directions)
    if y.min() > -tolerance:  # the upper half alone, which is symmetric about the middle plane
        held_in_y = y < tolerance
    else:  # one node is enough: the one on the back that is nearest to the middle plane
        back = np.flatnonzero(at_back)
        held_in_y = np.zeros(len(y), dtype=bool)
        held_in_y[back[np.abs(y[back]).argmin()]] = True
    return ~np.column_stack([at_back, held_in_y]).ravel()
