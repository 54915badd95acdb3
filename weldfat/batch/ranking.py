"""Which of several lives is the worst. Nothing else ranks them."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, Mask


class Severity(NamedTuple):
    """What decides how bad each record is, from the first test to the last. NaN is not known."""

    is_missed: Mask
    slack: Floats  # of `size`; it is 0 for the record whose value governs its joint
    life_margin: Floats
    life: Floats
    stress_margin: Floats
    stress_range: Floats

    @classmethod
    def of(cls, fields: Mapping[str, Any], size: int, by_passes: bool = False) -> "Severity":
        """From the fields of so many records of `life`.

        The points of a structure each count their own cycles in a pass, so their lives are
        compared `by_passes`.
        """

        def numbers(name: str) -> Floats:
            return np.full(size, fields.get(name, np.nan), dtype=float)

        life = numbers("cycles")
        if by_passes:
            passes = numbers("repeats")
            life = np.where(np.isnan(passes), life, passes)
        is_missed = np.full(size, np.equal(fields.get("passes", True), False), dtype=bool)
        return cls(
            is_missed,
            _slack(numbers("value"), numbers("overall_value")),
            numbers("life_margin"),
            life,
            numbers("stress_margin"),
            numbers("stress_range"),
        )

    @classmethod
    def joined(cls, parts: Sequence["Severity"]) -> "Severity":
        return cls._make(np.concatenate(values) for values in zip(*parts, strict=True))

    def take(self, index: Ints) -> "Severity":
        return Severity._make(values[index] for values in self)

    def worst_first(self) -> Ints:
        """The records' order: missed before met, then by margin, then by life. Errors come last.

        The records of `size` all just pass, so the one that governs its joint comes before them.
        Equal lives, such as those without a failure, go by the margin in stress, and then by range.
        """
        # The last of lexsort's keys is the one that counts most.
        by_life = (-self.stress_range, self.stress_margin, self.life, self.life_margin)
        return np.lexsort((*by_life, self.slack, ~self.is_missed))


def _slack(value: Floats, overall_value: Floats) -> Floats:
    """How far each record's own value is from its joint's. Without an own value it is endless.

    A joint whose records have values, but none in common, is worse than any that has one.
    """
    slack = np.abs(value - overall_value)
    slack[np.isnan(overall_value)] = -np.inf
    slack[np.isnan(value)] = np.inf
    return slack
