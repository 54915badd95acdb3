"""The assumptions of a run, from the one that matters most."""

from collections.abc import Sequence

from weldfat.assumptions import Assumption
from weldfat.results import Results

_MOST_LINES = 100


def assumptions(results: Results) -> list[str]:
    """Each once. The keys that were assumed for one reason share a line."""
    if results.assumed is None:
        return []
    # The records of joints that were solved together share one tuple.
    of_parts = {id(own): own for own in results.assumed}
    by_text: dict[str, list[Assumption]] = {}
    for own in of_parts.values():
        for assumption in own:
            by_text.setdefault(assumption.text, []).append(assumption)
    groups = sorted(by_text.values(), key=lambda group: min(each.topic for each in group))
    return [_line(group) for group in groups[:_MOST_LINES]]


def _line(group: Sequence[Assumption]) -> str:
    """A key whose value differs among the joints is named without it."""
    if not group[0].key:
        return group[0].text
    values: dict[str, set[str | None]] = {}
    for assumption in group:
        values.setdefault(assumption.key, set()).add(assumption.value)
    names = []
    for key, taken in values.items():
        value = taken.pop() if len(taken) == 1 else None
        names.append(key if value is None else f"{key} = {value}")
    return f"{', '.join(names)} ({group[0].text})"
