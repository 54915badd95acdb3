"""Keys that `--set` or a table's columns put in place of a case's own."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from weldfat.case.keys import KEYS, find_key, unknown_key
from weldfat.case.toml_file import parse_toml
from weldfat.case.tree import checked_value
from weldfat.case.values import Value

# Two ways to state one thing: an override of one removes the other from the case.
# The two ways to state a requirement are not here, since both of those hold.
_ALTERNATIVES = (
    (
        "material.hardness_hb",
        "material.hardness_hv",
        "material.hardness_hrb",
        "material.hardness_hrc",
    ),
    ("joint.throat", "joint.leg_length"),
    ("load.history", "load.spectrum", "load.psd"),
    ("residual_stress.initial", "residual_stress.condition"),
    ("tests.joint.throat", "tests.joint.leg_length"),
    ("tests.residual_stress.initial", "tests.residual_stress.condition"),
)


def parse_overrides(overrides: Mapping[str, Any]) -> dict[str, Value | None]:
    """Checked values by dotted key. None or empty text stands for a key to be removed."""
    parsed: dict[str, Value | None] = {}
    for name, raw in overrides.items():
        key = find_key(name)
        if key is None:
            raise unknown_key(name)
        if isinstance(raw, str):
            raw = _from_shell(raw.strip(), is_text=KEYS[key].kind in ("text", "path"))
        parsed[key] = None if raw is None else checked_value(key, raw, Path())
    return parsed


def _from_shell(text: str, is_text: bool) -> Any:
    """A list or a quoted string as TOML has them; anything else is text for the key to read."""
    if text.startswith(("[", "{")) and not is_text:
        return parse_toml(f"value = {text}")["value"]
    is_quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "\"'"
    if is_quoted:
        return text[1:-1]
    return text or None


def displaced_keys(overrides: Mapping[str, Value | None]) -> dict[str, str]:
    """The other ways to state what the overrides do, each with the override that displaces it."""
    displaced = {}
    for group in _ALTERNATIVES:
        given = [key for key in group if overrides.get(key) is not None]
        for other in group:
            if given and other not in overrides:
                displaced[other] = given[-1]
    return displaced


def apply_overrides(
    values: Mapping[str, Value], overrides: Mapping[str, Value | None]
) -> dict[str, Value]:
    """The case's values with the overrides in place."""
    displaced = displaced_keys(overrides)
    kept = {key: value for key, value in values.items() if key not in displaced}
    merged = {**kept, **overrides}
    return {key: value for key, value in merged.items() if value is not None}
