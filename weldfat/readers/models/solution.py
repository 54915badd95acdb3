"""A solved model, whichever program wrote it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from weldfat.core.arrays import Floats, Ints
from weldfat.errors import InputError
from weldfat.readers.limits import MEGABYTE

MOST_BYTES = 4000 * MEGABYTE  # of a file, and of its stresses in memory
LARGEST_COORDINATE = 1e12  # in any unit; a larger one shows that the file is damaged
COMPONENTS = 6  # of a stress, in the order xx, yy, zz, xy, yz, zx
_TENSOR_BYTES = 8 * COMPONENTS


class Solution(NamedTuple):
    """A mesh and its stresses, in the file's own units.

    `nodes` has the shape (node, 3). `cells` has one array (element, node) of indices into `nodes`
    for each kind of element, under its number of nodes. `stress` has the shape
    (row, step, component), and is NaN where the file has none.

    A row of `stress` is a node, unless each element has stresses of its own. Then `rows`, which is
    shaped like `cells`, gives the row for each node of each element.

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
    """Refuse so many rows of stresses in each of so many steps, if they would fill the memory."""
    if _TENSOR_BYTES * rows * steps > MOST_BYTES:
        raise InputError(f"has {steps:,} sets of stresses, too many for its mesh; write fewer")
