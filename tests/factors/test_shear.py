"""Shear, alone and with normal stress: "Shear" in docs/design-curves.md and in docs/sites.md."""

import pytest

import weldfat
from tests.factors.by_hand import on_curve, solve
from tests.factors.cases import CRUCIFORM, NO_AXIAL_LOAD, PLATE, close_to, cycle, life

TWISTED = PLATE | cycle("torsion", 90) | {"design_curve.shear_detail": 100}


def life_on_ellipse(limit, normal_range=100, shear_range=90):
    """Where the squares of the two ranges, each over its strength at that life, reach the limit."""

    def squares(cycles):
        normal_strength = 80 * (2e6 / cycles) ** (1 / 3)
        shear_strength = 100 * (2e6 / cycles) ** (1 / 5)
        return (normal_range / normal_strength) ** 2 + (shear_range / shear_strength) ** 2

    return solve(squares, limit, 1e3, 1e7)


@pytest.mark.parametrize("code", ["iiw", "en-1993"])
def test_shear_has_a_slope_of_5_up_to_1e8_cycles_and_takes_the_partial_factor(code):
    result = life(
        TWISTED | NO_AXIAL_LOAD | cycle("torsion", 40),
        design_curve__code=code,
        design_curve__partial_factor=1.15,
    )
    assert result["cycles"] == close_to(on_curve(100, 46, slope=5))  # 9.7e7


def test_en_adds_the_two_damages():
    damage = 1 / on_curve(80, 100) + 1 / on_curve(100, 90, slope=5)
    assert life(TWISTED, design_curve__code="en-1993")["cycles"] == close_to(1 / damage)


def test_en_adds_them_at_the_root_too():
    twisted = CRUCIFORM | cycle("torsion", 40) | {"design_curve.shear_detail": 100}
    result = life(twisted, design_curve__code="en-1993", design_curve__detail=63)
    damage = 1 / on_curve(36, 60) + 1 / on_curve(80, 80, slope=5)
    assert result["root_cycles"] == close_to(1 / damage)


@pytest.mark.parametrize(("phase", "limit"), [(0, 1), (90, 0.5)])
def test_iiws_ellipse_is_halved_out_of_phase(phase, limit):
    assert life(TWISTED, load__torsion__phase=phase)["cycles"] == close_to(life_on_ellipse(limit))


def test_the_ellipse_holds_for_a_service_load_as_a_whole(spectrum):
    """Each stress has the one range that does the damage of its two blocks, at its own slope."""
    blocks = spectrum((100, 50, 1), (70, 50, 3))
    result = life(PLATE | blocks, load__torsion__scale=0.9, design_curve__shear_detail=100)
    normal_range = ((100**3 + 3 * 70**3) / 4) ** (1 / 3)
    shear_range = 0.9 * ((100**5 + 3 * 70**5) / 4) ** (1 / 5)
    assert result["cycles"] == close_to(life_on_ellipse(1, normal_range, shear_range))


def test_it_is_halved_where_the_two_stresses_come_in_different_events():
    pull = {"name": "pull", "repeats": 1, "stress_range": 100, "stress_ratio": -1}
    twist = {"name": "twist", "repeats": 1, "torsion": {"stress_range": 90, "stress_ratio": -1}}
    result = life(PLATE | NO_AXIAL_LOAD, load__event=[pull, twist], design_curve__shear_detail=100)
    assert result["repeats"] == close_to(life_on_ellipse(0.5))


@pytest.mark.parametrize(
    "change",
    [
        {"design_curve.code": "dnv", "design_curve.detail": "F"},
        {"design_curve.code": "asme", "joint.thickness": 20},
        {"analysis.method": "strain-life"},
        {"analysis.method": "basquin", "load.torsion.phase": 90},
    ],
)
def test_shear_that_cannot_be_judged_is_refused_and_not_left_out(change):
    notch = {"material.hardness_hb": 150, "joint.kf": 2, "joint.kf_torsion": 1.5}
    with pytest.raises(weldfat.InputError, match="torsion"):
        life(TWISTED | notch | change)


def test_past_1e8_cycles_a_service_load_has_a_slope_of_9_in_shear():
    large = {"name": "large", "repeats": 1, "torsion": {"stress_range": 90, "stress_ratio": -1}}
    small = {"name": "small", "repeats": 1e4, "torsion": {"stress_range": 30, "stress_ratio": -1}}
    result = life(PLATE | NO_AXIAL_LOAD, load__event=[large, small], design_curve__shear_detail=100)
    knee_range = 100 * (2e6 / 1e8) ** (1 / 5)
    small_life = 1e8 * (knee_range / 30) ** 9
    assert result["damage"] == close_to(1 / on_curve(100, 90, slope=5) + 1e4 / small_life)
