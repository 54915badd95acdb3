"""The keys of [analysis], [design_curve], [crack_growth] and [tests], and those at the top."""

from tests.keys.table.joint import MESHED
from tests.keys.table.row import (
    ABSENT,
    BY_ANY_CRACK,
    BY_CODE,
    BY_CRACK,
    CODE,
    IN_EVENT,
    LOAD,
    METHOD,
    MODELS,
    TYPE,
    Cost,
    higher,
    later,
    lower,
    neither,
    without,
)
from weldfat.case.keys import KEYS
from weldfat.methods.registry import METHODS

_CONSTANT = {LOAD: "constant", IN_EVENT: False}
_IIW = BY_CODE | {CODE: "iiw"}
_EN = BY_CODE | {CODE: "en-1993"}
_NOMINAL = {"design_curve.stress_type": ABSENT}
_OWN_CURVE = BY_CODE | {CODE: "user"}
_HOT_SPOT = BY_CODE | {
    LOAD: ("constant", "levels", "history", "spectrum", "weibull", "psd"),
    CODE: ("iiw", "en-1993", "dnv"),
    "design_curve.stress_type": "hot-spot",
    "design_curve.detail": ABSENT,
}
_EN_FACTOR = _EN | {"design_curve.partial_factor": ABSENT}
_IMPROVED = _IIW | {TYPE: ("cruciform", "tee"), "joint.treatment": ABSENT}
_NO_FACTOR = _IMPROVED | {"design_curve.improvement_factor": ABSENT}
_LIGHT = _CONSTANT | {"load.stress_range": (30, 45)}
_OWN_LAW = BY_CRACK | {"crack_growth.paris_coefficient": 3e-13}
_OWN_LAW |= without("crack_growth.law", "crack_growth.constants", "crack_growth.medium")
_CODE_LAW = BY_CRACK | without("crack_growth.paris_coefficient")
_MARKED = {
    METHOD: "total-life",
    LOAD: "constant",
    IN_EVENT: False,
    "tests.file": "marked-tests.csv",
    "tests.runout_column": "first",
    "tests.runout_value": "b",
}
_MARKS = "It says how the file is read, and leaves the joint as it is."
WITH_TESTS = {METHOD: "total-life", **_CONSTANT, "tests.file": "tests.csv"}

ANALYSIS_ROWS = [
    neither("version", (1,), "It names the file's format, of which there is one."),
    neither("name", ("one", "other"), "It is a label.", shows_in=("life", "case")),
    neither(METHOD, tuple(METHODS), MODELS, _CONSTANT),
    neither(
        "analysis.mean_stress_model", ("swt", "morrow", "none"), MODELS, {METHOD: "strain-life"}
    ),
    later(
        "analysis.equivalent_stress",
        ("principal", "von-mises"),
        {METHOD: "basquin", LOAD: "torsion"},
    ),
    neither(
        "analysis.notch_strain_method",
        ("hoffmann-seeger", "fe"),
        MODELS,
        MESHED | _CONSTANT | {METHOD: "max-shear"},
        cost=Cost.SIMULATION,
    ),
    higher(
        "analysis.survival",
        (0.5, 0.9, 0.977, 0.999),
        {METHOD: ("design-curve", "total-life"), "design_curve.level": ABSENT},
    ),
    lower("analysis.allowable_damage", (1, 0.5, 0.2), {LOAD: ("history", "spectrum", "weibull")}),
    neither("analysis.spectral_method", ("dirlik", "tovo-benasciutti"), MODELS, {LOAD: "psd"}),
    later("analysis.spectral_method", ("tovo-benasciutti", "narrow-band"), {LOAD: "psd"}),
    higher("analysis.design_factor", (1, 2, 5)),
    neither(
        "analysis.curve_cycles",
        ([1e5, 1e6], [2e5, 2e6]),
        "It chooses the points of a curve, and leaves the joint as it is.",
        _CONSTANT,
        shows_in=("sn-curve", "stress_range"),
    ),
]

DESIGN_CURVE_ROWS = [
    neither(
        CODE,
        ("iiw", "en-1993", "dnv", "aashto", "asme"),
        MODELS,
        BY_CODE | _CONSTANT | without("design_curve.detail"),
    ),
    neither(CODE, ("bs-7608", "dnv"), MODELS, BY_CODE),
    neither(CODE, ("user",), MODELS, BY_CODE),
    neither(CODE, ("en-1999",), MODELS, BY_CODE),
    neither("design_curve.edition", (1993, 2014), MODELS, BY_CODE | {CODE: "bs-7608"}),
    neither("design_curve.edition", (2016, 2024), MODELS, BY_CODE | {CODE: "dnv"}),
    lower(
        "design_curve.detail",
        (90, 80, 71, 50),
        BY_CODE | _NOMINAL | {CODE: ("iiw", "en-1993", "user")},
    ),
    later("design_curve.detail", ("D", "F", "G"), BY_CODE | _NOMINAL | {CODE: ("dnv", "bs-7608")}),
    later("design_curve.detail", ("B", "C", "E"), BY_CODE | _NOMINAL | {CODE: "aashto"}),
    lower(
        "design_curve.root_detail",
        (45, 40, 36),
        _IIW | {TYPE: "load-carrying-cruciform", "joint.throat": (4, 6)},
    ),
    lower(
        "design_curve.shear_detail",
        (100, 80),
        BY_CODE | {CODE: ("iiw", "en-1993"), LOAD: ("torsion", "phase", "torsion history")},
    ),
    later(
        "design_curve.environment",
        ("air", "cathodic-protection", "free-corrosion"),
        BY_CODE | {CODE: "dnv"},
    ),
    later("design_curve.level", ("mean", "design"), BY_CODE | without("analysis.survival")),
    higher("design_curve.partial_factor", (1, 1.15, 1.35), BY_CODE),
    later("design_curve.consequence", ("low", "high"), _EN_FACTOR),
    later(
        "design_curve.safety_concept",
        ("damage-tolerant", "safe-life"),
        _EN_FACTOR | {"design_curve.consequence": ("high", "low")},
    ),
    higher(
        "design_curve.service_temperature", (20, 140, 200, 300), BY_CODE | {CODE: ("iiw", "dnv")}
    ),
    later(
        "design_curve.mean_stress_credit",
        ("code", "none"),
        BY_CODE
        | {
            CODE: ("iiw", "en-1993", "dnv", "bs-7608"),
            "residual_stress.condition": "stress-relieved",
            "residual_stress.initial": ABSENT,
        },
    ),
    # The design curve is given, so scatter lowers only what lies beyond its 97.7 %.
    higher("design_curve.log_life_sd", (0.15, 0.2, 0.3), _IIW | {"analysis.survival": 0.999}),
    higher("design_curve.thickness_exponent", (0, 0.2, 0.3), _IIW | {"joint.thickness": 30}),
    neither(
        "design_curve.stress_type",
        ("nominal", "hot-spot", "effective-notch"),
        MODELS,
        _IIW | {TYPE: "cruciform", "joint.thickness": 10, "design_curve.detail": ABSENT},
    ),
    higher(
        "design_curve.hot_spot_factor",
        (1, 1.2, 1.6),
        _HOT_SPOT | without("design_curve.surface_stresses"),
    ),
    higher(
        "design_curve.surface_stresses",
        ([1.2, 1.1], [1.4, 1.15]),
        _HOT_SPOT | without("design_curve.hot_spot_factor", "design_curve.hot_spot_type"),
    ),
    neither(
        "design_curve.hot_spot_type",
        ("a", "b"),
        "These are two places on a joint, each with its own rule.",
        _HOT_SPOT
        | {
            "design_curve.surface_stresses": [1.4, 1.2, 1.1],
            "design_curve.hot_spot_factor": ABSENT,
        },
    ),
    later("design_curve.improvement", ("grinding", "none"), _NO_FACTOR),
    later("design_curve.improvement", ("tig-dressing", "none"), _NO_FACTOR),
    later("design_curve.improvement", ("peening", "none"), _NO_FACTOR),
    later("design_curve.improvement", ("hfmi", "none"), _NO_FACTOR),
    lower(
        "design_curve.improvement_factor",
        (1.3, 1.15, 1),
        _IMPROVED | {"design_curve.improvement": ("grinding", "peening")},
    ),
    lower("design_curve.reference_cycles", (2e6, 1e6), _OWN_CURVE),
    neither(
        "design_curve.slopes",
        ([3], [4]),
        "The curve turns about its reference point, so one end rises as the other falls.",
        _OWN_CURVE | without("design_curve.knee_cycles"),
    ),
    higher(
        "design_curve.knee_cycles",
        ([2e6], [5e6], [1e7]),
        _OWN_CURVE | _LIGHT | {"design_curve.slopes": [3, 5]},
    ),
    higher("design_curve.cutoff_cycles", (1e7, 1e8, 1e9), _OWN_CURVE | _LIGHT),
]

CRACK_GROWTH_ROWS = [
    higher("crack_growth.initial_depth", (0.05, 0.15, 1, 3), BY_CRACK),
    lower("crack_growth.final_depth", (8, 6, 4), BY_CRACK),
    lower("crack_growth.aspect_ratio", (0.8, 0.4, 0.1, 0), BY_ANY_CRACK),
    neither(
        "crack_growth.crack_shape",
        ("free", "fixed"),
        "A free crack grows rounder if it starts long, and longer if it starts round.",
        BY_ANY_CRACK,
    ),
    lower(
        "crack_growth.compression_depth",
        (2, 1, 0.3),
        {METHOD: ("total-life", "crack-growth")}
        | {"residual_stress.initial": -100, "residual_stress.condition": ABSENT},
    ),
    neither("crack_growth.law", KEYS["crack_growth.law"].choices, MODELS, _CODE_LAW),
    later("crack_growth.constants", ("mean", "upper-bound"), _CODE_LAW),
    later("crack_growth.medium", ("air", "free-corrosion"), _CODE_LAW),
    higher("crack_growth.paris_coefficient", (1.5e-13, 3e-13, 5e-13), _OWN_LAW),
    # The range of K is always above 1 N/mm^1.5, so a higher power of it is larger.
    higher("crack_growth.paris_exponent", (2.8, 3, 3.2), _OWN_LAW),
    lower("crack_growth.threshold", (170, 63, 0), BY_CRACK),
]

TESTS_ROWS = [
    later("tests.file", ("tests.csv", "poor-tests.csv"), WITH_TESTS),
    neither("tests.runout_column", ("first", "second", "none"), _MARKS, _MARKED),
    neither("tests.runout_value", ("a", "b"), _MARKS, _MARKED),
]
