"""A joint's nominal load, from any two of the six ways to state a cycle."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.channels import Channels
from weldfat.core.loading.cycles import NO_CYCLE, NOMINAL, Cycle, Load
from weldfat.core.loading.waves import Waves
from weldfat.errors import InputError
from weldfat.joint.load.components import (
    EVENTS,
    PHASES,
    TABLES,
    loaded_components,
    service_keys,
    stated_keys,
)
from weldfat.worksheet.sheet import Worksheet, whatever_the_residual_stress

LETTERS = {"axial": "S", "bending": "B", "torsion": "T"}

_STAND_IN_RANGE = 100.0  # MPa, for a load of which only the shape matters
_TOLERANCE = 1e-3  # of the cycle's peak, by which a third statement may miss for its rounding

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


@whatever_the_residual_stress
def joint_service(sheet: Worksheet) -> Channels | None:
    """The case's service load, if it has one."""
    if sheet.joints.points:
        from weldfat.joint.load.points import points_service

        return points_service(sheet)
    if sheet.has(EVENTS):
        from weldfat.joint.load.events import duty_cycle

        return duty_cycle(sheet, joint_channels)
    if service_keys(sheet):
        from weldfat.joint.load.service import service_load

        return service_load(sheet)
    for table in TABLES.values():
        for key in (f"{table}.scale", f"{table}.offset"):
            if sheet.has(key):
                raise InputError(f"{key}: would be ignored, since it is for a history or spectrum")
    return None


def joint_channels(sheet: Worksheet, ratio_suffices: bool = False) -> Channels:
    """The case's load. With `ratio_suffices`, a lone stress ratio gives a range of 100 MPa."""
    return joint_service(sheet) or _waves(sheet, ratio_suffices)


@whatever_the_residual_stress
def _waves(sheet: Worksheet, ratio_suffices: bool) -> Waves:
    if sheet.joints.points:
        from weldfat.joint.load.points import points_waves

        return points_waves(sheet)
    components = loaded_components(sheet)
    if not components:
        key = "load.stress_ratio" if ratio_suffices else "load.max_stress"
        sheet.lack(key, "give two of max_stress, min_stress, stress_range and stress_ratio")
    alone = ratio_suffices and len(components) == 1
    cycles = dict.fromkeys(TABLES, NO_CYCLE)
    for component in components:
        cycles[component] = _cycle(sheet, component, alone)
    load = Load(cycles["axial"], cycles["bending"], cycles["torsion"])
    bending_phase, torsion_phase = (_phase(sheet, key) for key in PHASES)
    return Waves(load, bending_phase, torsion_phase)


def _phase(sheet: Worksheet, key: str) -> Floats | None:
    """A stated phase, in radians."""
    return np.radians(sheet.number(key)) if sheet.has(key) else None


def nominal_load(
    sheet: Worksheet, ratio_suffices: bool = False, passes: Numbers | None = None
) -> Load:
    """The load as the output gives it: each channel from its lowest stress to its highest.

    A PSD has the peak of so many `passes`. A model's point has the envelope of its hot-spot stress.
    """
    channels = joint_channels(sheet, ratio_suffices)
    if sheet.joints.points:
        return channels.envelope(NOMINAL)
    return channels.extremes(passes if channels.is_unbounded else None)


def leading_cycle(sheet: Worksheet, load: Load) -> Cycle:
    """The cycle that the output's stresses refer to."""
    if sheet.joints.points:
        return load.normal
    cycle: Cycle = getattr(load, loaded_components(sheet)[0])
    return cycle


def record_load(sheet: Worksheet, load: Load) -> None:
    """Put the load on the worksheet."""
    if sheet.joints.points:
        from weldfat.joint.load.points import record_points

        return record_points(sheet, load)
    if service_keys(sheet):
        _say_if_compressive(sheet, load.normal, "load.stress_ratio")
    for position, component in enumerate(loaded_components(sheet)):
        cycle = getattr(load, component)
        letter = LETTERS[component]
        is_leading = position == 0
        prefix = "" if is_leading else f"{component}_"
        sheet.step(f"{prefix}max_stress", f"{letter}max", cycle.maximum, "MPa", origin="given")
        sheet.step(f"{prefix}min_stress", f"{letter}min", cycle.minimum, "MPa", origin="given")
        if is_leading:
            sheet.step("stress_range", f"d{letter}", cycle.range, "MPa", origin="given")
            sheet.step("stress_amplitude", f"{letter}a", cycle.amplitude, "MPa", origin="given")
            sheet.step("stress_ratio", "R", cycle.ratio, origin="given")
    return None


def _cycle(sheet: Worksheet, component: str, ratio_suffices: bool) -> Cycle:
    """One component's cycle, which every key that states it must agree with."""
    table = TABLES[component]
    keys = stated_keys(sheet, component)
    statements = [_statement(key, sheet.number(key)) for key in keys]
    if ratio_suffices and keys == [f"{table}.stress_ratio"]:
        statements.append(_Statement(f"{table}.stress_range", 1.0, -1.0, _STAND_IN_RANGE))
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
        others = " and ".join(key for key in keys if key != statement.key)
        sheet.reject(
            np.abs(error) > _TOLERANCE * cycle.peak,
            statement.key,
            f"contradicts {others}, which give "
            "a cycle from {:g} to {:g} MPa; give only two of them",
            cycle.minimum,
            cycle.maximum,
        )
    fault = "give a highest stress of {:g} MPa, below the lowest of {:g} MPa; check the signs"
    sheet.reject(cycle.range < 0, named, fault, cycle.maximum, cycle.minimum)
    ratio_key = f"{table}.stress_ratio"
    if component == "axial" and not stated_keys(sheet, "bending"):
        _say_if_compressive(sheet, cycle, ratio_key)
    elif sheet.has(ratio_key):
        negative = f"the {component} stress is wholly negative, since {_above_one(ratio_key)}"
        ratio = sheet.number(ratio_key)
        sheet.warn(ratio > 1, negative, ratio)
    return cycle


def _say_if_compressive(sheet: Worksheet, cycle: Cycle, ratio_key: str) -> None:
    """A ratio above 1 is easily typed for a percentage."""
    is_compressive = (cycle.maximum <= 0) & (cycle.range > 0)
    words = "the load is wholly compressive"
    if sheet.has(ratio_key):
        ratio = floats(sheet.peek(ratio_key))
        sheet.warn(is_compressive, f"{words}, since {_above_one(ratio_key)}", ratio)
    else:
        sheet.warn(is_compressive, f"{words}; check the signs, since tension is positive")


def _above_one(ratio_key: str) -> str:
    return f"{ratio_key} = {{:g}} is above 1; if a percentage is meant, write 0.1 for 10 %"


def _statement(key: str, values: Floats) -> _Statement:
    name = key.rpartition(".")[2]
    if name == "stress_ratio":
        return _Statement(key, values, -1.0, 0.0)
    u, v = _WEIGHTS[name]
    return _Statement(key, u, v, values)


def _solve(sheet: Worksheet, statements: list[_Statement]) -> Cycle:
    """The cycle from the first two statements that are independent; NaN where none are."""
    maximum = minimum = sheet.spread(np.nan)
    for one, two in combinations(statements, 2):
        determinant = sheet.spread(one.u * two.v - one.v * two.u)
        solves = np.isnan(maximum) & (determinant != 0)
        divisor = np.where(solves, determinant, 1.0)
        maximum = np.where(solves, (one.total * two.v - one.v * two.total) / divisor, maximum)
        minimum = np.where(solves, (one.u * two.total - one.total * two.u) / divisor, minimum)
    return Cycle(maximum + 0.0, minimum + 0.0)  # adding zero turns -0.0 into 0.0
