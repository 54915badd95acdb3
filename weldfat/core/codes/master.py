"""ASME's master S-N curve, for membrane and bending stress: after Dong, Hong and others."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats

EXPONENT = 3.6
THICKNESSES = (16.0, 150.0)  # mm


class Master(NamedTuple):
    """N = (C / Sess)^(1 / h). `constants` are C at 0 to 3 standard deviations below the mean."""

    constants: tuple[float, float, float, float]
    h: float

    def constant(self, deviates: Numbers) -> Floats:
        """At so many standard deviations below the mean, or above it if negative."""
        logs = np.log(self.constants)
        beyond = deviates - np.clip(deviates, 0, 3)
        return floats(
            np.exp(np.interp(deviates, range(4), logs) + beyond * (logs[3] - logs[0]) / 3)
        )


STEEL = Master((19930.2, 16629.7, 13875.7, 11577.9), 0.31950)
ALUMINIUM = Master((3495.13, 2845.42, 2316.48, 1885.87), 0.27712)


def thickness_term(thickness: Floats) -> Floats:
    return floats(np.clip(thickness, *THICKNESSES) ** ((2 - EXPONENT) / (2 * EXPONENT)))


def bending_ratio(membrane: Floats, bending: Floats) -> Floats:
    return floats(np.abs(bending) / np.maximum(np.abs(membrane) + np.abs(bending), 1e-300))


def bending_term(ratio: Floats) -> Floats:
    """I^(1/m).

    >>> round(float(bending_term(np.array(1 / 3))), 4)
    1.2311
    """
    return (1.23 - 0.364 * ratio - 0.17 * ratio**2) / (1.007 - 0.306 * ratio - 0.178 * ratio**2)


def mean_term(maximum: Floats, minimum: Floats, yield_strength: Numbers) -> Floats:
    """fM."""
    acts = (maximum + minimum >= yield_strength) & (minimum > 0) & (maximum > minimum)
    acts &= maximum - minimum <= 2 * yield_strength
    return floats(np.where(acts, 1 - minimum / maximum, 1) ** (1 / EXPONENT))


def improvement(equivalent: Floats, gain: float) -> Floats:
    """fI, on the life."""
    return floats(1 + gain * 10 ** (-0.0016 * (equivalent / 14.148) ** 1.6))
