"""Stress intensity solutions in closed form. Each gives K over stress times the root of pi a."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats

# Frank and Fisher's polynomials have levelled off at this leg over thickness, and then run away.
_LONGEST_FITTED_LEG = 1.4


def shape_factor(aspect: Numbers) -> Floats:
    """Q of a half ellipse whose depth over half length is `aspect`."""
    aspect = floats(aspect)
    minor_over_major = np.minimum(aspect, 1 / np.maximum(aspect, 1))
    return floats(1 + 1.464 * minor_over_major**1.65)


def newman_raju(u: Numbers, aspect: Numbers, deepest: bool) -> tuple[Floats, Floats]:
    """F and H of Newman and Raju (1981) in a wide plate, at u = a/t up to 0.8.

    K = (Sm + H Sb) F sqrt(pi a / Q), at the deepest point or at the surface.
    """
    u = floats(u)
    aspect = floats(aspect)
    is_shallow = aspect <= 1
    if is_shallow.all():
        return _of_shallow_crack(u, aspect, deepest)
    shallow_f, shallow_h = _of_shallow_crack(u, np.minimum(aspect, 1), deepest)
    deep_f, deep_h = _of_deep_crack(u, 1 / np.maximum(aspect, 1), deepest)
    return np.where(is_shallow, shallow_f, deep_f), np.where(is_shallow, shallow_h, deep_h)


def _of_shallow_crack(u: Floats, v: Floats, deepest: bool) -> tuple[Floats, Floats]:
    """F and H for v = a/c up to 1."""
    m1 = 1.13 - 0.09 * v
    m2 = 0.89 / (0.2 + v) - 0.54
    m3 = 0.5 - 1 / (0.65 + v) + 14 * (1 - v) ** 24
    f = m1 + m2 * u**2 + m3 * u**4
    if deepest:
        g1 = -1.22 - 0.12 * v
        g2 = 0.55 + 0.47 * v**1.5 - 1.05 * v**0.75
        return f, 1 + g1 * u + g2 * u**2
    return f * (1.1 + 0.35 * u**2) * np.sqrt(v), 1 - 0.34 * u - 0.11 * v * u


def _of_deep_crack(u: Floats, v: Floats, deepest: bool) -> tuple[Floats, Floats]:
    """F and H for v = c/a up to 1."""
    m1 = np.sqrt(v) * (1 + 0.04 * v)
    m2 = 0.2 * v**4
    m3 = -0.11 * v**4
    f = m1 + m2 * u**2 + m3 * u**4
    if deepest:
        g1 = -2.11 + 0.77 * v
        g2 = 0.55 + 0.14 * v**1.5 - 0.72 * v**0.75
        return f * np.sqrt(v), 1 + g1 * u + g2 * u**2
    g1 = -0.04 - 0.41 * v
    g2 = 0.55 - 1.93 * v**0.75 + 1.38 * v**1.5
    return f * (1.1 + 0.35 * v * u**2), 1 + g1 * u + g2 * u**2


def maddox_mk(u: Floats, length: Numbers, bending: bool) -> Floats:
    """The magnification by a sharp toe at 45 degrees, at u = a/t.

    `length` is toe to toe, over t. One power law holds near the surface, up to a limit of u, and
    another beyond it.
    """
    length = floats(length)
    if bending:
        short = np.minimum(length, 1)
        near = 0.45 * short**0.21 * u**-0.31
        far = 0.68 * u ** (-0.19 * short**0.21)
        limit = 0.03 * short**0.55
    else:
        is_long = length > 2
        near = np.where(is_long, 0.615, 0.51 * length**0.27) * u**-0.31
        far = 0.83 * u ** np.where(is_long, -0.2, -0.15 * length**0.46)
        limit = np.where(is_long, 0.073, 0.05 * length**0.55)
    return floats(np.maximum(np.where(u <= limit, near, far), 1))


def frank_fisher(half_gap: Floats, thickness: Numbers, leg: Numbers) -> Floats:
    """A load-carrying cruciform's root, on the plate's stress: Frank and Fisher (1979)."""
    x = leg / thickness
    share = half_gap / (leg + thickness / 2)
    fitted = np.minimum(x, _LONGEST_FITTED_LEG)
    first = np.polyval([0.415, -1.875, 3.696, -4.361, 3.287, 0.528], fitted)
    second = np.polyval([1.783, -7.755, 13.122, -10.171, 2.717, 0.218], fitted)
    return floats((first + second * share) / np.sqrt(np.cos(np.pi * share / 2)) / (1 + 2 * x))
