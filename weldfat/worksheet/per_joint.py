"""Things that are made or solved once for all joints that are alike."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, Generic, TypeVar

import numpy as np

from weldfat.core.arrays import Floats, Ints, Numbers, floats
from weldfat.core.faults import Unsolved
from weldfat.worksheet.failures import in_words
from weldfat.worksheet.jobs import attempt, solve_all
from weldfat.worksheet.sheet import Worksheet

Item = TypeVar("Item")
Result = TypeVar("Result")


def distinct(sheet: Worksheet, *columns: Numbers) -> tuple[Ints, Ints]:
    """Groups the joints that are alike in all the columns.

    Returns the index of one joint of each group, and the number of each joint's group.
    """
    spread = map(sheet.spread, columns)
    varying = [column for column in spread if (column != column[0]).any()]
    if not varying:
        return np.zeros(1, dtype=int), np.zeros(sheet.size, dtype=int)
    order = np.lexsort(varying[::-1])
    differs_from_last = np.diff(floats(varying)[:, order]).any(axis=0)
    is_new = np.append(True, differs_from_last)
    index = np.empty(sheet.size, dtype=int)
    index[order] = np.cumsum(is_new) - 1
    return order[is_new], index


class PerJoint(Generic[Item]):
    """One item for each joint, held as the distinct items and each joint's index among them."""

    def __init__(self, items: Sequence[Item], index: Ints) -> None:
        self.items = items
        self.index = index

    @classmethod
    def of(cls, sheet: Worksheet, make: Callable[..., Item], *columns: Numbers) -> "PerJoint[Item]":
        """Calls `make` once for each distinct row of values that the joints have in the columns."""
        first, index = distinct(sheet, *columns)
        table = np.column_stack([sheet.spread(column)[first] for column in columns])
        return cls([make(*row) for row in table.tolist()], index)

    @classmethod
    def alike(cls, sheet: Worksheet, item: Item) -> "PerJoint[Item]":
        """The same item for all joints."""
        return cls([item], np.zeros(sheet.size, dtype=int))

    def __getitem__(self, joint: int) -> Item:
        return self.items[int(self.index[joint])]

    def values(self, read: Callable[[Item], Any]) -> Floats:
        """What `read` takes from each joint's item, with the joints on the last axis."""
        return np.moveaxis(floats([read(item) for item in self.items]), 0, -1)[..., self.index]

    def evaluate(self, read: Callable[..., Any], *arguments: Numbers) -> Floats:
        """`read(item, *arguments)` for each joint, the joints being on the last axis."""
        *arrays, _ = np.broadcast_arrays(*arguments, self.index)
        result = np.empty(arrays[0].shape)
        order = np.argsort(self.index, kind="stable")
        starts = np.flatnonzero(np.diff(self.index[order])) + 1
        for joints in np.split(order, starts):
            item = self.items[self.index[joints[0]]]
            result[..., joints] = read(item, *(array[..., joints] for array in arrays))
        return result


def solve_each(
    sheet: Worksheet,
    key: str,
    function: Callable[..., Result],
    *arguments: PerJoint[Any],
    reports: bool = False,
    cheap: bool = False,
) -> PerJoint[Result]:
    """The function's result for each joint. A failure ends its joints, in the name of `key`.

    A `cheap` one is called here and now, and is no part of the progress.
    """

    def pick(*indices: float) -> tuple[Hashable, ...]:
        return tuple(part.items[int(i)] for part, i in zip(arguments, indices, strict=True))

    tasks = PerJoint.of(sheet, pick, *(floats(part.index) for part in arguments))
    results = []
    if cheap:
        solved = [attempt(function, *task) for task in tasks.items]
    else:
        solved = solve_all(function, tasks.items, reports)
    for position, result in enumerate(solved):
        if isinstance(result, Unsolved):
            sheet.reject(tasks.index == position, key, in_words(result))
        else:
            results.append(result)
    return PerJoint(results, tasks.index)
