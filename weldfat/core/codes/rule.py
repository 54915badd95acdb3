"""What a code's rule for a class is made of, and how a joint's rule is chosen.

The rules themselves are in classes.py. Every `words` in this module is for output alone.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from weldfat.core.arrays import Floats, Ints, Mask

NO_RULE = -1  # the index for a joint that no rule covers
_DECIMALS = 9  # a quotient that misses a limit only by its rounding counts as on that limit


@dataclass(frozen=True, eq=False)
class Feature:
    """Something that a joint has or has not. Its value is 1 or 0, or NaN if it is not known."""

    words: str
    is_grinding: bool = False

    @property
    def subject(self) -> "Feature":
        """As a condition, a feature asks about itself."""
        return self

    def holds(self, value: Floats) -> Mask:
        return np.asarray(value == 1)


@dataclass(frozen=True, eq=False)
class Figure:
    """A length in mm, an angle in degrees, or a ratio. Its value is NaN if it is not known."""

    words: str

    def under(self, limit: float) -> "Limit":
        return Limit(self, operator.lt, limit, f"{self.words} < {limit:g}")

    def at_most(self, limit: float) -> "Limit":
        return Limit(self, operator.le, limit, f"{self.words} <= {limit:g}")

    def over(self, limit: float) -> "Limit":
        return Limit(self, operator.gt, limit, f"{self.words} > {limit:g}")


class Limit(NamedTuple):
    """The condition that a figure lies on one side of a limit."""

    subject: Figure
    compare: Callable[[Any, float], Any]
    limit: float
    words: str

    def holds(self, value: Floats) -> Mask:
        return np.asarray(self.compare(np.round(value, _DECIMALS), self.limit))


Subject: TypeAlias = Feature | Figure
Condition: TypeAlias = Feature | Limit

# The subjects of the rules. joint/detail.py finds the value of each for a joint.
NDT = Feature("NDT")
SHOP = Feature("shop")  # welded in the shop, in the flat position
TACKED_BACKING = Feature("tacked backing")
FILLET_WELDED_BACKING = Feature("fillet-welded backing")
CERAMIC_BACKING = Feature("ceramic backing")
GROUND_FLUSH = Feature("ground flush", is_grinding=True)
GROUND_TOE = Feature("ground toe", is_grinding=True)
FULL_PENETRATION = Feature("full penetration")
ON_EDGE = Feature("on an edge")
SNIPED = Feature("sniped")
TRANSVERSE_WELDS = Feature("transverse welds")
SIDE_WELDS = Feature("side welds")
MAIN_PLATE = Feature("main plate")
OVERLAPPING_PLATE = Feature("overlapping plate")

T = Figure("t")  # the thickness of the loaded plate
TP = Figure("tp")  # the thickness of the attachment
TP_OR_T = Figure("tp")  # the same, which is taken to be t if it is not stated
LENGTH = Figure("L")  # the length of the attachment, along the load
TOE_TO_TOE = Figure("l")  # the distance between the toes on each side of the attachment
TOE_ANGLE = Figure("toe angle")
TP_OVER_T = Figure("tp/t")
LENGTH_OVER_TP = Figure("L/tp")
CAP_OVER_T = Figure("cap/t")  # the height of a butt weld's cap, over t
CAP_OVER_WIDTH = Figure("cap/width")  # the same height, over the cap's width
OFFSET_OVER_T = Figure("offset/t")  # an offset that is not stated counts as within the limit
OFFSET_OVER_TP = Figure("offset/tp")  # the same offset, over tp
MEASURED_OFFSET = Figure("measured offset/t")  # like OFFSET_OVER_T, but it must be stated


class Source(NamedTuple):
    """Where a rule stands in its code. A rule that is only recalled has no table or details."""

    is_confirmed: bool
    table: str
    details: Sequence[int]


RECALLED = Source(is_confirmed=False, table="", details=())


def confirmed(table: str, *details: int) -> Source:
    """The source of a rule that was checked against these details of the code's table."""
    return Source(is_confirmed=True, table=table, details=details)


class Rule(NamedTuple):
    """The class in `steel`, and any in `aluminium`, of a joint that meets all the `conditions`."""

    steel: str
    conditions: Sequence[Condition]
    source: Source
    aluminium: str = ""

    def detail(self, is_aluminium: bool) -> str:
        """The name of the class in the joint's metal."""
        return self.aluminium if is_aluminium else self.steel

    @property
    def includes_grinding(self) -> bool:
        """Whether the class holds the benefit of grinding already, so that no credit is due."""
        return any(isinstance(each, Feature) and each.is_grinding for each in self.conditions)

    @property
    def words(self) -> str:
        if not self.conditions:
            return "any other"
        return ", ".join(condition.words for condition in self.conditions)


def first_rule(rules: Sequence[Rule], values: Mapping[Subject, Floats], size: int) -> Ints:
    """The index of the rule for each of `size` joints, from the `values` of the rules' subjects.

    It is the first rule that surely holds. Where unknown values leave no rule sure, it is the
    last one that may hold. Where none may hold, it is NO_RULE.
    """
    first_sure = np.full(size, NO_RULE)
    last_possible = np.full(size, NO_RULE)
    for index, rule in enumerate(rules):
        is_sure = np.ones(size, dtype=bool)
        is_possible = np.ones(size, dtype=bool)
        for condition in rule.conditions:
            value = values[condition.subject]
            holds = condition.holds(value)
            is_sure &= holds
            is_possible &= holds | np.isnan(value)
        first_sure[is_sure & (first_sure == NO_RULE)] = index
        last_possible[is_possible] = index
    return np.where(first_sure == NO_RULE, last_possible, first_sure)
