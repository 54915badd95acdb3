"""The tables that a run offers beside its records, such as each joint's crack growth."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.batch.columns import as_column, merged, passed_through, stated_columns
from weldfat.batch.command import Command, Part
from weldfat.batch.solving import solve
from weldfat.results import Results

_MOST_KEPT = 2000  # joints


class SideTables:
    """A large batch cannot keep what its tables are made from, and solves it again if asked."""

    def __init__(self, batch: Batch, command: Command) -> None:
        self.batch, self.command = batch, command
        self.tables: dict[str, list[Part]] = {}  # the parts that offer each

    def add(self, part: Part) -> None:
        is_kept = self.batch.size < _MOST_KEPT or not part.method or part.joints.points
        for name in part.answer.tables if part.answer else ():
            kept = part if is_kept else Part(part.joints, part.method)
            self.tables.setdefault(name, []).append(kept)

    def by_name(self) -> dict[str, Callable[[], Results]]:
        return {name: partial(self._table, name) for name in self.tables}

    def _table(self, name: str) -> Results:
        """One of the side tables, for all joints in input order."""
        blocks, rows = [], []
        entries = (
            (int(part.joints.rows[joint]), int(part.joints.levels[joint]), part, joint)
            for kept in self.tables[name]
            for part in (
                [kept] if kept.answer else solve(self.command, kept.joints, [str(kept.method)])
            )
            for joint in range(part.joints.size)
        )
        for row, _, part, joint in sorted(entries, key=lambda entry: entry[:2]):
            columns = {field: np.asarray(v) for field, v in _labelled(part, name, joint).items()}
            size = max(values.size for values in columns.values() if values.ndim)
            blocks.append({field: as_column(values, size) for field, values in columns.items()})
            rows.append(np.full(size, row))
        fields = dict.fromkeys(field for block in blocks for field in block)
        own = {field: merged(field, blocks, list(map(len, rows))) for field in fields}
        joints = np.concatenate(rows)
        passed = passed_through(self.batch, joints, {"case", "file", *own})
        columns = {"case": self.batch.names(joints), **passed, **own}
        if self.batch.is_batch:
            columns["file"] = self.batch.sources(joints)
            columns |= stated_columns(self.batch, self.batch.varying, joints)
        return Results(columns, passed_through=list(passed), joints=joints)


def _labelled(part: Part, name: str, joint: int) -> Mapping[str, Any]:
    """A joint's side table, with the method and load that it is for where there can be several."""
    assert part.answer is not None
    columns = part.answer.tables[name](joint)
    if part.method is None:
        return columns
    labels: dict[str, Any] = {"method": part.method}
    if part.joints.points:
        places = part.joints.points.places
        labels["seam"] = places.seam
        labels["point"] = int(places.number[joint])
    return {**labels, "max_stress": part.answer.fields["max_stress"][joint], **columns}
