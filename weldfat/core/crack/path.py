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
_MOST_WIDENING = 30.0  # the relative growth in length, over that in depth, that is followed
_LONG = 1e-3  # the aspect of a crack that can get no longer
_MK_SURFACE_DEPTH = 0.15  # mm, at which Mk is read for the surface point
_ROOT_END = 0.9  # of the way from the plate's middle to the weld's toe on the cross plate


class CrackPath(NamedTuple):
    """By step and joint. After the aspect come K under axial and bending stress, under a uniform
    residual stress, and under one that fades below the surface.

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

    is_opposed = mix[0] * mix[1] < 0

    def amplitudes(weights: Floats, point: int, step: int) -> tuple[Floats, Floats]:
        """Of K at the deepest point (0) or the surface (1), and the share that does not cancel."""
        together = (weights * in_phase[point, :, step]).sum(axis=0)
        if not mix[2].any() and not is_opposed.any():
            return np.abs(together), floats(1.0)
        axial, bending = (weights * loads[:, point, :, step]).sum(axis=1)
        amplitude = np.hypot(together, mix[2] * bending)
        added = np.abs(mix[0] * axial) + np.hypot(mix[1], mix[2]) * np.abs(bending)
        return amplitude, np.where(is_opposed, amplitude / np.maximum(added, 1e-12), 1.0)

    threshold_shares = np.ones_like(depth)

    def widening(step: int, shape: Floats) -> tuple[Floats, Floats]:
        """The growth in half length over that in depth, and the share of the threshold."""
        deep, deep_share = amplitudes(deepest_weights(u[step], shape), 0, step)
        surface, surface_share = amplitudes(surface_weights(u[step], shape), 1, step)
        rate = np.minimum(_SURFACE_CLOSURE * surface / np.maximum(deep, 1e-12), 30) ** 3
        return floats(rate), np.minimum(deep_share / np.maximum(surface_share, 1e-12), 1)

    def lengthened(step: int) -> Floats:
        """The rate of widening, once a crack whose ends run ahead has taken its longer shape.

        Its deepest point all but rests until then. The cycles of that wait are left out.
        """
        while True:
            rate, threshold_shares[step] = widening(step, aspects[step])
            runs_ahead = (rate * aspects[step] > _MOST_WIDENING) & (aspects[step] > _LONG)
            if not runs_ahead.any():
                return rate
            aspects[step] *= np.where(runs_ahead, 0.98, 1)

    for step in range(len(depth) - 1 if grows_freely else 0):
        rate = lengthened(step)
        before, after, shape = depth[step], depth[step + 1], aspects[step]
        guess = after * shape / (before + shape * rate * (after - before))
        rate = (rate + widening(step + 1, guess)[0]) / 2
        aspects[step + 1] = np.minimum(
            after * shape / (before + shape * rate * (after - before)), 2
        )
    if grows_freely:
        lengthened(len(depth) - 1)
    weights = deepest_weights(u, aspects)
    parts = (*loads[:, 0], *(fading_moments(depth, reach) for reach in (np.inf, fading_depth)))
    axial, bending, uniform, fading = ((weights * part).sum(axis=0) for part in parts)
    return CrackPath(depth, aspects, axial, bending, uniform, fading, threshold_shares)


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
    nothing = np.zeros_like(depth)
    return CrackPath(depth, nothing, axial, bending, axial, nothing, np.ones_like(depth))
