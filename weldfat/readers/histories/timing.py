"""The time base of a history: how long it lasts, and whether it has jumps."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache

import numpy as np

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.results import Message

# Its groups are the date, the hour, the minute, the second, and the A or P of AM or PM.
_STAMP = re.compile(
    r'(?<![\d.])(?:(\d{1,4}[-/.]\d\d?[-/.]\d{2,4})[T\s,;"]{1,3})?'
    r"(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?(?: ?([AP])M)?"
)
_DAY = 86400.0  # s
_EPOCH = 730_000  # days from the year 1 to late 1999: a near start keeps more digits of a second
_JUMP = 2.5  # usual steps; one lost sample, or a time that was rounded, is no jump


class TimeBase:
    """Follows a file's times, which it is shown in order, piece by piece.

    `seconds` is their unit in s, where that is known.
    """

    def __init__(self, seconds: float | None) -> None:
        self._seconds = seconds
        # These are in the file's unit, and NaN until they are known.
        self._first = np.nan
        self._last = np.nan
        self._step = np.nan  # the median step of the first piece
        self._jump: Message | None = None  # the warning of the first jump

    def check(self, times: Floats, lines: Ints | range) -> None:
        """Take the next times. `lines` has the number of each one's line in the file."""
        if not times.size:
            return
        steps = np.diff(times, prepend=self._last)
        if np.isnan(self._first):
            self._first = times[0]
        if np.isnan(self._step) and (steps > 0).any():
            self._step = float(np.quantile(steps[steps > 0], 0.5, method="lower"))
        self._last = times[-1]
        jumps = (steps > _JUMP * self._step) | (steps < 0)
        if jumps.any() and not self._jump:
            at = int(jumps.argmax())
            self._jump = Message(
                "warning",
                f"line {lines[at]}: the time jumps by {steps[at]:g}, where its usual step is "
                f"{self._step:g}; the samples on both sides are counted as one history",
            )

    def check_stamps(self, lines: Sequence[str], numbers: Ints | range) -> None:
        """Take the next lines, whose times are stamps such as 10:00:01.

        Stamps are slow to parse. So if the first and the last are just where the usual step puts
        them, those between are passed over.
        """
        if not lines or self._jump:
            return
        ends = stamp_seconds([lines[0], lines[-1]])
        expected = self._last + self._step * np.array([1, len(lines)])
        if ends.size and (np.abs(ends - expected) < self._step / 2).all():
            self._last = ends[1]
        else:
            self.check(stamp_seconds(lines), numbers)

    def duration(self, count: int, stated_step: float | None = None) -> float | None:
        """How long `count` samples last in s: by their times, or else by a `stated_step` in s.

        The last sample lasts one step too. Times that jump give no duration.
        """
        if self._jump:
            return None
        span = (self._last - self._first) * self._seconds if self._seconds else np.nan
        if span > 0 and count > 1:
            return float(span * count / (count - 1))
        return stated_step * count if stated_step else None

    def notes(self) -> list[Message]:
        return [self._jump] if self._jump else []


def stamp_seconds(lines: Sequence[str]) -> Floats:
    """The time stamp of each line, in s. The array is empty unless all lines have one.

    Where day and month could be either way round, the reading with the shorter span holds.
    """
    stamps = [match.groups("") for match in map(_STAMP.search, lines) if match]
    if len(stamps) < len(lines) or not stamps:
        return floats([])
    days = [stamp[0] for stamp in stamps]
    of_day = floats([_time_of_day(*stamp[1:]) for stamp in stamps])
    readings = []
    for day_first in (True, False):
        with suppress(ValueError):  # read this way round, there is no such date
            readings.append(of_day + [_midnight(day, day_first) for day in days])
    return min(readings, key=lambda times: float(np.ptp(times)), default=floats([]))


def _time_of_day(hour: str, minute: str, second: str, half: str) -> float:
    """Seconds since midnight. `half` is A or P on a clock of 12 hours, and else empty."""
    hours = int(hour)
    if half:
        hours %= 12
    if half == "P":
        hours += 12
    return 3600 * hours + 60 * int(minute) + float(second or 0)


@lru_cache(maxsize=256)
def _midnight(written: str, day_first: bool) -> float:
    """When a date starts, in s. A date with points always has its day before its month."""
    if not written:
        return 0.0
    parts = [int(part) for part in re.split("[-/.]", written)]
    if parts[0] > 31:
        year, month, day = parts
    else:
        if day_first or "." in written:
            day, month, year = parts
        else:
            month, day, year = parts
        if year < 100:
            year += 2000
    return (date(year, month, day).toordinal() - _EPOCH) * _DAY
