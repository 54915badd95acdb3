"""The weld tests that Deng et al. (2025) collected, as joints for weldfat."""

import csv
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

from tests.validation.data import SERIES, read_rows

TYPES = ("butt", "tee", "cruciform", "longitudinal-attachment")
_GIVEN = ("type", "treatment", "condition", "thickness", "yield_strength", "tensile_strength")
_FOLDER = tempfile.TemporaryDirectory()


class Series:
    """Tests, as one array for each column."""

    def __init__(self, rows):
        self.rows = rows
        for name in ("type", "treatment", "condition", "loading"):
            setattr(self, name, np.array([row[name] for row in rows]))
        for name in ("series", "thickness", "stress_ratio", "stress_range", "cycles"):
            setattr(self, name, np.array([float(row[name]) for row in rows]))
        self.group = np.array([float(row.get("group", 0)) for row in rows])
        self.runout = np.array([row["runout"] == "1" for row in rows])
        self.all = np.ones(len(rows), dtype=bool)
        self.judged = ~self.runout & (self.cycles <= 1e7)
        self.type_and_treatment = np.array([f"{row['type']} {row['treatment']}" for row in rows])
        # Tests of one kind differ in their range alone.
        inputs = [str([row[name] for name in (*_GIVEN, "loading", "stress_ratio")]) for row in rows]
        self.kind = np.unique(inputs, return_inverse=True)[1]

    @classmethod
    def of(cls, metal, types):
        """No series of these types is dropped, for any reason."""
        rows = read_rows(SERIES)
        return cls([row for row in rows if row["metal"] == metal and row["type"] in types])

    def table(self, **more):
        """A file of one joint for each test. `more` are further columns."""
        path = Path(tempfile.mkstemp(".csv", dir=_FOLDER.name)[1])
        loads = [
            f"load{table}.{key}"
            for table in ("", ".bending")
            for key in ("stress_range", "stress_ratio")
        ]
        with path.open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow([*_GIVEN, *loads, *more])
            for index, row in enumerate(self.rows):
                load = [row["stress_range"], row["stress_ratio"], "", ""]
                load = load if row["loading"] == "axial" else load[2:] + load[:2]
                writer.writerow([*map(row.get, _GIVEN), *load, *(v[index] for v in more.values())])
        return path

    def mean(self, values, chosen):
        """The mean over the chosen tests, with each group counted once."""
        group = np.unique(self.group[chosen], return_inverse=True)[1]
        return float(np.mean(np.bincount(group, values[chosen]) / np.bincount(group)))

    def rms(self, errors, chosen=True):
        return self.mean(errors**2, self.judged & chosen & ~np.isnan(errors)) ** 0.5

    @property
    def iiw_errors(self):
        """Log of the IIW mean strength, with its rules for size and treatment, over the tested."""
        fat = np.select([self.type == "butt", self.type == TYPES[-1]], [90.0, 71.0], 80.0)
        strength = np.array([float(row["yield_strength"] or 355) for row in self.rows])
        classes = 4 + np.searchsorted([355, 550, 750, 950], strength)
        classes -= np.searchsorted([0.15, 0.28, 0.4], self.stress_ratio)
        is_hfmi = (self.treatment == "hfmi") & (self.stress_ratio <= 0.52)
        dressed = np.isin(self.treatment, ("grinding", "tig-dressing", "ground-flush"))
        peened = (self.treatment == "peening") & (self.stress_ratio <= 0.4)
        strong = strength >= 355
        treated = np.select(
            [is_hfmi, dressed, peened],
            [
                fat * 1.125**classes,
                np.minimum(1.3 * fat, 112),
                np.minimum(np.where(strong, 1.5, 1.3) * fat, np.where(strong, 125, 112)),
            ],
            fat,
        )
        size = np.minimum(25 / self.thickness, 1) ** np.where(
            (self.type == "butt") | dressed, 0.2, 0.3
        )
        curves = ((fat, 3), (treated, np.where(is_hfmi, 5, 3)))
        ranges = np.maximum(
            *(level * (2e6 / self.cycles) ** (1 / slope) for level, slope in curves)
        )
        return np.log10(1.37 * size * ranges / self.stress_range)


@cache
def steel_series():
    return Series.of("steel", TYPES)
