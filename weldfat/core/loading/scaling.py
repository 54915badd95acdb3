"""The inverse of a life method: the load that gives a life."""

from collections.abc import Callable

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.roots import solve_bracketed

_STRIDE = np.log(4.0)
_STRIDES = 12


def scale_for_life(life: Callable[[Floats], Floats], target: Floats) -> Floats:
    """The factor on a load at which `life(factor)` falls to `target`.

    Zero where no load is small enough, and infinite where none is large enough. Where the life
    jumps past the target, as at a fatigue limit, the factor is that of the jump. It is NaN where a
    life that decides it could not be calculated.
    """

    def excess(log_scale: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.log(life(np.exp(log_scale)) / target)

    near = np.zeros_like(target)
    at_start = excess(near)
    lasts = at_start >= 0
    direction = np.where(lasts, _STRIDE, -_STRIDE)
    open_ = ~np.isnan(at_start)
    for _ in range(_STRIDES):
        further = excess(near + direction)
        open_ &= ((further >= 0) == lasts) & ~np.isnan(further)
        if not open_.any():
            break
        near = near + direction * open_
    scale = np.exp(solve_bracketed(excess, near, near + direction, 1e-11))
    return np.where(open_, np.where(lasts, np.inf, 0.0), scale)
