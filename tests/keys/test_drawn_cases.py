"""The properties on drawn cases, with one test for each property and family of keys."""

import math

import pytest

from tests.keys import properties
from tests.keys.search import MULTIPLE, search
from tests.keys.table import FAMILIES
from tests.keys.table.row import Place, Worse
from weldfat.case.keys import KEYS
from weldfat.case.values import NUMERIC

# The examples in CI for each family. The first simulation and the first mesh of a scan cost most.
WORSE = {"joint": 10, "load": 8, "design-curve": 12, "material": 4, "residual-stress": 3}
WORSE |= {"events": 3, "analysis": 3, "crack-growth": 3, "model": 2, "seams": 2}
WORSE |= {"tests": 1, "meshed": 1, "simulated": 1}
EACH = dict.fromkeys(FAMILIES, 2) | {"joint": 5, "load": 4, "design-curve": 6, "material": 1}
EACH |= {"tests": 1, "meshed": 0.2, "simulated": 0.2}
RESOLVED = dict.fromkeys(FAMILIES, 1) | {"joint": 3, "load": 2, "design-curve": 4}
RESOLVED |= {"meshed": 0.2, "simulated": 0.2}
SIZED = {"joint": 0.5, "load": 2, "design-curve": 3, "material": 0.3, "crack-growth": 0.1}
_QUICK = ("load", "design-curve")
_SPREAD = 2.5  # standard deviations by which a share may fall short by chance


def _families(examples):
    """A family with less than half an example is left to longer runs."""
    families = [
        pytest.param(family, number, id=family, marks=() if family in _QUICK else pytest.mark.slow)
        for family, number in examples.items()
        if round(number * MULTIPLE) > 0
    ]
    return pytest.mark.parametrize(("family", "examples"), families)


def _holds(check, rows, examples, family, least_share):
    """`least_share` of the examples must come so far that they could fail."""
    outcome = search(check, rows, examples, family)
    print(f"{check.__name__}, {family}: {outcome.tested} of {outcome.examples} tested")
    if outcome.failures:
        pytest.fail("\n".join(outcome.failures), pytrace=False)
    by_chance = _SPREAD * math.sqrt(outcome.examples * least_share * (1 - least_share))
    assert outcome.tested >= least_share * outcome.examples - by_chance


def _directed(family):
    return [row for row in FAMILIES[family] if row.worse is not Worse.NEITHER]


@_families(WORSE)
def test_a_worse_key_never_gives_a_longer_life_or_a_pass(family, examples):
    _holds(properties.worse_is_never_better, _directed(family), examples, family, 0.65)


@_families(EACH)
def test_a_key_that_is_named_as_unused_changes_nothing(family, examples):
    _holds(properties.unused_keys_change_nothing, FAMILIES[family], examples, family, 0.5)


@_families(EACH)
def test_a_value_gives_the_same_by_every_route_and_in_any_unit(family, examples):
    _holds(properties.every_route_gives_the_same, FAMILIES[family], examples, family, 0.5)


@_families(RESOLVED)
def test_the_resolved_case_gives_the_same_records(family, examples):
    _holds(properties.resolved_case_gives_the_same, FAMILIES[family], examples, family, 0.75)


@_families(SIZED)
def test_the_value_from_size_passes(family, examples):
    rows = [row for row in _directed(family) if row.place is Place.CASE]
    rows = [row for row in rows if KEYS[row.key].kind in NUMERIC]
    _holds(properties.sized_value_passes, rows, examples, family, 0.3)
