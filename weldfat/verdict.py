"""What the lives of a run come to. batch/verdict.py decides it, and the output only reads it."""

from enum import Enum, auto
from typing import NamedTuple

from weldfat.core.arrays import Ints, Mask


class Outcome(Enum):
    CALCULATED = auto()  # no life is required
    MET = auto()  # by every record
    MISSED = auto()  # by at least one
    NOT_SHOWN = auto()  # none misses it, but some have an error or no verdict


class Cause(Enum):
    """What governs the worst record."""

    NOTHING = auto()  # it has no life, or one without end
    COLLAPSE = auto()  # the section breaks at the load's peak
    OTHER_LIMIT = auto()  # the life is long enough, and yet the joint does not pass
    TOE_OF_A_STRUCTURE = auto()  # whose root is not assessed
    SITE = auto()  # the toe or the root that the record names


class Bound(Enum):
    """On which side of the value from `size` a joint passes. The records hold its text."""

    AT_LEAST = "at least"
    AT_MOST = "at most"


class Verdict(NamedTuple):
    """The outcome, and how many records count each way. Those that are set apart do not count."""

    outcome: Outcome
    cause: Cause
    records: int
    met: int
    missed: int
    failed: int

    @property
    def undecided(self) -> int:
        """The records that have a life, but no verdict."""
        return self.records - self.met - self.missed - self.failed


class Standing(NamedTuple):
    """Where each record stands among the others."""

    rank: Ints  # 0 for the worst
    is_set_apart: Mask  # its method does not suit the joint, and decides nothing
    is_outranked: Mask  # it is a point of a seam that has a worse one

    def take(self, chosen: Mask | Ints) -> "Standing":
        return Standing(self.rank[chosen], self.is_set_apart[chosen], self.is_outranked[chosen])
