"""The credit for treating a toe, and its limits: docs/design-curves.md, "Improvement"."""

import pytest

from tests.factors.by_hand import on_curve
from tests.factors.cases import CRUCIFORM, PLATE, between, close_to, life


def test_grinding_raises_the_strength_by_1_3():
    assert life(PLATE, joint__treatment="grinding")["cycles"] == close_to(on_curve(80 * 1.3, 100))


def test_a_class_that_holds_the_grinding_gets_no_credit_on_top():
    """IIW's cruciform with full penetration is FAT 71 as welded, and FAT 80 with a ground toe."""
    result = life(
        CRUCIFORM, joint__penetration=10, joint__treatment="grinding", load__stress_range=100
    )
    assert result["cycles"] == close_to(on_curve(80, 100))


def test_the_same_holds_for_an_attachment_of_fat_100():
    attachment = {"joint.type": "tee", "joint.thickness": 20, "joint.attachment_thickness": 10}
    result = life(PLATE | attachment, design_curve__detail=None, joint__treatment="grinding")
    assert result["cycles"] == close_to(on_curve(100, 100))


@pytest.mark.parametrize("treatment", ["grinding", "tig-dressing"])
@pytest.mark.parametrize(("as_welded", "treated"), [(45, 45), (50, 65), (90, 112), (100, 100)])
def test_dressing_is_for_fat_50_to_90_and_gives_at_most_fat_112(treatment, as_welded, treated):
    result = life(PLATE, joint__treatment=treatment, design_curve__detail=as_welded)
    assert result["cycles"] == close_to(on_curve(treated, 100))


@pytest.mark.parametrize(
    "change",
    [
        {"design_curve.code": "en-1993"},
        {"design_curve.stress_type": "hot-spot", "joint.axial_misalignment": 0},
        {"material.metal": "aluminium"},
    ],
)
def test_the_credit_is_for_iiw_on_nominal_stress_in_steel(change):
    ground = {"joint.treatment": "grinding", "joint.thickness": 20, "design_curve.detail": 50}
    result = life(PLATE | ground | change, load__stress_range=60)
    assert result["cycles"] == close_to(on_curve(50, 60))


PEENED = PLATE | {"joint.treatment": "peening", "material.yield_strength": 355}


@pytest.mark.parametrize(
    ("strength", "as_welded", "treated"),
    [(350, 80, 80 * 1.3), (350, 90, 112), (355, 80, 80 * 1.5), (355, 90, 125)],
)
def test_peening_gives_more_from_a_yield_strength_of_355(strength, as_welded, treated):
    result = life(PEENED, material__yield_strength=strength, design_curve__detail=as_welded)
    assert result["cycles"] == close_to(on_curve(treated, 100))


def test_an_estimated_yield_strength_earns_no_higher_class():
    result = life(PEENED, material__yield_strength=None, material__tensile_strength=800)
    assert result["cycles"] == close_to(on_curve(80 * 1.3, 100))


@pytest.mark.parametrize(
    ("lowest", "highest", "expected"),
    [
        pytest.param(25, 125, on_curve(120, 125), id="the peak replaces the range"),
        pytest.param(60, 160, on_curve(80, 100), id="never worse than untreated"),
        pytest.param(28, 280, on_curve(120, 280), id="just under 0.8 Sy"),
        pytest.param(0, 288, on_curve(80, 288), id="just over 0.8 Sy"),
        pytest.param(-87, 63, on_curve(120, 150), id="just within -0.25 Sy"),
        pytest.param(-90, 60, on_curve(80, 150), id="just past -0.25 Sy"),
    ],
)
def test_the_limits_of_peening(lowest, highest, expected):
    assert life(PEENED | between(lowest, highest))["cycles"] == close_to(expected)


@pytest.mark.parametrize(("ratio", "factor"), [(0.4, 1.2), (0.42, 1)])
def test_a_typed_factor_for_peening_ends_above_a_ratio_of_0_4(ratio, factor):
    result = life(PEENED, design_curve__improvement_factor=1.2, load__stress_ratio=ratio)
    assert result["cycles"] == close_to(on_curve(80 * factor, 100))


def test_one_peak_past_a_limit_costs_all_cycles_their_credit(spectrum):
    result = life(PEENED | spectrum((100, 50, 1000), (300, 150, 1)))
    assert result["damage"] == close_to(1000 / on_curve(80, 100) + 1 / on_curve(80, 300))


# From FAT 56 the classes above are 63, 71, 80, 90, 100, 112, 125 and 140.
HFMI = PEENED | {"joint.treatment": "hfmi", "design_curve.detail": 56, "joint.thickness": 20}


@pytest.mark.parametrize(
    ("strength", "treated"), [(355, 90), (360, 100), (550, 100), (750, 112), (950, 125), (960, 140)]
)
def test_hfmi_gains_classes_with_the_yield_strength(strength, treated):
    result = life(HFMI, material__yield_strength=strength, load__stress_range=150)
    assert result["cycles"] == close_to(on_curve(treated, 150, slope=5))


@pytest.mark.parametrize(("ratio", "treated"), [(0.15, 90), (0.16, 80), (0.29, 71), (0.41, 63)])
def test_hfmi_loses_classes_with_the_stress_ratio(ratio, treated):
    result = life(HFMI, load__stress_ratio=ratio, load__stress_range=70)
    assert result["cycles"] == close_to(on_curve(treated, 70, slope=5))


@pytest.mark.parametrize(
    ("change", "stress_range"),
    [
        ({"load.stress_ratio": 0.53}, 70),
        ({"material.yield_strength": 230}, 100),
        ({"material.yield_strength": 970}, 100),
        ({"joint.thickness": 4.5}, 100),
        ({"joint.thickness": 52, "design_curve.thickness_exponent": 0}, 100),
    ],
)
def test_outside_its_limits_hfmi_gets_no_credit(change, stress_range):
    result = life(HFMI | change, load__stress_range=stress_range)
    assert result["cycles"] == close_to(on_curve(56, stress_range))


@pytest.mark.parametrize(
    ("stress_range", "expected"), [(210, on_curve(140, 210, slope=5)), (220, on_curve(90, 220))]
)
def test_hfmi_needs_a_reversed_range_within_0_9_of_the_yield_strength(stress_range, expected):
    reversed_load = between(-stress_range / 2, stress_range / 2)
    result = life(HFMI | reversed_load, material__yield_strength=240, design_curve__detail=90)
    assert result["cycles"] == close_to(expected)


def test_no_treated_toe_is_better_than_the_parent_metal():
    """Eight classes up from FAT 90 is 225, but plain steel has 160."""
    result = life(
        HFMI,
        material__yield_strength=960,
        design_curve__detail=90,
        load__stress_range=200,
        design_curve__partial_factor=1.25,
    )
    assert result["cycles"] == close_to(on_curve(160, 250, slope=5))


def test_the_stress_ratio_of_a_peened_toe_counts_its_misalignment():
    """The stated load is from 0 to 100. The offset adds 1.6 / 1.25 - 1 of the axial stress."""
    bending = {"load.bending.min_stress": -100, "load.bending.max_stress": -50}
    offset = {"joint.type": "tee", "joint.thickness": 20, "joint.axial_misalignment": 4}
    result = life(PEENED | between(100, 150) | bending | offset)
    assert result["cycles"] == close_to(on_curve(120, 100 + 0.28 * 150))
