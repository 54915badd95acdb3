"""How the shape of a half-elliptical crack changes as it grows.

The shape follows from Paris's law with exponent 3 at both ends of the crack's axes, and so is the
same at every size of load. An aspect is the depth over half the length at the surface.
"""

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.crack.weights import deepest_weights, surface_weights

# The two points of the front, in the order in which `moments` gives them.
DEEPEST = 0
SURFACE = 1

_SURFACE_CLOSURE = 0.9  # on K at the surface, where the crack stays shut longer: Newman and Raju
_MOST_K_RATIO = 30  # K at the surface over that at the deepest point, where the latter vanishes
_MOST_WIDENING = 30.0  # the relative growth in length, over that in depth, that is followed
_LENGTHENING = 0.98  # the factor on the aspect in each step of a crack that widens faster
_LEAST_ASPECT = 1e-3  # A crack of this aspect can get no longer.
_MOST_ASPECT = 2  # Newman and Raju's solution ends here.
_LEAST_DIVISOR = 1e-12


class Front:
    """The front of a crack at the depths u = a/t, which are by step and joint.

    `loads` are the moments by load (axial, bending), point, power, step and joint. `mix` has the
    axial amplitude, the bending in phase with that, and the bending that is not, each by joint.
    """

    def __init__(self, u: Floats, loads: Floats, mix: Floats) -> None:
        self._u = u
        self._loads = loads
        self._axial, self._bending_in_phase, self._bending_out_of_phase = mix
        self._in_phase = self._axial * loads[0] + self._bending_in_phase * loads[1]
        self._is_opposed = self._axial * self._bending_in_phase < 0
        self._simply_adds = not self._bending_out_of_phase.any() and not self._is_opposed.any()

    def follow(self, depth: Floats, first_aspect: Floats) -> tuple[Floats, Floats]:
        """The aspect and the share of the threshold at each step, by Heun's method."""
        aspects = np.tile(first_aspect, (len(depth), 1))
        threshold_shares = np.ones_like(depth)
        for step in range(len(depth)):
            aspects[step], rate, threshold_shares[step] = self._lengthened(step, aspects[step])
            if step == len(depth) - 1:
                break
            guess = _aspect_after(depth[step], depth[step + 1], aspects[step], rate)
            rate_at_guess, _ = self._widening(step + 1, guess)
            mean_rate = (rate + rate_at_guess) / 2
            aspect = _aspect_after(depth[step], depth[step + 1], aspects[step], mean_rate)
            aspects[step + 1] = np.minimum(aspect, _MOST_ASPECT)
        return aspects, threshold_shares

    def _lengthened(self, step: int, aspect: Floats) -> tuple[Floats, Floats, Floats]:
        """The aspect once the crack's ends no longer run ahead, and then its `_widening`.

        The deepest point all but rests until then. The cycles of that wait are left out.
        """
        while True:
            rate, threshold_share = self._widening(step, aspect)
            runs_ahead = (rate * aspect > _MOST_WIDENING) & (aspect > _LEAST_ASPECT)
            if not runs_ahead.any():
                return aspect, rate, threshold_share
            aspect = np.where(runs_ahead, _LENGTHENING * aspect, aspect)

    def _widening(self, step: int, aspect: Floats) -> tuple[Floats, Floats]:
        """The growth in half length over that in depth, and the share of the threshold."""
        u = self._u[step]
        deep, deep_share = self._amplitude(deepest_weights(u, aspect), DEEPEST, step)
        surface, surface_share = self._amplitude(surface_weights(u, aspect), SURFACE, step)
        k_ratio = _SURFACE_CLOSURE * surface / np.maximum(deep, _LEAST_DIVISOR)
        rate = np.minimum(k_ratio, _MOST_K_RATIO) ** 3
        threshold_share = np.minimum(deep_share / np.maximum(surface_share, _LEAST_DIVISOR), 1)
        return floats(rate), threshold_share

    def _amplitude(self, weights: Floats, point: int, step: int) -> tuple[Floats, Floats]:
        """The amplitude of K at one point, and the share of it that opposed stresses leave."""
        in_phase = (weights * self._in_phase[point, :, step]).sum(axis=0)
        if self._simply_adds:
            return np.abs(in_phase), floats(1.0)
        axial_k, bending_k = (weights * self._loads[:, point, :, step]).sum(axis=1)
        amplitude = np.hypot(in_phase, self._bending_out_of_phase * bending_k)
        bending = np.hypot(self._bending_in_phase, self._bending_out_of_phase)
        if_added = np.abs(self._axial * axial_k) + bending * np.abs(bending_k)
        share = amplitude / np.maximum(if_added, _LEAST_DIVISOR)
        return amplitude, np.where(self._is_opposed, share, 1.0)


def _aspect_after(depth: Floats, next_depth: Floats, aspect: Floats, rate: Floats) -> Floats:
    """The aspect at the next depth, if the half length grows `rate` times as fast as the depth."""
    return next_depth * aspect / (depth + aspect * rate * (next_depth - depth))
