"""What holds for every method and code: a worse joint never lives longer, and every key acts.

tests/keys draws every key of the schema. These take a few through every method, in finer steps.
"""

from itertools import pairwise

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import weldfat
from weldfat import InputError
from weldfat.methods.registry import METHODS

CLASSES = {"iiw": 80, "en-1993": 71, "dnv": "F", "bs-7608": "F2", "aashto": "C"}
EVERY = [{"method": name} for name in METHODS if name not in ("design-curve", "variable-kf")]
EVERY.append({"method": "variable-kf", "kt_by_load": [[100, 2.5], [300, 1.6]]})
CODES = [{"method": "design-curve", "code": code, "detail": d} for code, d in CLASSES.items()]
CODES += [
    {"method": "design-curve", "code": "user", "detail": 70, "slopes": [3], "root_detail": 40},
    {"method": "design-curve", "code": "iiw", "stress_type": "hot-spot"},
    {"method": "design-curve", "code": "iiw", "stress_type": "effective-notch"},
]
every_way = pytest.mark.parametrize(
    "way", EVERY + CODES, ids=lambda way: "-".join(map(str, way.values()))
)
few = settings(max_examples=3, phases=[Phase.generate])

joints = st.fixed_dictionaries(
    {
        "type": st.sampled_from(["butt", "tee", "cruciform", "load-carrying-cruciform"]),
        "thickness": st.sampled_from([10, 30]),
        "yield_strength": st.sampled_from([355, 690]),
        "condition": st.sampled_from(["as-welded", "stress-relieved"]),
        "stress_range": st.floats(30, 250),
        "stress_ratio": st.sampled_from([-3, -1, 0.1, 0.5, 4]),
    }
)


def result(keys):
    try:
        return weldfat.run("life", overrides=keys)[0]
    except InputError as error:
        assert "buckles" in str(error) or "collapse" in str(error), str(error)
        return {"cycles": 0.0, "root_cycles": 0.0}


def assert_falling(lives, slack, keys):
    """Lives under one cycle are all the same, and so are those that no structure sees."""
    if keys["stress_ratio"] > 1:
        slack = max(slack, 0.005)  # the worst lighter load is looked for in steps of 5 %
    lives = [min(max(life, 1), 1e13) for life in lives]
    assert all(b <= a * (1 + slack) for a, b in pairwise(lives)), (keys, lives)


def never_rises(keys, key, values, slack=1e-9, field="cycles"):
    lives = [result(keys | {key: value})[field] for value in values]
    assert_falling(lives, slack, keys)


@every_way
@few
@given(joints, st.sampled_from([{}, {"angular_misalignment": 1, "span": 200}]))
def test_a_heavier_load(way, joint, kink):
    ranges = [joint["stress_range"] * 1.15**step for step in range(-8, 12)]
    rows = weldfat.run("life", overrides=way | joint | kink | {"stress_range": ranges})
    lives = [row["cycles"] or 0 for row in rows]
    assert_falling(lives, 1e-9, joint)


@pytest.mark.parametrize(
    "way", [*CODES, {"method": "crack-growth"}, {"method": "total-life"}], ids=str
)
@few
@given(joints, st.sampled_from([0, 2]))
def test_a_smaller_throat(way, joint, penetration):
    keys = way | joint | {"type": "load-carrying-cruciform", "penetration": penetration}
    never_rises(keys, "throat", [30, 14, 7, 4, 2], field="root_cycles")
    never_rises(keys | {"throat": 5}, "penetration", [15, 4, 2, 0], field="root_cycles")


@every_way
@few
@given(joints, st.sampled_from(["grinding", "tig-dressing", "peening", "hfmi"]))
def test_a_treatment_never_shortens_a_life(way, joint, treatment):
    never_rises(way | joint, "treatment", [treatment, "none"])
    if way["method"] in ("total-life", "design-curve") and way.get("code") in (None, "iiw"):
        never_rises(
            way | joint | {"survival": 0.99, "toe_radius": 1}, "treatment", [treatment, "none"]
        )


# Two values of each key, beside what it needs.
CHANGES = {
    "material.hardness_hb": (150, 200),
    "material.elastic_modulus": (200e3, 210e3),
    "material.estimate": ("hardness", "medians"),
    "material.reduction_of_area": (0.4, 0.6),
    "material.fatigue_strength_exponent": (-0.08, -0.1),
    "joint.toe_radius": (1, 2),
    "joint.flank_angle": (40, 45),
    "joint.throat": (5, 7),
    "joint.penetration": (0, 3),
    "joint.kt": (2, 3),
    "joint.kf": (2, 3),
    "joint.kf_torsion": (2, 3),
    "joint.kf_method": ("peterson", "neuber"),
    "joint.axial_misalignment": (2, 3),
    "joint.span": (300, 400),
    "residual_stress.initial": (0, 100),
    "residual_stress.rule": ("lawrence", "reemsnyder"),
    "residual_stress.relaxation": ("none", "yield"),
    "residual_stress.from_weld": ("toe-stress", "max-von-mises"),
    "load.duration": (1, 2),
    "analysis.mean_stress_model": ("swt", "morrow"),
    "analysis.allowable_damage": (0.5, 1),
    "design_curve.partial_factor": (1, 1.2),
    "design_curve.log_life_sd": (0.1, 0.3),
    "design_curve.improvement_factor": (1.1, 1.2),
    "crack_growth.initial_depth": (0.2, 0.4),
    "crack_growth.aspect_ratio": (0.2, 0.5),
    "crack_growth.paris_coefficient": (2e-13, 3e-13),
    "crack_growth.medium": ("air", "free-corrosion"),
    "welding.preheat_temperature": (20, 100),
}


@every_way
def test_a_stated_key_acts_or_is_named(way):
    joint = {"type": "load-carrying-cruciform", "thickness": 10, "yield_strength": 355}
    joint |= way | {"condition": "as-welded", "stress_range": 120, "stress_ratio": 0.1}
    silent = []
    for key, values in CHANGES.items():
        one, other = (result(joint | {key: value}) for value in values)
        named = any(line.startswith("not used") and key in line for line in one["assumptions"])
        figures = [[v for v in row.values() if isinstance(v, float)] for row in (one, other)]
        silent += [key] * (figures[0] == figures[1] and not named)
    assert silent == []
