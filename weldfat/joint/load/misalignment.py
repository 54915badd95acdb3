"""A joint's misalignment, and the bending that it adds to an axial load."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.loading.cycles import Load
from weldfat.core.loading.misalignment import Misalignment
from weldfat.errors import InputError
from weldfat.joint.load.components import MISALIGNMENTS
from weldfat.joint.material.properties import elastic_modulus
from weldfat.joint.types import joint_type
from weldfat.worksheet.sheet import Worksheet

_OFFSET, _KINK = MISALIGNMENTS


def joint_misalignment(sheet: Worksheet, covered: Numbers = 1.0) -> Misalignment:
    """The joint's offset and kink. `covered` is the magnification that a method has built in."""
    if joint_type(sheet).is_tube:
        raise InputError("joint.type: misalignment is for plates; give a tube's as [load.bending]")
    thickness = sheet.number("joint.thickness")
    offset = restraint = kink = span = sheet.spread(0.0)
    pinned = True
    if sheet.has(_OFFSET):
        offset = sheet.number(_OFFSET)
        restraint = sheet.number("joint.offset_restraint")
        sheet.reject(offset >= thickness, _OFFSET, "{:g} mm leaves the plates no overlap", offset)
    if sheet.has(_KINK):
        kink = np.radians(sheet.number(_KINK))
        span = sheet.number("joint.span")
        pinned = sheet.choice("joint.span_ends") == "pinned"
    modulus = elastic_modulus(sheet) if sheet.has(_KINK) else 1.0  # an offset needs none
    return Misalignment(thickness, offset, restraint, kink, span, modulus, pinned, covered)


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
