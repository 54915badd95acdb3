"""Small tables whose columns are found by name: spectra, and test results."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask
from weldfat.errors import InputError, located
from weldfat.readers.grid import Grid, read_grid
from weldfat.readers.names import closest, normal_name, shorten
from weldfat.readers.stated_units import settled_unit
from weldfat.readers.units import conversion, name_and_unit
from weldfat.results import Message

_STRESS = r"(nominal_|applied_|axial_|nom\._?)?(stress|sigma|sig|s|\u03c3|spannung)"
_LOAD = rf"({_STRESS}|load|force|strain)"
_MISSPELT = 0.8  # the likeness, from 0 to 1, at which a header is taken for a misspelt name


class Heading(NamedTuple):
    """A column's other names between spaces, its unit, and a pattern of its name in words."""

    aliases: str
    unit: str
    words: str = ""


def of_stress(word: str) -> str:
    """A pattern for "max stress", "stress_max", "Smax" and their like."""
    return rf"({word})\.?_?(of_)?{_LOAD}?|{_LOAD}_?({word})\.?|{_STRESS}_?({word})_{_STRESS}_?\w?"


# Patterns of headers in normal form, in English and German.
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
    """The columns of a file that have one of the headings. Errors name the row and the column.

    `places` has the index of the column under each heading that the file has.
    """

    def __init__(self, path: Path, headings: Mapping[str, Heading], corner: str = "") -> None:
        """`corner` is a pattern for the first cell of a matrix."""
        self._headings = headings
        self._corner = corner
        self._names: dict[str, str] = {}  # the heading that each name or alias stands for
        for name, heading in headings.items():
            for alias in (name, *heading.aliases.split()):
                self._names[alias] = name
        self.grid: Grid = read_grid(path, self._is_known)
        self.places = self._find_places()
        if self.places and not self.grid.lines:
            raise InputError("has a header but no rows")

    def _is_known(self, header: str) -> bool:
        if self._meaning(header):
            return True
        return bool(self._corner and re.fullmatch(self._corner, header.strip()))

    def _meaning(self, header: str) -> str | None:
        """The heading that a header stands for, if any."""
        plain = _plain(header)
        if plain in self._names:
            return self._names[plain]
        for name, heading in self._headings.items():
            if heading.words and re.fullmatch(heading.words, plain):
                return name
        return None

    def _find_places(self) -> dict[str, int]:
        """A column with a heading's very name wins over one that only fits its pattern."""
        header = self.grid.header
        candidates: dict[str, list[int]] = {}
        for index, text in enumerate(header):
            if name := self._meaning(text):
                candidates.setdefault(name, []).append(index)
        places = {}
        for name, fitting in candidates.items():
            exact = [index for index in fitting if _plain(header[index]) in self._names]
            found = exact or fitting
            if len(found) > 1:
                both = " and ".join(f'"{shorten(header[index], 30)}"' for index in found[:2])
                raise InputError(f"{name} has two columns, {both}; keep one, or rename the other")
            places[name] = found[0]
        return places

    def __contains__(self, name: str) -> bool:
        return name in self.places

    @property
    def others(self) -> list[int]:
        """The columns that stand for no heading."""
        taken = self.places.values()
        return [index for index in range(len(self.grid.header)) if index not in taken]

    def check(self, needed: Sequence[str]) -> None:
        """Refuse a damaged row, and a header that was meant to be a `needed` one."""
        for index in self.others:
            header = self.grid.header[index]
            match = closest(_plain(header), self._names, _MISSPELT)
            if match and self._names[match] in needed and not self._meaning(header):
                raise InputError(
                    f'column "{shorten(header)}": is unknown; did you mean {self._names[match]}?'
                )
        self.grid.refuse_first(self.grid.faults)

    def notes(self, used: Sequence[int] = ()) -> list[Message]:
        """The notes on the file, and one on the other columns, but for those that were `used`."""
        of_units = [stated.column for stated in self.grid.stated_units]
        left = [index for index in self.others if index not in (*used, *of_units)]
        names = (self.grid.header[index] for index in left)
        unused = ", ".join(shorten(name, 30) for name in names if name)
        notes = list(self.grid.notes)
        if unused:
            notes.append(Message("note", f"columns that are not used: {unused}"))
        return notes

    def text(self, name: str) -> Sequence[str]:
        return self.grid.columns[self.places[name]]

    def header_unit(self, name: str) -> str:
        """A column's unit, from its header or from elsewhere in the file.

        A column under the heading "unit" is left to the caller, who applies it row by row.
        """
        header = self.grid.header[self.places[name]]
        target = self._headings[name].unit
        if not target:
            _, unit = name_and_unit(header)
            return unit
        by_row = self.places.get("unit", -1)
        stated = [each for each in self.grid.stated_units if each.column != by_row]
        if target == "cycles":  # only its own header says that a count is in thousands
            stated = []
        headers = [self.grid.header[index] for index in self.places.values() if index != by_row]
        return settled_unit(header, target, stated, headers)

    def foreign_unit(self, name: str) -> str:
        """The column's unit, if it cannot be turned into the heading's. Else it is empty."""
        unit = self.header_unit(name)
        try:
            conversion(unit, self._headings[name].unit)
        except InputError:
            return unit
        return ""

    def numbers(
        self, name: str, may_lack: bool = False, grid: Grid | None = None, raw: bool = False
    ) -> Floats:
        """A column in its heading's unit, or `raw` in that of its header.

        An empty cell is an error. If the column `may_lack` values, it is NaN instead. Another
        `grid` of the same shape may give the cells.
        """
        index = self.places[name]
        header_unit = "" if raw else self.header_unit(name)
        grid = grid or self.grid
        with located(f'column "{shorten(grid.header[index])}"'):
            values, faults = grid.numbers(index, self._headings[name].unit, header_unit)
        if faults:
            row = min(faults)
            raise InputError(f"row {grid.lines[row]}, {name}: {faults[row]}")
        if not may_lack:
            self.refuse(np.isnan(values), name, "is empty")
        self.refuse(np.isinf(values), name, "is not finite")
        return values

    def refuse(self, where: Mask, name: str, fault: str) -> None:
        """Raise the `fault` for the first row `where` it holds, if there is one."""
        if where.any():
            raise InputError(f"row {self.grid.lines[int(where.argmax())]}, {name}: {fault}")


def _plain(header: str) -> str:
    """A header without its unit, and with underscores for spaces, commas and colons."""
    name, _ = name_and_unit(header)
    return re.sub(r"[,:]_?", "_", normal_name(name)).strip("_")
