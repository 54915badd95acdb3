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
_ROUNDING = 1e-2  # the share by which two columns that give the same range may differ
_WHOLE_NUMBER = r" *\d{1,3}([.,]\d{3})+ *| *\d+ *"
_SCALED_HEADER = r"(?i)10|[km]cycles|1e"  # lives in thousands or millions, which have decimals


class Specimens(NamedTuple):
    """One element for each test. Ranges are in MPa. `stress_ratio` is NaN where none is given."""

    stress_range: Floats
    cycles: Floats
    runout: Mask
    stress_ratio: Floats
    notes: list[Message]


def read_specimens(path: Path, choice: Choice) -> Specimens:
    """The tests in a file. `choice` is what the user says of its run-outs."""
    with located(path):
        table = Columns(path, _HEADINGS)
        for row, text in table.grid.beyond.items():
            if not re.search(r"\d", text):  # a mark, for which the header has no cell
                del table.grid.faults[row]
        table.check(["stress_range", "stress_amplitude", "cycles", "stress_ratio"])
        ranges, ratio = _stresses(table)
        cycles, marked_in_cycles = _cycles(table)
        marked_in_columns, used = find_runouts(table, cycles, choice)
    ran_out = marked_in_columns | marked_in_cycles
    notes = table.notes(used)
    same = np.count_nonzero(cycles == cycles.max())
    if same > 1 and not ran_out.any():
        doubt = f"{same} tests end at the same, longest life, yet none is marked as a run-out"
        notes.append(Message("warning", doubt))
    return Specimens(ranges, cycles, ran_out, ratio, notes)


def _stresses(table: Columns) -> tuple[Floats, Floats]:
    """Each test's stress range and stress ratio, from whichever columns give them."""
    ratio = np.full(len(table.grid.lines), np.nan)
    if "stress_ratio" in table:
        ratio = table.numbers("stress_ratio", may_lack=True)
        table.refuse(ratio == 1, "stress_ratio", "must not be 1")
    ranges = {}  # by the column that an error would name
    if "stress_range" in table:
        ranges["stress_range"] = table.numbers("stress_range")
    if "stress_amplitude" in table:
        ranges["stress_amplitude"] = 2 * table.numbers("stress_amplitude")
    has_peaks = "max_stress" in table and "min_stress" in table
    # Beside a stress range, peaks in another unit are the machine's forces, and are passed over.
    if has_peaks and not (ranges and table.foreign_unit("max_stress")):
        high = table.numbers("max_stress")
        low = table.numbers("min_stress")
        name = "max_stress" if ranges else "stress_range"
        ranges[name] = high - low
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
    return _agreed_range(table, ranges), ratio


def _agreed_range(table: Columns, ranges: dict[str, Floats]) -> Floats:
    """The first of the ranges that the columns give. The others must agree with it."""
    first, *others = ranges
    table.refuse(ranges[first] <= 0, first, "must give a range above 0")
    for name in others:
        fault = "is not half the range" if name == "stress_amplitude" else "does not fit the range"
        table.refuse(np.abs(ranges[name] / ranges[first] - 1) > _ROUNDING, name, fault)
    return ranges[first]


def _cycles(table: Columns) -> tuple[Floats, Mask]:
    """Each test's life, and whether its cell marks it as a run-out."""
    cells, marked = split_marks(table.text("cycles"))
    grid = table.grid
    index = table.places["cycles"]
    # A count is whole, so a comma before three digits parts thousands.
    is_whole = all(re.fullmatch(_WHOLE_NUMBER, cell) for cell in cells)
    if is_whole and not re.search(_SCALED_HEADER, grid.header[index]):
        marks = "," if grid.mark.endswith(".") else "[.,]"
        cells = [re.sub(marks, "", cell) for cell in cells]
    with_bare_lives = list(grid.columns)
    with_bare_lives[index] = cells
    cycles = table.numbers("cycles", grid=grid._replace(columns=with_bare_lives))
    table.refuse(cycles < 1, "cycles", "must be at least 1")
    return cycles, marked
