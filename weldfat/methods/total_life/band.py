"""How far `total-life` can be off for a joint, and where that was not measured."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import Load
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.treatment import toe_treatment
from weldfat.joint.types import joint_type
from weldfat.methods.total_life.constants import Calibration
from weldfat.worksheet.sheet import Worksheet

THICKNESSES = (2.0, 30.0)  # mm, between which nearly all tests lie
_PER_DECADE = 0.15  # the doubt in log strength, for each decade of thickness beyond those
_MEASURED = "the error of total-life was measured"


def strength_sd(fitted: Calibration, groups: Numbers, thickness: Floats) -> Floats:
    """It is wider for a kind of joint that few `groups` of papers tested."""
    beyond = np.log10(thickness / np.clip(thickness, *THICKNESSES))
    return floats(
        np.hypot(fitted.strength_sd * np.sqrt(1 + 1 / (1 + groups)), _PER_DECADE * beyond)
    )


def joint_sd(sheet: Worksheet, fitted: Calibration) -> Floats:
    kind = joint_type(sheet).name
    treatment = toe_treatment(sheet)
    count = fitted.groups.get(f"{kind} {treatment}", 0)
    what = (kind or "a joint of no stated type") + f" with {treatment}" * (treatment != "none")
    few = f"{count} group{'s' * (count != 1)} of tests on {what}" if count else f"no test on {what}"
    sheet.warn(count < 3, f"{_MEASURED} with {few}, so its band is wider")
    thickness, cracked = sheet.number("joint.thickness"), is_cracked(sheet)
    sheet.warn(cracked, f"{_MEASURED} on sound joints, so its band is wider for a crack")
    low, high = THICKNESSES
    outside = f"{_MEASURED} from {low:g} to {high:g} mm, so its band is wider at {{:g}} mm"
    sheet.warn((thickness < low) | (thickness > high), outside, thickness)
    deviation = strength_sd(fitted, np.where(cracked, 0, count), thickness)
    return sheet.step("log_strength_sd", "SDS", deviation, source=f"measured, with {few}")


def check_range(load: Load, cycles: Floats, sheet: Worksheet) -> None:
    ratio, moves = load.primary.ratio, load.primary.range > 0
    outside = moves & ((ratio < -1.001) | (ratio > 0.551))
    sheet.warn(outside, f"{_MEASURED} for R from -1 to 0.55, not at {{:.2g}}", ratio)
    outside = moves & ((cycles < 0.999e4) | (cycles > 1.001e7))
    sheet.warn(outside, f"{_MEASURED} from 1e4 to 1e7 cycles, not at {{:.2g}}", cycles)
