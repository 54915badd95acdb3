"""Rates of crack growth, from the highest and lowest K, the depth and a share of the threshold."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from weldfat.core.arrays import TINY, Floats, Numbers, floats

Law: TypeAlias = Callable[[Floats, Floats, Floats, Numbers], Floats]

# A in da/dN = A dK^3, by medium and level. The mean in air is Gurney's, and is unconfirmed. The
# mean in free corrosion is taken to lie as far below its upper bound as that in air does.
PARIS = {
    "air": {"mean": 1.83e-13, "upper-bound": 5.21e-13},
    "free-corrosion": {"mean": 1.83e-13 * 2.3e-12 / 5.21e-13, "upper-bound": 2.3e-12},
}


class _Stage(NamedTuple):
    """One stage of da/dN = A dK^m: its mean A, its A at two standard deviations, and m."""

    mean: float
    upper_bound: float
    exponent: float

    def rate(self, span: Floats, is_upper_bound: bool) -> Floats:
        coefficient = self.upper_bound if is_upper_bound else self.mean
        return coefficient * span**self.exponent


# The two stages of BS 7910 for welded joints, by medium.
_TWO_STAGE = {
    "air": (_Stage(4.80e-18, 2.10e-17, 5.10), _Stage(5.86e-13, 1.29e-12, 2.88)),
    "free-corrosion": (_Stage(5.37e-14, 1.72e-13, 3.42), _Stage(5.67e-7, 7.48e-7, 1.11)),
}
WELD_THRESHOLD = 63.0  # N/mm^1.5, in air and at any stress ratio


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
            first, second = _TWO_STAGE[self.medium]
            rate = np.minimum(
                first.rate(span, self.upper_bound), second.rate(span, self.upper_bound)
            )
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
        ratio = np.clip(lowest / np.maximum(highest, TINY), -1, 1)
        opened = np.maximum(highest, 0) * (1 - ratio) * (0.55 + ratio * (0.33 + 0.12 * ratio))
        return floats(np.maximum(opened, self.least_opening * (highest - lowest)))

    def threshold(self, depth: Floats) -> Floats:
        """The threshold of the open range, for a crack of this depth."""
        return floats(self.long_threshold * np.sqrt(depth / (depth + self.intrinsic_depth)))

    def __call__(
        self, highest: Floats, lowest: Floats, depth: Floats, share: Numbers = 1.0
    ) -> Floats:
        span = self.open_range(highest, lowest)
        # The powers are written as products, which are much faster.
        with np.errstate(divide="ignore", over="ignore"):
            slowed = 1 + np.square(np.square(share * self.threshold(depth) / span))
        return floats(self.coefficient * span * span * span / slowed)
