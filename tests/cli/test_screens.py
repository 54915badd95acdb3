"""What a person sees on a terminal."""

import math
import re
import sys

import pytest

from tests.support import BUTT, CASES, CRUCIFORM, record, warned
from tests.terminal import on_terminal

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")


def uncoloured(text):
    return re.sub(r"\033\[[\d;?]*[A-Za-z]", "", text)


@pytest.mark.parametrize(
    ("command", "case", "columns"),
    [
        ("life", CASES / "butt.toml", 80),
        ("life", BUTT, 120),
        *((command, BUTT, 80) for command in ("props", "kf", "notch", "sn-curve")),
    ],
)
def test_the_answer_fits_one_screen(command, case, columns):
    lines = uncoloured(on_terminal(command, case, columns=columns)).splitlines()
    assert sum(max(math.ceil(len(line) / columns), 1) for line in lines) <= 40
    framed = [line for line in lines if line.startswith(("╭", "│", "╰"))]
    assert framed and max(map(len, framed)) <= columns


def test_colour_stands_beside_words_and_gives_way(cli, write):
    case = write("c.toml", 'name = "[bold red]x[/] :smile: \\u001b[31m"' + CRUCIFORM)
    coloured, plain = on_terminal("life", case), on_terminal("life", case, NO_COLOR="1")
    assert "\033[1;31mRequirement MISSED" in coloured and "The root governs" in plain
    assert "[bold red]x[/] :smile:" in plain and "\033" not in plain + cli("life", case).stdout
    assert on_terminal("life", case, PYTHONIOENCODING="ascii").isascii()


def test_steps_add_the_working(cli):
    short, full = cli("life", BUTT).stdout, cli("life", BUTT, "--steps").stdout
    assert "Formulas" not in short and "4.25 * HB + 225" in full


def test_us_units_are_for_people_only(cli, write):
    case = write("c.toml", CRUCIFORM)
    shown = cli("life", case, "--units", "us").stdout
    assert "range 8.702 ksi" in shown and "0.7874 in" in shown and "MPa" not in shown
    assert cli("life", case, "--units=us", "--format=json").json()[0][
        "stress_range"
    ] == pytest.approx(60)


def test_a_sweep_shows_its_key_and_a_long_one_its_worst_rows(cli, write):
    legs = range(45, 5, -1)
    table = write("t.csv", "\n".join(["leg_length", *map(str, legs), "wide"]))
    arguments = "life", write("c.toml", CRUCIFORM), "--table", table
    rows = cli(*arguments, "--format", "json").json()
    assert [row["joint.leg_length"] for row in rows[:-1]] == list(legs)
    met = sum(row["passes"] is True for row in rows)
    shown = uncoloured(on_terminal(*arguments))
    assert "worst 15 of 41 rows" in shown and "(leg_length = 6 mm" in " ".join(shown.split())
    assert f"{met} met, {40 - met} missed, 1 failed" in shown
    assert cli(*arguments).stdout.count("│\n") > 41


def test_an_ordinary_steel_gets_no_warning():
    assert record("props", {"yield_strength": 355})["warnings"] == []
    assert warned(record("props", {"hardness_hb": 90}), "not at 90")


def test_a_kt_without_a_radius_is_taken_in_full():
    result = record("kf", {"yield_strength": 355, "kt": 2.4})
    assert result["kf"] == 2.4 and any("Kf = Kt" in line for line in result["assumptions"])
