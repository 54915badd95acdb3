"""A site of a joint on a code's curves.

Where a function takes an `envelope`, that is None for a constant amplitude. Otherwise the load
holds the cycles of a service load on its first axis, and the envelope is their extremes.
"""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.codes.detail import Detail
from weldfat.core.codes.interaction import added_damages, gough_pollard, gough_pollard_damage
from weldfat.core.loading.cycles import NOMINAL, Load, Weights
from weldfat.methods.design_curve.improvement import Improvement
from weldfat.methods.design_curve.options import Relief


class Check(NamedTuple):
    """A class, and the factor that turns a stress range into the one to read its curve at."""

    detail: Detail
    factor: Numbers
    is_unbounded: bool = False  # The load has no largest range to stay under a fatigue limit.

    def cycles(self, stress_range: Floats, envelope: Load | None) -> Floats:
        design_range = stress_range * self.factor
        is_service_load = envelope is not None
        if is_service_load and self.is_unbounded:
            return self.detail.variable_curve.cycles(design_range)
        return self.detail.cycles(design_range, among_others=is_service_load)


class NormalStress(NamedTuple):
    """The check of a site for normal stress.

    `axial` and `bending` turn nominal stress into the kind that the curve is for.
    `least_misalignment` magnifies the axial stress, unless the load's own misalignment does more.
    With a `sense` of -1 it takes as much from that stress. No life is longer than the `parent`
    metal's.
    """

    check: Check
    axial: Numbers = 1.0
    bending: Numbers = 1.0
    least_misalignment: Numbers = 1.0
    improvement: Improvement | None = None
    parent: Check | None = None
    relief: Relief | None = None
    sense: Numbers = 1.0

    @property
    def adds_misalignment(self) -> bool:
        return bool(np.any(self.least_misalignment > 1))

    def _allowance(self, slope: Numbers) -> Floats:
        """The factor on the axial stress that makes up the least misalignment.

        The stated misalignment adds a bending stress of `slope` times the axial one already.
        """
        stated = self.bending * np.abs(slope) / self.axial
        shortfall = np.maximum(self.least_misalignment - 1 - stated, 0)
        return floats(1 + self.sense * shortfall)

    def weights(self, slope: Numbers) -> Weights:
        if not self.adds_misalignment:
            return Weights(self.axial, self.bending)
        return Weights(self.axial * self._allowance(slope), self.bending)

    def magnification(self, load: Load) -> Floats:
        """That allowance, beside the misalignment that this load holds."""
        is_steady = load.axial.range == 0  # then there is nothing to magnify
        slope = load.secondary.range / np.where(is_steady, 1, load.axial.range)
        return self._allowance(slope)

    def stress_range(self, load: Load) -> Floats:
        """The range of the kind of stress that the curve is for, as far as it counts."""
        axial = self.axial * load.axial.range
        if self.adds_misalignment:
            axial = axial * self.magnification(load)
        stress = np.abs(axial + self.bending * load.bending.range)
        if self.relief is None:
            return stress
        return stress * self.relief(load.normal)

    def weld_cycles(self, load: Load, envelope: Load | None) -> Floats:
        """The life on the weld's own curve. A treatment never shortens it."""
        stress = self.stress_range(load)
        untreated = self.check.cycles(stress, envelope)
        if self.improvement is None:
            return untreated
        treated_check = self.check._replace(detail=self.improvement.detail)
        treated = treated_check.cycles(stress / self.improvement.factor(load), envelope)
        extremes = load if envelope is None else envelope
        is_credited = self.improvement.is_credited(load, extremes)
        return np.where(is_credited, np.maximum(untreated, treated), untreated)

    def cycles(self, load: Load, envelope: Load | None) -> Floats:
        cycles = self.weld_cycles(load, envelope)
        if self.parent is None:
            return cycles
        return np.minimum(cycles, self.parent.cycles(load.normal.range, envelope))


class Site(NamedTuple):
    """A toe or a root, with a check for each kind of stress that it has."""

    normal: NormalStress | None
    shear: Check | None
    adds_damages: bool  # Otherwise the two stresses act together on Gough and Pollard's ellipse.
    comparison: Numbers = 1.0  # The limit on the sum of squares in that ellipse.
    is_between_fillets: bool = False  # It is the root of two fillet welds that carry the load.

    def weights(self, slope: Numbers) -> Weights:
        return NOMINAL if self.normal is None else self.normal.weights(slope)

    def cycles(self, load: Load, envelope: Load | None = None) -> Floats:
        """The life of each cycle, as if it were the only one."""
        if self.normal is None:
            assert self.shear is not None
            return self.shear.cycles(load.torsion.range, envelope)
        by_normal = self.normal.cycles(load, envelope)
        if self.shear is None:
            return by_normal
        by_shear = self.shear.cycles(load.torsion.range, envelope)
        if self.adds_damages:
            return added_damages(by_normal, by_shear)
        return gough_pollard(
            self.normal.check.detail, by_normal, self.shear.detail, by_shear, self.comparison
        )

    def damage(self, load: Load, counts: Floats, envelope: Load) -> Floats:
        """The damage of each cycle of a service load. The ellipse holds for the duty as a whole."""
        if self.normal is None or self.shear is None or self.adds_damages:
            return counts[:, None] / self.cycles(load, envelope)
        # A stress that is the same in every cycle has one life, which this spreads over them all.
        each_cycle = np.ones((len(counts), 1))
        by_normal = each_cycle * self.normal.cycles(load, envelope)
        by_shear = each_cycle * self.shear.cycles(load.torsion.range, envelope)
        normal_detail = self.normal.check.detail
        return gough_pollard_damage(
            normal_detail, by_normal, self.shear.detail, by_shear, counts, self.comparison
        )
