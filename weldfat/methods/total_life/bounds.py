"""Other versions of a joint, whose lives bound the one that `total-life` gives it."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from weldfat.core.arrays import Floats, Numbers

Version = TypeVar("Version")


class Bounds(NamedTuple, Generic[Version]):
    """Each is the method on the changed joint, or None where it does not apply.

    `untested` is the joint without its tests, for a site at which the specimens did not fail.
    `untreated` is the joint without its treatment, which never does harm.
    `tested` is a joint that the tests do hold for, where they can only shorten this one's life.
    `crack_share` is how far the joint is from that one: 0 for a flaw, and 1 for a crack.
    """

    untested: Version | None = None
    untreated: Version | None = None
    tested: Version | None = None
    crack_share: Numbers = 1.0

    def each(self, change: Callable[[Version], Version]) -> "Bounds[Version]":
        """The bounds with each version changed."""
        return Bounds(
            untested=None if self.untested is None else change(self.untested),
            untreated=None if self.untreated is None else change(self.untreated),
            tested=None if self.tested is None else change(self.tested),
            crack_share=self.crack_share,
        )

    def applied(
        self, life: Floats, life_by: Callable[[Version], Floats], proven_life: Callable[[], Floats]
    ) -> Floats:
        """The joint's own `life` within these bounds. All lives are in cycles, or all in passes.

        `proven_life` gives the part of it that this site outlived in the specimens.
        """
        if self.untested is not None:
            vouched_for = np.maximum(proven_life(), life_by(self.untested))
            life = np.minimum(life, vouched_for)
        if self.untreated is not None:
            life = np.maximum(life, life_by(self.untreated))
        if self.tested is not None:
            tested = life_by(self.tested)
            # A shallow crack keeps a share of what the tests give.
            between = tested ** (1 - self.crack_share) * life**self.crack_share
            life = np.where(life >= tested, tested, between)
        return life
