"""A table's column that is named like a key acts, or stops the run."""

import pytest

import weldfat
from weldfat.case.column_keys import Stated, column_key
from weldfat.case.keys import KEYS, bare_name
from weldfat.errors import InputError

CODE = {"method": "design-curve", "code": "dnv", "detail": "D"}
CYCLE = {"stress_range": 65, "stress_ratio": 0.1}
WEIBULL = {"weibull.shape": 0.8, "weibull.cycles": 1e8, "largest_range": 200}


@pytest.fixture
def run(tmp_path):
    def results(table, overrides):
        path = tmp_path / "joints.csv"
        path.write_text(table, "utf-8")
        return weldfat.run("life", overrides=overrides, table=path)

    return results


def test_no_name_of_a_key_passes_through_beside_its_table():
    for key in KEYS:
        for name in (key, bare_name(key)):
            try:
                found = column_key(name, ["7"], Stated([key]))
            except InputError:
                continue
            # A bare "load" is refused later, as a stress that is misspelt.
            assert found is not None or name == "load", name


@pytest.mark.parametrize(
    ("table", "load", "words"),
    [
        ("name,environment\nA,seawater\n", CYCLE, "air, cathodic-protection, free-corrosion"),
        ("name,metal\nA,S355\n", CYCLE, "material.metal"),
        ("name,level\nA,deck 2\n", CYCLE, "design_curve.level"),
        ("name,shape\nA,round\n", WEIBULL, "load.weibull.shape"),
        ("name,cycles\nA,1e6\n", WEIBULL, "load.weibull.cycles or load.required_cycles"),
        ("scale,repeats\n1,5\n", {"event": [CYCLE]}, "load.event"),
        ("scale,event\n1,storm\n", {"event": [CYCLE]}, "load.event"),
    ],
)
def test_an_everyday_word_stops_and_says_how_to_pass_it_through(table, load, words, run):
    with pytest.raises(InputError, match=f"{words}.*rename it"):
        run(table, CODE | load)


def test_an_everyday_word_acts_where_the_run_has_its_table(run):
    (typed,) = weldfat.run("life", overrides=CODE | WEIBULL | {"weibull.shape": 1.1})
    assert run("shape\n1.1\n", CODE | WEIBULL)[0]["cycles"] == typed["cycles"]
    assert column_key("phase", ["90"], Stated(["load.torsion.max_stress"])) == "load.torsion.phase"
    assert column_key("file", ["a.frd"], Stated(["model.seam"])) == "model.file"


def test_an_everyday_word_passes_through_where_it_could_not_act(run):
    table = "stress_range,shape,source,event,phase,cycles\n65,round,lab,storm,2,5\n"
    results = run(table, CODE | CYCLE)
    assert results.passed_through == ["shape", "source", "event", "phase", "input_cycles"]


@pytest.mark.parametrize(
    ("table", "load", "words"),
    [
        ("scale\n2\n", {"event": [CYCLE | {"scale": 1}]}, "keeps its own scale"),
        ("max_stress,min_stress\n9,0\n", {"bending.max_stress": 50}, "leaves load.bending.max"),
    ],
)
def test_a_name_that_fits_another_stated_key_warns(table, load, words, run):
    messages = run(table, CODE | load).messages
    assert any(message.kind == "warning" and words in message.text for message in messages)


def test_hidden_rows_are_a_warning(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    for row in (["stress_range"], [60], [70]):
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "joints.xlsx")
    results = weldfat.run("life", overrides=CODE | CYCLE, table=tmp_path / "joints.xlsx")
    assert [message.kind for message in results.messages if "hidden" in message.text] == ["warning"]
