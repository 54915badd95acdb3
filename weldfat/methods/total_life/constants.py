"""The constants of `total-life`: those that are held, and those that tests/validation/ fits."""

from collections.abc import Mapping
from typing import NamedTuple

THRESHOLD = 140.0  # N/mm^1.5, of the open range of K for a long crack; near measured values
INTRINSIC_DEPTH = 0.1  # mm: a crack much shorter than this has a lower threshold
LOCKED_STRESS = 100.0  # MPa of tension that no case states, as from clamping a joint straight
FLATTEST_SLOPE = 22.0  # IIW's, past 1e7 cycles


class Constants(NamedTuple):
    growth_coefficient: float  # in mm per cycle and N/mm^1.5
    least_opening: float  # the share of a range that acts under any compression
    yielding: float  # how much a range near the tensile strength raises K
    flaw_factor: float  # on Kf, for the worst flaw of a toe that was not dressed; at least 1
    peened_stress: float  # the compression that peening leaves, over the yield strength
    relaxing_peak: float  # over the yield strength: the peak that takes half of that away
    most_credit: float  # the share of a cycle's peak that a residual compression can take away


class Spread(NamedTuple):
    """Standard deviations of logarithms to the base 10."""

    strength_sd: float  # for an untreated kind of joint with many tests
    treated_factor: float  # on that, for a treated toe
    long_life_sd: float  # in life, and added in full from 1e7 cycles


class Calibration(NamedTuple):
    constants: Constants
    spread: Spread
    groups: Mapping[str, int]  # of papers, for each type and treatment
