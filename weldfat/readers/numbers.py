"""Numbers as people write them: decimal commas, digit groups, a unit behind."""

import math
import re
from collections.abc import Sequence
from typing import Literal, TypeAlias

from weldfat.errors import InputError
from weldfat.readers.limits import LONGEST_NUMBER
from weldfat.readers.names import shorten
from weldfat.readers.units import conversion

# A file's decimal mark, after its thousands mark if it shows one. "unsure" is a file whose
# separator suggests commas, with no number in it that settles the matter, or one that uses both.
Mark: TypeAlias = Literal[".", ",", ",.", ".,", "unsure"]

_QUANTITY = (
    r"(?s)(?P<digits>[+-]?(?:\d[\d.,' ]*|[.,]\d+))"
    r"(?:(?:[eE]|D(?=[+-])|[x\xd7*] ?10\^)(?P<exponent>[+-]?\d+))?"
    r"\s*(?P<unit>.*)"
)
# What follows the first number of a date, a time, a range or a fraction. It is no unit.
_MORE_DIGITS = r"[\d.,:+-]|/(?![a-z])"
_SOUND_DIGITS = 14  # of a converted number; rounding has spoilt those after them
# Digits in groups of three; %s is the mark between them.
_GROUPED = r"[+-]?[1-9]\d{0,2}(?:%s\d{3})+"
# A line with a number in which the mark {0} cannot part thousands: 1,5 or 0,125 or 1234,567.
_SURE = r"(?m)^ *[+-]?(?:\d*{0}(?:\d\d?|\d{{4,}}|\d+[eE][+-]?\d+)|(?:0|\d{{4,}}){0}\d{{3}}) *$"


def decimal_mark(columns: Sequence[Sequence[str]], suspect_commas: bool) -> Mark:
    """The marks of a file, from those of its numbers that can be read in only one way."""
    texts = ["\n".join(column) for column in columns]
    text = "\n".join(texts)
    if "," not in text and not suspect_commas:
        return "."
    has_decimal_commas = _is_surely_decimal(",", text)
    has_decimal_points = _is_surely_decimal(".", text)
    if not has_decimal_commas and _groups_by(",", ".", texts, has_decimal_points):
        return ",."
    if not has_decimal_points and _groups_by(".", ",", texts, has_decimal_commas):
        return ".,"
    if not has_decimal_commas and not suspect_commas:
        return "."
    if has_decimal_commas == has_decimal_points:
        return "unsure"
    return "," if has_decimal_commas else "."


def _is_surely_decimal(mark: str, text: str) -> bool:
    return mark in text and bool(re.search(_SURE.format(f"[{mark}]"), text))


def _groups_by(group: str, decimal: str, columns: Sequence[str], has_decimals: bool) -> bool:
    """Whether the mark `group` parts thousands. Each column is a text with one cell to a line.

    It does if one number has two marks. It also does if a column has it in every number from 1000
    up, and either the file has decimals of the other kind, or the column has whole numbers that
    lack the zeros which a fixed number of decimals would give them.
    """
    first_group = rf"(?m)^ *[+-]?[1-9]\d{{0,2}}[{group}]\d{{3}}"
    for text in columns:
        if group not in text:
            continue
        if re.search(rf"{first_group}[{group}{decimal}]\d", text):
            return True
        grouped = [number.rstrip() for number in re.findall(rf"{first_group} *$", text)]
        are_several = len(grouped) > 1
        is_round = any(number.endswith("00") for number in grouped)
        if not (are_several or is_round):
            continue
        if re.search(r"\d{4}", text):  # thousands that are written without the mark
            continue
        if has_decimals and are_several:
            return True
        has_small_whole = re.search(r"(?m)^ *[+-]?[1-9]\d\d? *$", text)
        if has_small_whole and any(number.endswith("0") for number in grouped):
            return True
    return False


def parse_number(text: str, unit: str = "", mark: Mark = ".", implied_unit: str = "") -> float:
    """The value of `text` in `unit`. `implied_unit` is that of a number that carries none.

    >>> parse_number("0,5 in", "mm")
    12.7
    """
    # Typeset spaces, minus signs and apostrophes become plain ones.
    cleaned = re.sub("[\xa0\u202f\u2009]", " ", text).replace("\u2212", "-").replace("\u2019", "'")
    cleaned = re.sub(r" 1/(?=[a-z])", " /", cleaned)  # the 1 of "2 1/s" is no digit of the number
    match = re.fullmatch(_QUANTITY, cleaned.strip()) if len(text) < LONGEST_NUMBER else None
    if not match or re.match(_MORE_DIGITS, match["unit"]):
        raise InputError(f'"{shorten(text)}" is not a number')
    digits = _plain_digits(match["digits"].strip(), mark)
    exponent = match["exponent"] or 0
    try:
        value = float(f"{digits}e{exponent}")
    except ValueError:
        raise InputError(f'"{shorten(text)}" is not a number') from None
    if not math.isfinite(value):
        raise InputError(f'"{shorten(text)}" is not a finite number')
    factor, offset = conversion(match["unit"] or implied_unit, unit)
    converted = value * factor + offset
    if factor == 1:
        return converted
    return float(f"{converted:.{_SOUND_DIGITS}g}")  # so that it equals the value in our own unit


def _plain_digits(digits: str, mark: Mark) -> str:
    """The digits with a decimal point and no grouping. Anything else is left for float to fail."""
    if re.fullmatch(_GROUPED % "[ ']" + r"(?:[.,]\d+)?", digits):
        return re.sub("[ ']", "", digits).replace(",", ".")
    for group, decimal in ((",", "."), (".", ",")):
        grouped = re.fullmatch(_GROUPED % f"[{group}]" + f"([{decimal}]\\d+)?", digits)
        if not grouped:
            continue
        has_second_mark = grouped[1] or digits.count(group) > 1
        if has_second_mark or mark == group + decimal:
            return digits.replace(group, "").replace(",", ".")
        if not mark.endswith(group):  # nor is it known to be the file's decimal mark
            whole = digits.replace(group, "")
            fraction = float(digits.replace(",", "."))
            raise InputError(
                f'"{digits}" is ambiguous: it could be {whole} or {fraction:g}; '
                f"write {whole}, or {digits}0 for the decimal"
            )
    return digits.replace(",", ".")
