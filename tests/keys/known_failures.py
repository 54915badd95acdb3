"""Faults of weldfat that these tests have found, and that are still open.

The search passes over the failures that one of these covers. Its smallest case is a strict expected
failure, so whoever mends the fault is told to delete the entry.
"""

from collections.abc import Callable
from typing import NamedTuple

from tests.keys import properties
from tests.keys.drawing import Trial
from tests.keys.exceptions import MEAN_KEYS
from tests.keys.table.row import METHOD, higher


class Known(NamedTuple):
    """`covers` takes a trial and the words of its fault. `trial` is the smallest case.

    Where a property draws a route, the trial's seed is one that draws the route that fails.
    """

    name: str
    check: Callable
    covers: Callable[[Trial, str], bool]
    trial: Trial


_JOINT = {
    "material.yield_strength": 355,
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


_EXPONENTS = ("material.fatigue_strength_exponent", "material.fatigue_ductility_exponent")
_UNIT_KEYS = ("model.length_unit", "model.stress_unit")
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


def _passes_by_all_with_more_tension(trial, fault):
    is_tension = trial.row.key in (
        "residual_stress.condition",
        "residual_stress.initial",
        *MEAN_KEYS,
    )
    return is_tension and trial.rest.get(METHOD) == "all" and "becomes a pass" in fault


def _passes_by_all_with_a_crack(trial, fault):
    is_crack = trial.row.key == "crack_growth.initial_depth"
    return is_crack and trial.rest.get(METHOD) == "all" and "becomes a pass" in fault


def _gains_from_steady_bending(trial, fault):
    is_steady_bending = trial.row.key in MEAN_KEYS and trial.row.key.startswith("load.bending.")
    is_relieved = trial.rest.get("residual_stress.condition") == "stress-relieved"
    return is_steady_bending and not is_relieved and "by stress-life rises" in fault


KNOWN = [
    Known(
        "size crashes on a key that is always negative",
        properties.sized_value_passes,
        lambda trial, fault: trial.key in _EXPONENTS and "cannot include zero" in fault,
        _smallest(_EXPONENTS[0], -0.08, -0.09, {}),
    ),
    Known(
        "the type gives a toe radius or the faces, and is named as unused",
        properties.unused_keys_change_nothing,
        lambda trial, fault: "joint.type" in fault.partition("the unused")[2],
        _smallest("joint.kt", 1.5, 1.5, {}),
    ),
    Known(
        "the medium withholds a pass, and is named as unused",
        properties.unused_keys_change_nothing,
        lambda trial, fault: "crack_growth.medium" in fault.partition("the unused")[2],
        _smallest(
            "crack_growth.medium", "air", "free-corrosion", _BY_IIW | {"analysis.design_factor": 1}
        ),
    ),
    Known(
        "a crack withholds a pass, and is named as unused",
        properties.unused_keys_change_nothing,
        lambda trial, fault: fault.endswith("the unused crack_growth.initial_depth"),
        _smallest("crack_growth.initial_depth", 3, 3, _BY_IIW | {"analysis.design_factor": 1}),
    ),
    Known(
        "a method that misses is set aside for a joint with more tension",
        properties.worse_is_never_better,
        _passes_by_all_with_more_tension,
        _smallest(
            "residual_stress.condition",
            "stress-relieved",
            "as-welded",
            {METHOD: "all", "joint.kf": 2, "joint.kf_by_load": [[100, 2.2], [300, 1.8]]}
            | {"joint.type": "butt", "load.stress_range": 180, "load.required_cycles": 2.3e5},
        ),
    ),
    Known(
        "a method that misses is set aside for a joint with a deeper crack",
        properties.worse_is_never_better,
        _passes_by_all_with_a_crack,
        _smallest(
            "crack_growth.initial_depth",
            0.05,
            0.15,
            {METHOD: "all", "joint.kf": 5, "joint.kf_by_load": [[100, 2.2], [300, 1.8]]}
            | {"load.stress_range": 90, "load.stress_ratio": -1},
        ),
    ),
    Known(
        "a steady bending stress relaxes more residual stress than it adds",
        properties.worse_is_never_better,
        _gains_from_steady_bending,
        _smallest(
            "load.bending.mean_stress",
            0,
            90,
            {METHOD: "stress-life", "residual_stress.condition": "as-welded"}
            | {"joint.kf": 2.4, "joint.kf_bending": 1.9, "load.bending.stress_amplitude": 60},
        ),
    ),
    Known(
        "all rows of a table take the least model.spacing among them",
        properties.every_route_gives_the_same,
        lambda trial, fault: "the table" in fault and "'model.spacing'" in fault,
        _smallest("model.spacing", 3, 8, _MODEL)._replace(seed=9),
    ),
    Known(
        "a table's first row is taken for units if its key's value is a unit",
        properties.every_route_gives_the_same,
        lambda trial, fault: trial.key in _UNIT_KEYS and "the table" in fault,
        _smallest("model.length_unit", "mm", "mm", _MODEL)._replace(seed=7),
    ),
]


def is_known(check, trial, finding):
    return any(known.covers(trial, finding.fault) for known in KNOWN if known.check is check)
