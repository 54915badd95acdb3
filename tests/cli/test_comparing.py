"""Comparing joints on the screen and in plots. Each test runs the installed command."""

import html
import json
import re

import pytest

from tests.support import BUTT, CASES, record
from tests.terminal import on_terminal

RULES = ("lawrence", "seeger", "reemsnyder")
COMPARE = ("--compare", f"residual_stress.rule={','.join(RULES)}")


@pytest.mark.parametrize(
    ("command", "key", "values", "field"),
    [
        ("props", "material.hardness_hb", ["150", "220"], "fatigue_strength_coefficient"),
        ("kf", "joint.toe_radius", ["0.5", "0.1 in"], "kf"),
        ("notch", "residual_stress.rule", RULES, "local_max_stress"),
        ("life", "analysis.method", ["strain-life", "stress-life"], "cycles"),
        ("sn-curve", "joint.kt", ["2", "3"], "stress_range"),
    ],
)
def test_each_value_gives_what_it_gives_by_set(cli, command, key, values, field):
    options = command, BUTT, "--columns", f"{key},{field}", "--no-header"
    each = [cli(*options, "--set", f"{key}={value}").stdout for value in values]
    assert cli(*options, "--compare", f"{key}={','.join(values)}").stdout == "".join(each)
    assert len(set(each)) == len(values)


def test_with_a_table_and_a_second_key_it_gives_every_combination(cli, write):
    joints = write("t.csv", "id,max_stress\nA,200\nB,300\n")
    options = "--table", joints, "--compare", "kt=2,3", "--compare", "initial=0,bad"
    done = cli("life", BUTT, *options, "--format", "json")
    found = [(r["id"], r["status"]) for r in done.json()]
    assert found == [(name, status) for name in "AABB" for status in ("calculated", "error")]
    assert [r["joint.kt"] for r in done.json()[::2]] == [2, 3, 2, 3]
    assert "row 2 and joint.kt = 2 and residual_stress.initial = bad" in done.stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["kt"], "lacks a value"),
        (["kt=2,,3"], "lacks a value"),
        (["ktt=2,3"], "unknown key"),
        (["kt=2,3", "--compare", "joint.kt=4"], "varies already"),
        (["method=goodman,gerber", "--method", "basquin"], "keep one"),
    ],
)
def test_a_comparison_that_cannot_be_meant(cli, options, words):
    done = cli("life", BUTT, "--compare", *options)
    assert done.returncode == 2 and words in done.stderr


def test_curves_stand_side_by_side():
    shown = on_terminal("sn-curve", BUTT, *COMPARE, NO_COLOR="1")
    assert re.search(".*".join(RULES), shown)
    rows = [re.findall(r"[\d,.]+", line) for line in shown.splitlines() if line.startswith("│")]
    by_life = {row[0]: row[1:] for row in rows if len(row) == 4}
    base = {"hardness_hb": 150, "kt": 2, "toe_radius": 2.24, "tensile_strength": 520}
    base |= {"initial": 350, "stress_ratio": 0.1, "curve_cycles": 1e8}
    expected = [f"{record('sn-curve', base, rule=rule)['stress_range']:.4g}" for rule in RULES]
    assert len(by_life) == 13 and by_life["100,000,000"] == expected


def test_a_batch_leads_with_its_lives(cli):
    first_table = cli("life", *sorted(CASES.glob("goo-yang-*.toml"))).stdout.partition("╰")[0]
    assert "cycles" in first_table and "range" in first_table and "675,000" in first_table


def legend(cli, tmp_path, *arguments):
    cli(*arguments, "--plot", "plot.svg")
    texts = re.findall(r">([^<>]+)</text>", (tmp_path / "plot.svg").read_text("utf-8"))
    return html.unescape(" ".join(texts))


@pytest.mark.slow
def test_legends_name_each_curve_whole(cli, tmp_path):
    cases = BUTT, CASES / "goo-yang-cruciform.toml"
    drawn = legend(cli, tmp_path, "sn-curve", *cases, "--compare", "hardness_hb=150,171")
    assert "SM490A non-load-carrying cruciform (NCN), hardness_hb = 171 HB" in drawn
    for command in ("notch", "life"):
        drawn = legend(cli, tmp_path, command, BUTT, "--set", "max_stress=250", *COMPARE)
        assert all(f"rule = {rule}" in drawn for rule in RULES) and "joint 1" not in drawn


def test_set_warns_of_a_key_given_twice_and_of_a_comma(cli):
    options = "--set", "max_stress=200", "--set", "load.max_stress=80,90"
    done = cli("life", BUTT, *options, "--columns", "max_stress", "--no-header")
    assert done.stdout == "80.9\n"
    assert "load.max_stress twice" in done.stderr and "one number 80.9 MPa" in done.stderr
    assert "--set" not in cli("life", BUTT, "--set", "max_stress=[80,90]").stderr


def test_the_five_commands_come_first(cli):
    listed = re.findall(r"(?m)^  ([a-z][a-z-]+)  ", cli("--help").stdout)
    assert listed[:5] == ["props", "kf", "notch", "life", "sn-curve"]


def test_init_shows_where_a_kt_goes_and_props_the_yield_strength(cli, tmp_path):
    cli("init", "case.toml")
    case = tmp_path / "case.toml"
    case.write_text(case.read_text().replace("# kt = ", "kt = "))
    assert cli("kf", case, "--format", "json").json()[0]["kt"] == 2.2
    assert re.search(r"355 .* 530 .* 206,000", cli("props", case).stdout)


def test_a_value_that_displaces_another_key_says_so(cli):
    done = cli("life", BUTT, "--compare", "residual_stress.condition=stress-relieved")
    assert "takes the place of the case's residual_stress.initial" in done.stderr


def test_what_tells_the_rows_apart_stays_beside_the_lives(cli):
    joints = CASES / "many-joints.toml", "--table", CASES / "joints.csv"
    lives = cli("life", *joints, "--compare", "load.stress_ratio=0,0.55").stdout.split("╰")[0]
    assert "verdict" in lives and " 0.55 │" in lives
    cases = (CASES / f"{name}.toml" for name in ("butt", "gusset-years", "many-joints"))
    lives = cli("life", *cases).stdout.split("╰")[0]
    assert all(f" {level} │" in lives for level in (160, 200, 240))


def test_side_files_and_failed_rows_keep_the_compared_value(cli, tmp_path):
    options = "--compare", "joint.thickness=-1,20,40", "--format", "json", "--growth", "g.json"
    rows = cli("life", CASES / "found-crack.toml", *options).json()
    assert [row["joint.thickness"] for row in rows] == [None, 20, 40]
    growth = json.loads((tmp_path / "g.json").read_text())
    assert {(row["joint.thickness"], row["file"]) for row in growth} == {
        (thickness, rows[0]["file"]) for thickness in (20, 40)
    }
    unread = cli("life", "missing.toml", "--compare", "joint.kt=2,3", "--format", "json").json()
    assert [row["joint.kt"] for row in unread] == [2, 3]


def test_curves_of_different_kinds_say_what_they_are(cli):
    shown = cli("sn-curve", CASES / "butt.toml", CASES / "gusset-years.toml").stdout
    words = " ".join(shown.split())
    assert "by total-life: total life, median value" in words
    assert "by design-curve: total life, design value" in words


def test_values_are_named_as_they_were_typed(cli):
    alike = cli("sn-curve", BUTT, "--compare", "material.elastic_modulus=206000,206040").stdout
    assert "206,040" in alike
    years = "load.required_life=50 years,100 years"
    assert "│ 100 years │" in cli("life", CASES / "gusset-years.toml", "--compare", years).stdout
