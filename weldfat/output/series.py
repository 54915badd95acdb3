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
    _, first_rows = np.unique(results.joints, return_index=True)
    count = len(first_rows)
    keys = [key for key in results.keys if key not in results.compared]
    fields = ["case", *results.passed_through[:1], *results.compared]
    fields += ["file", *keys] if names_repeat(results) else [*keys, "file"]
    # Joints that no field so far tells apart share a group. The groups are numbered from 0.
    groups = np.zeros(count, dtype=int)
    telling = []
    for field in fields:
        if field not in results.columns:
            continue
        if groups.max() + 1 == count:
            break
        values = results.columns[field][first_rows].astype(str)
        _, value_numbers = np.unique(values, return_inverse=True)
        _, finer_groups = np.unique(groups * count + value_numbers, return_inverse=True)
        if finer_groups.max() > groups.max():
            telling.append(field)
            groups = finer_groups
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


def _field_words(field: str, value: object) -> str:
    return _FORMS.get(field, "{}").format(figure(value))


def _words(results: Results, field: str, rows: Sequence[int]) -> list[str]:
    """The field's value in each of these rows, as a part of a name."""
    values = results.values(field)
    if field not in results.keys:
        return [_field_words(field, values[row]) for row in rows]
    values_by_figure = Counter(map(figure, set(values)))
    words = []
    for row in rows:
        rounds_like_another = values_by_figure[figure(values[row])] > 1
        words.append(_key_words(field, results.keys[field], values[row], rounds_like_another))
    return words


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
    words_by_field = []
    for field in by:
        if field in records.columns:
            words_by_field.append([_field_words(field, value) for value in records.values(field)])
    joint_of_row = records.joints.tolist()
    errors = records.columns.get("error", [None] * len(records))
    rows_by_key: dict[tuple[int | str, ...], list[int]] = {}
    for row, key in enumerate(zip(joint_of_row, *words_by_field, strict=True)):
        if not errors[row]:
            rows_by_key.setdefault(key, []).append(row)
    groups = list(rows_by_key.values())
    if not groups:
        return []

    first_rows = [rows[0] for rows in groups]
    joints = [joint_of_row[row] for row in first_rows]
    names = joint_names(whole, joints)
    if len(groups) > 1:
        parts = [names]
        for words in words_by_field:
            parts.append([words[row] for row in first_rows])
        parts.append([f"joint {joint + 1}" for joint in joints])  # where two are quite alike
        names = _telling(parts)
    return [Series(name, np.array(rows)) for name, rows in zip(names, groups, strict=True)]


def split_curves(results: Results) -> list[Series]:
    """The S-N curves. Those of one joint and ratio differ in their other loads."""
    curves = []
    for name, rows in split_series(results, ("method", "stress_ratio"), results):
        lives = results.columns["cycles"][rows]
        starts = np.flatnonzero(lives == lives[0])  # each curve starts at the same life
        pieces = np.split(rows, starts[1:])
        if len(pieces) == 1:
            curves.append(Series(name, rows))
            continue
        for number, piece in enumerate(pieces, 1):
            load = f"load {number}"
            curves.append(Series(f"{name}, {load}" if name else load, piece))
    return curves
