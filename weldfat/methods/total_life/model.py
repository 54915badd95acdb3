"""The median life of a welded joint: a crack starts at the toe and grows, or the root fails."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.crack.duty import Driven
from weldfat.core.crack.growth import Crack
from weldfat.core.crack.laws import WELD_THRESHOLD, ShortCrackLaw
from weldfat.core.crack.path import CrackPath
from weldfat.core.loading.collapse import PLASTIC_SHAPE_FACTOR
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.service import ServiceLoad
from weldfat.core.notch.relaxation import left_after_yield
from weldfat.joint.relaxation import Relaxation
from weldfat.methods.shared.sites import driven_by
from weldfat.methods.total_life.constants import (
    INTRINSIC_DEPTH,
    LOCKED_STRESS,
    THRESHOLD,
    Constants,
)
from weldfat.methods.total_life.initiation import Initiation

_LEAST_AMPLITUDE = 1e-300  # MPa; it keeps a load without cycles from dividing by zero


class Lives(NamedTuple):
    """The life until a crack starts, and that of its growth.

    A root, or a toe that is cracked, has a crack from the start.
    """

    initiation: Floats
    growth: Floats

    @property
    def total(self) -> Floats:
        return self.initiation + self.growth


class Weld(NamedTuple):
    """What decides which constants a joint takes."""

    yield_strength: Floats
    tensile_strength: Floats
    is_dressed: Mask  # dressing removes the toe's flaws
    is_peened: Mask  # false if a measured residual stress replaces what the peening leaves
    crack_share: Floats  # 0 for a sound toe, and 1 for a found crack


class Model(NamedTuple):
    """Strain-life at the worst flaw of the toe, then the growth of a short crack that can close."""

    weld: Weld
    initiation: Initiation
    paths: Mapping[str, CrackPath]
    relaxation: Relaxation
    root_held_open: bool
    constants: Constants
    site: str = "toe"

    @property
    def weights(self) -> Weights:
        if self.site == "root":
            return self.paths["root"].weights(0)
        return self.initiation.toe.weights

    @property
    def crack_share(self) -> Floats:
        """A root is a crack from the start."""
        return self.weld.crack_share if self.site == "toe" else floats(1.0)

    @property
    def flaw(self) -> Floats:
        """The factor on the load at the toe's worst flaw."""
        return np.where(self.weld.is_dressed, 1.0, self.constants.flaw_factor)

    def at_flaw(self, load: Load, envelope: Load) -> Load:
        """The load that starts a crack at the toe's worst flaw."""
        return load.unpressed(envelope) * self.flaw

    def lives(self, load: Load) -> Lives:
        """The median lives under a constant amplitude."""
        residual = self.relaxation.left(load.relaxing)
        growth = self.crack(load).cycles(self.driving_load(load), residual)
        if (self.crack_share == 1).all():
            return Lives(np.zeros_like(growth), growth)
        return self._from_its_depth(self.sound_start(load), growth)

    def sound_start(self, load: Load) -> Floats:
        """The cycles to a crack at a sound toe."""
        return self.toe_under(load).cycles(self.at_flaw(load, load))

    def _from_its_depth(self, start: Floats, growth: Floats) -> Lives:
        """Between a flaw and a crack, the life moves geometrically to that of growth alone."""
        share = self.crack_share
        if not share.any():
            return Lives(start, growth)
        total = (start + growth) ** (1 - share) * growth**share
        keeps_whole_start = (share == 0) | (growth == np.inf)
        initiation = np.where(keeps_whole_start, start, total - growth)
        initiation = np.where(share == 1, 0.0, initiation)
        return Lives(initiation, growth)

    def driven(self, service: ServiceLoad) -> Driven:
        """The site's crack under a service load."""
        envelope = service.envelope

        def drive(cycles: Load) -> tuple[Crack, Load]:
            driving = self.driving_load(cycles)
            return self.crack(envelope, driving), driving

        residual = self.relaxation.left(envelope.relaxing)
        return driven_by(service, residual, drive, self.yielding(envelope))

    def damage(self, service: ServiceLoad) -> tuple[Floats, Lives]:
        """Each cycle's damage, by cycle and joint, and the lives in passes."""
        growth_damage = self.driven(service).damage()
        passes_to_grow = 1 / growth_damage.sum(axis=0)
        if (self.crack_share == 1).all():
            return growth_damage, Lives(np.zeros_like(passes_to_grow), passes_to_grow)
        at_flaw = service.changed(lambda load: self.at_flaw(load, service.envelope))
        start_damage = self.toe_under(service.envelope).damage(at_flaw).by(service.signal.cycles)
        passes_to_start = 1 / start_damage.sum(axis=0)
        lives = self._from_its_depth(passes_to_start, passes_to_grow)
        # Each stage has the share of the damage that it has of the life. These two are the passes
        # of each stage that each cycle accounts for.
        starting = start_damage * passes_to_start * lives.initiation
        starting = np.where(lives.initiation == 0, 0.0, starting)
        growing = growth_damage * passes_to_grow**2
        damage = (starting + growing) / lives.total**2
        is_endless = lives.total == np.inf  # the load has no range
        return np.where(is_endless, 0.0, damage), lives

    def peening_left(self, envelope: Load) -> Floats:
        """The share of a peened layer's effect that the peaks leave. Compression counts twice."""
        peak = np.maximum(envelope.normal.maximum, -2 * envelope.normal.minimum)
        relaxing = self.constants.relaxing_peak * self.weld.yield_strength
        left = 1 / (1 + (peak / relaxing) ** 4)
        return np.where(self.weld.is_peened, left, 0.0)

    def _layer(self, envelope: Load, beneath: Numbers) -> Floats:
        """What peening adds at the surface to the stress beneath it."""
        peened = -self.constants.peened_stress * self.weld.yield_strength
        return self.peening_left(envelope) * np.minimum(peened - beneath, 0)

    def treated_residual(self, envelope: Load) -> Floats:
        """The residual stress that the toe's treatment leaves under these peaks."""
        residual = self.initiation.toe.residual
        if not self.weld.is_peened.any():
            return residual
        return residual + self._layer(envelope, residual)

    def toe_under(self, envelope: Load) -> Initiation:
        """The toe with its residual stress. Compression lasts as far as the flaw does not yield."""
        residual = self.treated_residual(envelope)
        compression = np.minimum(residual, 0)
        if compression.any():
            elastic = self.initiation.toe.elastic(envelope * self.flaw)
            compression = left_after_yield(compression, self.weld.yield_strength, elastic)
        return self.initiation.under(np.maximum(residual, 0), compression, self.constants)

    def yielding(self, load: Load) -> Floats:
        """The factor on K for the plastic zone of a range that nears the tensile strength."""
        section_range = np.abs(load.axial.range) + np.abs(load.bending.range) / PLASTIC_SHAPE_FACTOR
        share_of_strength = section_range / self.weld.tensile_strength
        return np.sqrt(1 + self.constants.yielding * share_of_strength**3)

    def driving_load(self, load: Load) -> Load:
        """The load that drives the crack, raised for the plastic zone."""
        return load * self.yielding(load)

    def law(self, share: Numbers = 1.0) -> ShortCrackLaw:
        """The law of growth for cycles whose range is a `share` of the largest.

        The threshold of a toe's flaws is higher than that of a crack in a weld. The largest cycles
        wear it down for the smaller ones, as far as the weld's.
        """
        whole = THRESHOLD * (WELD_THRESHOLD / THRESHOLD) ** self.crack_share
        threshold = np.maximum(share * whole, WELD_THRESHOLD)
        fitted = self.constants
        return ShortCrackLaw(
            fitted.growth_coefficient, threshold, INTRINSIC_DEPTH, fitted.least_opening
        )

    def crack(self, envelope: Load, cycles: Load | None = None) -> Crack:
        """The site's crack, under a constant amplitude or under the `cycles` of a service load."""
        path = self.paths[self.site]
        credit = self.constants.most_credit
        if self.site == "root":
            return Crack(
                path, self.law(), LOCKED_STRESS, held_open=self.root_held_open, most_credit=credit
            )
        share: Numbers = 1.0
        if cycles is not None:
            amplitudes = self.weights.nominal_amplitude(cycles)
            largest = amplitudes.max(axis=0, initial=0)
            share = amplitudes / np.maximum(largest, _LEAST_AMPLITUDE)
        beneath = self.relaxation.left(envelope.relaxing) + LOCKED_STRESS
        layer = self._layer(envelope, beneath)
        layer = layer * (1 - self.crack_share)  # peening does nothing for a found crack
        return Crack(path, self.law(share), LOCKED_STRESS, layer, most_credit=credit)
