"""Goodman's and Gerber's rules with the residual stress as a mean stress: Jouzdani and Heidari."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import Load, Weights
from weldfat.joint.material.parent_curve import parent_curve
from weldfat.joint.material.properties import tensile_strength
from weldfat.joint.relaxation import joint_relaxation
from weldfat.methods.method import Method
from weldfat.methods.shared.nominal import NominalNotch, check_extrapolation, explain_relaxation
from weldfat.worksheet.sheet import Worksheet


class _Haigh(Method):
    """Sa(N) = f Sf(N) / Kf, where f falls from 1 to 0 as the mean stress rises to Su."""

    predicts = "total life"
    with_residual_tension = "counts residual stress as a steady mean stress"
    curve_fields = ("strength_reduction_percent",)
    formula: ClassVar[str]
    source: ClassVar[str]

    def __init__(self, sheet: Worksheet) -> None:
        self.parent = parent_curve(sheet)
        self.notch = NominalNotch(sheet, optional=True)
        self.tensile_strength = tensile_strength(sheet)
        self.relaxation = joint_relaxation(sheet, by_default=False)

    @abstractmethod
    def share(self, ratio: Floats) -> Floats:
        """f for a mean stress of `ratio` times the tensile strength."""

    def weights(self, slope: Numbers) -> Weights:
        return self.notch.weights

    def residual_stress_lost(self, load: Load) -> Numbers:
        return self.relaxation.lost(load)

    def cycles(self, load: Load) -> Floats:
        return self.cycles_within(load, load)

    def cycles_within(self, load: Load, envelope: Load) -> Floats:
        """The largest peaks relax the residual stress for all cycles."""
        factor = self._factor(load.normal.mean + self.relaxation.left(envelope.relaxing))
        is_spent = factor == 0  # the mean stress alone takes the whole strength
        amplitude = self.notch.weights.stress(load).amplitude / np.where(is_spent, 1, factor)
        return np.where(is_spent, 0.0, self.parent.cycles(amplitude))

    def _factor(self, mean: Floats) -> Floats:
        return np.maximum(self.share(mean / self.tensile_strength), 0)

    def explain(self, load: Load, sheet: Worksheet) -> Floats:
        step = sheet.step
        kf_symbol = self.notch.explain(load, sheet)
        explain_relaxation(self.relaxation, load, sheet)
        mean = load.normal.mean + self.relaxation.left(load.relaxing)
        step("total_mean_stress", "sm", mean, "MPa", "Smean + sr'")
        factor = step("mean_stress_factor", "fm", self._factor(mean), "", self.formula, self.source)
        sheet.warn(
            factor <= 0,
            "the mean stress of {:.0f} MPa, residual stress included, reaches the tensile "
            "strength: the joint has no fatigue strength",
            mean,
        )
        lost = 100 * (1 - factor / self._factor(load.normal.mean))
        step("strength_reduction_percent", "", lost, "%", source="fm against fm with sr = 0")
        cycles = self.cycles(load)
        check_extrapolation(self.parent, cycles, sheet)
        return step("cycles", "N", cycles, "cycles", f"{kf_symbol} * Samp = fm * parent(N)")


class Goodman(_Haigh):
    formula = "max(1 - sm / Su, 0)"
    source = "Goodman (1899)"
    credits_compression = True

    def share(self, ratio: Floats) -> Floats:
        return 1 - self.counted_mean(ratio)


class Gerber(_Haigh):
    """Compression earns no benefit and no penalty."""

    formula = "max(1 - (max(sm, 0) / Su)^2, 0)"
    source = "Gerber (1874)"

    def share(self, ratio: Floats) -> Floats:
        return floats(1 - np.maximum(ratio, 0) ** 2)
