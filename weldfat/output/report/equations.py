"""A method's working as tables: its inputs, and each equation with its numbers put in."""

import math
import re
from collections.abc import Iterator, Mapping

from weldfat.output.formulas import IN_OWN_UNITS, MOST_LEVELS, meanings
from weldfat.output.report.markup import Markup, join, table, tag
from weldfat.output.units import Units
from weldfat.output.words import figure
from weldfat.results import Step, Working

_SYMBOL = re.compile(r"(?<![\w.])[A-Za-z]\w*+'?(?!\()")


def with_numbers(formula: str, known: Mapping[str, float]) -> str:
    """The formula with each symbol's value in its place, to five figures.

    >>> with_numbers("sf' * (2 * N)^b", {"sf'": 862.5, "N": 2e6, "b": -0.09})
    '862.5 * (2 * 2e+06)^(-0.09)'
    """

    def number(match: re.Match[str]) -> str:
        if match[0] not in known:
            return match[0]
        value = known[match[0]]
        text = f"{float(f'{value:.5g}'):g}" if math.isfinite(value) else str(value)
        return f"({text})" if value < 0 else text

    return _SYMBOL.sub(number, formula)


def inputs(workings: list[Working], units: Units) -> Markup:
    """What the methods started from, each once."""
    steps = {s.name: s for working in workings for s in working.steps if s.origin != "computed"}
    rows = [
        (_words(s), s.symbol, figure(float(s.values[0]), s.unit), s.unit, *_origin(s))
        for s in map(units.step, steps.values())
    ]
    return table(("Quantity", "Symbol", "Value", "Unit", "Origin", "Basis"), rows, [2])


def equations(working: Working, units: Units) -> Iterator[Markup]:
    """The steps for the worst load level, and then every level's values."""
    count = len(working.load_steps[0].values)
    level = working.worst_level
    known = {}
    rows = []
    for position, step in enumerate((*working.steps, *working.load_steps)):
        known[step.symbol] = float(step.values[level])
        if step.formula or step.origin == "computed" or position >= len(working.steps):
            rows.append(
                (
                    _words(step),
                    step.symbol,
                    _equation(step, known),
                    _value(step, level, units),
                )
            )
    if count > 1:
        yield tag("p", f"The numbers are those of load level {level + 1}, which is the worst.")
    yield table(("Quantity", "Symbol", "Equation", "Value"), rows, [3])
    yield tag("p", "; ".join([*[IN_OWN_UNITS] * units.is_us, *meanings(working)]), kind="quiet")
    if count > 1:
        levels = range(min(count, MOST_LEVELS // 2))
        header = ["Quantity", "Unit", *(f"Level {number + 1}" for number in levels)]
        values = (
            [_words(s), s.unit, *(figure(float(s.values[i]), s.unit) for i in levels)]
            for s in map(units.step, working.load_steps)
        )
        yield tag("h3", "The first load levels" if len(levels) < count else "All load levels")
        yield table(header, values, range(2, len(header)))


def _value(step: Step, level: int, units: Units) -> str:
    """In the units that are asked for, and beside that in those of the formulas."""
    both = (f"{figure(float(s.values[level]), s.unit)} {s.unit}" for s in (units.step(step), step))
    return " = ".join(dict.fromkeys(both))


def _origin(step: Step) -> tuple[str, str]:
    if step.origin == "default":
        return "assumed", step.source or "the default"
    return step.origin, step.source


def _words(step: Step) -> str:
    return step.name.replace("_", " ")


def _equation(step: Step, known: Mapping[str, float]) -> Markup:
    lines = []
    if step.formula:
        start = "solves " if " = " in step.formula else "= "
        texts = dict.fromkeys([step.formula, with_numbers(step.formula, known)])
        lines = [tag("div", tag("code", start + text)) for text in texts]
    return join(
        [*lines, tag("span", step.source or ("" if step.formula else step.origin), kind="quiet")]
    )
