"""The parent curve lowered by notch, mean and relaxing residual stress: Goo, Yang and Seo."""

from typing import NamedTuple

import numpy as np

from weldfat.assumptions import Topic
from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.roots import solve_bracketed
from weldfat.joint.material.parent_curve import parent_curve
from weldfat.joint.material.properties import tensile_strength
from weldfat.joint.relaxation import NOTABLE_RELAXATION, joint_relaxation
from weldfat.methods.method import Duty, Method
from weldfat.methods.shared.nominal import NominalNotch, check_extrapolation, explain_relaxation
from weldfat.worksheet.sheet import Worksheet

_REFERENCE_CYCLES = 2e6
# The natural logarithms of the lives that are searched. A life outside them is zero, or endless.
_SHORTEST_LOG_LIFE = -30.0
_LONGEST_LOG_LIFE = 300.0
_LEAST_AMPLITUDE = 1e-300  # MPa; it keeps the logarithm finite
_LONG_LIFE = 1e7  # cycles, past which a residual tension makes the life too short


class _Point(NamedTuple):
    """The notched strength at 2e6 cycles, and the amplitude to read the notched curve at."""

    strength: Floats
    amplitude: Floats
    is_capped: Mask  # the strength is held at the parent metal's


class StressLife(Method):
    """Sa(N) = S_AF(N) - Sf' sr'/Su, with the applied mean stress counted once, in Sf'.

    S_AF is the parent curve turned about its point at one cycle until it passes through Sf' at
    2e6 cycles. For a straight parent curve that is the paper's line AF.
    """

    predicts = "total life"
    credits_compression = True

    def __init__(self, sheet: Worksheet) -> None:
        self.parent = parent_curve(sheet)
        self.notch = NominalNotch(sheet)
        self.tensile_strength = tensile_strength(sheet)
        self.relaxation = joint_relaxation(sheet, by_default=True)
        strength = self.parent.amplitude(_REFERENCE_CYCLES)
        source = "the parent curve at 2e6 cycles"
        self.parent_strength = sheet.step("parent_strength", "Sf", strength, "MPa", source=source)

    def weights(self, slope: Numbers) -> Weights:
        return self.notch.weights

    def residual_stress_lost(self, load: Load) -> Numbers:
        return self.relaxation.lost(load)

    def cycles(self, load: Load) -> Floats:
        return self.cycles_within(load, load)

    def cycles_within(self, load: Load, envelope: Load) -> Floats:
        """The largest peaks relax the residual stress for all cycles."""
        point = self._point(load, envelope)
        turn = np.log(point.strength / self.parent_strength) / np.log(_REFERENCE_CYCLES)
        target = np.log(np.maximum(point.amplitude, _LEAST_AMPLITUDE))

        def excess(log_life: Floats) -> Floats:
            """How far the turned curve is above the amplitude, in logarithms."""
            parent = self.parent.amplitude(np.exp(log_life))
            return floats(np.log(parent) + turn * log_life - target)

        shortest = np.full(target.shape, _SHORTEST_LOG_LIFE)
        longest = np.full(target.shape, _LONGEST_LOG_LIFE)
        cycles = np.exp(solve_bracketed(excess, shortest, longest))
        is_endless = (excess(longest) >= 0) | (self.notch.amplitude(load) == 0)
        breaks_at_once = excess(shortest) <= 0
        cycles = np.where(breaks_at_once, 0.0, cycles)
        return np.where(is_endless, np.inf, cycles)

    def _point(self, load: Load, envelope: Load) -> _Point:
        amplitude = self.notch.amplitude(load)
        mean = self.counted_mean(load.normal.mean)
        mean_ratio = mean / np.where(amplitude == 0, np.inf, amplitude)
        inverse = self.notch.kf(load) / self.parent_strength + mean_ratio / self.tensile_strength
        least = 1 / self.parent_strength
        strength = 1 / np.maximum(inverse, least)
        residual = self.counted_mean(self.relaxation.left(envelope.relaxing))
        shift = strength * residual / self.tensile_strength
        return _Point(strength, amplitude + shift, is_capped=inverse < least)

    def explain(self, load: Load, sheet: Worksheet) -> Floats:
        step = sheet.step
        point = self._point(load, load)
        kf = self.notch.explain(load, sheet)
        formula = f"min(1 / ({kf} / Sf + Smean / Samp / Su), Sf)"
        step("notched_strength", "Sf'", point.strength, "MPa", formula, "Goo, Yang and Seo")
        sheet.warn(
            point.is_capped,
            "the compressive mean stress would lift the joint above the parent curve, "
            "which is used instead",
        )
        explain_relaxation(self.relaxation, load, sheet)
        if np.any((load.normal.mean > 0) & (self.relaxation.lost(load) > NOTABLE_RELAXATION)):
            sheet.note(
                "the peak relaxes residual stress, which this method weighs more than the mean, so "
                "a lower mean can give a shorter life",
                topic=Topic.RESIDUAL_STRESS,
            )
        step("equivalent_amplitude", "SAF", point.amplitude, "MPa", "Samp + Sf' * sr' / Su")
        cycles = self.cycles(load)
        check_extrapolation(self.parent, cycles, sheet)
        has_residual_tension = point.amplitude > self.notch.amplitude(load)
        sheet.warn(
            (cycles > _LONG_LIFE) & np.isfinite(cycles) & has_residual_tension,
            "past 1e7 cycles the residual stress alone rules this line, and the life is too short",
        )
        formula = "SAF = parent(N) * (Sf' / Sf)^(ln(N) / ln(2e6))"
        return step("cycles", "N", cycles, "cycles", formula)

    def explain_damage(self, duty: Duty, sheet: Worksheet) -> None:
        sheet.warn(
            self.relaxation.left(duty.services["toe"].envelope.relaxing) > 0,
            "with tensile residual stress, stress-life lets even the smallest cycles do damage",
        )
