"""Which toe of a scan is the joint's, and the dimensions that it gives."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import floats
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.fe.elastic import stress_concentration
from weldfat.core.fe.shape import Shape
from weldfat.core.joint_types import JOINT_TYPES
from weldfat.core.scans.arms import Arm, arms
from weldfat.core.scans.cleaning import Scan
from weldfat.core.scans.toes import Toe, find_toe
from weldfat.errors import InputError
from weldfat.joint.scan.doubts import TILTED, check_alignment, check_toe
from weldfat.joint.scan.reading import KEY, case_scan
from weldfat.joint.types import joint_type, peek_type
from weldfat.worksheet.failures import blaming
from weldfat.worksheet.jobs import attempt
from weldfat.worksheet.sheet import Worksheet, once

_PLATE = "joint.profile_plate"
_ENDS = {"left": -1, "right": 1, "bottom": -1j, "top": 1j}  # The direction of each, as x + iy.
_CAP_KEYS = ("joint.cap_width", "joint.cap_height", "joint.flank_angle")

_LEVEL = 6  # degrees; an arm that tilts less than this was scanned as the plate
_VERTICAL = 70  # degrees; an arm that tilts more than this may be a plate that stood on end
_IN_LINE_COSINE = 0.96  # Two arms within about 16 degrees of one line may be one plate.
_CLEARLY_LONGER = 1.5  # The ratio of the arms' lengths from which the longer is the plate.
_SAME_KT = 0.05  # Two toes agree if their Kt differ by less than this share.

# Toes are ranked on a coarse model, with typical sizes for whatever the case leaves out.
_TYPICAL_THICKNESS = 10  # mm
_TYPICAL_REACH = 0.7  # thicknesses
_COARSE_EDGES = 8


class Scanned(NamedTuple):
    """A scan, its length of smoothing in mm, and one of its toes."""

    scan: Scan
    smoothing: float
    toe: Toe

    @property
    def arm(self) -> Arm:
        return self.toe.arm

    def contour(self, factor: float = 1.0) -> bytes:
        """The toe's contour as a `Shape` takes it, at `factor` times the scan's smoothing."""
        return self.toe.contour(self.scan, factor * self.smoothing).tobytes()


@once
def scanned_toe(sheet: Worksheet) -> Scanned:
    """The toe of the case's scan that the joint is assessed at."""
    scan, smoothing = case_scan(sheet)
    both = arms(scan)
    is_butt = JOINT_TYPES[sheet.choice("joint.type")].is_butt
    with blaming(KEY):
        choices = []
        for arm in _possible_plates(sheet, both):
            toe = attempt(find_toe, scan, arm, smoothing, is_butt)
            if isinstance(toe, Toe):
                choices.append(Scanned(scan, smoothing, toe))
        chosen = _chosen(sheet, choices, both)
    check_toe(sheet, scan, smoothing, chosen.toe)
    return chosen


@once
def scanned_contour(sheet: Worksheet) -> bytes:
    return scanned_toe(sheet).contour()


def _possible_plates(sheet: Worksheet, both: Sequence[Arm]) -> Sequence[Arm]:
    """The arm that the case names as the plate, or else both."""
    if not sheet.has(_PLATE):
        return both
    direction = _ENDS[sheet.choice(_PLATE)]
    return [max(both, key=lambda arm: (arm.tip / direction).real)]


def _chosen(sheet: Worksheet, choices: list[Scanned], both: Sequence[Arm]) -> Scanned:
    """The toe on the plate. That is the level arm, or else the longer arm, or else either."""
    if not choices:
        raise Unsolved(Fault.NO_TOE)
    if len(choices) == 1:
        _check_lone_toe(sheet, choices[0].arm, both)
        return choices[0]

    if _are_one_plate(both[0], both[1]):
        sheet.note(f"{KEY} has two toes, and that of the higher Kt is used")
        check_alignment(sheet, [choice.toe for choice in choices])
        return max(choices, key=lambda choice: _rough_kt(sheet, choice))

    shorter, longer = sorted(choices, key=lambda choice: choice.arm.length)
    is_clearly_longer = longer.arm.length > _CLEARLY_LONGER * shorter.arm.length
    flatter, steeper = sorted(choices, key=_unlike_a_level_plate)
    is_level = flatter.arm.tilt < _LEVEL
    is_nearly_level = flatter.arm.tilt < TILTED and flatter.arm.is_upright
    if is_level or (is_nearly_level and not is_clearly_longer):
        may_stand_on_end = is_clearly_longer and steeper is longer and steeper.arm.tilt > _VERTICAL
        sheet.warn(
            may_stand_on_end, f"the scan's level arm is taken as the plate; if not, give {_PLATE}"
        )
        sheet.note(f"{_PLATE} = {_name(flatter.arm, both)} (the scan's level arm)")
        return flatter

    shorter_kt = _rough_kt(sheet, shorter)
    longer_kt = _rough_kt(sheet, longer)
    gain = shorter_kt / longer_kt - 1
    shorter_name = _name(shorter.arm, both)
    longer_name = _name(longer.arm, both)
    if is_clearly_longer:
        sheet.note(f"{_PLATE} = {longer_name} (the scan's longer arm)")
        sheet.warn(
            gain > _SAME_KT,
            f'the longer arm is taken as the plate; {_PLATE} = "{shorter_name}" gives '
            f"a Kt that is {gain:.0%} higher",
        )
        return longer
    if abs(gain) > _SAME_KT:
        raise InputError(
            "either arm could be the plate, and Kt differs; "
            f'give {_PLATE} = "{shorter_name}" or "{longer_name}"'
        )
    sheet.note(f"either arm of {KEY} could be the plate; they agree, and the higher Kt is used")
    return shorter if shorter_kt > longer_kt else longer


def _check_lone_toe(sheet: Worksheet, arm: Arm, both: Sequence[Arm]) -> None:
    """Warn if the only arm that has a toe looks less like the plate than the other arm does."""
    is_shorter = arm.length < max(each.length for each in both)
    other_is_level = arm.tilt > TILTED and min(each.tilt for each in both) < _LEVEL
    is_suspect = (is_shorter and not arm.is_upright) or other_is_level
    sheet.warn(
        is_suspect and not sheet.has(_PLATE),
        f"only the scan's {_name(arm, both)} arm has a toe, and is taken as the plate",
    )


def _are_one_plate(one: Arm, other: Arm) -> bool:
    """Whether the arms face each other in one line, with the weld on the same side of it."""
    face_each_other = (one.direction / other.direction).real < -_IN_LINE_COSINE
    return face_each_other and one.flipped != other.flipped


def _unlike_a_level_plate(choice: Scanned) -> tuple[bool, bool, float]:
    """A key that puts a tilted arm last, then one whose weld hangs, and then the steeper one."""
    arm = choice.arm
    return arm.tilt > TILTED, not arm.is_upright, arm.tilt


def _name(arm: Arm, both: Sequence[Arm]) -> str:
    """The side of the scan on which this arm's tip lies, as the case would name it."""
    from_other_tip = 2 * arm.tip - both[0].tip - both[1].tip
    return max(_ENDS, key=lambda name: (from_other_tip / _ENDS[name]).real)


def _rough_kt(sheet: Worksheet, choice: Scanned) -> float:
    """The axial Kt of a plain joint with this toe. It serves only to choose between two toes."""
    thickness: float = _TYPICAL_THICKNESS
    if sheet.has("joint.thickness"):
        thickness = float(np.median(floats(sheet.peek("joint.thickness"))))
    toe = choice.toe
    ends_on_the_face = np.isnan(toe.reach)
    reach = _TYPICAL_REACH * thickness if ends_on_the_face else toe.reach
    is_butt = peek_type(sheet).is_butt
    shape = Shape(
        "butt" if is_butt else "cruciform",
        thickness,
        toe.radius,
        toe.angle,
        length=2 * reach if is_butt else reach,
        attachment_thickness=thickness,
        edges=_COARSE_EDGES,
        contour=choice.contour(),
    )
    return _axial_kt(shape)


@lru_cache(maxsize=4)
def _axial_kt(shape: Shape) -> float:
    return stress_concentration(shape).kt["axial"]


@once
def measured_dimensions(sheet: Worksheet) -> dict[str, float]:
    """The dimensions that the scan gives, by their keys."""
    toe = scanned_toe(sheet).toe
    found = {"joint.toe_radius": toe.radius, "joint.undercut": toe.undercut}
    if joint_type(sheet).is_butt:
        return found | _cap_dimensions(sheet, toe)
    if np.isfinite(toe.reach):
        found["joint.leg_length"] = toe.reach
    found["joint.flank_angle"] = toe.angle
    return found


def _cap_dimensions(sheet: Worksheet, toe: Toe) -> dict[str, float]:
    """Two of a cap's three dimensions fix it. The scan adds only what the typed ones lack."""
    measured = {"joint.cap_width": 2 * toe.reach, "joint.flank_angle": toe.angle}
    typed = [key for key in _CAP_KEYS if sheet.has(key)]
    found: dict[str, float] = {}
    for key, size in measured.items():
        is_fixed = len(typed) + len(found) >= 2
        if not is_fixed and key not in typed and np.isfinite(size):
            found[key] = size
    return found
