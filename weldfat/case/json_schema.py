"""The case file as a JSON Schema, for editors."""

import math
from typing import Any

from weldfat.case.keys import DEFAULTS, KEYS, PASSES, SHORT_KEYS, bare_name, table_of
from weldfat.case.schema import FORMAT_VERSION
from weldfat.case.spec import Spec


def json_schema() -> dict[str, Any]:
    """The schema, with the keys as the docs spell them. weldfat also takes other letter case."""
    root = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "weldfat case",
        **_empty_table(),
    }
    short = {name: KEYS[key] for name, key in SHORT_KEYS.items()}
    for key, spec in (KEYS | short).items():
        description = spec.description
        if spec.unit not in ("", "fraction"):
            description += f" ({spec.unit})"
        entry = {"description": description, **_value(key, spec)}
        if key in DEFAULTS:
            entry["default"] = DEFAULTS[key]
        _table(root, table_of(key))["properties"][bare_name(key)] = entry
    return root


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
        return {"type": "array", "items": {"type": "object"}}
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
