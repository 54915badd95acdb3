"""What an analysis hands to the output: records, and the working behind them."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from weldfat.core.arrays import Floats, Ints, Mask, Objects
from weldfat.errors import InputError
from weldfat.verdict import Standing, Verdict

Origin: TypeAlias = Literal["given", "default", "assumed", "estimated", "computed"]
Progress: TypeAlias = Callable[[float], None] | None
Column: TypeAlias = NDArray[Any]

# Columns that hold several lines of text per record, stored joined by newlines.
LIST_FIELDS = ("estimated", "assumptions", "warnings")

# Where a point of a structure is, and how its plate lies.
POINT_FIELDS = (
    "seam",
    "point",
    "x",
    "y",
    "z",
    "distance",
    "thickness",
    "direction_x",
    "direction_y",
    "direction_z",
    "normal_x",
    "normal_y",
    "normal_z",
)

TESTED_CYCLES = 1e7  # almost no weld test has failed later
OVER_TESTED = "over 10 million"
AT_THE_LIMIT = 1 - 1e-8  # the static utilisation of a load that is searched for, and found at 1


class Step(NamedTuple):
    """One line of a calculation, with a value for each joint or load level.

    `formula` is written in the symbols of earlier steps. One that holds `=` is an equation which
    the value solves.
    """

    name: str
    symbol: str
    values: Floats
    unit: str
    origin: Origin
    formula: str = ""
    source: str = ""


class Working(NamedTuple):
    """How one case was calculated by one method."""

    title: str
    choices: Mapping[str, str]  # the used keys whose value is a word
    definitions: Mapping[str, str]  # of the functions that the formulas name
    steps: Sequence[Step]
    load_steps: Sequence[Step]
    stated: Mapping[str, Any]  # the case's values by key
    worst_level: int = 0  # the load level that the verdict ranks first


class MeshField(NamedTuple):
    """Points in three dimensions, cells of their numbers, and named values on each."""

    points: Floats
    cells: Ints
    by_point: Mapping[str, Floats]
    by_cell: Mapping[str, Floats]
    focus: complex  # x + iy of the toe


class Message(NamedTuple):
    """A line for standard error, which stands for `count` records."""

    kind: Literal["note", "warning", "error"]
    text: str
    count_of_records: int = 1


class Results:
    """The records of one command: one per case or table row, method and load level.

    Iterating gives each record as a dict with the fields of the JSON output, except that a life
    without end is `math.inf`. Beside that, `fields`, `column` and `table` are public; the other
    attributes serve weldfat's own output.

    >>> import weldfat
    >>> results = weldfat.run("props", {"material": {"hardness_hb": 200}})
    >>> len(results), round(results[0]["tensile_strength"])
    (1, 708)
    """

    def __init__(
        self,
        columns: Mapping[str, Column],
        *,
        messages: Sequence[Message] = (),
        workings: Sequence[Working] = (),
        passed_through: Sequence[str] = (),
        tables: Mapping[str, Callable[[], "Results"]] | None = None,
        mesh: Callable[[], MeshField] | None = None,
        surface: Callable[[], MeshField] | None = None,
        joints: Ints | None = None,
        again: Callable[[str], "Results"] | None = None,
        inputs: Sequence[Path] = (),
        is_batch: bool = False,
        keys: Mapping[str, str] | None = None,
        compared: Sequence[str] = (),
        assumed: Objects | None = None,
        verdict: Verdict | None = None,
        standing: Standing | None = None,
    ) -> None:
        self.columns = columns
        self.messages = messages
        self.workings = workings
        self.passed_through = passed_through
        self.tables = tables or {}
        self.mesh = mesh
        self.surface = surface  # of the user's own model
        self.joints = np.zeros(len(self), dtype=int) if joints is None else joints
        self.rerun = again
        self.inputs = inputs
        self.is_batch = is_batch
        self.keys = keys or {}  # the fields that are keys of the case, with their units
        self.compared = compared  # those of them that --compare varies
        self.assumed = assumed  # for each record, a tuple of `Assumption`
        self.verdict = verdict  # of a command that gives lives
        self.standing = standing  # likewise

    @classmethod
    def from_records(cls, records: Sequence[Mapping[str, Any]], **extras: Any) -> "Results":
        """Results from a few dicts that have the same fields."""
        columns = {}
        for field, first in records[0].items():
            kind = float if isinstance(first, float) else object
            columns[field] = np.array([record[field] for record in records], dtype=kind)
        return cls(columns, **extras)

    @property
    def fields(self) -> list[str]:
        """The names of the records' fields, in the order of the output."""
        return list(self.columns)

    def column(self, field: str) -> Column:
        """One field of every record, as an array of its own.

        Parameters
        ----------
        field
            One of `fields`. Its unit is that of the JSON output: MPa, mm, seconds or cycles.
            A number that a record lacks is NaN.

        Examples
        --------
        >>> import weldfat
        >>> soft, hard = ({"material": {"hardness_hb": value}} for value in (150, 200))
        >>> weldfat.run("props", soft, hard).column("tensile_strength").round().tolist()
        [522.0, 708.0]
        """
        if field in LIST_FIELDS:
            return np.fromiter(self.values(field), dtype=object, count=len(self))
        return self.columns[field].copy()

    def table(self, name: str) -> "Results":
        """A side table, as records of its own.

        Parameters
        ----------
        name
            That of the option which writes the table, such as "profile", "damage" or "growth".
            `InputError` is raised if the calculation gave no such table.

        Examples
        --------
        >>> import weldfat
        >>> weldfat.rainflow([0, 100, 0, 100, 0]).table("summary")[0]["count"]
        2.0
        """
        if name not in self.tables:
            raise InputError(f"this calculation gave no {name} table")
        return self.tables[name]()

    def where(self, chosen: Mask | Ints) -> "Results":
        """Some of the records."""
        some = copy(self)
        some.columns = {field: column[chosen] for field, column in self.columns.items()}
        some.joints = self.joints[chosen]
        if self.assumed is not None:
            some.assumed = self.assumed[chosen]
        if self.standing is not None:
            some.standing = self.standing.take(chosen)
        return some

    @property
    def has_points(self) -> bool:
        """Whether some of the records are for the points of a structure."""
        return self.surface is not None

    def worst_first(self) -> Ints:
        """The order of these lives, as the verdict has ranked them."""
        assert self.standing is not None
        return np.argsort(self.standing.rank)

    def worst_of_seams(self) -> "Results":
        """The records, with the lives of each seam cut down to that of its worst point."""
        if self.standing is None or not self.has_points:
            return self
        return self.where(~self.standing.is_outranked)

    def select(self, fields: Sequence[str] | None) -> "Results":
        """Just these fields, in this order. One that no record has is empty."""
        if fields is None:
            return self
        nothing = np.full(len(self), None)
        chosen = copy(self)
        chosen.columns = {field: self.columns.get(field, nothing) for field in fields}
        return chosen

    def again(self, command: str) -> "Results":
        """Another command's results for the same cases, which are not read a second time."""
        assert self.rerun is not None
        return self.rerun(command)

    def values(self, field: str, rows: slice = slice(None)) -> list[Any]:
        """One field of some records as Python objects. A value that is missing is None."""
        column = self.columns[field][rows]
        if field in LIST_FIELDS:
            return [text.split("\n") if text else [] for text in column.tolist()]
        if column.dtype.kind == "f" and np.isnan(column).any():
            return [None if math.isnan(value) else value for value in column.tolist()]
        return list(column.tolist())

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def __getitem__(self, index: int) -> dict[str, Any]:
        row = range(len(self))[index]
        return {field: self.values(field, slice(row, row + 1))[0] for field in self.columns}

    def __iter__(self) -> Iterator[dict[str, Any]]:
        for values in zip(*map(self.values, self.columns), strict=True):
            yield dict(zip(self.columns, values, strict=True))


def is_static_limit(points: Results) -> Mask:
    """Where a point of an S-N curve is the load that breaks the section at once."""
    utilisation = points.columns.get("static_utilisation", np.zeros(len(points)))
    return np.asarray(utilisation > AT_THE_LIMIT)


class Report(NamedTuple):
    """A case's life, other commands' results that illustrate it, and the case resolved."""

    life: Results
    others: Mapping[str, Results]
    sensitivity: Sequence[Mapping[str, Any]]
    sensitivity_of: str
    case: Mapping[str, Any]
    command: str
