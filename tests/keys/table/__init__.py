"""The table of keys: test values, what each key needs in order to act, and which way is worse.

The keys that an event, a seam or the specimens take from the case take its rows too.
"""

from tests.keys.table import joint, load, material, methods, model, welding
from tests.keys.table.row import ABSENT, IN_EVENT, LOAD, TYPE, Cost, Place, Worse
from weldfat.case.schema.model import SEAMS_OWN

_NOT_IN_EVENTS = ("load.required", "load.notch_strains")
_SPECIMENS = (
    "Worse specimens with the same results speak for a better joint, "
    "but tests that are less like the joint count for less."
)


def _in_event(row):
    needs = row.needs | {IN_EVENT: True}
    if row.key == "load.frequency":  # the events' own times then add up to that of a pass
        needs["load.duration"] = ABSENT
    return row._replace(needs=needs, place=Place.EVENT)


def _in_seam(row):
    needs = {key: value for key, value in row.needs.items() if not key.startswith("load.")}
    needs |= {LOAD: "model", "model.seam": ABSENT}
    needs.pop("joint.thickness", None)  # the mesh has its own
    return row._replace(needs=needs, place=Place.SEAM)


def _of_specimens(row):
    needs = row.needs | methods.WITH_TESTS
    if row.needs.get(LOAD) == "bending":
        needs[LOAD] = "bending"
    if row.needs.get(TYPE) in ("lap", "tube-to-plate"):  # total-life is not drawn for these
        del needs[TYPE]
    if row.key == TYPE:  # specimens of another type cannot share a typed factor
        needs.pop("joint.kf", None)
        row = row._replace(values=("cruciform", "butt", "single-butt", "tee"))
    return row._replace(needs=needs, worse=Worse.NEITHER, reason=_SPECIMENS, place=Place.SPECIMENS)


_OWN = {
    "material": material.ROWS,
    "joint": joint.JOINT_ROWS,
    "residual-stress": joint.RESIDUAL_STRESS_ROWS,
    "load": load.ROWS,
    "events": load.EVENT_ROWS,
    "analysis": methods.ANALYSIS_ROWS,
    "design-curve": methods.DESIGN_CURVE_ROWS,
    "crack-growth": methods.CRACK_GROWTH_ROWS,
    "tests": methods.TESTS_ROWS,
    "model": model.ROWS,
    "welding": welding.ROWS,
}
OWN_ROWS = [row for rows in _OWN.values() for row in rows]
_EVENTS = [_in_event(row) for row in load.ROWS if not row.key.startswith(_NOT_IN_EVENTS)]
_SEAMS = [_in_seam(row) for row in OWN_ROWS if row.key.startswith(SEAMS_OWN)]
_TESTED = [
    _of_specimens(row) for row in OWN_ROWS if row.key.startswith(("joint.", "residual_stress."))
]
_BY_SUBJECT = _OWN | {
    "events": load.EVENT_ROWS + _EVENTS,
    "tests": methods.TESTS_ROWS + _TESTED,
    "seams": _SEAMS,
}
ROWS = [row for rows in _BY_SUBJECT.values() for row in rows]

# The rows that one test draws from. Those that cost more are families of their own.
FAMILIES = {
    subject: [row for row in rows if row.cost is Cost.PLAIN]
    for subject, rows in _BY_SUBJECT.items()
    if subject != "welding"
}
FAMILIES["meshed"] = [row for row in ROWS if row.cost is Cost.MESH]
FAMILIES["simulated"] = [row for row in ROWS if row.cost is Cost.SIMULATION]
