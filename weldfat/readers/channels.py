"""Which column of a logger's file is the signal, and which the time."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.errors import InputError
from weldfat.readers.names import normal_name, shorten
from weldfat.readers.units import conversion, name_and_unit, split_header
from weldfat.results import Message

# Names that mean time whatever the values are, and names that do if the values rise.
_SURELY_TIME = r"(elapsed_|running_|test_)?(time|timestamp|zeit|temps|tiempo)(_?\d*|_s)|x_value"
_MAYBE_TIME = (
    r"(.*_)?(t|time|timestamp|zeit|temps|tiempo|secs?|seconds?|elapsed|date|datetime)(_.*)?"
)
_COUNTER = (
    r"index|idx|id|i|n|no\.?|nr\.?|#|unnamed:?_?\d*|(.*_)?(cycles?|counter|segments?)(_.*)?"
    r"|(sample|scan|rec|record|row|step|point|frame|line|node)s?(_?(no\.?|nr\.?|num|number|id|#))?"
)
_LOAD = "(?i)stress|strain|load|force|gauge|sig"
_MOST_LISTED = 40  # columns in one message
_SHORTEST_BLOCK = 20  # steps; a clock may start again with each block, but no more often
SAMPLED_ROWS = 500  # at a history's start, by which a clock is told from a signal


class Table(NamedTuple):
    """The columns of any file, counted from zero.

    `numeric` lists those that hold numbers, and `first_values` gives the start of one of these.
    """

    names: Sequence[str]
    numeric: Sequence[int]
    first_values: Callable[[int], Floats]

    def label(self, index: int) -> str:
        """What a message calls a column: its position from 1, and its name."""
        name = self.names[index]
        return f'{index + 1} "{shorten(name, 40)}"' if name else str(index + 1)

    def listed(self, columns: Sequence[int]) -> str:
        labels = ", ".join(map(self.label, columns[:_MOST_LISTED]))
        if len(columns) > _MOST_LISTED:
            return f"{labels} and {len(columns) - _MOST_LISTED} more"
        return labels

    def is_counter(self, index: int) -> bool:
        """Whether a column just numbers the rows."""
        name = normal_name(_without_unit(self.names[index]))
        if name and not re.fullmatch(_COUNTER, name):
            return False
        steps = np.diff(self.first_values(index))
        if name:
            return _rises(steps)
        return bool(steps.size and (steps == 1).all())

    def find(self, column: str) -> int:
        """The column of that name, or at that position from 1."""
        index = self._by_name(column)
        if index is None:
            index = self._by_position(column)
        if index is None:
            listed = self.listed(range(len(self.names)))
            raise InputError(
                f'has no column "{shorten(column)}"; counted from 1, they are {listed}'
            )
        if index not in self.numeric:
            raise InputError(f"column {self.label(index)} holds no numbers")
        return index

    def _by_name(self, column: str) -> int | None:
        """A name may be given in full, or without its unit, or without its group as well."""
        wanted = normal_name(column)
        for spelling in (str, _without_unit, _without_group):
            matches = [
                index
                for index, name in enumerate(self.names)
                if name and normal_name(spelling(name)) == wanted
            ]
            if len(matches) > 1:
                raise InputError(f"has the columns {self.listed(matches)}; give one's position")
            if matches and not wanted.isdigit():  # a whole number is always a position
                return matches[0]
        return None

    def _by_position(self, column: str) -> int | None:
        position = re.fullmatch(r"(\d{1,6})(\.0)?", column.strip())
        if position and 1 <= int(position[1]) <= len(self.names):
            return int(position[1]) - 1
        return None


def _without_unit(header: str) -> str:
    name, _ = split_header(header)
    return name


def _without_group(header: str) -> str:
    """The name alone, from a header such as "group/name (unit)"."""
    return _without_unit(header).split("/")[-1]


class Channels(NamedTuple):
    """Columns counted from zero. `seconds` is the time column's unit in s, where that is known."""

    signal: int
    time: int | None
    seconds: float | None
    notes: tuple[Message, ...]


def choose_channels(table: Table, column: str | None) -> Channels:
    """The signal and the time, by their names, their units and how their values behave.

    The signal is the `column` that the user gives, or else the only one that is no clock.
    """
    clocks = _clocks(table)
    notes = []
    if column is not None:
        signal = table.find(column)
        if signal in clocks:
            doubt = f"column {table.label(signal)} looks like time or a counter"
            notes.append(Message("warning", doubt))
    else:
        signal = _only_signal(table, clocks)
        if len(table.names) > 1:
            notes.append(Message("note", f"the signal is column {table.label(signal)}"))

    def drawbacks(index: int) -> tuple[bool, bool]:
        lacks_unit = not _seconds(table.names[index])
        return lacks_unit, table.is_counter(index)

    time = min((index for index in clocks if index != signal), key=drawbacks, default=None)
    seconds = None if time is None else _seconds(table.names[time])
    return Channels(signal, time, seconds, tuple(notes))


def _clocks(table: Table) -> list[int]:
    """The columns that hold times, or that count the rows."""
    clocks = [index for index in table.numeric if _is_clock(table, index)]
    if not clocks and len(table.numeric) > 1 and _keeps_pace(table, table.numeric[0]):
        return [table.numeric[0]]
    return clocks


def _only_signal(table: Table, clocks: Sequence[int]) -> int:
    """The one column that is no clock. Among several, the user must choose."""
    candidates = [index for index in table.numeric if index not in clocks]
    if len(candidates) != 1:
        found = "several channels" if candidates else "only time"
        listed = table.listed(candidates or table.numeric)
        raise InputError(f"has {found}: {listed}; choose one with --column, or column in a case")
    return candidates[0]


def _seconds(header: str) -> float | None:
    """Seconds per unit of a column whose header gives a unit of time."""
    name, unit = split_header(header)
    unit = unit or normal_name(name).split("_")[-1]
    if not unit.strip("- "):
        return None
    try:
        factor, _ = conversion(unit, "s")
    except InputError:
        return None
    return factor


def _is_clock(table: Table, index: int) -> bool:
    """A column that rises and falls is no clock, unless it is called time in so many words."""
    name, unit = split_header(table.names[index])
    name = normal_name(name)
    if re.fullmatch(_SURELY_TIME, name):
        return True
    if len(table.numeric) > 1 and table.is_counter(index):
        return True
    is_named_as_time = not unit.strip("- ") and re.fullmatch(_MAYBE_TIME, name)
    if is_named_as_time or _seconds(table.names[index]):
        return _rises(np.diff(table.first_values(index)))
    return False


def _rises(steps: Floats) -> bool:
    """Whether at least half of the steps go up, and only the starts of new blocks go down."""
    if not steps.size:
        return False
    ups = np.count_nonzero(steps > 0)
    downs = np.count_nonzero(steps < 0)
    return bool(2 * ups >= steps.size and _SHORTEST_BLOCK * downs <= steps.size)


def _keeps_pace(table: Table, index: int) -> bool:
    """Whether a column is a clock by its values alone.

    It must never fall. With a unit, or with the name of a load, it is a ramp and no clock.
    """
    steps = np.diff(table.first_values(index))
    name, unit = name_and_unit(table.names[index])
    if not _rises(steps) or (steps < 0).any() or unit.strip("- "):
        return False
    return not re.search(_LOAD, name)
