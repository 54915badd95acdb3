"""The keys of [material]."""

from tests.keys.table.row import (
    ABSENT,
    BY_CODE,
    BY_CRACK,
    BY_NOTCH,
    BY_STRAIN,
    CODE,
    METHOD,
    MODELS,
    later,
    lower,
    neither,
    without,
)

_STRONGER = "A stronger steel endures more, but feels a notch more and holds more residual stress."
_STIFFER = "A stiffer metal strains less under a stress, but its notch yields to a higher stress."
_CYCLIC = "A harder cyclic curve lowers the strain at the notch, and raises the stress there."
_MEASURES = ("hardness_hb", "hardness_hv", "hardness_hrb", "hardness_hrc", "hardness_traverse")
_NO_HARDNESS = without(*(f"material.{name}" for name in _MEASURES))
_HARDNESS_ALONE = _NO_HARDNESS | without("material.tensile_strength", "material.yield_strength")
_BY_HARDNESS = BY_NOTCH | _HARDNESS_ALONE
_TRAVERSE = _HARDNESS_ALONE | {METHOD: ("stress-life", "goodman", "gerber")}
_ESTIMATES = (
    "hardness",
    "modified-universal-slopes",
    "uniform-material-law",
    "medians",
    "tensile",
    "mcmahon-lawrence",
)
# With all six stated, a change of one leaves the others as they are.
_CONSTANTS = BY_STRAIN | {
    "material.fatigue_strength_coefficient": 900,
    "material.fatigue_strength_exponent": -0.09,
    "material.fatigue_ductility_coefficient": 0.5,
    "material.fatigue_ductility_exponent": -0.56,
    "material.cyclic_strength_coefficient": 1000,
    "material.cyclic_hardening_exponent": 0.16,
}
_BY_PARENT_CURVE = {METHOD: ("stress-life", "goodman", "gerber", "variable-kf")}
_PARENT_POINTS = _BY_PARENT_CURVE | {
    "material.sn_curve.stress_amplitude": [400, 220],
    "material.sn_curve.cycles": [1e4, 1e6],
    "material.sn_curve.endurance_limit": ABSENT,
}
_NO_PARENT_POINTS = _BY_PARENT_CURVE | without("material.sn_curve.cycles")
_IIW_RULE = BY_CODE | {CODE: "iiw"} | without("design_curve.detail", "material.yield_strength")

ROWS = [
    later(
        "material.metal",
        ("steel", "aluminium"),
        _IIW_RULE | _HARDNESS_ALONE,
        is_for_its_method=True,
    ),
    lower("material.fracture_toughness", (6000, 2000, 1000), BY_CRACK),
    neither("material.hardness_hb", (140, 170, 220), _STRONGER, _BY_HARDNESS),
    neither("material.hardness_hv", (150, 180, 230), _STRONGER, _BY_HARDNESS),
    neither("material.hardness_hrb", (78, 90), _STRONGER, _BY_HARDNESS),
    neither("material.hardness_hrc", (22, 30), _STRONGER, _BY_HARDNESS),
    neither("material.yield_strength", (300, 355, 460), _STRONGER, BY_NOTCH),
    lower(
        "material.yield_strength",
        (690, 460, 355, 235),
        BY_CODE | _NO_HARDNESS,
        is_for_its_method=True,
    ),
    neither("material.tensile_strength", (500, 600), _STRONGER, BY_NOTCH | _NO_HARDNESS),
    lower(
        "material.reduction_of_area",
        (0.7, 0.55, 0.4),
        BY_STRAIN | {"material.estimate": ("modified-universal-slopes", "tensile")},
    ),
    neither(
        "material.elastic_modulus",
        (195e3, 210e3),
        _STIFFER,
        BY_STRAIN | {"material.estimate": ("medians", "hardness")},
    ),
    neither(
        "material.estimate", _ESTIMATES, MODELS, BY_STRAIN | {"material.reduction_of_area": 0.55}
    ),
    lower("material.fatigue_strength_coefficient", (1000, 900, 800), _CONSTANTS),
    lower("material.fatigue_strength_exponent", (-0.08, -0.09, -0.11), _CONSTANTS),
    lower("material.fatigue_ductility_coefficient", (0.7, 0.5, 0.3), _CONSTANTS),
    lower("material.fatigue_ductility_exponent", (-0.5, -0.56, -0.65), _CONSTANTS),
    neither("material.cyclic_strength_coefficient", (900, 1100), _CYCLIC, BY_STRAIN),
    neither("material.cyclic_hardening_exponent", (0.13, 0.18), _CYCLIC, BY_STRAIN),
    neither(
        "material.hardness_traverse", ("traverse.csv", "soft-traverse.csv"), _STRONGER, _TRAVERSE
    ),
    neither(
        "material.strength_ratio",
        (3.2, 3.6),
        _STRONGER,
        _TRAVERSE | {"material.hardness_traverse": "traverse.csv"},
    ),
    lower("material.sn_curve.stress_amplitude", ([400, 220], [360, 198]), _PARENT_POINTS),
    lower("material.sn_curve.cycles", ([1e4, 1e6], [5e3, 5e5]), _PARENT_POINTS),
    lower("material.sn_curve.endurance_limit", (240, 200, 160), _NO_PARENT_POINTS),
]
