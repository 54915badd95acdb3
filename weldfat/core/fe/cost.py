"""What a model will cost, before it is built. The figures are fitted to runs on two cores."""

from typing import NamedTuple

from weldfat.core.fe.mesh import joint_mesh
from weldfat.core.fe.shape import DEFAULT_EDGES, Shape


class Cost(NamedTuple):
    """The peak memory of a run, and the time that it takes."""

    megabytes: float
    seconds: float


# What a process holds before it has a model, in megabytes.
_RAMP_BASE_MEMORY = 100
_WELD_BASE_MEMORY = 90
_PLATE_NODE = Cost(megabytes=0.013, seconds=3e-4)
_BENT_TUBE_NODE = Cost(megabytes=0.12, seconds=5e-3)  # it has a section at each of twelve angles
_FITTED_PLANE_NODES = 133  # a solid weld's band is measured against a plane of this many nodes


def ramp_cost(shape: Shape, bent: bool) -> Cost:
    """The cost of loading a joint to collapse."""
    coarse = joint_mesh(shape._replace(edges=DEFAULT_EDGES), whole_thickness=bent)
    nodes = len(coarse.nodes) * (shape.edges / DEFAULT_EDGES) ** 2
    per_node = _BENT_TUBE_NODE if shape.is_tube and bent else _PLATE_NODE
    return Cost(_RAMP_BASE_MEMORY + per_node.megabytes * nodes, per_node.seconds * nodes)


def weld_cost(nodes: int, planes: int, passes: int) -> Cost:
    """The cost of a welding simulation with so many nodes in each plane."""
    if planes == 1:
        return Cost(megabytes=_WELD_BASE_MEMORY + 0.04 * nodes, seconds=2e-4 * passes * nodes**1.3)
    band = nodes / _FITTED_PLANE_NODES
    return Cost(
        megabytes=_WELD_BASE_MEMORY + 0.05 * nodes * planes * max(band, 1) ** 0.5,
        seconds=0.011 * passes * planes**2 * band**2,
    )
