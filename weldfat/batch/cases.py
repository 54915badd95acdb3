"""The joints of one run: its cases, times the rows of its table, in groups to be solved."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from weldfat.case.joints import Joints
from weldfat.case.overrides import apply_overrides, displaced_keys, parse_overrides
from weldfat.case.reading import Case, Source, expand_folders, label_of, quoted_files, read_case
from weldfat.case.values import Events, FileColumn, Value
from weldfat.core.arrays import Ints, Objects
from weldfat.errors import InputError, located
from weldfat.readers.source import file_and_sheet

if TYPE_CHECKING:
    from weldfat.case.table import JointTable

_CHUNK = 20_000  # joints solved at once: keeps temporaries small, and paces the progress bar


class Batch:
    """Joints are numbered in input order: case by case, and row by row within a case."""

    def __init__(
        self,
        sources: Sequence[Source],
        overrides: Mapping[str, Any],
        table: Path | None,
        comparisons: Sequence[str] = (),
    ) -> None:
        self.shown_keys: Sequence[str] = ()  # those that are fields although they do not vary
        self.keeps_errors = False  # a single case without a result gives a record, as in a batch
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.faults: dict[int, str] = {}  # why each of these joints could not be read
        self.inherited: dict[str, list[Ints]] = {}  # by key, the rows whose cell is empty
        self._of_unread_cases: list[Path] = []  # the files that such cases seem to name
        with located("--set"):
            self.overrides = parse_overrides(overrides)
        if not sources and table is None and not comparisons and not overrides:
            raise InputError("no case is given; name a case file, or write one with `weldfat init`")
        self._unread: dict[int, str] = {}  # why the case at each of these positions was not read
        found = list(expand_folders(list(sources))) if sources else []
        self.cases = [self._read(position, source) for position, source in enumerate(found)]
        self._files = [None if isinstance(source, Mapping) else str(source) for source in found]
        self.table = self._read_table(table, comparisons)
        self.compared = list(self.table.compared) if self.table else []
        for key in self.compared:
            if self.overrides.pop(key, None) is not None:
                self.notes.append(f"--compare replaces the value that --set gives {key}")
        self.rows_per_case = len(self.table.lines) if self.table else 1
        for position, fault in self._unread.items():
            first = position * self.rows_per_case
            self.faults |= dict.fromkeys(range(first, first + self.rows_per_case), fault)
        if not sources:
            label = "" if self.table else "--set"
            self.cases = [Case(label, table.stem if table else "case", {})]
            self._files = [str(table) if table else None]
        self.size = len(self.cases) * self.rows_per_case
        self.is_batch = self.table is not None or len(sources) > 1 or any(map(_is_folder, sources))

    def _read_table(self, path: Path | None, comparisons: Sequence[str]) -> "JointTable | None":
        """The rows that each case is run with: those of the file, times the comparisons."""
        if path is None and not comparisons:
            return None
        from weldfat.case.column_keys import Stated
        from weldfat.case.comparison import compared_keys, compared_table
        from weldfat.case.table import read_table

        table = None
        if path is not None:
            stated = Stated.of([*(case.values for case in self.cases), self.overrides])
            table = read_table(path, stated.with_keys(compared_keys(comparisons)))
            for note in table.notes:
                said = self.notes if note.kind == "note" else self.warnings
                said.append(f"{path}: {note.text}")
        return compared_table(table, comparisons)

    def _read(self, position: int, source: Source) -> Case:
        try:
            case = read_case(source)
        except InputError as error:
            self._unread[position] = str(error)
            self._of_unread_cases += quoted_files(source)
            return Case(label_of(source), Path(label_of(source)).stem, {})
        self.notes += case.notes
        return case

    def groups(self) -> Iterator[Joints]:
        """The joints that could be read. Those that could not are in `faults` afterwards."""
        for position, case in enumerate(self.cases):
            first = position * self.rows_per_case
            if first in self.faults:
                continue
            for rows, values in self._rows_of(case):
                yield from Joints(values, first + rows, np.zeros_like(rows)).chunks(_CHUNK)
            if self.table:
                self.faults |= {first + row: fault for row, fault in self.table.faults.items()}

    def _rows_of(self, case: Case) -> Iterator[tuple[Ints, dict[str, Value]]]:
        values = self._overridden(case.values, self.overrides)
        if self.table is None:
            yield np.zeros(1, dtype=int), values
            return
        from weldfat.case.table import without_replaced_loads

        for rows, cells in self.table.groups():
            kept = without_replaced_loads(values, cells)
            replaced = ", ".join(key for key in values if key not in kept)
            if replaced:
                self.notes.append(f"rows that give two stresses replace the case's {replaced}")
            for key in self._table_keys:
                if key in kept and key not in cells:
                    self.inherited.setdefault(key, []).append(rows)
            yield rows, self._overridden(kept, cells)

    def _overridden(
        self, values: Mapping[str, Value], overrides: Mapping[str, Value | None]
    ) -> dict[str, Value]:
        for old, new in displaced_keys(overrides).items():
            if old in values:
                replaced = f"{new} takes the place of the case's {old}, which is not used"
                self.warnings.append(replaced)
        return apply_overrides(values, overrides)

    def empty_cell_notes(self) -> Iterator[str]:
        """Which empty cells took the case's value, once `groups` has run."""
        for key, groups in sorted(self.inherited.items()):
            assert self.table is not None
            rows = np.unique(np.concatenate(groups))
            first = self.table.place(int(rows[0]))
            note = f"{first}: {key} is empty, and keeps the case's value"
            if len(rows) > 1:
                note += f" (and {len(rows) - 1:,} more like it)"
            yield note

    @property
    def _table_keys(self) -> list[str]:
        """The keys for which the table has a column."""
        return [*self.table.numbers, *self.table.settings] if self.table else []

    @property
    def overridden(self) -> list[str]:
        """The keys that `--set` or the table give a value."""
        keys = [key for key, value in self.overrides.items() if value is not None]
        return [*keys, *self._table_keys]

    @property
    def varying(self) -> list[str]:
        """The keys that the table sets, and those in which the cases differ."""
        keys = self._table_keys
        read = [case.values for case in self.cases if case.values]
        for key in dict.fromkeys(key for values in read for key in values):
            differs = len({str(values.get(key)) for values in read}) > 1
            if differs and key not in self.overrides:
                keys.append(key)
        return list(dict.fromkeys(keys))

    def files(self) -> list[Path]:
        """Every file that the run reads or names."""
        paths = [Path(case.label) for case in self.cases]
        values = [value for case in self.cases for value in case.values.values()]
        values += [value for value in self.overrides.values() if value is not None]
        values += self._of_unread_cases
        if self.table:
            paths.append(Path(self.table.label))
            for _, choices in self.table.settings.values():
                values += [choice for choice in choices if choice is not None]
        for value in values:
            paths += _files_in(value)
        return [file_and_sheet(path)[0] for path in paths]

    def names(self, rows: Ints) -> Objects:
        """What the output calls each joint."""
        names = [str(self.overrides.get("name") or case.name) for case in self.cases]
        of_case = np.array(names, dtype=object)[rows // self.rows_per_case]
        if self.table is None or "name" not in self.table.others:
            return of_case
        own = np.array(self.table.others["name"], dtype=object)[rows % self.rows_per_case]
        return np.where(own == "", of_case, own)

    def sources(self, rows: Ints) -> Objects:
        """Each joint's case file as it was named, or its table where there is no case."""
        return np.array(self._files, dtype=object)[rows // self.rows_per_case]

    def key_column(self, key: str, rows: Ints) -> list[Value | None]:
        """Each joint's stated value, as far as it could be read."""
        of_case = {
            position: apply_overrides(self.cases[position].values, self.overrides).get(key)
            for position in np.unique(rows // self.rows_per_case).tolist()
        }
        found = []
        for row in rows.tolist():
            position, line = divmod(row, self.rows_per_case)
            cell = self.table.cell(key, line) if self.table else None
            is_unread = self.table is not None and line in self.table.faults
            found.append(of_case[position] if cell is None and not is_unread else cell)
        return found

    def place(self, row: int) -> str:
        """Where a joint is in the input, for a message."""
        position, row = divmod(row, self.rows_per_case)
        case = self.cases[position]
        if self.table is None:
            return case.label
        place = self.table.place(row)
        return f"{case.label} with {place}" if case.label else place


def _files_in(value: Value) -> list[Path]:
    if isinstance(value, Events):
        values = [own for event, _ in value.each for own in event.values()]
        return [path for own in values for path in _files_in(own)]
    if isinstance(value, FileColumn):
        return [value.file]
    return [value] if isinstance(value, Path) else []


def _is_folder(source: Source) -> bool:
    return not isinstance(source, Mapping) and Path(source).is_dir()
