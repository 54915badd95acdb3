import tomllib

import pytest

import weldfat
from tests.support import BUTT, CASES
from weldfat.output.case_file import case_text

# Simulated welds are slow, and these differ from those that stay only in their numbers.
ALIKE = ("welded-goo-yang-t", "welded-goo-yang-c", "welded-goo-yang-l", "jouzdani-heidari-a")
SHIPPED = [case for case in sorted(CASES.glob("*.toml")) if not case.name.startswith(ALIKE)]


@pytest.mark.parametrize("case", SHIPPED, ids=lambda path: path.stem)
@pytest.mark.slow
def test_a_resolved_case_gives_the_same_lives(case, write):
    coarse = {"refinement": 0.5} if "[welding]" in case.read_text("utf-8") else {}
    resolved = write("resolved.toml", case_text(weldfat.resolve(case, overrides=coarse), None))
    before, after = weldfat.run("life", case, overrides=coarse), weldfat.run("life", resolved)
    assert after.column("cycles") == pytest.approx(before.column("cycles"), rel=1e-12)
    assert not any("from the" in line for line in after[0]["assumptions"])


def test_defaults_and_estimates_are_written_out(cli):
    tree = tomllib.loads(cli("resolve", BUTT).stdout)
    assert tree["material"]["fatigue_strength_coefficient"] == 862.5
    assert tree["material"]["elastic_modulus"] == 206000
    assert tree["joint"]["kf"] == pytest.approx(1.88, abs=0.001)
    assert tree["residual_stress"]["rule"] == "lawrence"


TREATED = {
    "material": {"yield_strength": 355},
    "residual_stress": {"condition": "as-welded"},
    "joint": {"type": "longitudinal-attachment", "thickness": 12, "treatment": "grinding"},
    "load": {"stress_range": 70, "stress_ratio": 0.45, "required_cycles": 1e7},
    "analysis": {"method": "total-life", "survival": 0.95},
}


def test_a_treated_joint_still_misses_when_it_is_resolved():
    tree = weldfat.resolve(TREATED)
    before = weldfat.run("life", TREATED)[0]
    after = weldfat.run("life", tree)[0]
    assert after["cycles"] == pytest.approx(before["cycles"]) and after["passes"] is False
    assert "improvement" not in tree.get("design_curve", {})


def test_only_the_values_that_change_a_record_are_left_out():
    case = CASES / "found-crack.toml"
    tree = weldfat.resolve(case)
    before = weldfat.run("life", case)[0]
    after = weldfat.run("life", tree)[0]
    assert after["inspection_years"] == pytest.approx(before["inspection_years"])
    assert after["warnings"] == before["warnings"]
    assert tree["crack_growth"]["paris_exponent"] == 3
