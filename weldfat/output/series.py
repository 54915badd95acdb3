"""What tells the joints of a run apart, and its curves: for a table's headings and for legends."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Ints
from weldfat.output.units import Units
from weldfat.output.words import figure
from weldfat.results import Results

_FORMS = {"stress_ratio": "R = {}", "max_stress": "peak {} MPa", "nominal_stress": "{} MPa"}


class Series(NamedTuple):
    """Some records that belong together. A lone series has no name."""

    name: str
    rows: Ints


def _naming_fields(results: Results) -> list[str]:
    """As many of the name, the first label, the keys and the file as tell the joints apart."""
    first = np.unique(results.joints, return_index=True)[1]
    keys = [key for key in results.keys if key not in results.compared]
    fields = ["case", *results.passed_through[:1], *results.compared]
    fields += ["file", *keys] if names_repeat(results) else [*keys, "file"]
    kinds = np.zeros(len(first), dtype=int)
    telling = []
    for field in (field for field in fields if field in results.columns):
        if kinds.max() + 1 == len(first):
            break
        values = np.unique(results.columns[field][first].astype(str), return_inverse=True)[1]
        finer = np.unique(kinds * len(first) + values, return_inverse=True)[1]
        if finer.max() > kinds.max():
            telling.append(field)
            kinds = finer
    return telling


def names_repeat(results: Results) -> bool:
    """Whether cases in different files have the same name."""
    if "file" not in results.columns:
        return False
    pairs = set(zip(results.values("case"), results.values("file"), strict=True))
    return len(pairs) > len({name for name, _ in pairs})


def joint_names(results: Results, joints: Sequence[int]) -> list[str]:
    """What tells each of these joints from the others of its run; nothing if it is alone."""
    known, first = np.unique(results.joints, return_index=True)
    rows = first[np.searchsorted(known, joints)].tolist()
    parts = [_words(results, field, rows) for field in _naming_fields(results)]
    return [", ".join(part[index] for part in parts) for index in range(len(rows))]


def record_name(index: int, results: Results, units: Units) -> str:
    """The name of the joint that the record at this index is for."""
    record = results[index]
    if results.passed_through and not results.compared:
        return figure(record[results.passed_through[0]])
    (name,) = joint_names(results, [int(results.joints[index])])
    return units.text(name) or figure(record["case"])


def _words(results: Results, field: str, rows: Sequence[int]) -> list[str]:
    values = results.values(field)
    if field not in results.keys:
        return [_FORMS.get(field, "{}").format(figure(values[row])) for row in rows]
    rounded = Counter(map(figure, set(values)))
    return [
        _key_words(field, results.keys[field], values[row], rounded[figure(values[row])] > 1)
        for row in rows
    ]


def _key_words(key: str, unit: str, value: object, rounds_like_another: bool) -> str:
    name = key.partition(".")[2]
    if value is None:
        return f"no {name}"
    if not isinstance(value, float) or unit == "fraction":
        unit = ""
    if unit == "s":
        return f"{name} = {figure(value, 'time')}"
    return f"{name} = {figure(value, 'exact' if rounds_like_another else '')} {unit}".rstrip()


def _telling(parts: Sequence[Sequence[str]]) -> list[str]:
    """Each item's parts, joined. A part that tells no more items apart is left out."""
    names: list[tuple[str, ...]] = [()] * len(parts[0])
    for part in parts:
        longer = [(*name, words) for name, words in zip(names, part, strict=True)]
        if len(set(longer)) > len(set(names)):
            names = longer
    return [", ".join(name) for name in names]


def split_series(records: Results, by: Sequence[str], whole: Results) -> list[Series]:
    """The records without error, by joint and by these fields. `whole` names the joints.

    The records are those of `whole`, or of one of its side tables.
    """
    fields = [field for field in by if field in records.columns]
    errors = records.columns.get("error", [None] * len(records))
    words = [[_FORMS.get(f, "{}").format(figure(v)) for v in records.values(f)] for f in fields]
    groups: dict[tuple[int | str, ...], list[int]] = {}
    for row, key in enumerate(zip(records.joints.tolist(), *words, strict=True)):
        if not errors[row]:
            groups.setdefault(key, []).append(row)
    if not groups:
        return []
    parts = [joint_names(whole, [int(key[0]) for key in groups])]
    parts += [[str(key[place]) for key in groups] for place in range(1, len(fields) + 1)]
    parts.append([f"joint {int(key[0]) + 1}" for key in groups])  # where two are quite alike
    names = _telling(parts) if len(groups) > 1 else parts[0]
    return [Series(n, np.array(rows)) for n, rows in zip(names, groups.values(), strict=True)]


def split_curves(results: Results) -> list[Series]:
    """The S-N curves. Those of one joint and ratio differ in their other loads."""
    curves = []
    for name, rows in split_series(results, ("method", "stress_ratio"), results):
        lives = results.columns["cycles"][rows]
        pieces = np.split(rows, np.flatnonzero(lives == lives[0])[1:])
        if len(pieces) == 1:
            curves.append(Series(name, rows))
            continue
        for number, piece in enumerate(pieces, 1):
            curves.append(Series(", ".join(filter(None, [name, f"load {number}"])), piece))
    return curves
