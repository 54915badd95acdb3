"""Material memory: which earlier reversal each branch of a repeating history hangs from."""

from array import array
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints
from weldfat.core.loading.rainflow import BLOCK, closed_block, extents


class Branches(NamedTuple):
    """The reversals of a block that starts at an extreme, and the loops between them.

    A reversal lies on the branch from its `origin`; the first, and any that return to it, have
    origin 0 and are not displaced from it. A loop opens at `opens` and turns back at `turns`.
    """

    points: Floats
    origin: Ints
    opens: Ints
    turns: Ints


def follow(points: Floats, from_highest: bool) -> Branches:
    """Follow a repeating signal from its highest or lowest point. All its loops close.

    When a branch reaches the point at which the last loop opened, that loop is forgotten and the
    branch before it goes on: the rule of Clormann and Seeger (1986).
    """
    extreme = int(points.argmax() if from_highest else points.argmin())
    points = closed_block(points, extreme)
    flipped, _ = extents(points)
    origin = array("i")
    opens = array("i")
    turns = array("i")
    # These are the indices and the extents of the reversals whose loops are still open.
    stack: list[int] = []
    reach: list[float] = []
    for start in range(0, len(flipped), BLOCK):
        for index, point in enumerate(flipped[start : start + BLOCK].tolist(), start):
            while len(stack) > 1 and reach[-2] <= point:
                turns.append(stack.pop())
                opens.append(stack.pop())
                del reach[-2:]
            origin.append(stack[-1] if stack else 0)
            stack.append(index)
            reach.append(point)
    return Branches(
        points,
        origin=np.asarray(origin, dtype=np.intc),
        opens=np.asarray(opens, dtype=np.intc),
        turns=np.asarray(turns, dtype=np.intc),
    )


def accumulate(steps: Floats, origin: Ints) -> Floats:
    """Each reversal's step plus those of all the reversals that it hangs from.

    Each pass doubles the number of earlier reversals that have been added.
    """
    total = steps.copy()
    total[0] = 0
    while origin.any():
        total += total[origin]
        origin = origin[origin]
    return total
