"""The columns of a run's records, from the fields of its parts and from its table."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.core.arrays import Ints
from weldfat.results import LIST_FIELDS, Column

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
    "applicable",
    "reason",
)


def merged(name: str, blocks: Sequence[dict[str, Column]], sizes: Sequence[int]) -> Column:
    """One field of all blocks, blank in those that lack it. The blocks give it up, for memory."""
    numeric = all(block[name].dtype.kind == "f" for block in blocks if name in block)
    numeric &= name not in (*LIST_FIELDS, *_TEXT_FIELDS, "error")
    blank = np.nan if numeric else "" if name in LIST_FIELDS else None
    return np.concatenate(
        [
            block.pop(name) if name in block else as_column(blank, size)
            for block, size in zip(blocks, sizes, strict=True)
        ]
    )


def as_column(value: Any, size: int) -> Column:
    if isinstance(value, np.ndarray) and value.dtype.kind in "fO":
        return np.broadcast_to(value, size)
    if isinstance(value, float):
        return np.full(size, value)
    return np.full(size, value).astype(object)


def passed_through(batch: Batch, rows: Ints, taken: set[str]) -> dict[str, Column]:
    table = batch.table
    columns = {}
    for name, cells in table.others.items() if table else ():
        if name != "name":
            while name in taken:
                name = f"input_{name}"
            taken.add(name)
            columns[name] = np.array(cells, dtype=object)[rows % len(cells)]
    return columns
