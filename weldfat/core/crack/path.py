"""A crack's way through a joint: its depths, and K at each for a stress of 1."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.crack.fracture import Resistance
from weldfat.core.crack.shape import DEEPEST, Front
from weldfat.core.crack.solutions import frank_fisher, maddox_mk
from weldfat.core.crack.weights import deepest_weights, fading_moments, moments
from weldfat.core.loading.cycles import Weights
from weldfat.core.notch.root import Root

STEPS = 65  # The depths along a path. Simpson's rule needs an odd number.
_RAISED_DEPTH = 1.0  # mm, over which a raised stress at the surface fades by a factor of e
_MK_SURFACE_DEPTH = 0.15  # mm, at which Mk is read for the surface point
_ROOT_END = 0.9  # of the way from the plate's middle to the weld's toe on the cross plate


class CrackPath(NamedTuple):
    """A crack at each of its depths. Every array is by step and joint.

    `aspect` is the depth over half the length at the surface. `axial` and `bending` are K under
    those stresses, `uniform` is K under a residual stress that acts at all depths, and `fading` is
    K under one that fades below the surface. Each is for a stress of 1.

    Where two stresses cancel at the deepest point and not at the surface, the crack lengthens and
    so goes on. Only a share of the threshold then holds it.
    """

    depth: Floats
    aspect: Floats
    axial: Floats
    bending: Floats
    uniform: Floats
    fading: Floats
    threshold_share: Floats
    resistance: Resistance | None = None

    @property
    def log_step(self) -> Floats:
        """The even step in the natural logarithm of the depth, by joint."""
        return floats(np.log(self.depth[1] / self.depth[0]))

    def weights(self, step: int) -> Weights:
        """The crack's factors on axial and bending stress at one depth, as a vector of length 1."""
        angle = np.arctan2(self.bending[step], self.axial[step])
        return Weights(np.cos(angle), np.sin(angle))


def crack_depths(initial: Numbers, final: Numbers) -> Floats:
    """The depths of a path, by step and joint, each the same multiple of the one before."""
    return floats(np.geomspace(initial, final, STEPS))


def plate_moments(
    depth: Floats, thickness: Numbers, length: Numbers, raised: Sequence[Numbers] = (1.0, 1.0)
) -> Floats:
    """Moments of axial and bending stress at a toe that has no model: a plate's, times Mk.

    `raised` has a factor on each of the two at the surface. The result is by load, and then as
    `moments` gives it.
    """
    raised_axial, raised_bending = raised

    def axial_stress(x: Floats) -> Floats:
        return surface_factor(x, raised_axial, _RAISED_DEPTH)

    def bending_stress(x: Floats) -> Floats:
        return surface_factor(x, raised_bending, _RAISED_DEPTH) * (1 - 2 * x / thickness)

    depth_by_point = np.array([depth, np.minimum(depth, _MK_SURFACE_DEPTH)])
    u = depth_by_point[:, None] / thickness
    axial = moments(axial_stress, depth) * maddox_mk(u, length / thickness, bending=False)
    bending = moments(bending_stress, depth) * maddox_mk(u, length / thickness, bending=True)
    return floats([axial, bending])


def surface_factor(depth: Floats, at_surface: Numbers, reach: Numbers) -> Floats:
    """A factor on the stress that fades to 1 below the surface."""
    return floats(1 + (at_surface - 1) * np.exp(-depth / reach))


def toe_path(
    depth: Floats,
    thickness: Floats,
    loads: Floats,
    mix: Floats,
    aspect: Floats,
    fading_depth: Floats,
    grows_freely: bool,
) -> CrackPath:
    """A half-elliptical crack, which starts with this `aspect` and keeps it unless it grows freely.

    `loads` are the moments of axial and of bending stress at each depth. The `mix` of the load is
    its axial amplitude, the bending in phase with that, and the bending that is not.
    """
    u = depth / thickness
    if grows_freely:
        aspects, threshold_shares = Front(u, loads, mix).follow(depth, aspect)
    else:
        aspects = np.tile(aspect, (len(depth), 1))
        threshold_shares = np.ones_like(depth)
    weights = deepest_weights(u, aspects)

    def intensity(stress_moments: Floats) -> Floats:
        return floats((weights * stress_moments).sum(axis=0))

    axial_moments, bending_moments = loads[:, DEEPEST]
    return CrackPath(
        depth=depth,
        aspect=aspects,
        axial=intensity(axial_moments),
        bending=intensity(bending_moments),
        uniform=intensity(fading_moments(depth, np.inf)),
        fading=intensity(fading_moments(depth, fading_depth)),
        threshold_share=threshold_shares,
    )


def root_path(root: Root) -> CrackPath:
    """The unfused root of a load-carrying cruciform, growing into the welds.

    Bending acts on it with t / 3(t + leg) of its size, which follows from IIW's factors for
    misalignment at the root and at the toe. K is zero where the root is fused.
    """
    thickness = root.thickness
    leg = root.leg
    start = np.where(root.exists, root.gap, thickness) / 2
    depth = crack_depths(start, _ROOT_END * leg + thickness / 2)
    stress = np.where(root.exists, 1.0, 0.0)
    axial = stress * frank_fisher(depth, thickness, leg) * np.sqrt(np.pi * depth)
    return CrackPath(
        depth=depth,
        aspect=np.zeros_like(depth),
        axial=axial,
        bending=axial * thickness / (3 * (thickness + leg)),
        uniform=axial,
        fading=np.zeros_like(depth),
        threshold_share=np.ones_like(depth),
    )
