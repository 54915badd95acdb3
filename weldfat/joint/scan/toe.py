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
from weldfat.joint.scan.doubts import check_alignment, check_toe
from weldfat.joint.scan.reading import KEY, case_scan
from weldfat.joint.types import joint_type, peek_type
from weldfat.worksheet.failures import blaming
from weldfat.worksheet.jobs import attempt
from weldfat.worksheet.sheet import Worksheet, once

_PLATE = "joint.profile_plate"
_ENDS = {"left": -1, "right": 1, "bottom": -1j, "top": 1j}
_LEVEL, _TILTED = 6, 20  # degrees
_LONGER, _SAME_KT = 1.5, 0.05
_CAP = ("joint.cap_width", "joint.cap_height", "joint.flank_angle")


class Scanned(NamedTuple):
    scan: Scan
    smoothing: float
    toe: Toe

    def contour(self, factor: float = 1.0) -> bytes:
        """At so many times its smoothing."""
        return self.toe.contour(self.scan, factor * self.smoothing).tobytes()


@once
def scanned_toe(sheet: Worksheet) -> Scanned:
    scan, smoothing = case_scan(sheet)
    both = arms(scan)
    is_butt = JOINT_TYPES[sheet.choice("joint.type")].is_butt
    with blaming(KEY):
        found = (attempt(find_toe, scan, arm, smoothing, is_butt) for arm in both)
        toes = {arm: toe for arm, toe in zip(both, found, strict=True) if isinstance(toe, Toe)}
        if sheet.has(_PLATE):
            way = _ENDS[sheet.choice(_PLATE)]
            plate = max(both, key=lambda arm: (arm.tip / way).real)
            toes = {arm: toe for arm, toe in toes.items() if arm is plate}
        if not toes:
            raise Unsolved(Fault.NO_TOE)
        toe = _chosen(sheet, [Scanned(scan, smoothing, toe) for toe in toes.values()], both)
    check_toe(sheet, *toe)
    return toe


@once
def scanned_contour(sheet: Worksheet) -> bytes:
    return scanned_toe(sheet).contour()


def _chosen(sheet: Worksheet, choices: list[Scanned], both: Sequence[Arm]) -> Scanned:
    if len(choices) == 1:
        arm = choices[0].toe.arm
        is_suspect = arm.length < max(each.length for each in both) and not arm.is_upright
        is_suspect |= arm.tilt > _TILTED and min(each.tilt for each in both) < _LEVEL
        lone = f"only the scan's {_name(arm, both)} arm has a toe, and is taken as the plate"
        sheet.warn(is_suspect and not sheet.has(_PLATE), lone)
        return choices[0]
    shorter, longer = sorted(choices, key=lambda choice: choice.toe.arm.length)
    one, other = both
    is_one_plate = (one.direction / other.direction).real < -0.96 and one.flipped != other.flipped
    if is_one_plate:
        sheet.note(f"{KEY} has two toes, and that of the higher Kt is used")
        check_alignment(sheet, [choice.toe for choice in choices])
        return max(choices, key=lambda choice: _rough_kt(sheet, choice))
    is_clear = longer.toe.arm.length > _LONGER * shorter.toe.arm.length
    by_level = sorted(
        choices, key=lambda c: (c.toe.arm.tilt > _TILTED, not c.toe.arm.is_upright, c.toe.arm.tilt)
    )
    level = by_level[0].toe.arm
    if level.tilt < _LEVEL or (level.tilt < _TILTED and level.is_upright and not is_clear):
        is_suspect = is_clear and by_level[0] is shorter and by_level[1].toe.arm.tilt > 70
        sheet.warn(is_suspect, f"the scan's level arm is taken as the plate; if not, give {_PLATE}")
        sheet.note(f"{_PLATE} = {_name(level, both)} (the scan's level arm)")
        return by_level[0]
    kts = [_rough_kt(sheet, choice) for choice in (shorter, longer)]
    names = [_name(choice.toe.arm, both) for choice in (shorter, longer)]
    if is_clear:
        sheet.note(f"{_PLATE} = {names[1]} (the scan's longer arm)")
        doubt = f'the longer arm is taken as the plate; {_PLATE} = "{names[0]}" gives'
        gain = kts[0] / kts[1] - 1
        sheet.warn(gain > _SAME_KT, f"{doubt} a Kt that is {gain:.0%} higher")
        return longer
    if abs(kts[0] / kts[1] - 1) > _SAME_KT:
        told = " or ".join(f'"{name}"' for name in names)
        raise InputError(f"either arm could be the plate, and Kt differs; give {_PLATE} = {told}")
    sheet.note(f"either arm of {KEY} could be the plate; they agree, and the higher Kt is used")
    return shorter if kts[0] > kts[1] else longer


def _name(arm: Arm, both: Sequence[Arm]) -> str:
    away = 2 * arm.tip - both[0].tip - both[1].tip
    return max(_ENDS, key=lambda name: (away / _ENDS[name]).real)


def _rough_kt(sheet: Worksheet, choice: Scanned) -> float:
    """Of a plain joint with this toe, to choose between two."""
    t = (
        float(np.median(floats(sheet.peek("joint.thickness"))))
        if sheet.has("joint.thickness")
        else 10
    )
    toe = choice.toe
    is_butt = peek_type(sheet).is_butt
    ends_on_the_face = np.isnan(toe.reach)  # then a typical weld serves to rank the toes
    reach = 0.7 * t if ends_on_the_face else toe.reach
    length = 2 * reach if is_butt else reach
    kind = "butt" if is_butt else "cruciform"
    return _kt(Shape(kind, t, toe.radius, toe.angle, length, t, edges=8, contour=choice.contour()))


@lru_cache(maxsize=4)
def _kt(shape: Shape) -> float:
    return stress_concentration(shape).kt["axial"]


@once
def measured_dimensions(sheet: Worksheet) -> dict[str, float]:
    """By key. Of a cap's three, no more than make two with the typed ones."""
    toe = scanned_toe(sheet).toe
    found = {"joint.toe_radius": toe.radius, "joint.undercut": toe.undercut}
    sizes = {"joint.leg_length": toe.reach, "joint.flank_angle": toe.angle}
    if joint_type(sheet).is_butt:
        sizes = {"joint.cap_width": 2 * toe.reach, "joint.flank_angle": toe.angle}
        free = [key for key in sizes if not sheet.has(key) and np.isfinite(sizes[key])]
        sizes = {key: sizes[key] for key in free[: max(2 - sum(map(sheet.has, _CAP)), 0)]}
    return found | {key: size for key, size in sizes.items() if np.isfinite(size)}
