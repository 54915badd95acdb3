"""Small tables whose columns are found by name: spectra, and test results."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.errors import InputError
from weldfat.readers.grid import Grid, read_grid
from weldfat.readers.names import closest, normal_name, shorten
from weldfat.readers.units import conversion, name_and_unit
from weldfat.results import Message

_STRESS = r"(nominal_|applied_|axial_|nom\._?)?(stress|sigma|sig|s|\u03c3|spannung)"
_LOAD = rf"({_STRESS}|load|force|strain)"


class Heading(NamedTuple):
    """A column's other names, its unit, and a pattern of its name in plain words."""

    aliases: str
    unit: str
    words: str = ""


def of_stress(word: str) -> str:
    """A pattern for "max stress", "stress_max", "Smax" and their like."""
    return rf"({word})\.?_?(of_)?{_LOAD}?|{_LOAD}_?({word})\.?|{_STRESS}_?({word})_{_STRESS}_?\w?"


RANGE = (
    of_stress(r"ranges?|delta|\u03b4|\u2206|schwingbreite") + rf"|d{_STRESS}|s_?r|.*schwingbreite"
)
AMPLITUDE = of_stress("amplitudes?|ampl?|alternating") + rf"|{_STRESS}_?a|spannungsamplitude"
MAXIMUM = of_stress("max|maximum|peak|upper") + "|oberspannung"
MINIMUM = of_stress("min|minimum|valley|lower") + "|unterspannung"
RATIO = r"((stress|load|r)_?)?ratio(_r)?|r_?value|spannungsverh.*"
CYCLES = (
    r"((number|no|num|nr|n|#)\.?_?(of_)?)?(load_|applied_|stress_)?cycles?(_?(count|n|number))?"
    r"|(schwing|last)spiel(zahl|e)|zyklen"
)


class Columns:
    """The columns of a file that have one of the headings. Errors name the row and the column."""

    def __init__(self, path: Path, headings: Mapping[str, Heading], corner: str = "") -> None:
        """`corner` is a pattern for the first cell of a matrix."""
        self._headings = headings
        self._names = {a: name for name, h in headings.items() for a in (name, *h.aliases.split())}

        def is_known(header: str) -> bool:
            return bool(self._meaning(header) or (corner and re.fullmatch(corner, header.strip())))

        self.grid: Grid = read_grid(path, is_known)
        self.places: dict[str, int] = {}
        meanings = list(map(self._meaning, self.grid.header))
        for name in filter(None, dict.fromkeys(meanings)):
            found = [index for index, meaning in enumerate(meanings) if meaning == name]
            exact = [index for index in found if _plain(self.grid.header[index]) in self._names]
            if len(found := exact or found) > 1:
                both = " and ".join(f'"{shorten(self.grid.header[i], 30)}"' for i in found[:2])
                raise InputError(f"{name} has two columns, {both}; keep one, or rename the other")
            self.places[name] = found[0]
        if self.places and not self.grid.lines:
            raise InputError("has a header but no rows")

    def _meaning(self, header: str) -> str | None:
        plain = _plain(header)
        worded = (n for n, h in self._headings.items() if h.words and re.fullmatch(h.words, plain))
        return self._names.get(plain) or next(worded, None)

    def __contains__(self, name: str) -> bool:
        return name in self.places

    @property
    def others(self) -> list[int]:
        return [i for i in range(len(self.grid.header)) if i not in self.places.values()]

    def check(self, needed: Sequence[str]) -> None:
        """Refuse a damaged row, and a header that was meant to be a `needed` one."""
        for header in (self.grid.header[index] for index in self.others):
            match = closest(_plain(header), self._names, 0.8)
            if match and self._names[match] in needed and not self._meaning(header):
                raise InputError(
                    f'column "{shorten(header)}": is unknown; did you mean {self._names[match]}?'
                )
        for row, fault in self.grid.faults.items():
            raise InputError(f"row {self.grid.lines[row]}: {fault}")

    def notes(self, used: Sequence[int] = ()) -> list[Message]:
        names = (self.grid.header[index] for index in self.others if index not in used)
        unused = ", ".join(shorten(name, 30) for name in names if name)
        notes = list(self.grid.notes)
        if unused:
            notes.append(Message("note", f"columns that are not used: {unused}"))
        return notes

    def text(self, name: str) -> Sequence[str]:
        return self.grid.columns[self.places[name]]

    def foreign_unit(self, name: str) -> str:
        """The column's unit, if it cannot be turned into the heading's."""
        unit = name_and_unit(self.grid.header[self.places[name]])[1]
        with suppress(InputError):
            conversion(unit, self._headings[name].unit)
            return ""
        return unit

    def numbers(
        self, name: str, blank: float | None = None, grid: Grid | None = None, raw: bool = False
    ) -> Floats:
        """A column. An empty cell is an error, unless there is a value for a `blank`."""
        index = self.places[name]
        unit = "" if raw else name_and_unit(self.grid.header[index])[1]
        try:
            values, faults = (grid or self.grid).numbers(index, self._headings[name].unit, unit)
        except InputError as error:
            raise InputError(f'column "{shorten(self.grid.header[index])}": {error}') from None
        for row, fault in faults.items():
            raise InputError(f"row {self.grid.lines[row]}, {name}: {fault}")
        if blank is None:
            self.refuse(np.isnan(values), name, "is empty")
        self.refuse(np.isinf(values), name, "is not finite")
        return values if blank is None else np.where(np.isnan(values), blank, values)

    def refuse(self, where: np.ndarray, name: str, fault: str) -> None:
        if where.any():
            raise InputError(f"row {self.grid.lines[int(where.argmax())]}, {name}: {fault}")


def _plain(header: str) -> str:
    return re.sub(r"[,:]_?", "_", normal_name(name_and_unit(header)[0])).strip("_")
