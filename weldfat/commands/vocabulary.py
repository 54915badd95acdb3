"""The names that a case can hold, for editors and for completion in a shell."""

from typing import Any

from weldfat.case.keys import KEYS
from weldfat.methods.registry import METHODS


def method_choices() -> list[str]:
    return [*METHODS, "all"]


def settings(start: str) -> list[str]:
    """What a `--set` that starts so can go on to: a key, and then one of its choices."""
    key, equals, _ = start.partition("=")
    if not equals:
        return [f"{name}=" for name in KEYS]
    if key == "analysis.method":
        return [f"{key}={choice}" for choice in method_choices()]
    if key not in KEYS:
        return []
    return [f"{key}={choice}" for choice in KEYS[key].choices]


def case_schema() -> dict[str, Any]:
    from weldfat.case.json_schema import json_schema

    schema = json_schema()
    method = schema["properties"]["analysis"]["properties"]["method"]
    method |= {"type": "string", "enum": method_choices()}
    return schema
