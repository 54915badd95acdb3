"""The time base of a history: how long it lasts, and whether it has jumps."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache

import numpy as np

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.results import Message

_STAMP = re.compile(
    r'(?<![\d.])(?:(\d{1,4}[-/.]\d\d?[-/.]\d{2,4})[T\s,;"]{1,3})?'
    r"(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?(?: ?([AP])M)?"
)
_DAY = 86400.0


class TimeBase:
    """Is shown a file's times in order. `seconds` is their unit, where that is known."""

    def __init__(self, seconds: float | None) -> None:
        self._seconds = seconds
        self._first = self._last = self._step = np.nan
        self._jump = ""

    def check(self, times: Floats, lines: Ints | range) -> None:
        if not times.size:
            return
        steps = np.diff(times, prepend=self._last)
        if np.isnan(self._first):
            self._first = times[0]
        if np.isnan(self._step) and (steps > 0).any():
            self._step = float(np.quantile(steps[steps > 0], 0.5, method="lower"))
        self._last = times[-1]
        jumps = (steps > 2.5 * self._step) | (steps < 0)
        if jumps.any() and not self._jump:
            at = int(jumps.argmax())
            self._jump = (
                f"line {lines[at]}: the time jumps by {steps[at]:g}, where its usual step is "
                f"{self._step:g}; the samples on both sides are counted as one history"
            )

    def check_stamps(self, lines: Sequence[str], numbers: Ints | range) -> None:
        """Lines whose last is just where their number puts it need no closer look."""
        if not lines or self._jump:
            return
        ends = stamp_seconds([lines[0], lines[-1]])
        expected = self._last + self._step * np.array([1, len(lines)])
        if ends.size and (np.abs(ends - expected) < self._step / 2).all():
            self._last = ends[1]
        else:
            self.check(stamp_seconds(lines), numbers)

    def finish(self, count: int) -> tuple[float | None, list[Message]]:
        """The duration in seconds, if the file tells it, and notes for the user."""
        span = (self._last - self._first) * (self._seconds or np.nan)
        if self._jump or not span > 0 or count < 2:
            return None, [Message("warning", self._jump)] if self._jump else []
        return float(span * count / (count - 1)), []


def stamp_seconds(lines: Sequence[str]) -> Floats:
    """The time stamp of each line; none unless all have one.

    Where day and month could be either way round, the reading with the shorter span holds.
    """
    stamps = [match.groups("") for line in lines if (match := _STAMP.search(line))]
    if len(stamps) < len(lines) or not stamps:
        return floats([])
    of_day = floats([_time_of_day(*stamp[1:]) for stamp in stamps])
    readings = []
    for day_first in (True, False):
        with suppress(ValueError):
            readings.append(of_day + [_midnight(stamp[0], day_first) for stamp in stamps])
    return min(readings, key=lambda times: float(np.ptp(times)), default=floats([]))


def _time_of_day(hour: str, minute: str, second: str, half: str) -> float:
    hours = int(hour) % 12 + 12 * (half == "P") if half else int(hour)
    return 3600 * hours + 60 * int(minute) + float(second or 0)


@lru_cache(maxsize=256)
def _midnight(day: str, day_first: bool) -> float:
    if not day:
        return 0.0
    first, second, third = map(int, re.split("[-/.]", day))
    if first > 31:
        return (date(first, second, third).toordinal() - 730_000) * _DAY
    month, number = (second, first) if day_first or "." in day else (first, second)
    return (date(third + 2000 * (third < 100), month, number).toordinal() - 730_000) * _DAY
