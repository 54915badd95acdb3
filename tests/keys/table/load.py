"""The keys of [load] and of its events."""

from tests.keys.table.row import (
    ABSENT,
    IN_EVENT,
    LOAD,
    METHOD,
    PLANE_METHODS,
    higher,
    later,
    lower,
    neither,
    without,
)

_CYCLE = ("max_stress", "min_stress", "stress_range", "stress_amplitude", "mean_stress")
_CHANNEL = "It chooses a channel, and channels have no order."
_STRAIN = "A strain's part adds to the shear on one plane, and takes from that on another."
_STRAINS = {METHOD: PLANE_METHODS, LOAD: "strains"}
_BY_TIME = {IN_EVENT: False, "load.required_cycles": ABSENT, "load.required_life": 3e7}
_IN_EVENT = {IN_EVENT: True}


def _component(table, constant, history, spectrum):
    """The rows of the axial load, of bending or of torsion. The others name kinds of load."""

    def cycle(**stated):
        absent = without(*(f"{table}.{name}" for name in (*_CYCLE, "stress_ratio")))
        return {LOAD: constant} | absent | {f"{table}.{name}": v for name, v in stated.items()}

    recorded = {LOAD: (history, spectrum)}
    one_channel = {LOAD: history, f"{table}.column": ABSENT}
    two_channels = {LOAD: history, f"{table}.history": "history.csv"}
    return [
        higher(f"{table}.max_stress", (90, 130, 170), cycle(min_stress=(10, -40))),
        lower(f"{table}.min_stress", (50, 10, -40), cycle(max_stress=130)),
        higher(f"{table}.stress_range", (60, 90, 120, 150), cycle(stress_ratio=(0.1, -1))),
        higher(f"{table}.stress_amplitude", (30, 50, 75), cycle(mean_stress=(60, 0))),
        higher(f"{table}.mean_stress", (0, 40, 90), cycle(stress_amplitude=(60, 40))),
        higher(f"{table}.stress_ratio", (-1, 0.1, 0.4), cycle(stress_range=(100, 70))),
        later(f"{table}.history", ("pulses.csv", "heavy-pulses.csv"), one_channel),
        neither(f"{table}.column", ("first", "second", 2), _CHANNEL, two_channels),
        later(f"{table}.spectrum", ("spectrum.csv", "heavy-spectrum.csv"), {LOAD: spectrum}),
        higher(f"{table}.scale", (0.7, 1, 1.3), recorded),
        higher(f"{table}.offset", (0, 30, 60), recorded),
    ]


def _strain(name, values):
    return neither(f"load.notch_strains.strain_{name}", values, _STRAIN, _STRAINS)


ROWS = [
    *_component("load", "constant", "history", "spectrum"),
    *_component("load.bending", "bending", "bending history", "bending spectrum"),
    *_component("load.torsion", "torsion", "torsion history", "torsion spectrum"),
    neither(
        "load.bending.phase",
        (0, 60, 180),
        "A phase that relieves one face loads the other.",
        {LOAD: "phase"},
    ),
    neither(
        "load.torsion.phase",
        (0, 45, 90),
        "A phase lowers the peak stress, but turns the principal axes.",
        {LOAD: "phase"},
    ),
    later("load.psd", ("psd.csv", "heavy-psd.csv"), {LOAD: "psd"}),
    higher("load.weibull.shape", (0.8, 1, 1.3), {LOAD: "weibull"}),
    higher("load.weibull.largest_range", (180, 240, 300), {LOAD: "weibull"}),
    higher("load.weibull.cycles", (1e5, 1e6, 1e7), {LOAD: "weibull"}),
    higher(
        "load.required_cycles",
        (1e4, 1e5, 1e6, 1e7),
        {LOAD: ("constant", "levels", "bending", "model"), IN_EVENT: False},
    ),
    higher(
        "load.required_life",
        (1e6, 3e7, 1e9),
        {LOAD: ("history", "spectrum", "psd", "weibull"), "load.required_cycles": ABSENT},
    ),
    higher("load.frequency", (0.01, 0.03, 0.1), _BY_TIME | {LOAD: ("constant", "levels", "phase")}),
    lower("load.duration", (3600, 600, 100), {LOAD: ("history", "spectrum", "weibull")}),
    _strain("xx", (0.0015, 0.002)),
    _strain("yy", (-0.0003, -0.0009)),
    _strain("zz", (-0.0004, -0.001)),
    _strain("xy", (0.0005, 0.0015)),
    _strain("yz", (0.0005, 0.0015)),
    _strain("xz", (0.0005, 0.0015)),
    neither(
        "load.notch_strains.strain_normal",
        (-0.0002, -0.0005),
        _STRAIN,
        _STRAINS | {METHOD: "lohr-ellison"},
    ),
]

_LIFT = {"name": "lift", "repeats": 20, "stress_range": 110, "stress_ratio": 0.1}
_TRAVEL = {"name": "travel", "repeats": 50, "history": "pulses.csv"}
EVENT_ROWS = [
    later("load.event", ([_LIFT], [_LIFT, _TRAVEL]), {LOAD: "events"}),
    higher("load.event.repeats", (5, 20, 200), _IN_EVENT),
    neither(
        "load.event.name",
        ("first", "second"),
        "It is a label.",
        _IN_EVENT,
        shows_in=("life", "events"),
    ),
]
