"""The root of a joint's weld, where a crack can start unseen."""

import numpy as np

from weldfat.core.arrays import Mask, floats
from weldfat.core.joint_types import Faces, RootKind
from weldfat.core.notch.root import Root
from weldfat.joint.bead import fillet_size, has_fillet_size
from weldfat.joint.load.components import is_seam
from weldfat.joint.types import has_throats, peek_type, welded_as
from weldfat.worksheet.sheet import Worksheet, once

_PENETRATION = "joint.penetration"


def states_root(sheet: Worksheet) -> bool:
    """Whether the case says anything of the weld's size."""
    return has_fillet_size(sheet) or sheet.has(_PENETRATION)


@once
def weld_root(sheet: Worksheet) -> Root | None:
    """The root of a load-carrying joint whose thickness is known."""
    if not has_throats(sheet) or is_seam(sheet):
        return None
    if not sheet.has("joint.thickness") and not states_root(sheet):
        return None
    sheet.choice("joint.type")  # marks the key as used
    thickness = sheet.number("joint.thickness")
    penetration = sheet.number(_PENETRATION)
    angle, leg = fillet_size(sheet)
    if sheet.has("joint.throat"):
        throat = sheet.number("joint.throat")
    else:
        throat = leg * np.sin(np.radians(angle))
        sheet.step("throat", "aw", throat, "mm", "l * sin(th * pi / 180)")
    root = Root(thickness, throat, angle, penetration)
    sheet.warn(
        root.exists & (not has_fillet_size(sheet)),
        "the root's life rests on an assumed throat of {:.3g} mm, and a smaller weld fails far "
        "sooner; give joint.throat",
        throat,
    )
    return root


def refuse_partial_butt(sheet: Worksheet) -> None:
    """Refuse a butt weld whose stated penetration does not fuse the whole thickness."""
    kind = peek_type(sheet)
    if kind.is_butt and sheet.has(_PENETRATION):
        welded_faces = 2 if kind.faces is Faces.BOTH else 1
        needed = sheet.number("joint.thickness") / welded_faces
        fault = "leaves the butt weld unfused, which no method here covers; it needs {:g} mm"
        sheet.reject(sheet.number(_PENETRATION) < needed, _PENETRATION, fault, needed)


def has_unfused_root(sheet: Worksheet) -> Mask:
    """Where the load passes an unfused root. Asking uses no key."""
    if not has_throats(sheet):
        return np.zeros(sheet.size, dtype=bool)
    if not (sheet.has(_PENETRATION) and sheet.has("joint.thickness")):
        return np.ones(sheet.size, dtype=bool)
    fused = 2 * floats(sheet.peek(_PENETRATION))
    return sheet.spread(fused) < floats(sheet.peek("joint.thickness"))


def warn_of_unseen_root(sheet: Worksheet, advice: str) -> None:
    """Warn that a result holds for the toe alone, where the joint has a root too."""
    kind = welded_as(sheet)
    if kind.root is RootKind.NONE:
        return
    if is_seam(sheet):
        advice = "check it as a case of its own, with the stress on the throat"
    where = has_unfused_root(sheet) if kind.root is RootKind.THROATS else True
    sheet.warn(where, f"the root is not checked, and {kind.root_risk}; {advice}")
