"""The `resolve` command: a case with all that was derived for it written out."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.batch.command import Command, Part
from weldfat.batch.records import Collector
from weldfat.batch.solving import method_names, solve
from weldfat.case.joints import Joints
from weldfat.case.keys import DEFAULTS, KEYS
from weldfat.case.reading import read_case
from weldfat.case.schema import FORMAT_VERSION
from weldfat.case.values import Events, FileColumn, Pairs, Value
from weldfat.commands.registry import find_command
from weldfat.commands.sameness import are_same
from weldfat.errors import InputError
from weldfat.joint.bead import has_fillet_size
from weldfat.joint.dimensions import TOE_KEYS
from weldfat.joint.material.properties import has_strength
from weldfat.joint.residual import is_simulated
from weldfat.joint.tests import specimen_values
from weldfat.joint.treatment import PEENED
from weldfat.joint.types import has_throats
from weldfat.results import Results
from weldfat.worksheet.sheet import Worksheet

_METHOD = "analysis.method"
_STRENGTHS = ("material.yield_strength", "material.tensile_strength", "material.hardness_hb")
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


class _Run(NamedTuple):
    """A command, and what it gave for the case as it was stated."""

    command: Command
    methods: Sequence[str]
    parts: list[Part]

    @property
    def has_result(self) -> bool:
        return any(part.sheet for part in self.parts)


def resolve_case(batch: Batch, methods: Sequence[str]) -> dict[str, Any]:
    """The tree of a case file that gives the same records, with all that can be filled in.

    The filled case is calculated again, and any value that changes its records is left out.
    """
    if batch.is_batch:
        raise InputError("resolve takes one case file, not a folder")
    if batch.faults:
        raise InputError(f"{batch.place(0)}: {batch.faults[0]}")
    (joints,) = batch.groups()
    own_method = str(joints.values.get(_METHOD, DEFAULTS[_METHOD]))
    chosen = method_names(methods or [own_method])
    runs, checked_runs = _calculate(joints, chosen if methods else ())
    for run in runs:
        if not run.has_result:
            failed = next(part for part in run.parts if not part.skipped)
            raise InputError(f"{batch.place(0)}: {np.ravel(failed.error)[0]}")

    stated = dict(joints.values)
    stated[_METHOD] = "all" if "all" in chosen else chosen[0]
    stated["name"] = batch.names(joints.rows)[0]
    derived = _derived_values(joints, runs, chosen)
    expected = [_records(batch, run.command, run.parts) for run in checked_runs]

    def case_with(keys: Sequence[str]) -> dict[str, Any]:
        filled = {key: derived[key] for key in keys}
        return {"version": FORMAT_VERSION} | _tree(stated | filled)

    def changes_nothing(keys: Sequence[str]) -> bool:
        return _gives_again(batch, case_with(keys), checked_runs, expected)

    return case_with(_harmless_keys([], list(derived), changes_nothing))


def _harmless_keys(
    kept: list[str], tried: list[str], changes_nothing: Callable[[Sequence[str]], bool]
) -> list[str]:
    """The `kept` keys, and those of the `tried` that can be stated beside them, found by halving.

    Every list that this returns has passed the check as a whole, unless it is empty.
    """
    if not tried or changes_nothing(kept + tried):
        return kept + tried
    if len(tried) == 1:
        return kept
    middle = len(tried) // 2
    kept = _harmless_keys(kept, tried[:middle], changes_nothing)
    return _harmless_keys(kept, tried[middle:], changes_nothing)


def _gives_again(
    batch: Batch, tree: Mapping[str, Any], runs: Sequence[_Run], expected: Sequence[Results]
) -> bool:
    """Whether the case in `tree`, read as any other is, gives the `expected` records."""
    try:
        values = read_case(tree).values
    except InputError:  # an estimate can lie outside of what a case may state
        return False
    first = np.zeros(1, dtype=int)
    joints = Joints(values, rows=first, levels=first)
    for run, records in zip(runs, expected, strict=True):
        again = _run(run.command, joints, run.methods)
        if not again.has_result:
            return False
        if not are_same(records, _records(batch, run.command, again.parts)):
            return False
    return True


def _records(batch: Batch, command: Command, parts: Sequence[Part]) -> Results:
    collector = Collector(batch, command)
    for part in parts:
        collector.add(part)
    return collector.results()


def _derived_values(
    joints: Joints, runs: Sequence[_Run], methods: Sequence[str]
) -> dict[str, Value]:
    """The defaults and estimates that might be written, in the order in which they were found."""
    sheets = [part.sheet for run in runs for part in run.parts if part.sheet]
    unsaid = set(_unsaid(Worksheet(joints), methods))
    derived: dict[str, Value] = {}
    for sheet in sheets:
        for key, value in _same_at_all_levels(sheet.filled).items():
            # What the case states wins, but a computed table or list replaces what asked for it.
            if key in joints.values and not isinstance(value, Pairs | tuple):
                continue
            if key in unsaid and not isinstance(value, Pairs):
                continue
            if _holds_for_all_seams(joints, key, value):
                derived[key] = value
    derived.pop(_METHOD, None)
    return derived


def _holds_for_all_seams(joints: Joints, key: str, value: Value) -> bool:
    """What is derived at one seam of a model need not hold at the next."""
    seams = joints.values.get("model.seam")
    if not isinstance(seams, Events) or DEFAULTS.get(key) == value:
        return True
    keys_of_seams = [name for own, _ in seams.each for name in own]
    shares_material = not any(name.startswith("material.") for name in keys_of_seams)
    return shares_material and key.startswith("material.")


def _unsaid(sheet: Worksheet, methods: Sequence[str]) -> Iterator[str]:
    """The keys that would say more under another load or method, which no check here can see.

    A key that changes the case's own records or warnings needs no place in this list.
    """
    yield "analysis.survival"  # a design curve has another
    yield "residual_stress.relaxation"  # Goodman's and Gerber's rules take none unless told
    yield "residual_stress.from_weld"  # it would ask for a free plate's stress
    yield "joint.mesh_edges"  # it would ask for a solution of what is interpolated
    yield "design_curve.improvement"  # its default would deny a joint.treatment
    if sheet.has("joint.profile"):
        yield from TOE_KEYS  # they would replace the contour
    if has_throats(sheet) and not has_fillet_size(sheet):
        yield from ("joint.leg_length", "joint.penetration")  # they would vouch for the root
    if not has_strength(sheet):
        yield from _STRENGTHS  # they would vouch for a steel that was assumed
    is_by_rule = sheet.has("design_curve.code") and not sheet.has("design_curve.detail")
    has_iiw_class = sheet.peek("design_curve.code") == "iiw" and not is_by_rule
    is_total_life = "total-life" in methods or "all" in methods
    if is_by_rule or (is_total_life and not has_iiw_class):
        yield from _EARN_A_CLASS
    if "crack-growth" in methods or "all" in methods:
        yield "joint.kf"  # crack-growth would warn that it ignores it; this spares the search
    if sheet.peek("joint.treatment") not in (None, "none"):
        # The untreated toe of total-life would take these in place of its own.
        yield from _keys_of("joint")
        yield "residual_stress.initial"  # it would replace what the treatment leaves
    if specimen_values(sheet):
        # Specimens that differ would take these from the joint, in place of their own.
        yield from _keys_of("joint")
        yield from _keys_of("residual_stress")
    if sheet.peek("design_curve.improvement") in PEENED or sheet.peek("joint.treatment") in PEENED:
        yield "material.yield_strength"  # only a specified one earns a higher class


def _keys_of(table: str) -> list[str]:
    return [key for key in KEYS if key.startswith(f"{table}.")]


def _calculate(joints: Joints, methods: Sequence[str]) -> tuple[list[_Run], list[_Run]]:
    """The runs that fill in values, and those of them whose records the resolved case must give.

    These are the life, or the S-N curve if there is only a stress ratio, or else what needs no
    load.
    """
    sheet = Worksheet(joints)
    if sheet.has("model") and not sheet.has("model.load"):
        return [], []
    needed = []
    if sheet.has("load") or sheet.has("model"):
        needed.append(_run(_command_under_load(joints), joints, methods))
    elif is_simulated(sheet):
        needed.append(_run(find_command("weld"), joints, ()))
    optional = [_run(find_command(name), joints, ()) for name in ("props", "kf")]
    runs = [run for run in optional if run.has_result] + needed
    if not runs:
        return optional, []  # their errors say why there is no result at all
    return runs, needed or runs


def _command_under_load(joints: Joints) -> Command:
    load_keys = [key for key in joints.values if key.startswith("load.")]
    has_ratio_alone = bool(load_keys) and all(key.endswith("ratio") for key in load_keys)
    return find_command("sn-curve" if has_ratio_alone else "life")


def _run(command: Command, joints: Joints, methods: Sequence[str]) -> _Run:
    return _Run(command, methods, list(solve(command, joints, methods)))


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
