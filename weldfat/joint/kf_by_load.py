"""The Kf of a toe that yields, at each of several loads."""

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.notch.sensitivity import notch_factor
from weldfat.errors import InputError
from weldfat.joint import plastic, stress_paths
from weldfat.joint.bead import has_geometry
from weldfat.joint.kf import FROM_GRADIENT
from weldfat.joint.load.components import is_loaded
from weldfat.joint.load.sides import bent_load
from weldfat.joint.material.properties import yield_strength
from weldfat.joint.sensitivity import ActingRadius, held_radius, material_length, notch_sensitivity
from weldfat.worksheet.sheet import Worksheet

# In material lengths. Yielding blunts a sharp toe, so Kf peaks at a larger radius than elastically,
# and the more so the higher the load. A toe sharper than the larger radius gets the worse of both.
_WORST_RADII = {"peterson": (2.0, 2.9), "neuber": (0.6, 1.0)}
_SHARES_OF_YIELD = (0.25, 0.5, 0.75, 1.0)  # the loads at which a bead's Kf is found
_MOST_FACTOR = 20  # a higher typed Kt or Kf is taken for a slip


def kf_by_load(sheet: Worksheet) -> tuple[Floats, Floats]:
    """Nominal stresses and Kf at each, with the loads on the first axis."""
    key = "joint.kf_by_load" if sheet.has("joint.kf_by_load") else "joint.kt_by_load"
    if not sheet.has(key):
        if has_geometry(sheet):
            return _kf_by_load_of_bead(sheet)
        pairs = "pairs of nominal stress and Kt, as in [[100, 1.46], [300, 1.1]]"
        sheet.lack(key, f"give {pairs}, or joint.type and joint.thickness")
    stress, factor, *_ = sheet.points(key)
    has_bad_stress = np.ptp(stress) == 0 or (stress < 0).any()
    has_bad_factor = (factor < 1).any() or (factor > _MOST_FACTOR).any()
    if has_bad_stress or has_bad_factor:
        raise InputError(f"{key}: give factors of 1 to 20 at two or more positive nominal stresses")
    if key == "joint.kf_by_load":
        return stress[:, None], factor[:, None]
    if sheet.choice("joint.kf_method") in FROM_GRADIENT:
        sheet.lack("joint.kf_by_load", "this kf_method does not start from Kt")
    return stress[:, None], notch_factor(factor[:, None], notch_sensitivity(sheet).values)


def _kf_by_load_of_bead(sheet: Worksheet) -> tuple[Floats, Floats]:
    stress = np.outer(_SHARES_OF_YIELD, yield_strength(sheet))
    method = sheet.choice("joint.kf_method")
    if method == "volumetric":
        stress, kf = _volumetric_kf(sheet, stress)
    elif method in _WORST_RADII:
        kf = _worst_yielding_kf(sheet, stress, method)
    else:
        sheet.lack("joint.kf_by_load", f'kf_method = "{method}" is for an elastic toe')
    for number, (level, factor) in enumerate(zip(stress, kf, strict=True), 1):
        sheet.step(f"fitted_stress_{number}", "", level, "MPa")
        sheet.step(f"fitted_kf_{number}", "", factor)
    are_joints_alike = (kf == kf[:, :1]).all()
    if are_joints_alike:
        sheet.fill_curve("joint.kf_by_load", stress[:, 0], kf[:, 0])
    return stress, kf


def _volumetric_kf(sheet: Worksheet, stress: Floats) -> tuple[Floats, Floats]:
    """The loads at which the volumetric method has a result for every joint, and Kf at those."""
    component = "axial" if is_loaded(sheet, "axial") else "bending"
    by_load = []
    for level in stress:
        paths = stress_paths.plastic_paths(sheet, component, level)
        _, effective = stress_paths.volumetric_stresses(sheet, paths)
        by_load.append(effective)
    kf = np.array(by_load)
    found = ~np.isnan(kf).any(axis=1)
    if found.sum() < 2:
        sheet.lack("joint.kf_by_load", "the volumetric method has a result at too few loads")
    return stress[found], np.maximum(kf[found], 1)


def _worst_yielding_kf(sheet: Worksheet, stress: Floats, method: str) -> Floats:
    """Kf at the toe's radius or, for a sharp toe, the higher of those at `_WORST_RADII`."""
    sharp, blunt = (share * material_length(sheet) for share in _WORST_RADII[method])
    radius = held_radius(sheet, blunt)
    kf = _yielding_kf(sheet, stress, radius)
    is_held = radius.values == blunt
    if not is_held.any():
        return kf
    sharper = radius._replace(values=np.where(is_held, sharp, radius.values))
    return np.maximum(kf, _yielding_kf(sheet, stress, sharper))


def _yielding_kf(sheet: Worksheet, stress: Floats, radius: ActingRadius) -> Floats:
    load = bent_load(sheet)
    ramps = plastic.notch_ramps(
        sheet, "variable-kf", load.axial.peak, load.bending.peak, torsion=0.0, radius=radius.values
    )
    # These are the method's own loads, so this is no fault of the joint under the case's load.
    collapses = stress[-1] > plastic.carried_stress(ramps) * (1 + 1e-9)
    fault = "the joint collapses below the yield strength, up to which Kf is found; give this key"
    sheet.decline(collapses, "joint.kf_by_load", fault)
    kt = np.maximum(plastic.plastic_kt(ramps, stress), 1)
    return notch_factor(kt, notch_sensitivity(sheet, radius).values)
