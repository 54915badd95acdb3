"""The fact of the metal's strength: its hardness, tensile strength and yield strength.

Each is typed in, or estimated from what is.
"""

from enum import Enum, auto

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.material import correlations
from weldfat.joint.material.hardness import (
    HB,
    hardness_key,
    peek_hardness,
    stated_hardness,
    states_hardness,
)
from weldfat.joint.material.metal import decline_aluminium, is_aluminium, peek_aluminium
from weldfat.joint.material.traverse import TRAVERSE
from weldfat.worksheet.sheet import Worksheet, once

_SU = "material.tensile_strength"
_SY = "material.yield_strength"
_RATIO = "material.strength_ratio"

WEAKEST_STEEL = 235.0  # MPa of yield strength, for a case that gives no strength

_HARDEST_FOR_STRENGTH = 500  # HB, up to which hardness and tensile strength convert
_S355_YIELD = 355.0  # MPa
# A hardness fits a strength if the tensile strengths that they mean differ by less than a factor.
# A grade's tensile strength spans about the first; the second adds the spread of Sy over Su.
_FITS_TENSILE_STRENGTH = 1.35
_FITS_YIELD_STRENGTH = 1.6


def reconcile_strengths(sheet: Worksheet) -> None:
    """Stop where the yield strength is above the tensile strength."""
    if sheet.has(_SU) and sheet.has(_SY):
        yields = floats(sheet.peek(_SY))
        breaks = floats(sheet.peek(_SU))
        fault = "{:g} MPa is above the tensile strength of {:g} MPa; check both"
        sheet.reject(yields > breaks, _SY, fault, yields, breaks)


def has_strength(sheet: Worksheet) -> bool:
    """Whether hardness and strengths are given or can be estimated."""
    if sheet.has(_SU) or sheet.has(_SY):
        return True
    return states_hardness(sheet) and not peek_aluminium(sheet)


def is_yield_stated(sheet: Worksheet) -> bool:
    """Whether the yield strength is the case's own. A credit may not rest on an estimate."""
    return _takes_typed(sheet, _SY)


def peek_yield_strength(sheet: Worksheet) -> Floats:
    """The yield strength for a check, which is S355's if the case tells none. It uses no key."""
    quiet = sheet.varied({})
    quiet.assumes_steel = True
    return yield_strength(quiet)


class _Basis(Enum):
    """Which of the stated hardness and strengths the calculation takes."""

    ALL_THAT_IS_STATED = auto()
    STRENGTH_ALONE = auto()
    HARDNESS_ALONE = auto()


@once
def _basis(sheet: Worksheet) -> _Basis:
    """A hardness that does not fit the strength may be that of a narrow zone, or either a slip.

    Both are used, but a pass must hold by the weaker of the two alone as well.
    """
    if not states_hardness(sheet) or peek_aluminium(sheet):
        return _Basis.ALL_THAT_IS_STATED
    if sheet.has(_SU):
        strength_key = _SU
        typed = floats(sheet.peek(_SU))
        least = typed / _FITS_TENSILE_STRENGTH
        most = typed * _FITS_TENSILE_STRENGTH
    elif sheet.has(_SY) and not sheet.has(_RATIO):
        strength_key = _SY
        typed = floats(sheet.peek(_SY))
        least = typed
        most = correlations.tensile_strength_from_yield(typed) * _FITS_YIELD_STRENGTH
    else:
        return _Basis.ALL_THAT_IS_STATED
    implied = correlations.tensile_strength_from_hardness(peek_hardness(sheet))
    is_too_hard = implied > most
    # A traverse is there to find a soft zone, and its weakest point is used as it is.
    is_too_soft = (implied < least) & (hardness_key(sheet) != TRAVERSE)
    sheet.warn(
        is_too_hard | is_too_soft,
        f"{hardness_key(sheet)} means a tensile strength of about {{:,.0f}} MPa, which does not "
        f"fit {strength_key} = {{:g}} MPa; check both",
        implied.round(-1),
        typed,
    )
    if sheet.takes_other_reading(is_too_hard, "from the strength alone"):
        return _Basis.STRENGTH_ALONE
    if sheet.takes_other_reading(is_too_soft, "from the hardness alone"):
        return _Basis.HARDNESS_ALONE
    return _Basis.ALL_THAT_IS_STATED


def _takes_hardness(sheet: Worksheet) -> bool:
    return states_hardness(sheet) and _basis(sheet) is not _Basis.STRENGTH_ALONE


def _takes_typed(sheet: Worksheet, strength_key: str) -> bool:
    return sheet.has(strength_key) and _basis(sheet) is not _Basis.HARDNESS_ALONE


@once
def hardness(sheet: Worksheet) -> Floats:
    """The Brinell hardness: as the case states it, or else from the strength."""
    decline_aluminium(sheet, "the estimates from hardness are for steel")
    if _takes_hardness(sheet):
        return stated_hardness(sheet)
    _require_strength(sheet, HB)
    brinell = correlations.hardness_from_tensile_strength(tensile_strength(sheet))
    _check_conversion(sheet, brinell)
    equation = "Su = 3.3 * HB + 0.0012 * HB^2"
    return sheet.assume(HB, brinell, "from the tensile strength", equation, "estimated")


@once
def tensile_strength(sheet: Worksheet) -> Floats:
    """The tensile strength in MPa: typed in, or from the hardness or the yield strength."""
    if _takes_typed(sheet, _SU):
        return _typed_strength(sheet, _SU)
    _require_strength(sheet, _SU)
    if is_aluminium(sheet):
        return sheet.assume(_SU, sheet.number(_SY), "no more than the yield strength")
    if not _takes_hardness(sheet):
        strength = correlations.tensile_strength_from_yield(yield_strength(sheet))
        formula = "max(0.85 * Sy + 190, 1.04 * Sy)"
        return sheet.assume(_SU, strength, "from the yield strength", formula, "estimated")
    if sheet.has(TRAVERSE) and sheet.has(_RATIO):
        strength = sheet.number(_RATIO) * hardness(sheet)
        return sheet.assume(_SU, strength, "from the hardness", "kH * HB", "estimated")
    _check_conversion(sheet, hardness(sheet))
    strength = correlations.tensile_strength_from_hardness(hardness(sheet))
    formula = "3.3 * HB + 0.0012 * HB^2"
    if _takes_typed(sheet, _SY) and (yield_strength(sheet) > strength).any():
        sheet.warn(
            yield_strength(sheet) > strength,
            "the hardness implies a tensile strength of {:.0f} MPa, below the yield strength, "
            "which is used instead; give material.tensile_strength",
            strength,
        )
        strength = np.maximum(strength, yield_strength(sheet))
        formula = f"max({formula}, Sy)"
    return sheet.assume(_SU, strength, "from the hardness", formula, "estimated")


@once
def yield_strength(sheet: Worksheet) -> Floats:
    """The yield strength in MPa: typed in, or from the tensile strength."""
    if _takes_typed(sheet, _SY):
        return _typed_strength(sheet, _SY)
    if sheet.assumes_steel and not has_strength(sheet):
        sheet.warn(True, "no strength is given, so the steel is taken to be S355; give one")
        return sheet.assume(_SY, _S355_YIELD, "the commonest structural steel")
    _require_strength(sheet, _SY)
    if is_aluminium(sheet):
        return sheet.assume(_SY, 0.4 * sheet.number(_SU), "of a softened zone", "0.4 * Su")
    strength = correlations.yield_strength_from_tensile(tensile_strength(sheet))
    formula = "min(max((Su - 190) / 0.85, Su / 2), Su / 1.04)"
    return sheet.assume(_SY, strength, "from the tensile strength", formula, "estimated")


def _require_strength(sheet: Worksheet, key: str) -> None:
    if not has_strength(sheet) and not sheet.assumes_steel:
        names = "hardness_hb, hardness_hv, tensile_strength and yield_strength"
        sheet.lack(key, f"give one of {names} under [material]")


def _typed_strength(sheet: Worksheet, key: str) -> Floats:
    """Where both strengths are typed, the working shows both."""
    strength = sheet.number(key)
    for other in (_SY, _SU):
        if sheet.has(other):
            sheet.number(other)
    return strength


def _check_conversion(sheet: Worksheet, brinell: Floats) -> None:
    outside = "Su = 3.3 HB + 0.0012 HB^2 holds below 500 HB, not at {:.0f} HB"
    sheet.warn(brinell > _HARDEST_FOR_STRENGTH, outside, brinell)
