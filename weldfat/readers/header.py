"""The names and units of columns, from the lines that stand above a block of numbers."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from weldfat.errors import InputError
from weldfat.readers.lines import NUMBER_CELL, WORD, filled, is_comment, is_number, split
from weldfat.readers.numbers import parse_number
from weldfat.readers.units import is_logged_unit, is_unit, split_header

# Campbell's loggers write a row of these below the units: how each value was taken.
_STATISTICS = {"", "Smp", "Min", "Max", "Avg", "Std", "Tot", "TMn", "TMx", "WVc"}
_TIME_UNITS = ("s", "sec", "ms", "TS")
# The first cells of rows that say what they give for each channel.
_UNIT_ROW = r"(y[ _])?units?([ _]label)?:?|einheit:?"
_UNIT_LINE = r"(?i)(units?|einheit(en)?) *[:=] *\S"
_NAME_ROW = r"(channel[ _]?)?names?:?"
_STEP_ROW = r"delta[ _]?[xt]|dt|sampl(e|ing)[ _]interval"


class Header(NamedTuple):
    """The columns' names, each with its unit, and the `rows` of cells that they came from.

    `step` is the time between samples in s, where the header states it.
    """

    names: Sequence[str]
    rows: Sequence[Sequence[str]]
    step: float | None = None


def with_units(names: Sequence[str], units: Sequence[str]) -> list[str]:
    """Each name with its unit in brackets, unless it has one already.

    A name that is repeated below itself comes from a merged cell, and is no unit.
    """
    joined = []
    for name, cell in zip_longest(names, units[: len(names)], fillvalue=""):
        unit = re.sub(r"^[(\[](.*)[)\]]$", r"\1", cell.strip()).strip("- ")
        if unit in ("", name) or split_header(name)[1]:
            joined.append(name)
        else:
            joined.append(f"{name} ({unit})".strip())
    return joined


def holds_units(cells: Sequence[str]) -> bool:
    """Whether the row below a table's header gives its units.

    A bare letter other than m shows nothing: more often A is a joint's name, and C or F a detail
    class.
    """
    if any(re.match(r"\s*[+-]?[.,]?\d", cell) for cell in cells):
        return False
    telling = (cell for cell in cells if not re.fullmatch("[A-Za-ln-z]", cell.strip()))
    has_only_dashes = not "".join(cells).strip("()[] -")
    return any(map(is_unit, telling)) or has_only_dashes


def holds_logged_units(cells: Sequence[str]) -> bool:
    """Whether at least half of a row's cells are units of any kind, or the first is a time's."""
    given = [cell for cell in cells if cell]
    units = [cell for cell in given if is_logged_unit(cell) or _is_bracketed(cell)]
    if len(units) < len(given):  # these are as often a column's name
        units = [cell for cell in units if not re.match("(?i)h[bvr]|cycle|count|strain", cell)]
    if not units:
        return False
    return 2 * len(units) >= len(given) or cells[0] in _TIME_UNITS


def _is_bracketed(cell: str) -> bool:
    return bool(re.fullmatch(r"\(.*\)|\[.*\]", cell))


def find_header(above: Sequence[str], separator: str | None, shape: str, widest: int) -> Header:
    """The header in the lines `above` data of this `shape`, whose longest row has `widest` cells.

    Names stand right above units, if there are any. Else they are the nearest line that fits.
    """
    width = len(shape)
    rows = [_fitted(line, separator, shape, widest) for line in above]
    all_rows = [split(line, separator) for line in above]
    wordy = [number for number, row in enumerate(rows) if _could_name(row)]
    # A line such as "Units: Hz, ksi2/Hz" does not name the columns, if a later one can.
    wordy = [n for n in wordy if n == wordy[-1] or not re.match(_UNIT_LINE, rows[n][0])]
    names = rows[wordy[-1]] if wordy else []
    units = _labelled_row(all_rows, _UNIT_ROW, width)
    if not units:
        found = _names_above_units(rows, wordy)
        if found:
            names, units = found
    used = [filled(row) for row in (names, units) if row]
    names = _labelled_row(all_rows, _NAME_ROW, width) or names or [""] * width
    step = _step(_labelled_row(all_rows, _STEP_ROW, width))
    return Header(with_units(names, units), used, step)


def _names_above_units(
    rows: Sequence[list[str]], wordy: Sequence[int]
) -> tuple[list[str], list[str]] | None:
    """The names and the units, from the last row of units and the `wordy` row above it.

    Units in brackets are beyond doubt, so their names may stand further up, or be missing.
    """
    for number in reversed(range(len(rows))):
        units = rows[number]
        if not holds_logged_units(units) or set(units) <= _STATISTICS:
            continue
        if all(cell[:1] in "([" for cell in units):
            higher = [other for other in wordy if other < number]
            names = rows[higher[-1]] if higher else []
            return names, units
        if number - 1 in wordy:
            return rows[number - 1], units
    return None


def _could_name(cells: Sequence[str]) -> bool:
    if not any(map(WORD.search, cells)) or is_number(cells[0]):
        return False
    holds_statistics = len(cells) > 1 and not cells[0] and set(cells) <= _STATISTICS
    return not holds_statistics


def _fitted(line: str, separator: str | None, shape: str, widest: int) -> list[str]:
    """A line's cells if there is one for each column, and else none."""
    text = line.strip().lstrip("#%/!* ") if is_comment(line) else line
    if separator is None:
        return _fitted_by_spaces(text, shape, widest)
    cells = split(text, separator)
    # The header may name a column of comments that no row of data has.
    extra = filled(cells)[widest:]
    are_comments = all(re.match("(?i)comment|note|remark", cell) for cell in extra)
    if len(cells) >= len(shape) and are_comments:
        return cells[: max(len(shape), len(filled(cells)))]
    return []


def _fitted_by_spaces(text: str, shape: str, widest: int) -> list[str]:
    """A name may hold spaces itself, so three ways to split the line are tried."""
    with_units_joined = re.sub(r"(?<=[^\s)\]])\s+(?=[(\[])", "", text)
    words = split(with_units_joined, None)
    if NUMBER_CELL not in shape[:2] and len(words) == len(shape) - 1:
        return [words[0], *words]  # one name for a date and a time of day
    for cells in (words, re.split(r"\s{2,}", text.strip()), text.split()):
        if len(shape) <= len(cells) <= widest:
            return cells
    return []


def _labelled_row(rows: Sequence[Sequence[str]], label: str, width: int) -> list[str]:
    """The last row that starts with the `label`, which is blanked. It is empty if none does."""
    if width > 1:
        for cells in reversed(rows):
            if len(cells) >= width and re.fullmatch(label, cells[0], re.IGNORECASE):
                return ["", *cells[1:width]]
    return []


def _step(cells: Sequence[str]) -> float | None:
    """The time between samples in s, if all channels state the same."""
    steps = set(cells) - {""}
    if len(steps) != 1:
        return None
    try:
        step = parse_number(steps.pop().replace(",", "."), "s")
    except InputError:
        return None
    return step if step > 0 else None
