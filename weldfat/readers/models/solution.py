"""A solved model, whichever program wrote it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from weldfat.core.arrays import Floats, Ints
from weldfat.errors import InputError
from weldfat.readers.limits import MEGABYTE

MOST_BYTES = 4000 * MEGABYTE


class Solution(NamedTuple):
    """`cells` are by their number of nodes. `stress` is by node, step and component, or NaN.

    Where each element has stresses of its own, `rows` says which, in place of its nodes.
    `oddities` are the steps, from 1, that are no static load case, and what each is instead.
    `labels` tell the steps apart where the file has no order of its own.
    `units` are those of length and stress, where the file names them.
    """

    nodes: Floats
    cells: dict[int, Ints]
    stress: Floats
    rows: dict[int, Ints] | None = None
    oddities: Mapping[int, str] = {}
    labels: Mapping[int, str] = {}
    doubts: Sequence[str] = ()  # what the reader passed over
    units: tuple[str, str] | None = None
    lacks_midsides: bool = False  # they are filled in from averaged corners


def refused_elements(name: str) -> InputError:
    return InputError(
        f"has {name}; only quadratic bricks, wedges and tetrahedra are assessed, and the quadratic "
        "shells that CalculiX expands to them"
    )


def check_size(rows: int, steps: int) -> None:
    if 48 * rows * steps > MOST_BYTES:
        raise InputError(f"has {steps:,} sets of stresses, too many for its mesh; write fewer")
