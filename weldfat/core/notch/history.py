"""The loops at a notch under a load history, by Masing's rule with material memory."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, in_blocks
from weldfat.core.loading.memory import Branches, accumulate
from weldfat.core.material.curves import CyclicCurve
from weldfat.core.notch.loop import Loop
from weldfat.core.notch.rules import Rule, neuber_stress


def history_loops(
    curve: CyclicCurve, branches: Branches, elastic: Floats, residual: Numbers, rule: Rule
) -> Loop:
    """Each closed loop, given the elastic notch stress at each reversal, on the first axis.

    The first reversal is the largest |L + sr|, and lies where the rule puts it. Every other one
    lies on the doubled curve from its origin, so an overload shifts all the loops within it.
    """
    origin = branches.origin

    def half_changes_of(reversals: slice) -> Floats:
        """Half the change in local stress from each reversal's origin to the reversal."""
        return neuber_stress(curve, (elastic[reversals] - elastic[origin[reversals]]) / 2)

    half_changes = in_blocks(half_changes_of, len(origin))
    first_peak = rule(curve, elastic[0], residual)
    from_first_peak = 2 * accumulate(half_changes, origin)[branches.opens]
    swing = half_changes[branches.turns]  # A loop's far tip hangs from the tip that opened it.
    amplitude = np.abs(swing)
    return Loop(
        side=np.where(swing > 0, -1.0, 1.0),
        peak_load=elastic[branches.opens],
        peak_stress=first_peak + from_first_peak,
        stress_amplitude=amplitude,
        strain_amplitude=curve.strain(amplitude),
    )
