"""A table of load blocks: a list, or a matrix."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.errors import InputError, located
from weldfat.readers import columns
from weldfat.readers.columns import Columns, Heading, of_stress
from weldfat.readers.grid import Grid
from weldfat.readers.lines import count_numbers
from weldfat.readers.names import shorten
from weldfat.readers.numbers import parse_number
from weldfat.readers.scales import stress_factor
from weldfat.readers.stated_units import settled_unit
from weldfat.readers.units import is_logged_unit, split_header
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
    "unit": Heading("units", "", r"(stress_?|spannungs_?)?(units?|einheit)|units?_of_stress"),
}
# The first cell of a matrix names its rows and its columns, each with a unit or without.
_AXIS = r"(?:stress[ _])?(range|amplitude|mean|from|to)(?:[ _]stress)? *(?:[(\[]([^)\]]*)[)\]])?"
_CORNER = rf"(?i){_AXIS} *(?:[\\/|_-]| vs\.? | by ) *{_AXIS}"
_MATRIX_AXES = ({"range", "mean"}, {"amplitude", "mean"}, {"from", "to"})
_ROUNDING = 1e-3  # the share of a block's stresses by which its columns may contradict each other


class Spectrum(NamedTuple):
    """Each block's range, mean and number of cycles. `mean` is None if the file gives none.

    The stresses are in MPa, into which any unit of stress is turned. `unit` is the one that the
    file gives them all, if it does. If that is no stress, such as kN, they stay in it.
    """

    range: Floats
    mean: Floats | None
    counts: Floats
    notes: tuple[Message, ...]
    unit: str = ""

    def in_unit_of_file(self) -> "Spectrum":
        """The same blocks in `unit`, whatever that is, as a history's samples are."""
        factor = stress_factor(self.unit) or 1.0
        mean = None if self.mean is None else self.mean / factor
        return self._replace(range=self.range / factor, mean=mean)


def read_spectrum(path: Path) -> Spectrum:
    """The blocks in a file, without those that have no cycles."""
    with located(path):
        table = Columns(path, _HEADINGS, _CORNER)
        header = [name for name in table.grid.header if name]
        if re.fullmatch(_CORNER, header[0]) and len(header) > 1:
            return _matrix(table.grid)
        if count_numbers(header) > 1 and len(table.places) < 2:
            raise InputError(
                "needs a header with range and count; for a matrix, say in its first cell what "
                r"rows and columns are: range\mean, mean\range, amplitude\mean or from\to"
            )
        table.check(["range", "amplitude", "mean", "max", "min", "stress_ratio", "count"])
        return _listed(table)


def _matrix(grid: Grid) -> Spectrum:
    """One block for each cell of a matrix of counts, column after column."""
    corner = next(index for index, name in enumerate(grid.header) if name)
    match = re.fullmatch(_CORNER, grid.header[corner])
    assert match is not None
    down, down_unit, across, across_unit = match.groups("")
    down = down.lower()
    across = across.lower()
    if {down, across} not in _MATRIX_AXES:
        raise InputError(f"a matrix of {down} and {across} has no cycles; use range and mean")
    down_unit = settled_unit(_with_unit(down, down_unit or across_unit), "MPa", grid.stated_units)

    names = {
        index: split_header(header)[0]
        for index, header in enumerate(grid.header)
        if index > corner and header
    }
    totals = [index for index, name in names.items() if re.fullmatch("(?i)totals?|sum", name)]
    kept = [index for index in names if index not in totals]
    # A unit that only one axis states holds for both.
    column_stresses = floats(
        [parse_number(names[index], "MPa", grid.mark, across_unit or down_unit) for index in kept]
    )
    row_stresses = _matrix_column(grid, corner, "MPa", down_unit or across_unit)
    cells = np.array([_matrix_column(grid, index, "cycles") for index in kept]).ravel()
    counts = np.where(np.isnan(cells), 0.0, cells)  # an empty cell has no cycles
    axes = {
        down: np.tile(row_stresses, len(kept)),
        across: np.repeat(column_stresses, len(row_stresses)),
    }
    spans, mean = _range_and_mean(axes)
    has_negatives = (spans < 0).any() or (counts < 0).any()
    is_finite = np.isfinite(row_stresses).all() and np.isfinite(counts).all()
    if not is_finite or has_negatives or not counts.any():
        raise InputError(f"each row needs its {down}; ranges and counts must not be negative")

    reading = f"rows are read as {down} and columns as {across}; counts as whole cycles"
    notes = [*grid.notes, Message("note", reading)]
    if totals:
        notes.append(Message("note", "columns of totals are left out"))
    used = counts > 0
    unit = _common_unit([down_unit or across_unit, across_unit or down_unit])
    return Spectrum(spans[used], mean[used], counts[used], tuple(notes), unit)


def _with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _matrix_column(grid: Grid, index: int, unit: str, stated_unit: str = "") -> Floats:
    values, faults = grid.numbers(index, unit, stated_unit)
    grid.refuse_first(grid.faults | faults)
    return values


def _range_and_mean(axes: dict[str, Floats]) -> tuple[Floats, Floats]:
    if "from" in axes:
        return np.abs(axes["to"] - axes["from"]), (axes["to"] + axes["from"]) / 2
    if "range" in axes:
        return axes["range"], axes["mean"]
    return 2 * axes["amplitude"], axes["mean"]


def _listed(table: Columns) -> Spectrum:
    """One block for each row. Columns that state the same thing twice must agree."""
    given, unit, notes = _listed_numbers(table)
    if "from" in given and "to" in given:
        peaks = _peaks_from_ends(given)
        given |= peaks
        if peaks:
            notes.append(Message("note", "rows are read as whole cycles between from and to"))
        else:
            notes.append(Message("note", "columns that are not used: from, to"))

    ranges = _stated_ranges(given)
    if not ranges or "count" not in given:
        raise InputError("needs a header with the columns range (or amplitude), mean and count")
    spans = ranges[0]
    counts = given["count"]
    table.refuse(spans < 0, "range", "must not be negative")
    table.refuse(counts < 0, "count", "must not be negative")
    if not counts.any():
        raise InputError("has no cycles")
    if "stress_ratio" in given:
        table.refuse(given["stress_ratio"] == 1, "stress_ratio", "must not be 1")
    means = _stated_means(given, spans)

    size = spans + np.abs(means[0]) if means else spans
    for name, stated in (("range", ranges), ("mean", means)):
        for other in stated[1:]:
            differs = np.abs(other - stated[0]) > _ROUNDING * size
            table.refuse(differs, name, "contradicts the other columns")
    used = counts > 0
    mean = means[0][used] if means else None
    return Spectrum(spans[used], mean, counts[used], tuple(notes), unit)


def _listed_numbers(table: Columns) -> tuple[dict[str, Floats], str, list[Message]]:
    """The columns by heading, the unit that the file gives all stresses, and the notes."""
    stresses = [name for name in table.places if _HEADINGS[name].unit == "MPa"]
    header_units = {name: table.header_unit(name) for name in stresses}
    notes = table.notes()
    row_units = _row_units(table, any(header_units.values()))
    if "unit" in table and not row_units and any(map(str.strip, table.text("unit"))):
        notes.append(Message("note", "the column unit names no unit, and is not used"))

    if row_units:
        _check_row_units(table, row_units, header_units)
        unit = _common_unit(row_units)
    else:
        unit = _common_unit(list(header_units.values()))
        notes += _bare_beside_a_unit(header_units)
    is_no_stress = stress_factor(unit) is None
    given = {}
    for name in table.places:
        if name == "unit":
            continue
        given[name] = table.numbers(name, raw=is_no_stress and name in stresses)
        if row_units and name in stresses and not header_units[name]:
            given[name] = given[name] * _row_factors(table, name, row_units)
    return given, unit, notes


def _common_unit(units: Sequence[str]) -> str:
    """The unit that all of these name, or else nothing."""
    distinct = set(units)
    factors = set(map(stress_factor, distinct))
    are_one_stress = len(factors) == 1 and None not in factors
    return units[0] if len(distinct) == 1 or are_one_stress else ""


def _row_units(table: Columns, has_header_units: bool) -> list[str]:
    """Each row's unit, as `weldfat rainflow` writes it. There is none if no column gives them.

    A column of that name may instead hold labels, such as those of machines. But one text in all
    rows, under headers without a unit, may be a unit that weldfat does not know.
    """
    if "unit" not in table:
        return []
    units = [cell.strip().removeprefix("'") for cell in table.text("unit")]
    distinct = set(units) - {""}
    names_a_unit = any(map(is_logged_unit, distinct))
    may_be_unknown_unit = len(distinct) == 1 and not has_header_units
    return units if names_a_unit or may_be_unknown_unit else []


def _check_row_units(table: Columns, units: list[str], header_units: dict[str, str]) -> None:
    """Refuse a row without a unit, and units that cannot be brought to one."""
    cells = np.array(units, dtype=object)
    table.refuse(cells == "", "unit", "is empty, although other rows have one")
    for unit in dict.fromkeys(units):
        are_stresses = stress_factor(unit) is not None and stress_factor(units[0]) is not None
        if unit != units[0] and not are_stresses:
            fault = f'"{shorten(unit)}" cannot be converted to "{shorten(units[0])}"; use one unit'
            table.refuse(cells == unit, "unit", fault)
        for name, stated in header_units.items():
            if stated and not _common_unit([unit, stated]):
                fault = f'"{shorten(unit)}" contradicts "{shorten(stated)}" in the header of {name}'
                table.refuse(cells == unit, "unit", fault)


def _row_factors(table: Columns, name: str, units: list[str]) -> Floats:
    """What turns each number of a column into MPa. It is 1 for a unit that is no stress."""
    has_own_unit = np.isnan(table.grid.bare_numbers(table.places[name]))
    table.refuse(has_own_unit, name, "has a unit, and so has the column unit; keep one")
    factors = {unit: stress_factor(unit) or 1.0 for unit in set(units)}
    return floats([factors[unit] for unit in units])


def _bare_beside_a_unit(header_units: dict[str, str]) -> list[Message]:
    """A warning if a column of stress has no unit, while another is not in MPa."""
    bare = [name for name, unit in header_units.items() if not unit]
    converted = [unit for unit in header_units.values() if stress_factor(unit) != 1]
    if not bare or not converted:
        return []
    words = f"{bare[0]} has no unit and is taken as MPa, though another column is in {converted[0]}"
    return [Message("warning", f"{words}; give each header its unit")]


def _peaks_from_ends(given: dict[str, Floats]) -> dict[str, Floats]:
    """The columns max and min, if from and to are the ends of each cycle.

    They may instead be the bounds of a class of ranges, and then give nothing.
    """
    high = np.maximum(given["from"], given["to"])
    low = np.minimum(given["from"], given["to"])
    if given.keys() & {"range", "amplitude", "max"}:
        fit_the_range = "range" in given and np.allclose(given["range"], high - low)
        if "mean" in given or not fit_the_range:
            return {}
    elif _could_bound_classes(low, high):
        raise InputError(
            "from and to may bound classes of range, or be the ends of cycles; "
            "call to range for the first, or call them min and max for the second"
        )
    return {"max": high, "min": low}


def _could_bound_classes(low: Floats, high: Floats) -> bool:
    """Whether each interval starts where another ends, and none is negative."""
    adjoin = (np.sort(low)[1:] == np.sort(high)[:-1]).all()
    return bool(len(high) > 1 and (low >= 0).all() and adjoin)


def _stated_ranges(given: dict[str, Floats]) -> list[Floats]:
    """The blocks' ranges, once for each way in which the columns give them."""
    ranges = []
    if "range" in given:
        ranges.append(given["range"])
    if "amplitude" in given:
        ranges.append(2 * given["amplitude"])
    if "max" in given and "min" in given:
        ranges.append(given["max"] - given["min"])
    elif "max" in given and "stress_ratio" in given:
        ranges.append(given["max"] * (1 - given["stress_ratio"]))
    return ranges


def _stated_means(given: dict[str, Floats], spans: Floats) -> list[Floats]:
    """The blocks' means, once for each way in which the columns give them."""
    means = []
    if "mean" in given:
        means.append(given["mean"])
    if "max" in given:
        means.append(given["max"] - spans / 2)
    if "min" in given:
        means.append(given["min"] + spans / 2)
    if "stress_ratio" in given:
        means.append(mean_at_ratio(spans, given["stress_ratio"]))
    return means


def mean_at_ratio(spans: Floats, ratio: Floats | float) -> Floats:
    """The mean stress of cycles with these ranges, at a stress ratio R."""
    return spans / 2 * (1 + ratio) / (1 - ratio)
