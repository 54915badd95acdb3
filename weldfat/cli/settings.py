"""The keys and values of `--set`, with a warning where one may not be what was meant."""

from collections.abc import Sequence
from contextlib import suppress

from weldfat.case.keys import KEYS, find_key
from weldfat.case.values import NUMERIC
from weldfat.cli.messages import say
from weldfat.errors import InputError, located
from weldfat.readers.numbers import parse_number
from weldfat.results import Message


def split_settings(settings: Sequence[str] | None) -> dict[str, str]:
    """The text of each setting, by its key. Of two values for one key, the later one counts."""
    found: dict[str, str] = {}
    for setting in settings or ():
        name, equals, text = setting.partition("=")
        if not equals:
            raise InputError(f"--set {setting}: write KEY=VALUE, as in load.max_stress=250")
        with located("--set"):
            key = find_key(name) or name
        if key in found:
            _warn(
                f'--set gives {key} twice, so "{text}" is used and "{found[key]}" is not; to run '
                "both, use --compare"
            )
        found[key] = text
        _say_how_a_comma_is_read(key, text)
    return found


def _say_how_a_comma_is_read(key: str, text: str) -> None:
    spec = KEYS.get(key)
    if spec is None or spec.kind not in (*NUMERIC, "list") or "," not in text:
        return
    with suppress(InputError):  # a list in brackets is no number, and a fault is reported later
        value = parse_number(text.strip().strip("\"'"), spec.unit)
        unit = "" if spec.unit == "fraction" else spec.unit
        number = f"{value:g} {unit}".rstrip()
        several = f"use --compare {key}=A,B" if spec.kind == "number" else f'write "{key}=[A, B]"'
        _warn(f"--set {key}={text} is read as the one number {number}; for several, {several}")


def _warn(words: str) -> None:
    say([Message("warning", words)])
