"""What the methods on nominal stress share: one Kf for axial and bending load, and their steps."""

import numpy as np

from weldfat.assumptions import Topic
from weldfat.core.arrays import Floats
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.material.parent import ParentCurve
from weldfat.joint.kf import acting_kf, has_kf
from weldfat.joint.load.components import is_loaded
from weldfat.joint.relaxation import Relaxation
from weldfat.worksheet.sheet import Worksheet


class NominalNotch:
    """Kf on the sum of axial and bending stress: the two factors, weighted by their amplitudes."""

    def __init__(self, sheet: Worksheet, optional: bool = False) -> None:
        """If the notch is `optional`, a case that gives no factor has Kf = 1."""
        self.absent = optional and not (has_kf(sheet, "axial") or has_kf(sheet, "bending"))
        if self.absent:
            sheet.note("no notch factor is given, so Kf = 1", topic=Topic.NOTCH)
            self.weights = Weights(np.ones(()), np.ones(()))
        else:
            self.weights = Weights(acting_kf(sheet, "axial"), acting_kf(sheet, "bending"))

    def kf(self, load: Load) -> Floats:
        return self.weights.mean_factor(load)

    def amplitude(self, load: Load) -> Floats:
        """The nominal amplitude on which that Kf acts."""
        return self.weights.nominal_amplitude(load)

    def explain(self, load: Load, sheet: Worksheet) -> str:
        """Record the nominal stress and its notch factor, and return the factor's symbol."""
        explain_nominal(self.weights, load, sheet)
        if self.absent:
            return "1"
        if not is_loaded(sheet, "bending"):
            return "Kf"
        if not is_loaded(sheet, "axial"):
            return "KfB"
        formula = "(Kf * (Smax - Smin) + KfB * (Bmax - Bmin)) / (2 * Samp)"
        if load.is_opposed.any():
            axial = "abs(Smax - Smin)"
            bending = "abs(Bmax - Bmin)"
            formula = f"(Kf * {axial} + KfB * {bending}) / ({axial} + {bending})"
        sheet.step("combined_kf", "KfC", self.kf(load), "", formula)
        return "KfC"


def explain_nominal(weights: Weights, load: Load, sheet: Worksheet) -> None:
    """Record the nominal amplitude and mean stress."""
    letters = []
    if is_loaded(sheet, "axial"):
        letters.append("S")
    if is_loaded(sheet, "bending"):
        letters.append("B")
    ranges = " + ".join(f"{letter}max - {letter}min" for letter in letters)
    formula = f"({ranges}) / 2"
    source = ""
    if load.is_opposed.any():
        formula = ""
        source = "the amplitude at the toe, over its notch factors weighted by the two ranges"
    sheet.step("nominal_amplitude", "Samp", weights.nominal_amplitude(load), "MPa", formula, source)
    sums = " + ".join(f"{letter}max + {letter}min" for letter in letters)
    sheet.step("nominal_mean_stress", "Smean", load.normal.mean, "MPa", f"({sums}) / 2")


def explain_relaxation(relaxation: Relaxation, load: Load, sheet: Worksheet) -> None:
    """Record the residual stress that this load leaves."""
    nominal = load.relaxing
    low, high = relaxation.known
    relaxation.check(nominal)
    left = relaxation.left(nominal)
    sheet.step("remaining_residual_stress", "sr'", left, "MPa", source=relaxation.source)
    sheet.warn(
        (nominal.maximum < low) | (nominal.maximum > high),
        "the relaxation is known from {:.0f} to {:.0f} MPa; at {:.0f} MPa its nearest end is used",
        low,
        high,
        nominal.maximum,
    )


def check_extrapolation(parent: ParentCurve, cycles: Floats, sheet: Worksheet) -> None:
    sheet.warn(
        parent.extrapolates(cycles) & np.isfinite(cycles),
        "{:.3g} cycles is outside the points of material.sn_curve, whose end segment is extended",
        cycles,
    )
