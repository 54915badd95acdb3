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
    kept = {k: v for k, v in first.values.items() if k != "name" and not k.startswith("load.")}
    return [(Worksheet(first._replace(values={**kept, **v})), n) for v, n in events.each]


def is_seam(sheet: Worksheet) -> bool:
    """Whether each joint is a point on one toe, whose stress is the structural one there."""
    return sheet.joints.points is not None


def takes_shear(sheet: Worksheet) -> bool:
    """Whether the case's method has a rule for a model's shear stress."""
    is_code = sheet.peek("analysis.method") == "design-curve"
    return is_code and sheet.peek("design_curve.code") in ("iiw", "en-1993")


def has_own_column(sheet: Worksheet, component: str) -> bool:
    """Whether bending or torsion names another channel than the axial load does."""
    columns = sheet.peek("load.column"), sheet.peek(f"{TABLES[component]}.column")
    return None not in columns and columns[0] != columns[1]


def stated_keys(sheet: Worksheet, component: str) -> list[str]:
    """The keys with which the case states one component's cycle."""
    keys = (f"{TABLES[component]}.{name}" for name in Stresses.__struct_fields__)
    return [key for key in keys if sheet.has(key)]


def loaded_components(sheet: Worksheet) -> list[str]:
    """The components that the case has. The output's stresses refer to the first."""
    if is_seam(sheet):
        return list(TABLES)[: 3 if takes_shear(sheet) else 2]
    if events := event_sheets(sheet):
        return [c for c in TABLES if any(c in loaded_components(own) for own, _ in events)]
    is_random = sheet.has("load.psd") or sheet.has("load.weibull")
    return [
        component
        for component, table in TABLES.items()
        if stated_keys(sheet, component)
        or any(sheet.has(f"{table}.{name}") for name in _SERVICE)
        or has_own_column(sheet, component)
        or (is_random and component == "axial")
    ]


def service_keys(sheet: Worksheet) -> list[str]:
    """The keys that name a load other than a constant amplitude."""
    keys = (f"{table}.{name}" for table in TABLES.values() for name in ("history", "spectrum"))
    return [key for key in (EVENTS, *keys, "load.psd", "load.weibull") if sheet.has(key)]


def is_misaligned(sheet: Worksheet) -> bool:
    """Whether an axial load bends the joint."""
    stated = (floats(sheet.peek(key)) for key in MISALIGNMENTS if sheet.has(key))
    # A joint that is stated to be straight needs no thickness.
    has_thickness = sheet.has("joint.thickness")
    return any(has_thickness or values.any() for values in stated) and "axial" in loaded_components(
        sheet
    )


def is_loaded(sheet: Worksheet, component: str) -> bool:
    """Whether the toe sees an "axial", "bending" or "torsion" stress."""
    return component in loaded_components(sheet) or (
        component == "bending" and is_misaligned(sheet)
    )
