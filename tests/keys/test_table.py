"""The table holds every key of the schema, and the drawing can produce each. Nothing is run."""

from random import Random

import pytest

from tests.keys import scenes
from tests.keys.drawing import draw
from tests.keys.schema_keys import SPECS
from tests.keys.table import FAMILIES, OWN_ROWS, ROWS
from tests.keys.table.row import CODE, METHOD, TYPE, Worse
from tests.keys.units import SIZES, units_for
from weldfat.methods.registry import METHODS
from weldfat.readers.units import _FACTORS


def test_the_table_has_the_keys_of_the_schema():
    """A new key needs a row in tests/keys/table, with its values and which way is worse."""
    assert {row.written_key for row in ROWS} == set(SPECS)


def test_every_choice_is_a_test_value():
    missing = {(row.key, choice) for row in OWN_ROWS for choice in SPECS[row.key].choices}
    for row in OWN_ROWS:
        missing -= {(row.key, value) for value in row.values if isinstance(value, str)}
    assert missing == set()


def test_needs_name_keys():
    named = {key for row in OWN_ROWS for key in row.needs}
    assert named - {*SPECS, *scenes.DIMENSIONS, "welding.pass"} == set()


def test_values_run_from_mild_to_worse_or_a_sentence_says_why_not():
    for row in OWN_ROWS:
        if row.worse is Worse.NEITHER:
            assert row.reason.endswith("."), row.key
        else:
            assert len(row.values) > 1, row.key
        if row.worse in (Worse.HIGHER, Worse.LOWER):
            assert list(row.values) == sorted(row.values, reverse=row.worse is Worse.LOWER), row.key


def test_the_drawing_produces_every_key():
    random = Random(0)
    drawn = {draw(row).key for rows in FAMILIES.values() for row in rows}
    assert drawn == set(SPECS)
    sizes = [len(draw(row, random).optional) for row in FAMILIES["joint"]]
    assert sum(sizes) / len(sizes) > 3, "several optional keys stand together"


def test_the_scenes_have_every_method_code_and_joint():
    assert set(scenes.METHODS) == {*METHODS, "all"}
    assert set(scenes.CODES) == set(SPECS[CODE].choices)
    assert set(scenes.TYPES) == set(SPECS[TYPE].choices)


def test_the_drawing_reaches_every_method():
    random = Random(0)
    (row,) = (row for row in OWN_ROWS if row.key == "analysis.design_factor")
    assert {draw(row, random).rest[METHOD] for _ in range(400)} == set(scenes.METHODS)


@pytest.mark.parametrize("own_unit", sorted({spec.unit for spec in SPECS.values()}))
def test_every_unit_is_tried(own_unit):
    """Units of the same size are spellings of one."""
    assert units_for(own_unit)
    tried = [1, *SIZES.get(own_unit, {}).values()]
    for unit, size in _FACTORS[own_unit].items():
        assert pytest.approx(size) in tried, unit
