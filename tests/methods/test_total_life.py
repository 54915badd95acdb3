from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

import weldfat
from tests.support import CASES, SHARED_DATA, check_working, record, records, warned
from tests.validation import calibration, long_lives, methods
from tests.validation.curves import LOG_RANGES, Curves
from tests.validation.series import Series, steel_series
from weldfat.core.statistics.belief import Belief, Scatter
from weldfat.methods.accuracy import ACCURACY
from weldfat.methods.total_life.calibration import CALIBRATION, SCATTER

JOINT = {"method": "total-life", "type": "butt", "thickness": 10, "yield_strength": 355}
JOINT |= {"condition": "as-welded", "stress_range": 160, "stress_ratio": 0.1}
needs_data = pytest.mark.skipif(not SHARED_DATA.exists(), reason="needs the outside data")


@pytest.mark.parametrize("kind", ["butt", "tee", "longitudinal-attachment"])
@pytest.mark.parametrize(
    ("key", "worsening"),
    [
        ("toe_radius", [3, 1, 0.3]),
        ("thickness", [6, 12, 25, 50]),
        ("stress_ratio", [-1, 0, 0.5]),
        ("initial", [-300, 0, 355]),
        ("stress_range", [40, 80, 160, 300]),
        ("axial_misalignment", [0, 1, 2]),
        ("initial_depth", [0.05, 0.1, 0.5]),
    ],
)
def test_life_answers_as_it_should(kind, key, worsening):
    lives = [record("life", JOINT | {key: value}, type=kind)["cycles"] for value in worsening]
    assert all(later < 0.98 * earlier for earlier, later in pairwise(lives))


def test_a_stronger_steel_gains_little():
    mild, strong = (strength(2e6, yield_strength=value) for value in (355, 960))
    assert 0.9 < strong / mild < 1.15


@pytest.mark.parametrize(
    "more",
    [
        {"type": "tee"},
        {"type": "load-carrying-cruciform"},
        {"treatment": "hfmi"},
        {"initial": -200},
        {"initial_depth": 0.2},
        {"mean_stress_model": "morrow", "initial": -200},
    ],
)
def test_the_parts_the_band_and_the_printed_formulas(more):
    results = weldfat.run("life", overrides=JOINT | more | {"survival": 0.95})
    (row,), steps = results, {step.name: step.values[0] for step in results.workings[0].steps}
    heavier = 160 * 10 ** (1.644854 * steps["log_strength_sd"])
    median = record("life", JOINT | more, stress_range=heavier)["cycles"]
    rise = np.clip(np.log10(row["cycles"] / 3e5) / np.log10(1e7 / 3e5), 0, 1)
    widened = median / 10 ** (1.644854 * CALIBRATION.spread.long_life_sd * rise)
    assert row["cycles"] == approx(row["lower_cycles"]) == approx(widened, rel=1e-5)
    assert row["level"] == "design" and row["model_cycles"] < row["upper_cycles"]
    assert check_working(results.workings[0]) >= 20
    curve = record("sn-curve", JOINT | more, curve_cycles=row["lower_cycles"])
    assert curve["lower_stress_range"] == approx(160)


def strength(cycles, **keys):
    return record("sn-curve", JOINT | keys, curve_cycles=cycles)["stress_range"]


def test_the_curve_has_a_knee():
    short, middle, long, longest = map(strength, (1e5, 1e6, 1e7, 1e8))
    slope = 1 / np.log10(short / middle)
    assert 3 < slope < 4.5 and 1.3 * slope < 1 / np.log10(long / longest) < 22


def test_stress_relief_pays_at_a_low_stress_ratio():
    gains = [
        strength(2e6, stress_ratio=r, condition="stress-relieved") / strength(2e6, stress_ratio=r)
        for r in (-1, 0.5)
    ]
    assert gains[0] > 1.2 > 1.1 > gains[1] >= 1


def test_peening_loses_its_benefit_to_high_peaks_and_a_high_ratio(write):
    def gain(cycles, **keys):
        return strength(cycles, treatment="hfmi", type="tee", **keys) / strength(
            cycles, type="tee", **keys
        )

    assert gain(2e6) > 1.25 and gain(2e6) > gain(2e6, stress_ratio=0.6) and gain(2e6) > gain(1e5)
    assert gain(2e6, yield_strength=960) > gain(2e6)
    keys = JOINT | {"treatment": "hfmi", "stress_range": None, "stress_ratio": None}
    mild, overloaded = (
        write(f"{low}.csv", f"max,min,count\n200,20,1e6\n0,{low},1\n") for low in (-10, -330)
    )
    assert (
        record("life", keys, spectrum=overloaded)["cycles"]
        < 0.5 * record("life", keys, spectrum=mild)["cycles"]
    )


def test_a_measured_toe_and_residual_stress_win_over_the_treatments():
    treated = record("life", JOINT, treatment="hfmi")
    assert record("life", JOINT, treatment="hfmi", toe_radius=0.5)["cycles"] < treated["cycles"]
    measured = record("life", JOINT, treatment="hfmi", initial=200)
    assert measured["cycles"] < treated["cycles"] and warned(measured, "adds none")
    cracked = [
        record("life", JOINT, treatment=name, initial_depth=3)["cycles"]
        for name in ("none", "hfmi")
    ]
    assert cracked[1] == approx(cracked[0], rel=0.1)


def test_small_cycles_count_once_large_ones_have_grown_the_crack(write):
    keys = JOINT | {"stress_range": None, "stress_ratio": None}
    both = record("life", keys, spectrum=write("s.csv", "max,min,count\n220,20,1\n80,20,100\n"))
    large, small = (
        record("life", keys, max_stress=peak, min_stress=20)["cycles"] for peak in (220, 80)
    )
    assert both["repeats"] < 0.8 / (1 / large + 100 / small)


def test_a_root_and_a_crack_are_near_the_published_constants():
    for keys in (
        {"type": "load-carrying-cruciform", "leg_length": 4, "stress_range": 60},
        {"initial_depth": 2, "stress_range": 60},
    ):
        ours, published = (
            record("life", JOINT | keys, method=m)["cycles"] for m in ("total-life", "crack-growth")
        )
        assert 0.5 < ours / published < 1.5


def test_outside_the_tests_it_says_so_and_widens_its_band():
    def width(row):
        return row["upper_stress_range"] / row["lower_stress_range"]

    assert record("life", JOINT)["warnings"] == []
    for keys in ({"stress_ratio": 0.7, "stress_range": 100}, {"stress_range": 30}):
        assert warned(record("life", JOINT | keys), "error of total-life was measured")
    usual = width(record("sn-curve", JOINT, curve_cycles=2e6))
    for keys in ({"thickness": 80}, {"type": "single-butt"}, {"treatment": "grinding"}):
        row = record("sn-curve", JOINT | keys, curve_cycles=2e6)
        assert warned(row, "band is wider") and width(row) > 1.02 * usual


def test_without_a_strength_it_takes_s355():
    row = record("life", JOINT, yield_strength=None)
    assert row["cycles"] == record("life", JOINT)["cycles"] and warned(row, "S355")


def test_tests_under_bending_update_the_curve(write):
    keys = JOINT | {"stress_range": None, "stress_ratio": None, "bending__stress_ratio": 0.1}
    tests = write("t.csv", "stress_range,cycles\n300,2e5\n240,4.9e5\n200,1e6\n")  # of slope 4
    assert record("life", keys, bending__stress_range=240, file=tests)["cycles"] == approx(
        4.9e5, rel=0.1
    )


def test_tests_move_the_curve_and_narrow_the_band(write):
    before = records("life", JOINT, stress_range=[200, 240, 280])
    rows = "".join(f"{row['stress_range']},{2 * row['cycles']},0\n" for row in before)
    few, many = (write(f"{n}.csv", "stress_range,cycles,runout\n" + rows * n) for n in (1, 5))
    after = [record("life", JOINT, stress_range=240, file=file) for file in (few, many)]
    assert (
        1.8
        < after[0]["cycles"] / before[1]["cycles"]
        < after[1]["cycles"] / before[1]["cycles"]
        < 2.1
    )
    widths = [row["upper_cycles"] / row["lower_cycles"] for row in (before[1], *after)]
    assert widths[0] > 4 * widths[1] > 4 * widths[2]
    low = write("low.csv", few.read_text() + "30,1e5,1\n")
    assert record("life", JOINT, stress_range=240, file=low)["cycles"] == approx(
        after[0]["cycles"], rel=1e-3
    )
    high = write("high.csv", few.read_text() + "240,1e7,1\n")
    assert record("life", JOINT, stress_range=240, file=high)["cycles"] > 1.2 * after[0]["cycles"]


@pytest.mark.parametrize("runout", [[0, 0, 0, 0], [0, 0, 0, 1], [0, 0, 1, 1]])
def test_the_update_against_sampling(runout):
    model, measured, runout = (
        np.array([5.0, 5.4, 5.9, 6.3]),
        np.array([5.1, 5.75, 6.3, 7.0]),
        np.array(runout, bool),
    )
    draw, prior, centre = np.random.default_rng(0), Scatter(*SCATTER), model[~runout].mean()
    level, slope = (
        draw.normal(m, s, (400_000, 1)) for m, s in ((0, prior.between_series), prior[1:3])
    )
    scatter = draw.lognormal(np.log(prior.within_series), prior.within_spread, level.shape)
    z = (measured - model - level - slope * (model - centre)) / scatter
    weights = np.where(runout, norm.sf(z), norm.pdf(z) / scatter).prod(axis=1)
    belief = Belief.updated(prior, model[:, None], measured, runout)
    for survival in (0.5, 0.95):
        (life,) = belief.quantile(np.array([5.6]), survival)
        reach = [
            norm.sf((life + d - 5.6 - level - slope * (5.6 - centre)) / scatter)[:, 0] @ weights
            for d in (0.01, -0.01)
        ]
        assert reach[0] < survival * weights.sum() < reach[1]


def test_the_table_shows_the_band_and_each_methods_error(cli):
    text = cli("life", CASES / "butt.toml").stdout
    assert "95 %" in text and "rms error 0.11 in log" in text
    assert max(map(len, text.splitlines())) <= 80


@needs_data
@pytest.mark.slow
def test_the_shipped_constants_and_errors_are_those_of_the_script():
    tests = steel_series()
    found = calibration.fit(tests.all)
    assert found.calibration.constants == approx(CALIBRATION.constants, rel=0.05)
    assert found.calibration.spread == approx(CALIBRATION.spread, rel=0.05)
    # At the ranges of the fit's table, the command gives the lives that the fit saw. In bending
    # it checks the other face as well, which can only shorten them.
    curves = Curves(CALIBRATION.constants)
    nearest = np.abs(LOG_RANGES - curves.log_range).argmin(axis=0)
    ranges = 10 ** LOG_RANGES[nearest, 0]
    moved = Series([row | {"stress_range": s} for row, s in zip(tests.rows, ranges, strict=True)])
    rows = weldfat.run("life", table=moved.table(), methods="total-life")
    ratios = rows.column("cycles") / 10 ** curves.log_lives[nearest, np.arange(len(nearest))]
    stands = ~(rows.column("static_utilisation") > 1)
    assert ratios[stands & (tests.loading == "axial")] == approx(1, rel=1e-6)
    assert ratios.max() == approx(1, rel=1e-6)
    error = tests.rms(curves.strength_errors())
    assert error <= ACCURACY["total-life"].strength_rms < tests.rms(tests.iiw_errors)
    assert methods.accuracy("strain-life") == approx(ACCURACY["strain-life"], abs=0.011)


@needs_data
@pytest.mark.slow
def test_on_tests_that_were_not_fitted_to():
    assert abs(long_lives.long_life_errors().mean()) <= 0.05
    assert np.sqrt(np.mean(long_lives.spectrum_errors() ** 2)) <= 0.12
