"""Gathers the parts of a run into records in input order, and messages for standard error."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, Literal

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.batch.columns import as_column, key_cell, merged, passed_through, stated_columns
from weldfat.batch.command import Command, Part
from weldfat.batch.side_tables import SideTables
from weldfat.case.joints import Joints
from weldfat.case.keys import KEYS
from weldfat.core.arrays import Ints, Mask, Objects
from weldfat.results import (
    SEAM_FIELDS,
    UNUSED,
    Column,
    MeshField,
    Message,
    Results,
    Working,
)
from weldfat.worksheet.remarks import Remark
from weldfat.worksheet.sheet import Worksheet

_LAST = ("assumptions", "warnings", "error")


class Collector:
    """Takes parts as they are solved, and keeps of each only what the output needs."""

    def __init__(self, batch: Batch, command: Command) -> None:
        self.batch, self.command = batch, command
        self.blocks: list[dict[str, Column]] = []
        self.order: list[tuple[Ints, Ints, Ints]] = []
        self.ranks: dict[str | None, int] = {}
        self.messages: dict[tuple[str, str], Message] = {}
        self.workings: list[Working] = []
        self.tables = SideTables(batch, command)
        self.mesh: Callable[[], MeshField] | None = None
        self.surface: Callable[[], MeshField] | None = None
        self.used: set[str] = set()
        self._has_code_life = False  # on which keys act that the method itself does not use
        self.stated: dict[str, None] = {}
        self.keys = list(dict.fromkeys([*batch.varying, *batch.shown_keys]))

    def add(self, part: Part) -> None:
        joints = part.joints
        rank = self.ranks.setdefault(part.method, len(self.ranks))
        if part.skipped:
            words = f"{part.method} was left out: {part.error}"
            self._say("note", words, f"{self.batch.place(int(joints.rows[0]))}: {words}", 1)
            return
        fields: dict[str, Any] = {"method": part.method} if self.command.by_method else {}
        fields |= {key: key_cell(joints.values[key]) for key in self.keys if key in joints.values}
        if joints.points:
            fields |= {name: joints.points[name] for name in SEAM_FIELDS}
            self.surface = self.surface or partial(_surface, joints)
        if part.sheet is None or part.answer is None:
            fields["error"] = self._errors(joints, part.error)
            if not joints.values:  # they could not be read whole
                fields |= stated_columns(self.batch, self.keys, joints.rows)
            if self.command.fields[0] == "max_stress":  # its records are by load level
                fields |= _stated_stresses(joints)
        else:
            fields |= part.answer.fields
            if part.unasked and "passes" in fields:
                fields["passes"] = np.where(
                    fields["applicable"], fields["passes"].astype(object), None
                )
            if part.method and (unused := part.sheet.unused()):
                part.sheet.note(f"{UNUSED} {part.method}: {', '.join(unused)}")
            fields["assumptions"] = _join(part.sheet.assumptions, joints.size)
            fields["warnings"] = _join(part.sheet.warnings, joints.size)
            self._note_working(part)
        self.blocks.append({name: as_column(value, joints.size) for name, value in fields.items()})
        self.order.append((joints.levels, np.full(joints.size, rank), joints.rows))

    def _errors(self, joints: Joints, faults: Any) -> Objects:
        pairs = zip(joints.rows.tolist(), as_column(faults, joints.size).tolist(), strict=True)
        seam = f", seam {joints.points['seam'][0]}" if joints.points else ""
        texts = [f"{self.batch.place(row)}{seam}: {fault}" for row, fault in pairs]
        return np.array(texts, dtype=object)

    def _note_working(self, part: Part) -> None:
        sheet, answer = part.sheet, part.answer
        assert sheet is not None and answer is not None
        self.used |= sheet.used
        self._has_code_life |= "code_cycles" in sheet.steps
        self.stated |= dict.fromkeys(sheet.joints.values if part.method else ())
        set_apart = part.unasked and not np.any(answer.fields["applicable"])
        for remark in () if set_apart else sheet.warnings:
            first = Remark(remark.joints[:1], remark.template, [v[:1] for v in remark.values])
            place = self.batch.place(int(part.joints.rows[remark.joints[0]]))
            count = len(remark.joints) * (not part.is_repeat)
            self._say("warning", remark.template, f"{place}: {first.texts()}", count)
        self.tables.add(part)
        if self.batch.size == 1 and (part.is_worst or not part.joints.points):
            self.mesh = answer.mesh
            varying = {step.name for step in answer.load_steps}
            steps = [step for step in sheet.steps.values() if step.name not in varying]
            self.workings.append(
                Working(
                    answer.title + _at(part.joints),
                    sheet.settings,
                    steps,
                    answer.load_steps,
                    sheet.joints.values,
                )
            )

    def _say(
        self, kind: Literal["note", "warning", "error"], topic: str, text: str, count: int
    ) -> None:
        """Say a thing once, however many records it holds for."""
        said = self.messages.get((kind, topic), Message(kind, text, 0))
        self.messages[kind, topic] = said._replace(count_of_records=said.count_of_records + count)

    def results(self, again: Callable[[str], Results]) -> Results:
        keys = [np.concatenate(key) for key in zip(*self.order, strict=True)]
        order = np.lexsort(keys)
        if self.surface:  # of a point that was solved twice, the later record stands
            order = order[np.append(np.diff(np.array(keys)[:, order]).any(axis=0), True)]
        rows = keys[2][order]
        found = (name for block in self.blocks for name in block)
        method = ["method"] if self.command.by_method else []
        method += SEAM_FIELDS if self.surface else []
        names = [
            n
            for n in dict.fromkeys([*self.keys, *method, *self.command.fields, *found])
            if n not in _LAST
        ]
        sizes = [len(joints) for _, _, joints in self.order]
        own = {name: merged(name, self.blocks, sizes)[order] for name in [*names, *_LAST]}
        unjudged = self._require_verdicts(rows, own)
        added = {"file": self.batch.sources(rows)}
        if self.command.gives_lives:
            added |= _outcome(own, unjudged)
        own = _before_remarks(own, added)
        passed = passed_through(self.batch, rows, {"case", *own})
        return Results(
            {"case": self.batch.names(rows), **passed, **own},
            messages=self._messages(list(passed), own["error"]),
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
        )

    def _require_verdicts(self, rows: Ints, columns: Mapping[str, Column]) -> Mask:
        """The records of joints that no applicable method has judged. Each is an error."""
        if "passes" not in columns:
            return np.zeros(len(rows), dtype=bool)
        undecided = np.equal(columns["passes"], np.array(None))
        withheld = rows[
            undecided & np.equal(columns["applicable"], False) & ~np.isnan(columns["life_margin"])
        ]
        unjudged = np.setdiff1d(withheld, rows[~undecided])
        for row in unjudged.tolist():
            words = "no applicable method has its inputs, so there is no verdict"
            self._say("error", words, f"{self.batch.place(row)}: {words}", 1)
        return np.isin(rows, unjudged)

    def _messages(self, passed: Sequence[str], errors: Column) -> list[Message]:
        notes = [*dict.fromkeys(self.batch.notes), *self.batch.empty_cell_notes()]
        if passed:
            notes.append(f"columns that are no key pass through to the output: {', '.join(passed)}")
        stated = self.stated | dict.fromkeys(self.batch.overridden)
        idle = [key for key in stated if key not in {*self.used, "name", "version"}]
        if idle and self.used:
            effect = "without effect on its own life" if self._has_code_life else "without effect"
            notes.append(f"{UNUSED} this calculation, so {effect}: {', '.join(idle)}")
        return [
            *(Message("note", note) for note in notes),
            *self.messages.values(),
            *(Message("error", error) for error in dict.fromkeys(errors.tolist()) if error),
        ]


def _outcome(columns: Mapping[str, Column], unjudged: Mask) -> dict[str, Column]:
    """What a script asks first of a life."""
    has_error = np.not_equal(columns["error"], np.array(None)) | unjudged
    passes = columns.get("passes", np.array(None))
    outcomes = [has_error, np.equal(passes, True), np.equal(passes, False)]
    words = np.array(["calculated", "error", "met", "missed"], dtype=object)
    return {
        "status": words[np.select(outcomes, [1, 2, 3], 0)],
        "endless": (columns["cycles"] == np.inf).astype(object),
    }


def _before_remarks(
    columns: Mapping[str, Column], added: Mapping[str, Column]
) -> dict[str, Column]:
    first = {name: column for name, column in columns.items() if name not in _LAST}
    return {**first, **added, **{name: columns[name] for name in _LAST}}


def _at(joints: Joints) -> str:
    points = joints.points
    return f", at point {points['point'][0]} of seam {points['seam'][0]}" if points else ""


def _surface(joints: Joints) -> MeshField:
    from weldfat.joint.model.points import model_surface

    return model_surface(Worksheet(joints))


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
