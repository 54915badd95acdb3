"""The strains at a toe under normal and shear stress: typed in, estimated, or modelled."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.loading.cycles import NOMINAL, Load, Weights
from weldfat.core.notch.multiaxial import hoffmann_seeger, principal_strains, von_mises
from weldfat.joint import plastic
from weldfat.joint.kt import joint_kt, kt_weights
from weldfat.joint.load.components import is_loaded
from weldfat.joint.load.sides import bent_load
from weldfat.joint.material.constants import cyclic_curve
from weldfat.worksheet.sheet import Worksheet

_STRAINS = "load.notch_strains"
_TOLERANCE = 0.01  # of e1, by which a typed normal strain may lie outside the principal ones


class NotchStrains(NamedTuple):
    """The strains at the toe for a load, from wherever they come.

    `amplitudes` gives e1 >= e2 >= e3 and the strain normal to the surface; `elastic_mean` the
    elastic notch stress of the mean load. `fixed_by` names the key that ties them to one load.
    """

    amplitudes: Callable[[Load], tuple[Floats, ...]]
    elastic_mean: Callable[[Load], Floats]
    source: str
    weights: Weights = NOMINAL
    fixed_by: str = ""
    check: Callable[[Load], None] = lambda _: None  # refuses a load that has no answer


def notch_strains(sheet: Worksheet) -> NotchStrains:
    """The strain amplitudes at the toe: typed in, or from the Kt values."""
    if sheet.has(_STRAINS):
        return _typed_strains(sheet)
    if sheet.choice("analysis.notch_strain_method") == "fe":
        return _modelled_strains(sheet)
    curve = cyclic_curve(sheet)
    weights = Weights(_acting_kt(sheet, "axial"), _acting_kt(sheet, "bending"))
    kt_torsion = _acting_kt(sheet, "torsion")

    def amplitudes(load: Load) -> tuple[Floats, ...]:
        normal = weights.stress(load)
        return hoffmann_seeger(curve, normal.amplitude, kt_torsion * load.torsion.amplitude)

    return NotchStrains(
        amplitudes,
        lambda load: weights.stress(load).mean,
        "from the Kt values by Hoffmann and Seeger (1985)",
        weights,
    )


def _acting_kt(sheet: Worksheet, component: str) -> Numbers:
    """Kt, or 1 where the joint has no such load."""
    return joint_kt(sheet, component) if is_loaded(sheet, component) else 1.0


def _typed_strains(sheet: Worksheet) -> NotchStrains:
    names = ("xx", "yy", "zz", "xy", "yz", "xz")
    components = [sheet.number(f"{_STRAINS}.strain_{name}") for name in names]
    e1, e2, e3 = principal_strains(components)
    turned = e1 + e3 < 0  # an amplitude has no sign: take the half of the cycle that opens the toe
    e1, e2, e3 = np.where(turned, [-e3, -e2, -e1], [e1, e2, e3])
    key = f"{_STRAINS}.strain_normal"
    if sheet.has(key):
        normal = np.where(turned, -1, 1) * sheet.number(key)
        outside = (normal < e3 - _TOLERANCE * e1) | (normal > (1 + _TOLERANCE) * e1)
        fault = "must lie between the principal strains {:.3g} and {:.3g}"
        sheet.reject(outside, key, fault, e3, e1)
    else:
        normal = e3
        sheet.note(f"{key} is not given, and is taken as the smallest principal strain")

    return NotchStrains(
        lambda _: (e1, e2, e3, normal),
        partial(_elastic_mean, sheet),
        f"from {_STRAINS}",
        fixed_by=_STRAINS,
    )


def _modelled_strains(sheet: Worksheet) -> NotchStrains:
    """Strain amplitudes at the toe. By Masing's rule they are those of a first loading."""
    stated = bent_load(sheet)
    axial, bending, torsion = (np.abs(cycle.amplitude) for cycle in stated.channels)
    ramps = plastic.notch_ramps(sheet, "the notch strains", axial, bending, torsion)
    weights = kt_weights(sheet)

    def size(load: Load) -> Floats:
        return von_mises(weights.nominal_amplitude(load), load.torsion.amplitude)

    def amplitudes(load: Load) -> tuple[Floats, ...]:
        nominal = size(load)
        return tuple(plastic.plastic_strain(ramps, nominal, which) for which in range(4))

    def elastic_mean(load: Load) -> Floats:
        if np.any(load.normal.mean):
            return _elastic_mean(sheet, load)
        return np.zeros(sheet.size)

    def check(load: Load) -> None:
        plastic.refuse_collapse(sheet, plastic.carried_stress(ramps), size(load))

    return NotchStrains(amplitudes, elastic_mean, plastic.SOURCE, weights, check=check)


def _elastic_mean(sheet: Worksheet, load: Load) -> Floats:
    """The elastic notch stress of the mean load, by Kt."""
    mean = sheet.spread(0.0)
    for component, cycle in (("axial", load.axial), ("bending", load.bending)):
        if cycle.mean.any():
            mean = mean + joint_kt(sheet, component) * cycle.mean
    return mean
