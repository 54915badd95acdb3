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
