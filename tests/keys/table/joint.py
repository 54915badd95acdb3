"""The keys of [joint] and [residual_stress]."""

from tests.keys.table.row import (
    ABSENT,
    BY_CODE,
    BY_NOTCH,
    BY_RULE,
    CODE,
    IN_EVENT,
    LOAD,
    METHOD,
    MODELS,
    NOTCH_METHODS,
    TYPE,
    Cost,
    higher,
    later,
    lower,
    neither,
    without,
)
from weldfat.core.joint_types import JOINT_TYPES

_BUTT = {TYPE: ("butt", "single-butt")}
_FILLET = {TYPE: ("cruciform", "tee")}
_CARRYING = {TYPE: "load-carrying-cruciform"}
_GUSSET = {TYPE: "longitudinal-attachment"}
_BY_BEAD = {METHOD: (*NOTCH_METHODS, "design-curve", "crack-growth")}
_BY_ROOT = {METHOD: ("design-curve", "crack-growth", "total-life")} | _CARRYING
_NO_FACTOR = without("joint.kt", "joint.kf", "joint.stress_path")
_BEAD = _BY_BEAD | _NO_FACTOR
_BY_EN_RULE = BY_RULE | {CODE: ("en-1993", "dnv", "iiw")}
_BUTT_RULE = _BY_EN_RULE | _BUTT
_STRAIGHT = without("joint.axial_misalignment", "joint.angular_misalignment")
_PLATES = {TYPE: ("cruciform", "butt", "load-carrying-cruciform", "single-butt")}
_OFFSET = _PLATES | {METHOD: _BY_BEAD[METHOD]}
_KINK = _PLATES | {"joint.angular_misalignment": (2, 1), "joint.span": (600, 200)}
_BENT = BY_NOTCH | {LOAD: "bending"}
_TWISTED = {METHOD: ("basquin", "max-shear", "lohr-ellison"), LOAD: "torsion"}
_TREATED = {TYPE: ("cruciform", "tee", "butt", "longitudinal-attachment")} | without(
    "design_curve.improvement", "design_curve.improvement_factor"
)

# Elastic finite elements are solved for this one joint, so that its few meshes are cached.
MESHED = (
    BY_NOTCH
    | _NO_FACTOR
    | {TYPE: "tee", "joint.thickness": 10, "joint.mesh_edges": 8}
    | without("joint.toe_radius", "joint.flank_angle", "joint.leg_length", "joint.throat")
    | without("joint.attachment_thickness", "joint.undercut", "joint.profile", "joint.kt_method")
    | without("joint.treatment")
)
_SCANNED = MESHED | {"joint.profile": "scan.csv"}

_DEPTHS = (0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1, 1.4, 2, 3, 5, 10, 30)  # mm
_PATH = [[depth, round(90 + 210 / (1 + 8 * depth**2), 1)] for depth in _DEPTHS]
_HIGH_PATH = [[depth, 1.2 * stress] for depth, stress in _PATH]
_PATHS = (_PATH, _HIGH_PATH)
_ON_PATH = (
    BY_NOTCH
    | _NO_FACTOR
    | {
        "joint.kf_method": ("critical-distance", "volumetric"),
        "joint.stress_path": _PATH,
        "joint.stress_path_bending": _PATH,
        "joint.stress_path_torsion": _PATH,
        "joint.stress_path_nominal": 100,
    }
)
_AT_DISTANCE = _ON_PATH | {"joint.kf_method": "critical-distance"}
_BY_LOAD = ([[100, 2.2], [300, 1.8]], [[100, 2.8], [300, 2.2]])
_VARIABLE_KF = {METHOD: "variable-kf"}

_WHICH_TYPE = "Which joint is worse depends on its load and its sizes."
_WITH_A_BEAD = tuple(name for name, kind in JOINT_TYPES.items() if kind.bead)
_WITHOUT_A_BEAD = tuple(name for name in JOINT_TYPES if name not in _WITH_A_BEAD)
_BY_CLASS_ALONE = {METHOD: "design-curve", LOAD: "constant"}
_ANY_TYPE = {METHOD: ("strain-life", "stress-life", "basquin"), LOAD: "constant", "joint.kf": 2}
_BY_RESIDUAL = {METHOD: ("strain-life", "stress-life", "goodman", "crack-growth", "total-life")}

JOINT_ROWS = [
    neither(TYPE, _WITH_A_BEAD, _WHICH_TYPE, _ANY_TYPE),
    neither(TYPE, ("cruciform", *_WITHOUT_A_BEAD), _WHICH_TYPE, _BY_CLASS_ALONE),
    neither(TYPE, ("cruciform", "butt", "tee"), _WHICH_TYPE, BY_NOTCH),
    neither(
        "joint.thickness",
        (10, 16, 30),
        "A thick plate has the sharper notch, but an offset or a crack matters less in it.",
        BY_NOTCH,
    ),
    higher(
        "joint.thickness",
        (10, 30, 60),
        BY_CODE | _FILLET | _STRAIGHT | {CODE: "iiw", "design_curve.detail": 80},
        is_for_its_method=True,
    ),
    later("joint.treatment", ("grinding", "none"), _TREATED),
    later("joint.treatment", ("tig-dressing", "none"), _TREATED),
    later("joint.treatment", ("peening", "none"), _TREATED),
    later("joint.treatment", ("hfmi", "none"), _TREATED),
    later("joint.treatment", ("ground-flush", "none"), _TREATED | {TYPE: "butt"}),
    lower("joint.toe_radius", (2, 1, 0.5), _BEAD),
    higher("joint.flank_angle", (30, 45, 55), _BEAD | _FILLET),
    higher("joint.undercut", (0, 0.1, 0.3), MESHED, cost=Cost.MESH),
    neither(
        "joint.cap_width",
        (14, 20),
        "A wide cap draws more stress to its toe, but at the same height it is flatter.",
        _BEAD | _BUTT,
    ),
    higher("joint.cap_height", (1, 2, 3), _BEAD | _BUTT),
    lower("joint.leg_length", (12, 8, 5), _BY_ROOT | without("joint.throat")),
    lower("joint.throat", (9, 6, 4), _BY_ROOT | without("joint.leg_length")),
    lower("joint.penetration", (4, 2, 0), _BY_ROOT | {"joint.throat": (4, 6)}),
    higher("joint.attachment_thickness", (8, 12, 20), _BEAD | _FILLET),
    higher("joint.attachment_length", (60, 140, 320), _GUSSET),
    neither(
        "joint.attachment_faces",
        ("one", "both"),
        "Two gussets draw more stress than one, but one alone also bends a wide plate.",
        BY_NOTCH | _NO_FACTOR | _GUSSET,
    ),
    higher("joint.loaded_width", (60, 100, 200), BY_NOTCH | _NO_FACTOR | _GUSSET),
    later("joint.attachment_position", ("face", "edge"), BY_RULE | _GUSSET),
    later(
        "joint.attachment_end",
        ("sniped", "square"),
        _BY_EN_RULE | _GUSSET | {"joint.attachment_length": (140, 320)},
    ),
    later(
        "joint.inspection",
        ("ndt", "visual", "none"),
        BY_RULE | {TYPE: ("single-butt", "butt"), CODE: ("iiw", "dnv")},
    ),
    neither(
        "joint.backing",
        ("none", "tacked", "ceramic"),
        "A backing makes a sound root, but its strip is a notch of its own.",
        BY_RULE | {TYPE: "single-butt"},
    ),
    later("joint.backing", ("tacked", "fillet-welded"), _BY_EN_RULE | {TYPE: "single-butt"}),
    later(
        "joint.fabrication",
        ("shop", "site"),
        _BUTT_RULE | {"joint.inspection": "ndt", "joint.cap_height": 1, "joint.cap_width": 20},
    ),
    neither(
        "joint.lap_welds",
        ("side", "transverse"),
        "These are two details, which the codes rank differently.",
        BY_RULE | {TYPE: "lap"},
    ),
    neither(
        "joint.lap_plate",
        ("overlapping", "main"),
        "It chooses the plate that is checked, and leaves the joint as it is.",
        _BY_EN_RULE | {TYPE: "lap"},
    ),
    neither(
        "joint.outer_diameter",
        (100, 200),
        "A wide tube's wall bends more at the plate, but is held less by its own hoop.",
        MESHED | {TYPE: "tube-to-plate"},
        cost=Cost.MESH,
    ),
    neither(
        "joint.profile",
        ("scan.csv", "large-scan.csv"),
        "A contour has many dimensions, and no order.",
        MESHED,
        cost=Cost.MESH,
    ),
    neither(
        "joint.profile_smoothing",
        (0.15, 0.3),
        "It says how the scan is read, and leaves the joint as it is.",
        _SCANNED,
        cost=Cost.MESH,
    ),
    neither(
        "joint.profile_plate",
        ("left", "right", "top", "bottom"),
        "It says how the scan lies, and leaves the joint as it is.",
        _SCANNED,
        cost=Cost.MESH,
    ),
    higher("joint.axial_misalignment", (0, 0.3, 1, 2), _OFFSET),
    higher("joint.offset_restraint", (3, 4.5, 6), _OFFSET | {"joint.axial_misalignment": (2, 1)}),
    higher("joint.angular_misalignment", (0, 0.3, 1, 2), _KINK),
    higher("joint.span", (200, 600, 1000), _KINK),
    later("joint.span_ends", ("fixed", "pinned"), _KINK),
    higher("joint.kt", (1.5, 2.5, 4), BY_NOTCH | _NO_FACTOR),
    higher("joint.kt_bending", (1.5, 2.5, 4), _BENT | without("joint.kf_bending")),
    higher("joint.kt_torsion", (1.3, 2, 3), _TWISTED | without("joint.kf_torsion")),
    higher("joint.kf", (1.3, 2, 3), BY_NOTCH | _NO_FACTOR),
    higher("joint.kf_bending", (1.3, 2, 3), _BENT),
    higher("joint.kf_torsion", (1.2, 1.8, 2.5), _TWISTED),
    neither("joint.kt_method", ("fe", "formula"), MODELS, BY_NOTCH | _NO_FACTOR | _FILLET),
    neither(
        "joint.mesh_edges",
        (8, 9),
        "It sets the mesh, and leaves the joint as it is.",
        MESHED,
        cost=Cost.MESH,
    ),
    neither("joint.kf_method", ("peterson", "neuber"), MODELS, BY_NOTCH | _NO_FACTOR),
    later("joint.kf_method", ("peterson", "worst-case"), MESHED, cost=Cost.MESH),
    neither("joint.kf_method", ("volumetric", "critical-distance"), MODELS, _ON_PATH),
    higher("joint.stress_path", _PATHS, _ON_PATH),
    higher("joint.stress_path_bending", _PATHS, _ON_PATH | _BENT),
    higher("joint.stress_path_torsion", _PATHS, _ON_PATH | _TWISTED | without("joint.kf_torsion")),
    lower("joint.stress_path_nominal", (100, 80), _ON_PATH),
    lower("joint.critical_distance", (0.6, 0.3, 0.1), _AT_DISTANCE),
    neither("joint.critical_distance_rule", ("point", "line"), MODELS, _AT_DISTANCE),
    later(
        "joint.volumetric_weight",
        ("printed", "pluvinage"),
        _ON_PATH | {"joint.kf_method": "volumetric"},
    ),
    higher("joint.kt_by_load", _BY_LOAD, _VARIABLE_KF | without("joint.kf_by_load")),
    higher("joint.kf_by_load", _BY_LOAD, _VARIABLE_KF | without("joint.kt_by_load")),
]

RESIDUAL_STRESS_ROWS = [
    higher(
        "residual_stress.initial",
        (-100, 0, 100, 280),
        _BY_RESIDUAL | {"residual_stress.condition": ABSENT},
    ),
    later(
        "residual_stress.condition",
        ("stress-relieved", "as-welded"),
        {METHOD: (*_BY_RESIDUAL[METHOD], "design-curve"), "residual_stress.initial": ABSENT},
    ),
    neither(
        "residual_stress.rule",
        ("lawrence", "seeger", "reemsnyder"),
        MODELS,
        {METHOD: ("strain-life", "total-life")},
    ),
    later(
        "residual_stress.relaxation",
        ("yield", "none"),
        {METHOD: ("stress-life", "goodman", "gerber", "crack-growth", "total-life")}
        | {"joint.treatment": ABSENT, "residual_stress.initial": ABSENT},
    ),
    higher(
        "residual_stress.relaxation",
        ([[0, 200], [400, 0]], [[0, 280], [400, 100]]),
        {METHOD: ("stress-life", "goodman", "gerber")},
    ),
    neither(
        "residual_stress.relaxation",
        ("yield", "fe"),
        MODELS,
        MESHED | {METHOD: "stress-life", LOAD: "constant", IN_EVENT: False},
        cost=Cost.SIMULATION,
    ),
]

# The keys that change a Kt from finite elements, which has some noise from the mesh.
SHAPE_KEYS = (
    "joint.toe_radius",
    "joint.flank_angle",
    "joint.undercut",
    "joint.cap_height",
    "joint.leg_length",
    "joint.throat",
    "joint.penetration",
    "joint.attachment_thickness",
    "joint.attachment_length",
    "joint.loaded_width",
)
