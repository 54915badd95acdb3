"""The inverse of a life method: the load that gives a life."""

from collections.abc import Callable

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.roots import solve_bracketed

# The factor is first bracketed, by multiplying or dividing it by 4 up to 12 times.
_STRIDE = np.log(4.0)
_STRIDES = 12
_TOLERANCE = 1e-11  # in the factor's natural logarithm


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
    stride = np.where(lasts, _STRIDE, -_STRIDE)
    is_searching = ~np.isnan(at_start)
    for _ in range(_STRIDES):
        further = excess(near + stride)
        is_on_same_side = (further >= 0) == lasts
        is_searching &= is_on_same_side & ~np.isnan(further)
        if not is_searching.any():
            break
        near = np.where(is_searching, near + stride, near)
    scale = np.exp(solve_bracketed(excess, near, near + stride, _TOLERANCE))
    if_never_bracketed = np.where(lasts, np.inf, 0.0)
    return np.where(is_searching, if_never_bracketed, scale)
