"""Names as people type them: in a header, a key or a choice."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Axis(NamedTuple):
    """A column of a curve: the names that it may have, the usual one first, and its unit."""

    names: Sequence[str]
    unit: str


def normal_name(name: str) -> str:
    """A key or header in lower case, with underscores for spaces and hyphens.

    >>> normal_name(" Load Case . Peak-Value ")
    'load_case.peak_value'
    """
    visible = re.sub("[\ufeff\u200b]", "", name)
    parts = visible.lower().split(".")
    return ".".join(re.sub(r"[\s_-]+", "_", part.strip()) for part in parts)


def closest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The choice that is spelt most like `word`, if its likeness, from 0 to 1, reaches `cutoff`."""
    from difflib import get_close_matches

    matches = get_close_matches(word, list(choices), n=1, cutoff=cutoff)
    return matches[0] if matches else None


def shorten(text: str, most: int = 60) -> str:
    """A user's text on one line, cut to a length that fits in a message."""
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 3] + "..."
