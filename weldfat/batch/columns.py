"""The columns of a run's records, from the fields of its parts and from its table."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.case.values import Events, FileColumn, Pairs, Value
from weldfat.core.arrays import Ints
from weldfat.results import LIST_FIELDS, Column

# These hold text or truths, even where no record has a value.
_TEXT_FIELDS = (
    "prediction",
    "level",
    "row",
    "estimate",
    "kt_method",
    "failure_site",
    "face",
    "edition",
    "detail",
    "detail_rule",
    "key",
    "unit",
    "growth_ends_by",
    "passes_when",
    "overall_passes_when",
    "in_place_of",
    "applicable",
    "reason",
    "beyond_tests",
    "error",
)


def merged(name: str, blocks: Sequence[dict[str, Column]], sizes: Sequence[int]) -> Column:
    """One field of all blocks, blank in those that lack it.

    The field is taken out of the blocks, so that a large run does not hold it twice.
    """
    blank = _blank(name, [block[name] for block in blocks if name in block])
    pieces = []
    for block, size in zip(blocks, sizes, strict=True):
        pieces.append(block.pop(name) if name in block else as_column(blank, size))
    return np.concatenate(pieces)


def _blank(name: str, known: Sequence[Column]) -> float | str | None:
    """What stands for no value in this field, of which some pieces are `known`."""
    if name in LIST_FIELDS:
        return ""
    if name in _TEXT_FIELDS or any(piece.dtype.kind != "f" for piece in known):
        return None
    return np.nan


def as_column(value: Any, size: int) -> Column:
    """A value for each record. Numbers are floats, and all else is objects."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "fO":
        return np.broadcast_to(value, size)
    if isinstance(value, float):
        return np.full(size, value)
    return np.full(size, value).astype(object)


def passed_through(batch: Batch, rows: Ints, taken: set[str]) -> dict[str, Column]:
    """The table's columns that are no key. One whose name is `taken` by a field gets a prefix."""
    if batch.table is None:
        return {}
    columns: dict[str, Column] = {}
    for name, cells in batch.table.others.items():
        if name == "name":  # it is in the field `case`
            continue
        while name in taken or name in columns:
            name = f"input_{name}"
        columns[name] = np.array(cells, dtype=object)[rows % len(cells)]
    return columns


def key_cell(value: Value | None) -> Any:
    """A key's value as one field."""
    if isinstance(value, Events):
        return f"{len(value.each)} events"
    if isinstance(value, Pairs):
        return f"{len(value.x)} points"
    if isinstance(value, tuple):
        return value[0] if len(value) == 1 else " ".join(f"{item:g}" for item in value)
    return str(value) if isinstance(value, Path | FileColumn) else value


def stated_columns(batch: Batch, keys: Sequence[str], rows: Ints) -> dict[str, Column]:
    """What the input gives these keys, for each of some joints. A key without a value has none."""
    distinct, index = np.unique(rows, return_inverse=True)
    columns = {}
    for key in keys:
        cells = [key_cell(value) for value in batch.key_column(key, distinct)]
        if any(cell is not None for cell in cells):
            are_numbers = all(isinstance(cell, float | None) for cell in cells)
            columns[key] = np.array(cells, dtype=float if are_numbers else object)[index]
    return columns
