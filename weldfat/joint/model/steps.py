"""The factors on a model's steps: two for a constant amplitude, or a history of each."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from weldfat.case.values import Events
from weldfat.core.arrays import Floats, floats
from weldfat.core.loading.recording import Recording
from weldfat.errors import InputError, located
from weldfat.joint.load.sources import load_samples
from weldfat.readers.scales import read_scale, stress_factor
from weldfat.readers.source import stamp
from weldfat.results import Message
from weldfat.worksheet.sheet import Worksheet

KEY = "model.load"
_FACTORS = ("max_factor", "min_factor")
_BESIDE_A_MODEL = ("required_cycles", "required_life", "frequency", "duration", "scale")
_TIME_TOLERANCE = 0.01  # the share by which the histories' durations may differ


class StepLoads(NamedTuple):
    """The step of each [[model.load]], and the history of its factor.

    A constant amplitude is a history of two instants.
    """

    steps: tuple[int, ...]
    factors: Recording
    is_history: bool
    notes: tuple[Message, ...]


def step_loads(sheet: Worksheet) -> StepLoads:
    if not sheet.has(KEY):
        sheet.lack(KEY, "add a [[model.load]] with step, max_factor and min_factor")
    for key in sheet.joints.values:
        if key.startswith("load.") and key.partition(".")[2] not in _BESIDE_A_MODEL:
            raise InputError(f"{key}: would be ignored beside a model; give it as a [[{KEY}]]")
    tables = sheet.value(KEY)
    assert isinstance(tables, Events)
    loads: list[Mapping[str, Any]] = [load for load, _ in tables.each]
    versions = tuple(stamp(load["history"]) for load in loads if "history" in load)
    return _read(tuple(tuple(load.items()) for load in loads), versions)


@lru_cache(maxsize=1)
def _read(loads: tuple[tuple[tuple[str, Any], ...], ...], versions: object) -> StepLoads:
    """Each load comes as its table's items, and `versions` has a stamp for each history's file."""
    has_history = bool(versions)
    steps = []
    rows = []
    durations = []
    notes: list[Message] = []
    for number, items in enumerate(loads, 1):
        load = dict(items)
        with located(f"{KEY} {number}"):
            _check(load, has_history)
            steps.append(int(load["step"]))
            if "history" in load:
                history = load_samples(Path(load["history"]), load.get("column"))
                rows.append(history.samples * load.get("scale", 1.0))
                if history.duration:
                    durations.append(history.duration)
                notes += history.notes
                if history.unit:
                    notes.append(_unit_of_factors(number, history.unit, load.get("scale")))
            elif has_history:
                rows.append(floats([load["max_factor"]]))  # it is steady
            else:
                rows.append(floats([load["max_factor"], load["min_factor"]]))
    _require_same_times(rows, durations)
    duration = durations[0] if durations else None
    factors = Recording(floats(np.broadcast_arrays(*rows)), duration)
    return StepLoads(tuple(steps), factors, has_history, tuple(dict.fromkeys(notes)))


def _unit_of_factors(number: int, unit: str, scale: float | None) -> Message:
    """What became of a history's unit. It cannot be converted, as the step's load is not known."""
    each = f"load {number}: each {unit[:20]} of the history is taken as"
    if scale is None:
        return Message("warning", f"{each} the whole step; give scale")
    words = f"{each} {scale:g} times the step"
    factor = stress_factor(unit)
    if factor is None or factor == 1 or read_scale(scale, factor).is_conversion:
        return Message("note", words)
    advice = f"if the step is for 1 MPa, scale must hold the {factor:.4g} MPa of each {unit}"
    return Message("warning", f"{words}, and is not converted; {advice}")


def _require_same_times(rows: list[Floats], durations: list[float]) -> None:
    lengths = {len(row) for row in rows if len(row) != 1}  # a steady load fits any length
    if len(lengths) > 1:
        told = " and ".join(f"{length:,}" for length in sorted(lengths))
        raise InputError(f"{KEY}: the histories must be equally long, but have {told} samples")
    if durations and max(durations) - min(durations) > _TIME_TOLERANCE * max(durations):
        raise InputError(f"{KEY}: the histories last unequally long; give them at the same times")


def _check(load: Mapping[str, Any], beside_history: bool) -> None:
    if "step" not in load or load["step"] % 1 != 0:
        raise InputError("step: give the whole number of a set of stresses, from 1")
    others = _FACTORS if "history" in load else ("column", "scale")
    for name in others:
        if name in load:
            raise InputError(
                f"{name}: give max_factor and min_factor, or history, column and scale"
            )
    if "history" in load:
        return
    if not all(name in load for name in _FACTORS):
        raise InputError("give both max_factor and min_factor, or a history")
    if beside_history and load["max_factor"] != load["min_factor"]:
        raise InputError("beside a history, a load is steady or has a history of its own")
