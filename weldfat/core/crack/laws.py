"""Rates of crack growth, from the highest and lowest K, the depth and a share of the threshold."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats

Law: TypeAlias = Callable[[Floats, Floats, Floats, Numbers], Floats]

# A by medium and level, for an exponent of 3. The mean in air is Gurney's, and unconfirmed;
# that in free corrosion lies as far below its upper bound.
PARIS = {
    "air": {"mean": 1.83e-13, "upper-bound": 5.21e-13},
    "free-corrosion": {"mean": 1.83e-13 * 2.3e-12 / 5.21e-13, "upper-bound": 2.3e-12},
}

# BS 7910 for welded joints: each stage's mean A, its A at two deviations, and m.
_TWO_STAGE = {
    "air": ((4.80e-18, 2.10e-17, 5.10), (5.86e-13, 1.29e-12, 2.88)),
    "free-corrosion": ((5.37e-14, 1.72e-13, 3.42), (5.67e-7, 7.48e-7, 1.11)),
}
WELD_THRESHOLD = 63.0  # in air, at any stress ratio


@dataclass(frozen=True)
class CodeLaw:
    """Paris's law, or with no coefficient BS 7910's two stages, on the range in tension."""

    coefficient: Numbers | None
    exponent: Numbers = 3.0
    threshold: Numbers = WELD_THRESHOLD
    medium: str = "air"
    upper_bound: bool = False

    def __call__(
        self, highest: Floats, lowest: Floats, depth: Floats, share: Numbers = 1.0
    ) -> Floats:
        span = np.maximum(highest - np.maximum(lowest, 0), 0)
        if self.coefficient is None:
            stages = _TWO_STAGE[self.medium]
            rate = np.minimum(*(stage[self.upper_bound] * span ** stage[2] for stage in stages))
        else:
            rate = self.coefficient * span**self.exponent
        return np.where(span <= share * self.threshold, 0.0, rate)


@dataclass(frozen=True)
class ShortCrackLaw:
    """Paris's law of exponent 3 on the open range, which falls away below a threshold.

    The threshold is lower for a crack near the `intrinsic_depth`: El Haddad et al. (1979). Growth
    slows there by the fourth power of the range, and does not stop, since the worst flaw of a real
    weld is not known to.
    """

    coefficient: Numbers
    long_threshold: Numbers
    intrinsic_depth: Numbers
    least_opening: Numbers

    def open_range(self, highest: Floats, lowest: Floats) -> Floats:
        """The part over which the crack is open, by Schijve (1981). A flaw never shuts entirely."""
        ratio = np.clip(lowest / np.maximum(highest, 1e-300), -1, 1)
        opened = np.maximum(highest, 0) * (1 - ratio) * (0.55 + ratio * (0.33 + 0.12 * ratio))
        return floats(np.maximum(opened, self.least_opening * (highest - lowest)))

    def threshold(self, depth: Floats) -> Floats:
        return floats(self.long_threshold * np.sqrt(depth / (depth + self.intrinsic_depth)))

    def __call__(
        self, highest: Floats, lowest: Floats, depth: Floats, share: Numbers = 1.0
    ) -> Floats:
        span = self.open_range(highest, lowest)
        with np.errstate(divide="ignore", over="ignore"):
            slowed = 1 + np.square(np.square(share * self.threshold(depth) / span))
        return floats(self.coefficient * span * span * span / slowed)
