"""Notch, mean and residual stress in the methods that start from the smooth metal.

The formulas are those of docs/strain-life.md, docs/stress-methods.md and docs/multiaxial.md.
"""

from math import log, sqrt

import pytest

import weldfat
from tests.factors.by_hand import cyclic_strain, neuber_stress, solve, swt_life
from tests.factors.cases import NO_AXIAL_LOAD, STEEL, between, close_to, cycle, life

NOTCH = STEEL | {
    "analysis.method": "strain-life",
    "joint.kf": 2,
    "residual_stress.initial": 100,
    "load.stress_range": 160,
    "load.stress_ratio": 0,
}


def strain_life(elastic_range, residual=100):
    """For a cycle from zero, by Lawrence's rule and by Smith, Watson and Topper."""
    return swt_life(neuber_stress(elastic_range + residual), neuber_stress(elastic_range / 2))


@pytest.mark.parametrize(("condition", "residual"), [("as-welded", 355), ("stress-relieved", 35.5)])
def test_the_condition_gives_the_yield_strength_or_a_tenth_of_it(condition, residual):
    result = life(NOTCH, residual_stress__initial=None, residual_stress__condition=condition)
    assert result["cycles"] == close_to(strain_life(320, residual))


def test_bending_and_misalignment_take_the_notch_factor_for_bending():
    offset = {"joint.thickness": 20, "joint.axial_misalignment": 1}  # it adds 3 e / t = 0.15
    result = life(NOTCH | offset | cycle("bending", 30), joint__kf_bending=1.5)
    assert result["cycles"] == close_to(strain_life(2 * 160 + 1.5 * (30 + 0.15 * 160)))


@pytest.mark.parametrize(
    ("change", "sensitivity"),
    [
        ({"joint.toe_radius": 1}, 1 / (1 + 0.0254 * (2070 / 510) ** 1.8)),
        (
            {"joint.toe_radius": 1, "joint.kf_method": "neuber"},
            1 / (1 + sqrt(10 ** (-(510 - 134) / 586))),
        ),
        pytest.param({}, 1, id="no radius"),
    ],
)
def test_kf_follows_from_kt_by_the_notch_sensitivity(change, sensitivity):
    result = life(NOTCH | change, joint__kf=None, joint__kt=3)
    assert result["cycles"] == close_to(strain_life((1 + sensitivity * 2) * 160))


def test_a_sharper_toe_is_no_better():
    """Peterson's Kf peaks near his length, here 0.3 mm, and would fall to 1 for a sharp toe."""
    tee = {"joint.type": "tee", "joint.thickness": 20, "joint.kt_method": "formula"}
    sharp = life(NOTCH | tee, joint__kf=None, joint__toe_radius=0.02)
    blunter = life(NOTCH | tee, joint__kf=None, joint__toe_radius=0.5)
    assert sharp["cycles"] <= blunter["cycles"]


def test_aluminium_is_refused_by_a_method_for_steel():
    with pytest.raises(weldfat.InputError, match=r"material\.metal"):
        life(NOTCH, material__metal="aluminium")


def test_morrows_rule_takes_the_local_mean_from_the_strength():
    amplitude = neuber_stress(160)
    mean = neuber_stress(320 + 100) - amplitude

    def strain(cycles):
        return (900 - mean) / 200_000 * (2 * cycles) ** -0.1 + 0.5 * (2 * cycles) ** -0.6

    result = life(NOTCH, analysis__mean_stress_model="morrow")
    assert result["cycles"] == close_to(solve(strain, cyclic_strain(amplitude), 1, 1e20))


def test_the_one_cycle_of_a_history_does_the_damage_of_that_amplitude(write):
    path = write("history.csv", "stress\n0\n160\n0\n160\n0\n")
    result = life(NOTCH, load__history=str(path), load__stress_range=None, load__stress_ratio=None)
    assert result["damage"] == close_to(2 / strain_life(320))


@pytest.mark.parametrize("as_spectrum", [False, True])
def test_a_heavier_compression_gets_no_longer_life_than_a_lighter_one(as_spectrum, spectrum):
    """From -400 to -350 MPa the toe would lose its residual tension, and never fail."""
    load = spectrum((50, -375, 1)) if as_spectrum else between(-400, -350)
    result = life(NOTCH | load, residual_stress__initial=355)
    lighter = swt_life(neuber_stress(355 - 2 * 87.5), neuber_stress(12.5))  # a quarter of the load
    assert result["cycles"] < 1.05 * lighter


# The parent curve is N = 1e6 (200 / amplitude)^10.
PARENT = NOTCH | {
    "material.sn_curve.stress_amplitude": [200 * 1000**0.1, 200],
    "material.sn_curve.cycles": [1e3, 1e6],
}


@pytest.mark.parametrize(
    ("method", "lowest", "factor"),
    [
        ("goodman", 0, 1 - (80 + 100) / 510),
        ("gerber", 0, 1 - ((80 + 100) / 510) ** 2),
        pytest.param("goodman", 140, 1 - (220 + 100) / 510, id="nothing relaxes"),
    ],
)
def test_goodman_and_gerber_count_the_residual_stress_as_a_mean(method, lowest, factor):
    result = life(PARENT | between(lowest, lowest + 160), analysis__method=method)
    assert result["cycles"] == close_to(1e6 * (200 * factor / (2 * 80)) ** 10)


PARENT_STRENGTH = 200 * 0.5**0.1  # at 2e6 cycles


def stress_life(amplitude, notched_strength, residual):
    """On the line from the parent's strength at one cycle to the notched one at 2e6."""
    at_one_cycle = 200 * 1e6**0.1
    slope = log(2e6) / log(at_one_cycle / notched_strength)
    return (at_one_cycle / (amplitude + notched_strength * residual / 510)) ** slope


@pytest.mark.parametrize(("initial", "left"), [(100, 100), (355, 355 - 160)])
def test_stress_life_counts_notch_mean_and_what_yield_leaves_of_the_residual_stress(initial, left):
    result = life(PARENT, analysis__method="stress-life", residual_stress__initial=initial)
    notched = 1 / (2 / PARENT_STRENGTH + 1 / 510)
    assert result["cycles"] == close_to(stress_life(80, notched, left))


def test_the_load_relaxes_a_residual_compression_too():
    pressed = PARENT | between(-150, 150) | {"residual_stress.initial": -355}
    result = life(pressed, analysis__method="stress-life")
    assert result["cycles"] == close_to(stress_life(150, PARENT_STRENGTH / 2, -355 + 150))


def test_a_peak_past_yield_leaves_no_compression():
    result = life(PARENT | between(240, 400), analysis__method="stress-life")
    notched = 1 / (2 / PARENT_STRENGTH + 320 / 80 / 510)
    assert result["cycles"] == close_to(stress_life(80, notched, residual=0))


def test_a_random_peak_is_not_credited_with_relaxing_it():
    weibull = {"shape": 1, "largest_range": 200, "cycles": 1e6}
    random = {f"load.weibull.{name}": value for name, value in weibull.items()}
    result = life(
        PARENT | NO_AXIAL_LOAD | random,
        analysis__method="stress-life",
        load__mean_stress=50,
        residual_stress__initial=355,
    )
    assert result["remaining_residual_stress"] == close_to(355 - 50)


def test_misalignment_is_not_credited_with_relaxing_it():
    offset = {"joint.thickness": 20, "joint.axial_misalignment": 2, "joint.kf_bending": 2}
    result = life(PARENT | offset, analysis__method="stress-life", residual_stress__initial=355)
    assert result["remaining_residual_stress"] == close_to(355 - 160)


def test_a_compressive_mean_does_not_lift_a_joint_above_the_parent_metal():
    smooth = {"joint.kf": 1, "residual_stress.initial": 0, "analysis.method": "stress-life"}
    result = life(PARENT | smooth | between(-300, 100))
    assert result["cycles"] == close_to(1e6)


def test_variable_kf_reads_the_parent_curve_at_the_kf_of_its_load():
    falling = {"joint.kf": None, "joint.kf_by_load": [[100, 2.0], [200, 1.8]]}
    result = life(PARENT | falling | between(-150, 150), analysis__method="variable-kf")
    assert result["cycles"] == close_to(1e6 * (200 / (1.9 * 150)) ** 10)


@pytest.mark.parametrize(
    ("equivalent", "amplitude"),
    [("principal", 80 + sqrt(80**2 + 75**2)), ("von-mises", sqrt(160**2 + 3 * 75**2))],
)
def test_basquin_counts_shear_mean_and_residual_stress(equivalent, amplitude):
    result = life(
        NOTCH | cycle("torsion", 100, ratio=-1),
        analysis__method="basquin",
        analysis__equivalent_stress=equivalent,
        joint__kf_torsion=1.5,
    )
    assert result["cycles"] == close_to((amplitude / (900 - 160 - 100)) ** -10 / 2)


# Amplitudes of strain: 2e-3 across the toe, none along it, and -1e-3 normal to the surface.
STRAINS = {
    "load.notch_strains.strain_xx": 2e-3,
    "load.notch_strains.strain_yy": 0,
    "load.notch_strains.strain_zz": -1e-3,
    "load.notch_strains.strain_xy": 0,
    "load.notch_strains.strain_yz": 0,
    "load.notch_strains.strain_xz": 0,
}


@pytest.mark.parametrize(
    ("method", "parameter", "elastic", "plastic"),
    [
        ("max-shear", 3e-3, 1.3, 1.5),
        ("lohr-ellison", 3e-3 + 0.4 * 1e-3 / 2, 1.44, 1.6),
        ("kandil-brown-miller", 3e-3 + 1e-3 / 2, 1.65, 1.75),
    ],
)
def test_each_shear_strain_parameter_has_its_own_curve(method, parameter, elastic, plastic):
    def resistance(cycles):
        return elastic * 900 / 200_000 * (2 * cycles) ** -0.1 + plastic * 0.5 * (2 * cycles) ** -0.6

    result = life(
        NOTCH | STRAINS, analysis__method=method, residual_stress__initial=0, load__stress_ratio=-1
    )
    assert result["cycles"] == close_to(solve(resistance, parameter, 1, 1e20))


def test_half_the_mean_stress_acts_on_the_critical_plane():
    """The toe stays elastic, so its mean stress is the residual stress."""
    small = STRAINS | {"load.notch_strains.strain_xx": 2e-4, "load.notch_strains.strain_zz": -1e-4}
    result = life(
        NOTCH | small,
        analysis__method="kandil-brown-miller",
        residual_stress__initial=40,
        load__stress_ratio=-1,
    )
    parameter = 3e-4 + 1e-4 / 2 + 40 / 2 / 200_000
    assert result["cycles"] == close_to((parameter / (1.65 * 900 / 200_000)) ** -10 / 2, 1e-2)
