"""Joints that differ only in their numbers, and so are solved together as arrays."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from weldfat.case.keys import KEYS
from weldfat.case.values import Value
from weldfat.core.arrays import Ints, floats
from weldfat.errors import InputError

if TYPE_CHECKING:
    from weldfat.case.points import Points


_MOST_LEVELS = 2**32  # of one joint, which no list of loads or points reaches


def identities(rows: Ints, levels: Ints) -> Ints:
    """One number for each pair of a joint and a load level."""
    return rows.astype(np.int64) * _MOST_LEVELS + levels


class Joints(NamedTuple):
    """Values by dotted key. An array has one element per joint; anything else holds for all.

    `rows` says which joint of the whole run each element is, and `levels` which of its loads, or
    which point of its structure. Where they are such points, `points` has one for each element.
    """

    values: Mapping[str, Value]
    rows: Ints
    levels: Ints
    points: "Points | None" = None
    is_other_reading: bool = False  # what can be read in two ways is taken in the harsher one

    @property
    def size(self) -> int:
        return len(self.rows)

    @property
    def identities(self) -> Ints:
        return identities(self.rows, self.levels)

    def take(self, index: Ints) -> "Joints":
        """Some of the joints; an index may repeat."""
        values = {
            key: value[index] if isinstance(value, np.ndarray) else value
            for key, value in self.values.items()
        }
        points = self.points.take(index) if self.points else None
        return Joints(values, self.rows[index], self.levels[index], points, self.is_other_reading)

    def chunks(self, most: int) -> Iterator["Joints"]:
        """The joints in runs of at `most` so many."""
        for start in range(0, self.size, most):
            end = min(start + most, self.size)
            yield self.take(np.arange(start, end)) if most < self.size else self

    def repeated(self, count: int) -> "Joints":
        """Each joint `count` times, numbered on from its level."""
        joints = self.take(np.repeat(np.arange(self.size), count))
        copy_numbers = np.tile(np.arange(count), self.size)
        return joints._replace(levels=joints.levels * count + copy_numbers)

    def by_level(self) -> "Joints":
        """Each joint once for each of its load levels."""
        lists = {
            key: value
            for key, value in self.values.items()
            if isinstance(value, tuple) and KEYS[key].kind == "levels"
        }
        count = max(map(len, lists.values()), default=1)
        if any(len(value) not in (1, count) for value in lists.values()):
            lengths = " and ".join(f"{key} has {len(value)}" for key, value in lists.items())
            raise InputError(f"{lengths} values; make the lists equally long, or one a number")
        joints = self.repeated(count)
        tiled = {key: np.resize(floats(value), joints.size) for key, value in lists.items()}
        return joints._replace(values={**joints.values, **tiled})
