"""The codes' credit for a stress-relieved toe: `mean_stress_credit` in docs/code-check.md."""

import pytest

from tests.factors.by_hand import on_curve
from tests.factors.cases import PLATE, close_to, life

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
