"""How a case's worst life changes when each input changes by a tenth. The report shows this."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from weldfat.batch.ranking import Severity
from weldfat.batch.solving import solve
from weldfat.case.joints import Joints
from weldfat.case.keys import KEYS
from weldfat.case.values import NUMERIC, Value, faulty
from weldfat.commands.life import LIFE
from weldfat.core.arrays import Floats
from weldfat.joint.load.components import EVENTS, is_seam
from weldfat.joint.load.nominal import joint_service
from weldfat.joint.load.service import channel_scales
from weldfat.joint.residual import initial_residual_stress
from weldfat.joint.tests import specimens_follow
from weldfat.worksheet.sheet import Worksheet

_RESIDUAL_STRESS = "residual_stress.initial"
_REQUIREMENTS = ("load.required_cycles", "load.required_life")
# Settings of the calculation, and what only a new welding simulation would answer.
_NOT_VARIED = (
    "load.",
    "analysis.",
    "welding.",
    "model.",
    "joint.mesh_edges",
    "joint.stress_path_nominal",
)
_FACTORS = {"+10 %": 1.1, "-10 %": 0.9}  # the second is tried if the first gives no life
_LEAST_PERCENT = 0.05  # a smaller change of life would be shown as zero
_LEAST_RATIO = 1e-300  # it keeps the logarithm finite for a life that falls to zero


class Sensitivity(NamedTuple):
    """`subject` says in words whose life it is. The `rows` run from the largest change down."""

    subject: str
    rows: list[dict[str, Any]]


class _Input(NamedTuple):
    """The `values` of these keys change together, while those that are `held` stay as they are."""

    name: str
    origin: str
    values: Mapping[str, Floats]
    held: Mapping[str, Floats]


class _Solved(NamedTuple):
    """One joint's life, in passes under a service load. Without one it is NaN, and has no sheet."""

    life: float
    sheet: Worksheet | None


def life_sensitivity(levels: Joints, method: str) -> Sensitivity:
    """The sensitivity of the load level, or the point, that fares worst by this method."""
    joint, stress_range = _worst_level(levels, method)
    kept = {key: value for key, value in joint.values.items() if key not in _REQUIREMENTS}
    joint = joint._replace(values=kept)
    life, sheet = _solve(joint, method)
    assert sheet is not None
    if "welding.model" in sheet.choices:  # keep its result, so that no change simulates again
        joint = _with_values(joint, {_RESIDUAL_STRESS: initial_residual_stress(sheet)})
        life = _solve(joint, method).life
    rows = []
    if 0 < life < np.inf:
        for varied in _inputs(sheet):
            row = _row(joint, method, life, varied)
            if row:
                rows.append(row)
    rows.sort(key=_size_of_change, reverse=True)
    return Sensitivity(f"{method} at a range of {stress_range:.4g} MPa", rows)


def _row(joint: Joints, method: str, life: float, varied: _Input) -> dict[str, Any] | None:
    """What the first change that gives a life does to it, or None if that is next to nothing."""
    for words, factor in _FACTORS.items():
        changed = {key: value * factor for key, value in varied.values.items()}
        if any(faulty(KEYS[key], value).any() for key, value in changed.items()):
            continue
        new_life = _solve(_with_values(joint, {**varied.held, **changed}), method).life
        if np.isnan(new_life):
            continue
        percent = 100 * (new_life / life - 1)
        if abs(percent) < _LEAST_PERCENT:
            return None
        return {
            "input": varied.name,
            "origin": varied.origin,
            "change": words,
            "life_change_percent": percent,
        }
    return None


def _size_of_change(row: Mapping[str, Any]) -> float:
    """Half the life is as large a change as twice the life."""
    ratio = 1 + row["life_change_percent"] / 100
    return float(abs(np.log(max(ratio, _LEAST_RATIO))))


def _with_values(joint: Joints, values: Mapping[str, Value]) -> Joints:
    return joint._replace(values={**joint.values, **values})


def _solve(joint: Joints, method: str) -> _Solved:
    (part,) = solve(LIFE, joint, [method])
    if part.answer is None:
        return _Solved(np.nan, None)
    severity = Severity.of(part.answer.fields, 1, by_passes=True)
    return _Solved(float(severity.life[0]), part.sheet)


def _worst_level(levels: Joints, method: str) -> tuple[Joints, float]:
    """The load level, or the point, that fares worst by this method, and its stress range."""
    solved = []
    severities = []
    for part in solve(LIFE, levels, [method]):
        if part.answer:
            size = part.joints.size
            solved += [(part.joints, index) for index in range(size)]
            severities.append(Severity.of(part.answer.fields, size, by_passes=True))
    severity = Severity.joined(severities)
    worst = severity.worst_first()[0]
    joints, index = solved[worst]
    return joints.take(np.array([index])), float(severity.stress_range[worst])


def _inputs(sheet: Worksheet) -> Iterator[_Input]:
    """The whole load, and then each number that was assumed, or given and used."""
    given = {
        key: np.asarray(value)
        for key, value in sheet.joints.values.items()
        if KEYS[key].kind in NUMERIC
    }
    load = _load_sizes(sheet, given)
    if not sheet.has("load.notch_strains"):
        yield _Input("the whole load", "given", load, held={})
    used = {key: value for key, value in given.items() if key in sheet.used}
    for key, value in (_assumed(sheet) | used).items():
        if key.startswith(_NOT_VARIED):
            continue
        value = sheet.spread(value)
        held = {}
        if sheet.has("tests") and f"tests.{key}" in KEYS and specimens_follow(sheet, key):
            held[f"tests.{key}"] = value  # the specimens stay as they were
        origin = "given" if key in given else "assumed"
        yield _Input(key, origin, {key: value}, held)


def _assumed(sheet: Worksheet) -> dict[str, Floats]:
    """The numbers that were assumed or are defaults, and the residual stress of any origin."""
    assumed = {}
    for key, value in sheet.filled.items():
        origin = sheet.origins.get(key)
        if origin in ("assumed", "default") or (key == _RESIDUAL_STRESS and origin is not None):
            assumed[key] = np.asarray(value)
    return assumed


def _load_sizes(sheet: Worksheet, given: Mapping[str, Floats]) -> dict[str, Floats]:
    """The stresses and scales that must all change to scale the whole load."""
    sizes = _unstated_scales(sheet)
    for key, value in given.items():
        if key.startswith("load.") and (KEYS[key].unit == "MPa" or key.endswith("scale")):
            sizes[key] = sheet.spread(value)
    if is_seam(sheet):
        sizes.setdefault("load.scale", sheet.spread(1.0))
    return sizes


def _unstated_scales(sheet: Worksheet) -> dict[str, Floats]:
    """The scale that each file's channel has if the case gives none."""
    service = joint_service(sheet)
    if service is None or is_seam(sheet) or sheet.has("load.weibull"):
        return {}
    if sheet.has(EVENTS):
        return {"load.scale": sheet.spread(1.0)}
    return {key: sheet.spread(scale) for key, scale in channel_scales(sheet).items()}
