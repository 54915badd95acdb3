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
from weldfat.joint.residual import is_relieved
from weldfat.joint.root import warn_of_unseen_root, weld_root
from weldfat.joint.stress_paths import typed_path
from weldfat.joint.types import require_crack_model
from weldfat.worksheet.per_joint import distinct
from weldfat.worksheet.sheet import Worksheet, whatever_the_residual_stress

_INITIAL = "crack_growth.initial_depth"
_FINAL = "crack_growth.final_depth"
_COMPONENTS = ("axial", "bending")
_ARRAYS = CrackPath._fields.index("resistance")  # the fields before it are arrays by step and joint
_AT_ONCE = 2500  # joints, whose moments take 20 MB
_DEEPEST = 0.8  # of the thickness, where the solutions for K end
_PAST_DEEPEST = 0.8000001  # the same, with room for the rounding of a typed depth
_SHORTEST_LEG = 0.2  # of the thickness; the root's K holds between these two
_LONGEST_LEG = 1.2
_LONG_ATTACHMENT = 3  # thicknesses from toe to toe, where the joint's type is not stated
_KF_REACH = 1.0  # mm, the least depth over which a Kf fades out


class _Stress(NamedTuple):
    """The stress below the toe, for the weight functions.

    `moments` takes the indices of some joints and their cracks' depths, and gives the moments of
    axial stress and then of bending. Joints that are alike in all the `columns` have the same.
    """

    moments: Callable[[Ints, Floats], Floats]
    columns: list[Numbers]


def is_held_open(sheet: Worksheet, site: str) -> bool:
    """Whether this is a root that keeps the tension of welding.

    The case's residual stress is the toe's. Only stress relief changes the root's.
    """
    return site == "root" and not is_relieved(sheet)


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
    thickness = sheet.number("joint.thickness")
    initial = sheet.number(_INITIAL)
    final = _final_depth(sheet, thickness)
    fault = "{:g} mm is not below the final depth of {:g} mm"
    sheet.reject(initial >= final, _INITIAL, fault, initial, final)
    paths = {"toe": _toe_path(sheet, initial, final, by_kf)}
    root = weld_root(sheet)
    if root is not None:
        share = root.leg / thickness
        is_outside = (share < _SHORTEST_LEG) | (share > _LONGEST_LEG)
        outside = "the root's K holds for legs of 0.2 to 1.2 times the thickness, not {:.2f}"
        sheet.warn(root.exists & is_outside, outside, share)
        paths["root"] = root_path(root)
    else:
        warn_of_unseen_root(sheet, "check it by design-curve")
    return paths


def _final_depth(sheet: Worksheet, thickness: Floats) -> Floats:
    """The depth in mm at which growth ends, if the joint has not broken before."""
    deepest = _DEEPEST * thickness
    if sheet.has(_FINAL):
        final = sheet.number(_FINAL)
    else:
        final = sheet.derive(_FINAL, deepest, "0.8 * t", "where the solutions for K end")
    sheet.reject(final > thickness, _FINAL, "{:g} mm is more than the thickness", final)
    beyond = "K is known to 0.8 of the thickness, so growth ends there and not at {:g} mm"
    sheet.warn(final > _PAST_DEEPEST * thickness, beyond, final)
    return np.minimum(final, deepest)


def _toe_path(sheet: Worksheet, initial: Floats, final: Floats, by_kf: bool) -> CrackPath:
    bead = required_bead(sheet, "the crack") if has_geometry(sheet) else None
    mix = load_mix(sheet)
    stress = _with_typed_paths(sheet, _own_stress(sheet, bead, by_kf), final)
    thickness = sheet.number("joint.thickness")
    aspect = sheet.number("crack_growth.aspect_ratio")
    fading = sheet.number("crack_growth.compression_depth")
    is_free = sheet.choice("crack_growth.crack_shape") == "free"

    # Only the first of each set of like joints is solved, and a block of those at a time.
    first, index = distinct(sheet, thickness, initial, final, *mix, aspect, fading, *stress.columns)
    if len(first) == sheet.size:
        first = index = np.arange(sheet.size)
    found = np.empty((_ARRAYS, STEPS, len(first)))
    for start in range(0, len(first), _AT_ONCE):
        block = slice(start, start + _AT_ONCE)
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
    """The stress below the toe from the bead's model, or else by Maddox's Mk."""
    raised = [kf_over_beads(sheet, c) for c in _COMPONENTS] if by_kf else None
    is_needed = any(
        is_loaded(sheet, load) and not sheet.has(STRESS_PATH[load]) for load in _COMPONENTS
    )
    if not is_needed:  # typed paths will replace these zeros
        return _Stress(lambda _, depth: np.zeros((2, 2, 4, *depth.shape)), [])
    if bead is not None and sheet.choice("joint.kt_method") == "fe":
        sheet.define("K", "by weight functions on the finite-element stress below the toe")
        return _modelled(sheet, bead, raised)
    sheet.note("with no finite-element model, K is by Maddox's Mk, for a sharp toe at 45 degrees")
    thickness = sheet.number("joint.thickness")
    shares = section_shares(sheet)
    length = _toe_to_toe(sheet, bead, thickness)
    factors = floats(raised) if raised else np.ones((len(_COMPONENTS), sheet.size))

    def by_mk(own: Ints, depth: Floats) -> Floats:
        found = plate_moments(depth, thickness[own], length[own], list(factors[:, own]))
        return floats(np.einsum("lpj,p...j->l...j", shares[..., own], found))

    return _Stress(by_mk, [length, *factors, *shares.reshape(4, -1)])


def _with_typed_paths(sheet: Worksheet, stress: _Stress, final: Floats) -> _Stress:
    """The stress, with the user's own path in its place for each load that has one."""
    keys = [STRESS_PATH[component] for component in _COMPONENTS]
    paths = {load: typed_path(sheet, key) for load, key in enumerate(keys) if sheet.has(key)}
    if not paths:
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
    """The length in mm from toe to toe, on which Mk depends."""
    if bead is None:
        sheet.note("with no joint.type, the attachment is taken to be long")
        return _LONG_ATTACHMENT * thickness
    if bead.type in BUTTS:
        return bead.length
    return bead.attachment_thickness + 2 * bead.length


def _modelled(sheet: Worksheet, bead: Bead, raised: list[Floats] | None) -> _Stress:
    """The stress below the toe of the bead's finite-element model.

    A typed Kt replaces the model's at the surface, and fades out over a toe radius. Stress that is
    `raised` to follow Kf fades over at least 1 mm, as Kf is no value at a point.
    """
    section = section_of(sheet, bead)
    shares = section_shares(sheet)
    thickness = bead.thickness
    sheet.label("kt_method", np.array(section.method, dtype=object))
    if raised:
        reach = np.maximum(bead.toe_radius, _KF_REACH)
        ratios = floats(raised)
    else:
        reach = bead.toe_radius
        # The indices are load (l), part of the section's stress (p) and joint (j).
        modelled = np.einsum("lpj,pj->lj", shares, [section.kt[load] for load in _COMPONENTS])
        ratios = _typed_over_modelled(sheet, modelled)

    def of_paths(own: Ints, depth: Floats) -> Floats:
        paths = np.einsum("lpj,psj->lsj", shares[..., own], section.paths(own))
        station_depths = STATIONS[:, None] * thickness[own]
        paths *= surface_factor(station_depths, ratios[:, None, own], reach[own])
        return floats([station_moments(path, depth, thickness[own]) for path in paths])

    dimensions = bead[1:-1]  # all but its type and its contour
    return _Stress(of_paths, [*dimensions, *ratios, *shares.reshape(4, -1)])


def _typed_over_modelled(sheet: Worksheet, modelled: Floats) -> Floats:
    """By load and joint, the typed Kt over the model's, or 1 where none is typed."""
    ratios = np.ones((len(_COMPONENTS), sheet.size))
    for row, load in enumerate(_COMPONENTS):
        if sheet.has(KT[load]):
            ratios[row] = sheet.number(KT[load]) / modelled[row]
    return ratios
