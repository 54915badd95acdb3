"""The root of a weld on a code's curve: docs/design-curves.md, "Toe and root"."""

from math import log10

import pytest

from tests.factors.by_hand import on_curve
from tests.factors.cases import CRUCIFORM, NO_AXIAL_LOAD, close_to, life

THROAT_STRESS = 30 * 20 / (2 * 5)
IIW_DEVIATION = 1.5 * log10(1.37)  # of log N: the mean is 1.37 times as strong, two above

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
