"""Kt at a weld toe by published formulas. docs/stress-concentration.md has their errors."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.notch.bead import Bead


class KtFormula(NamedTuple):
    """A formula, and the flank angles and ratios of toe radius to thickness that it holds for."""

    kt: Callable[[Bead], Floats]
    angles: tuple[float, float]
    radii: tuple[float, float]


def _anthes(bead: Bead, a: list[float], b: list[float], power: list[float]) -> Floats:
    """Anthes's form, with x = t/r and the three sets of coefficients of one load."""
    x = bead.thickness / bead.toe_radius
    angle = np.radians(bead.flank_angle)
    sine = np.sin(angle)
    polynomial = a[0] + a[1] * sine + a[2] * sine**2 + a[3] * sine**3
    exponent = power[0] + power[1] * np.sin(angle + np.radians(power[2]))
    return floats((1 + b[0] * x ** b[1]) * (1 + polynomial * x**exponent))


def anthes_tension(bead: Bead) -> Floats:
    return _anthes(
        bead, a=[0.169, 1.503, -1.968, 0.713], b=[-0.138, 0.2131], power=[0.2491, 0.3556, 6.1937]
    )


def anthes_bending(bead: Bead) -> Floats:
    return _anthes(
        bead, a=[0.181, 1.207, -1.737, 0.689], b=[-0.156, 0.207], power=[0.2919, 0.3491, 3.283]
    )


def monahan_tension(bead: Bead) -> Floats:
    x = bead.thickness / bead.toe_radius
    angle = np.radians(bead.flank_angle)
    return 1 + 0.388 * angle**0.37 * x**0.454


def niu_glinka_bending(bead: Bead) -> Floats:
    x = bead.thickness / bead.toe_radius
    angle = np.radians(bead.flank_angle)
    return 1 + 0.5121 * angle**0.572 * x**0.469


def ushirokawa_nakayama_tension(bead: Bead) -> Floats:
    t = bead.thickness
    h = bead.height
    width = t + 4 * h + 0.3 * (bead.attachment_thickness + 2 * bead.length)
    q = 0.9 * np.sqrt(width / (2 * h))
    f = (1 - np.exp(-q * np.radians(bead.flank_angle))) / (1 - np.exp(-q * np.pi / 2))
    return floats(1 + 2.2 * f * (h / bead.toe_radius / (2.8 * width / t - 2)) ** 0.65)


def load_carrying_tension(bead: Bead) -> Floats:
    """The cruciform's value, raised for the unfused root by Lawrence's factor."""
    half_gap = np.maximum(bead.thickness / 2 - bead.penetration, 0)
    root = 1 + 1.1 * (half_gap / bead.height) ** 1.65
    return 1 + (ushirokawa_nakayama_tension(bead) - 1) * root


def kiyak_bending(bead: Bead) -> Floats:
    angle = np.radians(bead.flank_angle)
    radius = bead.toe_radius / bead.thickness
    shape = (bead.height / bead.thickness) ** (0.2062 * angle) * angle**1.067
    shape *= np.exp(-1.6775 * angle)
    return floats(1 + 1.1399 * shape * radius ** (-0.295 * angle) * (0.021 + radius) ** -0.4711)


_BUTT = {
    "axial": KtFormula(anthes_tension, angles=(10, 90), radii=(0.005, 0.5)),
    "bending": KtFormula(anthes_bending, angles=(10, 90), radii=(0.005, 0.5)),
}
_KIYAK = KtFormula(kiyak_bending, angles=(10, 60), radii=(0.01, 0.4))

KT_FORMULAS = {
    "butt": _BUTT,
    "single-butt": _BUTT,
    "tee": {
        "axial": KtFormula(monahan_tension, angles=(30, 60), radii=(0.02, 0.2)),
        "bending": KtFormula(niu_glinka_bending, angles=(30, 60), radii=(0.02, 0.2)),
    },
    "cruciform": {
        "axial": KtFormula(ushirokawa_nakayama_tension, angles=(30, 60), radii=(0.025, 0.2)),
        "bending": _KIYAK,
    },
    "load-carrying-cruciform": {
        "axial": KtFormula(load_carrying_tension, angles=(30, 60), radii=(0.025, 0.2)),
        "bending": _KIYAK,
    },
}
