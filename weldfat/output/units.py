"""The units in which people are shown results. CSV and JSON are always in weldfat's own."""

import re
from collections.abc import Mapping
from copy import copy
from functools import partial
from typing import Any, NamedTuple

from weldfat.core.arrays import Floats
from weldfat.core.units import KSI
from weldfat.output.headings import FIELD_UNITS
from weldfat.output.words import figure
from weldfat.results import MeshField, Results, Step


class _Conversion(NamedTuple):
    """A value in the unit of this name is weldfat's own times the factor, plus the offset."""

    name: str
    factor: float
    offset: float = 0.0


_US = {
    "MPa": _Conversion("ksi", 1 / KSI),
    "mm": _Conversion("in", 1 / 25.4),
    "C": _Conversion("°F", 1.8, offset=32.0),
}
_NUMBER = r"-?\d[\d,]*(?:\.\d+)?(?:e[+-]?\d+)?"
# Such as "12 mm" or "10 to 20 MPa", but no unit that goes on, such as "mm/s".
_QUANTITY = re.compile(rf"(?<![\w.])(?:({_NUMBER}) (to|and) )?({_NUMBER}) (MPa|mm|C)\b(?![/^])")


class Units(NamedTuple):
    is_us: bool = False

    def name(self, unit: str) -> str:
        return _US[unit].name if self.is_us and unit in _US else unit

    def value(self, value: Any, unit: str) -> Any:
        if not self.is_us or unit not in _US:
            return value
        conversion = _US[unit]
        return value * conversion.factor + conversion.offset

    def step(self, step: Step) -> Step:
        return step._replace(values=self.value(step.values, step.unit), unit=self.name(step.unit))

    def text(self, words: str) -> str:
        """weldfat's own words, with each quantity in them converted."""

        def converted(match: re.Match[str]) -> str:
            low, between, high, unit = match.groups()
            start = f"{self._figure(low, unit)} {between} " if low else ""
            return f"{start}{self._figure(high, unit)} {self.name(unit)}"

        return _QUANTITY.sub(converted, words) if self.is_us else words

    def _figure(self, number: str, unit: str) -> str:
        return figure(self.value(float(number.replace(",", "")), unit))

    def results(self, results: Results) -> Results:
        """The records, and all that can be had from them, in these units."""
        if not self.is_us:
            return results
        other = copy(results)
        units = FIELD_UNITS | dict(results.keys)
        if "damage_percent" in results.columns:  # a count of a file is in that file's own unit
            units |= {"range": "MPa", "mean": "MPa"}
        if results.has_points:  # its coordinates stay in the model's unit
            units |= dict.fromkeys("xy", "")
        other.columns = {
            field: self.value(column, units.get(field, "")) if column.dtype.kind == "f" else column
            for field, column in results.columns.items()
        }
        other.tables = {name: partial(self._table, results, name) for name in results.tables}
        other.rerun = lambda command: self.results(results.again(command))
        mesh = results.mesh
        if mesh is not None:
            other.mesh = lambda: self._mesh(mesh())
        return other

    def _table(self, results: Results, name: str) -> Results:
        return self.results(results.table(name))

    def _mesh(self, field: MeshField) -> MeshField:
        return field._replace(
            points=self.value(field.points, "mm"),
            by_point=self._arrays(field.by_point),
            by_cell=self._arrays(field.by_cell),
            focus=self.value(field.focus, "mm"),
        )

    def _arrays(self, arrays: Mapping[str, Floats]) -> dict[str, Floats]:
        return {name: self.value(arrays[name], FIELD_UNITS.get(name, "")) for name in arrays}


SI = Units()
