"""Names for the array types used throughout."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Objects: TypeAlias = NDArray[np.object_]
Numbers: TypeAlias = Floats | float

TINY = 1e-300  # The least divisor, where zero over zero is to give zero.
_ROWS = 1 << 15  # The rows of a block, few enough to stay in the processor's cache.


def floats(values: Any) -> Floats:
    """The values as an array of doubles, without a copy where they are one already."""
    return np.asarray(values, dtype=np.float64)


def in_blocks(function: Callable[[slice], Floats], rows: int) -> Floats:
    """The function's results for blocks of rows, joined. A long array's temporaries stay small."""
    starts = range(0, max(rows, 1), _ROWS)
    return np.concatenate([function(slice(start, start + _ROWS)) for start in starts])
