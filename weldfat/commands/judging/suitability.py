"""Whether a method suits a joint, and what the case states that it cannot see."""

from typing import Any

import numpy as np

from weldfat.core.arrays import Mask, floats
from weldfat.core.loading.cycles import Cycle
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.load.components import is_loaded
from weldfat.joint.residual import has_residual_tension
from weldfat.joint.root import has_unfused_root, warn_of_unseen_root
from weldfat.joint.treatment import PEENED
from weldfat.methods.accuracy import ACCURACY
from weldfat.methods.method import Method
from weldfat.worksheet.sheet import Worksheet

# Keys that shorten a life, so that to leave one unused is more than a matter for a note.
_GRAVE = (
    "joint.kf",
    "joint.undercut",
    "joint.axial_misalignment",
    "joint.angular_misalignment",
    "design_curve.environment",
    "crack_growth.medium",
)


def check_suitability(
    sheet: Worksheet, name: str, method: Method, nominal: Cycle
) -> dict[str, Any]:
    """The fields `applicable` and `reason`. What makes a method unsuited is a warning too."""
    faults: list[tuple[Mask | bool, str]] = []
    if not method.sees_crack:
        fault = (
            "is for a sound joint, and crack_growth.initial_depth states a crack; use crack-growth"
        )
        faults.append((is_cracked(sheet), f"{name} {fault}"))
    if method.with_residual_tension:
        in_tension = has_residual_tension(sheet)
        if not method.uses_residual_stress:
            in_tension = in_tension | (nominal.mean > 0.1 * nominal.amplitude)
        factor = 10 ** ACCURACY[name].strength_rms
        error = f"on weld tests its strength was off by a factor of {factor:.1f}"
        fault = (
            f"{name} {method.with_residual_tension}, and does not suit a welded joint in tension"
        )
        faults.append((in_tension, f"{fault}: {error}"))
    for where, fault in faults:
        sheet.warn(where, fault)
    if not method.sees_root:
        warn_of_unseen_root(sheet, "check it by design-curve")
        faults.append(
            (has_unfused_root(sheet), f"{name} cannot see the root of a load-carrying weld")
        )
    _warn_of_ignored_keys(sheet, name, method)
    applicable = np.ones(sheet.size, dtype=bool)
    reason = np.full(sheet.size, "the joint and its load are within its assumptions", dtype=object)
    for where, fault in reversed(faults):
        where = np.broadcast_to(where, sheet.size)
        applicable[where], reason[where] = False, fault
    return {"applicable": applicable, "reason": reason}


def _warn_of_ignored_keys(sheet: Worksheet, name: str, method: Method) -> None:
    unused = f"{name} does not learn from [tests]; total-life does"
    sheet.warn(sheet.has("tests") and not method.has_band, unused)
    if (
        not method.has_band
        and sheet.peek("joint.treatment") in PEENED
        and method.uses_residual_stress
    ):
        sheet.note(f"{name} credits the shape of a peened toe alone; type residual_stress.initial")
    is_by_class = name == "design-curve" and "kt_method" not in sheet.labels
    unseen = f"{name} takes no account of the toe and any undercut in joint.profile"
    sheet.warn(is_by_class and sheet.has("joint.profile"), unseen)
    for key in filter(_GRAVE.__contains__, sheet.unused()):
        value = sheet.peek(key)
        if key == "joint.kf":
            matters = method.sees_crack and is_loaded(
                sheet, "axial"
            )  # others have a notch of their own
        else:
            matters = value != "air" if isinstance(value, str) else bool(floats(value).any())
        sheet.warn(matters, f"{name} takes no account of {key}, so the life may be too long")
