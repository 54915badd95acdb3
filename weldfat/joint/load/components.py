"""Which kinds of load a case states, and by which keys."""

import numpy as np

from weldfat.case.schema.load import Stresses
from weldfat.case.values import Events
from weldfat.core.arrays import floats
from weldfat.worksheet.sheet import Worksheet

TABLES = {"axial": "load", "bending": "load.bending", "torsion": "load.torsion"}
MISALIGNMENTS = ("joint.axial_misalignment", "joint.angular_misalignment")
PHASES = ("load.bending.phase", "load.torsion.phase")
EVENTS = "load.event"
_SERVICE = ("history", "spectrum", "scale", "offset")


def event_sheets(sheet: Worksheet) -> list[tuple[Worksheet, float]]:
    """For each event, a worksheet of one joint with that load alone, and its repeats."""
    events = sheet.peek(EVENTS)
    if not isinstance(events, Events):
        return []
    first = sheet.joints.take(np.zeros(1, dtype=np.int64))
    kept = {
        key: value
        for key, value in first.values.items()
        if key != "name" and not key.startswith("load.")
    }
    sheets = []
    for load, repeats in events.each:
        joint = first._replace(values={**kept, **load})
        sheets.append((Worksheet(joint), repeats))
    return sheets


def is_seam(sheet: Worksheet) -> bool:
    """Whether each joint is a point on one toe, whose stress is the structural one there."""
    return sheet.joints.points is not None


def takes_shear(sheet: Worksheet) -> bool:
    """Whether the case's method has a rule for a model's shear stress."""
    is_code = sheet.peek("analysis.method") == "design-curve"
    return is_code and sheet.peek("design_curve.code") in ("iiw", "en-1993")


def has_own_column(sheet: Worksheet, component: str) -> bool:
    """Whether bending or torsion names another channel than the axial load does."""
    axial = sheet.peek("load.column")
    own = sheet.peek(f"{TABLES[component]}.column")
    return axial is not None and own is not None and axial != own


def stated_keys(sheet: Worksheet, component: str) -> list[str]:
    """The keys with which the case states one component's cycle."""
    keys = (f"{TABLES[component]}.{name}" for name in Stresses.__struct_fields__)
    return [key for key in keys if sheet.has(key)]


def loaded_components(sheet: Worksheet) -> list[str]:
    """The components that the case has. The output's stresses refer to the first."""
    if is_seam(sheet):
        return list(TABLES) if takes_shear(sheet) else ["axial", "bending"]
    events = event_sheets(sheet)
    if not events:
        return [component for component in TABLES if _is_stated(sheet, component)]
    in_any_event: set[str] = set()
    for event, _ in events:
        in_any_event.update(loaded_components(event))
    return [component for component in TABLES if component in in_any_event]


def _is_stated(sheet: Worksheet, component: str) -> bool:
    """Whether any key gives this component a cycle or a service load."""
    if stated_keys(sheet, component) or has_own_column(sheet, component):
        return True
    if any(sheet.has(f"{TABLES[component]}.{name}") for name in _SERVICE):
        return True
    return component == "axial" and (sheet.has("load.psd") or sheet.has("load.weibull"))


def service_keys(sheet: Worksheet) -> list[str]:
    """The keys that name a load other than a constant amplitude."""
    keys = [EVENTS]
    for table in TABLES.values():
        keys += [f"{table}.history", f"{table}.spectrum"]
    keys += ["load.psd", "load.weibull"]
    return [key for key in keys if sheet.has(key)]


def is_misaligned(sheet: Worksheet) -> bool:
    """Whether an axial load bends the joint."""
    stated = [floats(sheet.peek(key)) for key in MISALIGNMENTS if sheet.has(key)]
    if not sheet.has("joint.thickness"):
        # A joint that is stated to be straight needs no thickness.
        stated = [values for values in stated if values.any()]
    return bool(stated) and "axial" in loaded_components(sheet)


def is_loaded(sheet: Worksheet, component: str) -> bool:
    """Whether the toe sees an "axial", "bending" or "torsion" stress."""
    return component in loaded_components(sheet) or (
        component == "bending" and is_misaligned(sheet)
    )
