"""What a scan shows, or fails to show, that its Kt does not hold."""

from collections.abc import Sequence

import numpy as np

from weldfat.core.arrays import floats
from weldfat.core.scans.cleaning import Scan
from weldfat.core.scans.toes import Toe, gap_across
from weldfat.errors import InputError
from weldfat.joint.load.components import MISALIGNMENTS
from weldfat.joint.scan.reading import KEY
from weldfat.joint.types import peek_type
from weldfat.worksheet.sheet import Worksheet

_WIDEST_GAP = 0.8  # mm


def check_toe(sheet: Worksheet, scan: Scan, smoothing: float, toe: Toe) -> None:
    is_butt = peek_type(sheet).is_butt
    hangs = "the weld hangs below its level plate, so the scan is read upside down; check that"
    sheet.warn(is_butt and toe.arm.tilt < 20 and not toe.arm.is_upright, hangs)
    height = toe.levelled(scan.points).imag.max()
    thickness = floats(sheet.peek("joint.thickness") if sheet.has("joint.thickness") else 0)
    small = f"the scanned weld is only {height:.2g} mm high; is {KEY} in mm?"
    sheet.warn((not is_butt) & (height < np.maximum(0.15 * thickness, 1.5)), small)
    if sheet.has("joint.toe_radius"):
        return
    if (gap := gap_across(scan, toe)) > _WIDEST_GAP:
        advice = "scan it again, or give joint.toe_radius and any joint.undercut"
        raise InputError(f"{KEY}: has no points over {gap:.2g} mm at its toe; {advice}")
    sheet.warn(
        gap > 0, f"the scan has no points over {gap:.2g} mm at its toe, so Kt may be too low"
    )
    poorly = "the profile fixes the toe radius poorly: a sharper toe than {:.2g} mm would not show"
    is_blurred = toe.radius * np.radians(toe.angle) < 3.3 * max(smoothing, scan.spacing / 2)
    sheet.warn(bool(is_blurred and smoothing > 0.02), poorly, toe.radius)


def check_alignment(sheet: Worksheet, toes: Sequence[Toe]) -> None:
    """Of the plates on the two sides of a weld, whose bending a model of one toe lacks."""
    one, other = (toe.arm for toe in toes)
    middle = (one.start + other.start) / 2
    offset = abs(float(one.levelled(np.array(middle)).imag - other.levelled(np.array(middle)).imag))
    kink = abs(float(np.degrees(np.angle(-one.direction / other.direction))))
    for key, size, least, unit in zip(
        MISALIGNMENTS, (offset, kink), (0.2, 1), ("mm", "deg"), strict=True
    ):
        shown = f"the scan's plates are out of line by {size:.2g} {unit}, which is not counted"
        sheet.warn(size > least and not sheet.has(key), f"{shown}; give {key}")
