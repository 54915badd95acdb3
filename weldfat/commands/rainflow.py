"""The `rainflow` command: the counted cycles of a history."""

from functools import partial
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.loading.rainflow import Counted, count_cycles
from weldfat.errors import InputError
from weldfat.readers.histories.history import read_history
from weldfat.readers.histories.samples import History
from weldfat.readers.scales import read_scale, stress_factor
from weldfat.readers.source import file_and_sheet
from weldfat.results import Column, Message, Progress, Results

_LARGEST = 1e150  # of a scaled sample: far past any load, and short of an overflow
_ROUNDING = 1e-9  # the share by which a range on a bin's edge may lie above it


class _Cycles(NamedTuple):
    """The range and the mean of each kind of cycle, and how many there are of it."""

    ranges: Floats
    means: Floats
    counts: Floats


def count_history(
    history: str | PathLike[str] | Floats,
    column: str | None,
    scale: float,
    repeating: bool,
    gate: float,
    bins: int | None,
    slope: float,
    equivalent_cycles: float | None,
    only_summary: bool,
    progress: Progress,
) -> Results:
    """The cycles as records, with a side table "summary"; or only that."""
    _check(scale, gate, bins, slope, equivalent_cycles)
    found, inputs = _read(history, column, progress)
    if max(found.samples.max(), -found.samples.min()) * abs(scale) > _LARGEST:
        raise InputError("the history's values are too large to be loads")
    counted = count_cycles(found.samples, repeating)
    points = len(found.samples)
    messages = [Message(note.kind, f"{history}: {note.text}") for note in found.notes]
    unit, said_of_unit = _scaled_unit(found.unit, scale)
    messages += said_of_unit
    del found  # the samples may take much of the memory
    if not only_summary:
        counted = counted.merged()  # which sorts them
    cycles = _scaled(counted, scale)

    if repeating:
        note = "the history repeats, so its residue is closed into whole cycles"
    else:
        note = "the residue is counted as half cycles; --repeating closes it"
    messages.append(Message("note", note))
    if gate:
        kept = cycles.ranges >= gate
        left_out = cycles.counts[~kept].sum()
        note = f"the gate left out {left_out:,.10g} cycles of a range under {gate:g}"
        messages.append(Message("note", note))
        cycles = _Cycles(cycles.ranges[kept], cycles.means[kept], cycles.counts[kept])

    total = float(cycles.counts.sum())
    reference = equivalent_cycles or total
    summary = {
        "points": points,
        "count": total,
        "max_range": float(cycles.ranges.max(initial=0)),
        "slope": float(slope),
        "equivalent_cycles": float(reference),
        "equivalent_range": _equivalent_range(cycles, slope, reference) if total else 0.0,
        "residue": "closed" if repeating else "half cycles",
        "unit": unit,
    }
    if only_summary:
        return Results.from_records([summary], messages=messages, inputs=inputs)

    if bins and total:
        note = f"in {bins} bins: each range is its bin's upper edge, and each mean its average"
        messages.append(Message("note", note))
        cycles = _histogram(cycles, bins)
    columns: dict[str, Column] = {
        "range": cycles.ranges,
        "mean": cycles.means,
        "count": cycles.counts,
        "unit": np.broadcast_to(np.array(unit, dtype=object), len(cycles.ranges)),
    }
    totals = partial(Results.from_records, [summary], messages=messages, inputs=inputs)
    return Results(columns, messages=messages, tables={"summary": totals}, inputs=inputs)


def _check(scale: float, gate: float, bins: int | None, slope: float, cycles: float | None) -> None:
    if not np.isfinite(scale) or scale == 0:
        raise InputError("--scale: must be a number other than 0")
    if not 0 <= gate < np.inf:
        raise InputError("--gate: must be a range of at least 0")
    if bins is not None and not 1 <= bins <= 100_000:
        raise InputError("--bins: must be from 1 to 100,000")
    if not 0.1 <= slope <= 100:
        raise InputError("--slope: must be from 0.1 to 100")
    if cycles is not None and not 0 < cycles < np.inf:
        raise InputError("--equivalent-cycles: must be above 0")


def _read(
    history: str | PathLike[str] | Floats, column: str | None, progress: Progress
) -> tuple[History, list[Path]]:
    """The history in a file or an array, and the files that were read for it."""
    if isinstance(history, str | PathLike):
        file, _ = file_and_sheet(Path(history))
        return read_history(Path(history), column, progress=progress), [file]
    samples = floats(history)
    if samples.ndim != 1 or not samples.size or not np.isfinite(samples).all():
        raise InputError("a history is one or more finite numbers, in one dimension")
    return History(samples, unit="", duration=None, notes=()), []


def _scaled_unit(unit: str, scale: float) -> tuple[str, list[Message]]:
    """The unit of a history's samples times the scale, and what has to be said of it."""
    factor = stress_factor(unit)
    if abs(scale) == 1 or factor == 1:
        return unit, []
    stated = f"--scale {scale:g}"
    if factor is None:
        return "MPa", [Message("note", f"{stated} is taken as the MPa for each {unit[:20]}")]
    reading = read_scale(scale, factor)
    if reading.is_conversion:
        return "MPa", [Message("note", f"{stated} is the conversion of the file's {unit} to MPa")]
    if reading.holds_conversion:
        words = (
            f"the file is in {unit}, and {stated} is taken to hold its conversion to MPa, which is "
            f"{factor:.4g}; the cycles are marked as MPa"
        )
        return "MPa", [Message("warning", words)]
    return unit, [Message("note", f"{stated} multiplies the stress, which stays in {unit}")]


def _scaled(counted: Counted, scale: float) -> _Cycles:
    high, low, counts = counted
    ranges = (high - low) * abs(scale)
    means = (high + low) / 2 * scale + 0.0  # adding zero turns -0.0 into 0.0
    return _Cycles(ranges, means, counts)


def _equivalent_range(cycles: _Cycles, slope: float, reference: float) -> float:
    """The constant range that does the same damage in `reference` cycles, on a curve of one slope.

    It is (sum(n * range^m) / reference)^(1/m). The ranges are taken as shares of the largest, so
    that their powers cannot overflow.
    """
    largest = float(cycles.ranges.max())
    damage = cycles.counts @ (cycles.ranges / largest) ** slope
    return float(largest * (damage / reference) ** (1 / slope))


def _histogram(cycles: _Cycles, bins: int) -> _Cycles:
    """The cycles in bins of equal width: each one's upper edge, average mean and total count."""
    upper_edges = np.linspace(0, cycles.ranges.max(), bins + 1)[1:]
    bin_of = np.searchsorted(upper_edges, cycles.ranges * (1 - _ROUNDING))
    counts = floats(np.bincount(bin_of, weights=cycles.counts, minlength=bins))
    sums_of_means = np.bincount(bin_of, weights=cycles.counts * cycles.means, minlength=bins)
    used = counts > 0
    return _Cycles(upper_edges[used], sums_of_means[used] / counts[used], counts[used])
