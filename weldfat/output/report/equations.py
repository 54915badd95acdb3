"""A method's working as tables: its inputs, and each equation with its numbers put in."""

import re
from collections.abc import Iterator, Mapping

from weldfat.output.formulas import IN_OWN_UNITS, MOST_LEVELS, is_equation, meanings, step_figure
from weldfat.output.report.markup import Markup, join, table, tag
from weldfat.output.units import Units
from weldfat.output.words import rounded
from weldfat.results import Step, Working

_MOST_COLUMNS = MOST_LEVELS // 2  # of load levels, which must fit on a printed page
# A name, perhaps with a prime, that is neither a function nor the exponent of a number.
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
        text = f"{rounded(value, 5):g}"
        return f"({text})" if value < 0 else text

    return _SYMBOL.sub(number, formula)


def inputs(workings: list[Working], units: Units) -> Markup:
    """A table of the values that the methods started from. Each is listed once."""
    by_name = {}
    for working in workings:
        for step in working.steps:
            if step.origin != "computed":
                by_name[step.name] = step
    rows = []
    for step in map(units.step, by_name.values()):
        origin, basis = _origin(step)
        rows.append((_words(step), step.symbol, step_figure(step, 0), step.unit, origin, basis))
    return table(("Quantity", "Symbol", "Value", "Unit", "Origin", "Basis"), rows, numbers=[2])


def equations(working: Working, units: Units) -> Iterator[Markup]:
    """The steps for the worst load level, and then every level's values."""
    count = len(working.load_steps[0].values)
    level = working.worst_level
    known = {}
    rows = []
    for position, step in enumerate((*working.steps, *working.load_steps)):
        known[step.symbol] = float(step.values[level])
        is_of_the_load = position >= len(working.steps)
        if step.formula or step.origin == "computed" or is_of_the_load:
            equation = _equation(step, known)
            rows.append((_words(step), step.symbol, equation, _value(step, level, units)))
    if count > 1:
        yield tag("p", f"The numbers are those of load level {level + 1}, which is the worst.")
    yield table(("Quantity", "Symbol", "Equation", "Value"), rows, numbers=[3])
    notes = list(meanings(working))
    if units.is_us:
        notes.insert(0, IN_OWN_UNITS)
    yield tag("p", "; ".join(notes), kind="quiet")
    if count > 1:
        yield from _load_levels(working, count, units)


def _load_levels(working: Working, count: int, units: Units) -> Iterator[Markup]:
    levels = range(min(count, _MOST_COLUMNS))
    header = ["Quantity", "Unit", *(f"Level {level + 1}" for level in levels)]
    rows = []
    for step in map(units.step, working.load_steps):
        values = [step_figure(step, level) for level in levels]
        rows.append([_words(step), step.unit, *values])
    yield tag("h3", "The first load levels" if len(levels) < count else "All load levels")
    yield table(header, rows, numbers=range(2, len(header)))


def _value(step: Step, level: int, units: Units) -> str:
    """The value in the units that are asked for, and in those of the formulas if they differ."""
    converted = units.step(step)
    asked = f"{step_figure(converted, level)} {converted.unit}"
    own = f"{step_figure(step, level)} {step.unit}"
    return own if asked == own else f"{asked} = {own}"


def _origin(step: Step) -> tuple[str, str]:
    if step.origin == "default":
        return "assumed", step.source or "the default"
    return step.origin, step.source


def _words(step: Step) -> str:
    return step.name.replace("_", " ")


def _equation(step: Step, known: Mapping[str, float]) -> Markup:
    """The formula, the same with its numbers put in, and its source."""
    if not step.formula:
        return tag("span", step.source or step.origin, kind="quiet")
    start = "solves " if is_equation(step) else "= "
    texts = dict.fromkeys([step.formula, with_numbers(step.formula, known)])
    lines = [tag("div", tag("code", start + text)) for text in texts]
    return join([*lines, tag("span", step.source, kind="quiet")])
