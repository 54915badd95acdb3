"""The type of the case's joint, and what its other keys change in that type's facts."""

from weldfat.core.joint_types import JOINT_TYPES, UNSTATED, Faces, JointType, RootKind
from weldfat.worksheet.sheet import Worksheet

_KEY = "joint.type"


def joint_type(sheet: Worksheet) -> JointType:
    """The joint's type, for a result that depends on it."""
    if not sheet.has(_KEY):
        return UNSTATED
    return JOINT_TYPES[sheet.choice(_KEY)]


def peek_type(sheet: Worksheet) -> JointType:
    """The same for a check or a warning. That does not count as using the key."""
    if not sheet.has(_KEY):
        return UNSTATED
    return JOINT_TYPES[str(sheet.peek(_KEY))]


def welded_as(sheet: Worksheet) -> JointType:
    """The type whose root and class rules hold. A butt on backing is welded from one side."""
    kind = peek_type(sheet)
    if kind.is_butt and sheet.peek("joint.backing") not in (None, "none"):
        return JOINT_TYPES["single-butt"]
    return kind


def has_throats(sheet: Worksheet) -> bool:
    """Whether the load passes through the throats of two fillet welds."""
    return peek_type(sheet).root is RootKind.THROATS


def has_two_faces(sheet: Worksheet) -> bool:
    """Whether bending of either sign meets a toe."""
    faces = peek_type(sheet).faces
    if faces is Faces.AS_ATTACHED:
        return sheet.peek("joint.attachment_faces") != "one"
    return faces is Faces.BOTH
