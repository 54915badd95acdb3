"""Which tests were stopped without a failure, however the laboratory marked them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask
from weldfat.errors import InputError
from weldfat.readers.channels import Table
from weldfat.readers.columns import Columns
from weldfat.readers.lines import is_number
from weldfat.readers.names import normal_name, shorten

_RAN_OUT = (
    r"r[au]n[ _-]?outs?|r[./]?o\b\.?|dnf\b"
    r"|(no|not|did not|without|non)[ _-](fail|fract|br[eo]|crack|rupt)\w*"
    r"|un(broken|failed|cracked)|surviv\w+|suspen\w+|censored|intact|stopped|discontinued"
    r"|durchl\w+|kein bruch|[>\u2265\u2192]|-+>"
)
_FAILED = r"fail|fract|br[eo][ak]|crack|rupt|bruch"
# Beside a word for a run-out these leave it in doubt, as in "failed after run-out".
_CONTRARY = rf"{_FAILED}|\b(no|not|after|former|previous\w*)\b|re-?test"
_YES = ("1", "true", "yes", "y", "x", "ja", "wahr")
_NO = ("0", "false", "no", "n", "nein", "falsch")
_BLANK = ("", "-")
# A column that holds nothing but these is a flag of some kind.
_MARKS = {*_YES, *_NO, *_BLANK, "*", "+", "f", "s", "r", "c", "u", "nf", "ok", "t", "d", "b"}
_FLAG_NAME = r"cens|event|status|outcome|result|flag|state|mark$|^r_?o$|delta|fail|run_?out"
_LABEL_NAME = "id|name|specimen|series|batch|lab"
_MOST_FLAG_VALUES = 3  # failed, ran out, and an empty cell
# A life with a mark before it, as in ">2e6", or after it, as in "2e6+" or "2e6 (run-out)".
_IN_CYCLES = rf"(?i)^(?:>=?|\u2265)\s*(.*)$|^(.*\d)\s*(?:\+|\(?(?:{_RAN_OUT})\)?)$"


class Choice(NamedTuple):
    """The column and the value that the user says mark a run-out.

    The other two are the options or keys that state them, for messages. The column "none" says
    that every test failed.
    """

    column: str | None = None
    value: str | None = None
    column_option: str = "--runout-column"
    value_option: str = "--runout-value"


class _Column(NamedTuple):
    """A column's label for messages, its name in normal form, and its cells in lower case."""

    label: str
    name: str
    cells: list[str]


def split_marks(cycles: Sequence[str]) -> tuple[list[str], Mask]:
    """Cells such as `>2000000` as bare numbers, and which were so marked."""
    bare = []
    marked = []
    for cell in cycles:
        match = re.match(_IN_CYCLES, cell.strip())
        marked.append(match is not None)
        if match:
            bare.append(match[1] or match[2] or "")
        else:
            bare.append(cell)
    return bare, np.array(marked)


def find_runouts(table: Columns, cycles: Floats, choice: Choice) -> tuple[Mask, list[int]]:
    """The run-outs that columns mark, and those columns. A column in doubt is an error."""
    ran_out = np.zeros(len(cycles), dtype=bool)
    if choice.column == "none":
        return ran_out, []
    lookup, columns = _all_columns(table, cycles)
    # The columns whose headings say what they mark, and the rest.
    headed = {table.places[name]: name for name in ("runout", "fracture") if name in table}
    rest = [*table.others, len(columns) - 1]

    if choice.column or choice.value is not None:
        if choice.column:
            chosen = lookup.find(choice.column)
        else:
            suspects = [index for index in rest if _might_mark(columns[index], cycles)]
            chosen = _only_candidate([*headed, *suspects], choice)
        if choice.value is not None:
            return _by_value(columns[chosen], choice.value, choice), [chosen]
        headed = {index: name for index, name in headed.items() if index == chosen}
        rest = [] if headed else [chosen]

    found = {index: _by_heading(columns[index], name, choice) for index, name in headed.items()}
    for index in rest:
        marked = _by_words(columns[index], choice)
        if marked.any():
            found[index] = marked
    if not found:
        for index in rest:
            if choice.column or _might_mark(columns[index], cycles):
                raise _question(columns[index], choice, cycles)
    for marked in found.values():
        ran_out |= marked
    for index, name in headed.items():
        table.refuse(ran_out & ~found[index], name, "another column calls this a run-out")
    return ran_out, list(found)


def _all_columns(table: Columns, cycles: Floats) -> tuple[Table, list[_Column]]:
    """A way to look columns up by name, and the columns. The last is the text beyond the header."""
    grid = table.grid
    names = [*grid.header, ""]
    beyond = [grid.beyond.get(row, "") for row in range(len(cycles))]
    lookup = Table(names, range(len(names)), lambda _: cycles)
    columns = []
    for index, cells in enumerate([*grid.columns, beyond]):
        plain = [_plain(cell) for cell in cells]
        columns.append(_Column(lookup.label(index), normal_name(names[index]), plain))
    return lookup, columns


def _only_candidate(candidates: Sequence[int], choice: Choice) -> int:
    if len(candidates) != 1:
        raise InputError(f"{choice.value_option} needs {choice.column_option} too")
    return candidates[0]


def _plain(cell: str) -> str:
    """A cell in lower case with single spaces, and with 0 and 1 for 0.0 and 1.0."""
    return re.sub(r"^([01])[.,]0+$", r"\1", " ".join(cell.lower().split()))


def _by_value(column: _Column, value: str, choice: Choice) -> Mask:
    """The cells that hold the value which the user gives."""
    marked = np.array(column.cells) == _plain(value)
    if not marked.any():
        raise InputError(
            f'{choice.value_option}: column {column.label} has no "{shorten(value)}", '
            f"only {_listed(column)}; without run-outs, give {choice.column_option} as none"
        )
    return np.asarray(marked)


def _by_heading(column: _Column, heading: str, choice: Choice) -> Mask:
    """The run-outs in a column whose `heading`, "runout" or "fracture", says what a yes means."""
    yes = np.isin(column.cells, _YES)
    no = np.isin(column.cells, _NO)
    blank = np.isin(column.cells, _BLANK)
    says_ran_out = _by_words(column, choice)
    says_failed = np.array([bool(re.match(_FAILED, cell)) for cell in column.cells]) & ~says_ran_out
    if heading == "runout":
        ran_out = yes | says_ran_out
        is_clear = ran_out | no | blank | says_failed
    elif says_ran_out.any() or not (yes | no).any():
        # The cells say where each specimen broke. "None" could mean either.
        ran_out = says_ran_out | no
        is_clear = ~np.isin(column.cells, ["none"])
        if not says_ran_out.any():
            is_clear &= ~blank
    else:
        # The cells say whether it broke. A blank is a no, unless others are written out.
        ran_out = no | blank
        is_clear = yes | no | says_failed
        if not no.any():
            is_clear |= blank
    if not is_clear.all():
        raise _question(column, choice)
    return np.asarray(ran_out)


def _by_words(column: _Column, choice: Choice) -> Mask:
    """The cells that say run-out. One that also speaks of a failure could be either."""
    marked = []
    for cell in column.cells:
        mark = _runout_mark(cell)
        if mark:
            other_words = re.sub(_RAN_OUT, "", cell.replace(mark, ""))
            if re.search(_CONTRARY, other_words):
                raise _question(column, choice)
        marked.append(bool(mark))
    return np.array(marked)


def _runout_mark(cell: str) -> str:
    """The words in a cell that say run-out, if any. A sign such as > counts only on its own."""
    match = re.search(rf"(?<![a-z])(?:{_RAN_OUT})", cell)
    if not match:
        return ""
    mark = match[0]
    return mark if mark[0].isalpha() or mark == cell else ""


def _might_mark(column: _Column, cycles: Floats) -> bool:
    """Whether a column might mark run-outs: by its marks, its name, or the lives beside it."""
    values = set(column.cells)
    if len(values) < 2 or re.fullmatch(_LABEL_NAME, column.name):
        return False
    if values <= _MARKS:
        return True
    has_few_values = len(values) <= _MOST_FLAG_VALUES
    if has_few_values and not column.name and "" in values:
        return True
    if all(re.match(_FAILED, value) for value in values):
        return False
    if has_few_values and re.search(_FLAG_NAME, column.name):
        return True
    return _sets_longest_apart(column, cycles)


def _sets_longest_apart(column: _Column, cycles: Floats) -> bool:
    """Whether a column of repeating words gives the longest lives, and no others, one value."""
    values = set(column.cells)
    cells = np.array(column.cells)
    of_longest = cells[cycles.argmax()]
    if re.search(_FAILED, of_longest) or any(map(is_number, values)):
        return False
    alike = cells == of_longest
    are_longest = cycles[alike].min() >= cycles[~alike].max()
    are_at_most_half = 2 * alike.sum() <= len(cells)
    values_repeat = len(values) <= (len(cells) + 1) / 2
    return bool(are_longest and are_at_most_half and values_repeat)


def _listed(column: _Column) -> str:
    values = list(dict.fromkeys(column.cells))
    return ", ".join(f'"{shorten(value, 25)}"' for value in values[:6])


def _question(column: _Column, choice: Choice, cycles: Floats | None = None) -> InputError:
    """The error that asks the user what a column means."""
    hint = ""
    if cycles is not None:
        hint = f', and the longest life has "{column.cells[cycles.argmax()][:25]}"'
    return InputError(
        f"column {column.label} may mark run-outs: it holds {_listed(column)}{hint}. Give it as "
        f"{choice.column_option}, and as {choice.value_option} what it holds for a test that did "
        f"NOT fail; or give {choice.column_option} as none if all failed"
    )
