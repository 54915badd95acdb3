"""The life of a crack that is there from the start, by published growth constants."""

from collections.abc import Mapping
from typing import Self

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.crack.duty import Driven
from weldfat.core.crack.growth import Crack
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.service import ServiceLoad
from weldfat.joint.cracks import crack_paths, is_held_open
from weldfat.joint.fracture import explain_fracture
from weldfat.joint.growth_law import growth_law
from weldfat.joint.relaxation import joint_relaxation
from weldfat.methods.method import MEDIAN_SURVIVAL, Damage, Duty, with_changes
from weldfat.methods.shared import sites
from weldfat.methods.shared.nominal import explain_relaxation
from weldfat.worksheet.sheet import Worksheet

_UPPER_BOUND_SURVIVAL = 0.977  # two standard deviations from the mean


class CrackGrowth(sites.ToeAndRoot):
    """A half-elliptical crack at the toe, and where there is one the crack at the root."""

    predicts = "crack growth"
    sees_crack = True
    sees_corrosion = True
    own_table = "crack_growth"
    follows_order = True
    design_value = 'set crack_growth.constants = "upper-bound"'

    def __init__(self, sheet: Worksheet) -> None:
        law, is_upper_bound = growth_law(sheet)
        self.survival = _UPPER_BOUND_SURVIVAL if is_upper_bound else MEDIAN_SURVIVAL
        self.cracks = {
            site: Crack(path, law, held_open=is_held_open(sheet, site))
            for site, path in crack_paths(sheet).items()
        }
        self.relaxation = joint_relaxation(sheet, by_default=True, has_kf=False)
        self.crack = self.cracks["toe"]
        self.feels_peaks = self.crack.path.resistance is not None

    def by_site(self) -> dict[str, Self]:
        return {place: with_changes(self, crack=crack) for place, crack in self.cracks.items()}

    def weights(self, slope: Numbers) -> Weights:
        return self.crack.path.weights(0)

    def residual_stress_lost(self, load: Load) -> Numbers:
        return self.relaxation.lost(load)

    def cycles(self, load: Load) -> Floats:
        return self.crack.cycles(load, self.relaxation.left(load.relaxing))

    def _driven(self, service: ServiceLoad) -> Driven:
        residual = self.relaxation.left(service.envelope.relaxing)
        return sites.driven_by(service, residual, lambda load: (self.crack, load))

    def damage(self, service: ServiceLoad) -> Damage:
        return Damage(service.signal.cycles, self._driven(service).damage())

    def _explain_fracture(self, loads: Mapping[str, Load], sheet: Worksheet) -> None:
        explain_fracture({place: crack.path for place, crack in self.cracks.items()}, loads, sheet)

    def explain_at(self, loads: Mapping[str, Load], sheet: Worksheet) -> Mapping[str, Floats]:
        load = loads["toe"]
        explain_relaxation(self.relaxation, load, sheet)
        residual = self.relaxation.left(load.relaxing)
        sites.explain_intensity(self.crack, load, residual, sheet)
        rate = self.crack.rate(0, load, residual)
        source = "by the law, on the tensile part of the range"
        sheet.step("initial_growth_rate", "", rate, "mm/cycle", source=source)
        self._explain_fracture(loads, sheet)
        lives = {place: own.cycles(loads[place]) for place, own in self.by_site().items()}
        sites.explain_sites(lives, sheet)

        def cracks() -> dict[str, Driven]:
            driven = {}
            for place, crack in self.cracks.items():
                left = self.relaxation.left(loads[place].relaxing)
                driven[place] = sites.driven_steadily(crack, loads[place], left)
            return driven

        sites.offer_growth(cracks, per_pass=1.0, start=0.0, sheet=sheet)
        cycles = sites.shortest(lives)
        stops = "the crack stops where its range of K is under the threshold; a deeper flaw may not"
        sheet.warn(np.isinf(cycles) & ~load.is_steady, stops)
        source = "the integral of 1 / (da/dN) from a0 to af"
        sheet.step("cycles", "N", cycles, "cycles", source=source)
        return lives

    def explain_damage(self, duty: Duty, sheet: Worksheet) -> None:
        if self.feels_peaks:
            instants = {place: service.instants for place, service in duty.services.items()}
            self._explain_fracture(instants, sheet)
        sites.explain_sites(duty.lives, sheet)

        def cracks() -> dict[str, Driven]:
            methods = self.by_site()
            return {place: methods[place]._driven(own) for place, own in duty.services.items()}

        sites.offer_growth(cracks, duty.per_pass, start=0.0, sheet=sheet)
        sheet.note("an overload does not slow the crack")
