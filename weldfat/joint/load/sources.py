"""The signal behind one of a case's service loads: a history, a spectrum, a PSD or a Weibull."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.loading.distributions import (
    Moments,
    as_cycles,
    expected_peak,
    largest_range,
    long_term,
    psd_cycles,
)
from weldfat.core.loading.rainflow import Counted
from weldfat.core.loading.signal import RandomPeak, Signal
from weldfat.errors import InputError, located
from weldfat.readers.histories.history import read_history
from weldfat.readers.histories.samples import History
from weldfat.readers.psd import read_psd
from weldfat.readers.source import stamp
from weldfat.readers.spectrum import mean_at_ratio, read_spectrum
from weldfat.results import Message
from weldfat.worksheet.jobs import report_progress
from weldfat.worksheet.remarks import Regroup
from weldfat.worksheet.sheet import Worksheet

_USUAL_LIFE = 1e7  # cycles, whose peak stands for a PSD where the life is not known


class Source(NamedTuple):
    """A signal, with the unit and the name that its file gives it, and the reader's notes."""

    signal: Signal
    unit: str
    notes: tuple[Message, ...]
    has_mean: bool = True
    name: str = ""


def common(sheet: Worksheet, key: str) -> float:
    """A number that shapes the signal. Joints that differ in it are solved apart."""
    values = sheet.number(key)
    if (values != values[0]).any():
        raise Regroup(np.unique(values, return_inverse=True)[1])
    return float(values[0])


def column_of(sheet: Worksheet, key: str) -> str | None:
    """The channel of the file under `key`.

    It is the one that the file's own table names, or else that of a table with no other history.
    """
    tables = [key.rpartition(".")[0]]
    if key != "load.psd":
        for table in ("load", "load.bending", "load.torsion"):
            if sheet.peek(f"{table}.history") in (None, sheet.peek(key)):
                tables.append(table)
    for table in tables:
        if sheet.has(f"{table}.column"):
            return sheet.choice(f"{table}.column")
    return None


def load_source(sheet: Worksheet, key: str) -> Source:
    """The signal under `key`. A file is read again only when its stamp changes."""
    if key == "load.weibull":
        return _weibull(common(sheet, f"{key}.shape"), common(sheet, f"{key}.cycles"))
    path = sheet.path(key)
    with located(key):
        if key.endswith("history"):
            return _history(path, stamp(path), column_of(sheet, key))
        if key.endswith("spectrum"):
            return _spectrum(path, stamp(path), _ratio(sheet, key))
        seconds = common(sheet, "load.duration") if sheet.has("load.duration") else 1.0
        method = sheet.choice("analysis.spectral_method")
        return _psd(path, stamp(path), column_of(sheet, key), method, seconds)


def load_samples(path: Path, column: str | None) -> History:
    return _samples(path, stamp(path), column)


@lru_cache(maxsize=3)
def _samples(path: Path, version: object, column: str | None) -> History:
    return read_history(path, column, progress=report_progress)


@lru_cache(maxsize=2)
def _history(path: Path, version: object, column: str | None) -> Source:
    history = read_history(path, column, progress=report_progress)
    signal = Signal.of_history(history.samples, history.duration)
    return Source(signal, history.unit, history.notes, name=history.name)


@lru_cache(maxsize=8)
def _spectrum(path: Path, version: object, ratio: float | None) -> Source:
    spans, mean, counts, notes, unit = read_spectrum(path).in_unit_of_file()
    has_mean = mean is not None
    if mean is None:
        mean = mean_at_ratio(spans, -1.0 if ratio is None else ratio)
    cycles = Counted(mean + spans / 2, mean - spans / 2, counts)
    return Source(Signal(cycles), unit, notes, has_mean)


@lru_cache(maxsize=8)
def _psd(path: Path, version: object, column: str | None, method: str, seconds: float) -> Source:
    frequency, density, unit, notes = read_psd(path, column)
    moments = Moments.of(frequency, density)
    cycles = psd_cycles(moments, method)

    def peak_within(passes: Numbers) -> Floats:
        return moments.rms * expected_peak(moments.upcrossing_rate * seconds * passes)

    peak = RandomPeak(moments.rms * float(expected_peak(_USUAL_LIFE)), peak_within, moments)
    signal = Signal(cycles._replace(counts=cycles.counts * seconds), None, seconds, peak)
    return Source(signal, unit, notes)


def _weibull(shape: float, cycles: float) -> Source:
    """A Weibull load of so many cycles in each pass, whose largest range there is 1."""
    ranges = long_term(1.0, shape, cycles)
    peak = RandomPeak(0.5, lambda passes: largest_range(ranges, passes) / 2)
    return Source(Signal(as_cycles([ranges]), random=peak), "", ())


def _ratio(sheet: Worksheet, spectrum_key: str) -> float | None:
    """The stress ratio that the case gives a spectrum without means."""
    key = spectrum_key.replace("spectrum", "stress_ratio")
    if not sheet.has(key):
        return None
    ratios = np.unique(sheet.numbers(key))
    if len(ratios) > 1 or ratios[0] == 1:
        raise InputError(f"takes one {key}, other than 1")
    return float(ratios[0])
