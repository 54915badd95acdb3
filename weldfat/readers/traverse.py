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
from weldfat.readers.points import column_unit, column_values, named, number_columns
from weldfat.results import Message

_UNCONVERTED = "other"
# Patterns of each scale's names, in the order in which they are tried.
_SCALES = {
    "HRB": r"hrb|hr_b|rockwell_?b",
    "HRC": r"hrc|hr_c|rockwell_?c",
    _UNCONVERTED: r"hr[ad-z\d]\w*|hk|hl[dg]?|knoop|leeb|rockwell|shore",
    "HV": r"m?hv|vickers|vhn|dph",
    "HB": r"hb[ws]?|brinell|bhn",
}
# Words that say along which row of the section the readings were taken.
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
    scale = next((scale for scale, words in _SCALES.items() if _has_word(words, plain)), "")
    if scale == _UNCONVERTED:
        raise InputError(f'"{name[:30]}" is no scale that is converted; use HV, HB, HRB or HRC')
    return scale


def _has_word(words: str, name: str) -> bool:
    """Whether the pattern `words` is found in a name, with no letter on either side."""
    return bool(re.search(rf"(?<![a-z])({words})(?![a-z])", name))


def read_traverse(path: Path, column: str | None, axes: Sequence[Axis]) -> Traverse:
    """The readings in a file, or only those of one `column`.

    Rows may stand side by side, one below the other with a label, or in blocks.
    """
    position_axis = axes[0]
    with located(path):
        grid, table = number_columns(path)
        position_column, reading_columns = _pick(table, position_axis, column)
        position = column_values(grid, position_column, position_axis.unit)
        labels = _labels(grid, taken=[position_column, *reading_columns])
        scales = {index: _scale_of_column(grid, index) for index in reading_columns}
        # If the headers name just one scale, it holds for the columns that name none too.
        named_scales = set(scales.values()) - {""}
        common_scale = named_scales.pop() if len(named_scales) == 1 else ""
        are_side_by_side = len(reading_columns) > 1
        parts = []
        for index in reading_columns:
            reading, scale = _readings(grid, index, scales[index] or common_scale, are_side_by_side)
            name = grid.header[index] if are_side_by_side else ""
            row = np.array([f"{label} {name}".strip() for label in labels], dtype=object)
            given = ~np.isnan(reading)
            parts.append(Traverse(position[given], reading[given], scale[given], row[given]))
    return Traverse(
        position=np.concatenate([part.position for part in parts]),
        reading=np.concatenate([part.reading for part in parts]),
        scale=np.concatenate([part.scale for part in parts]),
        row=np.concatenate([part.row for part in parts]),
        notes=grid.notes,
    )


def _scale_of_column(grid: Grid, index: int) -> str:
    in_header = hardness_scale(grid.header[index])
    return in_header or hardness_scale(column_unit(grid, index, "hardness"))


def _readings(grid: Grid, index: int, scale: str, may_lack: bool) -> tuple[Floats, Objects]:
    """A column's readings, and each one's scale: that in its own cell, or else `scale`."""
    # What a header has in brackets need be no unit, and its scale is known already.
    without_header = grid._replace(header=[""] * len(grid.header), stated_units=())
    values = column_values(without_header, index, "hardness", may_lack)
    after_numbers = [re.sub(r"^[\d., ]+", "", cell) for cell in grid.columns[index]]
    scales = [hardness_scale(text) or scale for text in after_numbers]
    return values, np.array(scales, dtype=object)


def _is_reading(header: str) -> bool:
    """Whether a header names a hardness or a row. A bare "row" or "line" holds labels."""
    name = normal_name(header)
    if hardness_scale(name) or re.search("hardness|h.rte", name):
        return True
    return _has_word(_ROW, name) and name not in ("row", "line")


def _pick(table: Table, axis: Axis, column: str | None) -> tuple[int, list[int]]:
    """The column of positions, and the columns of readings."""
    position = next(iter(named(table, axis, table.numeric)), None)
    rest = [index for index in table.numeric if index != position]
    if column is None:
        readings = [index for index in rest if _is_reading(table.names[index])]
    else:
        readings = [table.find(column)]
    rest = [index for index in rest if index not in readings]
    if position is None and rest:
        position = rest.pop(0)
    if not readings and len(table.numeric) == 2:
        readings = rest
    if position is None or not readings:
        listed = table.listed(table.numeric)
        raise InputError(
            f"has the columns {listed}; call one position, and each row of readings HV"
        )
    return position, readings


def _labels(grid: Grid, taken: Sequence[int]) -> list[str]:
    """Each line's row: from a column of labels that is not `taken`, or the title of its block."""
    for index, (name, cells) in enumerate(zip(grid.header, grid.columns, strict=True)):
        if index not in taken and _holds_labels(name, cells):
            labels = [f"{name} {cell}" if is_number(cell) else cell.strip() for cell in cells]
            for row in range(1, len(labels)):  # a label holds until the next
                labels[row] = labels[row] or labels[row - 1]
            return labels
    if len(grid.blocks) == 1:
        return [""] * len(grid.lines)
    titles = [block.title or f"block {number}" for number, block in enumerate(grid.blocks, 1)]
    starts = [block.line for block in grid.blocks]
    block_of_line = np.searchsorted(starts, grid.lines, "right") - 1
    return [titles[block] for block in block_of_line]


def _holds_labels(name: str, cells: Sequence[str]) -> bool:
    """Whether a column tells the rows apart, by its name or by what its cells say."""
    if re.fullmatch(rf"({_ROW}|depth|y)(\W.*|_.*)?", normal_name(name)):
        return True
    return any(cells) and all(re.match(rf"(?i)\s*({_ROW})|\s*$", cell) for cell in cells)
