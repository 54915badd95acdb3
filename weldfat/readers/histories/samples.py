"""A channel's samples, and how many of them may be read."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.errors import InputError
from weldfat.readers import limits
from weldfat.results import Message, Progress

_MARGIN = 1.2  # by which a count that is foreseen from a file's start must pass its limit


class History(NamedTuple):
    """A channel's samples as the file has them. `duration` is in s, where the file tells it."""

    samples: Floats
    unit: str
    duration: float | None
    notes: tuple[Message, ...]
    name: str = ""


class Budget:
    """Refuses a history past the limits as soon as its start shows that it will be."""

    def __init__(self, progress: Progress) -> None:
        self.points = 0
        self._reversals = 0
        self._progress = progress

    def spend(self, samples: Floats, share_read: float) -> None:
        """Count the next samples, with which `share_read` of the file has been read."""
        self.points += len(samples)
        moves = samples[1:] != samples[:-1]
        rising = (samples[1:] > samples[:-1])[moves]
        self._reversals += int(np.count_nonzero(rising[1:] != rising[:-1]))
        refuse_past(self.points, limits.MAX_POINTS, "points", share_read)
        refuse_past(self._reversals, limits.MAX_REVERSALS, "peaks and valleys", share_read)
        if self._progress:
            self._progress(share_read)


def refuse_past(count: int, limit: int, what: str, share_read: float = 1.0) -> None:
    """Refuse a `count` that is past the limit, or clearly will be when all is read."""
    if count > limit or count > _MARGIN * limit * share_read:
        expected = float(f"{count / share_read:.2g}")
        raise InputError(f"has about {expected:,.0f} {what}, past the limit of {limit:,}; split it")
