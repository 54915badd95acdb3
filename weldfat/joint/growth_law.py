"""The fact of a crack's law of growth: the user's constants, or published ones for a medium."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers
from weldfat.core.crack.laws import PARIS, WELD_THRESHOLD, CodeLaw
from weldfat.errors import InputError
from weldfat.joint.environment import crack_medium
from weldfat.joint.material.metal import require_steel
from weldfat.joint.material.properties import has_strength, yield_strength
from weldfat.worksheet.sheet import Worksheet, once

_COEFFICIENT = "crack_growth.paris_coefficient"
_EXPONENT = "crack_growth.paris_exponent"
_THRESHOLD = "crack_growth.threshold"
_CONSTANTS = "crack_growth.constants"

_SAME = 1 - 1e-9  # a rate that is this share of another is that one, but for rounding
_COMPARED_RANGES = (WELD_THRESHOLD, 3000.0)  # of K, in N/mm^1.5, between which a crack grows
_BUILT_IN_EXPONENT = 3.0
_LOW_THRESHOLD = 15  # N/mm^1.5; a lower one was probably meant in MPa sqrt(m)
# Typed constants are checked by the rate that they give at this range of K, in N/mm^1.5.
_TRIAL_RANGE = 600
_SLOWEST_RATE = 1e-6  # mm per cycle
_FASTEST_RATE = 1.5e-3
# The yield strengths, in MPa, up to which the built-in laws hold.
_STRONGEST_IN_AIR = 700
_STRONGEST_ELSEWHERE = 600


class Growth(NamedTuple):
    """A law, which `is_upper_bound` if the case says so and no typed constant is milder."""

    law: CodeLaw
    is_upper_bound: bool


@once
def growth_law(sheet: Worksheet) -> Growth:
    medium = crack_medium(sheet)
    threshold = _threshold(sheet, medium)
    if not sheet.has(_COEFFICIENT):
        _check_steel(sheet, medium)
    constants = sheet.choice(_CONSTANTS)
    is_upper_bound = constants != "mean"
    if sheet.choice("crack_growth.law") == "two-stage":
        for key in (_COEFFICIENT, _EXPONENT):
            if sheet.has(key):
                raise InputError(f'{key}: would be ignored; it is for crack_growth.law = "paris"')
        law = CodeLaw(None, _BUILT_IN_EXPONENT, threshold, medium, is_upper_bound)
        published = replace(law, threshold=_threshold_of_a_weld(medium))
    else:
        coefficient, exponent = _paris_constants(sheet, medium, constants)
        law = CodeLaw(coefficient, exponent, threshold, medium, is_upper_bound)
        published = CodeLaw(
            PARIS[medium][constants],
            _BUILT_IN_EXPONENT,
            _threshold_of_a_weld(medium),
            medium,
            is_upper_bound,
        )
    if not is_upper_bound and medium == "air":
        # These are the defaults, so the case says nothing against its own constants.
        return Growth(law, is_upper_bound=False)
    return _beside_published(sheet, law, published, f"the {constants} law for {medium}")


def _beside_published(sheet: Worksheet, law: CodeLaw, published: CodeLaw, name: str) -> Growth:
    """Typed constants win, but a pass must hold by the published law that the case names too."""
    milder = {
        _COEFFICIENT: _is_slower(law, published),
        _THRESHOLD: np.asarray(law.threshold > published.threshold),
    }
    keys = [key for key, where in milder.items() if sheet.holds_for_all(where)]
    if not keys:
        return Growth(law, law.upper_bound)
    sheet.warn(
        True,
        f"with {' and '.join(keys)}, the crack grows more slowly than by {name}, which the case "
        "names too; what is typed is used, and the life counts as a median",
    )
    if sheet.takes_other_reading(True, f"by {name}"):
        return Growth(published, published.upper_bound)
    return Growth(law, is_upper_bound=False)


def _is_slower(law: CodeLaw, published: CodeLaw) -> Mask:
    """Where a typed Paris law gives a lower rate at either end of the usual ranges of K."""
    is_slower = np.zeros((), dtype=bool)
    if law.coefficient is None or published.coefficient is None:
        return is_slower
    for span in _COMPARED_RANGES:
        rate = law.coefficient * span**law.exponent
        is_slower = is_slower | (rate < published.coefficient * span**published.exponent * _SAME)
    return is_slower


def _paris_constants(sheet: Worksheet, medium: str, constants: str) -> tuple[Floats, Floats]:
    """The coefficient and the exponent."""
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
    return coefficient, exponent


def _threshold_of_a_weld(medium: str) -> float:
    """Corrosion leaves none."""
    return WELD_THRESHOLD if medium == "air" else 0.0


def _threshold(sheet: Worksheet, medium: str) -> Numbers:
    """The range of K, in N/mm^1.5, below which a crack does not grow."""
    of_a_weld = _threshold_of_a_weld(medium)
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
