"""Gathers the parts of a run into records in input order, and messages for standard error."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from weldfat.assumptions import Assumption
from weldfat.batch.cases import Batch
from weldfat.batch.columns import as_column, key_cell, merged, passed_through, stated_columns
from weldfat.batch.command import Answer, Command, Part
from weldfat.batch.messages import Messages
from weldfat.batch.ranking import Severity
from weldfat.batch.side_tables import SideTables
from weldfat.batch.verdict import Decision, decide, without_unsuited_verdicts
from weldfat.case.joints import Joints, identities
from weldfat.case.keys import KEYS
from weldfat.core.arrays import Ints, Mask, Objects
from weldfat.results import POINT_FIELDS, Column, MeshField, Results, Working
from weldfat.worksheet.remarks import Kind, Remark
from weldfat.worksheet.sheet import Worksheet

_LAST = ("assumptions", "warnings", "error")


class _Block(NamedTuple):
    """The records of one part. The run's records go by row, then by method, then by level."""

    columns: dict[str, Column]
    rows: Ints
    method_number: int
    levels: Ints
    assumed: tuple[Assumption, ...]


class Collector:
    """Takes parts as they are solved, and keeps of each only what the output needs."""

    def __init__(self, batch: Batch, command: Command) -> None:
        self.batch = batch
        self.command = command
        self.keys = list(dict.fromkeys([*batch.varying, *batch.shown_keys]))
        self.blocks: list[_Block] = []
        self.method_numbers: dict[str | None, int] = {}
        self.messages = Messages(batch)
        self.unjudgeable: list[Part] = []  # those that a method of `all` refused, or failed on
        self.workings: list[Working] = []
        self.tables = SideTables(batch, command)
        self.mesh: Callable[[], MeshField] | None = None
        self.surface: Callable[[], MeshField] | None = None

    def add(self, part: Part) -> None:
        joints = part.joints
        number = self.method_numbers.setdefault(part.method, len(self.method_numbers))
        if part.unasked and part.answer is None and (part.refused or not part.skipped):
            self.unjudgeable.append(part)
        if part.skipped:
            self.messages.add_skipped(part)
            return
        fields: dict[str, Any] = {"method": part.method} if self.command.by_method else {}
        fields |= {key: key_cell(joints.values[key]) for key in self.keys if key in joints.values}
        if joints.points:
            fields |= joints.points.places.fields()
            self.surface = self.surface or joints.points.structure.surface
        assumed: tuple[Assumption, ...] = ()
        if part.sheet is None or part.answer is None:
            fields |= self._error_fields(part)
        else:
            fields |= _answer_fields(part, part.sheet, part.answer)
            assumed = _assumptions(part.sheet)
            self.messages.add_answered(part, part.sheet, part.answer)
            self.tables.add(part)
            self._keep_working(part, part.sheet, part.answer)
        columns = {name: as_column(value, joints.size) for name, value in fields.items()}
        self.blocks.append(_Block(columns, joints.rows, number, joints.levels, assumed))

    def _error_fields(self, part: Part) -> dict[str, Any]:
        joints = part.joints
        seam = f", seam {joints.points.places.seam}" if joints.points else ""
        faults = as_column(part.error, joints.size).tolist()
        texts = [
            f"{self.batch.place(row)}{seam}: {fault}"
            for row, fault in zip(joints.rows.tolist(), faults, strict=True)
        ]
        fields = {"error": np.array(texts, dtype=object)}
        if not joints.values:  # they could not be read whole
            fields |= stated_columns(self.batch, self.keys, joints.rows)
        if self.command.fields[0] == "max_stress":  # its records are by load level
            fields |= _stated_stresses(joints)
        return fields

    def _keep_working(self, part: Part, sheet: Worksheet, answer: Answer) -> None:
        """Only a single joint shows its working, and a seam that of its worst point."""
        points = part.joints.points
        if self.batch.size > 1 or (points and not part.is_worst):
            return
        self.mesh = answer.mesh
        title = answer.title
        if points:
            title += f", at point {points.places.number[0]} of seam {points.places.seam}"
        by_load = {step.name for step in answer.load_steps}
        steps = [step for step in sheet.steps.values() if step.name not in by_load]
        stated = sheet.joints.values
        working = Working(title, sheet.choices, sheet.definitions, steps, answer.load_steps, stated)
        if self.command.gives_lives:
            worst = Severity.of(answer.fields, sheet.size).worst_first()[0]
            working = working._replace(worst_level=int(worst))
        self.workings.append(working)

    def results(self, again: Callable[[str], Results] | None = None) -> Results:
        """`again` runs another command on the same cases."""
        sizes = [len(block.rows) for block in self.blocks]
        order = self._order(sizes)
        rows = np.concatenate([block.rows for block in self.blocks])[order]
        parts = [block.columns for block in self.blocks]
        own = {name: merged(name, parts, sizes)[order] for name in self._field_names()}
        assumed = np.fromiter((block.assumed for block in self.blocks), dtype=object)
        added = {"file": self.batch.sources(rows)}
        decision: Decision | None = None
        if self.command.gives_lives:
            levels = np.concatenate([block.levels for block in self.blocks])[order]
            is_barred = self._barred(own, rows, levels)
            decision = decide(own, rows, is_barred, has_points=self.surface is not None)
            self.messages.add_unjudged(decision.unjudged)
            own |= decision.changed
            added |= decision.fields
        own = _before_remarks(own, added)
        passed = passed_through(self.batch, rows, {"case", *own})
        return Results(
            {"case": self.batch.names(rows), **passed, **own},
            messages=self.messages.in_order(list(passed), own["error"]),
            workings=self.workings,
            passed_through=list(passed),
            tables=self.tables.by_name(),
            mesh=self.mesh,
            surface=self.surface,
            joints=rows,
            again=again,
            inputs=self.batch.files(),
            is_batch=self.batch.is_batch,
            keys={key: KEYS[key].unit for key in self.keys},
            compared=self.batch.compared,
            assumed=np.repeat(assumed, sizes)[order],
            verdict=decision.verdict if decision else None,
            standing=decision.standing if decision else None,
        )

    def _barred(self, columns: Mapping[str, Column], rows: Ints, levels: Ints) -> Mask:
        """The records of the loads that a method of `all` has refused, or failed on."""
        is_barred = np.zeros(len(rows), dtype=bool)
        if "passes" not in columns or not self.unjudgeable:
            return is_barred
        is_met = np.equal(columns["passes"], True).astype(bool)
        own = identities(rows, levels)
        for part in self.unjudgeable:
            is_own = np.isin(own, part.joints.identities)
            if part.skipped:  # an error has its own record and message
                self.messages.add_refusal(part, np.unique(rows[is_own & is_met]))
            is_barred |= is_own
        return is_barred

    def _order(self, sizes: Sequence[int]) -> Ints:
        """Which of all blocks' records stand in the output, and in what order."""
        rows = np.concatenate([block.rows for block in self.blocks])
        methods = np.repeat([block.method_number for block in self.blocks], sizes)
        levels = np.concatenate([block.levels for block in self.blocks])
        keys = np.array([levels, methods, rows])
        order = np.lexsort(keys)
        if self.surface is None:
            return np.asarray(order)
        # Of a point that was solved twice, the later record stands.
        differs_from_next = np.diff(keys[:, order]).any(axis=0)
        return np.asarray(order[np.append(differs_from_next, True)])

    def _field_names(self) -> list[str]:
        names = list(self.keys)
        if self.command.by_method:
            names.append("method")
        if self.surface:
            names += POINT_FIELDS
        names += self.command.fields
        for block in self.blocks:
            names += block.columns
        return [*(name for name in dict.fromkeys(names) if name not in _LAST), *_LAST]


def _answer_fields(part: Part, sheet: Worksheet, answer: Answer) -> dict[str, Any]:
    fields = without_unsuited_verdicts(answer) if part.unasked else dict(answer.fields)
    if part.method:
        sheet.note_unused(part.method)
    warnings = [remark for remark in sheet.remarks if remark.kind is Kind.WARNING]
    others = [remark for remark in sheet.remarks if remark.kind is not Kind.WARNING]
    fields["assumptions"] = _join(others, sheet.size)
    fields["warnings"] = _join(warnings, sheet.size)
    return fields


def _assumptions(sheet: Worksheet) -> tuple[Assumption, ...]:
    found = []
    for remark in sheet.remarks:
        if remark.kind is Kind.ASSUMPTION:
            found += remark.as_assumptions()
    return tuple(found)


def _before_remarks(
    columns: Mapping[str, Column], added: Mapping[str, Column]
) -> dict[str, Column]:
    first = {name: column for name, column in columns.items() if name not in _LAST}
    return {**first, **added, **{name: columns[name] for name in _LAST}}


def _stated_stresses(joints: Joints) -> dict[str, Any]:
    """What tells which load level a record with an error is for."""
    stated = {name: joints.values.get(f"load.{name}") for name in ("max_stress", "stress_range")}
    return {name: value for name, value in stated.items() if isinstance(value, float | np.ndarray)}


def _join(remarks: Sequence[Remark], size: int) -> Objects:
    """Each joint's remarks as lines of one text."""
    texts = np.full(size, "", dtype=object)
    started = np.zeros(size, dtype=bool)
    for remark in remarks:
        texts[remark.joints[started[remark.joints]]] += "\n"
        texts[remark.joints] += remark.texts()
        started[remark.joints] = True
    return texts
