"""A crack's way through a joint: its depths, and K at each for a stress of 1."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.crack.fracture import Resistance
from weldfat.core.crack.solutions import frank_fisher, maddox_mk
from weldfat.core.crack.weights import deepest_weights, fading_moments, moments, surface_weights
from weldfat.core.notch.root import Root

STEPS = 65
_SURFACE_CLOSURE = 0.9  # on K at the surface, where the crack stays shut longer: Newman and Raju
_MK_SURFACE_DEPTH = 0.15  # mm, at which Mk is read for the surface point
_ROOT_END = 0.9  # of the way from the plate's middle to the weld's toe on the cross plate


class CrackPath(NamedTuple):
    """By step and joint. After the aspect come K under axial and bending stress, under a uniform
    residual stress, and under one that fades below the surface."""

    depth: Floats
    aspect: Floats
    axial: Floats
    bending: Floats
    uniform: Floats
    fading: Floats
    resistance: Resistance | None = None


def crack_depths(initial: Numbers, final: Numbers) -> Floats:
    return floats(np.geomspace(initial, final, STEPS))


def plate_moments(
    depth: Floats, thickness: Numbers, length: Numbers, raised: Sequence[Numbers] = (1.0, 1.0)
) -> Floats:
    """Moments of axial and bending stress at a toe that has no model: a plate's, times Mk.

    Each is `raised` at the surface.
    """
    plain = (
        moments(lambda x: surface_factor(x, raised[0], 1.0), depth),
        moments(lambda x: surface_factor(x, raised[1], 1.0) * (1 - 2 * x / thickness), depth),
    )
    u = np.array([depth, np.minimum(depth, _MK_SURFACE_DEPTH)])[:, None] / thickness
    return floats(
        [part * maddox_mk(u, length / thickness, bool(i)) for i, part in enumerate(plain)]
    )


def surface_factor(depth: Floats, at_surface: Numbers, reach: Numbers) -> Floats:
    """A factor on the stress that fades to 1 below the surface."""
    return floats(1 + (at_surface - 1) * np.exp(-depth / reach))


def toe_path(
    depth: Floats,
    thickness: Floats,
    loads: Floats,
    bending_share: Floats,
    aspect: Floats,
    fading_depth: Floats,
    grows_freely: bool,
) -> CrackPath:
    """A half-elliptical crack. `loads` are the moments of axial and bending stress at each depth.

    Its shape follows from Paris's law with exponent 3 at both ends of its axes, and so is the same
    at every size of load.
    """
    u, aspects = depth / thickness, np.tile(aspect, (len(depth), 1))
    mixed = (1 - bending_share) * loads[0] + bending_share * loads[1]

    def widening(step: int, shape: Floats) -> Floats:
        deep = (deepest_weights(u[step], shape) * mixed[0, :, step]).sum(axis=0)
        surface = _SURFACE_CLOSURE * (surface_weights(u[step], shape) * mixed[1, :, step]).sum(
            axis=0
        )
        return floats(np.clip(surface / np.maximum(deep, 1e-12), 0, 30) ** 3)

    for step in range(len(depth) - 1) if grows_freely else ():
        before, after, shape = depth[step], depth[step + 1], aspects[step]
        rate = widening(step, shape)
        guess = after * shape / (before + shape * rate * (after - before))
        rate = (rate + widening(step + 1, guess)) / 2
        aspects[step + 1] = np.minimum(
            after * shape / (before + shape * rate * (after - before)), 2
        )
    weights = deepest_weights(u, aspects)
    parts = (*loads[:, 0], *(fading_moments(depth, reach) for reach in (np.inf, fading_depth)))
    return CrackPath(depth, aspects, *((weights * part).sum(axis=0) for part in parts))


def root_path(root: Root) -> CrackPath:
    """The unfused root of a load-carrying cruciform, growing into the welds.

    Bending acts on it with t / 3(t + leg) of its size, which follows from IIW's factors for
    misalignment at the root and at the toe. K is zero where the root is fused.
    """
    thickness, leg = root.thickness, root.leg
    start = np.where(root.exists, root.gap, thickness) / 2
    depth = crack_depths(start, _ROOT_END * leg + thickness / 2)
    axial = root.exists * frank_fisher(depth, thickness, leg) * np.sqrt(np.pi * depth)
    bending = axial * thickness / (3 * (thickness + leg))
    return CrackPath(depth, 0 * depth, axial, bending, axial, 0 * depth)
