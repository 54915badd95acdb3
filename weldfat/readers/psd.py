"""A one-sided power spectral density against frequency."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.errors import InputError, located
from weldfat.readers.channels import Table
from weldfat.readers.grid import Grid
from weldfat.readers.names import Axis
from weldfat.readers.points import column_values, named, number_columns
from weldfat.readers.stated_units import SIGNAL, settled_unit
from weldfat.readers.units import is_stress_unit, root_of_density, split_header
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
        unit = _signal_unit(grid, table, densities[0])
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


def _signal_unit(grid: Grid, table: Table, index: int) -> str:
    """The signal's unit, such as MPa from the header "PSD (MPa^2/Hz)"."""
    header = _with_brackets(grid.header[index])
    _, in_header = split_header(header)
    if in_header and not root_of_density(in_header):
        raise InputError(
            f'the unit "{in_header[:20]}" is no square over Hz; write it as in MPa2/Hz'
        )
    headers = [grid.header[other] for other in table.numeric]
    unit = settled_unit(header, SIGNAL, grid.stated_units, headers)
    return root_of_density(unit) or unit


def _with_brackets(header: str) -> str:
    """A header such as "psd_ksi2_Hz" or "ksi2/Hz", with its unit in brackets."""
    starts = [0] + [gap.end() for gap in re.finditer(r"[\s_-]", header)]
    for start in starts:
        if is_stress_unit(root_of_density(header[start:])):
            return f"{header[:start]} ({header[start:]})"
    return header
