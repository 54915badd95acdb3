"""A case's tree of tables, as TOML or Python gives it, to checked values by dotted key."""

import math
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, cast

from weldfat.case.keys import (
    KEYS,
    PASSES,
    SHORT_KEYS,
    TABLES,
    bare_name,
    find_key,
    unknown_key,
)
from weldfat.case.schema import FORMAT_VERSION
from weldfat.case.schema.model import SEAM, SEAMS_OWN, STEP_LOAD
from weldfat.case.spec import Spec
from weldfat.case.values import Entry, Events, Value, parse_value
from weldfat.errors import InputError, located
from weldfat.readers.names import closest, normal_name, shorten

REPEATS = Spec("number", "Of an event in one pass", low=0)
# The starts of those names in [load] that hold for the whole load, and that no event may have.
NOT_IN_EVENTS = ("event", "required", "notch")


class _ByPass(tuple[float, ...]):
    """One key's checked value for each pass. It is NaN for a pass that does not give it."""


def checked_values(tree: Mapping[str, Any], folder: Path) -> dict[str, Value]:
    """All of a case's values. Its paths are taken relative to `folder`."""
    _check_version(tree)
    values: dict[str, Value] = {}
    for key, raw in _flatten(tree, ""):
        if key in values:
            raise InputError(f"{key}: is given twice, in different spellings; keep one")
        values[key] = raw if isinstance(raw, _ByPass) else checked_value(key, raw, folder)
    return values


def checked_value(key: str, raw: Any, folder: Path) -> Value:
    """One key's value, which may be an array of tables. Its errors name the key."""
    with located(key):
        if KEYS[key].kind != "events":
            return parse_value(KEYS[key], raw, folder)
        if not (_is_array_of_tables(raw) and raw):
            raise InputError(f"write each as a table [[{key}]]")
    read = {"load.event": _event, "model.seam": _seam, "model.load": _step_load}[key]
    entries = []
    for number, table in enumerate(raw, 1):
        with located(f"{key} {number}"):
            entries.append(read(table, folder))
    return Events(tuple(entries))


def _is_array_of_tables(raw: Any) -> bool:
    return isinstance(raw, list) and all(isinstance(item, Mapping) for item in raw)


def _event(table: Mapping[str, Any], folder: Path) -> Entry:
    """A [[load.event]]. But for its name, its values get the keys that they have in [load]."""
    given = {normal_name(name): raw for name, raw in table.items()}
    values: dict[str, Value] = {}
    if "name" in given:
        values["name"] = str(given.pop("name"))
    with located("repeats"):
        repeats = parse_value(REPEATS, given.pop("repeats", 1), folder)
    for key, raw in _flatten(given, "load."):
        if key.removeprefix("load.").startswith(NOT_IN_EVENTS):
            raise InputError(f"{key}: belongs in [load], not in an event")
        values[key] = checked_value(key, raw, folder)
    return Entry(values, cast(float, repeats))


def _seam(table: Mapping[str, Any], folder: Path) -> Entry:
    """A [[model.seam]]. Its own keys keep their names; the case's keys get their dotted ones."""
    values: dict[str, Value] = {}
    for written, raw in table.items():
        name = normal_name(written)
        if name in SEAM:
            values[name] = _seam_value(name, raw, folder)
            continue
        for key, own in _case_keys(name, raw):
            if key not in KEYS or not key.startswith(SEAMS_OWN):
                known = f"{', '.join(SEAM)}, and keys such as type and detail"
                raise InputError(f"{shorten(key)}: is no key of a seam, which has {known}")
            values[key] = checked_value(key, own, folder)
    if "joint.thickness" in values:
        values.setdefault("thickness", values.pop("joint.thickness"))
    return Entry(values)


def _seam_value(name: str, raw: Any, folder: Path) -> Value:
    with located(name):
        value = parse_value(SEAM[name], raw, folder)
        if isinstance(value, tuple) and len(value) != 3:
            raise InputError("write [x, y, z]")
    return value


def _case_keys(name: str, raw: Any) -> Iterable[tuple[str, Any]]:
    """The dotted keys and raw values that a seam gives as a whole table, or as one bare name."""
    if name in TABLES:
        return _flatten({name: raw}, "")
    return [(find_key(name) or name, raw)]


def _step_load(table: Mapping[str, Any], folder: Path) -> Entry:
    """A [[model.load]]."""
    values: dict[str, Value] = {}
    for written, raw in table.items():
        name = normal_name(written)
        with located(shorten(name)):
            if name not in STEP_LOAD:
                raise InputError(f"unknown key; a load has {', '.join(STEP_LOAD)}")
            values[name] = parse_value(STEP_LOAD[name], raw, folder)
    return Entry(values)


def _check_version(tree: Mapping[str, Any]) -> None:
    """Refuse a later format before any of its keys is called unknown."""
    for name, raw in tree.items():
        if normal_name(name) == "version" and str(raw) not in ("1", "1.0"):
            raise InputError(
                f"version: this is case format version {shorten(str(raw))}, and this weldfat "
                f"reads version {FORMAT_VERSION}; upgrade weldfat"
            )


def _flatten(tree: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    """Each dotted key in a tree, with its raw value. Only those of the passes come checked."""
    for name, raw in tree.items():
        key = prefix + normal_name(name)
        key = SHORT_KEYS.get(key, key)
        if key in KEYS:
            if raw is not None:
                yield key, raw
        elif key == PASSES and _is_array_of_tables(raw):
            yield from _passes(raw).items()
        elif key in TABLES and isinstance(raw, Mapping):
            yield from _flatten(raw, f"{key}.")
        elif key in TABLES:
            first = next(known for known in KEYS if known.startswith(f"{key}."))
            example = f"[{key}] and below it {bare_name(first)} = ..."
            raise InputError(f"{key}: is one table, not a value or a list; write {example}")
        elif isinstance(raw, Mapping):
            match = closest(key, TABLES)
            advice = f"did you mean [{match}]?" if match else "docs/case-file.md lists the tables"
            raise InputError(f"[{shorten(key)}]: unknown table; {advice}")
        else:
            raise unknown_key(key)


def _passes(tables: list[Mapping[str, Any]]) -> dict[str, _ByPass]:
    """One table for each pass becomes one list for each key."""
    passes: list[dict[str, float]] = []
    for number, table in enumerate(tables, 1):
        with located(f"pass {number}"):
            given = dict(_flatten(table, f"{PASSES}."))
            passes.append({key: _one_number(key, raw) for key, raw in given.items()})
    keys = dict.fromkeys(key for own in passes for key in own)
    return {key: _ByPass(own.get(key, math.nan) for own in passes) for key in keys}


def _one_number(key: str, raw: Any) -> float:
    if isinstance(raw, list):
        raise InputError(f"{key}: takes one number; add a [[{PASSES}]] for each pass")
    as_list = cast(tuple[float], checked_value(key, raw, Path()))
    return as_list[0]
