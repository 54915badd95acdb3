"""Numbers and users' text as a person should see them."""

import math
import re

from weldfat.core.units import YEAR

_HOUR = 3600  # s
_DIGITS = {"%": 2, "cycles": 3, "passes": 3, "ratio": 3}  # significant figures, by unit
_USUAL_DIGITS = 4


def figure(value: object, unit: str = "") -> str:
    """A value rounded to what is meaningful: three figures for a life, four otherwise.

    >>> figure(2855991.99, "cycles"), figure(390.276), figure(0.000616871)
    ('2,860,000', '390.3', '0.0006169')
    """
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float | int):
        return "-" if value is None else printable(str(value))
    if math.isnan(value):
        return "-"
    if math.isinf(value):
        return "no failure" if unit in ("cycles", "passes", "time") else str(value)
    if unit == "exact":
        return f"{value:,.12g}"
    if unit == "time":
        return _duration(value)
    if unit == "cycles" and 0 < value < 1:
        return "under 1"
    number = rounded(value, _DIGITS.get(unit, _USUAL_DIGITS))
    if 1000 <= abs(number) < 1e9:
        return f"{number:,.0f}"
    text = f"{number + 0.0:.4g}"  # adding nil turns -0 into 0
    return re.sub(r"e\+?(-?)0*", r"e\1", text)  # 1e+09 becomes 1e9, and 1e-05 becomes 1e-5


def rounded(value: float, digits: int) -> float:
    """The value to so many significant figures."""
    return float(f"{value:.{digits}g}")


def _duration(seconds: float) -> str:
    """A time in years, hours or seconds: the largest of which it has at least two."""
    if seconds >= 2 * YEAR:
        return f"{figure(rounded(seconds / YEAR, 3))} years"
    if seconds >= 2 * _HOUR:
        return f"{figure(rounded(seconds / _HOUR, 3))} h"
    return f"{figure(rounded(seconds, 3))} s"


def span_words(low: str, high: str) -> str:
    """The two ends of a range, or one of them if they read the same."""
    return low if low == high else f"{low} to {high}"


def more_like_it(count_of_records: int) -> str:
    """The end of a message that stands for several records."""
    return f" (and {count_of_records - 1:,} more like it)" if count_of_records > 1 else ""


def printable(text: str) -> str:
    """Text with the characters that would steer a terminal written out."""
    if text.isprintable():
        return text
    return "".join(map(_printable_letter, text))


def _printable_letter(letter: str) -> str:
    if letter.isprintable():
        return letter
    if letter.isspace():
        return " "
    return ascii(letter)[1:-1]  # its escape, without the quotes


def abridged(text: str, width: int) -> str:
    """Text cut in the middle, since names tend to differ at their ends."""
    if len(text) <= width:
        return text
    tail = (width - 2) // 2
    head = width - 2 - tail
    return f"{text[:head]}..{text[-tail:]}"
