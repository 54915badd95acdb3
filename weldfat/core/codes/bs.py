"""The curves of BS 7608, which are N = C / S^m."""

from collections.abc import Sequence
from math import log10
from typing import NamedTuple

from weldfat.core.codes.curve import CLASS_CYCLES, SegmentedCurve
from weldfat.core.codes.detail import (
    AIR,
    CATHODIC_PROTECTION,
    DESIGN_DEVIATES,
    ENVIRONMENTS,
    FREE_CORROSION,
    Catalogue,
    Detail,
)

_KNEE_CYCLES = 1e7  # from 2014, this is the fatigue limit at a constant amplitude
_VARIABLE_KNEE_CYCLES = 5e7  # from 2014, for variable amplitudes
_SECOND_SLOPE = 5  # from 2014
# Seawater divides the life by these.
_FREE_CORROSION_FACTOR = 3
_CATHODIC_FACTOR = 2.5


class _Row1993(NamedTuple):
    slope: float  # m
    log_mean_constant: float  # log C0, of the mean curve
    log_life_sd: float


_ROWS_1993 = {
    "B": _Row1993(4, 15.3697, 0.1821),
    "C": _Row1993(3.5, 14.0342, 0.2041),
    "D": _Row1993(3, 12.6007, 0.2095),
    "E": _Row1993(3, 12.5169, 0.2509),
    "F": _Row1993(3, 12.2370, 0.2183),
    "F2": _Row1993(3, 12.0900, 0.2279),
    "G": _Row1993(3, 11.7525, 0.1793),
    "W": _Row1993(3, 11.5662, 0.1846),
}


class _Row2014(NamedTuple):
    slope: float  # m
    constant: float  # C2, of the design curve
    log_life_sd: float
    confirmed_in: Sequence[str] = ()  # in any other environment, the figures are recalled
    reference_thickness: float = 25.0
    is_tubular: bool = False


_ROWS_2014 = {
    "B": _Row2014(4, 1.01e15, 0.1821, confirmed_in=[AIR]),
    "C": _Row2014(3.5, 4.23e13, 0.2041, confirmed_in=ENVIRONMENTS),
    "D": _Row2014(3, 1.52e12, 0.2095, confirmed_in=ENVIRONMENTS),
    "E": _Row2014(3, 1.04e12, 0.2509),
    "F": _Row2014(3, 6.32e11, 0.2183),
    "F2": _Row2014(3, 4.31e11, 0.2279),
    "G": _Row2014(3, 2.48e11, 0.1793),
    "G2": _Row2014(3, 1.48e11, 0.2095),
    "W1": _Row2014(3, 9.33e10, 0.2140),
    "TJ": _Row2014(3, 3.01e12, 0.2330, reference_thickness=16.0, is_tubular=True),
}


def _detail_1993(row: _Row1993) -> Detail:
    log_constant = row.log_mean_constant - DESIGN_DEVIATES * row.log_life_sd
    strength = 10 ** ((log_constant - log10(CLASS_CYCLES)) / row.slope)
    curve = SegmentedCurve.through(strength, (row.slope, row.slope + 2), (_KNEE_CYCLES,))
    return Detail(curve, row.log_life_sd, reference_thickness=16.0, thickness_exponent=0.25)


class _Curves(NamedTuple):
    """The curves of one class, for a constant amplitude and for variable ones."""

    constant: SegmentedCurve
    variable: SegmentedCurve


def _in_air(row: _Row2014) -> _Curves:
    strength = (row.constant / CLASS_CYCLES) ** (1 / row.slope)
    constant = SegmentedCurve.through(strength, (row.slope,), cutoff_cycles=_KNEE_CYCLES)
    slopes = (row.slope, _SECOND_SLOPE)
    variable = SegmentedCurve.through(strength, slopes, (_VARIABLE_KNEE_CYCLES,))
    return _Curves(constant, variable)


def _in_free_corrosion(row: _Row2014) -> _Curves:
    """One straight line, without a fatigue limit."""
    curve = SegmentedCurve((row.slope,), (log10(row.constant / _FREE_CORROSION_FACTOR),))
    return _Curves(curve, curve)


def _with_cathodic_protection(row: _Row2014) -> _Curves:
    """The life is shorter at high ranges. A line of slope 5 links that to the limit in air."""
    air = _in_air(row)
    limit = air.constant.limit
    log_first = log10(row.constant / _CATHODIC_FACTOR)
    log_link = log10(_KNEE_CYCLES * limit**_SECOND_SLOPE)
    link_start = 10 ** ((log_link - log_first) / (_SECOND_SLOPE - row.slope))
    constant = SegmentedCurve(
        slopes=(row.slope, _SECOND_SLOPE),
        log_constants=(log_first, log_link),
        knees=(link_start,),
        limit=limit,
    )
    variable = SegmentedCurve(  # below that limit, it goes on as in air
        slopes=(*constant.slopes, *air.variable.slopes),
        log_constants=(*constant.log_constants, *air.variable.log_constants),
        knees=(link_start, limit, *air.variable.knees),
    )
    return _Curves(constant, variable)


_CURVES_2014 = {
    AIR: _in_air,
    CATHODIC_PROTECTION: _with_cathodic_protection,
    FREE_CORROSION: _in_free_corrosion,
}


def _details_2014(environment: str) -> dict[str, Detail]:
    details = {}
    for name, row in _ROWS_2014.items():
        curves = _CURVES_2014[environment](row)
        details[name] = Detail(
            curves.constant,
            row.log_life_sd,
            row.reference_thickness,
            variable=curves.variable,
            is_recalled=environment not in row.confirmed_in,
            is_tubular=row.is_tubular,
        )
    return details


STEEL_1993 = Catalogue(
    {AIR: {name: _detail_1993(row) for name, row in _ROWS_1993.items()}},
    parent="B",
    root="W",
)
STEEL_2014 = Catalogue(
    {environment: _details_2014(environment) for environment in ENVIRONMENTS},
    parent="B",
    root="W1",
)
