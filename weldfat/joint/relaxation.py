"""What a load leaves of a joint's residual stress."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.loading.cycles import Cycle, Load
from weldfat.core.notch.relaxation import left_after_yield
from weldfat.errors import InputError
from weldfat.joint import plastic
from weldfat.joint.kf import held_toe_radius
from weldfat.joint.material.properties import yield_strength
from weldfat.joint.residual import has_residual_stress, initial_residual_stress
from weldfat.worksheet.sheet import Worksheet

NOTABLE_RELAXATION = 1.0  # MPa of lost residual stress, above which a note tells of it

_RELAXATION = "residual_stress.relaxation"
_MOST_STRESS = 3000  # MPa, which no steel holds
_NOTABLE = 0.1  # of the table's largest residual stress


class Relaxation(NamedTuple):
    """How a residual stress relaxes.

    `left` gives what a cycle of nominal stress leaves of the `initial` one. That is `known` for
    peaks between two stresses.
    """

    initial: Numbers
    left: Callable[[Cycle], Floats]
    source: str
    known: tuple[Numbers, Numbers] = (-np.inf, np.inf)
    check: Callable[[Cycle], None] = lambda _: None  # refuses a load that has no answer

    def lost(self, load: Load) -> Floats:
        """By how many MPa the load's peaks lower the residual stress."""
        return self.initial - self.left(load.relaxing)


def joint_relaxation(sheet: Worksheet, by_default: bool, has_kf: bool = True) -> Relaxation:
    """How the residual stress relaxes under a load, for a method that `has_kf` or not."""
    rule = sheet.value(_RELAXATION) if by_default or sheet.has(_RELAXATION) else "none"
    if not isinstance(rule, str):
        return _tabulated_relaxation(sheet)
    if rule == "fe":
        # A toe that is too sharp to raise Kf further must not relax more either.
        return fe_relaxation(sheet, held_toe_radius(sheet) if has_kf else None)
    initial = initial_residual_stress(sheet)
    if rule == "none" or not initial.any():
        return Relaxation(initial, lambda _: initial, "sr, which does not relax")
    strength = yield_strength(sheet)
    source = "sr, as far as it fits between the nominal stress and yield"
    return Relaxation(initial, partial(left_after_yield, initial, strength), source)


def _tabulated_relaxation(sheet: Worksheet) -> Relaxation:
    applied, left, *_ = sheet.points(_RELAXATION)
    order = np.argsort(applied)
    applied = applied[order]
    left = left[order]
    if (np.diff(applied) <= 0).any() or np.abs(left).max() > _MOST_STRESS:
        raise InputError(f"{_RELAXATION}: give one residual stress in MPa for each max_stress")
    unloaded = np.interp(0, applied, left)
    if has_residual_stress(sheet) and not sheet.has("welding") and applied[0] <= 0:
        difference = np.abs(initial_residual_stress(sheet) - unloaded)
        sheet.warn(
            difference > _NOTABLE * np.abs(left).max(),
            f"{_RELAXATION} starts from another residual stress than the case's, and is used as "
            "it is",
        )
    return Relaxation(
        unloaded,
        lambda nominal: np.interp(nominal.maximum, applied, left),
        f"from the table in {_RELAXATION}",
        (applied[0], applied[-1]),
    )


def fe_relaxation(sheet: Worksheet, radius: Floats | None = None) -> Relaxation:
    """The residual stress left at the toe by a cycle of the shape of the case's load."""
    ramps = plastic.relaxation_ramps(sheet, radius)
    carried = plastic.carried_stress(ramps)

    def left(cycle: Cycle) -> Floats:
        return ramps.evaluate(lambda ramp, peak: np.interp(peak, *ramp), cycle.peak)

    def check(cycle: Cycle) -> None:
        plastic.refuse_collapse(sheet, carried, cycle.peak)

    return Relaxation(initial_residual_stress(sheet), left, plastic.SOURCE, check=check)
