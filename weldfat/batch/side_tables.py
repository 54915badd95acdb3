"""The tables that a run offers beside its records, such as each joint's crack growth."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.batch.columns import as_column, merged, passed_through, stated_columns
from weldfat.batch.command import Command, Part
from weldfat.batch.solving import solve
from weldfat.results import Results

_MOST_KEPT = 2000  # joints


class _Entry(NamedTuple):
    """One load level of one joint of the run, and its index among the joints of its part."""

    row: int
    level: int
    part: Part
    joint: int


class SideTables:
    """A large batch cannot keep what its tables are made from, and solves it again if asked."""

    def __init__(self, batch: Batch, command: Command) -> None:
        self.batch = batch
        self.command = command
        self.tables: dict[str, list[Part]] = {}  # the parts that offer each

    def add(self, part: Part) -> None:
        """Remember the tables that an answered part offers."""
        assert part.answer is not None
        can_solve_again = part.method is not None and part.joints.points is None
        is_kept = self.batch.size < _MOST_KEPT or not can_solve_again
        for name in part.answer.tables:
            kept = part if is_kept else Part(part.joints, part.method)
            self.tables.setdefault(name, []).append(kept)

    def by_name(self) -> dict[str, Callable[[], Results]]:
        return {name: partial(self._table, name) for name in self.tables}

    def _entries(self, name: str) -> list[_Entry]:
        """The joints that offer this table, in input order."""
        entries = []
        for kept in self.tables[name]:
            parts = [kept] if kept.answer else solve(self.command, kept.joints, [str(kept.method)])
            for part in parts:
                for joint in range(part.joints.size):
                    row = int(part.joints.rows[joint])
                    entries.append(_Entry(row, int(part.joints.levels[joint]), part, joint))
        return sorted(entries, key=lambda entry: (entry.row, entry.level))

    def _table(self, name: str) -> Results:
        """One of the side tables, for all joints."""
        entries = self._entries(name)
        blocks = []
        sizes = []
        for entry in entries:
            columns = _labelled(entry.part, name, entry.joint)
            arrays = {field: np.asarray(values) for field, values in columns.items()}
            size = max(values.size for values in arrays.values() if values.ndim)
            blocks.append({field: as_column(values, size) for field, values in arrays.items()})
            sizes.append(size)
        fields = dict.fromkeys(field for block in blocks for field in block)
        own = {field: merged(field, blocks, sizes) for field in fields}
        rows = np.repeat([entry.row for entry in entries], sizes)
        passed = passed_through(self.batch, rows, {"case", "file", *own})
        table = {"case": self.batch.names(rows), **passed, **own}
        if self.batch.is_batch:
            table["file"] = self.batch.sources(rows)
            table |= stated_columns(self.batch, self.batch.varying, rows)
        return Results(table, passed_through=list(passed), joints=rows)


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
