"""What a joint's model is given and gives back. Importing these loads no solver."""

from typing import NamedTuple

from weldfat.core.arrays import Floats
from weldfat.core.material.curves import CyclicCurve

DEFAULT_EDGES = 12


class Shape(NamedTuple):
    """One element of a `weldfat.core.notch.bead.Bead`, and the number of edges on its toe arc.

    A `contour` holds measured points as complex numbers: from the plate, which is level at y = 0,
    over the toe's foot at x = 0 and up the face.
    """

    type: str
    thickness: float
    toe_radius: float
    flank_angle: float
    length: float
    attachment_thickness: float = 0.0
    outer_diameter: float = 0.0
    edges: int = DEFAULT_EDGES
    penetration: float = 0.0
    undercut: float = 0.0
    contour: bytes = b""

    @property
    def is_tube(self) -> bool:
        return self.type == "tube-to-plate"

    @property
    def is_butt(self) -> bool:
        return self.type in ("butt", "single-butt")

    @property
    def directions(self) -> int:
        """How many displacements a node has. A tube's third is around the hoop."""
        return 3 if self.is_tube else 2

    @property
    def is_two_sided(self) -> bool:
        return self.type in ("butt", "cruciform", "load-carrying-cruciform")

    @property
    def foot(self) -> float:
        """x of the sharp toe, from the middle of the weld or the attachment."""
        return self.length / 2 if self.is_butt else self.attachment_thickness / 2 + self.length

    @property
    def surface(self) -> float:
        """y of the face with the toe: from the plate's middle, or from the tube's axis."""
        return (self.outer_diameter if self.is_tube else self.thickness) / 2


class Steel(NamedTuple):
    """A cyclic curve, and the nominal stress at which the section is taken to collapse."""

    elastic_modulus: float
    strength_coefficient: float
    hardening_exponent: float
    collapse_stress: float

    @property
    def curve(self) -> CyclicCurve:
        return CyclicCurve(self.elastic_modulus, self.strength_coefficient, self.hardening_exponent)


class Mix(NamedTuple):
    """Nominal stresses that act together."""

    axial: float = 0.0
    bending: float = 0.0
    torsion: float = 0.0

    def times(self, factor: float) -> "Mix":
        return Mix(factor * self.axial, factor * self.bending, factor * self.torsion)

    def towards(self, end: "Mix", share: float) -> "Mix":
        """The stresses at this share of the way to `end`."""
        return Mix(
            self.axial + share * (end.axial - self.axial),
            self.bending + share * (end.bending - self.bending),
            self.torsion + share * (end.torsion - self.torsion),
        )


class StressField(NamedTuple):
    """Stresses xx, yy, zz and xy (Mandel) at points of a section whose toe has x, y > 0."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    stress: tuple[tuple[float, ...], ...]


class NotchRamp(NamedTuple):
    """Stresses and strains over the nominal stress, with the loads on the last axis.

    `strains` are e1, e2, e3 and the one normal to the surface, where the shear strain is largest.
    `paths` are the largest principal stress at each `depth` below the toe.
    """

    nominal: Floats
    kt: Floats
    strains: Floats
    depth: Floats
    paths: Floats


class RelaxationRamp(NamedTuple):
    """The stress left at the toe after one cycle of each size, from zero."""

    nominal: Floats
    left: Floats
