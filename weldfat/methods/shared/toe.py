"""The weld toe as a yielding notch: what `weldfat notch` shows, and strain methods start from."""

import numpy as np

from weldfat.core.arrays import Floats, in_blocks
from weldfat.core.loading.cycles import Cycle, Load, Weights
from weldfat.core.loading.memory import Branches
from weldfat.core.loading.service import ServiceLoad
from weldfat.core.notch.loop import Loop, remaining_residual_stress, stable_loop
from weldfat.core.notch.rules import RULES
from weldfat.joint.kf import acting_kf
from weldfat.joint.load.components import is_loaded
from weldfat.joint.material.constants import cyclic_curve
from weldfat.joint.residual import initial_residual_stress
from weldfat.worksheet.sheet import Worksheet

_RULES = {
    "lawrence": ("s1 * e(s1) = (L1 + sr)^2 / E", "Lawrence et al. (1982)"),
    "seeger": ("s1 * e(s1) = L1^2 / E + s1 * sr / E", "Vormwald and Seeger (1987)"),
    "reemsnyder": ("(s1 - sr) * sqrt(E * e(s1) / s1) = L1", "Reemsnyder (1981)"),
}


class Toe:
    """The cyclic curve, notch factors and residual stress of some joints."""

    def __init__(self, sheet: Worksheet) -> None:
        self.curve = cyclic_curve(sheet)
        self.weights = Weights(acting_kf(sheet, "axial"), acting_kf(sheet, "bending"))
        self.residual = initial_residual_stress(sheet)
        self.rule = RULES[sheet.choice("residual_stress.rule")]

    def elastic(self, load: Load) -> Cycle:
        """The elastic notch stress L."""
        return self.weights.stress(load)

    def loop(self, load: Load) -> Loop:
        return stable_loop(self.curve, self.elastic(load), self.residual, self.rule)

    def remaining(self, loop: Loop) -> Floats:
        """The residual stress that is left when the loop's first peak is unloaded."""
        return remaining_residual_stress(self.curve, loop, self.residual, self.rule)

    def history_loops(self, service: ServiceLoad, branches: Branches) -> Loop:
        """Each loop of a history, on the first axis."""
        from weldfat.core.notch.history import history_loops

        points = branches.points[:, None]

        def at(rows: slice) -> Floats:
            stress = self.elastic(service.between(points[rows], points[rows])).maximum
            # A load without normal stress gives one row, which stands for every point.
            return np.broadcast_to(stress, np.broadcast_shapes(stress.shape, points[rows].shape))

        elastic = in_blocks(at, len(points))
        return history_loops(self.curve, branches, elastic, self.residual, self.rule)

    def explain(self, load: Load, sheet: Worksheet, factors: str = "") -> Loop:
        """The loop, with its steps and warnings recorded.

        `factors` names, in symbols, what the case's load was multiplied by to give this one.
        """
        step = sheet.step
        elastic = self.elastic(load)
        loop = self.loop(load)
        for tip, stress in (("max", elastic.maximum), ("min", elastic.minimum)):
            formula = notch_formula(sheet, tip)
            if factors:
                formula = f"{factors}({formula})"
            step(f"elastic_{tip}_stress", f"L{tip}", stress, "MPa", formula)
        source = "Lmax or Lmin, whichever is further from -sr"
        step("first_peak_load", "L1", loop.peak_load, "MPa", source=source)
        formula, source = rule_equation(sheet)
        step("first_peak_stress", "s1", loop.peak_stress, "MPa", formula, source)
        neuber = "sa * e(sa) = ((Lmax - Lmin) / 2)^2 / E"
        step("local_stress_amplitude", "sa", loop.stress_amplitude, "MPa", neuber, "Neuber (1961)")
        strain = "sa / E + (sa / K')^(1 / n')"
        step("local_strain_amplitude", "ea", loop.strain_amplitude, "", strain)
        mean = "s1 - sign(Lmax + Lmin + 2 * sr) * sa"
        step("local_mean_stress", "sm", loop.mean_stress, "MPa", mean)
        step("local_max_stress", "smax", loop.max_stress, "MPa", "sm + sa")
        step("local_min_stress", "smin", loop.min_stress, "MPa", "sm - sa")
        left = self.remaining(loop)
        step("remaining_residual_stress", "sr'", left, "MPa", source="s1, unloaded to zero")
        if self.rule is RULES["seeger"]:
            self._warn_of_opposing_load(elastic, loop, sheet)
        return loop

    def _warn_of_opposing_load(self, elastic: Cycle, loop: Loop, sheet: Worksheet) -> None:
        residual = self.residual
        a_tip_opposes = (elastic.maximum * residual < 0) | (elastic.minimum * residual < 0)
        first_peak_opposes = (loop.peak_load * residual <= 0) | (loop.side * residual < 0)
        sheet.warn(
            a_tip_opposes & first_peak_opposes,
            "Seeger's rule is poor where the load opposes the residual stress; compare "
            'residual_stress.rule = "lawrence"',
        )


def notch_formula(sheet: Worksheet, tip: str) -> str:
    """The elastic notch stress at the "max" or "min" tip, in the symbols of the loads present."""
    terms = []
    if is_loaded(sheet, "axial"):
        terms.append(f"Kf * S{tip}")
    if is_loaded(sheet, "bending"):
        terms.append(f"KfB * B{tip}")
    return " + ".join(terms) or "0"


def rule_equation(sheet: Worksheet) -> tuple[str, str]:
    """The case's rule for the first peak, in its stress `s1` and load `L1`, and its source."""
    return _RULES[sheet.choice("residual_stress.rule")]
