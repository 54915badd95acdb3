"""The curves of DNV-RP-C203, which are log N = log a - m log S."""

from collections.abc import Mapping
from typing import NamedTuple

from weldfat.core.codes.curve import SegmentedCurve
from weldfat.core.codes.detail import AIR, ENVIRONMENTS, FREE_CORROSION, Catalogue, Detail

_SECOND_SLOPE = 5  # past the knee, in air and with cathodic protection
_CORRODING_SLOPE = 3  # in free corrosion, which has no knee
_LOG_LIFE_SD = 0.2  # recalled

_PARENT_METAL = ("B1", "B2")
_TUBULAR = "T"
# The offset of a butt weld, over its thickness, that the curves for welded plates hold already.
_BUTT_OFFSET_2016 = 0.1
_BUTT_OFFSET_2024 = 0.05  # recalled


class _Row(NamedTuple):
    slope: float  # m1
    air: float  # log a1 in air
    protected: float  # log a1 in seawater with cathodic protection
    past_knee: float  # log a2, for both
    corroding: float  # log a in free corrosion
    thickness_exponent: float  # k
    corroding_exponent: float | None = None  # k in free corrosion, where that differs
    reference_thickness: float = 25.0


_APRIL_2016 = {
    "B1": _Row(4, 15.117, 14.917, 17.146, 12.436, 0.0),
    "B2": _Row(4, 14.885, 14.685, 16.856, 12.262, 0.0),
    "C": _Row(3, 12.592, 12.192, 16.320, 12.115, 0.05, corroding_exponent=0.15),
    "C1": _Row(3, 12.449, 12.049, 16.081, 11.972, 0.10, corroding_exponent=0.15),
    "C2": _Row(3, 12.301, 11.901, 15.835, 11.824, 0.15),
    "D": _Row(3, 12.164, 11.764, 15.606, 11.687, 0.20),
    "E": _Row(3, 12.010, 11.610, 15.350, 11.533, 0.20),
    "F": _Row(3, 11.855, 11.455, 15.091, 11.378, 0.25),
    "F1": _Row(3, 11.699, 11.299, 14.832, 11.222, 0.25),
    "F3": _Row(3, 11.546, 11.146, 14.576, 11.068, 0.25),
    "G": _Row(3, 11.398, 10.998, 14.330, 10.921, 0.25),
    "W1": _Row(3, 11.261, 10.861, 14.101, 10.784, 0.25),
    "W2": _Row(3, 11.107, 10.707, 13.845, 10.630, 0.25),
    "W3": _Row(3, 10.970, 10.570, 13.617, 10.493, 0.25),
    "T": _Row(3, 12.48, 12.18, 16.13, 12.03, 0.25, reference_thickness=16.0),
}
# The other curves, and all those in free corrosion, are as in 2016.
_CHANGED_IN_OCTOBER_2024 = {
    "B1": _Row(4, 15.117, 14.977, 17.222, 12.436, 0.0),
    "B2": _Row(4, 14.885, 14.745, 16.931, 12.262, 0.0),
    "C": _Row(3.5, 13.640, 13.431, 16.615, 12.115, 0.05, corroding_exponent=0.15),
    "C1": _Row(3.5, 13.473, 13.264, 16.377, 11.972, 0.10, corroding_exponent=0.15),
    "C2": _Row(3.5, 13.301, 13.091, 16.130, 11.824, 0.15),
}


def _detail(row: _Row, environment: str) -> Detail:
    exponent = row.thickness_exponent
    if environment == FREE_CORROSION:
        curve = SegmentedCurve((_CORRODING_SLOPE,), (row.corroding,))
        if row.corroding_exponent is not None:
            exponent = row.corroding_exponent
    else:
        first = row.air if environment == AIR else row.protected
        knee = 10 ** ((row.past_knee - first) / (_SECOND_SLOPE - row.slope))  # where the lines meet
        curve = SegmentedCurve((row.slope, _SECOND_SLOPE), (first, row.past_knee), (knee,))
    return Detail(curve, _LOG_LIFE_SD, row.reference_thickness, exponent)


def _catalogue(rows: Mapping[str, _Row], butt_offset: float) -> Catalogue:
    details: dict[str, dict[str, Detail]] = {}
    for environment in ENVIRONMENTS:
        details[environment] = {}
        for name, row in rows.items():
            detail = _detail(row, environment)
            if name == _TUBULAR:
                detail = detail._replace(is_tubular=True)
            elif name not in _PARENT_METAL:
                detail = detail._replace(butt_offset=butt_offset)
            details[environment][name] = detail
    return Catalogue(details, parent="B1", root="W3")


STEEL_2016 = _catalogue(_APRIL_2016, _BUTT_OFFSET_2016)
STEEL_2024 = _catalogue(_APRIL_2016 | _CHANGED_IN_OCTOBER_2024, _BUTT_OFFSET_2024)
