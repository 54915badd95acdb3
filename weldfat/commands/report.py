"""What goes into a report: the life, the models behind it, and what it is sensitive to."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.batch.solving import method_names, solve
from weldfat.case.joints import Joints
from weldfat.case.keys import KEYS
from weldfat.case.values import NUMERIC, Value, faulty
from weldfat.commands.registry import find_command
from weldfat.commands.resolve import resolve_case
from weldfat.commands.running import run_batch
from weldfat.core.arrays import Floats, floats
from weldfat.errors import InputError
from weldfat.joint.load.components import EVENTS, is_seam
from weldfat.joint.load.nominal import joint_service
from weldfat.joint.load.service import channel_scales
from weldfat.joint.residual import initial_residual_stress
from weldfat.joint.tests import specimens_follow
from weldfat.results import Progress, Report
from weldfat.worksheet.sheet import Worksheet, step_name

_Try = tuple[str, Mapping[str, Value]]
_LIFE = find_command("life")
# Settings of the calculation, and what only a new welding simulation would answer.
_NOT_VARIED = (
    "load.",
    "analysis.",
    "welding.",
    "model.",
    "joint.mesh_edges",
    "joint.stress_path_nominal",
)


def gather_report(batch: Batch, methods: Sequence[str], progress: Progress) -> Report:
    chosen = method_names(methods)
    if batch.is_batch:
        raise InputError("a report is of one case file, not a folder")
    life = run_batch("life", batch, chosen, 1, progress)
    settings = {key: value for working in life.workings for key, value in working.settings.items()}
    wanted = {
        "notch": "local_strain_amplitude" in life.columns
        and "initiation_cycles" not in life.columns,
        "kt": settings.get("joint.kt_method") == "fe",
        "weld": "welding.model" in settings,
    }
    others = {}
    for command in () if life.surface else filter(wanted.get, wanted):
        with suppress(InputError):
            others[command] = life.again(command)
    (joints,) = batch.groups()
    first = next(record for record in life if not record["error"])
    of, rows = _sensitivity(joints.by_level(), first["method"])
    again = "".join(f" --method {name}" for name in chosen) if len(chosen) > 1 else ""
    return Report(
        life, others, rows, of, resolve_case(batch, chosen), f"weldfat life case.toml{again}"
    )


def _lasts(fields: Mapping[str, Any]) -> Floats:
    """Points of a model count different cycles in a pass, so passes compare them."""
    return floats(fields.get("repeats", fields["cycles"]))


def _life(joints: Joints, method: str) -> tuple[float, Worksheet | None]:
    (part,) = solve(_LIFE, joints, [method])
    return (float(_lasts(part.answer.fields)[0]), part.sheet) if part.answer else (np.nan, None)


def _sensitivity(levels: Joints, method: str) -> tuple[str, list[dict[str, Any]]]:
    """How the shortest life changes with each input, from the largest change down."""
    parts = [part for part in solve(_LIFE, levels, [method]) if part.answer]
    lives = [
        (c, i, part)
        for part in parts
        if part.answer
        for i, c in enumerate(_lasts(part.answer.fields).tolist())
    ]
    _, index, part = min(lives, key=lambda entry: entry[0])
    joints = part.joints.take(np.array([index]))
    joints = joints._replace(
        values={
            k: v
            for k, v in joints.values.items()
            if k not in ("load.required_cycles", "load.required_life")
        }
    )
    cycles, sheet = _life(joints, method)
    assert sheet is not None
    if "welding.model" in sheet.settings:  # keep its result, so that no change simulates again
        joints = joints._replace(
            values={**joints.values, "residual_stress.initial": initial_residual_stress(sheet)}
        )
        cycles = _life(joints, method)[0]
    rows: list[dict[str, Any]] = []
    for name, origin, changes in _changes(sheet) if 0 < cycles < np.inf else ():
        for words, values in changes:
            changed = _life(joints._replace(values={**joints.values, **values}), method)[0]
            if abs(percent := 100 * (changed / cycles - 1)) >= 0.05:
                row = {"input": name, "origin": origin, "change": words}
                rows.append(row | {"life_change_percent": percent})
            if not np.isnan(changed):
                break
    rows.sort(key=lambda row: -abs(np.log(max(1 + row["life_change_percent"] / 100, 1e-300))))
    return f"{method} at a range of {sheet.steps['stress_range'].values[0]:.4g} MPa", rows


def _changes(sheet: Worksheet) -> Iterator[tuple[str, str, Iterator[_Try]]]:
    """Each input with a change to try, and then the opposite one should that be refused."""
    given = {
        key: np.asarray(value)
        for key, value in sheet.joints.values.items()
        if KEYS[key].kind in NUMERIC
    }
    stresses = {
        key: value
        for key, value in given.items()
        if key.startswith("load.") and (KEYS[key].unit == "MPa" or key.endswith("scale"))
    }
    stresses = _unstated_scales(sheet) | stresses
    if is_seam(sheet):
        stresses.setdefault("load.scale", sheet.spread(1.0))
    if not sheet.has("load.notch_strains"):
        yield "the whole load", "given", _tries(sheet, stresses)
    taken = {
        key: np.asarray(value)
        for key, value in sheet.filled.items()
        if step_name(key) in sheet.steps
        and (
            sheet.steps[step_name(key)].origin in ("assumed", "default")
            or key == "residual_stress.initial"
        )
    }
    for key, value in (taken | {key: given[key] for key in given if key in sheet.used}).items():
        if not key.startswith(_NOT_VARIED):
            held = {}
            if sheet.has("tests") and f"tests.{key}" in KEYS and specimens_follow(sheet, key):
                held[f"tests.{key}"] = sheet.spread(value)  # the specimens stay as they were
            tries = ((words, {**held, **new}) for words, new in _tries(sheet, {key: value}))
            yield key, "given" if key in given else "assumed", tries


def _unstated_scales(sheet: Worksheet) -> dict[str, Floats]:
    """The scale that each file's channel has if the case gives none."""
    service = joint_service(sheet)
    if service is None or is_seam(sheet) or sheet.has("load.weibull"):
        return {}
    if sheet.has(EVENTS):
        return {"load.scale": sheet.spread(1.0)}
    return {key: sheet.spread(scale) for key, scale in channel_scales(sheet).items()}


def _tries(sheet: Worksheet, values: Mapping[str, Floats]) -> Iterator[_Try]:
    """The values a tenth higher, and a tenth lower, as far as their keys allow that."""
    for words, factor in (("+10 %", 1.1), ("-10 %", 0.9)):
        changed = {key: sheet.spread(value * factor) for key, value in values.items()}
        if not any(faulty(KEYS[key], value).any() for key, value in changed.items()):
            yield words, changed
