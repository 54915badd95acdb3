"""What the terminal and the report both say of a working's formulas."""

from collections.abc import Iterator

from weldfat.output.words import printable
from weldfat.results import Working

MOST_LEVELS = 12  # whose steps are shown; the table of results has them all
IN_OWN_UNITS = "The formulas are for MPa and mm."


def meanings(working: Working) -> Iterator[str]:
    """The functions that the formulas name, and the choices that were made."""
    if any(" e(" in f" {step.formula}" for step in (*working.steps, *working.load_steps)):
        yield "e(s) = s / E + sign(s) * (|s| / K')^(1 / n')"
    for function, meaning in working.definitions.items():
        yield f"{function} is {meaning}"
    if working.choices:
        chosen = ", ".join(f"{key}={value}" for key, value in working.choices.items())
        yield f"with {printable(chosen)}"
