"""A joint's nominal load, from any two of the six ways to state a cycle."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers
from weldfat.core.loading.cycles import Cycle, Load
from weldfat.core.loading.service import ServiceLoad
from weldfat.errors import InputError
from weldfat.joint.load.components import (
    EVENTS,
    TABLES,
    is_seam,
    loaded_components,
    service_keys,
    stated_keys,
)
from weldfat.joint.load.phase import is_shifted, with_phases
from weldfat.worksheet.sheet import Worksheet, once

_LETTERS = {"axial": "S", "bending": "B", "torsion": "T"}

# Each stress as u * maximum + v * minimum.
_WEIGHTS = {
    "max_stress": (1.0, 0.0),
    "min_stress": (0.0, 1.0),
    "stress_range": (1.0, -1.0),
    "stress_amplitude": (0.5, -0.5),
    "mean_stress": (0.5, 0.5),
}


class _Statement(NamedTuple):
    """What one key says of a cycle: u * maximum + v * minimum = total."""

    key: str
    u: Numbers
    v: Numbers
    total: Numbers


@once
def joint_service(sheet: Worksheet) -> ServiceLoad | None:
    """The case's service load, if it has one."""
    if is_seam(sheet):
        from weldfat.joint.load.seam import seam_service

        return seam_service(sheet)
    if sheet.has(EVENTS):
        from weldfat.joint.load.events import duty_cycle

        return duty_cycle(sheet, lambda event: joint_service(event) or nominal_load(event))
    if service_keys(sheet):
        from weldfat.joint.load.service import service_load

        return service_load(sheet)
    for key in (f"{table}.{name}" for table in TABLES.values() for name in ("scale", "offset")):
        if sheet.has(key):
            raise InputError(f"{key}: would be ignored, since it is for a history or spectrum")
    return None


def nominal_load(sheet: Worksheet, ratio_suffices: bool = False) -> Load:
    """The case's load. With `ratio_suffices`, a lone stress ratio gives a range of 100 MPa.

    For a service load this is its envelope: the cycle from its lowest stress to its highest.
    """
    if service := joint_service(sheet):
        return service.envelope
    if is_seam(sheet):
        from weldfat.joint.load.seam import seam_cycle

        return seam_cycle(sheet)
    components = loaded_components(sheet)
    if not components:
        key = "load.stress_ratio" if ratio_suffices else "load.max_stress"
        sheet.lack(key, "give two of max_stress, min_stress, stress_range and stress_ratio")
    alone = ratio_suffices and len(components) == 1
    return with_phases(sheet, Load(**{c: _cycle(sheet, c, alone) for c in components}))


def is_out_of_phase(sheet: Worksheet) -> Mask:
    """Where normal and shear stress are not proportional to each other."""
    if service := joint_service(sheet):
        return np.asarray(service.is_out_of_phase)
    nominal_load(sheet, ratio_suffices=True)
    return is_shifted(sheet)


def leading_cycle(sheet: Worksheet, load: Load) -> Cycle:
    """The cycle that the output's stresses refer to."""
    cycle: Cycle = getattr(load, "normal" if is_seam(sheet) else loaded_components(sheet)[0])
    return cycle


def record_load(sheet: Worksheet, load: Load) -> None:
    """Put the load on the worksheet."""
    if is_seam(sheet):
        from weldfat.joint.load.seam import record_seam

        return record_seam(sheet, load)
    for position, component in enumerate(loaded_components(sheet)):
        cycle, letter = getattr(load, component), _LETTERS[component]
        prefix = f"{component}_" if position else ""
        sheet.step(f"{prefix}max_stress", f"{letter}max", cycle.maximum, "MPa", origin="given")
        sheet.step(f"{prefix}min_stress", f"{letter}min", cycle.minimum, "MPa", origin="given")
        if not position:
            sheet.step("stress_range", f"d{letter}", cycle.range, "MPa", origin="given")
            sheet.step("stress_amplitude", f"{letter}a", cycle.amplitude, "MPa", origin="given")
            sheet.step("stress_ratio", "R", cycle.ratio, origin="given")
    return None


def _cycle(sheet: Worksheet, component: str, ratio_suffices: bool) -> Cycle:
    table, keys = TABLES[component], stated_keys(sheet, component)
    statements = [_statement(key, sheet.number(key)) for key in keys]
    if ratio_suffices and keys == [f"{table}.stress_ratio"]:
        statements.append(_Statement(f"{table}.stress_range", 1.0, -1.0, 100.0))
    if len(statements) < 2:
        other = "max_stress" if keys[0].endswith("ratio") else "stress_ratio"
        sheet.lack(f"{table}.{other}", f"{keys[0]} alone is no cycle; add a second value")
    cycle = _solve(sheet, statements)
    named = " and ".join(keys)
    sheet.reject(
        np.isnan(cycle.maximum), named, "do not fix a cycle; give max_stress and min_stress"
    )
    for statement in statements:
        error = statement.u * cycle.maximum + statement.v * cycle.minimum - statement.total
        sheet.reject(
            np.abs(error) > 1e-3 * cycle.peak,
            statement.key,
            f"contradicts {' and '.join(key for key in keys if key != statement.key)}, which give "
            "a cycle from {:g} to {:g} MPa; give only two of them",
            cycle.minimum,
            cycle.maximum,
        )
    fault = "give a highest stress of {:g} MPa, below the lowest of {:g} MPa; check the signs"
    sheet.reject(cycle.range < 0, named, fault, cycle.maximum, cycle.minimum)
    return cycle


def _statement(key: str, values: Floats) -> _Statement:
    name = key.rpartition(".")[2]
    if name == "stress_ratio":
        return _Statement(key, values, -1.0, 0.0)
    return _Statement(key, *_WEIGHTS[name], values)


def _solve(sheet: Worksheet, statements: list[_Statement]) -> Cycle:
    """The cycle from the first two statements that are independent; NaN where none are."""
    maximum = minimum = sheet.spread(np.nan)
    for one, two in combinations(statements, 2):
        determinant = sheet.spread(one.u * two.v - one.v * two.u)
        open_ = np.isnan(maximum) & (determinant != 0)
        divisor = np.where(open_, determinant, 1.0)
        maximum = np.where(open_, (one.total * two.v - one.v * two.total) / divisor, maximum)
        minimum = np.where(open_, (one.u * two.total - one.total * two.u) / divisor, minimum)
    return Cycle(maximum + 0.0, minimum + 0.0)  # adding zero turns -0.0 into 0.0
