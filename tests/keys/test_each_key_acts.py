"""Each key changes a result in its plain case, so none is lost on the way.

A key that is read need not govern every joint, so this cannot be asked of a drawn case.
"""

from functools import cache
from pathlib import Path

import pytest

import weldfat
from tests.keys.drawing import draw
from tests.keys.properties import OUTCOME, named_as_unused, without_requirement
from tests.keys.routes import outside_the_seam
from tests.keys.running import as_toml, difference, run, write_case
from tests.keys.search import MULTIPLE
from tests.keys.table import FAMILIES
from tests.keys.table.row import Place

# These can change nothing, since they have only one value or are shown nowhere.
_INERT = ("version", "model.load.name")
# CI tries one key in so many of these families. A long run tries them all.
_ONE_IN = {"events": 4, "tests": 12, "seams": 12, "meshed": 30, "simulated": 10}
_LONG_RUN = 10  # times the examples of CI
_QUICK = ("material", "design-curve")


@cache
def _records_of(text):
    Path("plain.toml").write_text(text, encoding="utf-8")
    return list(weldfat.run("life", "plain.toml"))


def _shown(case, command, name):
    """A field of a command's records, or one of its side tables."""
    results = weldfat.run(command, write_case(case))
    if name in results.fields:
        return results.column(name).tolist()
    return [list(record.values()) for record in results.table(name)]


def _changes(trial, value):
    if trial.row.shows_in:
        one = _shown(trial.case(trial.mild), *trial.row.shows_in)
        other = _shown(trial.case(value), *trial.row.shows_in)
        return one != other
    one = _records_of(as_toml(trial.case(trial.mild)))
    other = _records_of(as_toml(trial.case(value)))
    return difference(one, other, OUTCOME) is not None


def _acts(row):
    trial = draw(row)
    if row.place is Place.SEAM:
        # The key acts in the case, so it is enough that a seam gives the same.
        trial = without_requirement(trial)
        in_seam = run(trial.case(trial.worse))
        in_case, _ = outside_the_seam(trial, None)
        return difference(in_seam.records, in_case.records, OUTCOME) is None
    quick = trial if row.key == "analysis.design_factor" else without_requirement(trial)
    if any(_changes(own, value) for own in (quick, trial) for value in row.values[:0:-1]):
        return True
    if row.place is Place.SPECIMENS:  # which only total-life reads, and it does not take every key
        (record,) = _records_of(as_toml(trial.case(trial.worse)))
        return trial.key in named_as_unused(record)
    return False


def _marked(family):
    return pytest.param(family, marks=() if family in _QUICK else pytest.mark.slow)


@pytest.mark.parametrize("family", [_marked(family) for family in FAMILIES])
def test_each_key_acts(family):
    rows = FAMILIES[family]
    keys = list(dict.fromkeys(row.written_key for row in rows if row.key not in _INERT))
    step = 1 if MULTIPLE >= _LONG_RUN else _ONE_IN.get(family, 1)
    lost = [
        key for key in keys[::step] if not any(_acts(row) for row in rows if row.written_key == key)
    ]
    assert lost == []
