"""The curves of EN 1993-1-9 for steel, and of EN 1999-1-3 for aluminium.

A category is the range at 2e6 cycles. The scatter in steel is taken to be that of IIW's curves.
"""

from weldfat.core.codes.curve import SegmentedCurve
from weldfat.core.codes.detail import AIR, Catalogue, Detail
from weldfat.core.codes.iiw import LOG_LIFE_SD

_CUTOFF_CYCLES = 1e8  # a range below the strength at this life never does damage


def _detail(category: float, knee_cycles: float = 5e6, slope: float = 3) -> Detail:
    """At a constant amplitude, the knee is the fatigue limit."""
    constant = SegmentedCurve.through(category, (slope,), cutoff_cycles=knee_cycles)
    variable = SegmentedCurve.through(category, (slope, slope + 2), (knee_cycles,), _CUTOFF_CYCLES)
    return Detail(constant, LOG_LIFE_SD, variable=variable)


def _shear(category: float) -> Detail:
    curve = SegmentedCurve.through(category, (5,), cutoff_cycles=_CUTOFF_CYCLES)
    return Detail(curve, LOG_LIFE_SD, thickness_exponent=0.0, variable=curve)


_STEEL_2005 = {
    "160": _detail(160),  # the parent metal
    "140": _detail(140),
    "125": _detail(125),
    "112": _detail(112),
    "100": _detail(100),
    "90": _detail(90),
    "80": _detail(80),
    "71": _detail(71),
    "63": _detail(63),
    "56": _detail(56),
    "50": _detail(50),
    "45": _detail(45),
    "40": _detail(40),
    "36": _detail(36),
}
STEEL_2005 = Catalogue(
    {AIR: _STEEL_2005},
    parent="160",
    root="36",
    shear={"100": _shear(100), "80": _shear(80)},
    full_penetration_shear="100",
    fillet_shear="80",
)

# The welded categories of 2025: its figure 8.2a down to 71, and its figure 8.2b below that.
_STEEL_2025 = {
    "125": _detail(125),
    "112": _detail(112),
    "100": _detail(100),
    "90": _detail(90),
    "80": _detail(80),
    "71": _detail(71),
    "63": _detail(63, knee_cycles=1e7),
    "56": _detail(56, knee_cycles=1e7),
    "50": _detail(50, knee_cycles=1e7),
    "45": _detail(45, knee_cycles=1e7),
    "40": _detail(40, knee_cycles=1e7),
    "36": _detail(36, knee_cycles=1e7),
}
STEEL_2025 = STEEL_2005._replace(details={AIR: _STEEL_2025}, parent="")


def _plain_aluminium(category: float, is_recalled: bool = True) -> Detail:
    """A curve of slope 7, which runs to the cut-off without a knee."""
    curve = SegmentedCurve.through(category, (7,), cutoff_cycles=_CUTOFF_CYCLES)
    return Detail(curve, log_life_sd=None, thickness_exponent=0.0, is_recalled=is_recalled)


def _welded_aluminium(category: float, slope: float) -> Detail:
    detail = _detail(category, slope=slope)
    return detail._replace(log_life_sd=None, thickness_exponent=0.0, is_recalled=True)


# EN 1999-1-3:2007 names a class by its category and its slope.
_ALUMINIUM = {
    "125-7": _plain_aluminium(125),
    "90-7": _plain_aluminium(90),
    "80-7": _plain_aluminium(80),
    "71-7": _plain_aluminium(71, is_recalled=False),
    "56-7": _plain_aluminium(56),
    "45-7": _plain_aluminium(45),
    "50-4.3": _welded_aluminium(50, slope=4.3),
    "40-4.3": _welded_aluminium(40, slope=4.3),
    "40-3.4": _welded_aluminium(40, slope=3.4),
    "36-3.4": _welded_aluminium(36, slope=3.4),
    "32-3.4": _welded_aluminium(32, slope=3.4),
    "28-3.4": _welded_aluminium(28, slope=3.4),
    "25-3.4": _welded_aluminium(25, slope=3.4),
    "23-3.4": _welded_aluminium(23, slope=3.4),
    "20-3.4": _welded_aluminium(20, slope=3.4),
    "18-3.4": _welded_aluminium(18, slope=3.4),
    "14-3.4": _welded_aluminium(14, slope=3.4),
    "12-3.4": _welded_aluminium(12, slope=3.4),
}
ALUMINIUM = Catalogue({AIR: _ALUMINIUM}, parent="", root="12-3.4")
