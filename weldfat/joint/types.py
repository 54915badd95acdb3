"""The type of the case's joint, and what the case's other keys change about that type."""

from weldfat.core.joint_types import JOINT_TYPES, UNSTATED, DetailKind, Faces, JointType, RootKind
from weldfat.worksheet.sheet import Worksheet

_KEY = "joint.type"


def joint_type(sheet: Worksheet) -> JointType:
    """The joint's type, for a result that depends on it."""
    if not sheet.has(_KEY):
        return UNSTATED
    return JOINT_TYPES[sheet.choice(_KEY)]


def peek_type(sheet: Worksheet) -> JointType:
    """The joint's type, for a check or a warning. That does not count as using the key."""
    if not sheet.has(_KEY):
        return UNSTATED
    return JOINT_TYPES[str(sheet.peek(_KEY))]


def welded_as(sheet: Worksheet) -> JointType:
    """The type whose root and class rules hold. A butt on backing is welded from one side."""
    kind = peek_type(sheet)
    has_backing = sheet.peek("joint.backing") not in (None, "none")
    if not (kind.is_butt and has_backing):
        return kind
    one_sided = JOINT_TYPES["single-butt"]
    if kind.detail_kind is DetailKind.BUTT:
        return one_sided
    # Any other kind of butt weld keeps its own rules.
    return kind._replace(root=one_sided.root, root_risk=one_sided.root_risk)


def has_throats(sheet: Worksheet) -> bool:
    """Whether the load passes through the throats of two fillet welds."""
    return peek_type(sheet).root is RootKind.THROATS


def has_two_faces(sheet: Worksheet) -> bool:
    """Whether bending of either sign meets a toe."""
    faces = peek_type(sheet).faces
    if faces is Faces.AS_ATTACHED:
        return sheet.peek("joint.attachment_faces") != "one"
    return faces is Faces.BOTH


def require_crack_model(sheet: Worksheet) -> None:
    """Refuse a type of joint whose crack the solutions for K do not describe."""
    kind = peek_type(sheet)
    fault = f"a {kind.name} has no model of its crack; use design-curve"
    sheet.refuse(not kind.has_crack_model, _KEY, fault)
