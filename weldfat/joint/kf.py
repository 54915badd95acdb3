"""A joint's Kf for each kind of load: typed in, or derived by the case's `kf_method`."""

from typing import NamedTuple

import numpy as np

from weldfat.case.keys import KEYS
from weldfat.core.arrays import Floats, floats
from weldfat.core.notch.sensitivity import notch_factor
from weldfat.joint.bead import has_geometry
from weldfat.joint.kt import KF, KT, STRESS_PATH, SUFFIXES, bead_kt, has_kt, joint_kt, kt_at_radius
from weldfat.joint.load.components import is_loaded
from weldfat.joint.sensitivity import (
    ActingRadius,
    acting_radius,
    material_length,
    notch_sensitivity,
)
from weldfat.worksheet.sheet import Worksheet, once

_SHARP_FILLET = 2.5  # the Kf of the toe that stands in for a joint of no stated type
_LEAST_LIKELY_SENSITIVITY = 0.45  # just under the 0.5 that a weld's worst toe radius has
FROM_GRADIENT = ("volumetric", "critical-distance")


class _Notch(NamedTuple):
    """Kf for one kind of load, and the toe radius that it is for if that was searched for."""

    kf: Floats
    radius: ActingRadius | None = None


def has_kf(sheet: Worksheet, component: str) -> bool:
    """Whether the case gives Kf, or what it is derived from."""
    return sheet.has(KF[component]) or sheet.has(STRESS_PATH[component]) or has_kt(sheet, component)


def acting_kf(sheet: Worksheet, component: str) -> Floats:
    """Kf, or 1 where the joint has no such load."""
    if not is_loaded(sheet, component):
        return sheet.spread(1.0)
    return joint_kf(sheet, component)


def joint_kf(sheet: Worksheet, component: str) -> Floats:
    """Kf under an "axial", "bending" or "torsion" load."""
    return _notch(sheet, component).kf


def held_toe_radius(sheet: Worksheet) -> Floats | None:
    """The radius at which Kf is held, if the toe of any joint is sharper than that."""
    for component in ("axial", "bending"):
        if not is_loaded(sheet, component) or not has_kf(sheet, component):
            continue
        radius = _notch(sheet, component).radius
        if radius is not None and radius.is_held:
            return radius.values
    return None


@once
def _notch(sheet: Worksheet, component: str) -> _Notch:
    key = KF[component]
    if sheet.has(key):
        return _Notch(_typed_kf(sheet, key, KT[component]))
    method = sheet.choice("joint.kf_method")
    if method in FROM_GRADIENT:
        from weldfat.joint.stress_paths import kf_from_gradient

        return _Notch(*kf_from_gradient(sheet, component, method))
    return _notch_from_kt(sheet, component, method)


def _notch_from_kt(sheet: Worksheet, component: str, method: str) -> _Notch:
    radius = None
    if method == "worst-case":
        kt = kt_at_radius(sheet, component, material_length(sheet), "the worst case")
    else:
        kt = joint_kt(sheet, component)
        if not sheet.has(KT[component]):
            radius = acting_radius(sheet)
    sensitivity = notch_sensitivity(sheet, radius)
    symbol = KEYS[KT[component]].symbol
    if radius is not None and radius.is_held:
        symbol += "w"
        at_radius = bead_kt(sheet, component, radius.values)
        name = f"acting_kt{SUFFIXES[component]}"
        kt = sheet.step(name, symbol, at_radius.values, source=f"{at_radius.source}, at rw")
    kf = notch_factor(kt, sensitivity.values)
    formula = f"1 + {sensitivity.symbol} * ({symbol} - 1)"
    return _Notch(sheet.derive(KF[component], kf, formula), radius)


def kf_over_beads(sheet: Worksheet, component: str) -> Floats:
    """The joint's Kf over what its bead alone would give by Peterson's rule."""
    if not is_loaded(sheet, component):
        return sheet.spread(1.0)
    kf = joint_kf(sheet, component)
    if not has_geometry(sheet):
        return np.maximum(kf / _SHARP_FILLET, 1)
    replacing = [KT[component], KF[component], "joint.kf_method"]
    if not any(map(sheet.has, replacing)):
        return sheet.spread(1.0)
    return kf / joint_kf(sheet.varied(dict.fromkeys(replacing)), component)


def _typed_kf(sheet: Worksheet, key: str, kt_key: str) -> Floats:
    """It wins over a typed Kt, with a warning if the two can hardly be of one notch."""
    kf = sheet.number(key)
    if not sheet.has(kt_key):
        return kf
    kt = sheet.spread(floats(sheet.peek(kt_key)))
    sheet.warn(kf > kt, f"{key} = {{:g}} is above {kt_key} = {{:g}}; check both", kf, kt)
    sheet.warn(
        kf - 1 < _LEAST_LIKELY_SENSITIVITY * (kt - 1),
        f"{key} = {{:g}} is used, and {kt_key} = {{:g}} is not, although it means a far higher Kf "
        "and a shorter life; remove one of the two",
        kf,
        kt,
    )
    return kf
