"""A crack's way through a joint: its depths, and K at each for a stress of 1."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.crack.fracture import Resistance
from weldfat.core.crack.solutions import frank_fisher, maddox_mk
from weldfat.core.crack.weights import deepest_weights, fading_moments, moments, surface_weights
from weldfat.core.loading.cycles import Weights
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

    def weights(self, step: int) -> Weights:
        """The crack's factors on axial and bending stress at one depth, as a vector of length 1."""
        angle = np.arctan2(self.bending[step], self.axial[step])
        return Weights(np.cos(angle), np.sin(angle))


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
    mix: Floats,
    aspect: Floats,
    fading_depth: Floats,
    grows_freely: bool,
) -> CrackPath:
    """A half-elliptical crack. `loads` are the moments of axial and bending stress at each depth.

    Its shape follows from Paris's law with exponent 3 at both ends of its axes, and so is the same
    at every size of load. The `mix` of the load is its axial amplitude, the bending in phase with
    that, and the bending that is not.
    """
    u, aspects = depth / thickness, np.tile(aspect, (len(depth), 1))
    in_phase = mix[0] * loads[0] + mix[1] * loads[1]

    def amplitude(weights: Floats, point: int, step: int) -> Floats:
        """Of K, at the deepest point (0) or at the surface (1)."""
        together = (weights * in_phase[point, :, step]).sum(axis=0)
        if not mix[2].any():
            return floats(np.abs(together))
        apart = mix[2] * (weights * loads[1, point, :, step]).sum(axis=0)
        return floats(np.hypot(together, apart))

    def widening(step: int, shape: Floats) -> Floats:
        deep = amplitude(deepest_weights(u[step], shape), 0, step)
        surface = _SURFACE_CLOSURE * amplitude(surface_weights(u[step], shape), 1, step)
        return floats(np.minimum(surface / np.maximum(deep, 1e-12), 30) ** 3)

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
