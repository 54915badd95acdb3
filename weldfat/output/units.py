"""The units in which people are shown results. CSV and JSON are always in weldfat's own."""

import re
from copy import copy
from functools import partial
from typing import Any, NamedTuple

from weldfat.core.units import KSI
from weldfat.output.headings import FIELD_UNITS
from weldfat.output.words import figure
from weldfat.results import MeshField, Results, Step

_US = {
    "MPa": ("ksi", 1 / KSI, 0.0),
    "mm": ("in", 1 / 25.4, 0.0),
    "C": ("°F", 1.8, 32.0),
}
_NUMBER = r"-?\d[\d,]*(?:\.\d+)?(?:e[+-]?\d+)?"
_QUANTITY = re.compile(rf"(?<![\w.])(?:({_NUMBER}) (to|and) )?({_NUMBER}) (MPa|mm|C)\b(?![/^])")


class Units(NamedTuple):
    is_us: bool = False

    def name(self, unit: str) -> str:
        return _US[unit][0] if self.is_us and unit in _US else unit

    def value(self, value: Any, unit: str) -> Any:
        if not self.is_us or unit not in _US:
            return value
        _, factor, offset = _US[unit]
        return value * factor + offset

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
        other, units = copy(results), FIELD_UNITS | dict(results.keys)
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
        if mesh := results.mesh:
            other.mesh = lambda: self._mesh(mesh())
        return other

    def _table(self, results: Results, name: str) -> Results:
        return self.results(results.table(name))

    def _mesh(self, field: MeshField) -> MeshField:
        by_point, by_cell = (
            {name: self.value(v, FIELD_UNITS.get(name, "")) for name, v in values.items()}
            for values in (field.by_point, field.by_cell)
        )
        points, focus = (self.value(place, "mm") for place in (field.points, field.focus))
        return MeshField(points, field.cells, by_point, by_cell, focus)


SI = Units()
