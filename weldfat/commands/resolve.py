"""The `resolve` command: a case with all that was derived for it written out."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.batch.command import Part
from weldfat.batch.solving import method_names, solve
from weldfat.case.joints import Joints
from weldfat.case.keys import DEFAULTS, KEYS
from weldfat.case.schema import FORMAT_VERSION
from weldfat.case.values import Events, FileColumn, Pairs, Value
from weldfat.commands.registry import find_command
from weldfat.errors import InputError
from weldfat.joint.bead import has_fillet_size
from weldfat.joint.dimensions import TOE_KEYS
from weldfat.joint.residual import is_simulated
from weldfat.joint.tests import specimen_values
from weldfat.joint.treatment import PEENED
from weldfat.joint.types import has_throats
from weldfat.worksheet.sheet import Worksheet

_METHOD = "analysis.method"
# Stated, these can earn a higher class. A typical bead's dimensions must not.
_EARN_A_CLASS = (
    "joint.cap_width",
    "joint.cap_height",
    "joint.flank_angle",
    "joint.leg_length",
    "joint.penetration",
    "joint.attachment_thickness",
    "joint.attachment_length",
)


def resolve_case(batch: Batch, methods: Sequence[str]) -> dict[str, Any]:
    """The tree of a case file that gives the same results with nothing left to derive."""
    if batch.is_batch:
        raise InputError("resolve takes one case file, not a folder")
    if batch.faults:
        raise InputError(f"{batch.place(0)}: {batch.faults[0]}")
    (joints,) = batch.groups()
    own_method = str(joints.values.get(_METHOD, DEFAULTS[_METHOD]))
    chosen = method_names(methods or [own_method])
    derived: dict[str, Value] = {}
    for part in _calculate(joints, chosen if methods else ()):
        if part.sheet is None:
            raise InputError(f"{batch.place(0)}: {np.ravel(part.error)[0]}")
        for key, value in _same_at_all_levels(part.sheet.filled).items():
            if _holds_for_all_seams(joints, key, value):
                derived[key] = value
    for key in _unsaid(Worksheet(joints), chosen):
        if not isinstance(derived.get(key), Pairs):
            derived.pop(key, None)
    # What the case states wins, but a computed table or list replaces what asked for it.
    tables = {key: value for key, value in derived.items() if isinstance(value, Pairs | tuple)}
    values = derived | dict(joints.values) | tables
    values[_METHOD] = "all" if "all" in chosen else chosen[0]
    values["name"] = batch.names(joints.rows)[0]
    return {"version": FORMAT_VERSION} | _tree(values)


def _holds_for_all_seams(joints: Joints, key: str, value: Value) -> bool:
    """What is derived at one seam of a model need not hold at the next."""
    seams = joints.values.get("model.seam")
    if not isinstance(seams, Events) or DEFAULTS.get(key) == value:
        return True
    keys_of_seams = [name for own, _ in seams.each for name in own]
    shares_material = not any(name.startswith("material.") for name in keys_of_seams)
    return shares_material and key.startswith("material.")


def _unsaid(sheet: Worksheet, methods: Sequence[str]) -> Iterator[str]:
    """The keys that are left out although a value was taken, since to state one says more."""
    yield "analysis.survival"  # a design curve has another
    yield "residual_stress.relaxation"  # Goodman's and Gerber's rules take none unless told
    yield "residual_stress.from_weld"  # it would ask for a free plate's stress
    yield "joint.mesh_edges"  # it would ask for a solution of what is interpolated
    if sheet.has("joint.profile"):
        yield from TOE_KEYS  # they would replace the contour
    if has_throats(sheet) and not has_fillet_size(sheet):
        yield from ("joint.leg_length", "joint.penetration")  # they would vouch for the root
    is_by_rule = sheet.has("design_curve.code") and not sheet.has("design_curve.detail")
    has_iiw_class = sheet.peek("design_curve.code") == "iiw" and not is_by_rule
    is_total_life = "total-life" in methods or "all" in methods
    if is_by_rule or (is_total_life and not has_iiw_class):
        yield from _EARN_A_CLASS
    if is_total_life and sheet.peek("joint.treatment") not in (None, "none"):
        # The untreated toe, whose life is the least, would take these in place of its own.
        yield from (key for key in KEYS if key.startswith("joint."))
    if specimen_values(sheet):
        # Specimens that differ would take these from the joint, in place of their own.
        yield from (key for key in KEYS if key.startswith(("joint.", "residual_stress.")))
    if sheet.peek("design_curve.improvement") in PEENED or sheet.peek("joint.treatment") in PEENED:
        yield "material.yield_strength"  # only a specified one earns a higher class
    if sheet.peek("joint.treatment") in PEENED:
        yield "residual_stress.initial"  # it would replace the treatment's compression


def _calculate(joints: Joints, methods: Sequence[str]) -> list[Part]:
    """The life, or the S-N curve if there is only a stress ratio, and what needs no load."""
    sheet = Worksheet(joints)
    if sheet.has("model") and not sheet.has("model.load"):
        return []
    needed = []
    if sheet.has("load") or sheet.has("model"):
        needed = _under_load(joints, methods)
    if is_simulated(sheet) and not needed:
        needed = list(solve(find_command("weld"), joints, ()))
    optional = [*solve(find_command("props"), joints, ()), *solve(find_command("kf"), joints, ())]
    parts = [part for part in optional if part.sheet] + needed
    return parts or optional  # with no result at all, their errors say why


def _under_load(joints: Joints, methods: Sequence[str]) -> list[Part]:
    """The parts that have a result, or if there are none those that failed."""
    load_keys = [key for key in joints.values if key.startswith("load.")]
    has_ratio_alone = bool(load_keys) and all(key.endswith("ratio") for key in load_keys)
    command = find_command("sn-curve" if has_ratio_alone else "life")
    parts = [part for part in solve(command, joints, methods) if not part.skipped]
    solved = [part for part in parts if part.sheet]  # a level or a method may fail alone
    return solved or parts


def _same_at_all_levels(filled: Mapping[str, Value]) -> dict[str, Value]:
    """The values that do not depend on the load level, with each array as its one number."""
    same: dict[str, Value] = {}
    for key, value in filled.items():
        if not isinstance(value, np.ndarray):
            same[key] = value
        elif (value == value[0]).all():
            same[key] = float(value[0])
    return same


def _tree(values: Mapping[str, Value]) -> dict[str, Any]:
    """The values in nested tables, in the schema's order."""
    tree: dict[str, Any] = {}
    for key in KEYS:
        if key in values and key != "version":
            *tables, name = key.split(".")
            table = tree
            for step in tables:
                table = table.setdefault(step, {})
            table[name] = _plain(values[key], key)
    passes = tree.get("welding", {}).get("pass")
    if passes:
        tree["welding"]["pass"] = _rows(passes)
    return tree


def _rows(columns: Mapping[str, Any]) -> list[dict[str, float]]:
    """A table for each row of the columns. A NaN stands for a key that the row lacks."""
    rows = []
    for values in np.transpose(np.broadcast_arrays(*columns.values())).tolist():
        named = zip(columns, values, strict=True)
        rows.append({name: value for name, value in named if not np.isnan(value)})
    return rows


def _seam_table(values: Mapping[str, Value]) -> dict[str, Any]:
    """A seam's or a model load's own keys, and then any keys of the case that it replaces."""
    own = {
        name: _plain(value, name)
        for name, value in values.items()
        if name not in KEYS or name == "name"
    }
    return own | _tree(values)


def _event_table(values: Mapping[str, Value], repeats: float) -> dict[str, Any]:
    """An event has the keys of [load] as its own."""
    tree = _tree(values)
    load: dict[str, Any] = tree.pop("load", {})
    return {"repeats": repeats} | load | tree


def _plain(value: Value, key: str) -> Any:
    """The value as a case file writes it."""
    if isinstance(value, Pairs):
        x_name = KEYS[key].axes[0].names[0]
        return {x_name: list(value.x), value.y_name: list(value.y)}
    if isinstance(value, Events) and key.startswith("model."):
        return [_seam_table(values) for values, _ in value.each]
    if isinstance(value, Events):
        return [_event_table(values, repeats) for values, repeats in value.each]
    if isinstance(value, FileColumn):
        return {"file": value.file.absolute(), "column": value.column}
    if isinstance(value, Path):
        return value.absolute()
    return list(value) if isinstance(value, tuple) else value
