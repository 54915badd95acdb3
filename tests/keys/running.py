"""Runs a case that is held by dotted key, and compares what comes of it."""

import math
from copy import deepcopy
from pathlib import Path
from typing import NamedTuple

import tomli_w

import weldfat
from weldfat import InputError

# A key under one of these is written into the first table of that array.
ARRAYS = ("load.event", "model.seam", "model.load", "welding.pass")
ROUNDING = 1e-6  # a share of a result; searches for a root end within it
# These say where a value came from, which does differ between two ways to write a case.
_WORDS = ("case", "file", "row", "assumptions", "warnings", "estimated", "detail_rule", "reason")


class Run(NamedTuple):
    """The records of a case, or else the error that stopped it."""

    records: list[dict]
    error: str = ""

    @property
    def has_life(self):
        return any(record.get("cycles") is not None for record in self.records)

    @property
    def is_met(self):
        statuses = {record["status"] for record in self.records}
        return "met" in statuses and statuses <= {"met", "calculated"}

    @property
    def is_missed(self):
        return any(record["status"] == "missed" for record in self.records)


def _put(table, key, value):
    *names, last = key.split(".")
    for name in names:
        table = table.setdefault(name, {})
        if isinstance(table, list):
            table = table[0]
    table[last] = deepcopy(value)


def as_toml(case):
    tree = {}
    for array in ARRAYS:
        if any(key == array or key.startswith(f"{array}.") for key in case):
            _put(tree, array, case.get(array, [{}]))
    for key, value in case.items():
        if key not in ARRAYS:
            _put(tree, key, value)
    return tomli_w.dumps(tree)


def write_case(case):
    path = Path("case.toml")
    path.write_text(as_toml(case), encoding="utf-8")
    return path


def run_file(path, command="life", **options):
    """Any exception but an InputError is a fault of weldfat's own, and is not caught."""
    try:
        return Run(list(weldfat.run(command, path, **options)))
    except InputError as error:
        return Run([], str(error))


def run(case, command="life", **options):
    return run_file(write_case(case), command, **options)


def _is_same(one, other):
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=ROUNDING, abs_tol=1e-9)
    return one == other


def difference(records, others, fields=None):
    """The first difference between two lists of records in words, or None if there is none."""
    if len(records) != len(others):
        return f"{len(records)} records become {len(others)}"
    for record, other in zip(records, others, strict=True):
        for field in fields or [name for name in record if name not in _WORDS]:
            if not _is_same(record.get(field), other.get(field)):
                method = record.get("method")
                return f"{field} by {method} is {record.get(field)}, then {other.get(field)}"
    return None
