"""The case file as a JSON Schema, for editors."""

import math
from collections.abc import Mapping
from typing import Any

from weldfat.case.keys import DEFAULTS, KEYS, PASSES, SHORT_KEYS, bare_name, find_key, table_of
from weldfat.case.schema import FORMAT_VERSION
from weldfat.case.schema.model import SEAM, SEAMS_OWN, STEP_LOAD
from weldfat.case.spec import Spec, text
from weldfat.case.tree import NOT_IN_EVENTS, REPEATS


def json_schema() -> dict[str, Any]:
    """The schema, with the keys as the docs spell them. weldfat also takes other letter case."""
    short = {name: KEYS[key] for name, key in SHORT_KEYS.items()}
    root = _tree(KEYS | short)
    for key, default in DEFAULTS.items():
        _table(root, table_of(key))["properties"][bare_name(key)]["default"] = default
    return {"$schema": "http://json-schema.org/draft-07/schema#", "title": "weldfat case", **root}


def _tree(specs: Mapping[str, Spec]) -> dict[str, Any]:
    """The schema of a table with these keys. A dotted one stands in a table within it."""
    root = _empty_table()
    for key, spec in specs.items():
        description = spec.description
        if spec.unit not in ("", "fraction"):
            description += f" ({spec.unit})"
        entry = {"description": description, **_value(key, spec)}
        _table(root, table_of(key))["properties"][bare_name(key)] = entry
    return root


def _event() -> dict[str, Any]:
    """A [[load.event]] has a name, its repeats, and the keys of [load] that state one load."""
    specs = {"name": text("What the output calls it"), "repeats": REPEATS}
    for key, spec in KEYS.items():
        name = key.removeprefix("load.")
        if key.startswith("load.") and not name.startswith(NOT_IN_EVENTS):
            specs[name] = spec
    return _tree(specs)


def _seam() -> dict[str, Any]:
    """A [[model.seam]] has its own keys, and some of the case's, both dotted and bare."""
    dotted = {key: spec for key, spec in KEYS.items() if key.startswith(SEAMS_OWN)}
    bare = {bare_name(key): spec for key, spec in dotted.items() if find_key(bare_name(key)) == key}
    seam = _tree(dotted | bare | SEAM)
    for name, spec in SEAM.items():
        if spec.kind == "list":  # x, y and z
            entry = seam["properties"][name]
            del entry["anyOf"]
            entry |= {"type": "array", "items": _number(spec), "minItems": 3, "maxItems": 3}
    return seam


def _step_load() -> dict[str, Any]:
    """A [[model.load]]."""
    load = _tree(STEP_LOAD)
    load["properties"]["step"]["multipleOf"] = 1
    return load | {"required": ["step"]}


def _empty_table() -> dict[str, Any]:
    return {"type": "object", "properties": {}, "additionalProperties": False}


def _table(root: dict[str, Any], dotted: str) -> Any:
    """The schema of the table with a dotted name. It is added to `root` if it is new."""
    if not dotted:
        return root
    siblings = _table(root, table_of(dotted))["properties"]
    if dotted == PASSES:
        array = siblings.setdefault(bare_name(dotted), {"type": "array", "items": _empty_table()})
        return array["items"]
    return siblings.setdefault(bare_name(dotted), _empty_table())


def _value(key: str, spec: Spec) -> dict[str, Any]:
    if key == "version":
        return {"const": FORMAT_VERSION}
    if spec.kind == "events":
        table = {"load.event": _event, "model.seam": _seam, "model.load": _step_load}[key]
        return {"type": "array", "items": table(), "minItems": 1}
    if spec.kind == "choice":
        return {"enum": list(spec.choices)}
    if spec.kind == "path":
        return {"type": "string"}
    if spec.kind == "text":
        return {"type": ["string", "number"]}
    if spec.kind == "points":
        return _curve(spec)
    number = _number(spec)
    if spec.kind == "number" or key.startswith(PASSES):
        return number
    return {"anyOf": [number, {"type": "array", "items": number, "minItems": 1}]}


def _curve(spec: Spec) -> dict[str, Any]:
    """A file's name, a list of pairs, two named lists, or a file with its column."""
    numbers = {"type": "array", "items": {"type": ["number", "string"]}}
    forms = [
        {"type": "string"},
        {"type": "array", "items": numbers},
        {"type": "object", "additionalProperties": numbers},
        {"type": "object", "required": ["file"], "maxProperties": 2},
    ]
    if spec.may_be_constant:
        forms.append({"type": "number"})
    return {"anyOf": forms, "examples": list(spec.choices)}


def _number(spec: Spec) -> dict[str, Any]:
    """A number within its limits, or a text that starts with one and may have a unit."""
    number: dict[str, Any] = {"type": ["number", "string"], "pattern": r"^\s*[+-]?[.\d]"}
    if math.isfinite(spec.low):
        number["minimum" if spec.closed else "exclusiveMinimum"] = spec.low
    if math.isfinite(spec.high):
        number["exclusiveMaximum"] = spec.high
    return number
