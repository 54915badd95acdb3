"""A joint's Kf for each kind of load: typed in, or derived by the case's `kf_method`."""

from functools import partial

import numpy as np

from weldfat.case.keys import KEYS
from weldfat.core.arrays import Floats, floats
from weldfat.core.notch.sensitivity import notch_factor
from weldfat.joint.bead import has_geometry
from weldfat.joint.kt import KF, KT, STRESS_PATH, SUFFIXES, bead_kt, has_kt, joint_kt, kt_at_radius
from weldfat.joint.load.components import is_loaded
from weldfat.joint.sensitivity import acting_radius, material_length, notch_sensitivity
from weldfat.worksheet.sheet import Worksheet, once

_SHARP_FILLET = 2.5  # the Kf of the toe that stands in for a joint of no stated type
FROM_GRADIENT = ("volumetric", "critical-distance")


def has_kf(sheet: Worksheet, component: str) -> bool:
    """Whether the case gives Kf, or what it is derived from."""
    return sheet.has(KF[component]) or sheet.has(STRESS_PATH[component]) or has_kt(sheet, component)


def acting_kf(sheet: Worksheet, component: str) -> Floats:
    """Kf, or 1 where the joint has no such load."""
    if not is_loaded(sheet, component):
        return sheet.spread(1.0)
    return joint_kf(sheet, component)


@once
def joint_kf(sheet: Worksheet, component: str) -> Floats:
    key = KF[component]
    if sheet.has(key):
        return _typed_kf(sheet, key, KT[component])
    method = sheet.choice("joint.kf_method")
    if method in FROM_GRADIENT:
        from weldfat.joint.stress_paths import kf_from_gradient

        return kf_from_gradient(sheet, component, method)
    symbol, of_bead = KEYS[KT[component]].symbol, not sheet.has(KT[component])
    if method == "worst-case":
        kt = kt_at_radius(sheet, component, material_length(sheet), "the worst case")
    else:
        kt = joint_kt(sheet, component)
    share, q = notch_sensitivity(sheet, partial(acting_radius, sheet) if of_bead else None), "q"
    if of_bead and "acting_radius" in sheet.steps:
        values, source = bead_kt(sheet, component, acting_radius(sheet))
        symbol, q = f"{symbol}w", "qw" if "held_notch_sensitivity" in sheet.steps else q
        kt = sheet.step(
            f"acting_kt{SUFFIXES[component]}", symbol, values, source=f"{source}, at rw"
        )
    return sheet.derive(key, notch_factor(kt, share), f"1 + {q} * ({symbol} - 1)")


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


def _typed_kf(sheet: Worksheet, key: str, other_key: str) -> Floats:
    kf = sheet.number(key)
    if sheet.has(other_key):
        kt = sheet.spread(floats(sheet.peek(other_key)))
        sheet.warn(kf > kt, f"{key} = {{:g}} is above {other_key} = {{:g}}; check both", kf, kt)
    return kf
