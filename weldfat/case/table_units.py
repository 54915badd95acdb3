"""Refuses a table of joints that states a unit where its keys' columns would not take it."""

from collections.abc import Mapping

import numpy as np

from weldfat.case.keys import KEYS
from weldfat.errors import InputError
from weldfat.readers.grid import Grid
from weldfat.readers.names import shorten
from weldfat.readers.stated_units import are_same
from weldfat.readers.units import (
    conversion,
    fits,
    is_load_unit,
    is_logged_unit,
    is_stress_unit,
    split_header,
)


def refuse_lost_units(grid: Grid, keys: Mapping[int, str | None]) -> None:
    """Stop at a known unit, in a column or a line of text, that a key's numbers may be in.

    `keys` has the key of each column, or None if it passes through.
    """
    wanted = {index: KEYS[key].unit for index, key in keys.items() if key and KEYS[key].unit}
    for stated in grid.stated_units:
        if stated.column is not None and keys.get(stated.column):
            continue
        units = filter(is_logged_unit, (stated.unit, *stated.other))
        for unit in units:
            for index, target in wanted.items():
                name, own = split_header(grid.header[index])
                if _would_be_lost(unit, own, target) and _has_bare_numbers(grid, index):
                    raise InputError(
                        f'{stated.place} gives the unit "{unit}", but "{shorten(name)}" would be '
                        f"read in {own or target}; put the unit in the header, as in "
                        f'"{shorten(name)} ({unit})", or behind the number in each cell'
                    )


def _would_be_lost(unit: str, own: str, target: str) -> bool:
    """Whether a column with the header unit `own`, of a key in `target`, may be in `unit`."""
    if own and are_same(unit, own):
        return False
    if fits(unit, target):
        return conversion(unit, target) != (1, 0)
    return target == "MPa" and not own and (is_stress_unit(unit) or is_load_unit(unit))


def _has_bare_numbers(grid: Grid, index: int) -> bool:
    return bool(np.isfinite(grid.bare_numbers(index)).any())
