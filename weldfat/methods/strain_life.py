"""Crack initiation from the local stress and strain at the toe: Goo and Yang (2006)."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, in_blocks
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.rainflow import Counted
from weldfat.core.loading.service import ServiceLoad
from weldfat.core.notch.loop import Loop
from weldfat.joint.material.constants import strain_life_curve
from weldfat.methods.method import Damage, Duty, Method
from weldfat.methods.shared.toe import Toe
from weldfat.worksheet.sheet import Worksheet

# Each model's equation and its source. `StrainLife.equation` fills in the symbols.
_EQUATIONS = {
    "swt": (
        "{peak} * ea * E = sf'^2 * (2 * {life})^(2 * b) + sf' * ef' * E * (2 * {life})^(b + c)",
        "Smith, Watson and Topper (1970)",
    ),
    "morrow": (
        "ea = (sf' - {mean}) / E * (2 * {life})^b + ef' * (2 * {life})^c",
        "Morrow (1968)",
    ),
    "none": (
        "ea = sf' / E * (2 * {life})^b + ef' * (2 * {life})^c",
        "Coffin (1954) and Manson (1953)",
    ),
}


class StrainLife(Method):
    """The stable loop at the toe, read against the strain-life curve."""

    follows_order = True

    def __init__(self, sheet: Worksheet) -> None:
        self.curve = strain_life_curve(sheet)
        self.toe = Toe(sheet)
        self.mean_stress_model = sheet.choice("analysis.mean_stress_model")

    def equation(self, peak: str = "smax", mean: str = "sm", life: str = "N") -> tuple[str, str]:
        """The curve's equation in these symbols, and its source."""
        template, source = _EQUATIONS[self.mean_stress_model]
        return template.format(peak=peak, mean=mean, life=life), source

    def weights(self, slope: Numbers) -> Weights:
        return self.toe.weights

    def residual_stress_lost(self, load: Load) -> Numbers:
        return self.toe.residual - self.toe.remaining(self.toe.loop(load))

    def cycles(self, load: Load) -> Floats:
        return self._loop_cycles(self.toe.loop(load))

    def damage(self, service: ServiceLoad) -> Damage:
        """A history is followed with material memory. A spectrum has no order to follow."""
        signal = service.signal
        if signal.points is None or len(signal.points) < 2:
            return super().damage(service)
        # The toe's memory begins at the extreme that is further from -sr. For each joint that is
        # either the signal's highest point or its lowest.
        starts_in_tension = self.toe.elastic(service.envelope).mean + self.toe.residual >= 0
        from_highest = starts_in_tension == service.count.rises
        starts = np.unique(from_highest).tolist()
        damage = np.zeros((1, 1))
        for start in starts:
            branches = signal.branches(start)
            done = self._loop_damage(self.toe.history_loops(service, branches))
            opening = branches.points[branches.opens]
            turning = branches.points[branches.turns]
            high = np.maximum(opening, turning)
            low = np.minimum(opening, turning)
            if len(starts) > 1:  # both starts must list the loops in the same order
                order = np.lexsort((low, high))
                high = high[order]
                low = low[order]
                done = done[order]
            damage = np.where(from_highest == start, done, damage)
        counts = np.full(len(high), signal.repeats)
        return Damage(Counted(high, low, counts), signal.repeats * damage)

    def _loop_damage(self, loops: Loop) -> Floats:
        """The damage of each loop, by loop and joint."""

        def of_rows(rows: slice) -> Floats:
            block = Loop(**{name: values[rows] for name, values in vars(loops).items()})
            return 1 / self._loop_cycles(block)

        return in_blocks(of_rows, len(loops.side))

    def _loop_cycles(self, loop: Loop) -> Floats:
        if self.mean_stress_model == "swt":
            return self.curve.swt_cycles(loop.strain_amplitude, loop.max_stress)
        mean = loop.mean_stress if self.mean_stress_model == "morrow" else 0.0
        return self.curve.morrow_cycles(loop.strain_amplitude, mean)

    def explain(self, load: Load, sheet: Worksheet) -> Floats:
        loop = self.toe.explain(load, sheet)
        if self.mean_stress_model == "swt":
            sheet.warn(
                loop.max_stress <= 0,
                "the toe never sees tension (local peak {:.0f} MPa), so SWT predicts no failure; "
                'compare analysis.mean_stress_model = "morrow"',
                loop.max_stress,
            )
        formula, source = self.equation()
        return sheet.step("cycles", "N", self._loop_cycles(loop), "cycles", formula, source)

    def explain_damage(self, duty: Duty, sheet: Worksheet) -> None:
        if duty.services["toe"].signal.points is None:
            sheet.note("a spectrum has no order, so each block has the loop of its own load alone")
