"""`total-life` where most real joints are: from 1e6 cycles on, and beside IIW's curve."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import weldfat
from tests.support import CASES, ROOT, record, records, warned

JOINT = {"method": "total-life", "type": "butt", "thickness": 12, "yield_strength": 355}
JOINT |= {"condition": "as-welded", "stress_range": 120, "stress_ratio": 0.1}
UNLOADED = {"stress_range": None, "stress_ratio": None}
SURVIVALS = [1e-4, 0.05, 0.5, 0.95, 0.9999]
RANGES = np.geomspace(1, 150, 60)

joints = st.fixed_dictionaries(
    {
        "type": st.sampled_from(["butt", "cruciform", "longitudinal-attachment"]),
        "yield_strength": st.sampled_from([235, 355, 700, 1100]),
        "stress_ratio": st.sampled_from([-20, -1, 0.1, 0.5, 2]),
        "treatment": st.sampled_from(["none", "hfmi", "grinding"]),
    },
    optional={
        "initial": st.sampled_from([-230, 0]),
        "initial_depth": st.sampled_from([0.2, 2]),
        "file": st.just(CASES / "butt-tests.csv"),
        "fatigue_strength_exponent": st.just(-0.03),
    },
)


def in_three_figures(cycles):
    rounded = float(f"{cycles:.3g}")
    return f"{rounded:,.0f}"


def lives_by_survival(keys):
    rows = [records("life", keys, survival=p, stress_range=RANGES.tolist()) for p in SURVIVALS]
    return np.array([[row["cycles"] for row in line] for line in rows])


@pytest.mark.slow
@settings(max_examples=15)
@given(joints)
def test_lines_fall_do_not_cross_and_are_never_flatter_than_iiws(joint):
    lives = lives_by_survival(JOINT | joint)
    stands = lives[-1] > 1
    assert np.isfinite(lives).all() and (np.diff(lives, axis=0)[:, stands] < 0).all()
    slopes = -np.diff(np.log(lives)) / np.diff(np.log(RANGES))
    assert (slopes[:, stands[1:]] > 0).all()
    assert slopes[lives[:, 1:] > 1e7].max() <= 22


@pytest.mark.parametrize(
    ("kind", "detail"), [("butt", 90), ("cruciform", 80), ("longitudinal-attachment", 71)]
)
@pytest.mark.parametrize("thickness", [10, 12])
def test_the_design_line_is_near_iiws(kind, detail, thickness):
    keys = {"type": kind, "thickness": thickness, "survival": 0.977, "curve_cycles": 1e7}
    code = detail * (2e6 / 1e7) ** (1 / 3)
    assert 0.6 * code < record("sn-curve", JOINT | keys)["stress_range"] <= 1.2 * code


def test_the_band_widens_with_life_and_for_a_treated_toe():
    widths = {}
    for treatment in ("none", "hfmi"):
        keys = {"treatment": treatment, "yield_strength": 700, "curve_cycles": [2e5, 1e6, 1e7]}
        rows = records("sn-curve", JOINT | keys)
        widths[treatment] = [row["upper_stress_range"] / row["lower_stress_range"] for row in rows]
        assert widths[treatment] == sorted(set(widths[treatment]))
    assert widths["hfmi"][0] > widths["none"][0]


@pytest.mark.parametrize("survival", [0.5, 0.95])
@pytest.mark.parametrize(
    "more",
    [{}, {"treatment": "hfmi"}, {"treatment": "grinding"}, {"file": CASES / "butt-tests.csv"}],
)
def test_no_cliff_in_the_depth_of_a_crack(write, more, survival):
    depths = 0.05 * 1.01 ** np.arange(300)
    table = write("t.csv", "initial_depth\n" + "\n".join(map(str, depths)))
    keys = JOINT | more | {"survival": survival}
    lives = weldfat.run("life", overrides=keys, table=table).column("cycles")
    ratios = lives[1:] / lives[:-1]
    assert ratios.min() > 0.96 and lives[-1] < lives[0]
    # Specimens share the case's flaw, so their tests make up for its depth.
    assert (ratios[depths[1:] > 0.102 if "file" in more else ...] <= 1).all()


@pytest.mark.parametrize("survival", [0.05, 0.5, 0.95])
@pytest.mark.parametrize("more", [{}, {"file": "stress_range,stress_ratio,cycles\n200,0.1,9e5\n"}])
def test_one_large_cycle_does_not_save_the_small_ones(write, more, survival):
    keys = JOINT | UNLOADED | {"survival": survival, "treatment": "hfmi", "yield_strength": 700}
    keys |= {key: write("tests.csv", text) for key, text in more.items()}
    small = "max,min,count\n100,10,1e10\n"
    alone = record("life", keys, spectrum=write("a.csv", small))
    beside = record("life", keys, spectrum=write("b.csv", small + "300,10,1\n"))
    assert beside["repeats"] <= alone["repeats"]
    assert alone["cycles"] == approx(record("life", keys, max_stress=100, min_stress=10)["cycles"])


@pytest.mark.parametrize("treatment", ["grinding", "tig-dressing"])
def test_a_dressed_toe_gains_about_what_iiw_gives_it(treatment):
    keys = JOINT | {"type": "cruciform", "curve_cycles": 2e6}
    plain = record("sn-curve", keys)["stress_range"]
    assert 1.3 <= record("sn-curve", keys, treatment=treatment)["stress_range"] / plain < 1.7


def test_a_life_past_the_tests_is_a_bound_on_the_screen(cli):
    options = CASES / "butt.toml", "--set", "stress_range=[50, 200]", "--set", "frequency=0.01"
    long, short = cli("life", *options, "--format", "json").json()
    assert (long["beyond_tests"], short["beyond_tests"]) == (True, False)
    done = cli("life", *options)
    written = in_three_figures(long["cycles"])
    assert "over 10 million" in done.stdout and written not in done.stdout + done.stderr
    assert "over 31.69 " in done.stdout  # the years that 1e7 cycles take at 0.01 Hz
    assert written in cli("life", *options, "--steps").stdout
    points = records("sn-curve", JOINT, curve_cycles=[1e7, 2e7])
    assert [point["beyond_tests"] for point in points] == [False, True]


def test_the_codes_life_stands_beside_it(write):
    assert record("life", JOINT, survival=0.9)["code_cycles"] == approx(2e6 * (80 / 120) ** 3)
    typed = record("life", JOINT, code="iiw", detail=56)
    assert typed["code_cycles"] == approx(2e6 * (56 / 120) ** 3)
    other = record("life", JOINT, code="en-1993", detail=56, partial_factor=1.35)
    assert other["code_cycles"] == approx(2e6 * (80 / 120) ** 3)
    root = record("life", JOINT, type="load-carrying-cruciform", throat=4)
    assert root["code_cycles"] == approx(2e6 * (36 / (120 * 12 / 8)) ** 3)
    spectrum = write("s.csv", "max,min,count\n120,0,1\n80,0,9\n")
    by_miner = 10 / ((120 / 80) ** 3 + 9) * 2e6
    assert record("life", JOINT | UNLOADED, spectrum=spectrum)["code_cycles"] == approx(by_miner)


def test_a_joint_without_a_class_keeps_its_life(write):
    table = write("t.csv", "axial_misalignment,initial_depth\n0,0.1\n3,0.1\n0,2\n")
    sound, crooked, cracked = weldfat.run("life", overrides=JOINT, table=table)
    assert sound["code_cycles"] and crooked["code_cycles"] is cracked["code_cycles"] is None
    assert crooked["cycles"] < sound["cycles"]
    assert any("IIW has no life" in line for line in crooked["assumptions"])


def test_a_pass_that_the_code_would_miss_warns_with_both_lives():
    row = record("life", JOINT, required_cycles=1e6)
    own = in_three_figures(row["cycles"])
    assert row["passes"] and warned(
        row, f"{own} cycles, but IIW's design curve misses it with 593,000"
    )
    assert warned(record("life", JOINT, required_cycles=3e5, design_factor=2), "IIW's design curve")
    for required in (5e5, 1e8):
        assert not warned(record("life", JOINT, required_cycles=required), "IIW's design curve")
    assert not record("life", JOINT, stress_range=100, survival=0.95, required_cycles=1e7)["passes"]


def test_the_validation_says_what_it_lacks(tmp_path):
    (tmp_path / "weld-series.csv").write_text("series,cycles\n1,1e5\n")
    command = [sys.executable, "-m", "tests.validation", tmp_path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert "the columns group, metal" in done.stderr and "steels.csv is missing" in done.stderr


def test_the_code_sees_the_shear_of_a_model():
    case = CASES / "fe-model.toml"
    ours = weldfat.run("life", case, methods="total-life").column("code_cycles")
    assert ours == approx(weldfat.run("life", case, methods="design-curve").column("cycles"))


@pytest.mark.parametrize("kind", ["butt", "cruciform", "longitudinal-attachment"])
def test_a_resolved_case_earns_no_higher_class(kind):
    keys = JOINT | {"type": kind}
    (again,) = weldfat.run("life", weldfat.resolve({}, overrides=keys))
    first = record("life", keys)
    assert (again["cycles"], again["code_cycles"]) == approx(
        (first["cycles"], first["code_cycles"])
    )


def test_other_passes_that_the_code_would_not_give():
    wide = {"stress_range": 400, "stress_ratio": -1, "yield_strength": 235, "tensile_strength": 500}
    assert warned(record("life", JOINT | wide, required_cycles=1e4), "wider than IIW allows")
    crooked = record("life", JOINT, axial_misalignment=2, required_cycles=1e4)
    assert crooked["passes"] and warned(crooked, "IIW has no life")


def test_a_verdict_past_the_tests_says_which_way_it_goes(cli):
    def verdict(required):
        options = "--set", "stress_range=50", "--set", "frequency=1", "--set", required
        return " ".join(cli("life", CASES / "butt.toml", *options).stdout.split())

    met = verdict("required_life=2 years")
    assert "over 10 million cycles or over 2 years by extrapolation, for 2 years required" in met
    assert "but short of the 100 years required" in verdict("required_life=100 years")
    assert warned(record("life", JOINT, stress_range=80, allowable_damage=0.5), "extrapolation")
