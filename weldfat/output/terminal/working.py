"""The steps of one calculation, laid out so that each can be checked by hand."""

from collections.abc import Iterator, Sequence

from weldfat.output.formulas import IN_OWN_UNITS, MOST_LEVELS, is_equation, meanings, step_figure
from weldfat.output.summary import TableColumn, Tone
from weldfat.output.terminal.screen import Screen
from weldfat.output.units import Units
from weldfat.output.words import figure
from weldfat.results import Step, Working

_NOT_KNOWN = ("assumed", "default", "estimated")  # the origins that are set off by colour


def working_text(working: Working, screen: Screen, units: Units) -> Iterator[str]:
    if working.steps:
        yield from _constants(working, screen, units)
    if working.load_steps:
        yield from _load_levels(working, screen, units)
    yield "\n" + screen.say("Formulas", "bold")
    yield screen.pairs(_formulas([*working.steps, *working.load_steps]))
    yield from map(screen.say, meanings(working))
    if units.is_us:
        yield screen.say(IN_OWN_UNITS)


def _constants(working: Working, screen: Screen, units: Units) -> Iterator[str]:
    steps = [units.step(step) for step in working.steps]
    heading = "Inputs and constants"
    if working.title:
        heading += f" of {working.title}"
    yield "\n" + screen.say(heading, "bold")
    origins = [step.origin for step in steps]
    tones = [Tone.ASSUMED if origin in _NOT_KNOWN else Tone.PLAIN for origin in origins]
    origin_column = TableColumn("origin", ["origin"], origins, is_label=True, tones=tones)
    yield from screen.table([*_names(steps), _values(steps, 0, "value"), origin_column])


def _load_levels(working: Working, screen: Screen, units: Units) -> Iterator[str]:
    steps = [units.step(step) for step in working.load_steps]
    count = len(steps[0].values)
    columns = list(_names(steps))
    for level in range(min(count, MOST_LEVELS)):
        columns.append(_values(steps, level, f"level {level + 1}"))
    yield "\n" + screen.say("At each load level", "bold")
    yield from screen.table(columns)
    if count > MOST_LEVELS:
        words = f"These are the first {MOST_LEVELS} of {count} levels; --format csv has all."
        yield screen.say(words)


def _names(steps: Sequence[Step]) -> Iterator[TableColumn]:
    yield TableColumn("step", ["step"], [step.name for step in steps], is_label=True)
    yield TableColumn("symbol", [""], [step.symbol for step in steps], is_label=True)
    yield TableColumn("unit", ["unit"], [step.unit for step in steps], is_label=True)


def _values(steps: Sequence[Step], level: int, heading: str) -> TableColumn:
    return TableColumn(heading, [heading], [step_figure(step, level) for step in steps])


def _formulas(steps: Sequence[Step]) -> Iterator[tuple[str, str]]:
    """How each step that was not given follows from the earlier ones.

    Where several steps in a row have one source, only the first names it.
    """
    last_source = ""
    for step in steps:
        if not step.formula and not step.source:
            continue
        equation = _equation(step)
        new_source = step.source if step.source != last_source else ""
        last_source = step.source
        if equation and new_source:
            text = f"{equation}   [{new_source}]"
        else:
            text = equation or new_source or "likewise"
        if step.symbol:
            yield step.symbol, text
        else:
            yield "", f"{step.name}: {text}"


def _equation(step: Step) -> str:
    """A step's formula as it reads after its symbol."""
    if step.origin == "estimated" and not step.formula:
        return f"= {figure(float(step.values[0]))}"
    if not step.formula:
        return ""
    return f"from {step.formula}" if is_equation(step) else f"= {step.formula}"
