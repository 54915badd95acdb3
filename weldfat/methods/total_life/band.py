"""How far `total-life` can be off for a joint, and where that was not measured."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.loading.cycles import Load
from weldfat.joint.found_crack import crack_share, is_cracked
from weldfat.joint.treatment import toe_treatment
from weldfat.joint.types import joint_type
from weldfat.methods.total_life.constants import Calibration, Spread
from weldfat.results import TESTED_CYCLES
from weldfat.worksheet.sheet import Worksheet

THICKNESSES = (2.0, 30.0)  # mm, between which nearly all tests lie
WIDENS_FROM = 3e5  # cycles
_WIDENS_OVER = float(np.log10(TESTED_CYCLES / WIDENS_FROM))  # decades
_NARROWEST_RISE = _WIDENS_OVER / 4  # keeps the line of a very low survival from turning back
_PER_DECADE = 0.15  # the doubt in log strength, for each decade of thickness beyond those
_FEW_GROUPS = 3  # with fewer groups of tests on its kind, a joint gets a warning
# The tests had R from -1 to 0.55, and lives from 1e4 cycles. These limits allow for rounding.
_LOWEST_RATIO = -1.001
_HIGHEST_RATIO = 0.551
_FEWEST_CYCLES = 0.999e4
_MEASURED = "the error of total-life was measured"


class Band(NamedTuple):
    """A line lies some `deviates` below the median: in strength, and at long lives in life too.

    Both steps keep the order of lives, so lines do not cross, and each falls with the load.
    """

    strength_sd: Floats
    long_life_sd: float

    def load_factor(self, deviates: Numbers) -> Floats:
        return floats(10 ** (deviates * self.strength_sd))

    def life_sd(self, cycles: Floats) -> Floats:
        """The deviation that is added in life, on a line that passes through these cycles."""
        rise = np.log10(cycles / WIDENS_FROM) / _WIDENS_OVER
        return floats(self.long_life_sd * np.clip(rise, 0, 1))

    def widened(self, median: Floats, deviates: Numbers) -> Floats:
        """The life N for which `median` is N times 10^(deviates * life_sd(N))."""
        if not np.any(deviates):
            return median
        # All in decades of life. The shift is whole for a line that reaches the tested cycles.
        whole_shift = deviates * self.long_life_sd
        short_of_whole = np.log10(TESTED_CYCLES / median) + whole_shift
        rise = np.maximum(_WIDENS_OVER + whole_shift, _NARROWEST_RISE)
        share = np.clip(1 - short_of_whole / rise, 0, 1)
        return floats(median / 10 ** (whole_shift * share))


def strength_sd(
    spread: Spread, is_treated: Mask | bool, groups: Numbers, thickness: Floats
) -> Floats:
    """The standard deviation of the log strength.

    It is wider for a treated toe, and for a kind of joint that few `groups` of papers tested.
    """
    measured = spread.strength_sd * np.where(is_treated, spread.treated_factor, 1.0)
    for_few_tests = np.sqrt(1 + 1 / (1 + groups))
    for_thickness = _thickness_sd(thickness, *THICKNESSES)
    return floats(np.hypot(measured * for_few_tests, for_thickness))


def _thickness_sd(thickness: Floats, thinnest: Numbers, thickest: Numbers) -> Floats:
    """The doubt in log strength about a plate that is outside the tested thicknesses."""
    decades = np.log10(thickness / np.clip(thickness, thinnest, thickest))
    return floats(_PER_DECADE * np.abs(decades))


def joint_band(sheet: Worksheet, fitted: Calibration) -> Band:
    """The band of a joint that has no tests of its own."""
    kind = joint_type(sheet).name
    treatment = toe_treatment(sheet)
    count = fitted.groups.get(f"{kind} {treatment}", 0)
    tested = _tested_words(kind, treatment, count)
    sheet.warn(count < _FEW_GROUPS, f"{_MEASURED} with {tested}, so its band is wider")
    sheet.warn(is_cracked(sheet), f"{_MEASURED} on sound joints, so its band is wider for a crack")
    thickness = sheet.number("joint.thickness")
    low, high = THICKNESSES
    outside = f"{_MEASURED} from {low:g} to {high:g} mm, so its band is wider at {{:g}} mm"
    sheet.warn((thickness < low) | (thickness > high), outside, thickness)
    is_treated = treatment != "none"
    sound = strength_sd(fitted.spread, is_treated, count, thickness)
    cracked = strength_sd(fitted.spread, is_treated, groups=0, thickness=thickness)
    deviation = sound + crack_share(sheet) * (cracked - sound)
    sheet.step("log_strength_sd", "SDS", deviation, source=f"measured, with {tested}")
    return Band(sheet.spread(deviation), fitted.spread.long_life_sd)


def band_beside_tests(sheet: Worksheet, tested: Floats) -> Band:
    """The doubt about a thickness that is beyond the published tests and the `tested` one."""
    thickness = sheet.number("joint.thickness")
    low, high = THICKNESSES
    deviation = _thickness_sd(thickness, np.minimum(tested, low), np.maximum(tested, high))
    if deviation.any():
        outside = "no test, yours or published, is of a plate of {:g} mm, so the band is wider"
        sheet.warn(deviation > 0, outside, thickness)
        sheet.step("log_strength_sd", "SDS", deviation, source="for the untested thickness")
    return Band(deviation, long_life_sd=0.0)


def _tested_words(kind: str, treatment: str, count: int) -> str:
    what = kind or "a joint of no stated type"
    if treatment != "none":
        what += f" with {treatment}"
    if count == 0:
        return f"no test on {what}"
    return f"1 group of tests on {what}" if count == 1 else f"{count} groups of tests on {what}"


def check_range(load: Load, cycles: Floats, sheet: Worksheet) -> None:
    """Warn of a stress ratio or a life that is outside those of the published tests."""
    ratio = load.primary.ratio
    moves = load.primary.range > 0
    outside = moves & ((ratio < _LOWEST_RATIO) | (ratio > _HIGHEST_RATIO))
    sheet.warn(outside, f"{_MEASURED} for R from -1 to 0.55, not at {{:.2g}}", ratio)
    is_short = moves & (cycles < _FEWEST_CYCLES)
    sheet.warn(is_short, f"{_MEASURED} from 1e4 cycles, not at {{:.2g}}", cycles)
