"""Which character parts a file's cells. None stands for spaces."""

import re
from collections.abc import Sequence

from weldfat.readers.lines import WORD, Score

_COMMA_NUMBER = r"[+-]?\d+(?:,\d+)?(?:[eE][+-]?\d+)?"  # with a decimal comma, or whole
_ONE_COMMA_NUMBER = rf"^{_COMMA_NUMBER}$"
_ONE_GROUPED_NUMBER = r"^-?\d{1,3}(,\d{3})*\.\d+$"  # 1,234.5
# Such numbers between spaces, after up to three parts of a time stamp.
_SPACED_COMMA_NUMBERS = rf"^(?:[\d:./T-]+ +){{0,3}}{_COMMA_NUMBER}(?: +{_COMMA_NUMBER})+$"
# Only the start of a line is searched for names, so that a file of one long line takes no time.
_MOST_SEPARATED = 20_000  # characters
_MOST_SPACED = 2000  # characters


def spaced_names(line: str, score: Score) -> list[str]:
    """The names in a line, parted by wide gaps or by any space, whichever gives more known ones."""
    if not line.strip():
        return []
    by_wide_gaps = re.split(r"\s{2,}", line.strip())
    with_units_joined = re.sub(r"(?<=\w) (?=[(\[])", "", line)
    return max(by_wide_gaps, with_units_joined.split(), key=score)


def separator_of_names(lines: Sequence[str], score: Score) -> str | None:
    """The separator that splits one of the lines into the most known names, then the most cells."""

    def merit(separator: str) -> tuple[int, int]:
        merits = []
        for line in lines:
            cells = [cell.strip(' "') for cell in line[:_MOST_SEPARATED].split(separator)]
            merits.append((score(cells), len(cells)))
        return max(merits)

    best = max(",;\t|", key=merit)
    known_names, width = merit(best)
    if known_names < 2 and any(_is_spaced_header(line, score) for line in lines):
        return None
    return best if width > 1 else ";"  # in a file of one column, a comma is a decimal mark


def _is_spaced_header(line: str, score: Score) -> bool:
    """Whether spaces split a line into names of which most, and at least two, are known."""
    names = spaced_names(line[:_MOST_SPACED], score)
    return score(names) > max(1, len(names) / 2)


def separator_of_numbers(sample: Sequence[str], content: Sequence[str]) -> str | None:
    """The separator of a `sample` of lines with numbers. `content` is all lines but comments."""
    data = [line.strip(" ") for line in sample if not WORD.match(line.strip(' "'))] or sample

    def most_lines_match(pattern: str) -> bool:
        matching = [line for line in data if re.search(pattern, line.rstrip())]
        return 2 * len(matching) > len(data)

    for separator in ";\t|":
        if most_lines_match(re.escape(separator)):
            return separator
    if not most_lines_match(",") or most_lines_match(_SPACED_COMMA_NUMBERS):
        return None
    if not most_lines_match(f"{_ONE_COMMA_NUMBER}|{_ONE_GROUPED_NUMBER}"):
        return ","
    # "12,5" is one number, unless the header has two names or the first number counts upwards.
    above = content[: content.index(sample[0]) + 1]
    headers = [line for line in above if WORD.match(line.strip(' ",'))]
    if headers:
        return "," if "," in headers[-1] else None
    if not most_lines_match(_ONE_COMMA_NUMBER) or _counts_upwards(data):
        return ","
    return None


def _counts_upwards(lines: Sequence[str]) -> bool:
    """Whether each of three or more lines has a larger whole number before its first comma."""
    if len(lines) < 3 or not all(re.match(r"[+-]?\d+,", line) for line in lines):
        return False
    firsts = [float(line.partition(",")[0]) for line in lines]
    return firsts == sorted(set(firsts))
