"""The JSON Schema and the reader agree on the keys inside arrays of tables."""

from pathlib import Path

import jsonschema
import pytest

from weldfat.case.json_schema import json_schema
from weldfat.case.tree import checked_values
from weldfat.errors import InputError

VALIDATOR = jsonschema.Draft7Validator(json_schema())
GOOD = [
    ("load.event", {"name": "lift", "repeats": 20, "max_stress": "12 ksi", "min_stress": 0}),
    ("load.event", {"history": "a.csv", "column": 2, "bending": {"scale": 0.5}, "duration": "2 h"}),
    ("load.event", {"weibull": {"shape": 0.8, "cycles": 1e6, "largest_range": 200}}),
    ("model.seam", {"name": 1, "near": [1, 2, 3], "type": "tee", "detail": 71, "thickness": 8}),
    ("model.seam", {"points": "a.csv", "joint": {"thickness": 8}, "design_curve": {"code": "dnv"}}),
    ("model.seam", {"material": {"composition": {"carbon": 0.1}}, "condition": "as-welded"}),
    ("model.load", {"step": 1, "max_factor": 1, "min_factor": -1}),
    ("model.load", {"name": "wind", "step": 2, "history": "a.csv", "column": "x", "scale": 2}),
]
BAD = [
    ("load.event", {"max_stres": 100}),
    ("load.event", {"repeats": 0}),
    ("load.event", {"stress_range": -1}),
    ("load.event", {"required_cycles": 1e6}),
    ("load.event", {"event": [{}]}),
    ("load.event", {"bending": {"phase": "late"}}),
    ("load.event", {"weibull": {"shape": 20}}),
    ("model.seam", {"near": [1, 2]}),
    ("model.seam", {"near": 1}),
    ("model.seam", {"type": "rivet"}),
    ("model.seam", {"joint": {"toe_radius": -1}}),
    ("model.seam", {"max_stress": 100}),
    ("model.seam", {"analysis": {"survival": 0.9}}),
    ("model.load", {"step": 0}),
    ("model.load", {"step": 1, "factor": 2}),
    ("model.load", {"step": 1, "max_factor": [1, 2]}),
]


def case_with(array, entry):
    table, name = array.split(".")
    return {table: {name: [entry]}}


@pytest.mark.parametrize(("array", "entry"), GOOD)
def test_both_take_a_good_entry(array, entry):
    VALIDATOR.validate(case_with(array, entry))
    checked_values(case_with(array, entry), Path())


@pytest.mark.parametrize(("array", "entry"), BAD)
def test_both_refuse_a_bad_entry(array, entry):
    assert not VALIDATOR.is_valid(case_with(array, entry))
    with pytest.raises(InputError):
        checked_values(case_with(array, entry), Path())
