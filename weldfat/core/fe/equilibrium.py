"""Equilibrium of a yielding body, by L-BFGS on top of one elastic factorization."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.faults import Fault, Unsolved

_MEMORY = 30  # the past steps from which the stiffness is estimated
_MOST_TRIALS = 12  # of one search along a line
_SLOPE_LEFT = 0.9  # a trial is accepted if at most this share of the slope is left
_LENGTHENING = 4  # the factor on a trial's length, until one has passed the lowest point
# A trial lies between these shares of its bracket, so that the bracket always shrinks.
_LEAST_SHARE = 0.1
_MOST_SHARE = 0.9


class NoEquilibrium(Unsolved):
    """The iteration did not settle: the step was too long, or the body cannot carry the load."""


class _PastStep(NamedTuple):
    """A step of the displacements, and what it changed."""

    step: Floats
    force_change: Floats
    elastic_change: Floats  # the elastic displacement under `force_change`
    work: float  # of `force_change` over `step`


def find_equilibrium(
    unbalance: Callable[[Floats], Floats],
    solve_elastic: Callable[[Floats], Floats],
    guess: Floats,
    energy: float,
    most_iterations: int = 400,
) -> Floats:
    """The displacements at which the internal forces less the loads, `unbalance`, vanish.

    They count as vanished when their work on an elastic body is below `energy`. Plasticity has a
    convex potential, whose slope along a line is all that the search needs.
    """
    displacement = guess
    forces = unbalance(displacement)
    elastic = solve_elastic(forces)
    history: deque[_PastStep] = deque(maxlen=_MEMORY)
    for _ in range(most_iterations):
        error = forces @ elastic
        if error <= energy:
            return displacement
        if not np.isfinite(error):
            break
        direction = _direction(forces, elastic, history)
        step, new_forces = _search(unbalance, displacement, direction, forces)
        new_elastic = solve_elastic(new_forces)
        force_change = new_forces - forces
        work = float(step @ force_change)
        if work > 0:
            history.append(_PastStep(step, force_change, new_elastic - elastic, work))
        displacement = displacement + step
        forces = new_forces
        elastic = new_elastic
    raise NoEquilibrium(Fault.NO_EQUILIBRIUM)


def _direction(forces: Floats, elastic: Floats, history: deque[_PastStep]) -> Floats:
    """The direction of the next step, by Nocedal's two loops.

    `elastic` is the elastic displacement under `forces`. The first loop updates both, so no
    equations have to be solved here.
    """
    forces = forces.copy()
    direction = elastic.copy()
    weights = []
    for past in reversed(history):
        weight = past.step @ forces / past.work
        forces -= weight * past.force_change
        direction -= weight * past.elastic_change
        weights.append(weight)
    if history:
        last = history[-1]
        direction *= last.work / (last.force_change @ last.elastic_change)
    for past, weight in zip(history, reversed(weights), strict=True):
        direction += (weight - past.force_change @ direction / past.work) * past.step
    return -direction


def _search(
    unbalance: Callable[[Floats], Floats], start: Floats, direction: Floats, forces: Floats
) -> tuple[Floats, Floats]:
    """A step along `direction` that takes away a good part of the slope, and the forces there."""
    first_slope = float(forces @ direction)
    # The lowest point of the potential lies between the lengths `low` and `high`.
    low = 0.0
    low_slope = first_slope
    high = np.inf
    high_slope = np.inf
    length = 1.0
    for _ in range(_MOST_TRIALS):
        step = length * direction
        forces = unbalance(start + step)
        slope = float(forces @ direction)
        if abs(slope) <= _SLOPE_LEFT * abs(first_slope):
            break
        if slope < 0:
            low = length
            low_slope = slope
        else:
            high = length
            high_slope = slope
        if np.isfinite(high_slope):
            share = low_slope / (low_slope - high_slope)  # where a straight slope would be zero
            length = low + (high - low) * min(max(share, _LEAST_SHARE), _MOST_SHARE)
        else:
            length *= _LENGTHENING
    return step, forces
