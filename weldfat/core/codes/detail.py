"""One class of a design code, and all the classes of one edition."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.codes.curve import SegmentedCurve

DESIGN_DEVIATES = 2  # the standard deviations of log N from the mean down to a design curve

AIR = "air"
CATHODIC_PROTECTION = "cathodic-protection"
FREE_CORROSION = "free-corrosion"
ENVIRONMENTS = (AIR, CATHODIC_PROTECTION, FREE_CORROSION)


class Detail(NamedTuple):
    """A class: its `curve` for a constant amplitude, and the figures that go with it."""

    curve: SegmentedCurve
    log_life_sd: float | None  # The standard deviation of log N, if it is known.
    reference_thickness: float = 25.0  # A thicker plate is weaker.
    thickness_exponent: float | None = None  # If None, it depends on the type of joint.
    variable: SegmentedCurve | None = None  # The curve for variable amplitudes, if that differs.
    limit_load: float = 1.0  # The factor on the load at which the code tests its threshold.
    is_recalled: bool = False  # No source confirms its figures.
    is_tubular: bool = False  # It is for the hot-spot stress where tubes meet.
    butt_offset: float = 0.0  # The offset of a butt weld that the curve holds, over the thickness.

    @property
    def variable_curve(self) -> SegmentedCurve:
        """The curve for variable amplitudes."""
        return self.variable or self.curve

    def cycles(self, stress_range: Floats, among_others: bool) -> Floats:
        """The life at each range.

        If they act `among_others`, the first axis runs over the ranges of one service load. One
        range that reaches the fatigue limit then makes the smaller ones do damage too.
        """
        if not among_others or self.variable is None:
            return self.curve.cycles(stress_range)
        is_harmless = stress_range.max(axis=0, initial=0) < self.curve.limit
        return np.where(is_harmless, np.inf, self.variable.cycles(stress_range))


class Catalogue(NamedTuple):
    """The classes of one edition of a code, for one metal. A name is empty if there is none."""

    details: Mapping[str, Mapping[str, Detail]]  # For normal stress, by environment and name.
    parent: str  # The parent metal's class. No curve may lie above that one.
    root: str  # The class of a fillet weld's root.
    shear: Mapping[str, Detail] = {}  # For shear stress, by name.
    full_penetration_shear: str = ""  # The class in shear of a weld with full penetration.
    fillet_shear: str = ""  # The class in shear of a fillet weld, on its throat.
