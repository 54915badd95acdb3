"""The ways by which a value reaches a case. Each gives a `Run` of the trial's worse value."""

import csv
import json
from pathlib import Path

from tests.keys.running import ARRAYS, Run, run
from tests.keys.schema_keys import SPECS
from tests.keys.table.row import Place
from tests.keys.units import converted, units_for, with_unit
from weldfat import InputError
from weldfat.case.keys import KEYS, bare_name, find_key
from weldfat.cli.settings import split_settings

_NUMBERS = ("number", "levels", "list")


def _bare(key):
    """The key's bare name, where that means this key, and otherwise its dotted one."""
    try:
        return bare_name(key) if find_key(bare_name(key)) == key else key
    except InputError:  # it could mean several
        return key


def _beneath(trial, random):
    """The case that the value is put into. It lacks the key, or has another value for it."""
    return random.choice([trial.rest, trial.case(trial.mild)])


def _in_some_unit(trial, random):
    spec = SPECS[trial.key]
    if spec.kind in _NUMBERS:
        return with_unit(trial.worse, spec.unit, random.choice(units_for(spec.unit)))
    x_unit, y_unit = (axis.unit for axis in spec.axes)
    x_other = random.choice(units_for(x_unit))
    y_other = random.choice(units_for(y_unit))
    return [[with_unit(x, x_unit, x_other), with_unit(y, y_unit, y_other)] for x, y in trial.worse]


def _takes_units(trial):
    spec = SPECS[trial.key]
    is_typed_curve = spec.kind == "points" and isinstance(trial.worse, list)
    return trial.key != "version" and (spec.kind in _NUMBERS or is_typed_curve)


def in_another_unit(trial, random):
    value = _in_some_unit(trial, random)
    return run(trial.case(value)), f"as {value}"


def by_set(trial, random):
    value = trial.worse
    if _takes_units(trial) and random.random() < 0.5:
        value = _in_some_unit(trial, random)
    name = random.choice([trial.key, _bare(trial.key)])
    setting = f"{name}={json.dumps(value) if isinstance(value, list) else value}"
    result = run(_beneath(trial, random), overrides=split_settings([setting]))
    return result, f"by --set {setting}"


def _from_table(case, header, rows, own_row):
    """The run of a table, with the records of that one row alone."""
    with Path("joints.csv").open("w", newline="", encoding="utf-8") as file:
        lines = [[f"joint {number}", *row] for number, row in enumerate(rows)]
        csv.writer(file).writerows([["mark", *header], *lines])
    whole = run(case, table="joints.csv")
    own = [record for record in whole.records if record["mark"] == f"joint {own_row}"]
    return Run(own, whole.error), f"from row {own_row + 1} of the table {[header, *rows]}"


def by_column(trial, random):
    header = random.choice([trial.key, _bare(trial.key)])
    cell = trial.worse
    spec = KEYS[trial.key]
    if _takes_units(trial) and random.random() < 0.5:
        unit = random.choice(units_for(spec.unit))
        header = f"{header} ({unit})"
        cell = converted(cell, spec.unit, unit)
    return _from_table(_beneath(trial, random), [header], [[cell]], 0)


def among_unlike_rows(trial, random):
    """The other rows differ in the key, or lack it, and some differ in another number too."""
    numbers = [
        key
        for key, value in trial.rest.items()
        if key in KEYS and KEYS[key].kind in _NUMBERS and isinstance(value, int | float)
    ]
    other_key = random.choice([key for key in numbers if not key.startswith(ARRAYS)])
    other = trial.rest[other_key]
    own = [trial.worse, other]
    rows = [[trial.mild, other], ["", 0.8 * other], [trial.worse, 1.25 * other]]
    own_row = random.randint(0, len(rows))
    rows.insert(own_row, own)
    return _from_table(trial.rest, [trial.key, other_key], rows, own_row)


def outside_the_seam(trial, random):
    """A model's only seam may as well take the value from the case."""
    return run(trial.rest | {trial.row.key: trial.worse}), f"as {trial.row.key}"


def routes_for(trial):
    """Keys within an array of tables stand only in the file, and a cell holds no list."""
    routes = []
    if _takes_units(trial):
        routes.append(in_another_unit)
    if trial.row.place is Place.SEAM:
        return [*routes, outside_the_seam]
    if trial.key.startswith(ARRAYS):
        return routes
    routes.append(by_set)
    if trial.key == "name":  # a table needs a column that is calculated with
        return routes
    if not isinstance(trial.worse, list) and not isinstance(trial.mild, list):
        routes += [by_column, among_unlike_rows]
    return routes
