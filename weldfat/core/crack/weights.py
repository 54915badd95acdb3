"""Stress intensity for any stress through the thickness, by weight functions.

Each weight function is a sum of four powers, so a stress enters only through its four `moments`,
which do not depend on the crack's shape.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.crack.solutions import newman_raju, shape_factor

# With x = a sin^2, the integrands are smooth at both ends of the crack.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_SIN, _COS = np.sin(np.pi / 4 * (_NODES + 1)), np.cos(np.pi / 4 * (_NODES + 1))
_POWERS = np.arange(4)[:, None]
_KERNELS = (
    np.pi / 4 * _WEIGHTS * np.array([np.sqrt(8) * _SIN * _COS**_POWERS, 4 * _COS * _SIN**_POWERS])
)

# M1, M2 and M3 of an edge crack in a strip, in rising powers of a/t: Moftakhar and Glinka (1992).
_STRIP = (
    (0.0719768, -1.513476, -61.1001, 1554.95, -14583.8, 71590.7, -205384, 356469, -368270, 208233,
     -49544),
    (0.246984, 6.47583, 176.456, -4058.76, 37303.8, -181755, 520551, -904370, 936863, -531940,
     127291),
    (0.529659, -22.3235, 532.074, -5479.53, 28592.2, -81388.6, 128746, -106246, 35780.7),
)  # fmt: skip


def moments(stress: Callable[[Floats], Any], depth: Floats) -> Floats:
    """By point of the front (deepest, surface), power, and then as `depth`."""
    sampled = stress(np.multiply.outer(_SIN**2, depth))
    return floats(np.tensordot(_KERNELS, sampled, axes=1) * np.sqrt(depth / np.pi))


def fading_moments(depth: Floats, reach: Numbers) -> Floats:
    """The same at the deepest point, of a stress that falls from 1 to nothing at `reach`."""
    ratio = depth / reach
    loaded = np.searchsorted(_SIN**2, reach / depth)
    level, slope = (np.cumsum(np.insert(_KERNELS[0] * n, 0, 0, 1), 1) for n in (1, _SIN**2))
    found = level.take(loaded, axis=1) - ratio * slope.take(loaded, axis=1)
    return floats(found * np.sqrt(depth / np.pi))


def deepest_weights(u: Floats, aspect: Numbers) -> Floats:
    """1, M1, M2 and M3 at the deepest point: Shen and Glinka (1991). Aspect 0 is an edge crack."""
    uniform, bent = newman_raju(u, aspect, deepest=True)
    tapering = uniform * (1 - (1 - bent) / (2 * u))
    k = np.pi / np.sqrt(2 * shape_factor(aspect))
    m1 = k * (4 * uniform - 6 * tapering) - 24 / 5
    terms = [np.ones_like(m1), m1, np.full_like(m1, 3), 2 * (k * uniform - m1 - 4)]
    if np.any(aspect == 0):
        strip = [floats(1.0), *(np.polyval(powers[::-1], u) for powers in _STRIP)]
        terms = [np.where(aspect == 0, edge, term) for edge, term in zip(strip, terms, strict=True)]
    return floats(terms)


def surface_weights(u: Floats, aspect: Numbers) -> Floats:
    """The same where the front meets the surface."""
    uniform, bent = newman_raju(u, aspect, deepest=False)
    tapering = uniform * (1 - (1 - bent) / (2 * u))
    k = np.pi / np.sqrt(4 * shape_factor(aspect))
    m1, m2 = k * (30 * tapering - 18 * uniform) - 8, k * (60 * uniform - 90 * tapering) + 15
    return floats([np.ones_like(m1), m1, m2, -(1 + m1 + m2)])
