"""The median life of a welded joint: a crack starts at the toe and grows, or the root fails."""

from collections.abc import Mapping
from copy import copy
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, Objects, floats
from weldfat.core.crack.growth import Crack
from weldfat.core.crack.laws import WELD_THRESHOLD, ShortCrackLaw
from weldfat.core.crack.path import CrackPath
from weldfat.core.joint_types import Distortion
from weldfat.core.loading.collapse import PLASTIC_SHAPE_FACTOR
from weldfat.core.loading.cycles import Load
from weldfat.core.loading.grouping import grouped
from weldfat.core.loading.service import ServiceLoad
from weldfat.joint.relaxation import Relaxation
from weldfat.joint.treatment import PEENED
from weldfat.methods.shared.sites import cycles_of
from weldfat.methods.strain_life import StrainLife
from weldfat.methods.total_life.constants import Constants

SHARPNESS = 12  # of the fall in growth below the threshold
SHORT_LIFE = 3e5  # cycles, below which the correction acts


class Lives(NamedTuple):
    """To a crack at the toe, of its growth, and at the root."""

    initiation: Floats
    growth: Floats
    root: Floats

    @property
    def toe(self) -> Floats:
        return self.initiation + self.growth

    @property
    def total(self) -> Floats:
        return np.minimum(self.toe, self.root)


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
    site: str = ""  # the only one that may fail, to draw its own curve

    def lives(self, load: Load) -> Lives:
        residual = self.relaxation.left(load.primary)
        at_flaw = load.unpressed * (self.distortion * self.flaw)
        start = self.toe_under(load).cycles(at_flaw)
        cracks, loads = self.cracks(load), self.driving_loads(load)
        grown = {site: crack.cycles(loads[site], residual) for site, crack in cracks.items()}
        start = np.where(self.weld.is_cracked, 0.0, start)
        return self._at_site(Lives(start, grown["toe"], grown.get("root", floats(np.inf))))

    def damage(self, service: ServiceLoad) -> tuple[Floats, Lives]:
        """Each cycle's damage at the site that fails first, and the lives in counted cycles."""
        counted, envelope = service.signal.cycles, service.envelope
        at_flaw = service * (self.distortion * self.flaw)
        start = self.toe_under(envelope).damage(at_flaw).by(counted)
        groups = grouped(service.cycles, counted.counts)
        residual, loads = self.relaxation.left(envelope.primary), self.driving_loads(groups.load)
        grown = {
            site: groups.spread(crack.damage(loads[site], groups.counts, residual))
            for site, crack in self.cracks(envelope, loads["root"]).items()
        }
        growth, root = grown["toe"], grown.get("root", 0 * grown["toe"])
        lives = Lives(*(cycles_of(damage, service) for damage in (start, growth, root)))
        lives = lives._replace(initiation=np.where(self.weld.is_cracked, 0.0, lives.initiation))
        toe = np.nan_to_num(start * (lives.initiation / lives.toe) ** 2)
        toe += np.nan_to_num(growth * (lives.growth / lives.toe) ** 2)
        lives = self._at_site(lives)
        return np.where(lives.root < lives.toe, root, toe), lives

    def _at_site(self, lives: Lives) -> Lives:
        if self.site == "root":
            return lives._replace(growth=floats(np.inf))
        return lives._replace(root=floats(np.inf)) if self.site else lives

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

    def driving_loads(self, load: Load) -> dict[str, Load]:
        yielding = self.yielding(load)
        return {"toe": load * (self.distortion * yielding), "root": load * yielding}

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

    def cracks(self, envelope: Load, cycles: Load | None = None) -> dict[str, Crack]:
        """Under a constant amplitude, or under the `cycles` of a service load."""
        share: Numbers = 1.0
        if cycles is not None:
            ranges = np.abs(cycles.normal.range)
            share = ranges / np.maximum(ranges.max(axis=0, initial=0), 1e-300)
        locked = self.constants.locked_stress
        layer = self._layer(envelope, self.relaxation.left(envelope.primary) + locked)
        cracks = {
            "toe": Crack(self.paths["toe"], self.law(self.weld.is_cracked, share), locked, layer)
        }
        if "root" in self.paths:
            cracks["root"] = Crack(
                self.paths["root"], self.law(True), locked, 0, self.root_held_open
            )
        return cracks


def correction(cycles: Floats, exponent: float) -> Floats:
    """The factor on a short life, which the physics alone makes too long."""
    return floats(np.clip(cycles / SHORT_LIFE, 0.01, 1) ** exponent)
