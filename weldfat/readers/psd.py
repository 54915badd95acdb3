"""A one-sided power spectral density against frequency."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.errors import InputError, located
from weldfat.readers.names import Axis
from weldfat.readers.points import column_values, named, number_columns
from weldfat.readers.units import split_header
from weldfat.results import Message

_FREQUENCY = Axis(("frequency", "freq", "f", "hz"), "Hz")


class Psd(NamedTuple):
    """`unit` is that of the signal, whose square over Hz the density is in."""

    frequency: Floats
    density: Floats
    unit: str
    notes: tuple[Message, ...]


def read_psd(path: Path, column: str | None) -> Psd:
    with located(path):
        grid, table = number_columns(path)
        along = (named(table, _FREQUENCY, table.numeric) or table.numeric)[0]
        others = [table.find(column)] if column else [i for i in table.numeric if i != along]
        if len(others) != 1 or len(grid.lines) < 2:
            listed = table.listed(table.numeric)
            raise InputError(
                f"needs rows of a frequency and one density, which column chooses of {listed}"
            )
        frequency, density = column_values(grid, along, "Hz"), column_values(grid, others[0], "")
        faults = {
            "the density is negative": density < 0,
            "the frequency is negative": frequency < 0,
            "the frequencies must rise": np.diff(frequency, prepend=-np.inf) <= 0,
        }
        for fault, where in faults.items():
            if where.any():
                raise InputError(f"row {grid.lines[int(where.argmax())]}: {fault}")
        if not density.any() or max(density.max(), frequency.max()) > 1e30:
            raise InputError("the density is zero throughout, or too large to be a load's")
        unit = split_header(grid.header[others[0]])[1]
        match = re.fullmatch(r"(?i)\(?(.*?)\)?(\^|\*\*)?2 */ *Hz", unit)
        if unit and not match:
            raise InputError(f'the unit "{unit[:20]}" is no square over Hz; write it as in MPa2/Hz')
    return Psd(frequency, density, match[1] if match else "", tuple(grid.notes))
