"""Normal and shear stress together, from the life that each would give alone."""

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.codes.catalogue import Detail
from weldfat.core.roots import solve_bracketed

_NEGLIGIBLE = 1e-12  # of the other stress
# In the logarithm of the ratio of the two squares.
_REACH = 40.0
_ALONE = 60.0


def added_damages(by_normal: Floats, by_shear: Floats) -> Floats:
    return 1 / (1 / by_normal + 1 / by_shear)


def gough_pollard(
    normal: Detail,
    by_normal: Floats,
    shear: Detail,
    by_shear: Floats,
    comparison: Floats | float = 1.0,
) -> Floats:
    """The life at which the squares of the two utilisations add up to the `comparison` value."""
    # The untreated range that gives the same life carries any improvement along.
    normal_range = normal.curve.strength(by_normal)
    shear_range = shear.curve.strength(by_shear)

    def excess(log_life: Floats) -> Floats:
        """In logarithms, where it is nearly straight."""
        normal_use, shear_use = (
            stress * np.exp(-detail.curve.log_strength(log_life))
            for detail, stress in ((normal, normal_range), (shear, shear_range))
        )
        return np.log(np.maximum(normal_use**2 + shear_use**2, 1e-300) / comparison)

    alone = np.minimum(by_normal, by_shear)
    is_endless = alone == np.inf  # neither stress does any damage
    longest = np.log(np.where(is_endless, 1.0, alone))
    both = np.exp(solve_bracketed(excess, longest - 17, longest + 1e-9))
    return np.where(is_endless, np.inf, both)


def gough_pollard_damage(
    normal: Detail,
    by_normal: Floats,
    shear: Detail,
    by_shear: Floats,
    counts: Floats,
    comparison: Floats | float = 1.0,
) -> Floats:
    """The same rule over a whole duty: the damage of each cycle, with those on the first axis.

    A stress's utilisation is the share of its strength that it takes: divided by that, its own
    cycles would use up the life by Miner's sum. It does not matter which cycles come together.
    """
    normal_curve = normal.of_load(True)
    shear_curve = shear.of_load(True)
    normal_ranges = np.where(by_normal == np.inf, 0.0, normal_curve.strength(by_normal))
    shear_ranges = np.where(by_shear == np.inf, 0.0, shear_curve.strength(by_shear))

    def shares(log_ratio: Floats) -> tuple[Floats, Floats]:
        """Of the comparison value, which the squares of the two utilisations take."""
        return 1 / (1 + np.exp(-log_ratio)), 1 / (1 + np.exp(log_ratio))

    def damages(log_ratio: Floats) -> tuple[Floats, Floats]:
        normal_share, shear_share = shares(log_ratio)
        normal_lives = normal_curve.cycles(normal_ranges / np.sqrt(comparison * normal_share))
        shear_lives = shear_curve.cycles(shear_ranges / np.sqrt(comparison * shear_share))
        return counts[:, None] / normal_lives, counts[:, None] / shear_lives

    def excess(log_ratio: Floats) -> Floats:
        normal_damage, shear_damage = damages(log_ratio)
        return floats(np.log(normal_damage.sum(axis=0)) - np.log(shear_damage.sum(axis=0)))

    # A stress that is absent, or next to it, leaves the whole ellipse to the other.
    widest_normal = normal_ranges.max(axis=0, initial=0)
    widest_shear = shear_ranges.max(axis=0, initial=0)
    is_normal_alone = widest_shear <= _NEGLIGIBLE * widest_normal
    is_shear_alone = widest_normal <= _NEGLIGIBLE * widest_shear
    guess = 2 * np.log(widest_normal / widest_shear)
    log_ratio = solve_bracketed(excess, guess - _REACH, guess + _REACH, 1e-10)
    log_ratio = np.select([is_normal_alone, is_shear_alone], [_ALONE, -_ALONE], log_ratio)
    normal_share, shear_share = shares(log_ratio)
    normal_damage, shear_damage = damages(log_ratio)
    normal_damage = np.where(is_shear_alone, 0.0, normal_share * normal_damage)
    shear_damage = np.where(is_normal_alone, 0.0, shear_share * shear_damage)
    return floats(normal_damage + shear_damage)
