"""A stiffness matrix, factorized once and solved many times."""

from collections.abc import Callable

import numpy as np
from scipy.sparse.linalg import splu

from weldfat.core.arrays import Floats, Mask
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.fe.strains import Matrix


def factorize(matrix: Matrix, free: Mask) -> Callable[[Floats], Floats]:
    """A function from forces to displacements. Those that are not `free` are held at zero."""
    index = np.flatnonzero(free)
    try:
        factors = splu(
            matrix[index][:, index].tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:
        raise Unsolved(Fault.SINGULAR, error) from None

    def solve(forces: Floats) -> Floats:
        displacements = np.zeros_like(forces)
        displacements[index] = factors.solve(forces[index])
        return displacements

    return solve
