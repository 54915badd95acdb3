"""The joint's curve after the user's tests.

Within one series, failures lie on a straight line. So the tests move and turn a line through the
model's curve from 1e5 to 1e6 cycles, and the curve bends again past 1e7.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.statistics.belief import Belief, Scatter

_SCALES = np.linspace(-1.5, 1.5, 61)[:, None]  # logarithms of factors on the load
_USUAL_SLOPE = 3.8
_KNEE, _BEYOND = 7.0, 3.0  # log life, and how many times flatter the curve is past it


class Line(NamedTuple):
    """By factor on a load and by joint: the model's log life, and that on its straight line."""

    curved: Floats
    straight: Floats

    @classmethod
    def of(cls, median: Callable[[Floats], Floats]) -> "Line":
        """`median` gives the model's life at factors on the load."""
        lives = np.log10(np.clip(median(10**_SCALES), 1e-30, 1e100))
        curved = np.minimum.accumulate(lives, axis=0)
        short, long = (_each(floats([at]), curved, _SCALES + 0 * curved) for at in (5.0, 6.0))
        # The slopes of series differ far less than the model's do.
        slope = (_USUAL_SLOPE**3 / (short - long)) ** (1 / 4)
        return cls(curved, 5.5 + slope * ((short + long) / 2 - _SCALES))

    def straightened(self, cycles: Floats) -> Floats:
        """The log life on the line, at the load for which the model gives these cycles."""
        return _each(np.log10(np.clip(cycles, 1e-30, 1e100)), self.curved, self.straight)


def _each(x: Floats, falling: Floats, values: Floats) -> Floats:
    """Interpolate in each joint's own table, the joints being on the last axis."""
    x = np.broadcast_to(x, (*x.shape[:-1], falling.shape[1]))
    tables = zip(np.moveaxis(x, -1, 0), falling[::-1].T, values[::-1].T, strict=True)
    return np.stack([np.interp(*table) for table in tables], axis=-1)


def unbent(log_life: Floats) -> Floats:
    return np.minimum(log_life, _KNEE + (log_life - _KNEE) / _BEYOND)


class Learnt(NamedTuple):
    line: Line
    belief: Belief

    @classmethod
    def of(
        cls, line: Line, prior: Scatter, predicted: Floats, cycles: Floats, runout: Mask
    ) -> "Learnt":
        """`predicted` are the model's lives, by test and joint."""
        straight = line.straightened(predicted)
        return cls(line, Belief.updated(prior, straight, unbent(np.log10(cycles)), runout))

    def cycles(self, median: Floats, survival: Numbers) -> Floats:
        """The life that is reached with this probability, where the model gives this median."""
        log_life = self.belief.quantile(self.line.straightened(median), survival)
        bent = np.maximum(log_life, _KNEE + (log_life - _KNEE) * _BEYOND)
        is_off_the_line = (median == 0) | (median == np.inf)  # it breaks at once, or never
        return np.where(is_off_the_line, median, 10**bent)
