"""A table of fatigue test results."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask
from weldfat.errors import InputError, located
from weldfat.readers import columns
from weldfat.readers.columns import Columns, Heading
from weldfat.readers.runouts import Choice, find_runouts, split_marks
from weldfat.results import Message

_LIFE = (
    rf"({columns.CYCLES}|n|life)(_?(to|at|until)_(failure|fracture|rupture|end)(_nf?)?|_?f)?"
    r"|(fatigue_|total_)?(life|lifetime|endurance)(_nf?|_cycles)?|total_cycles|bruch\w*spielzahl"
)
_HEADINGS = {
    "stress_range": Heading("range", "MPa", columns.RANGE),
    "stress_amplitude": Heading("amplitude", "MPa", columns.AMPLITUDE),
    "max_stress": Heading("", "MPa", columns.MAXIMUM),
    "min_stress": Heading("", "MPa", columns.MINIMUM),
    "cycles": Heading("n nf life cycles_to_failure", "cycles", _LIFE),
    "stress_ratio": Heading("r ratio", "", columns.RATIO),
    "runout": Heading(
        "run_out censored", "", r"(is_)?(r[au]n_?outs?|survived|suspended|unbroken|durchl\w+)\??"
    ),
    "fracture": Heading("", "", r"(is_|has_)?(fractured?|failed|failure|broken?|cracked|bruch)\??"),
}


class Specimens(NamedTuple):
    """`stress_ratio` is NaN where the file gives none."""

    stress_range: Floats
    cycles: Floats
    runout: Mask
    stress_ratio: Floats
    notes: list[Message]


def read_specimens(path: Path, choice: Choice) -> Specimens:
    with located(path):
        table = Columns(path, _HEADINGS)
        for row, text in table.grid.beyond.items():
            if not re.search(r"\d", text):  # a mark, for which the header has no cell
                del table.grid.faults[row]
        table.check(["stress_range", "stress_amplitude", "cycles", "stress_ratio"])
        ranges, ratio = _stresses(table)
        cycles, marked = _cycles(table)
        ran_out, used = find_runouts(table, cycles, choice)
    ran_out, notes = ran_out | marked, table.notes(used)
    if not ran_out.any() and (same := int((cycles == cycles.max()).sum())) > 1:
        doubt = f"{same} tests end at the same, longest life, yet none is marked as a run-out"
        notes.append(Message("warning", doubt))
    return Specimens(ranges, cycles, ran_out, ratio, notes)


def _stresses(table: Columns) -> tuple[Floats, Floats]:
    """Ranges and ratios."""
    ratio = np.full(len(table.grid.lines), np.nan)
    if "stress_ratio" in table:
        ratio = table.numbers("stress_ratio", np.nan)
        table.refuse(ratio == 1, "stress_ratio", "must not be 1")
    shares = {"stress_range": 1, "stress_amplitude": 2}
    ranges = {name: table.numbers(name) * share for name, share in shares.items() if name in table}
    peaks = [name for name in ("max_stress", "min_stress") if name in table]
    if len(peaks) == 2 and not (ranges and table.foreign_unit("max_stress")):
        high, low = map(table.numbers, peaks)
        ranges.setdefault("stress_range" if not ranges else "max_stress", high - low)
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = np.where(np.isnan(ratio) & (high != 0), low / high, ratio)
    elif "max_stress" in table and not ranges:
        if "stress_ratio" not in table:
            raise InputError(
                "has a maximum stress, so it needs a column stress_ratio or min_stress"
            )
        ranges["max_stress"] = table.numbers("max_stress") * (1 - table.numbers("stress_ratio"))
    if not ranges or "cycles" not in table:
        raise InputError(
            "needs a header with the columns cycles and stress_range (or stress_amplitude, or "
            "max_stress with stress_ratio); a bare stress could be any of these"
        )
    (first, spans), *others = ranges.items()
    table.refuse(spans <= 0, first, "must give a range above 0")
    for name, other in others:
        fault = "is not half the range" if name == "stress_amplitude" else "does not fit the range"
        table.refuse(np.abs(other / spans - 1) > 1e-2, name, fault)
    return spans, ratio


def _cycles(table: Columns) -> tuple[Floats, Mask]:
    """A count is whole, so a comma before three digits parts thousands."""
    cells, marked = split_marks(table.text("cycles"))
    grid, index = table.grid, table.places["cycles"]
    is_whole = all(re.fullmatch(r" *\d{1,3}([.,]\d{3})+ *| *\d+ *", cell) for cell in cells)
    if is_whole and not re.search(r"(?i)10|[km]cycles|1e", grid.header[index]):
        marks = "," if grid.mark.endswith(".") else "[.,]"
        cells = [re.sub(marks, "", cell) for cell in cells]
    changed = [*grid.columns[:index], cells, *grid.columns[index + 1 :]]
    cycles = table.numbers("cycles", grid=grid._replace(columns=changed))
    table.refuse(cycles < 1, "cycles", "must be at least 1")
    return cycles, marked
