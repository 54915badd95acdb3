"""What the codes' rules for a class ask of a joint: its kind of detail, features and figures."""

from typing import NamedTuple

import numpy as np

from weldfat.assumptions import Topic
from weldfat.core.arrays import Floats, floats
from weldfat.core.codes import rule
from weldfat.core.codes.rule import Subject
from weldfat.core.joint_types import UNSTATED, DetailKind
from weldfat.joint.bead import fillet_size, has_fillet_size
from weldfat.joint.treatment import credited_treatment
from weldfat.joint.types import joint_type, welded_as
from weldfat.worksheet.sheet import Worksheet

_THICKNESS = "joint.thickness"
_ATTACHMENT_THICKNESS = "joint.attachment_thickness"
_ATTACHMENT_LENGTH = "joint.attachment_length"
_CAP_HEIGHT = "joint.cap_height"
_OFFSET = "joint.axial_misalignment"
_POSITION = "joint.attachment_position"

_FUSED_THROUGH = 0.5  # of the thickness: the penetration from each face at which the welds meet


class Reading(NamedTuple):
    """A subject's value for each joint. It is NaN if any keys are `missing` from the case."""

    value: Floats
    missing: list[str]


class _Choice(NamedTuple):
    """A joint has the feature if this key has this value. The key may have a default to go by."""

    key: str
    value: str
    has_default: bool = False


class _Quotient(NamedTuple):
    """The value of one key, over that of another if one is named."""

    numerator: str
    denominator: str | None = None


_CHOICES: dict[Subject, _Choice] = {
    rule.NDT: _Choice("joint.inspection", "ndt"),
    rule.SHOP: _Choice("joint.fabrication", "shop"),
    rule.TACKED_BACKING: _Choice("joint.backing", "tacked"),
    rule.FILLET_WELDED_BACKING: _Choice("joint.backing", "fillet-welded"),
    rule.CERAMIC_BACKING: _Choice("joint.backing", "ceramic"),
    rule.ON_EDGE: _Choice(_POSITION, "edge", has_default=True),
    rule.SNIPED: _Choice("joint.attachment_end", "sniped"),
    rule.TRANSVERSE_WELDS: _Choice("joint.lap_welds", "transverse"),
    rule.SIDE_WELDS: _Choice("joint.lap_welds", "side"),
    rule.MAIN_PLATE: _Choice("joint.lap_plate", "main"),
    rule.OVERLAPPING_PLATE: _Choice("joint.lap_plate", "overlapping"),
}
_TREATMENTS: dict[Subject, str] = {rule.GROUND_FLUSH: "ground-flush", rule.GROUND_TOE: "grinding"}
_QUOTIENTS: dict[Subject, _Quotient] = {
    rule.T: _Quotient(_THICKNESS),
    rule.TP: _Quotient(_ATTACHMENT_THICKNESS),
    rule.LENGTH: _Quotient(_ATTACHMENT_LENGTH),
    rule.TOE_ANGLE: _Quotient("joint.flank_angle"),
    rule.TP_OVER_T: _Quotient(_ATTACHMENT_THICKNESS, _THICKNESS),
    rule.LENGTH_OVER_TP: _Quotient(_ATTACHMENT_LENGTH, _ATTACHMENT_THICKNESS),
    rule.CAP_OVER_T: _Quotient(_CAP_HEIGHT, _THICKNESS),
    rule.CAP_OVER_WIDTH: _Quotient(_CAP_HEIGHT, "joint.cap_width"),
    rule.MEASURED_OFFSET: _Quotient(_OFFSET, _THICKNESS),
}


def kind_of_detail(sheet: Worksheet) -> DetailKind | None:
    """The heading of the joint's rules in each code's table. A joint of no type has none."""
    if joint_type(sheet) is UNSTATED:
        return None
    return welded_as(sheet).detail_kind


def read_subject(sheet: Worksheet, subject: Subject) -> Reading:
    """What the case says of a feature or a figure that a rule asks about."""
    if subject in _CHOICES:
        return _choice(sheet, _CHOICES[subject])
    if subject in _TREATMENTS:
        return Reading(floats(credited_treatment(sheet) == _TREATMENTS[subject]), [])
    if subject is rule.FULL_PENETRATION:
        return _full_penetration(sheet)
    if subject is rule.TP_OR_T:
        return _attachment_or_plate(sheet)
    if subject is rule.TOE_TO_TOE:
        return _toe_to_toe(sheet)
    if subject is rule.OFFSET_OVER_T:
        return _offset_over(sheet, _THICKNESS)
    if subject is rule.OFFSET_OVER_TP:
        # A middle plate of no stated thickness is taken to be as thick as the loaded one.
        is_stated = sheet.has(_ATTACHMENT_THICKNESS)
        return _offset_over(sheet, _ATTACHMENT_THICKNESS if is_stated else _THICKNESS)
    return _quotient(sheet, _QUOTIENTS[subject])


def _unknown(missing: list[str]) -> Reading:
    return Reading(floats(np.nan), missing)


def _choice(sheet: Worksheet, choice: _Choice) -> Reading:
    if not sheet.has(choice.key):
        if not choice.has_default:
            return _unknown([choice.key])
        if choice.key == _POSITION:
            sheet.note(f"{_POSITION} = face (clear of the plate's edges)")
    return Reading(floats(sheet.choice(choice.key) == choice.value), [])


def _quotient(sheet: Worksheet, keys: _Quotient) -> Reading:
    missing = [key for key in keys if key is not None and not sheet.has(key)]
    if missing:
        return _unknown(missing)
    value = sheet.number(keys.numerator)
    if keys.denominator is not None:
        value = value / sheet.number(keys.denominator)
    return Reading(value, [])


def _full_penetration(sheet: Worksheet) -> Reading:
    share = _quotient(sheet, _Quotient("joint.penetration", _THICKNESS))
    if share.missing:
        return share
    return Reading(floats(share.value >= _FUSED_THROUGH), [])


def _attachment_or_plate(sheet: Worksheet) -> Reading:
    """With neither thickness, the attachment is taken to be a thin stiffener."""
    if sheet.has(_ATTACHMENT_THICKNESS):
        return Reading(sheet.number(_ATTACHMENT_THICKNESS), [])
    sheet.warn(
        True,
        "the class takes the attachment to be no thicker than the plate, and a thick one has a "
        f"lower class; give {_ATTACHMENT_THICKNESS}",
    )
    return Reading(sheet.number(_THICKNESS) if sheet.has(_THICKNESS) else floats(0.0), [])


def _offset_over(sheet: Worksheet, thickness_key: str) -> Reading:
    if not sheet.has(_OFFSET):
        sheet.note(f"{_OFFSET} is within the limit of the class", topic=Topic.MISALIGNMENT)
        return Reading(floats(0.0), [])
    return _quotient(sheet, _Quotient(_OFFSET, thickness_key))


def _toe_to_toe(sheet: Worksheet) -> Reading:
    key = _ATTACHMENT_LENGTH if joint_type(sheet).class_by_overlap else _ATTACHMENT_THICKNESS
    missing = []
    if not sheet.has(key):
        missing.append(key)
    if not (has_fillet_size(sheet) and sheet.has(_THICKNESS)):
        missing.append("joint.leg_length")
    if missing:
        return _unknown(missing)
    attachment = sheet.number(key)
    _, leg = fillet_size(sheet)
    source = "the attachment and both legs"
    return Reading(sheet.step("toe_to_toe", "", attachment + 2 * leg, "mm", source=source), [])
