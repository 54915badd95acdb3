"""What goes into a report: the life, the models behind it, and what it is sensitive to."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.batch.ranking import Severity
from weldfat.batch.solving import method_names, solve
from weldfat.case.joints import Joints
from weldfat.case.keys import KEYS
from weldfat.case.values import NUMERIC, Value, faulty
from weldfat.commands.registry import find_command
from weldfat.commands.resolve import resolve_case
from weldfat.commands.running import run_batch
from weldfat.core.arrays import Floats
from weldfat.errors import InputError
from weldfat.joint.load.components import EVENTS, is_seam
from weldfat.joint.load.nominal import joint_service
from weldfat.joint.load.service import channel_scales
from weldfat.joint.residual import initial_residual_stress
from weldfat.joint.tests import specimens_follow
from weldfat.results import Progress, Report, Results
from weldfat.worksheet.sheet import Worksheet

_Try = tuple[str, Mapping[str, Value]]
_REQUIREMENTS = ("load.required_cycles", "load.required_life")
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
    others = {}
    for command in _illustrating_commands(life):
        with suppress(InputError):
            others[command] = life.again(command)
    (joints,) = batch.groups()
    first = next(record for record in life if not record["error"])
    of, rows = _sensitivity(joints.by_level(), first["method"])
    again = "".join(f" --method {name}" for name in chosen) if len(chosen) > 1 else ""
    return Report(
        life, others, rows, of, resolve_case(batch, chosen), f"weldfat life case.toml{again}"
    )


def _illustrating_commands(life: Results) -> Iterator[str]:
    """The commands whose pictures show what the life rests on."""
    if life.has_points:
        return
    choices = {key: word for working in life.workings for key, word in working.choices.items()}
    if "local_strain_amplitude" in life.columns and "initiation_cycles" not in life.columns:
        yield "notch"
    if choices.get("joint.kt_method") == "fe":
        yield "kt"
    if "welding.model" in choices:
        yield "weld"


def _life(joints: Joints, method: str) -> tuple[float, Worksheet | None]:
    """The life of one joint, in passes under a service load. It is NaN if there is none."""
    (part,) = solve(_LIFE, joints, [method])
    if part.answer is None:
        return np.nan, None
    return float(Severity.of(part.answer.fields, 1, by_passes=True).life[0]), part.sheet


def _worst_level(levels: Joints, method: str) -> tuple[Joints, float]:
    """The load level, or the point, that fares worst by this method, and its stress range."""
    solved = []
    severities = []
    for part in solve(_LIFE, levels, [method]):
        if part.answer:
            size = part.joints.size
            solved += [(part.joints, index) for index in range(size)]
            severities.append(Severity.of(part.answer.fields, size, by_passes=True))
    severity = Severity.joined(severities)
    worst = severity.worst_first()[0]
    joints, index = solved[worst]
    return joints.take(np.array([index])), float(severity.stress_range[worst])


def _sensitivity(levels: Joints, method: str) -> tuple[str, list[dict[str, Any]]]:
    """How the worst life changes with each input, from the largest change down."""
    joints, stress_range = _worst_level(levels, method)
    kept = {key: value for key, value in joints.values.items() if key not in _REQUIREMENTS}
    joints = joints._replace(values=kept)
    cycles, sheet = _life(joints, method)
    assert sheet is not None
    if "welding.model" in sheet.choices:  # keep its result, so that no change simulates again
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
    return f"{method} at a range of {stress_range:.4g} MPa", rows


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
        if sheet.origins.get(key) in ("assumed", "default")
        or (key == "residual_stress.initial" and key in sheet.origins)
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
