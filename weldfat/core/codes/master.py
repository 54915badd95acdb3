"""ASME's master S-N curve, for membrane and bending stress, after Dong, Hong and others.

Stresses are in MPa, and thicknesses in mm.
"""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats

DESIGN_DEVIATES = 3  # the standard deviations from the mean down to the design curve

_EXPONENT = 3.6  # m, of the law of crack growth behind the curve
_THINNEST = 16.0  # a thinner plate counts as this thick
_THICKEST = 150.0  # a thicker plate counts as this thick
_TINY = 1e-300  # keeps a stress of zero from dividing by zero


class Master(NamedTuple):
    """N = (C / Sess)^(1 / h). `constants` are C at 0 to 3 standard deviations below the mean."""

    constants: tuple[float, float, float, float]
    h: float

    def constant(self, deviates: Numbers) -> Floats:
        """C at so many standard deviations below the mean, or above it if they are negative.

        Beyond the table, log C goes on with its mean slope.
        """
        logs = np.log(self.constants)
        last = len(logs) - 1
        within_table = np.interp(deviates, range(len(logs)), logs)
        deviates_beyond = deviates - np.clip(deviates, 0, last)
        return floats(np.exp(within_table + deviates_beyond * (logs[last] - logs[0]) / last))


STEEL = Master(constants=(19930.2, 16629.7, 13875.7, 11577.9), h=0.31950)
ALUMINIUM = Master(constants=(3495.13, 2845.42, 2316.48, 1885.87), h=0.27712)


def thickness_term(thickness: Floats) -> Floats:
    """The term t^((2 - m) / 2m)."""
    effective = np.clip(thickness, _THINNEST, _THICKEST)
    return floats(effective ** ((2 - _EXPONENT) / (2 * _EXPONENT)))


def bending_ratio(membrane: Floats, bending: Floats) -> Floats:
    """The share of bending in the structural stress."""
    total = np.abs(membrane) + np.abs(bending)
    return floats(np.abs(bending) / np.maximum(total, _TINY))


def bending_term(ratio: Floats) -> Floats:
    """The term I^(1/m), for a share of bending.

    >>> round(float(bending_term(np.array(1 / 3))), 4)
    1.2311
    """
    return (1.23 - 0.364 * ratio - 0.17 * ratio**2) / (1.007 - 0.306 * ratio - 0.178 * ratio**2)


def mean_term(maximum: Floats, minimum: Floats, yield_strength: Numbers) -> Floats:
    """The factor fM. It is (1 - R)^(1/m) for a cycle that is high in tension, and else 1."""
    has_high_mean = maximum + minimum >= yield_strength  # a mean of half the yield strength
    is_tensile_cycle = (minimum > 0) & (maximum > minimum)
    is_elastic = maximum - minimum <= 2 * yield_strength
    acts = has_high_mean & is_tensile_cycle & is_elastic
    return floats(np.where(acts, 1 - minimum / maximum, 1) ** (1 / _EXPONENT))


def improvement(equivalent: Floats, gain: float) -> Floats:
    """The factor fI on the life of a treated toe. It falls from 1 + `gain` as Sess rises."""
    q = -0.0016 * (equivalent / 14.148) ** 1.6
    return floats(1 + gain * 10**q)
