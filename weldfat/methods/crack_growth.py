"""The life of a crack that is there from the start, by published growth constants."""

from collections.abc import Mapping
from typing import Self

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.crack.duty import Driven
from weldfat.core.crack.growth import Crack
from weldfat.core.crack.laws import PARIS, WELD_THRESHOLD, CodeLaw
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.service import ServiceLoad
from weldfat.errors import InputError
from weldfat.joint.cracks import crack_paths, is_held_open
from weldfat.joint.fracture import explain_fracture
from weldfat.joint.material.properties import has_strength, require_steel, yield_strength
from weldfat.joint.relaxation import joint_relaxation
from weldfat.methods.method import Damage, Duty, with_changes
from weldfat.methods.shared import sites
from weldfat.methods.shared.nominal import explain_relaxation
from weldfat.worksheet.sheet import Worksheet

_COEFFICIENT, _EXPONENT = "crack_growth.paris_coefficient", "crack_growth.paris_exponent"


class CrackGrowth(sites.ToeAndRoot):
    """A half-elliptical crack at the toe, and where there is one the crack at the root."""

    predicts = "crack growth"
    sees_crack = True
    follows_order = True
    design_value = 'set crack_growth.constants = "upper-bound"'

    def __init__(self, sheet: Worksheet) -> None:
        law = _law(sheet)
        self.survival = 0.977 if law.upper_bound else 0.5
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
            return {
                place: sites.driven_steadily(
                    crack, loads[place], self.relaxation.left(loads[place].relaxing)
                )
                for place, crack in self.cracks.items()
            }

        sites.offer_growth(cracks, 1.0, 0.0, sheet)
        cycles = sites.shortest(lives)
        stops = "the crack stops where its range of K is under the threshold; a deeper flaw may not"
        sheet.warn(np.isinf(cycles) & ~load.is_steady, stops)
        source = "the integral of 1 / (da/dN) from a0 to af"
        sheet.step("cycles", "N", cycles, "cycles", source=source)
        return lives

    def explain_damage(self, duty: Duty, sheet: Worksheet) -> None:
        if self.feels_peaks:
            self._explain_fracture({p: own.instants for p, own in duty.services.items()}, sheet)
        sites.explain_sites(duty.lives, sheet)

        def cracks() -> dict[str, Driven]:
            methods = self.by_site()
            return {place: methods[place]._driven(own) for place, own in duty.services.items()}

        sites.offer_growth(cracks, duty.per_pass, 0.0, sheet)
        sheet.note("an overload does not slow the crack")


def _law(sheet: Worksheet) -> CodeLaw:
    medium, key = sheet.choice("crack_growth.medium"), "crack_growth.threshold"
    threshold: Numbers = WELD_THRESHOLD if medium == "air" else 0.0
    if sheet.has(key):
        high = f"a threshold of {{:g}} N/mm^1.5 is above the {threshold:g} that holds for a weld"
        sheet.warn(sheet.number(key) > threshold, high, sheet.number(key))
        threshold = sheet.number(key)
        low = 'a threshold of {:g} N/mm^1.5 is very low; for the other unit write "2 MPa sqrt(m)"'
        sheet.warn((threshold > 0) & (threshold < 15), low, threshold)
    if not sheet.has(_COEFFICIENT):
        _check_steel(sheet, medium)
    constants = sheet.choice("crack_growth.constants")
    if sheet.choice("crack_growth.law") == "two-stage":
        for key in filter(sheet.has, (_COEFFICIENT, _EXPONENT)):
            raise InputError(f'{key}: would be ignored; it is for crack_growth.law = "paris"')
        return CodeLaw(None, 3.0, threshold, medium, constants != "mean")
    exponent = sheet.number(_EXPONENT)
    if sheet.has(_COEFFICIENT):
        coefficient = sheet.number(_COEFFICIENT)
    else:
        sheet.reject(exponent != 3, _COEFFICIENT, "is missing; the built-in one is for exponent 3")
        coefficient = sheet.assume(
            _COEFFICIENT, PARIS[medium][constants], f"the {constants} value for {medium}"
        )
    rate = coefficient * 600**exponent
    sheet.reject(
        (rate < 1e-6) | (rate > 1.5e-3),
        _COEFFICIENT,
        "gives {:.2g} mm per cycle at 600 N/mm^1.5, where steel has about 5e-5: a slip of unit? "
        "From m and MPa sqrt(m), multiply by 1000 / 31.62^exponent",
        rate,
    )
    return CodeLaw(coefficient, exponent, threshold, medium, constants != "mean")


def _check_steel(sheet: Worksheet, medium: str) -> None:
    require_steel(sheet, "the built-in law of growth")
    if has_strength(sheet):
        most, strength = 700 if medium == "air" else 600, yield_strength(sheet)
        outside = f"the law of growth holds up to a yield strength of {most} MPa, not at {{:.0f}}"
        sheet.warn(strength > most, outside, strength)
