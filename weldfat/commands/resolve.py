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
_EARN_A_CLASS = (  # a typical bead's dimensions must not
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
    chosen = method_names(methods or [str(joints.values.get(_METHOD, DEFAULTS[_METHOD]))])
    values: dict[str, Value] = {}
    for part in _calculate(joints, chosen if methods else ()):
        if part.sheet is None:
            raise InputError(f"{batch.place(0)}: {np.ravel(part.error)[0]}")
        filled = _same_at_all_levels(part.sheet.filled)
        values |= {key: v for key, v in filled.items() if _holds_for_all_seams(joints, key, v)}
    for key in _unsaid(Worksheet(joints), chosen):
        if not isinstance(values.get(key), Pairs):
            values.pop(key, None)
    computed = {key: value for key, value in values.items() if isinstance(value, Pairs | tuple)}
    values = values | dict(joints.values) | computed
    values[_METHOD] = "all" if "all" in chosen else chosen[0]
    values["name"] = batch.names(joints.rows)[0]
    return {"version": FORMAT_VERSION} | _tree(values)


def _holds_for_all_seams(joints: Joints, key: str, value: Value) -> bool:
    """What is derived at one seam of a model need not hold at the next."""
    if not isinstance(seams := joints.values.get("model.seam"), Events):
        return True
    is_shared = not any(name.startswith("material.") for own, _ in seams.each for name in own)
    return DEFAULTS.get(key) == value or (is_shared and key.startswith("material."))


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
    loads = [key for key in joints.values if key.startswith("load.")]
    parts = []
    if sheet.has("model") and not sheet.has("model.load"):
        return []
    if sheet.has("load") or sheet.has("model"):
        has_ratio_alone = bool(loads) and all(key.endswith("ratio") for key in loads)
        command = "sn-curve" if has_ratio_alone else "life"
        parts = [part for part in solve(find_command(command), joints, methods) if not part.skipped]
        parts = [part for part in parts if part.sheet] or parts  # a level or method may fail alone
    if is_simulated(sheet) and not parts:
        parts = list(solve(find_command("weld"), joints, ()))
    optional = [part for name in ("props", "kf") for part in solve(find_command(name), joints, ())]
    return [part for part in optional if part.sheet] + parts or optional


def _same_at_all_levels(filled: Mapping[str, Value]) -> dict[str, Value]:
    return {
        key: float(value[0]) if isinstance(value, np.ndarray) else value
        for key, value in filled.items()
        if not isinstance(value, np.ndarray) or (value == value[0]).all()
    }


def _tree(values: Mapping[str, Value]) -> dict[str, Any]:
    tree: dict[str, Any] = {}
    for key in KEYS:
        if key in values and key != "version":
            *tables, name = key.split(".")
            table = tree
            for step in tables:
                table = table.setdefault(step, {})
            table[name] = _plain(values[key], key)
    if columns := tree.get("welding", {}).get("pass"):
        rows = np.transpose(np.broadcast_arrays(*columns.values())).tolist()
        tree["welding"]["pass"] = [
            {name: value for name, value in zip(columns, row, strict=True) if not np.isnan(value)}
            for row in rows
        ]
    return tree


def _plain(value: Value, key: str) -> Any:
    if isinstance(value, Pairs):
        return {KEYS[key].axes[0].names[0]: list(value.x), value.y_name: list(value.y)}
    if isinstance(value, Events) and key.startswith("model."):
        return [
            {name: _plain(v, name) for name, v in own.items() if name not in KEYS or name == "name"}
            | _tree(own)
            for own, _ in value.each
        ]
    if isinstance(value, Events):
        trees = ((_tree(values), repeats) for values, repeats in value.each)
        return [{"repeats": n} | tree.pop("load", {}) | tree for tree, n in trees]
    if isinstance(value, FileColumn):
        return {"file": value.file.absolute(), "column": value.column}
    if isinstance(value, Path):
        return value.absolute()
    return list(value) if isinstance(value, tuple) else value
