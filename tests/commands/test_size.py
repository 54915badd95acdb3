"""`size`, and a crack that was found."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import weldfat
from tests.support import BUTT, CASES, warned

THROAT, GUSSET, CRACK = (
    CASES / f"{n}.toml" for n in ("throat-size", "gusset-years", "found-crack")
)


def size(case, key, **keys):
    return weldfat.run("size", case, overrides=keys, vary=key)[0]


def life(case, **keys):
    return weldfat.run("life", case, overrides=keys)[0]


def test_a_throat_by_hand():
    found = size(THROAT, "throat")  # 40 MPa * 20 mm / 2a is FAT 36
    assert found["value"] == approx(400 / 36, rel=1e-5) and found["key"] == "joint.throat"
    assert (found["passes_when"], found["failure_site"]) == ("at least", "root")


def test_a_class_that_jumps():
    found = size(GUSSET, "attachment_length", stress_range=67)  # 63 / 1.35 is 65.3 at this life
    assert (found["value"], found["passes_when"], found["detail"]) == (80, "at most", "71")


@pytest.mark.parametrize(
    ("case", "key"),
    [(THROAT, "throat"), (THROAT, "thickness"), (THROAT, "max_stress"), (BUTT, "kf")],
)
@settings(max_examples=3)
@given(st.floats(1e5, 3e6))
def test_the_answer_put_back_just_passes(case, key, required):
    keys = {"required_cycles": required} | ({"max_stress": 200} if case == BUTT else {})
    found = size(case, key, **keys)
    keys |= {"stress_range": None} if key == "max_stress" else {}
    again = life(case, **keys | {key: found["value"]})
    assert again["passes"] and again["life_margin"] == approx(1, abs=1e-3)


def test_no_value_or_every_one():
    none, every = (size(THROAT, "throat", stress_range=stress) for stress in (90, 0.1))
    assert warned(none, "no value of joint.throat") and none["value"] is None and not none["passes"]
    assert warned(every, "every value") and every["passes"]


def overall(key, methods=(), **keys):
    return list(weldfat.run("size", THROAT, overrides=keys, vary=key, methods=methods))


def test_the_overall_value_meets_every_level():
    records = overall("throat", stress_range=[30, 45, 60])  # S * 20 mm / 2a is FAT 36
    by_hand = [300 / 36, 450 / 36, 600 / 36]
    assert [record["value"] for record in records] == approx(by_hand, rel=1e-5)
    assert {record["overall_value"] for record in records} == {16.6667}
    assert size(THROAT, "throat")["overall_value"] == approx(400 / 36, rel=1e-5)


def test_each_row_of_a_table_has_its_own_overall_value(write):
    table = write("rows.csv", "thickness\n20\n10\n")
    keys = {"stress_range": [30, 45]}
    results = weldfat.run("size", THROAT, overrides=keys, vary="throat", table=table)
    assert results.column("overall_value") == approx([12.5, 12.5, 6.25, 6.25], rel=2e-5)


def test_a_level_that_nothing_passes_leaves_no_overall_value():
    light, heavy = overall("throat", stress_range=[30, 90])  # the toe is FAT 63
    assert light["value"] is not None and heavy["value"] is None
    assert light["overall_value"] is None and warned(light, "no one value of joint.throat")


def test_levels_that_pass_on_opposite_sides_need_a_value_between_them():
    # A range is allowed up to 2 * 36 * 10 / 20 = 36 MPa, and must not fall below 0.
    keys = {"throat": 10, "stress_range": None, "stress_ratio": None}
    near = overall("min_stress", **keys | {"max_stress": [60, 70], "min_stress": 30})
    assert near[0]["overall_value"] == approx(70 - 36, rel=1e-5)
    apart = overall("min_stress", **keys | {"max_stress": [60, 120], "min_stress": 30})
    assert [record["overall_value"] for record in apart] == [None, None]
    assert not any(record["passes"] for record in apart)


def test_a_level_with_an_error_leaves_no_overall_value():
    keys = {"stress_range": None, "stress_ratio": None, "max_stress": [40, 5], "min_stress": 10}
    good, bad = overall("throat", **keys)
    assert bad["error"] and good["value"] is not None and good["overall_value"] is None


@pytest.mark.parametrize("units", ["si", "us"])
def test_the_concluding_figure_passes_when_it_is_typed_back(cli, units):
    levels = ("--set", "stress_range=[30, 45, 60]")
    screen = cli("size", THROAT, *levels, "--vary", "throat", "--units", units)
    words = " ".join(screen.stdout.split())
    figure = {"si": "16.6667 mm", "us": "0.65617 in"}[units]
    governing = {"si": "(range 60 MPa)", "us": "(range 8.702 ksi)"}[units]
    assert f"joint.throat at least {figure}." in words and governing in words
    assert life(THROAT, stress_range=60, throat=figure)["passes"]


def test_a_key_that_gives_way_is_named():
    assert size(THROAT, "max_stress")["in_place_of"] == "load.stress_range"


@pytest.mark.parametrize("method", ["crack-growth", "total-life"])
def test_a_lower_toughness_ends_growth_sooner(method):
    keys = {"method": method, "stress_range": 110}
    plain, tough, brittle = (life(CRACK, **keys, fracture_toughness=k) for k in (None, 2e4, 2200))
    assert warned(plain, "fracture was not checked") and "inspection_cycles" not in plain
    assert brittle["cycles"] < tough["cycles"] < plain["cycles"]
    assert (brittle["growth_ends_by"], tough["growth_ends_by"][:8]) == ("fracture", "yielding")
    assert tough["critical_depth"] == approx(25 * (1 - 110 / 0.6 / 355), rel=2e-3)


def test_the_life_is_that_to_the_critical_depth():
    keys = {"fracture_toughness": 2200, "stress_range": 110}
    found = life(CRACK, **keys)
    there = keys | {"fracture_toughness": None, "final_depth": found["critical_depth"]}
    assert found["cycles"] == approx(life(CRACK, **there)["cycles"], rel=2e-3)
    assert found["inspection_years"] == approx(found["life_years"] / 3)
    assert "inspection_years" not in life(CRACK, constants="mean")
    assert life(CRACK, fracture_toughness=400)["cycles"] == 0


def test_fracture_is_where_k_reaches_the_toughness():
    keys = {"relaxation": "none", "crack_shape": "fixed"}
    found = life(CRACK, **keys, fracture_toughness=2200)
    there = life(CRACK, **keys, initial_depth=found["critical_depth"])
    assert there["initial_max_intensity"] == approx(2200, rel=5e-3)
