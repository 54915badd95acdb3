"""The codes' credit for a stress-relieved toe: `mean_stress_credit` in docs/code-check.md."""

import pytest

from tests.factors.by_hand import on_curve
from tests.factors.cases import CRUCIFORM, PLATE, between, close_to, life

RELIEVED = PLATE | {
    "design_curve.detail": 50,
    "design_curve.mean_stress_credit": "code",
    "residual_stress.condition": "stress-relieved",
}


@pytest.mark.parametrize(
    ("ratio", "credit"), [(-3, 1.6), (-1, 1.6), (-0.5, 1.4), (0, 1.2), (0.5, 1), (0.7, 1)]
)
def test_iiw_raises_the_strength_by_1_2_less_0_4_r_from_1_to_1_6(ratio, credit):
    result = life(RELIEVED, load__stress_ratio=ratio)
    assert result["cycles"] == close_to(on_curve(50 * credit, 100))


def test_iiw_gives_a_cycle_in_compression_the_same_cap():
    assert life(RELIEVED | between(-150, -50))["cycles"] == close_to(on_curve(50 * 1.6, 100))


@pytest.mark.parametrize(
    ("code", "detail", "constant", "weight"),
    [
        ("en-1993", 50, 2e6 * 50**3, 0.6),
        ("dnv", "F", 10**11.855, 0.8),
        ("bs-7608", "F", 10 ** (12.2370 - 2 * 0.2183), 0.6),
    ],
)
@pytest.mark.parametrize(
    ("lowest", "highest", "in_compression"), [(-40, 60, 40), (-150, -50, 100), (50, 150, 0)]
)
def test_the_other_codes_count_a_share_of_the_compression(
    code, detail, constant, weight, lowest, highest, in_compression
):
    result = life(
        RELIEVED | between(lowest, highest), design_curve__code=code, design_curve__detail=detail
    )
    counted = 100 - in_compression + weight * in_compression
    assert result["cycles"] == close_to(constant / counted**3)


@pytest.mark.parametrize(
    "change",
    [
        {"residual_stress.condition": "as-welded"},
        {"residual_stress.condition": None},
        {"design_curve.mean_stress_credit": None},
    ],
)
def test_the_credit_needs_both_the_relief_and_the_request(change):
    assert life(RELIEVED | change)["cycles"] == close_to(on_curve(50, 100))


def test_a_treated_toe_does_not_get_both_credits():
    result = life(RELIEVED, joint__treatment="grinding")
    assert result["cycles"] == close_to(on_curve(50 * 1.3, 100))


def test_the_root_gets_no_credit():
    result = life(RELIEVED | CRUCIFORM, load__stress_ratio=-1)
    assert result["root_cycles"] == close_to(on_curve(36, 60))


def test_each_cycle_of_a_service_load_gets_the_credit_of_its_own_ratio(spectrum):
    result = life(RELIEVED | spectrum((100, -25, 1), (100, 150, 1)))  # R = -3 and 0.5
    assert result["damage"] == close_to(1 / on_curve(50 * 1.6, 100) + 1 / on_curve(50, 100))
