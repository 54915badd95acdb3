"""The curves of the IIW recommendations, Hobbacher (2016). A FAT is the range at 2e6 cycles."""

from math import log10

from weldfat.core.codes.curve import SegmentedCurve
from weldfat.core.codes.detail import AIR, Catalogue, Detail

# The mean of tests lies a factor of 1.37 in stress above a curve of slope 3, which is taken as two
# standard deviations.
LOG_LIFE_SD = 1.5 * log10(1.37)

ALUMINIUM_PARENT = "71"
ALUMINIUM_NOTCH = "71N"  # the effective notch has the parent metal's FAT, but another slope

_KNEE_CYCLES = 1e7
_SHEAR_KNEE_CYCLES = 1e8
_SLOPE_PAST_KNEE = 22  # at a constant amplitude


def iiw_detail(fat: float, slope: float = 3) -> Detail:
    """A class for normal stress."""
    constant = SegmentedCurve.through(fat, (slope, _SLOPE_PAST_KNEE), (_KNEE_CYCLES,))
    variable = SegmentedCurve.through(fat, (slope, 2 * slope - 1), (_KNEE_CYCLES,))
    return Detail(constant, LOG_LIFE_SD, variable=variable)


def _shear(fat: float, is_recalled: bool = False) -> Detail:
    constant = SegmentedCurve.through(fat, (5, _SLOPE_PAST_KNEE), (_SHEAR_KNEE_CYCLES,))
    variable = SegmentedCurve.through(fat, (5, 9), (_SHEAR_KNEE_CYCLES,))
    return Detail(
        constant, LOG_LIFE_SD, thickness_exponent=0.0, variable=variable, is_recalled=is_recalled
    )


_STEEL = {
    "630": iiw_detail(630),  # the effective notch of radius 0.05 mm
    "225": iiw_detail(225),  # the effective notch of radius 1 mm
    "160": iiw_detail(160, slope=5),  # the parent metal
    "140": iiw_detail(140),
    "125": iiw_detail(125),
    "112": iiw_detail(112),
    "100": iiw_detail(100),
    "90": iiw_detail(90),
    "80": iiw_detail(80),
    "71": iiw_detail(71),
    "63": iiw_detail(63),
    "56": iiw_detail(56),
    "50": iiw_detail(50),
    "45": iiw_detail(45),
    "40": iiw_detail(40),
    "36": iiw_detail(36),
}
STEEL = Catalogue(
    {AIR: _STEEL},
    parent="160",
    root="36",
    shear={"100": _shear(100), "80": _shear(80)},
    full_penetration_shear="100",
    fillet_shear="80",
)

_ALUMINIUM = {
    ALUMINIUM_NOTCH: iiw_detail(71),
    ALUMINIUM_PARENT: iiw_detail(71, slope=5),
    "50": iiw_detail(50),
    "45": iiw_detail(45),
    "40": iiw_detail(40),
    "36": iiw_detail(36),
    "32": iiw_detail(32),
    "28": iiw_detail(28),
    "25": iiw_detail(25),
    "22": iiw_detail(22),
    "20": iiw_detail(20),
    "18": iiw_detail(18),
    "16": iiw_detail(16),
    "14": iiw_detail(14),
    "12": iiw_detail(12),
}
ALUMINIUM = Catalogue(
    {AIR: _ALUMINIUM},
    parent=ALUMINIUM_PARENT,
    root="12",
    shear={"36": _shear(36, is_recalled=True), "28": _shear(28, is_recalled=True)},
    full_penetration_shear="36",
    fillet_shear="28",
)
