"""The arc's heat: how it is spread over the section, and along the weld."""

from dataclasses import dataclass

import numpy as np
from scipy.special import erf

from weldfat.core.arrays import Floats, floats
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.welding.procedure import Procedure
from weldfat.core.welding.section import Aim, WeldSection

# The source's semi-axes over those of the bead. The flux at a semi-axis is 5 % of the peak.
_WIDTH = 1.3
_DEPTH = 1.3
_REAR = 2.0  # Goldak's rear semi-axis over the front one


@dataclass(frozen=True)
class Source:
    """Each node's share of the heat, and the semi-axes ahead of the arc and behind it, in mm."""

    shares: Floats
    front: float
    rear: float

    def delivered(self, past: Floats) -> Floats:
        """The share of the heat that a section has had when the arc is so far past it."""
        semi_axis = np.where(past < 0, self.front, self.rear)
        from_centre = semi_axis * erf(np.sqrt(3) * past / semi_axis)
        return floats((self.front + from_centre) / (self.front + self.rear))


def pass_source(section: WeldSection, procedure: Procedure, number: int) -> Source:
    """The double ellipsoid of Goldak et al. (1984), or the surface Gaussian of Goo and Yang (2006).

    Either is scaled so that the metal that is there takes up all the heat.
    """
    run = procedure.passes[number]
    aim = section.aims[number]
    half_width = run.source_width / 2 if run.source_width else _WIDTH * aim.half_width
    if procedure.gaussian:
        heat = _surface_heat(section, number, aim, half_width)
        rear = half_width
    else:
        depth = run.source_depth or _DEPTH * aim.depth
        heat = _volume_heat(section, number, aim, half_width, depth)
        rear = _REAR * half_width
    if not heat.sum() > 0:
        raise Unsolved(Fault.SOURCE_TOO_SMALL, number + 1)
    return Source(shares=floats(heat / heat.sum()), front=half_width, rear=rear)


def _surface_heat(section: WeldSection, number: int, aim: Aim, half_width: float) -> Floats:
    """The Gaussian's heat at each node, to no scale. It falls on the edges that face the arc."""
    edges = section.exposed_edges(number + 1)
    ends = (section.nodes[edges] - aim.centre) / aim.direction
    inwards = ends.real
    sideways = ends.imag
    facing_width = np.maximum(sideways[:, 0] - sideways[:, 1], 0)
    is_within_reach = inwards.mean(axis=1) < half_width
    heated_width = np.where(is_within_reach, facing_width, 0)
    heat = heated_width[:, None] * np.exp(-3 * (sideways / half_width) ** 2)
    return floats(np.bincount(edges.ravel(), heat.ravel(), len(section.nodes)))


def _volume_heat(
    section: WeldSection, number: int, aim: Aim, half_width: float, depth: float
) -> Floats:
    """The ellipsoid's heat at each node, to no scale.

    Metal that stands above the aim by less than `depth` is heated as if it were level with it.
    """
    x, y = section.quadrature.places
    local = (x + 1j * y - aim.centre) / aim.direction
    inwards = local.real
    sideways = local.imag
    flux = np.exp(-3 * (sideways / half_width) ** 2 - 3 * (np.maximum(inwards, 0) / depth) ** 2)
    is_laid = section.pass_of <= number
    return section.lump(np.where(is_laid[:, None] & (inwards > -depth), flux, 0))
