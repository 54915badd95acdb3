"""The root in `total-life`, against an integration of the law in docs/total-life.md."""

from math import sqrt

import pytest

from tests.factors.by_hand import STRENGTH_SD, root_growth, short_crack_rate, yielding_factor
from tests.factors.cases import NO_AXIAL_LOAD, between, close_to, cycle, life

JOINT = {
    "analysis.method": "total-life",
    "joint.type": "load-carrying-cruciform",
    "joint.thickness": 20,
    "joint.leg_length": 10,
    "joint.kt_method": "formula",
    "material.yield_strength": 355,
    "material.tensile_strength": 510,
    "residual_stress.condition": "as-welded",
    "load.stress_ratio": 0.1,
}


def held_open_rate(stress_range):
    """An as-welded root is held open at R = 20 / 21, and has a weld's threshold of 63."""

    def rate(unit_intensity, half_gap):
        span = yielding_factor(stress_range) * stress_range * unit_intensity
        return short_crack_rate(21 * span, 20 * span, half_gap, long_threshold=63)

    return rate


def root_life(stress_range):
    return root_growth(held_open_rate(stress_range))


@pytest.mark.parametrize("stress_range", [15, 30, 150])
def test_the_root_grows_from_the_start_with_a_welds_threshold(stress_range):
    result = life(JOINT, load__stress_range=stress_range)
    assert result["root_cycles"] == close_to(root_life(stress_range), rel=1e-3)


def test_a_treated_toe_does_nothing_for_the_root():
    result = life(JOINT, load__stress_range=30, joint__treatment="hfmi")
    assert result["cycles"] == close_to(root_life(30), rel=1e-3)


def test_the_root_takes_the_survival():
    """No group of papers tested this joint. Under 3e5 cycles, only the load is raised."""
    result = life(JOINT, load__stress_range=60, analysis__survival=0.95)
    load_factor = 10 ** (1.644854 * STRENGTH_SD * sqrt(2))
    assert result["cycles"] == close_to(root_life(60 * load_factor), rel=1e-3)


def test_a_relieved_root_keeps_a_locked_tension_of_100():
    def rate(unit_intensity, half_gap):
        amplitude = 30 * yielding_factor(60)
        highest = (amplitude + 35.5 + 100) * unit_intensity
        lowest = (-amplitude + 35.5 + 100) * unit_intensity
        return short_crack_rate(highest, lowest, half_gap, long_threshold=63)

    result = life(JOINT | between(-30, 30), residual_stress__condition="stress-relieved")
    assert result["root_cycles"] == close_to(root_growth(rate), rel=1e-3)


def test_the_cycles_of_a_service_load_drive_the_root_together(spectrum):
    def rate(*place):
        return held_open_rate(40)(*place) + 100 * held_open_rate(12)(*place)

    result = life(JOINT | spectrum((40, 20, 1), (12, 20, 100)))
    assert result["repeats"] == close_to(root_growth(rate), rel=1e-3)


def test_bending_raises_ky_with_two_thirds_of_its_range():
    def rate(unit_intensity, half_gap):
        span = yielding_factor(270 / 1.5) * 270 * 20 / (3 * (20 + 10)) * unit_intensity
        return short_crack_rate(21 * span, 20 * span, half_gap, long_threshold=63)

    result = life(JOINT | NO_AXIAL_LOAD | cycle("bending", 270))
    assert result["root_cycles"] == close_to(root_growth(rate), rel=1e-3)
