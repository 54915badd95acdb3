"""The case file as a JSON Schema, for editors."""

from typing import Any

from weldfat.case.keys import DEFAULTS, KEYS, PASSES, SHORT_KEYS
from weldfat.case.schema import FORMAT_VERSION
from weldfat.case.spec import Spec


def json_schema() -> dict[str, Any]:
    """It has the keys as the docs spell them. weldfat itself also takes other letter case."""
    root = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "weldfat case",
        **_table(),
    }
    short = {name: KEYS[key] for name, key in SHORT_KEYS.items()}
    for key, spec in (KEYS | short).items():
        *tables, name = key.split(".")
        table = root
        for depth, step in enumerate(tables, 1):
            is_array = ".".join(tables[:depth]) == PASSES
            inner = table["properties"].setdefault(
                step, {"type": "array", "items": _table()} if is_array else _table()
            )
            table = inner["items"] if is_array else inner
        unit = f" ({spec.unit})" if spec.unit not in ("", "fraction") else ""
        entry = {"description": spec.description + unit, **_value(key, spec)}
        table["properties"][name] = entry | ({"default": DEFAULTS[key]} if key in DEFAULTS else {})
    return root


def _table() -> dict[str, Any]:
    return {"type": "object", "properties": {}, "additionalProperties": False}


def _value(key: str, spec: Spec) -> dict[str, Any]:
    if key == "version":
        return {"const": FORMAT_VERSION}
    if spec.kind == "events":
        return {"type": "array", "items": {"type": "object"}}
    if spec.kind == "choice":
        return {"enum": list(spec.choices)}
    if spec.kind in ("text", "path"):
        return {"type": "string" if spec.kind == "path" else ["string", "number"]}
    if spec.kind == "points":
        pair = {"type": "array", "items": {"type": ["number", "string"]}}
        forms = [
            {"type": "string"},
            {"type": "array", "items": pair},
            {"type": "object", "additionalProperties": pair},
            {"type": "object", "required": ["file"], "maxProperties": 2},
        ]
        return {"anyOf": forms + [{"type": "number"}] * spec.closed, "examples": list(spec.choices)}
    number: dict[str, Any] = {"type": ["number", "string"], "pattern": r"^\s*[+-]?[.\d]"}
    if spec.low > -1e300:
        number["minimum" if spec.closed else "exclusiveMinimum"] = spec.low
    if spec.high < 1e300:
        number["exclusiveMaximum"] = spec.high
    if spec.kind == "number" or key.startswith(PASSES):
        return number
    return {"anyOf": [number, {"type": "array", "items": number, "minItems": 1}]}
