"""Stress intensity for any stress through the thickness, by weight functions.

Each weight function is a sum of four powers, so a stress enters only through its four `moments`,
which do not depend on the crack's shape.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.crack.solutions import newman_raju, shape_factor

# The moments are integrated by Gauss's rule in an angle from 0 to pi/2. With x = a sin^2 of that
# angle, the integrands are smooth at both ends of the crack.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_ANGLES = np.pi / 4 * (_NODES + 1)
_SIN = np.sin(_ANGLES)
_COS = np.cos(_ANGLES)
_PLACES = _SIN**2  # x/a
_POWERS = np.arange(4)[:, None]
_DEEPEST_KERNELS = np.pi / 4 * _WEIGHTS * (np.sqrt(8) * _SIN * _COS**_POWERS)
_SURFACE_KERNELS = np.pi / 4 * _WEIGHTS * (4 * _COS * _SIN**_POWERS)
_KERNELS = np.array([_DEEPEST_KERNELS, _SURFACE_KERNELS])  # by point, power and node

# M1, M2 and M3 of an edge crack in a strip, in rising powers of a/t: Moftakhar and Glinka (1992).
_STRIP = (
    (0.0719768, -1.513476, -61.1001, 1554.95, -14583.8, 71590.7, -205384, 356469, -368270, 208233,
     -49544),
    (0.246984, 6.47583, 176.456, -4058.76, 37303.8, -181755, 520551, -904370, 936863, -531940,
     127291),
    (0.529659, -22.3235, 532.074, -5479.53, 28592.2, -81388.6, 128746, -106246, 35780.7),
)  # fmt: skip


def moments(stress: Callable[[Floats], Any], depth: Floats) -> Floats:
    """The moments of a stress, given as a function of depth, on cracks of each `depth`.

    The axes are the point of the front (deepest, surface), the power, and then those of `depth`.
    """
    sampled = stress(np.multiply.outer(_PLACES, depth))
    return floats(np.tensordot(_KERNELS, sampled, axes=1) * np.sqrt(depth / np.pi))


def fading_moments(depth: Floats, reach: Numbers) -> Floats:
    """The deepest point's moments of a stress that falls straight from 1 to zero at `reach`."""
    loaded_nodes = np.searchsorted(_PLACES, reach / depth)
    level = _sums_of_first(_DEEPEST_KERNELS).take(loaded_nodes, axis=1)
    slope = _sums_of_first(_DEEPEST_KERNELS * _PLACES).take(loaded_nodes, axis=1)
    return floats((level - depth / reach * slope) * np.sqrt(depth / np.pi))


def _sums_of_first(kernels: Floats) -> Floats:
    """For each power, the sums over its first n nodes, from n = 0 up."""
    return floats(np.cumsum(np.insert(kernels, 0, 0, axis=1), axis=1))


def _reference_solutions(u: Floats, aspect: Numbers, deepest: bool) -> tuple[Floats, Floats]:
    """Newman and Raju's F for a uniform stress, and for one that tapers to zero at the tip."""
    uniform, bending_factor = newman_raju(u, aspect, deepest)
    tapering = uniform * (1 - (1 - bending_factor) / (2 * u))
    return uniform, tapering


def deepest_weights(u: Floats, aspect: Numbers) -> Floats:
    """1, M1, M2 and M3 at the deepest point: Shen and Glinka (1991). Aspect 0 is an edge crack."""
    uniform, tapering = _reference_solutions(u, aspect, deepest=True)
    k = np.pi / np.sqrt(2 * shape_factor(aspect))
    m1 = k * (4 * uniform - 6 * tapering) - 24 / 5
    m2 = np.full_like(m1, 3)
    m3 = 2 * (k * uniform - m1 - 4)
    is_edge_crack = aspect == 0
    if np.any(is_edge_crack):
        strip_m1, strip_m2, strip_m3 = (np.polyval(rising[::-1], u) for rising in _STRIP)
        m1 = np.where(is_edge_crack, strip_m1, m1)
        m2 = np.where(is_edge_crack, strip_m2, m2)
        m3 = np.where(is_edge_crack, strip_m3, m3)
    return floats([np.ones_like(m1), m1, m2, m3])


def surface_weights(u: Floats, aspect: Numbers) -> Floats:
    """1, M1, M2 and M3 where the front meets the surface, at u = a/t."""
    uniform, tapering = _reference_solutions(u, aspect, deepest=False)
    k = np.pi / np.sqrt(4 * shape_factor(aspect))
    m1 = k * (30 * tapering - 18 * uniform) - 8
    m2 = k * (60 * uniform - 90 * tapering) + 15
    m3 = -(1 + m1 + m2)
    return floats([np.ones_like(m1), m1, m2, m3])
