"""What the terminal and the report both say of a working's formulas."""

from collections.abc import Iterator

from weldfat.output.words import figure, printable
from weldfat.results import Step, Working

MOST_LEVELS = 12  # whose steps are shown; the table of results has them all
IN_OWN_UNITS = "The formulas are for MPa and mm."


def step_figure(step: Step, level: int) -> str:
    """A step's value at one load level, rounded."""
    return figure(float(step.values[level]), step.unit)


def is_equation(step: Step) -> bool:
    """Whether the step's value solves its formula, and is not just what the formula gives."""
    return " = " in step.formula


def meanings(working: Working) -> Iterator[str]:
    """The functions that the formulas name, and the choices that were made."""
    if any(" e(" in f" {step.formula}" for step in (*working.steps, *working.load_steps)):
        yield "e(s) = s / E + sign(s) * (|s| / K')^(1 / n')"
    for function, meaning in working.definitions.items():
        yield f"{function} is {meaning}"
    if working.choices:
        chosen = ", ".join(f"{key}={value}" for key, value in working.choices.items())
        yield f"with {printable(chosen)}"
