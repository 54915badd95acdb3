"""How the cycles of a service load are counted and added: docs/service-loads.md."""

from math import exp, gamma, log, sqrt

import pytest

from tests.factors.cases import NO_AXIAL_LOAD, PLATE, close_to, life

# One straight line, N = CONSTANT / range^3, so that the damage is a sum of cubes.
CONSTANT = 2e6 * 80**3
STRAIGHT = PLATE | NO_AXIAL_LOAD | {"design_curve.code": "user", "design_curve.slopes": [3]}


def test_a_history_repeats_so_its_widest_cycle_closes(write):
    """From the peak: 100, 20, 60, -50, 0, 100. Its cycles are 20 to 60, and -50 to 100."""
    path = write("history.csv", "stress\n0\n100\n20\n60\n-50\n0\n")
    result = life(STRAIGHT, load__history=str(path), load__scale=2)
    assert result["damage"] == close_to((80**3 + 300**3) / CONSTANT)


def test_an_amplitude_is_half_a_range(write):
    path = write("blocks.csv", "amplitude,mean,count\n50,0,10\n20,0,100\n")
    result = life(STRAIGHT, load__spectrum=str(path))
    assert result["damage"] == close_to((10 * 100**3 + 100 * 40**3) / CONSTANT)


def test_events_repeat_and_the_cycle_between_their_levels_counts():
    empty = {"name": "empty", "repeats": 10, "min_stress": 0, "max_stress": 20}
    laden = {"name": "laden", "repeats": 5, "min_stress": 100, "max_stress": 140}
    result = life(STRAIGHT, load__event=[empty, laden])
    assert result["damage"] == close_to((10 * 20**3 + 5 * 40**3 + 140**3) / CONSTANT)


def weibull(shape, largest_range, cycles):
    keys = {"shape": shape, "largest_range": largest_range, "cycles": cycles}
    return {f"load.weibull.{name}": value for name, value in keys.items()}


@pytest.mark.parametrize("shape", [0.8, 2])
def test_a_weibull_load_does_the_damage_of_its_whole_distribution(shape):
    scale = 200 / log(1e6) ** (1 / shape)
    result = life(STRAIGHT | weibull(shape, 200, 1e6))
    assert result["damage"] == close_to(1e6 * scale**3 * gamma(1 + 3 / shape) / CONSTANT, 1e-4)


def test_a_narrow_band_has_rayleighs_ranges_at_the_rate_of_its_upcrossings(write):
    path = write("psd.csv", "frequency,psd\n10,40\n20,40\n")
    result = life(STRAIGHT, load__psd=str(path), analysis__spectral_method="narrow-band")
    variance = 40 * (20 - 10)
    rate = sqrt(40 * (20**3 - 10**3) / 3 / variance)
    mean_cube = sqrt(8 * variance) ** 3 * gamma(2.5)
    assert result["damage"] == close_to(rate * mean_cube / CONSTANT, 1e-4)


def test_no_constant_amplitude_limit_holds_for_a_psd(write):
    """AASHTO's category C has a limit of 31.5 MPa, which is over 30 times this load's rms."""
    path = write("psd.csv", "frequency,psd\n10,0.1\n20,0.1\n")
    case = PLATE | NO_AXIAL_LOAD | {"design_curve.code": "aashto", "design_curve.detail": "C"}
    result = life(case, load__psd=str(path), analysis__spectral_method="narrow-band")
    rate = sqrt((20**3 - 10**3) / 3 / 10)
    mean_cube = sqrt(8) ** 3 * gamma(2.5)
    assert result["damage"] == close_to(rate * mean_cube / (44e8 * 6.894757**3), 1e-4)


def test_a_random_load_ends_the_life_when_its_peak_breaks_the_section():
    """A range of 100 MPa on this mean reaches the tensile strength. It comes once in 1e5 cycles."""
    result = life(
        STRAIGHT | weibull(1, 100, 1e5), load__mean_stress=450, material__tensile_strength=500
    )
    assert result["cycles"] == close_to(1e5, 1e-3)


def test_a_gaussian_load_reaches_five_times_its_rms_once_in_e_to_the_12_5_cycles(write):
    path = write("psd.csv", "frequency,psd\n10,10\n20,10\n")  # the rms is 10 MPa
    result = life(
        STRAIGHT,
        load__psd=str(path),
        load__mean_stress=450,
        material__tensile_strength=500,
        analysis__spectral_method="narrow-band",
    )
    assert result["cycles"] == close_to(exp(5**2 / 2), 1e-3)


def test_a_wide_band_does_the_damage_of_dirliks_three_terms(write):
    """Dirlik (1985), in the closed form for a slope of 3."""
    path = write("psd.csv", "frequency,psd\n1,10\n50,10\n")
    m0, m1, m2, m4 = (10 * (50 ** (n + 1) - 1) / (n + 1) for n in (0, 1, 2, 4))
    irregularity = m2 / sqrt(m0 * m4)
    mean_frequency = m1 / m0 * sqrt(m2 / m4)
    d1 = 2 * (mean_frequency - irregularity**2) / (1 + irregularity**2)
    r = (irregularity - mean_frequency - d1**2) / (1 - irregularity - d1 + d1**2)
    d2 = (1 - irregularity - d1 + d1**2) / (1 - r)
    d3 = 1 - d1 - d2
    q = 1.25 * (irregularity - d3 - d2 * r) / d1
    terms = d1 * q**3 * gamma(4) + sqrt(2) ** 3 * gamma(2.5) * (d2 * abs(r) ** 3 + d3)
    damage = sqrt(m4 / m2) * (2 * sqrt(m0)) ** 3 * terms / CONSTANT
    assert life(STRAIGHT, load__psd=str(path))["damage"] == close_to(damage, 1e-4)
