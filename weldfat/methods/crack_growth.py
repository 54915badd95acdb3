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
from weldfat.methods.method import MEDIAN_SURVIVAL, Damage, Duty, with_changes
from weldfat.methods.shared import sites
from weldfat.methods.shared.nominal import explain_relaxation
from weldfat.worksheet.sheet import Worksheet

_COEFFICIENT = "crack_growth.paris_coefficient"
_EXPONENT = "crack_growth.paris_exponent"
_THRESHOLD = "crack_growth.threshold"

_UPPER_BOUND_SURVIVAL = 0.977  # two standard deviations from the mean
_BUILT_IN_EXPONENT = 3.0
_LOW_THRESHOLD = 15  # N/mm^1.5; a lower one was probably meant in MPa sqrt(m)
# Typed constants are checked by the rate that they give at this range of K, in N/mm^1.5.
_TRIAL_RANGE = 600
_SLOWEST_RATE = 1e-6  # mm per cycle
_FASTEST_RATE = 1.5e-3
# The yield strengths, in MPa, up to which the built-in laws hold.
_STRONGEST_IN_AIR = 700
_STRONGEST_ELSEWHERE = 600


class CrackGrowth(sites.ToeAndRoot):
    """A half-elliptical crack at the toe, and where there is one the crack at the root."""

    predicts = "crack growth"
    sees_crack = True
    follows_order = True
    design_value = 'set crack_growth.constants = "upper-bound"'

    def __init__(self, sheet: Worksheet) -> None:
        law = _law(sheet)
        self.survival = _UPPER_BOUND_SURVIVAL if law.upper_bound else MEDIAN_SURVIVAL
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


def _law(sheet: Worksheet) -> CodeLaw:
    """The case's law of growth."""
    medium = sheet.choice("crack_growth.medium")
    threshold = _threshold(sheet, medium)
    if not sheet.has(_COEFFICIENT):
        _check_steel(sheet, medium)
    constants = sheet.choice("crack_growth.constants")
    is_upper_bound = constants != "mean"
    if sheet.choice("crack_growth.law") == "two-stage":
        for key in (_COEFFICIENT, _EXPONENT):
            if sheet.has(key):
                raise InputError(f'{key}: would be ignored; it is for crack_growth.law = "paris"')
        return CodeLaw(None, _BUILT_IN_EXPONENT, threshold, medium, is_upper_bound)
    exponent = sheet.number(_EXPONENT)
    if sheet.has(_COEFFICIENT):
        coefficient = sheet.number(_COEFFICIENT)
    else:
        fault = "is missing; the built-in one is for exponent 3"
        sheet.reject(exponent != _BUILT_IN_EXPONENT, _COEFFICIENT, fault)
        coefficient = sheet.assume(
            _COEFFICIENT, PARIS[medium][constants], f"the {constants} value for {medium}"
        )
    rate = coefficient * _TRIAL_RANGE**exponent
    sheet.reject(
        (rate < _SLOWEST_RATE) | (rate > _FASTEST_RATE),
        _COEFFICIENT,
        "gives {:.2g} mm per cycle at 600 N/mm^1.5, where steel has about 5e-5: a slip of unit? "
        "From m and MPa sqrt(m), multiply by 1000 / 31.62^exponent",
        rate,
    )
    return CodeLaw(coefficient, exponent, threshold, medium, is_upper_bound)


def _threshold(sheet: Worksheet, medium: str) -> Numbers:
    """The range of K, in N/mm^1.5, below which a crack does not grow. Corrosion leaves none."""
    of_a_weld = WELD_THRESHOLD if medium == "air" else 0.0
    if not sheet.has(_THRESHOLD):
        return of_a_weld
    typed = sheet.number(_THRESHOLD)
    high = f"a threshold of {{:g}} N/mm^1.5 is above the {of_a_weld:g} that holds for a weld"
    sheet.warn(typed > of_a_weld, high, typed)
    low = 'a threshold of {:g} N/mm^1.5 is very low; for the other unit write "2 MPa sqrt(m)"'
    sheet.warn((typed > 0) & (typed < _LOW_THRESHOLD), low, typed)
    return typed


def _check_steel(sheet: Worksheet, medium: str) -> None:
    require_steel(sheet, "the built-in law of growth")
    if has_strength(sheet):
        most = _STRONGEST_IN_AIR if medium == "air" else _STRONGEST_ELSEWHERE
        strength = yield_strength(sheet)
        outside = f"the law of growth holds up to a yield strength of {most} MPa, not at {{:.0f}}"
        sheet.warn(strength > most, outside, strength)
