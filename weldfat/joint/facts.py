"""What the codes' rules for a class ask of a joint. A fact that the case does not state is NaN."""

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.joint.bead import fillet_size, has_fillet_size
from weldfat.joint.types import joint_type, welded_as
from weldfat.worksheet.sheet import Worksheet

_T, _TP, _L = "joint.thickness", "joint.attachment_thickness", "joint.attachment_length"
_HEIGHT, _OFFSET, _POSITION = (
    "joint.cap_height",
    "joint.axial_misalignment",
    "joint.attachment_position",
)
_CHOICES = {
    "NDT": ("joint.inspection", "ndt"),
    "shop": ("joint.fabrication", "shop"),
    "tacked backing": ("joint.backing", "tacked"),
    "fillet-welded backing": ("joint.backing", "fillet-welded"),
    "ceramic backing": ("joint.backing", "ceramic"),
    "ground flush": ("joint.treatment", "ground-flush"),
    "ground toe": ("joint.treatment", "grinding"),
    "on an edge": (_POSITION, "edge"),
    "sniped": ("joint.attachment_end", "sniped"),
    "transverse welds": ("joint.lap_welds", "transverse"),
    "side welds": ("joint.lap_welds", "side"),
    "main plate": ("joint.lap_plate", "main"),
    "overlapping plate": ("joint.lap_plate", "overlapping"),
}
# A figure, or the quotient of two.
_FIGURES = {
    "t": (_T,),
    "tp": (_TP,),
    "L": (_L,),
    "toe angle": ("joint.flank_angle",),
    "tp/t": (_TP, _T),
    "L/tp": (_L, _TP),
    "cap/t": (_HEIGHT, _T),
    "cap/width": (_HEIGHT, "joint.cap_width"),
    "measured offset/t": (_OFFSET, _T),
    "offset/t": (_OFFSET, _T),
    "offset/tp": (_OFFSET, _TP),
}


def kind_of_detail(sheet: Worksheet) -> str:
    """The heading of the joint's rules in each code's table of classes."""
    return welded_as(sheet).class_rules if joint_type(sheet).name else ""


def fact(sheet: Worksheet, name: str) -> tuple[Floats, list[str]]:
    """Its value, and the keys that it lacks."""
    if name in _CHOICES:
        key, choice = _CHOICES[name]
        if key == _POSITION and not sheet.has(key):
            sheet.note(f"{key} = face (clear of the plate's edges)")
        if sheet.has(key) or key in (_POSITION, "joint.treatment"):
            return floats(sheet.choice(key) == choice), []
        return floats(np.nan), [key]
    if name == "l":
        return _toe_to_toe(sheet)
    if name.startswith("offset") and not sheet.has(_OFFSET):
        sheet.note(f"{_OFFSET} is within the limit of the class")
        return floats(0.0), []
    keys = ("joint.penetration", _T) if name == "full penetration" else _FIGURES[name]
    if name == "offset/tp" and not sheet.has(_TP):
        keys = _OFFSET, _T
    if missing := [key for key in keys if not sheet.has(key)]:
        return floats(np.nan), missing
    value = np.abs(sheet.number(keys[0])) / (sheet.number(keys[1]) if keys[1:] else 1)
    return floats(value >= 0.5 if name == "full penetration" else value), []


def _toe_to_toe(sheet: Worksheet) -> tuple[Floats, list[str]]:
    key = _L if joint_type(sheet).class_by_overlap else _TP
    has_leg = has_fillet_size(sheet) and sheet.has(_T)
    if missing := [key] * (not sheet.has(key)) + ["joint.leg_length"] * (not has_leg):
        return floats(np.nan), missing
    length = sheet.number(key) + 2 * fillet_size(sheet)[1]
    return sheet.step("toe_to_toe", "", length, "mm", source="the attachment and both legs"), []
