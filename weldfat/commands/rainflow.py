"""The `rainflow` command: the counted cycles of a history."""

from functools import partial
from os import PathLike
from pathlib import Path

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.loading.rainflow import count_cycles
from weldfat.errors import InputError
from weldfat.readers.histories.history import read_history
from weldfat.readers.source import file_and_sheet
from weldfat.results import Message, Progress, Results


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
    samples, unit, messages, inputs = _samples(history, column, progress)
    notes = []
    if max(samples.max(), -samples.min()) * abs(scale) > 1e150:
        raise InputError("the history's values are too large to be loads")
    counted, points = count_cycles(samples, repeating), len(samples)
    del samples
    high, low, counts = counted if only_summary else counted.merged()  # which sorts them
    ranges, means = (high - low) * abs(scale), (high + low) / 2 * scale + 0.0
    notes.append(
        "the history repeats, so its residue is closed into whole cycles"
        if repeating
        else "the residue is counted as half cycles; --repeating closes it"
    )
    if gate:
        kept = ranges >= gate
        notes.append(
            f"the gate left out {counts[~kept].sum():,.10g} cycles of a range under {gate:g}"
        )
        ranges, means, counts = ranges[kept], means[kept], counts[kept]
    total, largest = float(counts.sum()), float(ranges.max(initial=0))
    reference = equivalent_cycles or total
    equivalent = (
        largest * (counts @ (ranges / largest) ** slope / reference) ** (1 / slope)
        if total
        else 0.0
    )
    summary = {"points": points, "count": total, "max_range": largest, "slope": float(slope)}
    summary |= {"equivalent_cycles": float(reference), "equivalent_range": float(equivalent)}
    residue = {
        "residue": "closed" if repeating else "half cycles",
        "unit": unit if scale == 1 else "",
    }
    if bins and total and not only_summary:
        notes.append(
            f"in {bins} bins: each range is its bin's upper edge, and each mean its average"
        )
        ranges, means, counts = _histogram(ranges, means, counts, bins)
    messages += [Message("note", note) for note in notes]
    totals = partial(Results.from_records, [summary | residue], messages=messages, inputs=inputs)
    if only_summary:
        return totals()
    columns = {"range": ranges, "mean": means, "count": counts}
    return Results(columns, messages=messages, tables={"summary": totals}, inputs=inputs)


def _check(scale: float, gate: float, bins: int | None, slope: float, cycles: float | None) -> None:
    for option, sound, rule in (
        ("--scale", np.isfinite(scale) and scale != 0, "a number other than 0"),
        ("--gate", 0 <= gate < np.inf, "a range of at least 0"),
        ("--bins", bins is None or 1 <= bins <= 100_000, "from 1 to 100,000"),
        ("--slope", 0.1 <= slope <= 100, "from 0.1 to 100"),
        ("--equivalent-cycles", cycles is None or 0 < cycles < np.inf, "above 0"),
    ):
        if not sound:
            raise InputError(f"{option}: must be {rule}")


def _samples(
    history: str | PathLike[str] | Floats, column: str | None, progress: Progress
) -> tuple[Floats, str, list[Message], list[Path]]:
    if isinstance(history, str | PathLike):
        found = read_history(Path(history), column, progress=progress)
        return (
            found.samples,
            found.unit,
            [Message(note.kind, f"{history}: {note.text}") for note in found.notes],
            [file_and_sheet(Path(history))[0]],
        )
    samples = floats(history)
    if samples.ndim != 1 or not samples.size or not np.isfinite(samples).all():
        raise InputError("a history is one or more finite numbers, in one dimension")
    return samples, "", [], []


def _histogram(
    ranges: Floats, means: Floats, counts: Floats, bins: int
) -> tuple[Floats, Floats, Floats]:
    edges = np.linspace(0, ranges.max(), bins + 1)[1:]
    index = np.searchsorted(edges, ranges * (1 - 1e-9))  # one on an edge may be a rounding above it
    totals = floats(np.bincount(index, counts, bins))
    used = totals > 0
    return edges[used], np.bincount(index, counts * means, bins)[used] / totals[used], totals[used]
