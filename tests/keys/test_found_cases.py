"""The smallest cases of faults that long runs of the properties have found."""

from collections.abc import Callable
from typing import NamedTuple

import pytest

from tests.keys import properties
from tests.keys.drawing import Trial
from tests.keys.search import attempt
from tests.keys.table.row import METHOD, higher


class Found(NamedTuple):
    """Where a property draws a route, the trial's seed is one that draws the route that failed."""

    name: str
    check: Callable
    trial: Trial


_JOINT = {
    "material.yield_strength": 355,
    "material.composition.carbon": 0.2,  # so that some key is unused
    "joint.type": "tee",
    "joint.thickness": 10,
    "load.stress_range": 60,
    "load.stress_ratio": 0.1,
    "load.required_cycles": 1e6,
}


def _smallest(key, mild, worse, more):
    rest = {name: value for name, value in (_JOINT | more).items() if value is not None}
    rest.pop(key, None)
    return Trial(higher(key, (mild, worse)), rest, mild, worse)


_MODEL = {
    "load.stress_range": None,
    "load.stress_ratio": None,
    "joint.thickness": None,
    "model.file": "tee.frd",
    "model.length_unit": "mm",
    "model.stress_unit": "MPa",
    "model.seam.near": [-12, 4, 0],
    "model.load": [{"step": 1, "max_factor": 1, "min_factor": 0.1}],
}
_BY_IIW = {METHOD: "design-curve", "design_curve.code": "iiw"}


FOUND = [
    Found(
        "size crashes on a key that is always negative",
        properties.sized_value_passes,
        _smallest("material.fatigue_strength_exponent", -0.08, -0.09, {}),
    ),
    Found(
        "the type gives a toe radius or the faces, and is named as unused",
        properties.unused_keys_change_nothing,
        _smallest("joint.kt", 1.5, 1.5, {}),
    ),
    Found(
        "the medium withholds a pass, and is named as unused",
        properties.unused_keys_change_nothing,
        _smallest(
            "crack_growth.medium", "air", "free-corrosion", _BY_IIW | {"analysis.design_factor": 1}
        ),
    ),
    Found(
        "a crack withholds a pass, and is named as unused",
        properties.unused_keys_change_nothing,
        _smallest("crack_growth.initial_depth", 3, 3, _BY_IIW | {"analysis.design_factor": 1}),
    ),
    Found(
        "a method that misses is set aside for a joint with a deeper crack",
        properties.worse_is_never_better,
        _smallest(
            "crack_growth.initial_depth",
            0.05,
            0.15,
            {METHOD: "all", "joint.kf": 5, "joint.kf_by_load": [[100, 2.2], [300, 1.8]]}
            | {"load.stress_range": 90, "load.stress_ratio": -1},
        ),
    ),
    Found(
        "all rows of a table take the least model.spacing among them",
        properties.every_route_gives_the_same,
        _smallest("model.spacing", 3, 8, _MODEL)._replace(seed=9),
    ),
    Found(
        "a table's first row is taken for units if its key's value is a unit",
        properties.every_route_gives_the_same,
        _smallest("model.length_unit", "mm", "mm", _MODEL)._replace(seed=7),
    ),
]


@pytest.mark.slow
@pytest.mark.parametrize("found", FOUND, ids=[found.name for found in FOUND])
def test_a_fault_stays_mended(found):
    finding = attempt(found.check, found.trial)
    assert finding.fault is None and finding.tested
