"""TOML text to a tree of tables, with errors that show the line and the usual cure."""

import re
import tomllib
from typing import Any

from weldfat.errors import InputError
from weldfat.readers.names import shorten

MAX_NESTING = 20

# A pattern of a line that is no valid TOML, and what to do about it. The first that fits is told.
_CURES = (
    (r"=\s*[+-]?\d+,\d", "write numbers with a decimal point and no thousands mark"),
    (r"[\u201c\u201d\u2018\u2019\u201e]", 'use straight quotes (")'),
    (r'=\s*".*\\', "write a path with forward slashes, or in single quotes"),
    (r"=\s*[+-]?\.\d", "write a zero before the decimal point"),
    (r"=\s*[+-]?[\d.]+ *[a-zA-Z%]", 'put a number with a unit in quotes, as in "50 ksi"'),
    (r"=\s*[a-zA-Z]", "put text in quotes"),
)


def parse_toml(text: str) -> dict[str, Any]:
    """The tables of a case file. Keys and table names may have spaces for underscores."""
    _check_nesting(text)
    try:
        return tomllib.loads(text)
    except ValueError:
        try:
            return tomllib.loads("\n".join(map(_mend_line, text.split("\n"))))
        except ValueError as error:
            raise InputError(_describe(str(error), text)) from None


def _check_nesting(text: str) -> None:
    """Refuse what would exhaust the parser's stack, or take it quadratic time."""
    # Strings and comments may hold any brackets and dots, so each becomes a letter.
    code = re.sub(r"\"[^\"\n]*\"|'[^'\n]*'|#.*", "s", text)
    depth = 0
    for bracket in re.findall(r"[][{}]", code):
        depth = depth + 1 if bracket in "[{" else max(depth - 1, 0)
        if depth > MAX_NESTING:
            break
    long_keys = re.findall(r"[\w.\- \t]{40,}", code)  # one with too many dots is at least so long
    if depth > MAX_NESTING or any(key.count(".") > MAX_NESTING for key in long_keys):
        raise InputError(f"is nested more than {MAX_NESTING} levels deep; a case needs three")


def _mend_line(line: str) -> str:
    """A line with underscores for the spaces within its key, or within its table's name."""
    line = line.replace("\xa0", " ")
    name = re.match(r"\s*\[*\s*([A-Za-z][\w .-]*)[]=]", line)
    if not name:
        return line
    mended = re.sub(r"(?<=\w) +(?=\w)", "_", name[1])
    return line[: name.start(1)] + mended + line[name.end(1) :]


def _describe(fault: str, text: str) -> str:
    """Our message for a `fault` that tomllib found in `text`. It gives the line only in words."""
    place = re.search(r" \(at line (\d+), column \d+\)", fault)
    if not place:
        return f"is not valid TOML: {shorten(fault, 120)}"
    line = text.split("\n")[int(place[1]) - 1][:200]
    reason = fault[: place.start()]
    if "overwrite" in reason or "twice" in reason:
        reason = "this is given twice; keep one"
    else:
        reason = next((cure for sign, cure in _CURES if re.search(sign, line)), reason)
    return f"line {place[1]}: `{shorten(line)}` is not valid TOML: {shorten(reason, 120)}"
