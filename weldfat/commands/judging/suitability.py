"""Whether a method suits a joint, and what the case states that it cannot see."""

from typing import NamedTuple

import numpy as np

from weldfat.assumptions import Topic
from weldfat.commands.judging.requirement import has_requirement
from weldfat.core.arrays import Mask, Objects, floats
from weldfat.core.loading.cycles import Cycle
from weldfat.joint.environment import is_corrosive, warn_of_unseen_corrosion
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.load.components import is_loaded
from weldfat.joint.residual import has_residual_tension
from weldfat.joint.root import has_unfused_root, warn_of_unseen_root
from weldfat.joint.treatment import PEENED, peek_treatment
from weldfat.joint.types import has_throats
from weldfat.methods.accuracy import ACCURACY
from weldfat.methods.method import Method
from weldfat.worksheet.sheet import Worksheet

# Keys that shorten a life, so that to leave one unused is more than a matter for a note.
_GRAVE = (
    "joint.kf",
    "joint.undercut",
    "joint.axial_misalignment",
    "joint.angular_misalignment",
)
_TENSILE_MEAN = 0.1  # of the amplitude: a higher mean stress counts as tension


class _Objection(NamedTuple):
    """The joints that a method does not suit, and the reason in words."""

    where: Mask | bool
    reason: str


class Suitability(NamedTuple):
    """Where a method is `applicable`, and each joint's reason.

    It `bounds_life` where it only misses something that shortens the life, such as a crack. Its
    life is then too long, so a requirement that even this life misses is missed.
    """

    applicable: Mask
    reason: Objects
    bounds_life: Mask


def check_suitability(sheet: Worksheet, name: str, method: Method, nominal: Cycle) -> Suitability:
    """What makes a method unsuited is a warning too."""
    objections = []
    if not method.sees_crack:
        objections.append(_unseen_crack(sheet, name))
    is_unreliable: Mask | bool = False
    if method.with_residual_tension:
        objections.append(_unseen_tension(sheet, name, method, nominal))
        is_unreliable = objections[-1].where
    for objection in objections:
        sheet.warn(objection.where, objection.reason)
    if not method.sees_root:
        objections.append(_unseen_root(sheet, name))
    if not method.sees_corrosion and is_corrosive(sheet):
        warn_of_unseen_corrosion(sheet, name)
        objections.append(_Objection(True, f"{name} holds only for a joint in air"))
    _warn_of_ignored_keys(sheet, name, method)
    _warn_of_grave_keys(sheet, name, method)

    applicable = np.ones(sheet.size, dtype=bool)
    reasons = np.full(sheet.size, "the joint and its load are within its assumptions", dtype=object)
    for objection in reversed(objections):  # so that each joint keeps the reason of its first
        where = np.broadcast_to(objection.where, sheet.size)
        applicable[where] = False
        reasons[where] = objection.reason
    return Suitability(applicable, reasons, ~applicable & np.logical_not(is_unreliable))


def _unseen_root(sheet: Worksheet, name: str) -> _Objection:
    warn_of_unseen_root(sheet, "check it by design-curve")
    if has_throats(sheet):  # these keys decide whether the method applies
        sheet.used |= {"joint.type", "joint.thickness", "joint.penetration"}
    reason = f"{name} cannot see the root of a load-carrying weld"
    return _Objection(has_unfused_root(sheet), reason)


def _unseen_crack(sheet: Worksheet, name: str) -> _Objection:
    reason = (
        f"{name} is for a sound joint, and crack_growth.initial_depth states a crack; "
        "use crack-growth"
    )
    if has_requirement(sheet) and is_cracked(sheet).any():
        sheet.used.add("crack_growth.initial_depth")  # it costs the joint its pass
    return _Objection(is_cracked(sheet), reason)


def _unseen_tension(sheet: Worksheet, name: str, method: Method, nominal: Cycle) -> _Objection:
    is_in_tension = has_residual_tension(sheet)
    if has_requirement(sheet) and np.any(is_in_tension):  # it decides whether the verdict counts
        sheet.used |= {"residual_stress.initial", "residual_stress.condition"}
    if not method.uses_residual_stress:
        is_in_tension = is_in_tension | (nominal.mean > _TENSILE_MEAN * nominal.amplitude)
    error_factor = 10 ** ACCURACY[name].strength_rms
    reason = (
        f"{name} {method.with_residual_tension}, and does not suit a welded joint in tension: "
        f"on weld tests its strength was off by a factor of {error_factor:.1f}"
    )
    return _Objection(is_in_tension, reason)


def _warn_of_ignored_keys(sheet: Worksheet, name: str, method: Method) -> None:
    """Say what the method makes of tests, of peening and of a scan, if that is less than all."""
    if not method.has_band:
        sheet.warn(sheet.has("tests"), f"{name} does not learn from [tests]; total-life does")
        is_peened = peek_treatment(sheet) in PEENED
        if is_peened and method.uses_residual_stress:
            words = f"{name} credits the shape of a peened toe alone; type residual_stress.initial"
            sheet.note(words, topic=Topic.RESIDUAL_STRESS)
    # A design curve sees the toe only through a Kt of the bead, and finding one uses this key.
    has_beads_kt = "joint.kt_method" in sheet.used
    if name == "design-curve" and not has_beads_kt:
        unseen = f"{name} takes no account of the toe and any undercut in joint.profile"
        sheet.warn(sheet.has("joint.profile"), unseen)


def _warn_of_grave_keys(sheet: Worksheet, name: str, method: Method) -> None:
    for key in sheet.unused():
        if key in _GRAVE and _would_shorten_life(sheet, key, method):
            sheet.warn(True, f"{name} takes no account of {key}, so the life may be too long")


def _would_shorten_life(sheet: Worksheet, key: str, method: Method) -> bool:
    """Whether the stated value of one of the grave keys matters."""
    if key == "joint.kf":
        # A method that sees no crack, and leaves this key unused, has a notch of its own.
        return method.sees_crack and is_loaded(sheet, "axial")
    return bool(floats(sheet.peek(key)).any())
