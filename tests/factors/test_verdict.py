"""What a joint must do to pass: docs/code-check.md, docs/methods.md and docs/sites.md."""

from math import sqrt

import pytest

import weldfat
from tests.factors.cases import CRUCIFORM, PLATE, between, close_to, cycle, life

LIFE = 1_024_000  # of PLATE: 2e6 * (80 / 100)^3
YEAR = 365.25 * 24 * 3600  # s
STRENGTHS = {"material.yield_strength": 355, "material.tensile_strength": 500}


@pytest.mark.parametrize(("required", "passes"), [(511_000, True), (513_000, False)])
@pytest.mark.parametrize("halving", [{"design_factor": 2}, {"allowable_damage": 0.5}])
def test_a_design_factor_or_an_allowable_damage_halves_the_margin(halving, required, passes):
    keys = {f"analysis.{name}": value for name, value in halving.items()}
    result = life(PLATE | keys, load__required_cycles=required)
    assert result["passes"] is passes
    assert result["life_margin"] == close_to(LIFE / 2 / required)
    assert result["allowable_stress_range"] == close_to(
        100 * (LIFE / 2 / required) ** (1 / 3), 1e-5
    )


def test_the_allowable_damage_acts_under_a_service_load(spectrum):
    blocks = spectrum((100, 50, 8), (200, 100, 1))  # as much damage as 16 cycles of 100 MPa
    result = life(PLATE | blocks, analysis__allowable_damage=0.5, load__required_cycles=300_000)
    assert result["repeats"] == close_to(0.5 * LIFE / 16)
    assert result["cycles"] == close_to(9 * 0.5 * LIFE / 16)
    assert result["required_damage"] == close_to(300_000 / 9 * 16 / LIFE)
    assert result["passes"] is False


@pytest.mark.parametrize(("cycles", "required"), [(1e5, 0.05 * YEAR), (1e7, 1e7)])
def test_of_a_required_time_and_required_cycles_the_longer_holds(cycles, required):
    result = life(
        PLATE, load__required_life=YEAR, load__frequency=0.05, load__required_cycles=cycles
    )
    assert result["life_margin"] == close_to(LIFE / required)
    assert result["life_years"] == close_to(LIFE / 0.05 / YEAR)


def test_a_pass_of_a_service_load_takes_its_duration(spectrum):
    blocks = spectrum((100, 50, 8), (200, 100, 1))
    result = life(PLATE | blocks, load__duration=60, load__required_life=YEAR)
    assert result["life_margin"] == close_to(LIFE / 16 * 60 / YEAR)


def test_the_root_decides_the_verdict_and_the_allowable_stress():
    result = life(CRUCIFORM, load__required_cycles=2e6)
    assert result["passes"] is False
    assert result["allowable_stress_range"] == close_to(36 / 2, 1e-5)


def test_the_face_on_which_bending_adds_decides():
    result = life(PLATE | cycle("bending", 60), joint__type="butt", load__bending__phase=180)
    assert result["cycles"] == close_to(2e6 * (80 / 160) ** 3)


@pytest.mark.parametrize(
    ("case", "stress"),
    [
        (PLATE | between(-400, -300), 400),
        (PLATE | cycle("bending", 150), 100 + 150 / 1.5),
        (PLATE | cycle("torsion", 80), sqrt(100**2 + 3 * 80**2)),
        (CRUCIFORM | cycle("bending", 75), 2 * (30 + 75 * 20 / (3 * 25))),
    ],
)
def test_the_static_check_takes_von_mises_stress_in_the_plate_or_the_throats(case, stress):
    result = life(case | STRENGTHS, design_curve__shear_detail=100)
    assert result["static_utilisation"] == close_to(stress / 500)


@pytest.mark.parametrize("case", [PLATE | between(495, 505), CRUCIFORM | between(250, 255)])
def test_a_section_that_breaks_lasts_one_cycle_however_small_the_range(case):
    result = life(case | STRENGTHS, load__required_cycles=1)
    assert result["cycles"] == 1
    assert result["passes"] is False


@pytest.mark.parametrize("code", ["iiw", "en-1993"])
@pytest.mark.parametrize(("stress_range", "passes"), [(350, True), (355, False)])
def test_a_range_above_1_5_times_the_yield_strength_does_not_pass(code, stress_range, passes):
    result = life(
        PLATE | between(-stress_range / 2, stress_range / 2),
        design_curve__code=code,
        material__yield_strength=235,
        load__required_cycles=1000,
    )
    assert result["passes"] is passes
    assert result["allowable_stress_range"] == close_to(1.5 * 235)


def test_in_shear_that_limit_is_lower_by_the_root_of_3():
    result = life(
        PLATE | cycle("torsion", 205, ratio=-1),
        design_curve__shear_detail=100,
        material__yield_strength=235,
        load__required_cycles=1000,
    )
    assert result["passes"] is False
    assert result["stress_margin"] == close_to(1.5 * 235 / sqrt(3) / 205)


def test_a_method_that_cannot_see_a_stated_crack_gives_no_pass():
    cracked = {"joint.thickness": 20, "crack_growth.initial_depth": 0.2}
    assert life(PLATE | cracked, load__required_cycles=1000)["passes"] is False


def test_a_butt_weld_short_of_full_penetration_is_refused():
    with pytest.raises(weldfat.InputError, match="penetration"):
        life(PLATE, joint__type="single-butt", joint__thickness=20, joint__penetration=15)


def test_a_method_with_no_scatter_does_not_pass_its_median_off_as_a_design_value():
    notch = {"analysis.method": "strain-life", "material.hardness_hb": 150, "joint.kf": 2}
    with pytest.raises(weldfat.InputError, match="survival"):
        life(PLATE | notch, analysis__survival=0.95)
