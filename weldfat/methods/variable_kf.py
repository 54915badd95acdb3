"""The smooth curve divided by a Kf that falls as the toe yields: Khatib et al. (2016)."""

import numpy as np

from weldfat.assumptions import Topic
from weldfat.core.arrays import Floats, Numbers
from weldfat.core.loading.cycles import Load, Weights
from weldfat.joint.kf_by_load import kf_by_load
from weldfat.joint.kt import kt_weights
from weldfat.joint.material.parent_curve import parent_curve
from weldfat.joint.residual import has_residual_stress
from weldfat.methods.method import Method
from weldfat.methods.shared.nominal import check_extrapolation, explain_nominal
from weldfat.worksheet.sheet import Worksheet

# Kf falls at most as this power of the peak. The rest is for a kink that straightens under load.
_STEEPEST = 0.75
_ROUNDING = 1e-9  # a mean stress under this share of the peak counts as none


class VariableKf(Method):
    """Kf is a straight line in the peak nominal stress, fitted to its values at several loads."""

    predicts = "total life"
    uses_residual_stress = False
    with_residual_tension = "leaves out residual and mean stress"

    def __init__(self, sheet: Worksheet) -> None:
        stress, kf = kf_by_load(sheet)
        self.parent = parent_curve(sheet)
        self.by_kt = kt_weights(sheet)
        centred = stress - stress.mean(axis=0)
        slope = (centred * kf).sum(axis=0) / (centred**2).sum(axis=0)
        intercept = kf.mean(axis=0) - slope * stress.mean(axis=0)
        source = f"least squares over {len(stress)} loads"
        self.intercept = sheet.step("kf_intercept", "Kf0", intercept, source=source)
        self.slope = sheet.step("kf_slope", "Kf1", slope, "1/MPa", source=source)
        self.lowest = stress.min(axis=0)
        self.highest = stress.max(axis=0)

    def weights(self, slope: Numbers) -> Weights:
        return self.by_kt

    def cycles(self, load: Load) -> Floats:
        amplitude = self.by_kt.nominal_amplitude(load)
        return self.parent.cycles(np.maximum(self._line(load), 1) * amplitude)

    def _line(self, load: Load) -> Floats:
        """The line, until Kf times the stress all but stops rising; then Kf falls more slowly."""
        peak = load.normal.peak
        kf_at_turn = self.intercept / (1 + _STEEPEST)
        peak_at_turn = np.where(self.slope < 0, (kf_at_turn - self.intercept) / self.slope, np.inf)
        past_turn = kf_at_turn * (peak_at_turn / peak) ** _STEEPEST
        return np.where(peak > peak_at_turn, past_turn, self.intercept + self.slope * peak)

    def explain(self, load: Load, sheet: Worksheet) -> Floats:
        explain_nominal(self.by_kt, load, sheet)
        peak = load.normal.peak
        line = self._line(load)
        formula = "max(Kf0 + Kf1 * (abs(Smean) + Samp), 1)"
        if load.is_opposed.any():
            formula = ""
        if (line > self.intercept + self.slope * peak).any():
            formula = ""
            sheet.note(
                "Kf falls no faster than the load rises, or more load would do less harm",
                topic=Topic.NOTCH,
            )
        sheet.step("kf_at_load", "KfS", np.maximum(line, 1), "", formula, "Khatib et al. (2016)")
        sheet.warn(
            (peak < self.lowest) | (peak > self.highest),
            "Kf is known from {:.0f} to {:.0f} MPa, and its line is extended to {:.0f} MPa",
            self.lowest,
            self.highest,
            peak,
        )
        sheet.warn(line < 1, "the line gives Kf = {:.3f} at this load; 1 is used", line)
        sheet.warn(
            (np.abs(load.normal.mean) > _ROUNDING * peak) | has_residual_stress(sheet),
            "variable-kf holds for fully reversed load, and leaves out mean and residual stress",
        )
        cycles = self.cycles(load)
        check_extrapolation(self.parent, cycles, sheet)
        return sheet.step("cycles", "N", cycles, "cycles", "KfS * Samp = parent(N)")
