"""What makes a whole case around a few keys: a method, a kind of load, a code and a joint.

Each choice has needs, as a key has, and usual values for the keys that no need speaks of.
"""

from typing import NamedTuple

from tests.keys.table.row import ABSENT, CODE, IN_EVENT, LOAD, METHOD, TYPE


class Choice(NamedTuple):
    needs: dict
    usual: dict


def _load(usual, may_be_event=True):
    return Choice({} if may_be_event else {IN_EVENT: False}, usual)


def _cycle(table, ranges, ratios):
    return {f"{table}.stress_range": ranges, f"{table}.stress_ratio": ratios}


_FOR_CYCLES = {"load.required_cycles": 1e6}
_FOR_TIME = {"load.required_life": 3e7, "load.duration": 600}
_AXIAL = _FOR_CYCLES | _cycle("load", (140, 90, 180), (0.1, -1, 0.4))
_LIGHT = _FOR_CYCLES | _cycle("load", (90, 50), (0.1, -1))
_BENDING = _cycle("load.bending", (80, 40), (0.1, -1))
_IN_SHEAR = {"design_curve.shear_detail": 100, "joint.kf_torsion": 1.5}
_TORSION = _IN_SHEAR | _cycle("load.torsion", (70, 40), (0.1, -1))
_PHASES = {"load.bending.phase": (0, 90, 180), "load.torsion.phase": (90, 0)}
_HISTORY = _FOR_TIME | {"load.history": "pulses.csv"}
_AMPLITUDES = {"xx": 15e-4, "yy": -3e-4, "zz": -6e-4, "xy": 5e-4, "yz": 0, "xz": 0}
_STRAINS = {f"load.notch_strains.strain_{axes}": value for axes, value in _AMPLITUDES.items()}
_MODEL = {
    "model.file": "tee.frd",
    "model.length_unit": "mm",
    "model.stress_unit": "MPa",
    "model.seam.near": [-12, 4, 0],
    "model.load.step": 1,
    "joint.thickness": ABSENT,
}
_IN_MODEL = {IN_EVENT: False}
_FACTORS = {"model.load.max_factor": (1, 0.7), "model.load.min_factor": (0.1, -0.4)}
_RECORDED = {"model.load.history": "pulses.csv", "model.load.scale": 0.008}
_WEIBULL = {
    "load.weibull.shape": 1,
    "load.weibull.largest_range": 240,
    "load.weibull.cycles": 1e6,
    "load.duration": 3e6,
}

LOADS = {
    "constant": _load(_AXIAL),
    "levels": _load(_AXIAL | {"load.stress_range": [80, 150, 110]}, may_be_event=False),
    "compressive": _load(_AXIAL | {"load.stress_ratio": (-3, 4)}),
    "bending": _load(_LIGHT | _BENDING),
    "torsion": _load(_LIGHT | _TORSION),
    "phase": _load(_LIGHT | _BENDING | _TORSION | _PHASES),
    "strains": _load(_AXIAL | _STRAINS, may_be_event=False),
    "history": _load(_HISTORY),
    "bending history": _load(_HISTORY | {"load.bending.history": "pulses.csv"}),
    "torsion history": _load(_HISTORY | _IN_SHEAR | {"load.torsion.history": "pulses.csv"}),
    "spectrum": _load(_FOR_TIME | {"load.spectrum": "spectrum.csv"}),
    "bending spectrum": _load(_FOR_TIME | {"load.bending.spectrum": "spectrum.csv"}),
    "torsion spectrum": _load(_FOR_TIME | _IN_SHEAR | {"load.torsion.spectrum": "spectrum.csv"}),
    "psd": _load(_FOR_TIME | {"load.psd": "psd.csv"}),
    "weibull": _load(_FOR_TIME | _WEIBULL),
    "events": _load(
        _FOR_TIME | {"load.event": [{"repeats": 20, "stress_range": 110, "stress_ratio": 0.1}]},
        may_be_event=False,
    ),
    "model": Choice(_IN_MODEL, _FOR_CYCLES | _MODEL | _FACTORS),
    "model history": Choice(_IN_MODEL, _FOR_TIME | _MODEL | _RECORDED),
}

_MODELLED = (
    "cruciform",
    "butt",
    "tee",
    "load-carrying-cruciform",
    "single-butt",
    "longitudinal-attachment",
)
_ONE_CYCLE = ("constant", "levels", "compressive", "bending")
_SERVICE = ("history", "bending history", "spectrum", "bending spectrum", "psd", "weibull")
_NORMAL = (*_ONE_CYCLE, *_SERVICE, "events", "model", "model history")
_SHEAR = ("torsion", "phase", "torsion history", "torsion spectrum")
_STEEL = {"material.metal": (ABSENT, "steel")}
_ANY_NORMAL = Choice(_STEEL | {TYPE: _MODELLED, LOAD: _NORMAL}, {})
_PLANE = Choice(
    _STEEL | {TYPE: _MODELLED, LOAD: (*_NORMAL, "torsion", "torsion spectrum", "strains")}, {}
)
# Without this curve, variable-kf would solve plastic finite elements.
_KF_BY_LOAD = {"joint.kf_by_load": [[100, 2.2], [300, 1.8]]}

METHODS = {
    "design-curve": Choice({LOAD: (*_NORMAL, *_SHEAR)}, {}),
    "strain-life": _ANY_NORMAL._replace(
        needs=_ANY_NORMAL.needs | {TYPE: (*_MODELLED, "tube-to-plate")}
    ),
    "basquin": Choice(_STEEL | {TYPE: _MODELLED, LOAD: (*_NORMAL, *_SHEAR)}, {}),
    "max-shear": _PLANE,
    "lohr-ellison": _PLANE,
    "kandil-brown-miller": _PLANE,
    "goodman": _ANY_NORMAL,
    "gerber": _ANY_NORMAL,
    "stress-life": _ANY_NORMAL,
    "variable-kf": _ANY_NORMAL._replace(usual=_KF_BY_LOAD),
    "crack-growth": _ANY_NORMAL,
    "total-life": _ANY_NORMAL,
    "all": Choice(
        _STEEL | {TYPE: _MODELLED, LOAD: (*_ONE_CYCLE, "history"), IN_EVENT: False}, _KF_BY_LOAD
    ),
}

_PLAIN = Choice({}, {})
_NORMAL_ONLY = Choice({LOAD: _NORMAL}, {})
CODES = {
    "iiw": _PLAIN,
    "en-1993": _PLAIN,
    "dnv": _NORMAL_ONLY,
    "bs-7608": Choice({LOAD: _NORMAL, "design_curve.detail": ("F", "D", "G")}, {}),
    "aashto": _NORMAL_ONLY,
    "asme": _NORMAL_ONLY,
    "user": Choice(
        {LOAD: _NORMAL, "design_curve.detail": (71, 90, 80, 50)},
        {
            "design_curve.slopes": [3],
            "design_curve.root_detail": 36,
            "design_curve.log_life_sd": 0.2,
        },
    ),
    "en-1999": Choice(
        {METHOD: "design-curve", LOAD: _NORMAL, TYPE: ("cruciform", "butt", "tee")}
        | {"material.metal": "aluminium", "design_curve.detail": "36-3.4"},
        {"material.yield_strength": 240},
    ),
}

TYPES = dict.fromkeys(_MODELLED, _PLAIN) | {
    "longitudinal-attachment": Choice({}, {"joint.attachment_length": 140}),
    "tube-to-plate": Choice(
        {CODE: "iiw", "design_curve.detail": (71, 50)}, {"joint.outer_diameter": 100, "joint.kf": 2}
    ),
    "cover-plate": Choice({}, {"joint.attachment_thickness": 8}),
    "lap": Choice({}, {"joint.attachment_length": 140}),
}
_EVENT_USUAL = {"load.required_cycles": ABSENT, "load.event.repeats": 20} | _FOR_TIME

# In the order in which they are chosen. A later choice's usual values win.
DIMENSIONS = {
    METHOD: METHODS,
    TYPE: TYPES,
    CODE: CODES,
    LOAD: LOADS,
    IN_EVENT: {False: _PLAIN, True: Choice({}, _EVENT_USUAL)},
}
USUAL = {
    "material.yield_strength": 355,
    "joint.thickness": (10, 16, 30),
    "residual_stress.condition": ("as-welded", "stress-relieved"),
}
# How much more often than others a value is chosen.
WEIGHTS = {(METHOD, "design-curve"): 4, (METHOD, "strain-life"): 2, (METHOD, "all"): 0.12}
WEIGHTS |= {(LOAD, "constant"): 5, (IN_EVENT, False): 6, (CODE, "iiw"): 2}
WEIGHTS |= {(LOAD, "model"): 0.5, (LOAD, "model history"): 0.3}
