"""Every class of the codes whose curves are tables, against a second copy of those tables.

The copies are from public transcriptions of DNV-RP-C203 (2016 and 2024), BS 7608 (1993 and 2014)
and AASHTO LRFD. The plate is 50 mm thick, so that each class's thickness exponent acts too.
"""

from math import inf

import pytest

from tests.factors.cases import PLATE, close_to
from tests.support import records

KSI = 6.894757  # MPa


def lives(code, detail, *ranges, **keys):
    keys |= {"code": code, "detail": detail}
    case = PLATE | {f"design_curve.{name}": value for name, value in keys.items()}
    results = records("life", case, joint__thickness=50, load__stress_range=list(ranges))
    return [result["cycles"] for result in results]


# The first slope; log a in air, with cathodic protection, past the knee and in free corrosion; k.
DNV = [
    ("B1", "2016", 4, 15.117, 14.917, 17.146, 12.436, 0),
    ("B2", "2016", 4, 14.885, 14.685, 16.856, 12.262, 0),
    ("C", "2016", 3, 12.592, 12.192, 16.320, 12.115, 0.05),
    ("C1", "2016", 3, 12.449, 12.049, 16.081, 11.972, 0.10),
    ("C2", "2016", 3, 12.301, 11.901, 15.835, 11.824, 0.15),
    ("D", "2016", 3, 12.164, 11.764, 15.606, 11.687, 0.20),
    ("E", "2016", 3, 12.010, 11.610, 15.350, 11.533, 0.20),
    ("F", "2016", 3, 11.855, 11.455, 15.091, 11.378, 0.25),
    ("F1", "2016", 3, 11.699, 11.299, 14.832, 11.222, 0.25),
    ("F3", "2016", 3, 11.546, 11.146, 14.576, 11.068, 0.25),
    ("G", "2016", 3, 11.398, 10.998, 14.330, 10.921, 0.25),
    ("W1", "2016", 3, 11.261, 10.861, 14.101, 10.784, 0.25),
    ("W2", "2016", 3, 11.107, 10.707, 13.845, 10.630, 0.25),
    ("W3", "2016", 3, 10.970, 10.570, 13.617, 10.493, 0.25),
    ("B1", "2024", 4, 15.117, 14.977, 17.222, 12.436, 0),
    ("B2", "2024", 4, 14.885, 14.745, 16.931, 12.262, 0),
    ("C", "2024", 3.5, 13.640, 13.431, 16.615, 12.115, 0.05),
    ("C1", "2024", 3.5, 13.473, 13.264, 16.377, 11.972, 0.10),
    ("C2", "2024", 3.5, 13.301, 13.091, 16.130, 11.824, 0.15),
]


@pytest.mark.parametrize("row", DNV, ids=lambda row: f"{row[0]} of {row[1]}")
def test_dnv(row):
    detail, edition, slope, air, protected, second, corroding, exponent = row
    high = 180 * 2**exponent
    low = 15 * 2**exponent
    in_air = lives("dnv", detail, 180, 15, edition=edition)
    assert in_air == close_to([10**air / high**slope, 10**second / low**5])

    in_seawater = lives("dnv", detail, 180, edition=edition, environment="cathodic-protection")
    assert in_seawater == close_to([10**protected / high**slope])

    if detail in ("C", "C1"):  # the sources differ on k in free corrosion, and this is the safer
        low = 15 * 2**0.15
    unprotected = lives("dnv", detail, 15, edition=edition, environment="free-corrosion")
    assert unprotected == close_to([10**corroding / low**3])


# The slope, log C0 of the mean curve, and the standard deviation of log N.
BS_1993 = [
    ("B", 4, 15.3697, 0.1821),
    ("C", 3.5, 14.0342, 0.2041),
    ("D", 3, 12.6007, 0.2095),
    ("E", 3, 12.5169, 0.2509),
    ("F", 3, 12.2370, 0.2183),
    ("F2", 3, 12.0900, 0.2279),
    ("G", 3, 11.7525, 0.1793),
    ("W", 3, 11.5662, 0.1846),
]


@pytest.mark.parametrize(("detail", "slope", "log_mean", "deviation"), BS_1993)
def test_bs_7608_of_1993(detail, slope, log_mean, deviation):
    mean = 10**log_mean / (120 * (50 / 16) ** 0.25) ** slope
    assert lives("bs-7608", detail, 120, level="mean") == close_to([mean])
    assert lives("bs-7608", detail, 120) == close_to([mean / 10 ** (2 * deviation)])


# The slope, and the constant of the design curve.
BS_2014 = [
    ("B", 4, 1.01e15),
    ("C", 3.5, 4.23e13),
    ("D", 3, 1.52e12),
    ("E", 3, 1.04e12),
    ("F", 3, 6.32e11),
    ("F2", 3, 4.31e11),
    ("G", 3, 2.48e11),
    ("G2", 3, 1.48e11),
    ("W1", 3, 9.33e10),
]


@pytest.mark.parametrize(("detail", "slope", "constant"), BS_2014)
def test_bs_7608_of_2014(detail, slope, constant):
    expected = constant / (120 * 2**0.25) ** slope
    assert lives("bs-7608", detail, 120, edition="2014") == close_to([expected])


# The constant in ksi^3, and the threshold in ksi.
AASHTO = [
    ("A", 250e8, 24),
    ("B", 120e8, 16),
    ("B'", 61e8, 12),
    ("C", 44e8, 10),
    ("C'", 44e8, 12),
    ("D", 22e8, 7),
    ("E", 11e8, 4.5),
    ("E'", 3.9e8, 2.6),
]


@pytest.mark.parametrize(("detail", "constant", "threshold"), AASHTO)
def test_aashto(detail, constant, threshold):
    limit = threshold * 0.8 / 1.75
    found = lives("aashto", detail, 1.01 * limit * KSI, 0.99 * limit * KSI)
    assert found == close_to([constant / (1.01 * limit) ** 3, inf])
