"""ASME's master curve, by the table of its steps in docs/design-curves.md."""

import pytest

from tests.factors.by_hand import cyclic_strain, neuber_stress
from tests.factors.cases import PLATE, STEEL, between, close_to, cycle, life

ASME = PLATE | {"design_curve.code": "asme", "design_curve.detail": None, "joint.thickness": 20}


def master_life(stress_range, thickness=20, bending=0.0):
    """At three deviations below the mean. `bending` is its share of the range."""
    shape = (1.23 - 0.364 * bending - 0.17 * bending**2) / (
        1.007 - 0.306 * bending - 0.178 * bending**2
    )
    equivalent = stress_range / (1 - 0.3**2) / (thickness ** (-2 / 9) * shape)
    return (11577.9 / equivalent) ** (1 / 0.3195)


CHANGES = {
    "none": ({}, master_life(100)),
    "bending": (cycle("bending", 50), master_life(150, bending=1 / 3)),
    "a thin plate": ({"joint.thickness": 8}, master_life(100, thickness=16)),
    "a thick plate": ({"joint.thickness": 140}, master_life(100, thickness=140)),
    "partial factor": ({"design_curve.partial_factor": 1.25}, master_life(125)),
    "temperature": ({"design_curve.service_temperature": 300}, master_life(100 / 0.8)),
    "seawater": ({"design_curve.environment": "free-corrosion"}, master_life(100) / 4),
    "peening": ({"joint.treatment": "peening"}, master_life(100)),
    "hot spot": (
        {"design_curve.stress_type": "hot-spot", "design_curve.hot_spot_factor": 1.3},
        master_life(130),
    ),
    # Without a strength the yield is taken as 235 MPa, and this mean is just over half of that.
    "a high mean": (between(70, 170), master_life(100 / (1 - 70 / 170) ** (1 / 3.6))),
    "yielding": (
        STEEL | between(-250, 250),
        master_life(200_000 * 2 * cyclic_strain(neuber_stress(250))),
    ),
}


@pytest.mark.parametrize("name", CHANGES)
def test_each_term_of_the_master_curve(name):
    change, expected = CHANGES[name]
    assert life(ASME | change)["cycles"] == close_to(expected)


def test_aluminium_has_its_own_curve():
    equivalent = 50 / 0.91 / (20 ** (-2 / 9) * 1.23 / 1.007)
    result = life(ASME, material__metal="aluminium", load__stress_range=50)
    assert result["cycles"] == close_to((1885.87 / equivalent) ** (1 / 0.27712))


def test_grinding_lengthens_the_life_by_asmes_factor():
    equivalent = 100 / 0.91 / (20 ** (-2 / 9) * 1.23 / 1.007)
    factor = 1 + 2.5 * 10 ** (-0.0016 * (equivalent / 14.148) ** 1.6)
    assert life(ASME, joint__treatment="grinding")["cycles"] == close_to(factor * master_life(100))
