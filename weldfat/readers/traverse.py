"""Hardness across a weld, along one row or several."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Objects
from weldfat.errors import InputError, located
from weldfat.readers.channels import Table
from weldfat.readers.grid import Grid
from weldfat.readers.lines import is_number
from weldfat.readers.names import Axis, normal_name
from weldfat.readers.points import column_values, named, number_columns
from weldfat.results import Message

_SCALES = {
    "HRB": r"hrb|hr_b|rockwell_?b",
    "HRC": r"hrc|hr_c|rockwell_?c",
    "other": r"hr[ad-z\d]\w*|hk|hl[dg]?|knoop|leeb|rockwell|shore",
    "HV": r"m?hv|vickers|vhn|dph",
    "HB": r"hb[ws]?|brinell|bhn",
}
_ROW = r"cap|root|face|top|mid|middle|cent(re|er)|bottom|row|line|traverse|side"


class Traverse(NamedTuple):
    """For each point: its place, its reading, that reading's scale if named, and its row."""

    position: Floats
    reading: Floats
    scale: Objects
    row: Objects
    notes: Sequence[Message] = ()


def hardness_scale(name: str) -> str:
    """The scale that a header names, if any.

    >>> hardness_scale("Cap (HV0.5)")
    'HV'
    """
    plain = normal_name(name)
    scales = (
        s for s, words in _SCALES.items() if re.search(rf"(?<![a-z])({words})(?![a-z])", plain)
    )
    if (scale := next(scales, "")) == "other":
        raise InputError(f'"{name[:30]}" is no scale that is converted; use HV, HB, HRB or HRC')
    return scale


def read_traverse(path: Path, column: str | None, axes: Sequence[Axis]) -> Traverse:
    """Rows may stand side by side, one below the other with a label, or in blocks."""
    with located(path):
        grid, table = number_columns(path)
        along, readings = _pick(table, axes[0], column)
        position, labels = (
            column_values(grid, along, axes[0].unit),
            _labels(grid, [along, *readings]),
        )
        scales = [hardness_scale(grid.header[index]) for index in readings]
        common = max(scales) if len(set(scales) - {""}) == 1 else ""
        rows = []
        for index, scale in zip(readings, scales, strict=True):
            bare = grid._replace(header=[""] * len(grid.header))
            values = column_values(bare, index, "hardness", may_lack=len(readings) > 1)
            own = [hardness_scale(re.sub(r"^[\d., ]+", "", c)) for c in grid.columns[index]]
            name = grid.header[index] * (len(readings) > 1)
            texts = [s or scale or common for s in own], [f"{a} {name}".strip() for a in labels]
            parts = position, values, *(np.array(text, dtype=object) for text in texts)
            rows.append([part[~np.isnan(values)] for part in parts])
    place, reading, scale_of, row_of = map(np.concatenate, zip(*rows, strict=True))
    return Traverse(place, reading, scale_of, row_of, grid.notes)


def _pick(table: Table, axis: Axis, column: str | None) -> tuple[int, list[int]]:
    def is_reading(index: int) -> bool:
        name = normal_name(table.names[index])
        is_row = re.search(rf"(?<![a-z])({_ROW})(?![a-z])", name) and not re.fullmatch(
            "row|line", name
        )
        return bool(hardness_scale(name) or re.search("hardness|h.rte", name) or is_row)

    along = named(table, axis, table.numeric)[:1]
    rest = [index for index in table.numeric if index not in along]
    readings = list(filter(is_reading, rest)) if column is None else [table.find(column)]
    rest = [index for index in rest if index not in readings]
    along = along or rest[:1]
    readings = (
        readings or [index for index in rest if index not in along][: len(table.numeric) == 2]
    )
    if not along or not readings:
        listed = table.listed(table.numeric)
        raise InputError(
            f"has the columns {listed}; call one position, and each row of readings HV"
        )
    return along[0], readings


def _labels(grid: Grid, taken: Sequence[int]) -> list[str]:
    """Each line's row: from a column of labels, or the title of its block."""
    for index, (name, cells) in enumerate(zip(grid.header, grid.columns, strict=True)):
        is_named = re.fullmatch(rf"({_ROW}|depth|y)(\W.*|_.*)?", normal_name(name))
        has_rows = all(re.match(rf"(?i)\s*({_ROW})|\s*$", cell) for cell in cells) and any(cells)
        if index not in taken and (is_named or has_rows):
            labels = [f"{name} {c}" if is_number(c) else c.strip() for c in cells]
            for row in range(1, len(labels)):
                labels[row] = labels[row] or labels[row - 1]
            return labels
    if len(grid.blocks) == 1:
        return [""] * len(grid.lines)
    block = np.searchsorted([line for line, _ in grid.blocks], grid.lines, "right") - 1
    return [grid.blocks[n][1] or f"block {n + 1}" for n in block]
