"""Gathers a run's notes, warnings and errors for standard error. Each is said once."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.batch.command import Answer, Part
from weldfat.core.arrays import Ints
from weldfat.results import Column, Message
from weldfat.worksheet.remarks import Kind
from weldfat.worksheet.sheet import NAMING_KEYS, Worksheet


class Messages:
    def __init__(self, batch: Batch) -> None:
        self.batch = batch
        self._said: dict[tuple[str, str], Message] = {}
        self._stated: dict[str, None] = {}  # keys, in the order of their first mention
        self._used: set[str] = set()
        self._has_code_life = False  # on which keys act that the method itself does not use

    def add_skipped(self, part: Part) -> None:
        words = f"{part.method} was left out: {part.error}"
        self._say("note", words, words, int(part.joints.rows[0]))

    def add_answered(self, part: Part, sheet: Worksheet, answer: Answer) -> None:
        self._used |= sheet.used
        self._has_code_life |= "code_cycles" in answer.fields
        if part.method:
            self._stated |= dict.fromkeys(sheet.joints.values)
        if part.unasked and not np.any(answer.counts_among_all):
            return  # the method is set apart, and its records keep their warnings
        for remark in sheet.remarks:
            if remark.kind is Kind.WARNING:
                row = int(part.joints.rows[remark.joints[0]])
                count = 0 if part.is_repeat else len(remark.joints)
                self._say("warning", remark.template, remark.first_text(), row, count)

    def add_refusal(self, part: Part, rows: Ints) -> None:
        """Say why these joints have no pass, although some method gives one."""
        words = (
            f"{part.method} cannot judge this joint ({part.error}), so --method all gives it no "
            "pass; name the methods that are to judge it"
        )
        for row in rows.tolist():
            self._say("error", words, words, row)

    def add_unjudged(self, rows: Ints) -> None:
        words = "no applicable method has its inputs, so there is no verdict"
        for row in rows.tolist():
            self._say("error", words, words, row)

    def _say(
        self,
        kind: Literal["note", "warning", "error"],
        template: str,
        text: str,
        row: int,
        count: int = 1,
    ) -> None:
        """Of those with one template, the first is said and the others are counted."""
        said = self._said.get((kind, template))
        if said is None:
            said = Message(kind, f"{self.batch.place(row)}: {text}", 0)
        self._said[kind, template] = said._replace(count_of_records=said.count_of_records + count)

    def in_order(self, passed: Sequence[str], errors: Column) -> list[Message]:
        """All messages. `passed` names the table's columns that pass through to the output."""
        notes = [*dict.fromkeys(self.batch.notes), *self.batch.empty_cell_notes()]
        if passed:
            notes.append(f"columns that are no key pass through to the output: {', '.join(passed)}")
        stated = self._stated | dict.fromkeys(self.batch.overridden)
        idle = [key for key in stated if key not in {*self._used, *NAMING_KEYS}]
        if idle and self._used:
            effect = "without effect on its own life" if self._has_code_life else "without effect"
            notes.append(f"not used by this calculation, so {effect}: {', '.join(idle)}")
        return [
            *(Message("note", note) for note in notes),
            *(Message("warning", warning) for warning in dict.fromkeys(self.batch.warnings)),
            *self._said.values(),
            *(Message("error", error) for error in dict.fromkeys(errors.tolist()) if error),
        ]
