"""A one-sided power spectral density against frequency."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.errors import InputError, located
from weldfat.readers.grid import Grid
from weldfat.readers.names import Axis
from weldfat.readers.points import column_values, named, number_columns
from weldfat.readers.units import split_header
from weldfat.results import Message

_FREQUENCY = Axis(("frequency", "freq", "f", "hz"), "Hz")
_LARGEST = 1e30  # of a frequency or a density: far past any load, and short of an overflow


class Psd(NamedTuple):
    """`frequency` is in Hz. `unit` is that of the signal, so `density` is in its square per Hz."""

    frequency: Floats
    density: Floats
    unit: str
    notes: tuple[Message, ...]


def read_psd(path: Path, column: str | None) -> Psd:
    """The density that `column` names, or else the only column beside the frequency."""
    with located(path):
        grid, table = number_columns(path)
        frequencies = named(table, _FREQUENCY, table.numeric) or table.numeric
        frequency_column = frequencies[0]
        if column:
            densities = [table.find(column)]
        else:
            densities = [index for index in table.numeric if index != frequency_column]
        if len(densities) != 1 or len(grid.lines) < 2:
            listed = table.listed(table.numeric)
            raise InputError(
                f"needs rows of a frequency and one density, which column chooses of {listed}"
            )
        frequency = column_values(grid, frequency_column, "Hz")
        density = column_values(grid, densities[0], "")
        _check(grid, frequency, density)
        unit = _signal_unit(grid.header[densities[0]])
    return Psd(frequency, density, unit, tuple(grid.notes))


def _check(grid: Grid, frequency: Floats, density: Floats) -> None:
    for where, fault in (
        (density < 0, "the density is negative"),
        (frequency < 0, "the frequency is negative"),
        (np.diff(frequency, prepend=-np.inf) <= 0, "the frequencies must rise"),
    ):
        if where.any():
            raise InputError(f"row {grid.lines[int(where.argmax())]}: {fault}")
    if not density.any() or max(density.max(), frequency.max()) > _LARGEST:
        raise InputError("the density is zero throughout, or too large to be a load's")


def _signal_unit(header: str) -> str:
    """The signal's unit, such as MPa from the header "PSD (MPa^2/Hz)"."""
    _, unit = split_header(header)
    if not unit:
        return ""
    match = re.fullmatch(r"(?i)\(?(.*?)\)?(\^|\*\*)?2 */ *Hz", unit)
    if not match:
        raise InputError(f'the unit "{unit[:20]}" is no square over Hz; write it as in MPa2/Hz')
    return match[1]
