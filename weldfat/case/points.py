"""A structure as a list of points, each with its stress for each unit load.

Whatever gives the points, such as a finite-element model, fills this record. From there on, one
path takes them to lives, the worst point, the plot and the report.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, Mask
from weldfat.core.loading.recording import Recording
from weldfat.results import POINT_FIELDS, Column, MeshField, Message


class Places(NamedTuple):
    """Where the points of one seam are, and how their plate lies.

    `position` is in the source's own unit. `direction` points along the plate away from the toe,
    and `normal` out of the plate. These three are by point and axis.
    """

    seam: str
    number: Ints  # along the seam, from 0
    position: Floats
    distance: Floats  # mm along the seam
    thickness: Floats  # mm
    direction: Floats
    normal: Floats

    def take(self, index: Ints) -> "Places":
        return Places(
            self.seam,
            self.number[index],
            self.position[index],
            self.distance[index],
            self.thickness[index],
            self.direction[index],
            self.normal[index],
        )

    def fields(self) -> dict[str, Column]:
        """The same as fields of the records."""
        columns = (
            np.full(len(self.number), self.seam, dtype=object),
            self.number.astype(object),
            *self.position.T,
            self.distance,
            self.thickness,
            *self.direction.T,
            *self.normal.T,
        )
        return dict(zip(POINT_FIELDS, columns, strict=True))


class Doubt(NamedTuple):
    """A warning, and the points for which it holds."""

    text: str
    where: Mask


class Structure(NamedTuple):
    """What all the points of a structure share."""

    factors: Recording  # on each unit load, in time; a constant amplitude has two instants
    is_history: bool
    load_key: str  # the key of those loads, for messages
    messages: Sequence[Message]  # about those loads
    choices: Mapping[str, str]  # the keys that choose how the stress was found, and what each does
    used_keys: frozenset[str]  # all that the source has taken from the case
    largest_spread: float  # MPa: the largest standard deviation of any stress at any point
    surface: Callable[[], MeshField]  # for a picture


class Points(NamedTuple):
    """Some points of one seam of a structure.

    `stress` is in MPa for a factor of 1. Its axes are the point, the kind of stress (membrane,
    bending, shear, and parallel to the seam) and the load.
    """

    structure: Structure
    places: Places
    stress: Floats
    spread_across: float  # MPa: the largest standard deviation of the stress across this seam
    doubts: Sequence[Doubt]

    def take(self, index: Ints) -> "Points":
        """Some of the points; an index may repeat."""
        doubts = [Doubt(doubt.text, doubt.where[index]) for doubt in self.doubts]
        places = self.places.take(index)
        return self._replace(places=places, stress=self.stress[index], doubts=doubts)
