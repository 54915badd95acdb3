"""The root of a weld on a code's curve: docs/design-curves.md, "Toe and root"."""

from math import cos, radians, sqrt

import pytest

from tests.factors.by_hand import IIW_DEVIATION, on_curve, past_knee
from tests.factors.cases import CRUCIFORM, NO_AXIAL_LOAD, PLATE, close_to, cycle, life
from tests.support import warned

THROAT_STRESS = 30 * 20 / (2 * 5)

# Each change, and what it divides the strength by.
LEVELS = {
    "partial factor": ({"design_curve.partial_factor": 1.35}, 1.35),
    "temperature": ({"design_curve.service_temperature": 300}, 1 / 0.8),
}


def test_the_root_is_class_36_on_the_throat_stress():
    result = life(CRUCIFORM)
    assert result["failure_site"] == "root"
    assert result["cycles"] == close_to(on_curve(36, THROAT_STRESS))


@pytest.mark.parametrize("level", LEVELS)
def test_the_root_takes_the_partial_and_temperature_factors(level):
    change, factor = LEVELS[level]
    result = life(CRUCIFORM | change)
    assert result["root_cycles"] == close_to(on_curve(36, factor * THROAT_STRESS))


def test_the_root_takes_the_survival():
    result = life(CRUCIFORM, analysis__survival=0.999)
    deviates = 3.090232
    expected = on_curve(36, THROAT_STRESS) / 10 ** ((deviates - 2) * IIW_DEVIATION)
    assert result["root_cycles"] == close_to(expected)


SHEAR = {
    "design_curve.shear_detail": 100,
    "load.torsion.stress_range": 60,
    "load.torsion.stress_ratio": 0,
}
SHEARED = CRUCIFORM | NO_AXIAL_LOAD | SHEAR


def test_the_roots_shear_is_class_80_on_the_throat_stress():
    assert life(SHEARED)["root_cycles"] == close_to(on_curve(80, 60 * 20 / (2 * 5), slope=5))


@pytest.mark.parametrize("level", LEVELS)
def test_the_roots_shear_takes_the_partial_and_temperature_factors(level):
    change, factor = LEVELS[level]
    assert life(SHEARED | change)["root_cycles"] == close_to(on_curve(80, factor * 120, slope=5))


def test_the_throats_carry_bending_as_a_couple():
    """The moment B t^2 / 6 acts on two throats whose middles are t + a apart."""
    result = life(
        CRUCIFORM | NO_AXIAL_LOAD, load__bending__stress_range=120, load__bending__stress_ratio=0
    )
    force = 120 * 20**2 / 6 / (20 + 5)
    assert result["root_cycles"] == close_to(on_curve(36, force / 5))


def test_penetration_deepens_the_throat_and_narrows_the_couple():
    result = life(CRUCIFORM | cycle("bending", 60), joint__penetration=3)
    throat = 5 + 3 / sqrt(2)
    bending_share = 20 / (3 * (20 - 2 * 3 + throat))
    stress = (30 + bending_share * 60) * 20 / (2 * throat)
    assert result["root_cycles"] == close_to(on_curve(36, stress))


def test_a_deep_penetration_counts_only_the_way_to_the_toe():
    """A leg of 4 and a penetration of 8: the weld's face ends before the perpendicular meets it."""
    result = life(CRUCIFORM, joint__throat=None, joint__leg_length=4, joint__penetration=8)
    throat = sqrt(4**2 + 8**2)
    assert result["root_cycles"] == close_to(on_curve(36, 30 * 20 / (2 * throat)))


def test_a_leg_is_not_taken_for_a_throat():
    result = life(CRUCIFORM, joint__throat=None, joint__leg_length=5)
    assert result["root_cycles"] == close_to(on_curve(36, 30 * 20 / (2 * 5 / sqrt(2))))


def test_the_root_on_the_back_face_is_checked():
    """Bending opposes the axial stress at the front weld, and adds to it at the back."""
    result = life(CRUCIFORM | cycle("bending", 60), load__bending__phase=180)
    assert result["root_cycles"] == close_to(on_curve(36, 2 * (30 + 60 * 20 / 75)))


@pytest.mark.parametrize(
    ("code", "edition", "expected"),
    [
        ("en-1993", None, on_curve(36, 60)),
        ("dnv", None, 10**10.970 / 60**3),
        ("bs-7608", None, 10 ** (11.5662 - 2 * 0.1846) / (60 * (20 / 16) ** 0.25) ** 3),
        ("bs-7608", "2014", 9.33e10 / 60**3),
    ],
)
def test_each_code_has_its_own_class_for_the_root(code, edition, expected):
    toe = {"en-1993": 63}.get(code, "F")
    result = life(
        CRUCIFORM, design_curve__code=code, design_curve__edition=edition, design_curve__detail=toe
    )
    assert result["root_cycles"] == close_to(expected)


@pytest.mark.parametrize("stress_range", [5, 60])
def test_aashto_lowers_category_c_for_the_root_and_gives_it_no_threshold(stress_range):
    result = life(CRUCIFORM, design_curve__code="aashto", load__stress_range=stress_range)
    share = (0.61 - 0.56 + 0.68 * 5 * sqrt(2) / 20) / (20 / 25.4) ** 0.167
    in_ksi = stress_range / 6.894757
    assert result["root_cycles"] == close_to(44e8 * (share / in_ksi) ** 3)


def test_the_root_takes_the_codes_thickness_factor_and_not_the_toes():
    thick = CRUCIFORM | {"joint.thickness": 40, "joint.throat": 10}
    result = life(thick, design_curve__thickness_exponent=0, joint__treatment="grinding")
    assert result["root_cycles"] == close_to(on_curve(36 * (25 / 40) ** 0.3, THROAT_STRESS))


def test_a_service_load_has_the_throat_factor_the_partial_factor_and_the_slope_of_5(spectrum):
    blocks = spectrum((30, 15, 1), (5, 15, 1000))
    result = life(CRUCIFORM | blocks, design_curve__partial_factor=1.25)
    damage = 1 / on_curve(36, 1.25 * 60) + 1000 / past_knee(36, 1.25 * 10, 1e7, slope=5)
    assert result["damage"] == close_to(damage)


def test_the_allowable_damage_acts_on_the_root():
    result = life(CRUCIFORM, analysis__allowable_damage=0.5)
    assert result["root_cycles"] == close_to(0.5 * on_curve(36, THROAT_STRESS))


def test_the_root_of_a_one_sided_butt_gets_nothing_from_a_treated_toe():
    butt = PLATE | {"joint.type": "single-butt", "joint.thickness": 20}
    result = life(butt, design_curve__detail=71, joint__treatment="grinding")
    assert result["cycles"] == close_to(on_curve(71, 100))


def test_the_root_of_a_one_sided_butt_is_read_on_its_typed_class():
    butt = PLATE | {"joint.type": "single-butt", "joint.thickness": 20}
    result = life(butt, design_curve__root_detail=45, design_curve__partial_factor=1.25)
    assert result["cycles"] == close_to(on_curve(45, 125))


def test_bending_reaches_that_root_from_the_back_face():
    butt = PLATE | cycle("bending", 60) | {"joint.type": "single-butt", "joint.thickness": 20}
    result = life(butt, design_curve__root_detail=45, load__bending__phase=180)
    assert result["root_cycles"] == close_to(on_curve(45, 100 + 60))


def test_aashtos_root_is_no_better_than_category_c_and_counts_all_of_the_bending():
    large_weld = {"joint.thickness": 10, "joint.throat": 7, "joint.penetration": 4}
    result = life(CRUCIFORM | large_weld | cycle("bending", 20), design_curve__code="aashto")
    assert result["root_cycles"] == close_to(44e8 * (6.894757 / 50) ** 3)


def test_of_unequal_legs_the_shorter_counts():
    result = life(CRUCIFORM, design_curve__code="aashto", joint__flank_angle=30)
    leg = 5 / cos(radians(30))
    share = (0.61 - 0.56 + 0.68 * leg / 20) / (20 / 25.4) ** 0.167
    assert result["root_cycles"] == close_to(44e8 * (share * 6.894757 / 30) ** 3)


def test_a_code_check_assumes_a_leg_of_seven_tenths_of_the_plate():
    unsized = CRUCIFORM | {"joint.throat": None, "load.stress_range": 60}
    throat = 0.7 * 20 / 2**0.5
    result = life(unsized)
    assert result["root_cycles"] == close_to(on_curve(36, 60 * 20 / (2 * throat)))
    assert warned(result, "assumed throat of 9.9 mm")


@pytest.mark.parametrize("stress_type", ["nominal", "effective-notch"])
def test_the_codes_life_beside_total_life_has_that_leg_too(stress_type):
    unsized = CRUCIFORM | {
        "joint.throat": None,
        "load.stress_range": 60,
        "design_curve.stress_type": stress_type,
    }
    beside = life(unsized, analysis__method="total-life")
    assert beside["code_cycles"] == close_to(life(unsized)["cycles"])
    assert warned(beside, "assumed throat of 14.1 mm")
