"""The joint's curve after the user's tests.

Within one series, failures lie on a straight line. So the tests move and turn a line through the
model's curve from 1e5 to 1e6 cycles, and the curve bends again past 1e7.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.statistics.belief import Belief, Scatter
from weldfat.methods.total_life.constants import FLATTEST_SLOPE
from weldfat.results import TESTED_CYCLES

_SCALES = np.linspace(-1.5, 1.5, 61)[:, None]  # logarithms of factors on the load
_SHORT = 5.0  # the line is drawn through the model's curve at these two log lives
_LONG = 6.0
_USUAL_SLOPE = 3.8  # of a series of weld tests
_KNEE = float(np.log10(TESTED_CYCLES))
_BEYOND = 2.0  # how many times flatter the line is past the knee
_FAR = 1000  # steps of the table, for which its long end goes on straight
_MOST_DEVIATES = 4.0  # of the slope, for which the line is kept steep enough
_KNOTS = 200  # at which the line is solved for the many cycles of a service load
# Lives are held within these, so that their logarithms are finite.
_FEWEST_CYCLES = 1e-30
_MOST_TABULATED_CYCLES = 1e100
_MOST_CYCLES = 1e300


class Line(NamedTuple):
    """By factor on a load and by joint: the model's log life, and that on its straight line."""

    curved: Floats
    straight: Floats
    slope: Floats  # of that line, by joint

    @classmethod
    def of(cls, median: Callable[[Floats], Floats]) -> "Line":
        """`median` gives the model's life at factors on the load."""
        lives = np.clip(median(10**_SCALES), _FEWEST_CYCLES, _MOST_TABULATED_CYCLES)
        curved = np.minimum.accumulate(np.log10(lives), axis=0)  # more load never lasts longer
        scales = np.broadcast_to(_SCALES, curved.shape)
        at_short = _each(floats([_SHORT]), curved, scales)
        at_long = _each(floats([_LONG]), curved, scales)
        # The model's own slope over this decade is 1 / (at_short - at_long). The slopes of series
        # differ far less than the model's do, so the usual slope has three times its weight.
        slope = (_USUAL_SLOPE**3 / (at_short - at_long)) ** (1 / 4)
        middle_life = (_SHORT + _LONG) / 2
        middle_scale = (at_short + at_long) / 2
        straight = middle_life + slope * (middle_scale - _SCALES)
        return cls(_extended(curved), _extended(straight), slope)

    def straightened(self, cycles: Floats) -> Floats:
        """The log life on the line, at the load for which the model gives these cycles."""
        log_life = np.log10(np.clip(cycles, _FEWEST_CYCLES, _MOST_CYCLES))
        return _each(log_life, self.curved, self.straight)


def _extended(log_lives: Floats) -> Floats:
    """The table with a row for a far lighter load, so that the line does not become flat."""
    first_step = log_lives[0] - log_lives[1]
    return np.vstack([log_lives[0] + _FAR * first_step, log_lives])


def _each(x: Floats, falling: Floats, values: Floats) -> Floats:
    """Interpolate `values` against `falling` at `x`, in each joint's own table.

    The joints are on the last axis of all three.
    """
    joints = falling.shape[1]
    x = np.broadcast_to(x, (*x.shape[:-1], joints))
    found = [
        np.interp(x[..., joint], falling[::-1, joint], values[::-1, joint])
        for joint in range(joints)
    ]
    return np.stack(found, axis=-1)


def unbent(log_life: Floats) -> Floats:
    """The log life that the straight line would give, were there no knee."""
    return np.minimum(log_life, _KNEE + (log_life - _KNEE) / _BEYOND)


class Learnt(NamedTuple):
    """The model's straight line, and how the tests move and turn it."""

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
        is_off_the_line = (median == 0) | (median == np.inf)  # it breaks at once, or never
        straight = self.line.straightened(np.where(is_off_the_line, TESTED_CYCLES, median))
        log_life = self._quantile(straight, survival)
        past_knee = np.maximum(log_life - _KNEE, 0)
        bent = np.minimum(log_life, _KNEE) + past_knee * self._flattening
        return np.where(is_off_the_line, median, 10**bent)

    def _quantile(self, straight: Floats, survival: Numbers) -> Floats:
        if straight.ndim < 2 or len(straight) <= _KNOTS:
            return self.belief.quantile(straight, survival)
        knots = np.linspace(straight.max(axis=0), straight.min(axis=0), _KNOTS)
        return _each(straight, knots, self.belief.quantile(knots, survival))

    @property
    def _flattening(self) -> Floats:
        """How many times flatter the line is past the knee. No survival's is flatter than IIW's."""
        flattest = self.line.slope * (1 + self.belief.slope + _MOST_DEVIATES * self.belief.slope_sd)
        return floats(np.minimum(_BEYOND, FLATTEST_SLOPE / flattest))
