"""The paths of a joint's cracks, from its finite-element model or from Mk."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, Numbers, floats
from weldfat.core.crack.path import (
    STEPS,
    CrackPath,
    crack_depths,
    plate_moments,
    root_path,
    surface_factor,
    toe_path,
)
from weldfat.core.crack.stations import STATIONS, station_moments
from weldfat.core.crack.weights import moments
from weldfat.core.notch.bead import BUTTS, Bead
from weldfat.joint.bead import has_geometry, required_bead
from weldfat.joint.concentration import section_of
from weldfat.joint.fracture import with_resistance
from weldfat.joint.gusset import section_shares
from weldfat.joint.kf import kf_over_beads
from weldfat.joint.kt import KT, STRESS_PATH
from weldfat.joint.load.components import is_loaded
from weldfat.joint.load.sides import load_mix
from weldfat.joint.root import warn_of_unseen_root, weld_root
from weldfat.joint.stress_paths import typed_path
from weldfat.joint.types import require_crack_model
from weldfat.worksheet.per_joint import distinct
from weldfat.worksheet.sheet import Worksheet, whatever_the_residual_stress

_INITIAL, _FINAL = "crack_growth.initial_depth", "crack_growth.final_depth"
_COMPONENTS = ("axial", "bending")
_ARRAYS = CrackPath._fields.index("resistance")  # the fields before it
_AT_ONCE = 2500  # joints, whose moments take 20 MB


class _Stress(NamedTuple):
    """`moments` gives those of axial and bending stress for some joints, at their depths.

    Joints that are alike in the `columns` have the same.
    """

    moments: Callable[[Ints, Floats], Floats]
    columns: list[Numbers]


def is_held_open(sheet: Worksheet, site: str) -> bool:
    """The case's residual stress is the toe's. A root has that of welding, unless relieved."""
    return site == "root" and sheet.peek("residual_stress.condition") != "stress-relieved"


def crack_paths(sheet: Worksheet, by_kf: bool = False) -> dict[str, CrackPath]:
    """The toe's path, and for a load-carrying cruciform the root's.

    The stress near the surface follows a typed Kt, or `by_kf` the joint's Kf.
    """
    paths = _paths(sheet, by_kf)
    return {site: with_resistance(sheet, site, path) for site, path in paths.items()}


@whatever_the_residual_stress
def _paths(sheet: Worksheet, by_kf: bool) -> dict[str, CrackPath]:
    require_crack_model(sheet)
    if not sheet.has("joint.thickness"):
        sheet.lack("joint.thickness", "a crack needs a plate to grow through; give joint.type too")
    thickness, initial = sheet.number("joint.thickness"), sheet.number(_INITIAL)
    if sheet.has(_FINAL):
        final = sheet.number(_FINAL)
    else:
        final = sheet.derive(_FINAL, 0.8 * thickness, "0.8 * t", "where the solutions for K end")
    sheet.reject(final > thickness, _FINAL, "{:g} mm is more than the thickness", final)
    beyond = "K is known to 0.8 of the thickness, so growth ends there and not at {:g} mm"
    sheet.warn(final > 0.8000001 * thickness, beyond, final)
    final = np.minimum(final, 0.8 * thickness)
    sheet.reject(
        initial >= final,
        _INITIAL,
        "{:g} mm is not below the final depth of {:g} mm",
        initial,
        final,
    )
    paths = {"toe": _toe_path(sheet, initial, final, by_kf)}
    if root := weld_root(sheet):
        share = root.leg / thickness
        outside = "the root's K holds for legs of 0.2 to 1.2 times the thickness, not {:.2f}"
        sheet.warn(root.exists & ((share < 0.2) | (share > 1.2)), outside, share)
        paths["root"] = root_path(root)
    else:
        warn_of_unseen_root(sheet, "check it by design-curve")
    return paths


def _toe_path(sheet: Worksheet, initial: Floats, final: Floats, by_kf: bool) -> CrackPath:
    bead = required_bead(sheet, "the crack") if has_geometry(sheet) else None
    mix = load_mix(sheet)
    stress = _with_typed_paths(sheet, _own_stress(sheet, bead, by_kf), final)
    keys = "joint.thickness", "crack_growth.aspect_ratio", "crack_growth.compression_depth"
    thickness, aspect, fading = map(sheet.number, keys)
    is_free = sheet.choice("crack_growth.crack_shape") == "free"
    first, index = distinct(sheet, thickness, initial, final, *mix, aspect, fading, *stress.columns)
    if len(first) == sheet.size:
        first = index = np.arange(sheet.size)
    found = np.empty((_ARRAYS, STEPS, len(first)))
    for block in (slice(start, start + _AT_ONCE) for start in range(0, len(first), _AT_ONCE)):
        own = first[block]
        depth = crack_depths(initial[own], final[own])
        loads = stress.moments(own, depth)
        path = toe_path(
            depth, thickness[own], loads, mix[:, own], aspect[own], fading[own], is_free
        )
        found[..., block] = path[:_ARRAYS]
    if 1 < len(first) < sheet.size:
        found = found[..., index]
    path = CrackPath(*np.broadcast_to(found, (_ARRAYS, STEPS, sheet.size)))
    sheet.warn(
        path.aspect[0] < aspect,
        "the crack's ends are driven far harder than its deepest point, so it is taken to lengthen "
        "at once, to an aspect ratio of {:.2g}; this errs on the safe side",
        path.aspect[0],
    )
    return path


def _own_stress(sheet: Worksheet, bead: Bead | None, by_kf: bool) -> _Stress:
    """From the bead's model, or else by Mk."""
    raised = [kf_over_beads(sheet, c) for c in _COMPONENTS] if by_kf else None
    if not any(is_loaded(sheet, c) and not sheet.has(STRESS_PATH[c]) for c in _COMPONENTS):
        return _Stress(lambda _, depth: np.zeros((2, 2, 4, *depth.shape)), [])
    if bead is not None and sheet.choice("joint.kt_method") == "fe":
        sheet.define("K", "by weight functions on the finite-element stress below the toe")
        return _modelled(sheet, bead, raised)
    sheet.note("with no finite-element model, K is by Maddox's Mk, for a sharp toe at 45 degrees")
    thickness, shares = sheet.number("joint.thickness"), section_shares(sheet)
    length = _toe_to_toe(sheet, bead, thickness)
    factors = floats(raised or [sheet.spread(1.0)] * 2)

    def by_mk(own: Ints, depth: Floats) -> Floats:
        found = plate_moments(depth, thickness[own], length[own], list(factors[:, own]))
        return floats(np.einsum("lpj,p...j->l...j", shares[..., own], found))

    return _Stress(by_mk, [length, *factors, *shares.reshape(4, -1)])


def _with_typed_paths(sheet: Worksheet, stress: _Stress, final: Floats) -> _Stress:
    keys = {n: STRESS_PATH[c] for n, c in enumerate(_COMPONENTS) if sheet.has(STRESS_PATH[c])}
    if not (paths := {load: typed_path(sheet, key) for load, key in keys.items()}):
        return stress
    for load, path in paths.items():
        short = f"ends at {path.depth[-1]:g} mm, short of the final depth of {{:g}} mm"
        sheet.reject(final > path.depth[-1], keys[load], short, final)
    nominal = sheet.number("joint.stress_path_nominal")

    def replaced(own: Ints, depth: Floats) -> Floats:
        found = stress.moments(own, depth)
        for load, path in paths.items():
            typed = moments(partial(np.interp, xp=path.depth, fp=path.stress), depth)
            found[load] = typed / nominal[own]
        return found

    return _Stress(replaced, [*stress.columns, nominal])


def _toe_to_toe(sheet: Worksheet, bead: Bead | None, thickness: Floats) -> Floats:
    if bead is None:
        sheet.note("with no joint.type, the attachment is taken to be long")
        return 3 * thickness
    return bead.length if bead.type in BUTTS else bead.attachment_thickness + 2 * bead.length


def _modelled(sheet: Worksheet, bead: Bead, raised: list[Floats] | None) -> _Stress:
    """A typed Kt replaces the model's at the surface, and fades out over a toe radius.

    Stress that is `raised` instead fades over at least 1 mm, as Kf is no value at a point.
    """
    section, shares, thickness = section_of(sheet, bead), section_shares(sheet), bead.thickness
    sheet.label("kt_method", np.array(section.method, dtype=object))
    kts = np.einsum("lpj,pj->lj", shares, [section.kt[load] for load in _COMPONENTS])
    reach = np.maximum(bead.toe_radius, 1.0) if raised else bead.toe_radius
    ratios = floats(
        raised
        or [
            sheet.number(KT[load]) / own if sheet.has(KT[load]) else sheet.spread(1.0)
            for load, own in zip(_COMPONENTS, kts, strict=True)
        ]
    )

    def of_paths(own: Ints, depth: Floats) -> Floats:
        paths = np.einsum("lpj,psj->lsj", shares[..., own], section.paths(own))
        paths *= surface_factor(
            STATIONS[:, None] * thickness[own], ratios[:, None, own], reach[own]
        )
        return floats([station_moments(path, depth, thickness[own]) for path in paths])

    return _Stress(of_paths, [*bead[1:-1], *ratios, *shares.reshape(4, -1)])
