"""A resolved case as the text of a case file."""

import hashlib
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomli_w

_SIGNATURE = "\n# Written by weldfat resolve, which may replace this file until it is edited: "


def case_text(tree: Mapping[str, Any], folder: Path | None) -> str:
    """The case as TOML. Paths are relative to the folder that it will be in, or else absolute."""
    return tomli_w.dumps(_with_text_paths(tree, folder))


def signed(text: str) -> str:
    """Add a last line by which `resolve` knows its own file, as long as nobody edits that."""
    digest = hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()[:16]
    return f"{text}{_SIGNATURE}{digest}\n"


def is_as_resolved(text: str) -> bool:
    """Whether `resolve` wrote this text, and nobody has changed it since."""
    unsigned, _, _ = text.rpartition(_SIGNATURE)
    return signed(unsigned) == text


def _with_text_paths(value: Any, folder: Path | None) -> Any:
    if isinstance(value, Mapping):
        return {key: _with_text_paths(item, folder) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_text_paths(item, folder) for item in value]
    if not isinstance(value, Path):
        return value
    if folder is not None:
        with suppress(ValueError):  # on another drive
            return Path(os.path.relpath(value.resolve(), folder.resolve())).as_posix()
    return value.as_posix()
