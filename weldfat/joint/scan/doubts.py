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

TILTED = 20  # degrees; an arm that is steeper than this was not scanned as a level plate

# A fillet weld that is lower than either of these suggests a scan in another unit.
_LOWEST_FILLET = 1.5  # mm
_LOWEST_FILLET_PER_THICKNESS = 0.15

_WIDEST_GAP = 0.8  # mm; a wider gap could hide the whole toe
_SHORTEST_CLEAR_ARC = 3.3  # A toe's arc shows only if it is so many times the scan's resolution.
_FINE_SMOOTHING = 0.02  # mm; a scan that needs no more than this is not said to blur its toe

# Plates that are out of line by less than this are not remarked on.
_LEAST_OFFSET = 0.2  # mm
_LEAST_KINK = 1  # degrees


def check_toe(sheet: Worksheet, scan: Scan, smoothing: float, toe: Toe) -> None:
    """Warn of a scan that may be misread, or that does not show the toe well."""
    if peek_type(sheet).is_butt:
        hangs = toe.arm.tilt < TILTED and not toe.arm.is_upright
        sheet.warn(
            hangs,
            "the weld hangs below its level plate, so the scan is read upside down; check that",
        )
    else:
        _check_height(sheet, scan, toe)
    if not sheet.has("joint.toe_radius"):
        _check_gap(sheet, scan, toe)
        _check_resolution(sheet, scan, smoothing, toe)


def _check_height(sheet: Worksheet, scan: Scan, toe: Toe) -> None:
    height = toe.levelled(scan.points).imag.max()
    thickness = floats(sheet.peek("joint.thickness") if sheet.has("joint.thickness") else 0)
    lowest = np.maximum(_LOWEST_FILLET_PER_THICKNESS * thickness, _LOWEST_FILLET)
    sheet.warn(height < lowest, f"the scanned weld is only {height:.2g} mm high; is {KEY} in mm?")


def _check_gap(sheet: Worksheet, scan: Scan, toe: Toe) -> None:
    gap = gap_across(scan, toe)
    fault = f"has no points over {gap:.2g} mm at its toe"
    if gap > _WIDEST_GAP:
        advice = "scan it again, or give joint.toe_radius and any joint.undercut"
        raise InputError(f"{KEY}: {fault}; {advice}")
    sheet.warn(gap > 0, f"the scan {fault}, so Kt may be too low")


def _check_resolution(sheet: Worksheet, scan: Scan, smoothing: float, toe: Toe) -> None:
    arc_length = toe.radius * np.radians(toe.angle)
    resolution = max(smoothing, scan.spacing / 2)
    is_blurred = bool(arc_length < _SHORTEST_CLEAR_ARC * resolution)
    sheet.warn(
        is_blurred and smoothing > _FINE_SMOOTHING,
        "the profile fixes the toe radius poorly: a sharper toe than {:.2g} mm would not show",
        toe.radius,
    )


def check_alignment(sheet: Worksheet, toes: Sequence[Toe]) -> None:
    """Warn if the plates on a weld's two sides are out of line. A model of one toe lacks that."""
    one = toes[0].arm
    other = toes[1].arm
    middle = np.array((one.start + other.start) / 2)
    offset = abs(float(one.levelled(middle).imag - other.levelled(middle).imag))
    kink = abs(float(np.degrees(np.angle(-one.direction / other.direction))))
    offset_key, kink_key = MISALIGNMENTS
    if offset > _LEAST_OFFSET:
        _warn_if_uncounted(sheet, offset_key, f"{offset:.2g} mm")
    if kink > _LEAST_KINK:
        _warn_if_uncounted(sheet, kink_key, f"{kink:.2g} deg")


def _warn_if_uncounted(sheet: Worksheet, key: str, size: str) -> None:
    sheet.warn(
        not sheet.has(key),
        f"the scan's plates are out of line by {size}, which is not counted; give {key}",
    )
