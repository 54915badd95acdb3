"""How the stated channels act on one face of a joint."""

from dataclasses import replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.loading.cycles import NO_CYCLE, Load, Quarter, Weights
from weldfat.core.loading.misalignment import Misalignment

Face: TypeAlias = Literal["front", "back"]


class Side(NamedTuple):
    """A face, and the sense in which misalignment bends it: 1 adds to the axial stress.

    Stated bending is positive on the front face. No case says which way a joint is misaligned.
    """

    face: Face
    sense: Numbers = 1.0

    @property
    def bending_sign(self) -> float:
        return 1.0 if self.face == "front" else -1.0


FRONT = Side("front")


class View(NamedTuple):
    """`slope` is the bending that the misalignment adds for each unit of axial stress."""

    side: Side
    misalignment: Misalignment | None = None
    slope: Numbers = 0.0

    def on_stated(self, weights: Weights) -> Weights:
        """A site's factors on the stated channels, from those on the stresses at its face."""
        axial = weights.axial + weights.bending * self.slope
        return Weights(axial, weights.bending * self.side.bending_sign)

    def turned(self, load: Load) -> Load:
        """The stated load, with its bending as this face has it."""
        if self.side.face == "front" or load.bending is NO_CYCLE:
            return load
        load = replace(load, bending=NO_CYCLE - load.bending)
        if load.quarter is None:
            return load
        return replace(load, quarter=Quarter(load.quarter.axial, -load.quarter.bending))

    def seen(self, load: Load) -> Load:
        """The stated load as this face has it, with the bending that misalignment adds."""
        load = self.turned(load)
        return self.misalignment.apply(load) if self.misalignment else load

    def within(self, lowest: Floats) -> "View":
        """For a load whose axial stress falls to `lowest`, and no further within the life.

        Where that buckles the plate the kink is left out, so that the rest can be calculated. The
        caller must ask `Misalignment.buckles`.
        """
        if self.misalignment is None:
            return self
        kink = np.where(self.misalignment.buckles(lowest), 0.0, self.misalignment.kink)
        return self._replace(misalignment=self.misalignment._replace(kink=kink, lowest=lowest))
