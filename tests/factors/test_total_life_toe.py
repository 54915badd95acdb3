"""The toe and the band of `total-life`, by the model in docs/total-life.md."""

from math import hypot, log10, sqrt

import pytest

from tests.factors.by_hand import (
    FLAW_FACTOR,
    GROWTH_COEFFICIENT,
    LEAST_OPENING,
    LONG_LIFE_SD,
    MOST_CREDIT,
    PEENED_STRESS,
    RELAXING_PEAK,
    STRENGTH_SD,
    TREATED_FACTOR,
    neuber_stress,
    plate_growth,
    plate_intensity,
    short_crack_rate,
    solve,
    swt_life,
    yielding_factor,
)
from tests.factors.cases import PLAIN_CRACK, STEEL, between, close_to, life

NOTCH = {
    "analysis.method": "total-life",
    "joint.kf": 2,
    "residual_stress.initial": 0,
    "load.stress_range": 150,
    "load.stress_ratio": 0,
}
TOE = STEEL | PLAIN_CRACK | NOTCH
AS_WELDED = {"residual_stress.initial": None, "residual_stress.condition": "as-welded"}
DEVIATES = 1.644854  # for a survival of 95 %


def toe_rate(stress_range, threshold, residual=0.0):
    """For a cycle from zero, on top of the residual stress and a locked tension of 100 MPa."""
    steady = residual + 100
    peak = yielding_factor(stress_range) * stress_range + steady

    def rate(unit_intensity, depth):
        return short_crack_rate(peak * unit_intensity, steady * unit_intensity, depth, threshold)

    return rate


def initiation(stress_range, notch_factor=2 * FLAW_FACTOR, residual=0.0, b=-0.1):
    """For a cycle from zero. The first peak is by Lawrence's rule."""
    elastic = notch_factor * stress_range
    cycles = swt_life(neuber_stress(elastic + residual), neuber_stress(elastic / 2), b)
    if b > -0.08 and cycles > 1e7:
        cycles = 1e7 * (cycles / 1e7) ** (b / -0.08)
    if cycles > 1e8:
        cycles = 1e8 * sqrt(cycles / 1e8)
    return cycles


def median(stress_range):
    return initiation(stress_range) + plate_growth(toe_rate(stress_range, 140), start=0.1)


def cracked_life(stress_range):
    return plate_growth(toe_rate(stress_range, 63), start=0.5)


def test_the_life_is_initiation_at_the_worst_flaw_and_then_growth():
    result = life(TOE)
    assert result["initiation_cycles"] == close_to(initiation(150))
    assert result["cycles"] == close_to(median(150), 1e-3)


def test_residual_tension_acts_in_both_stages():
    result = life(TOE | AS_WELDED)
    growth = plate_growth(toe_rate(150, 140, residual=355 - 150), start=0.1)
    assert result["initiation_cycles"] == close_to(initiation(150, residual=355))
    assert result["growth_cycles"] == close_to(growth, 1e-3)


@pytest.mark.parametrize(("treatment", "flaw"), [("grinding", 1), ("peening", FLAW_FACTOR)])
def test_dressing_removes_the_flaws_and_peening_does_not(treatment, flaw):
    """The typed residual stress replaces that of peening."""
    result = life(TOE, joint__treatment=treatment)
    assert result["initiation_cycles"] == close_to(initiation(150, notch_factor=2 * flaw))


def test_a_residual_compression_takes_only_a_share_of_the_peak():
    result = life(TOE, residual_stress__initial=-300)
    elastic = 2 * FLAW_FACTOR * 150
    peak = (1 - MOST_CREDIT) * neuber_stress(elastic)
    assert result["initiation_cycles"] == close_to(swt_life(peak, neuber_stress(elastic / 2)))


def test_it_takes_only_that_share_from_the_crack():
    result = life(TOE, residual_stress__initial=-300, crack_growth__compression_depth=10)
    highest = 150 * yielding_factor(150) * plate_intensity(0.1)
    assert result["initial_max_intensity"] == close_to((1 - MOST_CREDIT) * highest, 1e-3)


def test_a_flaw_that_yields_in_compression_keeps_none_of_it():
    result = life(TOE | between(-120, 120), residual_stress__initial=-300)
    amplitude = neuber_stress(2 * FLAW_FACTOR * 120)  # the elastic stress is past 355 MPa
    assert result["initiation_cycles"] == close_to(swt_life(amplitude, amplitude))


def test_a_steady_compression_earns_nothing():
    """The cycle counts as if from -150 to zero, so its peak is that of the residual stress."""
    result = life(TOE | AS_WELDED | between(-200, -50))
    amplitude = neuber_stress(2 * FLAW_FACTOR * 75)
    assert result["initiation_cycles"] == close_to(swt_life(neuber_stress(355), amplitude))


def test_no_compression_stops_the_damage():
    """The cycle counts as if from -150 to zero, and the least share of its range acts."""
    result = life(TOE | between(-200, -50), residual_stress__initial=-100)
    amplitude = neuber_stress(2 * FLAW_FACTOR * 75)
    start = swt_life(LEAST_OPENING * 2 * amplitude, amplitude)
    assert result["initiation_cycles"] == close_to(start)

    open_range = LEAST_OPENING * 150 * yielding_factor(150) * plate_intensity(0.1)
    rate = GROWTH_COEFFICIENT * open_range**3 / (1 + (140 * sqrt(0.5) / open_range) ** 4)
    assert result["initial_growth_rate"] == close_to(rate, 1e-2)


@pytest.mark.parametrize(("lowest", "highest", "acting_peak"), [(0, 250, 250), (-150, 100, 300)])
def test_peening_fades_with_the_peak_and_twice_as_fast_in_compression(lowest, highest, acting_peak):
    result = life(TOE | AS_WELDED | between(lowest, highest), joint__treatment="peening")
    left = 1 / (1 + (acting_peak / (RELAXING_PEAK * 355)) ** 4)
    expected = 355 + left * (-PEENED_STRESS * 355 - 355)
    assert result["treated_residual_stress"] == close_to(expected)


@pytest.mark.parametrize("treatment", ["none", "peening"])
def test_a_found_crack_needs_no_start_has_a_welds_threshold_and_gains_nothing(treatment):
    result = life(
        TOE | AS_WELDED,
        crack_growth__initial_depth=0.5,
        joint__treatment=treatment,
        load__stress_range=60,
    )
    expected = plate_growth(toe_rate(60, 63, residual=355 - 60), start=0.5)
    assert result["cycles"] == close_to(expected, 1e-3)


def test_halfway_from_a_flaw_to_a_crack_the_life_is_the_geometric_mean():
    depth = sqrt(0.1 * 0.5)
    growth = plate_growth(toe_rate(150, sqrt(140 * 63)), start=depth)
    result = life(TOE, crack_growth__initial_depth=depth)
    assert result["cycles"] == close_to(sqrt((initiation(150) + growth) * growth), 1e-3)


def passes_with_small_cycles(small_range, count, small_threshold):
    """The life under one cycle of 150 MPa and `count` smaller ones in each pass, all from zero."""

    def rate(unit_intensity, depth):
        large = toe_rate(150, 140)(unit_intensity, depth)
        small = toe_rate(small_range, small_threshold)(unit_intensity, depth)
        return large + count * small

    start_damage = 1 / initiation(150) + count / initiation(small_range)
    return 1 / start_damage + plate_growth(rate, start=0.1)


def test_larger_cycles_wear_the_threshold_down_to_63(spectrum):
    result = life(TOE | spectrum((150, 75, 1), (50, 25, 50)))
    assert result["repeats"] == close_to(passes_with_small_cycles(50, 50, 63), 1e-3)


def test_above_that_it_falls_at_least_in_proportion_to_the_range(spectrum):
    """This is a bound. The model compares the ranges after ky, which lowers it a little more."""
    result = life(TOE | spectrum((150, 75, 1), (100, 50, 5)))
    assert result["repeats"] <= passes_with_small_cycles(100, 5, 140 * 100 / 150) * 1.001


def test_initiation_is_steepened_past_1e8_cycles():
    result = life(TOE, load__stress_range=50)
    assert result["initiation_cycles"] == close_to(initiation(50))


def test_a_flat_exponent_is_steepened_past_1e7_cycles():
    result = life(TOE, load__stress_range=160, material__fatigue_strength_exponent=-0.06)
    assert result["initiation_cycles"] == close_to(initiation(160, b=-0.06))


def widened(median_life):
    """The life at 95 %, from the median at the raised load: the second step of "The band"."""

    def median_for(cycles):
        rise = log10(cycles / 3e5) / log10(1e7 / 3e5)
        deviation = LONG_LIFE_SD * min(max(rise, 0), 1)
        return cycles * 10 ** (DEVIATES * deviation)

    return solve(median_for, median_life, 1, 1e20)


UNTESTED_FACTOR = 10 ** (DEVIATES * STRENGTH_SD * sqrt(1 + 1 / (1 + 0)))  # on the load


@pytest.mark.parametrize("stress_range", [60, 110, 220])
def test_the_band_raises_the_load_and_widens_with_the_life(stress_range):
    result = life(TOE, load__stress_range=stress_range, analysis__survival=0.95)
    expected = widened(median(UNTESTED_FACTOR * stress_range))
    assert result["cycles"] == close_to(expected, 1e-3)
    assert result["lower_cycles"] == close_to(expected, 1e-3)


def test_the_band_acts_on_a_service_load(spectrum):
    blocks = spectrum((110, 55, 10), (1, 55, 1e-6))
    result = life(TOE | blocks, analysis__survival=0.95)
    assert result["cycles"] == close_to(widened(median(UNTESTED_FACTOR * 110)), 1e-3)


BUTT = STEEL | NOTCH | {"joint.type": "butt", "joint.thickness": 20, "joint.kt_method": "formula"}


@pytest.mark.parametrize(
    ("change", "deviation"),
    [
        ({}, STRENGTH_SD * sqrt(1 + 1 / (1 + 38))),
        ({"joint.treatment": "hfmi"}, TREATED_FACTOR * STRENGTH_SD * sqrt(1 + 1 / (1 + 10))),
        ({"crack_growth.initial_depth": 1}, STRENGTH_SD * sqrt(2)),
        ({"joint.thickness": 60}, hypot(STRENGTH_SD * sqrt(1 + 1 / 39), 0.15 * log10(60 / 30))),
    ],
)
def test_the_band_is_wider_where_there_are_fewer_tests(change, deviation):
    """38 groups of papers tested a butt as welded, and 10 with HFMI: docs/validation.md."""
    result = life(BUTT | change, analysis__survival=0.95)
    assert result["survival_load_factor"] == close_to(10 ** (DEVIATES * deviation))
