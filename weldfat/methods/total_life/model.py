"""The median life of a welded joint: a crack starts at the toe and grows, or the root fails."""

from collections.abc import Mapping
from copy import copy
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, Objects, floats
from weldfat.core.crack.duty import Driven
from weldfat.core.crack.growth import Crack
from weldfat.core.crack.laws import WELD_THRESHOLD, ShortCrackLaw
from weldfat.core.crack.path import CrackPath
from weldfat.core.joint_types import Distortion
from weldfat.core.loading.collapse import PLASTIC_SHAPE_FACTOR
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.service import ServiceLoad
from weldfat.joint.relaxation import Relaxation
from weldfat.joint.treatment import PEENED
from weldfat.methods.shared.sites import driven_by
from weldfat.methods.strain_life import StrainLife
from weldfat.methods.total_life.constants import Constants

SHARPNESS = 12  # of the fall in growth below the threshold
SHORT_LIFE = 3e5  # cycles, below which the correction acts


class Lives(NamedTuple):
    """To a crack, and of its growth. A root, or a toe that is cracked, needs none to start."""

    initiation: Floats
    growth: Floats

    @property
    def total(self) -> Floats:
        return self.initiation + self.growth


class Weld(NamedTuple):
    """What decides which constants a joint takes."""

    distortion: Objects
    treatment: Objects
    yield_strength: Floats
    tensile_strength: Floats
    is_peened: Mask  # and no measured residual stress replaces what that leaves
    is_cracked: Mask


class Model(NamedTuple):
    """Strain-life at the worst flaw of the toe, then the growth of a short crack that can close."""

    weld: Weld
    initiation: StrainLife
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
    def _needs_a_start(self) -> Mask:
        return ~self.weld.is_cracked & (self.site == "toe")

    def at_flaw(self, load: Load, envelope: Load) -> Load:
        """The load that starts a crack at the toe's worst flaw."""
        return load.unpressed(envelope) * (self.distortion * self.flaw)

    def lives(self, load: Load) -> Lives:
        start = floats(0.0)
        if self._needs_a_start.any():
            start = self.toe_under(load).cycles(self.at_flaw(load, load))
        residual = self.relaxation.left(load.relaxing)
        growth = self.crack(load).cycles(self.driving_load(load), residual)
        return Lives(np.where(self._needs_a_start, start, 0.0), growth)

    def driven(self, service: ServiceLoad) -> Driven:
        envelope = service.envelope

        def drive(cycles: Load) -> tuple[Crack, Load]:
            driving = self.driving_load(cycles)
            return self.crack(envelope, driving), driving

        residual = self.relaxation.left(envelope.relaxing)
        return driven_by(service, residual, drive, self._driving_factor(envelope))

    def damage(self, service: ServiceLoad) -> tuple[Floats, Lives]:
        """Each cycle's damage, and the lives in passes."""
        growth = self.driven(service).damage()
        start = np.zeros_like(growth)
        if self._needs_a_start.any():
            at_flaw = service.changed(lambda load: self.at_flaw(load, service.envelope))
            start = self.toe_under(service.envelope).damage(at_flaw).by(service.signal.cycles)
        to_start = np.where(self._needs_a_start, 1 / start.sum(axis=0), 0.0)
        lives = Lives(to_start, 1 / growth.sum(axis=0))
        # Each stage gives its cycles the share of the damage that it has of the life.
        while_starting = np.where(to_start == 0, 0.0, start * (to_start / lives.total) ** 2)
        while_growing = growth * (lives.growth / lives.total) ** 2
        is_endless = lives.total == np.inf  # no crack starts, or it stops on its way
        return np.where(is_endless, 0.0, while_starting + while_growing), lives

    @property
    def distortion(self) -> Floats:
        factors = {
            Distortion.NONE: 1.0,
            Distortion.TEE: self.constants.distortion_tee,
            Distortion.CRUCIFORM: self.constants.distortion_cruciform,
            Distortion.GUSSET: self.constants.distortion_gusset,
        }
        kinds = [self.weld.distortion == np.array(kind) for kind in factors]
        return np.select(kinds, list(factors.values()), np.nan)

    @property
    def flaw(self) -> Floats:
        name, fitted = self.weld.treatment, self.constants
        kinds = [name == "none", np.isin(name, PEENED), name == "ground-flush"]
        factors = [fitted.flaw_untreated, fitted.flaw_peened, fitted.flaw_flush]
        return np.select(kinds, factors, fitted.flaw_dressed)

    def peening_left(self, envelope: Load) -> Floats:
        """The share of a peened layer's effect that the peaks leave. Compression counts twice."""
        peak = np.maximum(envelope.normal.maximum, -2 * envelope.normal.minimum)
        relaxing = self.constants.relaxing_peak * self.weld.yield_strength
        return floats((self.weld.is_peened & ~self.weld.is_cracked) / (1 + (peak / relaxing) ** 4))

    def _layer(self, envelope: Load, beneath: Numbers) -> Floats:
        """What peening adds at the surface to the stress beneath it."""
        peened = -self.constants.peened_stress * self.weld.yield_strength
        return self.peening_left(envelope) * np.minimum(peened - beneath, 0)

    def toe_under(self, envelope: Load) -> StrainLife:
        """The toe, with the residual stress that its treatment leaves under these peaks."""
        if not self.weld.is_peened.any():
            return self.initiation
        treated = copy(self.initiation)
        treated.toe = toe = copy(treated.toe)
        toe.residual = toe.residual + self._layer(envelope, toe.residual)
        return treated

    def yielding(self, load: Load) -> Floats:
        """The factor on K for the plastic zone of a range that nears the tensile strength."""
        through = np.abs(load.axial.range) + np.abs(load.bending.range) / PLASTIC_SHAPE_FACTOR
        return np.sqrt(1 + self.constants.yielding * (through / self.weld.tensile_strength) ** 3)

    def _driving_factor(self, load: Load) -> Floats:
        distortion = self.distortion if self.site == "toe" else 1.0
        return distortion * self.yielding(load)

    def driving_load(self, load: Load) -> Load:
        return load * self._driving_factor(load)

    def law(self, is_long: Mask | bool, share: Numbers = 1.0) -> ShortCrackLaw:
        """The fitted threshold is that of a toe's flaws. A crack or a root has a weld's own.

        Larger cycles wear it down for those whose range is a `share` of theirs.
        """
        fitted = self.constants
        threshold = np.where(
            is_long, WELD_THRESHOLD, np.maximum(share * fitted.threshold, WELD_THRESHOLD)
        )
        return ShortCrackLaw(
            fitted.growth_coefficient,
            threshold,
            fitted.intrinsic_depth,
            SHARPNESS,
            fitted.least_opening,
        )

    def crack(self, envelope: Load, cycles: Load | None = None) -> Crack:
        """Under a constant amplitude, or under the `cycles` of a service load."""
        locked = self.constants.locked_stress
        if self.site == "root":
            return Crack(self.paths["root"], self.law(True), locked, 0, self.root_held_open)
        share: Numbers = 1.0
        if cycles is not None:
            ranges = self.weights.nominal_amplitude(cycles)
            share = ranges / np.maximum(ranges.max(axis=0, initial=0), 1e-300)
        layer = self._layer(envelope, self.relaxation.left(envelope.relaxing) + locked)
        return Crack(self.paths["toe"], self.law(self.weld.is_cracked, share), locked, layer)


def correction(cycles: Floats, exponent: float) -> Floats:
    """The factor on a short life, which the physics alone makes too long."""
    return floats(np.clip(cycles / SHORT_LIFE, 0.01, 1) ** exponent)
