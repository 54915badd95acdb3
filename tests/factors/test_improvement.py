"""The credit for treating a toe, and its limits: docs/design-curves.md, "Improvement"."""

from tests.factors.by_hand import on_curve
from tests.factors.cases import CRUCIFORM, PLATE, close_to, life


def test_grinding_raises_the_strength_by_1_3():
    assert life(PLATE, joint__treatment="grinding")["cycles"] == close_to(on_curve(80 * 1.3, 100))


def test_a_class_that_holds_the_grinding_gets_no_credit_on_top():
    """IIW's cruciform with full penetration is FAT 71 as welded, and FAT 80 with a ground toe."""
    result = life(
        CRUCIFORM, joint__penetration=10, joint__treatment="grinding", load__stress_range=100
    )
    assert result["cycles"] == close_to(on_curve(80, 100))
