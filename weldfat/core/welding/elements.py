"""The weld's elements for stress: the section in generalized plane strain, or swept into bricks.

Bricks that lie behind each other along the weld share one strain matrix. Points are ordered by
element of the section, integration point, and layer along the weld.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.linalg import LinAlgError, cho_solve_banded, cholesky_banded
from scipy.sparse.csgraph import reverse_cuthill_mckee

from weldfat.core.arrays import Floats, Ints, Mask, floats
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.fe.linear import factorize
from weldfat.core.fe.strains import ROOT_HALF, elastic_stress
from weldfat.core.welding.section import WeldSection

# Each shear component, and the two directions that it couples.
_SHEARS = ((3, 0, 1), (4, 1, 2), (5, 0, 2))


class Elements:
    """Strains from displacements, and forces from stresses. Both are by component and point.

    The strain `matrices` are by element, component, point and the element's unknown. `weights`
    are by element and point. `unknowns` gives the numbers of each element's unknowns in the whole
    model, by element, unknown and layer.
    """

    def __init__(
        self, matrices: Floats, weights: Floats, unknowns: Ints, mean_dilatation: bool
    ) -> None:
        self.weights = weights
        self.unknowns = unknowns
        self.size = int(unknowns.max()) + 1
        self.layers = unknowns.shape[2]
        count, self.components, self.points, width = matrices.shape
        self._shares = weights / weights.sum(axis=1, keepdims=True)
        if mean_dilatation:  # the B-bar method, without which yielding elements lock
            dilatation = matrices[:, :3].sum(axis=1)
            mean = np.einsum("eqd,eq->ed", dilatation, self._shares)
            matrices[:, :3] += (mean[:, None] - dilatation)[:, None] / 3

        self._matrices = matrices.reshape(count, -1, width)
        weighted = (matrices * weights[:, None, :, None]).reshape(count, -1, width)
        self._weighted = weighted.transpose(0, 2, 1).copy()
        # Each element's stiffness, for a Young's modulus of 1.
        by_component = elastic_stress(matrices.swapaxes(0, 1), 1.0)
        stresses = by_component.swapaxes(0, 1).reshape(count, -1, width)
        self._stiffness = self._weighted @ stresses

    def strain(self, displacement: Floats) -> Floats:
        strain = self._matrices @ displacement[self.unknowns]
        by_element = strain.reshape(len(strain), self.components, -1)
        return by_element.transpose(1, 0, 2).reshape(self.components, -1)

    def forces(self, stress: Floats) -> Floats:
        by_element = stress.reshape(self.components, len(self.weights), -1).transpose(1, 0, 2)
        forces = self._weighted @ by_element.reshape(len(self.weights), -1, self.layers)
        return floats(np.bincount(self.unknowns.ravel(), forces.ravel(), self.size))

    def at_points(self, values: np.ndarray) -> np.ndarray:
        """Values by element and layer, repeated for each point."""
        return np.repeat(values, self.points, axis=0).ravel()

    def mean(self, values: Floats) -> Floats:
        """The mean over each element's points: by component, element and layer."""
        shaped = values.reshape(len(values), -1, self.points, self.layers)
        return floats(np.einsum("ceql,eq->cel", shaped, self._shares))

    def solver(self, modulus: Floats, free: Mask) -> Callable[[Floats], Floats]:
        """A function from forces to elastic displacements. `modulus` is by element and layer."""
        entries = self._stiffness[..., None] * modulus[:, None, None, :]
        rows = np.broadcast_to(self.unknowns[:, :, None], entries.shape).ravel()
        columns = np.broadcast_to(self.unknowns[:, None], entries.shape).ravel()
        if self.layers == 1:
            return factorize(sparse.csr_array((entries.ravel(), (rows, columns))), free)
        is_free = free[self.unknowns]
        entries *= is_free[:, :, None] & is_free[:, None]  # clears the held rows and columns
        return _factorize_band(entries.ravel(), rows, columns, free)


def _factorize_band(
    entries: Floats, rows: Ints, columns: Ints, free: Mask
) -> Callable[[Floats], Floats]:
    """Cholesky's method on the lower band of the matrix that these entries add up to."""
    below_diagonal = rows - columns
    is_lower = below_diagonal >= 0
    width = int(below_diagonal.max()) + 1
    places = (columns * width + below_diagonal)[is_lower]
    band = np.bincount(places, entries[is_lower], len(free) * width).reshape(-1, width)
    band[~free, 0] = 1  # on the diagonal, so that a held unknown comes out as zero
    try:
        factor = cholesky_banded(band.T, overwrite_ab=True, lower=True, check_finite=False)
    except LinAlgError:
        raise Unsolved(Fault.SINGULAR_WELD) from None

    def solve(forces: Floats) -> Floats:
        loads = forces * free
        return floats(cho_solve_banded((factor, True), loads, overwrite_b=True, check_finite=False))

    return solve


def section_elements(section: WeldSection) -> Elements:
    """Quadrilaterals in generalized plane strain.

    An element's first eight unknowns are the x and y of each corner. All elements share the last
    three: the strain along the weld, and its slopes in y and x.
    """
    points = section.quadrature
    dx, dy = points.gradients
    x, y = points.places
    count = len(section.quads)
    along_x = slice(0, 8, 2)
    along_y = slice(1, 8, 2)
    matrices = np.zeros((count, 4, 4, 11))  # by element, component, point and unknown
    matrices[:, 0, :, along_x] = dx
    matrices[:, 1, :, along_y] = dy
    matrices[:, 2, :, 8:] = np.stack([np.ones_like(x), y, x], axis=-1)
    matrices[:, 3, :, along_x] = ROOT_HALF * dy
    matrices[:, 3, :, along_y] = ROOT_HALF * dx

    nodal = (2 * section.quads[:, :, None] + np.arange(2)).reshape(count, 8)
    shared = np.broadcast_to(2 * len(section.nodes) + np.arange(3), (count, 3))
    unknowns = np.hstack([nodal, shared])[..., None]
    return Elements(matrices, points.weights, unknowns, mean_dilatation=True)


def solid_numbers(section: WeldSection, planes: int) -> Ints:
    """The number of each node in each plane, in whichever order gives the narrowest band."""
    count = len(section.nodes)
    # The graph joins every two corners of an element.
    one = np.repeat(section.quads, 4, axis=1).ravel()
    other = np.tile(section.quads, 4).ravel()
    graph = sparse.csr_matrix((np.ones(len(one)), (one, other)))
    reordered = np.argsort(reverse_cuthill_mckee(graph, symmetric_mode=True))
    ranks = [reordered, np.arange(count)]
    plane_by_plane = [rank[:, None] + count * np.arange(planes) for rank in ranks]
    node_by_node = [planes * rank[:, None] + np.arange(planes) for rank in ranks]

    def band_width(numbers: Ints) -> int:
        first_bricks = numbers[section.quads, :2]
        return int(np.ptp(first_bricks, axis=(1, 2)).max())

    return np.asarray(min(plane_by_plane + node_by_node, key=band_width))


def solid_elements(section: WeldSection, planes: Floats, mean_dilatation: bool = True) -> Elements:
    """Bricks of eight nodes and eight integration points, between evenly spaced planes."""
    points = section.quadrature
    spacing = planes[1] - planes[0]
    count = len(section.quads)

    # The linear shape functions along the weld, and their slopes, by Gauss point and end.
    along = 0.5 + np.array([[1, -1], [-1, 1]]) / np.sqrt(12)
    slope = np.array([[-1.0, 1.0], [-1.0, 1.0]]) / spacing
    dx, dy = points.gradients
    gradients = [_swept(dx, along), _swept(dy, along), _swept(points.shapes, slope)]

    matrices = np.zeros((count, 6, 8, 24))  # by element, component, point and unknown
    for direction, gradient in enumerate(gradients):
        matrices[:, direction, :, direction::3] = gradient
    for component, one, other in _SHEARS:
        matrices[:, component, :, one::3] = ROOT_HALF * gradients[other]
        matrices[:, component, :, other::3] = ROOT_HALF * gradients[one]

    numbers = solid_numbers(section, len(planes))[section.quads]
    # A brick's nodes are by element, corner, end and layer. Each has three unknowns.
    nodes = np.stack([numbers[..., :-1], numbers[..., 1:]], axis=2)
    unknowns = (3 * nodes[:, :, :, None] + np.arange(3)[:, None]).reshape(count, 24, -1)
    weights = np.repeat(points.weights, 2, axis=1) * spacing / 2
    return Elements(matrices, weights, unknowns, mean_dilatation)


def _swept(in_section: Floats, along_weld: Floats) -> Floats:
    """A function in the section times one along the weld, by element, point and node of a brick."""
    return floats(np.einsum("eqn,pm->eqpnm", in_section, along_weld).reshape(-1, 8, 8))
