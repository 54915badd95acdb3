"""A joint's misalignment, and the bending that it adds to an axial load."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers
from weldfat.core.loading.cycles import Load
from weldfat.core.loading.misalignment import Misalignment
from weldfat.errors import InputError
from weldfat.joint.load.components import MISALIGNMENTS
from weldfat.joint.material.metal import elastic_modulus
from weldfat.joint.types import joint_type
from weldfat.worksheet.sheet import Worksheet

_OFFSET, _KINK = MISALIGNMENTS


class StatedMisalignment(NamedTuple):
    """The `offset` in mm and the `kink` in degrees. Each is None if the case does not state it."""

    offset: Floats | None
    kink: Floats | None

    @property
    def is_straight(self) -> Mask:
        """Where the case declares the joint straight, which waives a code's least allowance.

        An offset of zero does so, unless a kink is stated beside it. A kink of zero says nothing
        of the offset, so it waives nothing.
        """
        if self.offset is None:
            return np.zeros(1, dtype=bool)
        if self.kink is None:
            return np.asarray(self.offset == 0)
        return np.asarray((self.offset == 0) & (self.kink == 0))


def stated_misalignment(sheet: Worksheet) -> StatedMisalignment:
    """What the case states of each kind of misalignment."""
    offset = sheet.number(_OFFSET) if sheet.has(_OFFSET) else None
    kink = sheet.number(_KINK) if sheet.has(_KINK) else None
    return StatedMisalignment(offset, kink)


def joint_misalignment(
    sheet: Worksheet, covered: Numbers = 1.0, covered_offset: float = 0.0
) -> Misalignment:
    """The joint's offset and kink, beyond what a method has built in.

    That is a magnification of `covered`, or an offset of `covered_offset` times the thickness.
    """
    if joint_type(sheet).is_tube:
        raise InputError("joint.type: misalignment is for plates; give a tube's as [load.bending]")
    thickness = sheet.number("joint.thickness")
    offset = restraint = kink = span = sheet.spread(0.0)
    pinned = True
    if sheet.has(_OFFSET):
        offset = sheet.number(_OFFSET)
        restraint = sheet.number("joint.offset_restraint")
        sheet.reject(offset >= thickness, _OFFSET, "{:g} mm leaves the plates no overlap", offset)
        if covered_offset > 0:
            offset = _offset_beyond(sheet, offset, covered_offset * thickness)
    # A kink of zero bends nothing, and so needs no span.
    has_kink = sheet.has(_KINK) and (sheet.has("joint.span") or bool(sheet.number(_KINK).any()))
    if has_kink:
        kink = np.radians(sheet.number(_KINK))
        span = sheet.number("joint.span")
        pinned = sheet.choice("joint.span_ends") == "pinned"
    modulus = elastic_modulus(sheet) if has_kink else 1.0  # an offset needs none
    return Misalignment(thickness, offset, restraint, kink, span, modulus, pinned, covered)


def _offset_beyond(sheet: Worksheet, offset: Floats, held: Floats) -> Floats:
    """The part of the offset that bends the joint, where the curve holds so many mm already."""
    held = sheet.step("covered_offset", "eo0", held, "mm", source="the curve holds it already")
    beyond = np.maximum(offset - held, 0)
    return sheet.step("counted_offset", "eoc", beyond, "mm", "max(eo - eo0, 0)")


def refuse_buckling(sheet: Worksheet, misalignment: Misalignment, lowest: Floats) -> None:
    """End the joints whose `lowest` axial stress buckles the kinked plate."""
    buckles = "the plate buckles over this span at {:.0f} MPa"
    sheet.reject(misalignment.buckles(lowest), "joint.span", buckles, lowest)


def record_misalignment(misalignment: Misalignment, bent: Load, sheet: Worksheet) -> None:
    """Record the load with the added bending as steps."""
    source = "1 + lambda e/2t + the kink's share, at Smax"
    if np.any(misalignment.covered != 1):
        source += ", over what the curve covers"
    magnification = misalignment.magnification(bent.axial.maximum)
    sheet.step("misalignment_factor", "km", magnification, source=source)
    sign = "plus" if np.all(misalignment.sense > 0) else "less"
    for tip, values in (("max", bent.bending.maximum), ("min", bent.bending.minimum)):
        added = f"the stated bending, {sign} what km adds at S{tip}"
        sheet.step(f"total_bending_{tip}_stress", f"B{tip}", values, "MPa", source=added)
