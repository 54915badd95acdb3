"""The details of each code. These figures come from secondary sources: see docs/design-curves.md.

Every curve is the design curve, taken as two standard deviations of log N below the mean.
"""

from collections.abc import Mapping
from dataclasses import replace
from math import log10
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.codes.curve import SegmentedCurve
from weldfat.core.notch.root import Root
from weldfat.core.units import KSI

_through = SegmentedCurve.through


class Detail(NamedTuple):
    """A detail's curve. A thickness exponent of None depends on the type of joint."""

    curve: SegmentedCurve
    log_life_sd: float | None
    reference_thickness: float = 25.0
    thickness_exponent: float | None = None
    variable: SegmentedCurve | None = None  # for variable amplitudes, where that differs
    limit_load: float = 1.0  # the factor on the load at which the code tests its threshold
    is_recalled: bool = False  # no source confirms its figures

    def cycles(self, stress_range: Floats, among_others: bool) -> Floats:
        """Life at a range; `among_others` on the first axis, which one above the limit all harm."""
        if not among_others or self.variable is None:
            return self.curve.cycles(stress_range)
        harmless = stress_range.max(axis=0, initial=0) < self.curve.limit
        return np.where(harmless, np.inf, self.variable.cycles(stress_range))

    def of_load(self, is_variable: bool) -> SegmentedCurve:
        return self.variable if is_variable and self.variable else self.curve


class Code(NamedTuple):
    """A code's details for normal stress by environment, and for shear.

    No curve lies above that of the `parent` metal, if one is named. `root` is
    the class of a fillet weld's root.
    """

    details: Mapping[str, Mapping[str, Detail]]
    shear: Mapping[str, Detail]
    parent: str
    root: str


# The mean of tests lies a factor of 1.37 in stress above the IIW and EN curves of slope 3.
_IIW_SD = 1.5 * log10(1.37)
_CLASSES = (160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36)

# m1; log a1 in air and with cathodic protection; log a2; log a in free corrosion; k.
_DNV = {
    "B1": (4, 15.117, 14.917, 17.146, 12.436, 0.0),
    "B2": (4, 14.885, 14.685, 16.856, 12.262, 0.0),
    "C": (3, 12.592, 12.192, 16.320, 12.115, 0.05),
    "C1": (3, 12.449, 12.049, 16.081, 11.972, 0.10),
    "C2": (3, 12.301, 11.901, 15.835, 11.824, 0.15),
    "D": (3, 12.164, 11.764, 15.606, 11.687, 0.20),
    "E": (3, 12.010, 11.610, 15.350, 11.533, 0.20),
    "F": (3, 11.855, 11.455, 15.091, 11.378, 0.25),
    "F1": (3, 11.699, 11.299, 14.832, 11.222, 0.25),
    "F3": (3, 11.546, 11.146, 14.576, 11.068, 0.25),
    "G": (3, 11.398, 10.998, 14.330, 10.921, 0.25),
    "W1": (3, 11.261, 10.861, 14.101, 10.784, 0.25),
    "W2": (3, 11.107, 10.707, 13.845, 10.630, 0.25),
    "W3": (3, 10.970, 10.570, 13.617, 10.493, 0.25),
    "T": (3, 12.48, 12.18, 16.13, 12.03, 0.25),
}

# m, log C0 of the mean curve, and the standard deviation of log N.
_BS = {
    "B": (4, 15.3697, 0.1821),
    "C": (3.5, 14.0342, 0.2041),
    "D": (3, 12.6007, 0.2095),
    "E": (3, 12.5169, 0.2509),
    "F": (3, 12.2370, 0.2183),
    "F2": (3, 12.0900, 0.2279),
    "G": (3, 11.7525, 0.1793),
    "W": (3, 11.5662, 0.1846),
}

# A in 1e8 ksi^3, and the threshold in ksi.
_AASHTO = {
    "A": (250, 24),
    "B": (120, 16),
    "B'": (61, 12),
    "C": (44, 10),
    "C'": (44, 12),
    "D": (22, 7),
    "E": (11, 4.5),
    "E'": (3.9, 2.6),
}


def dnv_detail(name: str, environment: str, later: tuple[float, ...] = ()) -> Detail:
    """`later` replaces the first four of its figures."""
    slope, air, protected, second = later or _DNV[name][:4]
    free, exponent = _DNV[name][4:]
    if environment == "free-corrosion":
        curve = SegmentedCurve((3,), (free,))
        exponent = 0.15 if name in ("C", "C1") else exponent
    else:
        first = air if environment == "air" else protected
        curve = SegmentedCurve(
            (slope, 5), (first, second), (10 ** ((second - first) / (5 - slope)),)
        )
    return Detail(curve, 0.2, 16.0 if name == "T" else 25.0, exponent)


def _bs(slope: float, log_mean: float, deviation: float) -> Detail:
    strength = 10 ** ((log_mean - 2 * deviation - log10(2e6)) / slope)
    return Detail(_through(strength, (slope, slope + 2), (1e7,)), deviation, 16.0, 0.25)


def _aashto(constant: float, threshold: float) -> Detail:
    """Our load is that of finite life, with a factor of 0.8. Infinite life is tested at 1.75."""
    finite, heavier = SegmentedCurve((3,), (log10(constant * 1e8 * KSI**3),)), 1.75 / 0.8
    curve = replace(finite, limit=threshold * KSI / heavier)
    return Detail(curve, None, thickness_exponent=0.0, variable=finite, limit_load=heavier)


def aashto_root_share(root: Root) -> Floats:
    """The root's strength over that of category C, on the plate's stress. Unconfirmed."""
    inches = root.thickness / 25.4
    shape = 0.61 - 0.56 * root.gap / root.thickness + 0.68 * root.leg / root.thickness
    return floats(np.minimum(shape / inches**0.167, 1))


def iiw_detail(fat: float, slope: float = 3) -> Detail:
    variable = _through(fat, (slope, 2 * slope - 1), (1e7,))
    return Detail(_through(fat, (slope, 22), (1e7,)), _IIW_SD, variable=variable)


def en_detail(category: float, knee: float = 5e6, slope: float = 3) -> Detail:
    variable = _through(category, (slope, slope + 2), (knee,), 1e8)
    return Detail(_through(category, (slope,), (), knee), _IIW_SD, variable=variable)


def shear_details(has_cutoff: bool, classes: tuple[int, int] = (100, 80)) -> dict[str, Detail]:
    details = {}
    for fat in classes:
        constant, variable = (
            _through(fat, (5,), (), 1e8) if has_cutoff else _through(fat, (5, past), (1e8,))
            for past in (22, 9)
        )
        details[str(fat)] = Detail(constant, _IIW_SD, 25.0, 0.0, variable)
    return details


_IIW = {str(fat): iiw_detail(fat, 5 if fat == 160 else 3) for fat in (630, 225, *_CLASSES)}
_ENVIRONMENTS = ("air", "cathodic-protection", "free-corrosion")
CODES = {
    "iiw": Code({"air": _IIW}, shear_details(has_cutoff=False), "160", "36"),
    "en-1993": Code(
        {"air": {str(fat): en_detail(fat) for fat in _CLASSES}},
        shear_details(has_cutoff=True),
        "160",
        "36",
    ),
    "dnv": Code(
        {place: {name: dnv_detail(name, place) for name in _DNV} for place in _ENVIRONMENTS},
        {},
        "B1",
        "W3",
    ),
    "bs-7608": Code({"air": {name: _bs(*row) for name, row in _BS.items()}}, {}, "B", "W"),
    "aashto": Code({"air": {name: _aashto(*row) for name, row in _AASHTO.items()}}, {}, "A", "C"),
}
