"""`--compare KEY=A,B,C` as a table of joints, with one row for each value."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from weldfat.case.keys import KEYS, find_key, unknown_key
from weldfat.case.table import JointTable, Setting
from weldfat.case.values import NUMERIC, Value, parse_value
from weldfat.core.arrays import floats
from weldfat.errors import InputError, located
from weldfat.readers.limits import MAX_ROWS
from weldfat.readers.names import shorten


def compared_table(table: JointTable | None, comparisons: Sequence[str]) -> JointTable:
    """Each row of the table, if there is one, with each combination of the compared values."""
    if table is None:
        table = JointTable(
            label="", lines=[0], numbers={}, settings={}, others={}, faults={}, notes=()
        )
    for comparison in comparisons:
        with located("--compare"):
            key, texts = _split(comparison)
            if key in table.numbers or key in table.settings:
                raise InputError(f"{key} varies already, by --table or --compare; keep one")
            if len(table.lines) * len(texts) > MAX_ROWS:
                raise InputError(f"gives more than {MAX_ROWS:,} joints; compare fewer values")
            table = _crossed(table, key, texts)
    return table


def compared_keys(comparisons: Sequence[str]) -> list[str]:
    with located("--compare"):
        return [_split(comparison)[0] for comparison in comparisons]


def _split(comparison: str) -> tuple[str, list[str]]:
    """The dotted key of KEY=A,B,C, and each value as it was typed."""
    name, _, values = comparison.partition("=")
    texts = [text.strip() for text in values.split(",")]
    if "" in texts:
        example = "joint.kt=2,2.5,3"
        raise InputError(f'"{shorten(comparison)}" lacks a value; write KEY=A,B,C, as in {example}')
    key = find_key(name)
    if key is None:
        raise unknown_key(name)
    if KEYS[key].kind == "events" or "." not in key or "[" in values:
        raise InputError(
            f"{key} cannot be compared so; each value must be one number, word or file"
        )
    return key, texts


def _crossed(table: JointTable, key: str, texts: Sequence[str]) -> JointTable:
    """Each row once for each value. A value that is wrong costs only its own rows."""
    rows = np.repeat(np.arange(len(table.lines)), len(texts))
    codes = np.tile(np.arange(len(texts)), len(table.lines))
    crossed = table.take(rows)
    values: list[Value] = []
    for code, text in enumerate(texts):
        try:
            values.append(parse_value(KEYS[key], text, Path()))
        except InputError as error:
            values.append(np.nan if KEYS[key].kind in NUMERIC else text)
            for row in np.flatnonzero(codes == code).tolist():
                crossed.faults.setdefault(row, f"{key}: {error}")
    if KEYS[key].kind in NUMERIC:
        crossed.numbers[key] = floats(values)[codes]
    else:
        crossed.settings[key] = Setting(codes, values)
    typed = [texts[code] for code in codes.tolist()]
    return crossed._replace(compared={**crossed.compared, key: typed})
