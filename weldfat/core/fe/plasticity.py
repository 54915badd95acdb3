"""Von Mises plasticity with kinematic hardening, as layers in parallel: Besseling (1958).

Each layer is elastic and perfectly plastic, and all share the strain. Together they follow any
concave curve, unload by Masing's rule and remember earlier loops. The state is each layer's plastic
strain, so a step needs no iteration at a point.
"""

from dataclasses import dataclass

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.fe.strains import moduli
from weldfat.core.material.curves import CyclicCurve

MOST_PLASTIC_STRAIN = 0.2  # past which a curve is taken as flat
_FIRST_PLASTIC_STRAINS = (2e-6, 1e-5)  # of a curve's first two points; the first counts as yield
_THIRD_PLASTIC_STRAIN = 3e-5  # from which the points are evenly spaced on a log scale
_FREE_SURFACE_STRESS = 1e-6  # MPa; a normal stress below this counts as zero
_MOST_SURFACE_PASSES = 40  # each pass leaves at most two fifths of the normal stress


@dataclass(frozen=True)
class Layers:
    """Moduli, each layer's share of the shear modulus, and the elastic strain at which it yields.

    `shares` and `limits` are by layer and point. If they have one point, it stands for all.
    Strains and stresses are by component and point, and a state is by layer, component and point.
    """

    shear: Numbers
    bulk: Numbers
    shares: Floats
    limits: Floats

    @classmethod
    def through(cls, elastic_modulus: float, stresses: Floats, plastic_strains: Floats) -> "Layers":
        """The material whose curve joins these points, from first yield, and then is flat."""
        shear, bulk = moduli(elastic_modulus)
        strains = stresses / (3 * shear) + plastic_strains
        slopes = np.diff(stresses, prepend=0) / np.diff(strains, prepend=0)
        # One layer yields at each point, and the curve loses that layer's stiffness.
        shares = -np.diff(slopes, append=0) / (3 * shear)
        limits = np.sqrt(1.5) * strains
        return cls(shear, bulk, shares[:, None], limits[:, None])

    @classmethod
    def of_curve(cls, curve: CyclicCurve, count: int = 22) -> "Layers":
        """The material that follows a cyclic curve, in so many layers."""
        stresses, plastic_strains = curve_points(curve, count)
        return cls.through(float(curve.elastic_modulus), stresses, plastic_strains)

    def virgin(self, components: int, points: int) -> Floats:
        """The state before any load."""
        return np.zeros((len(self.shares), components, points))

    def respond(self, strain: Floats, plastic: Floats) -> Floats:
        """The stress at a strain that is reached in one step from the state `plastic`."""
        volume, trial, kept = self._radial_return(strain, plastic)
        stress = np.einsum("lp,lcp->cp", 2 * self.shear * self.shares * kept, trial)
        stress[:3] += self.bulk * volume
        return floats(stress)

    def advance(self, strain: Floats, plastic: Floats) -> Floats:
        """The state after that step."""
        _, trial, kept = self._radial_return(strain, plastic)
        return floats(plastic + (1 - kept)[:, None] * trial)

    def _radial_return(self, strain: Floats, plastic: Floats) -> tuple[Floats, Floats, Floats]:
        """The change of volume, each layer's trial strain, and its share that is elastic."""
        volume = strain[:3].sum(axis=0)
        deviator = strain.copy()
        deviator[:3] -= volume / 3
        trial = deviator - plastic
        size = np.sqrt(np.einsum("lcp,lcp->lp", trial, trial))
        kept = self.limits / np.maximum(size, self.limits)
        return volume, trial, kept

    def on_surface(self, strain: Floats, plastic: Floats) -> tuple[Floats, Floats]:
        """Strain and stress on a free surface normal to y, given the strains within the surface."""
        strain = strain.copy()
        for _ in range(_MOST_SURFACE_PASSES):
            stress = self.respond(strain, plastic)
            if np.abs(stress[1]).max() < _FREE_SURFACE_STRESS:
                break
            strain[1] -= stress[1] / (self.bulk + 4 * self.shear / 3)
        return strain, stress


def curve_points(curve: CyclicCurve, count: int) -> tuple[Floats, Floats]:
    """Stresses and plastic strains of a chain of lines that keeps close to the curve."""
    later_count = count - len(_FIRST_PLASTIC_STRAINS)
    later = np.geomspace(_THIRD_PLASTIC_STRAIN, MOST_PLASTIC_STRAIN, later_count)
    plastic = np.concatenate([_FIRST_PLASTIC_STRAINS, later])
    stresses = floats(curve.strength_coefficient * plastic**curve.hardening_exponent)
    return stresses, plastic - plastic[0]
