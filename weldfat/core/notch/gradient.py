"""The effective stress of a notch from the opening stress below its root. Depths start at zero."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.faults import Fault, Unsolved

# The volumetric method's polynomial. Its misfit is a standard deviation over the stress's span.
_DEGREE = 6
_FADED = 0.25  # The path ends at this share of its peak; chi has a pole where stress passes zero.
_FEWEST_POINTS = 8
_SHORTENING = 0.7  # Each fit reaches this share of the depth of the one before.
_FEWEST_AFTER_SHORTENING = 12
_CLOSE_MISFIT = 0.002  # A fit that is this close needs no shorter one.
_GOOD_MISFIT = 0.015
_PASSABLE_MISFIT = 0.03  # This serves only for the shortest fit that the points allow.
_WORSENING = 1.2  # Shortening ends when the misfit is so many times that of the best good fit.

# The least chi is looked for among even samples of the fitted depth.
_SAMPLES = 4001
_AT_SURFACE = 40  # A minimum within the first hundredth is the surface's own.
_TRUSTED = 3600  # A polynomial's last tenth is not to be trusted.
_DISTINCT = 1.25  # A true minimum is at least so many times chi at the surface.


def point_stress(depth: Floats, stress: Floats, length: Floats) -> Floats:
    """Taylor (1999): the stress at half the critical distance."""
    return floats(np.interp(length / 2, depth, stress))


def line_stress(depth: Floats, stress: Floats, length: Floats) -> Floats:
    """Taylor (1999): the mean stress over twice the critical distance."""
    end = 2 * length
    trapezoids = np.diff(depth) * (stress[1:] + stress[:-1]) / 2
    areas = np.concatenate([[0], np.cumsum(trapezoids)])
    last = np.searchsorted(depth, end, side="right") - 1
    past_last = (end - depth[last]) * (stress[last] + np.interp(end, depth, stress)) / 2
    return floats((areas[last] + past_last) / end)


class Volumetric(NamedTuple):
    """The effective distance, and the effective stress by each sign of the weight."""

    distance: float
    printed: float
    pluvinage: float


def volumetric_stress(depth: Floats, stress: Floats) -> Volumetric | None:
    """Pluvinage's method on a polynomial of degree 6, as Khatib et al. (2016) apply it.

    The effective distance X is where the relative gradient chi = s'/s is least. With the printed
    weight 1 + x chi the integral is s(X); with 1 - x chi it is twice the mean stress less s(X).
    There is no result where chi has no minimum below the surface.
    """
    for curve, reach in _fits(depth, stress):
        x = np.linspace(0, reach, _SAMPLES)
        chi = curve.deriv()(x) / curve(x)
        least = int(np.argmin(chi[:_TRUSTED]))
        is_inner = _AT_SURFACE < least < _TRUSTED - 1
        if is_inner and chi[least] < min(_DISTINCT * chi[0], 0):
            distance = float(x[least])
            integral = curve.integ()
            mean = float(integral(distance) - integral(0)) / distance
            at_distance = float(curve(distance))
            return Volumetric(distance, printed=at_distance, pluvinage=2 * mean - at_distance)
    return None


def _fits(depth: Floats, stress: Floats) -> Iterator[tuple[np.polynomial.Polynomial, float]]:
    """Polynomials that follow the points, over ever less depth for as long as that fits better.

    Each comes with the depth that it reaches. A small plastic zone is lost in a fit to the whole
    path, and noise rules a fit to too little of it.
    """
    has_faded = stress <= _FADED * stress.max()
    count = int(np.argmax(has_faded)) if has_faded.any() else len(depth)
    if count < _FEWEST_POINTS:
        raise Unsolved(Fault.SHORT_PATH)
    best_misfit = np.inf
    while True:
        curve = np.polynomial.Polynomial.fit(depth[:count], stress[:count], _DEGREE)
        misfit = np.std(curve(depth[:count]) - stress[:count]) / np.ptp(stress[:count])
        is_no_worse = misfit < _WORSENING * best_misfit
        if not is_no_worse:
            return
        reach = float(depth[count - 1])
        next_count = min(int(np.searchsorted(depth, _SHORTENING * reach)), count - 1)
        is_shortest = next_count < _FEWEST_AFTER_SHORTENING
        is_good = misfit < _GOOD_MISFIT
        if is_good or (is_shortest and misfit < _PASSABLE_MISFIT):
            yield curve, reach
        if is_shortest or misfit < _CLOSE_MISFIT:
            return
        count = next_count
        best_misfit = min(misfit, best_misfit) if is_good else np.inf
