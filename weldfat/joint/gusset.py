"""A longitudinal attachment, whose end raises the stress that a plane section of its weld sees."""

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.notch.gusset import NARROW, WIDE, Gusset
from weldfat.joint.bead import attachment_thickness, fillet_size
from weldfat.joint.load.components import is_seam
from weldfat.joint.types import joint_type
from weldfat.worksheet.sheet import Worksheet, once

_TYPICAL = "a typical test specimen; more raises the stress"
_LENGTH = "joint.attachment_length"
_WIDTH = "joint.loaded_width"
_FACES = "joint.attachment_faces"
_SPECIMEN_LENGTH = 150.0  # mm
_SHORT = 8  # thicknesses; only a longer gusset is doubted in a plate that is wider than the fit's


@once
def section_shares(sheet: Worksheet) -> Floats:
    """The section's stress by load (axial, bending), part (membrane, bending) and joint."""
    # A model gives the structural stress itself.
    if not joint_type(sheet).has_gusset_end or is_seam(sheet):
        return np.eye(2)[..., None] * sheet.spread(1.0)
    thickness = sheet.number("joint.thickness")
    _, leg = fillet_size(sheet)
    wall = attachment_thickness(sheet)
    length = _length(sheet)
    width = _loaded_width(sheet, thickness) / thickness
    faces = _face_count(sheet)
    sheet.warn(
        (width > WIDE * (1 + 1e-9)) & (length > _SHORT * thickness),
        f"a gusset's stress is known up to a width of {WIDE:g} t, and is higher in this "
        "plate of {:.0f} t; give the Kt of a model of your own",
        width,
    )
    gusset = Gusset(
        length=(length + 2 * leg) / thickness,
        footprint=(wall + 2 * leg) / thickness,
        width=width,
        faces=faces,
    )
    parts = gusset.structural_stress()
    source = "at the gusset's end, fitted to solid models"
    sheet.step("structural_factor", "Ks", parts[0].sum(axis=0), source=source)
    sheet.step("structural_factor_bending", "KsB", parts[1].sum(axis=0), source=source)
    return parts


def _length(sheet: Worksheet) -> Floats:
    if sheet.has(_LENGTH):
        return sheet.number(_LENGTH)
    return sheet.assume(_LENGTH, _SPECIMEN_LENGTH, _TYPICAL)


def _face_count(sheet: Worksheet) -> int:
    """How many of the plate's faces have a gusset."""
    if sheet.has(_FACES):
        return 2 if sheet.choice(_FACES) == "both" else 1
    sheet.assume_choice(_FACES, "one", "gussets on both faces raise the stress in a narrow plate")
    return 1


def _loaded_width(sheet: Worksheet, thickness: Floats) -> Floats:
    """A gusset whose length is known is taken to be part of a structure, and not of a specimen."""
    if sheet.has(_WIDTH):
        return sheet.number(_WIDTH)
    if sheet.has(_LENGTH):
        reason = "a wide plate, as in a structure; less lowers the stress"
        return sheet.assume(_WIDTH, WIDE * thickness, reason, f"{WIDE:g} * t")
    return sheet.assume(_WIDTH, NARROW * thickness, _TYPICAL, f"{NARROW:g} * t")


def at_gusset(sheet: Worksheet, axial: Floats, bending: Floats) -> tuple[Floats, Floats]:
    """Turn the section's Kt, or anything else that is linear in the stress, into the joint's.

    Both the arguments and the results are for axial load and for bending.
    """
    pulled, bent = section_shares(sheet)
    when_pulled = pulled[0] * axial + pulled[1] * bending
    when_bent = bent[0] * axial + bent[1] * bending
    return when_pulled, when_bent
