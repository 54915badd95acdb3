"""Normal and shear stress together, from the life that each would give alone."""

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.codes.catalogue import Detail
from weldfat.core.roots import solve_bracketed


def added_damages(by_normal: Floats, by_shear: Floats) -> Floats:
    return 1 / (1 / by_normal + 1 / by_shear)


def gough_pollard(
    normal: Detail,
    by_normal: Floats,
    shear: Detail,
    by_shear: Floats,
    among_others: bool,
    comparison: Floats | float = 1.0,
) -> Floats:
    """The life at which the squares of the two utilisations add up to the `comparison` value."""
    # The untreated range that gives the same life carries any improvement along.
    normal_range = normal.of_load(among_others).strength(by_normal)
    shear_range = shear.of_load(among_others).strength(by_shear)

    def excess(log_life: Floats) -> Floats:
        """In logarithms, where it is nearly straight."""
        normal_use, shear_use = (
            stress * np.exp(-detail.of_load(among_others).log_strength(log_life))
            for detail, stress in ((normal, normal_range), (shear, shear_range))
        )
        return np.log(np.maximum(normal_use**2 + shear_use**2, 1e-300) / comparison)

    alone = np.minimum(by_normal, by_shear)
    longest = np.log(np.where(np.isfinite(alone), alone, 1.0))
    both = np.exp(solve_bracketed(excess, longest - 17, longest + 1e-9))
    return np.where(np.isfinite(alone), both, alone)
