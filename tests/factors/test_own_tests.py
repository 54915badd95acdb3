"""What a user's own tests must not be credited with in `total-life`: docs/own-tests.md.

The specimens are sound butt welds that lasted far longer than any published ones.
"""

import pytest

from tests.factors.cases import close_to, life

BUTT = {
    "analysis.method": "total-life",
    "analysis.survival": 0.95,
    "joint.type": "butt",
    "joint.thickness": 20,
    "material.yield_strength": 355,
    "residual_stress.condition": "as-welded",
    "load.stress_range": 150,
    "load.stress_ratio": 0.1,
}


@pytest.fixture
def long_tests(write):
    tests = [(150, 9e6), (150, 8e6), (180, 5e6), (180, 4e6), (200, 3e6), (200, 3.5e6)]
    rows = [f"{stress_range},0.1,{cycles}" for stress_range, cycles in tests]
    path = write("tests.csv", "\n".join(["stress_range,stress_ratio,cycles", *rows]))
    return {"tests.file": str(path)}


@pytest.mark.parametrize(
    ("joint", "specimens"),
    [
        pytest.param({"crack_growth.initial_depth": 1}, {}, id="a crack"),
        pytest.param({}, {"tests.joint.treatment": "grinding"}, id="another treatment"),
    ],
)
def test_they_say_nothing_in_favour_of_a_joint_that_differs(joint, specimens, long_tests):
    untested = life(BUTT | joint)
    assert life(BUTT | joint | long_tests | specimens)["cycles"] == close_to(untested["cycles"])


def test_nor_under_a_service_load(long_tests, spectrum):
    cracked = BUTT | spectrum((150, 90, 1), (80, 90, 10)) | {"crack_growth.initial_depth": 1}
    assert life(cracked | long_tests)["cycles"] == close_to(life(cracked)["cycles"])


def test_a_root_that_the_specimens_did_not_have_gains_nothing(long_tests):
    cruciform = BUTT | {
        "joint.type": "load-carrying-cruciform",
        "joint.throat": 5,
        "joint.kt_method": "formula",
    }
    result = life(cruciform | long_tests, tests__joint__penetration=10)
    assert result["cycles"] == close_to(life(cruciform)["cycles"])


def test_the_band_widens_for_a_thickness_that_nobody_tested(long_tests):
    """This is a bound: each line moves by 2^(0.15 * 1.645) in load, at a slope of at least 2."""

    def band_width(specimens_thickness):
        result = life(
            BUTT | long_tests, joint__thickness=60, tests__joint__thickness=specimens_thickness
        )
        return result["upper_cycles"] / result["lower_cycles"]

    load_factor = (60 / 30) ** (0.15 * 1.645)
    assert band_width(20) > band_width(60) * (load_factor**2) ** 2
