"""A table of load blocks: a list, or a matrix."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.errors import InputError, located
from weldfat.readers import columns
from weldfat.readers.columns import Columns, Heading, of_stress
from weldfat.readers.grid import Grid
from weldfat.readers.lines import is_number
from weldfat.readers.numbers import parse_number
from weldfat.readers.units import split_header
from weldfat.results import Message

_HEADINGS = {
    "range": Heading("stress_range", "MPa", columns.RANGE),
    "amplitude": Heading("stress_amplitude", "MPa", columns.AMPLITUDE),
    "mean": Heading("mean_stress", "MPa", of_stress("mean|average") + "|s_?m|mittelspannung"),
    "max": Heading("max_stress", "MPa", columns.MAXIMUM),
    "min": Heading("min_stress", "MPa", columns.MINIMUM),
    "from": Heading("", "MPa", r"from(_(stress|level))?|stress_from|start_stress"),
    "to": Heading("", "MPa", r"to(_(stress|level))?|stress_to|end_stress"),
    "stress_ratio": Heading("r ratio", "", columns.RATIO),
    "count": Heading(
        "counts cycles n", "cycles", columns.CYCLES + r"|n_?i|occurr?ences|repetitions|anzahl"
    ),
}
_AXIS = r"(?:stress[ _])?(range|amplitude|mean|from|to)(?:[ _]stress)? *(?:[(\[]([^)\]]*)[)\]])?"
_CORNER = rf"(?i){_AXIS} *(?:[\\/|_-]| vs\.? | by ) *{_AXIS}"


class Spectrum(NamedTuple):
    """Each block's range, mean and number of cycles. `mean` is None if the file gives none.

    `unit` is empty for MPa, into which any unit of stress is turned.
    """

    range: Floats
    mean: Floats | None
    counts: Floats
    notes: tuple[Message, ...]
    unit: str = ""


def read_spectrum(path: Path) -> Spectrum:
    with located(path):
        table = Columns(path, _HEADINGS, _CORNER)
        header = [name for name in table.grid.header if name]
        if re.fullmatch(_CORNER, header[0]) and len(header) > 1:
            return _matrix(table.grid)
        if sum(map(is_number, header)) > 1 and len(table.places) < 2:
            raise InputError(
                "needs a header with range and count; for a matrix, say in its first cell what "
                r"rows and columns are: range\mean, mean\range, amplitude\mean or from\to"
            )
        table.check(["range", "amplitude", "mean", "max", "min", "stress_ratio", "count"])
        return _listed(table)


def _matrix(grid: Grid) -> Spectrum:
    corner = next(index for index, name in enumerate(grid.header) if name)
    match = re.fullmatch(_CORNER, grid.header[corner])
    assert match is not None
    down, across = match[1].lower(), match[3].lower()
    if {down, across} not in ({"range", "mean"}, {"amplitude", "mean"}, {"from", "to"}):
        raise InputError(f"a matrix of {down} and {across} has no cycles; use range and mean")

    def column(index: int, unit: str, stated: str = "") -> Floats:
        values, faults = grid.numbers(index, unit, stated)
        for row, fault in (grid.faults | faults).items():
            raise InputError(f"row {grid.lines[row]}: {fault}")
        return values

    names = {i: split_header(name)[0] for i, name in enumerate(grid.header) if i > corner and name}
    totals = [index for index, name in names.items() if re.fullmatch("(?i)totals?|sum", name)]
    kept = [index for index in names if index not in totals]
    tops = floats(
        [parse_number(names[i], "MPa", grid.mark, match[4] or match[2] or "") for i in kept]
    )
    sides = column(corner, "MPa", match[2] or match[4] or "")
    counts = np.nan_to_num(np.array([column(index, "cycles") for index in kept]).ravel(), posinf=-1)
    axes = {down: np.tile(sides, len(kept)), across: np.repeat(tops, len(sides))}
    if "from" in axes:
        spans, mean = np.abs(axes["to"] - axes["from"]), (axes["to"] + axes["from"]) / 2
    else:
        spans, mean = axes["range"] if "range" in axes else 2 * axes["amplitude"], axes["mean"]
    if not np.isfinite(sides).all() or (spans < 0).any() or (counts < 0).any() or not counts.any():
        raise InputError(f"each row needs its {down}; ranges and counts must not be negative")
    notes = [
        *grid.notes,
        Message("note", f"rows are read as {down} and columns as {across}; counts as whole cycles"),
    ]
    if totals:
        notes.append(Message("note", "columns of totals are left out"))
    used = counts > 0
    return Spectrum(spans[used], mean[used], counts[used], tuple(notes))


def _from_to(given: dict[str, Floats]) -> list[Message]:
    """Turn the ends of each cycle into its maximum and minimum, unless they bound a class."""
    ends = [given.pop(name) for name in ("from", "to") if name in given]
    if len(ends) < 2:
        return []
    high, low = np.maximum(*ends), np.minimum(*ends)
    if stated := {"range", "amplitude", "max"} & set(given):
        if "mean" in given or "range" not in stated or not np.allclose(given["range"], high - low):
            return [Message("note", "columns that are not used: from, to")]
    elif len(high) > 1 and (low >= 0).all() and (np.sort(low)[1:] == np.sort(high)[:-1]).all():
        raise InputError(
            "from and to may bound classes of range, or be the ends of cycles; "
            "call to range for the first, or call them min and max for the second"
        )
    given |= {"max": high, "min": low}
    return [Message("note", "rows are read as whole cycles between from and to")]


def _listed(table: Columns) -> Spectrum:
    units = {
        name: table.foreign_unit(name) for name in table.places if _HEADINGS[name].unit == "MPa"
    }
    unit = max(units.values(), default="") if len(set(units.values())) == 1 else ""
    given = {name: table.numbers(name, raw=bool(unit) and name in units) for name in table.places}
    notes = [*table.notes(), *_from_to(given)]
    ranges = [
        factor * given[name] for name, factor in (("range", 1), ("amplitude", 2)) if name in given
    ]
    if "max" in given and "min" in given:
        ranges.append(given["max"] - given["min"])
    elif "max" in given and "stress_ratio" in given:
        ranges.append(given["max"] * (1 - given["stress_ratio"]))
    if not ranges or "count" not in given:
        raise InputError("needs a header with the columns range (or amplitude), mean and count")
    spans, counts = ranges[0], given["count"]
    table.refuse(spans < 0, "range", "must not be negative")
    table.refuse(counts < 0, "count", "must not be negative")
    if not counts.any():
        raise InputError("has no cycles")
    means = [
        given[name] + shift * spans
        for name, shift in (("mean", 0), ("max", -0.5), ("min", 0.5))
        if name in given
    ]
    if "stress_ratio" in given:
        table.refuse(given["stress_ratio"] == 1, "stress_ratio", "must not be 1")
        means.append(mean_at_ratio(spans, given["stress_ratio"]))
    size = spans + (np.abs(means[0]) if means else 0)
    for name, values in (("range", ranges), ("mean", means)):
        for other in values[1:]:
            table.refuse(
                np.abs(other - values[0]) > 1e-3 * size, name, "contradicts the other columns"
            )
    used = counts > 0
    return Spectrum(
        spans[used], means[0][used] if means else None, counts[used], tuple(notes), unit
    )


def mean_at_ratio(spans: Floats, ratio: Floats | float) -> Floats:
    return spans / 2 * (1 + ratio) / (1 - ratio)
