"""Normal and shear stress together, from the life that each would give alone."""

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.codes.detail import Detail
from weldfat.core.roots import solve_bracketed

_TINY = 1e-300  # keeps a utilisation of zero out of a logarithm

# The search for a life under both stresses, in the natural logarithm of the life. It reaches from
# the shorter of the two lives alone down to 1 in 24 million of that.
_LIFE_REACH = 17
_LIFE_MARGIN = 1e-9  # above that life, for rounding

# The search for the two stresses' shares of the ellipse, in the natural logarithm of their ratio.
_SHARE_REACH = 40.0  # on each side of the first guess
_SHARE_TOLERANCE = 1e-10
_ALONE = 60.0  # at this value, one stress has the whole ellipse to the last digit
_NEGLIGIBLE = 1e-12  # a stress is taken as absent if it is this share of the other, or less


def added_damages(by_normal: Floats, by_shear: Floats) -> Floats:
    """The life at which the damages of the two stresses add up to 1."""
    return 1 / (1 / by_normal + 1 / by_shear)


def gough_pollard(
    normal: Detail,
    by_normal: Floats,
    shear: Detail,
    by_shear: Floats,
    comparison: Floats | float = 1.0,
) -> Floats:
    """The life at which the squares of the two utilisations add up to the `comparison` value."""
    # These are the ranges that give the same lives on the plain curves, so any credit is in them.
    normal_range = normal.curve.strength(by_normal)
    shear_range = shear.curve.strength(by_shear)

    def excess(log_life: Floats) -> Floats:
        """The logarithm of the sum of squares over its limit. In log life it is near a line."""
        normal_use = normal_range * np.exp(-normal.curve.log_strength(log_life))
        shear_use = shear_range * np.exp(-shear.curve.log_strength(log_life))
        return np.log(np.maximum(normal_use**2 + shear_use**2, _TINY) / comparison)

    alone = np.minimum(by_normal, by_shear)
    is_endless = alone == np.inf  # neither stress does any damage
    longest = np.log(np.where(is_endless, 1.0, alone))
    both = np.exp(solve_bracketed(excess, longest - _LIFE_REACH, longest + _LIFE_MARGIN))
    return np.where(is_endless, np.inf, both)


def gough_pollard_damage(
    normal: Detail,
    by_normal: Floats,
    shear: Detail,
    by_shear: Floats,
    counts: Floats,
    comparison: Floats | float = 1.0,
) -> Floats:
    """The damage of each cycle of a duty, by the same rule. Arrays are by cycle and joint.

    A stress's utilisation is the share of its strength that it takes: divided by that, its own
    cycles would use up the life by Miner's sum. It does not matter which cycles come together.
    """
    normal_curve = normal.variable_curve
    shear_curve = shear.variable_curve
    normal_ranges = np.where(by_normal == np.inf, 0.0, normal_curve.strength(by_normal))
    shear_ranges = np.where(by_shear == np.inf, 0.0, shear_curve.strength(by_shear))

    def shares(log_ratio: Floats) -> tuple[Floats, Floats]:
        """The shares of the comparison value that the two squared utilisations take."""
        normal_share = 1 / (1 + np.exp(-log_ratio))
        shear_share = 1 / (1 + np.exp(log_ratio))
        return normal_share, shear_share

    def damages(log_ratio: Floats) -> tuple[Floats, Floats]:
        """The damage of each cycle by each stress, were that stress allowed only its share."""
        normal_share, shear_share = shares(log_ratio)
        normal_lives = normal_curve.cycles(normal_ranges / np.sqrt(comparison * normal_share))
        shear_lives = shear_curve.cycles(shear_ranges / np.sqrt(comparison * shear_share))
        return counts[:, None] / normal_lives, counts[:, None] / shear_lives

    def excess(log_ratio: Floats) -> Floats:
        """This is zero where the two stresses use up their shares at the same life."""
        normal_damage, shear_damage = damages(log_ratio)
        return floats(np.log(normal_damage.sum(axis=0)) - np.log(shear_damage.sum(axis=0)))

    # A stress that is absent, or next to it, leaves the whole ellipse to the other.
    widest_normal = normal_ranges.max(axis=0, initial=0)
    widest_shear = shear_ranges.max(axis=0, initial=0)
    is_normal_alone = widest_shear <= _NEGLIGIBLE * widest_normal
    is_shear_alone = widest_normal <= _NEGLIGIBLE * widest_shear
    guess = 2 * np.log(widest_normal / widest_shear)
    log_ratio = solve_bracketed(
        excess, guess - _SHARE_REACH, guess + _SHARE_REACH, _SHARE_TOLERANCE
    )
    log_ratio = np.select([is_normal_alone, is_shear_alone], [_ALONE, -_ALONE], log_ratio)
    normal_share, shear_share = shares(log_ratio)
    normal_damage, shear_damage = damages(log_ratio)
    normal_damage = np.where(is_shear_alone, 0.0, normal_share * normal_damage)
    shear_damage = np.where(is_normal_alone, 0.0, shear_share * shear_damage)
    return floats(normal_damage + shear_damage)
