"""The keys of [model], of its seams and of its loads."""

from tests.keys.table.row import ABSENT, LOAD, MODELS, higher, later, lower, neither, without

_MODEL = {LOAD: "model"}
_RECORDED = {LOAD: "model history"}
_ANY = {LOAD: ("model", "model history")}
_PLACE = "It chooses what is assessed, and leaves the joint as it is."
_SPACING = "Other points may lie nearer to the peak of stress, or farther from it."
_UNIT = "It says how the file is read, and leaves the joint as it is."
_LEFT = {"name": "left", "near": [-12, 4, 0]}
_RIGHT = {"name": "right", "near": [12, 4, 0]}
_PULL = {"step": 1, "max_factor": 1, "min_factor": 0.1}
_BEND = {"step": 2, "max_factor": 1, "min_factor": 0}
_OWN_SEAMS = _ANY | without("model.seam.near", "model.seam.name", "model.seam.points")
_OWN_LOADS = _MODEL | without(*(f"model.load.{name}" for name in (*_PULL, "name")))
_BY_NEAR = _ANY | {"model.seam": ABSENT, "model.seam.points": ABSENT}
_BY_POINTS = _ANY | {"model.seam": ABSENT, "model.seam.near": ABSENT}
_ONE_SEAM = _ANY | {"model.seam": ABSENT}
_ONE_LOAD = _MODEL | {"model.load": ABSENT}

ROWS = [
    later("model.file", ("tee.frd", "heavy-tee.frd"), _ANY),
    neither("model.length_unit", ("mm", "cm"), _UNIT, _BY_NEAR),
    later("model.stress_unit", ("psi", "MPa"), _ANY),
    neither("model.rule", ("linearised", "0.4t-1.0t", "0.5t-1.5t"), MODELS, _ANY),
    neither("model.spacing", (3, 8), _SPACING, _ANY | without("model.seam.spacing")),
    later("model.seam", ([_LEFT], [_LEFT, _RIGHT]), _OWN_SEAMS),
    later("model.load", ([_PULL], [_PULL, _BEND]), _OWN_LOADS),
    neither("model.seam.name", ("a", "b"), "It is a label.", _ONE_SEAM, shows_in=("life", "seam")),
    neither("model.seam.near", ([-12, 4, 0], [12, 4, 0]), _PLACE, _BY_NEAR),
    neither(
        "model.seam.points",
        ("left-toe.csv", "right-toe.csv"),
        _PLACE,
        _BY_POINTS,
    ),
    neither(
        "model.seam.toward",
        ([1, 0, 0], [-1, 0, 0]),
        _PLACE,
        _BY_POINTS | {"model.seam.points": "on-the-plate.csv"},
    ),
    neither(
        "model.seam.thickness",
        (10, 8),
        "It moves the points at which the stress is read, to a higher stress or a lower one.",
        _ONE_SEAM,
    ),
    neither("model.seam.spacing", (3, 8), _SPACING, _ONE_SEAM),
    neither("model.load.name", ("a", "b"), "It is a label.", _ONE_LOAD),
    neither("model.load.step", (1, 2), "It chooses a load, and loads have no order.", _ONE_LOAD),
    higher("model.load.max_factor", (0.7, 1, 1.3), _ONE_LOAD),
    lower("model.load.min_factor", (0.3, 0.1, -0.4), _ONE_LOAD),
    later(
        "model.load.history",
        ("pulses.csv", "heavy-pulses.csv"),
        _RECORDED | without("model.load.column"),
    ),
    neither(
        "model.load.column",
        ("first", "second"),
        "It chooses a channel, and channels have no order.",
        _RECORDED | {"model.load.history": "history.csv"},
    ),
    higher("model.load.scale", (0.006, 0.008, 0.01), _RECORDED),
]
