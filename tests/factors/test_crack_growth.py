"""`crack-growth`, against integrations of the laws in docs/crack-growth.md."""

from math import inf, sqrt

import pytest

from tests.factors.by_hand import (
    integral,
    plate_growth,
    plate_intensity,
    root_growth,
    root_intensity,
    solve,
)
from tests.factors.cases import NO_AXIAL_LOAD, PLAIN_CRACK, between, close_to, cycle, life

MEAN = 1.83e-13  # Paris's coefficient in air
GROWTH = {
    "analysis.method": "crack-growth",
    "material.yield_strength": 355,
    "material.tensile_strength": 510,
    "residual_stress.condition": "as-welded",
    "load.stress_range": 100,
    "load.stress_ratio": 0,
}
CRACK = GROWTH | PLAIN_CRACK | {"crack_growth.initial_depth": 1}
ROOT = GROWTH | {
    "joint.type": "load-carrying-cruciform",
    "joint.thickness": 20,
    "joint.leg_length": 10,
    "joint.kt_method": "formula",
}
UPPER_BOUND = {"crack_growth.constants": "upper-bound"}
CORRODING = {"crack_growth.medium": "free-corrosion"}
TWO_STAGE = {"crack_growth.law": "two-stage"}


def paris(stress_range, coefficient=MEAN):
    return lambda unit_intensity, _: coefficient * (stress_range * unit_intensity) ** 3


@pytest.mark.parametrize(
    ("change", "coefficient"),
    [
        ({}, MEAN),
        (UPPER_BOUND, 5.21e-13),
        (CORRODING | UPPER_BOUND, 2.3e-12),
        (CORRODING, MEAN * 2.3e-12 / 5.21e-13),
    ],
)
def test_a_crack_grows_by_paris_law_to_0_8_of_the_thickness(change, coefficient):
    expected = plate_growth(paris(100, coefficient), start=1)
    assert life(CRACK | change)["cycles"] == close_to(expected, 1e-3)


@pytest.mark.parametrize(
    ("change", "stages"),
    [
        ({}, [(4.80e-18, 5.10), (5.86e-13, 2.88)]),
        (UPPER_BOUND, [(2.10e-17, 5.10), (1.29e-12, 2.88)]),
        (CORRODING | UPPER_BOUND, [(1.72e-13, 3.42), (7.48e-7, 1.11)]),
    ],
)
def test_the_two_stages_are_those_of_bs_7910_for_welds(change, stages):
    def rate(unit_intensity, _):
        return min(factor * (80 * unit_intensity) ** exponent for factor, exponent in stages)

    result = life(CRACK | TWO_STAGE | change, load__stress_range=80)
    assert result["cycles"] == close_to(plate_growth(rate, start=1), 1e-3)


@pytest.mark.parametrize(
    ("change", "intensity", "coefficient"),
    [({}, 63.5, MEAN), ({}, 62.5, None), (CORRODING | UPPER_BOUND, 10, 2.3e-12)],
)
def test_the_threshold_is_63_in_air_and_nothing_in_seawater(change, intensity, coefficient):
    stress_range = intensity / plate_intensity(1)
    expected = plate_growth(paris(stress_range, coefficient), start=1) if coefficient else inf
    result = life(CRACK | change, load__stress_range=stress_range)
    assert result["cycles"] == close_to(expected, 1e-3)


@pytest.mark.parametrize(
    ("condition", "lowest", "highest", "open_range"),
    [
        ("as-welded", -80, 20, 100),
        ("stress-relieved", -80, 20, 20 + 35.5),
        pytest.param("stress-relieved", -300, -200, 35.5, id="as if the peak were zero"),
    ],
)
def test_residual_tension_holds_the_crack_open(condition, lowest, highest, open_range):
    result = life(
        CRACK | between(lowest, highest),
        residual_stress__condition=condition,
        crack_growth__initial_depth=2,
    )
    assert result["cycles"] == close_to(plate_growth(paris(open_range), start=2), 1e-3)


def test_a_residual_compression_fades_below_the_surface():
    """It is gone at 1 mm, so at 4 mm it shields the crack by under a tenth of its size."""
    pressed = {"residual_stress.condition": None, "residual_stress.initial": -100}
    result = life(CRACK | pressed, crack_growth__initial_depth=4)
    assert result["cycles"] < plate_growth(paris(100 - 10), start=4)


def test_the_toe_magnifies_k_by_maddoxs_factor():
    def rate(unit_intensity, depth):
        magnification = 0.615 * (depth / 20) ** -0.31  # of a long attachment, up to 0.073 t
        return MEAN * (100 * magnification * unit_intensity) ** 3

    toe = {"joint.stress_path": None, "joint.stress_path_nominal": None}
    result = life(CRACK | toe, crack_growth__initial_depth=0.1, crack_growth__final_depth=1.4)
    assert result["cycles"] == close_to(plate_growth(rate, start=0.1, end=1.4), 1e-3)


def test_a_free_crack_lengthens_with_0_9_of_the_k_at_its_ends():
    step = 0.005
    half_length = 2.0
    cycles = 0.0
    for index in range(1800):  # from 1 to 10 mm
        depth = 1 + (index + 0.5) * step
        aspect = depth / half_length
        at_surface = (1.1 + 0.35 * (depth / 20) ** 2) * sqrt(aspect)  # over K at the deepest point
        cycles += step / (MEAN * (100 * plate_intensity(depth, aspect)) ** 3)
        half_length += step * (0.9 * at_surface) ** 3
    result = life(CRACK, crack_growth__crack_shape="free", crack_growth__final_depth=10)
    assert result["cycles"] == close_to(cycles, 5e-3)


def test_small_cycles_count_from_the_depth_at_which_they_pass_the_threshold(spectrum):
    def rate(unit_intensity, _):
        small = 25 * unit_intensity
        growth = MEAN * (100 * unit_intensity) ** 3
        if small > 63:
            growth += 50 * MEAN * small**3
        return growth

    result = life(CRACK | spectrum((100, 50, 1), (25, 50, 50)))
    assert result["repeats"] == close_to(plate_growth(rate, start=1), 1e-2)


@pytest.mark.parametrize("condition", ["as-welded", None])
def test_the_joint_breaks_under_the_peak_and_the_whole_residual_tension(condition):
    result = life(
        CRACK | between(20, 120),
        material__fracture_toughness=1500,
        residual_stress__condition=condition,
    )
    critical = solve(plate_intensity, 1500 / (120 + 355), 1, 16)
    assert result["critical_depth"] == close_to(critical, 1e-3)
    assert result["cycles"] == close_to(plate_growth(paris(100), start=1, end=critical), 2e-3)


def test_one_overload_in_a_service_load_sets_the_critical_depth(spectrum):
    result = life(
        CRACK | spectrum((100, 50, 1000), (200, 100, 1)), material__fracture_toughness=1500
    )
    critical = solve(plate_intensity, 1500 / (200 + 355), 1, 16)
    equivalent = (1000 * 100**3 + 200**3) ** (1 / 3)
    assert result["repeats"] == close_to(plate_growth(paris(equivalent), 1, critical), 2e-3)


def test_growth_ends_where_the_ligament_yields():
    result = life(CRACK | between(100, 200), material__fracture_toughness=9000)
    assert result["critical_depth"] == close_to(20 * (1 - 200 / 355), 1e-3)


def test_the_next_inspection_is_the_upper_bound_life_over_the_design_factor():
    result = life(
        CRACK | UPPER_BOUND,
        material__fracture_toughness=9000,
        crack_growth__final_depth=10,
        analysis__design_factor=3,
    )
    expected = plate_growth(paris(100, 5.21e-13), start=1, end=10) / 3
    assert result["inspection_cycles"] == close_to(expected, 1e-3)


def test_a_median_life_gives_no_date_for_an_inspection():
    result = life(CRACK, material__fracture_toughness=9000, analysis__design_factor=3)
    assert result.get("inspection_cycles") is None


@pytest.mark.parametrize("penetration", [0, 4])
def test_the_root_grows_from_its_unfused_width(penetration):
    result = life(ROOT, joint__penetration=penetration)
    assert result["root_cycles"] == close_to(root_growth(paris(100), penetration=penetration), 1e-3)


def test_a_compression_at_the_toe_does_not_shut_the_root():
    pressed = {"residual_stress.condition": None, "residual_stress.initial": -100}
    result = life(ROOT | pressed | between(-80, 20))
    assert result["root_cycles"] == close_to(root_growth(paris(100)), 1e-3)


def test_bending_drives_the_root_with_t_over_3_times_t_and_the_leg():
    result = life(ROOT | NO_AXIAL_LOAD | cycle("bending", 180))
    assert result["root_cycles"] == close_to(root_growth(paris(180 * 20 / (3 * 30))), 1e-3)


def test_the_root_breaks_under_the_residual_tension_of_welding_whatever_the_toe_has():
    no_tension = {"residual_stress.condition": None, "residual_stress.initial": 0}
    result = life(ROOT | no_tension, load__stress_range=50, material__fracture_toughness=3000)
    critical = solve(lambda half_gap: root_intensity(half_gap, 20, 10), 3000 / (50 + 355), 10, 19)
    expected = integral(lambda a: 1 / (MEAN * (50 * root_intensity(a, 20, 10)) ** 3), 10, critical)
    assert result["root_cycles"] == close_to(expected, 2e-3)


def test_the_roots_growth_ends_where_what_is_left_of_the_throats_yields():
    result = life(ROOT, load__stress_range=150, material__fracture_toughness=9000)
    throat = 150 * 20 / 355 / 2
    assert result["root_critical_depth"] == close_to(20 / 2 + 10 - throat * sqrt(2), 1e-3)


def test_a_final_depth_past_0_8_of_the_thickness_adds_no_life():
    result = life(CRACK, crack_growth__final_depth=19)
    assert result["cycles"] == close_to(plate_growth(paris(100), start=1, end=16), 1e-3)


BENDING_PATH = {"joint.stress_path_bending": [[0, 100], [20, -100]]}


def test_under_bending_growth_ends_at_a_plastic_hinge_in_the_ligament():
    """The moment B t^2 / 6 meets Sy ligament^2 / 4."""
    bent = CRACK | BENDING_PATH | NO_AXIAL_LOAD | cycle("bending", 200)
    ligament = 20 * sqrt(4 * 200 / (6 * 355))
    result = life(bent, material__fracture_toughness=9000)
    assert result["critical_depth"] == close_to(20 - ligament, 1e-3)


def test_a_crack_does_not_stop_while_its_ends_grow():
    """Bending cancels the axial stress at the tip on its way, but leaves 100 MPa at the surface."""
    result = life(
        CRACK | BENDING_PATH | cycle("bending", 200),
        load__bending__phase=180,
        joint__type="tee",
        crack_growth__crack_shape="free",
        crack_growth__initial_depth=4,
        crack_growth__final_depth=10,
    )
    assert result["cycles"] < inf
