"""A site of a joint on a code's curves. With an `envelope`, a load is part of a service load."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.codes.detail import Detail
from weldfat.core.codes.interaction import added_damages, gough_pollard, gough_pollard_damage
from weldfat.core.loading.cycles import NOMINAL, Load, Weights
from weldfat.methods.design_curve.improvement import Improvement
from weldfat.methods.design_curve.options import Relief


class Check(NamedTuple):
    """A curve, and the factor that turns a nominal range into the one to read it at."""

    detail: Detail
    factor: Numbers
    is_unbounded: bool = False  # the load has no largest range to stay under a fatigue limit

    def cycles(self, stress_range: Floats, envelope: Load | None) -> Floats:
        if self.is_unbounded and envelope is not None:
            return (self.detail.variable or self.detail.curve).cycles(stress_range * self.factor)
        return self.detail.cycles(stress_range * self.factor, envelope is not None)


class NormalStress(NamedTuple):
    """`axial` and `bending` turn nominal stress into the kind that the curve is for.

    `least_misalignment` magnifies the axial stress, unless the load's own misalignment does more.
    With a `sense` of -1 it takes as much from it.
    """

    check: Check
    axial: Numbers = 1.0
    bending: Numbers = 1.0
    least_misalignment: Numbers = 1.0
    improvement: Improvement | None = None
    parent: Check | None = None
    relief: Relief | None = None
    sense: Numbers = 1.0

    def _allowance(self, slope: Numbers) -> Floats:
        """On the axial stress, where the stated misalignment adds `slope` times that as bending."""
        held = self.bending * np.abs(slope) / self.axial
        return floats(1 + self.sense * np.maximum(self.least_misalignment - 1 - held, 0))

    def weights(self, slope: Numbers) -> Weights:
        if np.all(self.least_misalignment == 1):
            return Weights(self.axial, self.bending)
        return Weights(self.axial * self._allowance(slope), self.bending)

    def magnification(self, load: Load) -> Floats:
        """What the least misalignment adds to that which the load holds, on its axial stress."""
        is_steady = load.axial.range == 0  # then there is nothing to magnify
        return self._allowance(load.secondary.range / np.where(is_steady, 1, load.axial.range))

    def stress_range(self, load: Load) -> Floats:
        axial = self.axial * load.axial.range
        if np.any(self.least_misalignment > 1):
            axial = axial * self.magnification(load)
        stress = np.abs(axial + self.bending * load.bending.range)
        return stress * self.relief(load.normal) if self.relief else stress

    def weld_cycles(self, load: Load, envelope: Load | None) -> Floats:
        stress = self.stress_range(load)
        untreated = self.check.cycles(stress, envelope)
        if self.improvement is None:
            return untreated
        treated = self.check._replace(detail=self.improvement.detail)
        cycles = treated.cycles(stress / self.improvement.factor(load), envelope)
        credited = self.improvement.is_credited(load, envelope or load)
        return np.where(credited, np.maximum(untreated, cycles), untreated)

    def cycles(self, load: Load, envelope: Load | None) -> Floats:
        cycles = self.weld_cycles(load, envelope)
        if self.parent is None:
            return cycles
        return np.minimum(cycles, self.parent.cycles(load.normal.range, envelope))


class Site(NamedTuple):
    """A toe or a root. Normal and shear stress act by added damages, or else on an ellipse."""

    normal: NormalStress | None
    shear: Check | None
    adds_damages: bool
    comparison: Numbers = 1.0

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
        curves = self.normal.check.detail, by_normal, self.shear.detail, by_shear
        return gough_pollard(*curves, self.comparison)

    def damage(self, load: Load, counts: Floats, envelope: Load) -> Floats:
        """Of each cycle of a service load. The ellipse holds for the duty as a whole."""
        if self.normal is None or self.shear is None or self.adds_damages:
            return counts[:, None] / self.cycles(load, envelope)
        rows = np.ones((len(counts), 1))
        by_normal = rows * self.normal.cycles(load, envelope)
        by_shear = rows * self.shear.cycles(load.torsion.range, envelope)
        curves = self.normal.check.detail, by_normal, self.shear.detail, by_shear
        return gough_pollard_damage(*curves, counts, self.comparison)
