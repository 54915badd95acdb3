"""Which column of a logger's file is the signal, and which the time."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.errors import InputError
from weldfat.readers.names import normal_name, shorten
from weldfat.readers.units import conversion, name_and_unit, split_header
from weldfat.results import Message

_CLOCK = r"(elapsed_|running_|test_)?(time|timestamp|zeit|temps|tiempo)(_?\d*|_s)|x_value"
_TIME = r"(.*_)?(t|time|timestamp|zeit|temps|tiempo|secs?|seconds?|elapsed|date|datetime)(_.*)?"
_COUNTER = (
    r"index|idx|id|i|n|no\.?|nr\.?|#|unnamed:?_?\d*|(.*_)?(cycles?|counter|segments?)(_.*)?"
    r"|(sample|scan|rec|record|row|step|point|frame|line|node)s?(_?(no\.?|nr\.?|num|number|id|#))?"
)


class Table(NamedTuple):
    """Columns of any file. `first_values` gives the start of one of the `numeric` ones."""

    names: Sequence[str]
    numeric: Sequence[int]
    first_values: Callable[[int], Floats]

    def label(self, index: int) -> str:
        name = self.names[index]
        return f'{index + 1} "{shorten(name, 40)}"' if name else str(index + 1)

    def listed(self, columns: Sequence[int]) -> str:
        more = f" and {len(columns) - 40} more" * (len(columns) > 40)
        return ", ".join(map(self.label, columns[:40])) + more

    def is_counter(self, index: int) -> bool:
        """Whether a column just numbers the rows."""
        name = normal_name(split_header(self.names[index])[0])
        if name and not re.fullmatch(_COUNTER, name):
            return False
        steps = np.diff(self.first_values(index))
        return _rises(steps) if name else bool(steps.size and (steps == 1).all())

    def find(self, column: str) -> int:
        """The column of that name, or at that position from 1."""
        wanted = normal_name(column)
        for spell in (
            str,
            lambda n: split_header(n)[0],
            lambda n: split_header(n)[0].split("/")[-1],
        ):
            spelt = (normal_name(spell(name)) if name else None for name in self.names)
            matches = [index for index, name in enumerate(spelt) if name == wanted]
            if len(matches) > 1:
                raise InputError(f"has the columns {self.listed(matches)}; give one's position")
            if matches and not wanted.isdigit():
                break
        else:
            position = re.fullmatch(r"(\d{1,6})(\.0)?", column.strip())
            matches = [int(position[1]) - 1] if position else []
        if not matches or not 0 <= matches[0] < len(self.names):
            listed = self.listed(range(len(self.names)))
            raise InputError(
                f'has no column "{shorten(column)}"; counted from 1, they are {listed}'
            )
        if matches[0] not in self.numeric:
            raise InputError(f"column {self.label(matches[0])} holds no numbers")
        return matches[0]


class Channels(NamedTuple):
    """Columns counted from zero. `seconds` is the time column's unit, where that is known."""

    signal: int
    time: int | None
    seconds: float | None
    notes: tuple[Message, ...]


def choose_channels(table: Table, column: str | None) -> Channels:
    """By their names, their units and how their values behave. It asks rather than guess."""
    clocks = [index for index in table.numeric if _is_clock(table, index)]
    if not clocks and len(table.numeric) > 1 and _keeps_pace(table, table.numeric[0]):
        clocks = list(table.numeric[:1])
    notes = []
    if column is not None:
        signal = table.find(column)
        if signal in clocks:
            doubt = f"column {table.label(signal)} looks like time or a counter"
            notes.append(Message("warning", doubt))
    else:
        candidates = [index for index in table.numeric if index not in clocks]
        if len(candidates) != 1:
            found = "several channels" if candidates else "only time"
            listed = table.listed(candidates or table.numeric)
            raise InputError(
                f"has {found}: {listed}; choose one with --column, or column in a case"
            )
        signal = candidates[0]
        if len(table.names) > 1:
            notes.append(Message("note", f"the signal is column {table.label(signal)}"))
    timed = [index for index in clocks if index != signal]
    time = min(
        timed, key=lambda i: (not _seconds(table.names[i]), table.is_counter(i)), default=None
    )
    return Channels(
        signal, time, None if time is None else _seconds(table.names[time]), tuple(notes)
    )


def _seconds(header: str) -> float | None:
    """Seconds per unit of a column whose header gives a unit of time."""
    name, unit = split_header(header)
    unit = unit or normal_name(name).rpartition("_")[2]
    with suppress(InputError):
        return conversion(unit, "s")[0] if unit.strip("- ") else None
    return None


def _is_clock(table: Table, index: int) -> bool:
    """What rises and falls is no clock, unless it is called time in so many words."""
    name, unit = split_header(table.names[index])
    name = normal_name(name)
    if re.fullmatch(_CLOCK, name) or (len(table.numeric) > 1 and table.is_counter(index)):
        return True
    is_named = not unit.strip("- ") and re.fullmatch(_TIME, name)
    if is_named or _seconds(table.names[index]):
        return _rises(np.diff(table.first_values(index)))
    return False


def _rises(steps: Floats) -> bool:
    """But for the start of a new block."""
    return bool(2 * (steps > 0).sum() >= steps.size > 0 and 20 * (steps < 0).sum() <= steps.size)


def _keeps_pace(table: Table, index: int) -> bool:
    """Whether the first column is a clock by its values alone. With a name, a ramp might be."""
    steps = np.diff(table.first_values(index))
    name, unit = name_and_unit(table.names[index])
    if not _rises(steps) or (steps < 0).any() or unit.strip("- "):
        return False
    is_load = re.search("(?i)stress|strain|load|force|gauge|sig", name)
    return not name or not is_load
