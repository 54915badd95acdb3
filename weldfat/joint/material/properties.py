"""A steel's hardness, strengths and modulus: typed in, or estimated from what is."""

import numpy as np

from weldfat.core.arrays import Floats, Mask, floats
from weldfat.core.material import correlations
from weldfat.joint.material.traverse import TRAVERSE, case_traverse, typed_hardness
from weldfat.worksheet.sheet import Worksheet, once

_HB = "material.hardness_hb"
_HV = "material.hardness_hv"
_HARDNESSES = (_HB, _HV, "material.hardness_hrb", "material.hardness_hrc", TRAVERSE)
_SU = "material.tensile_strength"
_SY = "material.yield_strength"

_USUAL_MODULI = (1.7e5, 2.3e5)  # MPa, outside which a steel's modulus is doubted
_POSSIBLE_MODULI = (1.5e5, 2.5e5)  # MPa, outside which the metal is no steel
_VICKERS_SPAN = (80, 650)  # HV, over which the conversion to Brinell holds
_HARDEST_FOR_STRENGTH = 500  # HB, up to which hardness and tensile strength convert
_HARDNESS_TOLERANCE = 0.1  # the share by which hardnesses on two scales may disagree
_S355_YIELD = 355.0  # MPa


def _is_outside(values: Floats, span: tuple[float, float]) -> Mask:
    low, high = span
    return (values < low) | (values > high)


def has_strength(sheet: Worksheet) -> bool:
    """Whether hardness and strengths are given or can be estimated."""
    hardnesses = () if sheet.peek("material.metal") == "aluminium" else _HARDNESSES
    return any(map(sheet.has, (*hardnesses, _SU, _SY)))


def is_aluminium(sheet: Worksheet) -> bool:
    return sheet.has("material.metal") and sheet.choice("material.metal") == "aluminium"


@once
def elastic_modulus(sheet: Worksheet) -> Floats:
    modulus = sheet.number("material.elastic_modulus")
    outside = "an elastic modulus of {:.0f} MPa is outside the 170000 to 230000 of steels"
    sheet.warn(_is_outside(modulus, _USUAL_MODULI), outside, modulus)
    return modulus


def require_steel(sheet: Worksheet, what: str) -> None:
    """Refuse `what` for another metal, or where the stated modulus is that of one."""
    sheet.decline(is_aluminium(sheet), "material.metal", f"{what} is for steel; use design-curve")
    key = "material.elastic_modulus"
    if sheet.has(key):
        modulus = sheet.spread(floats(sheet.peek(key)))
        fault = f"is not that of a steel, and {what} is for steel alone"
        sheet.decline(_is_outside(modulus, _POSSIBLE_MODULI), key, fault)


@once
def hardness(sheet: Worksheet) -> Floats:
    """The Brinell hardness: typed in, or from another scale, a traverse or the strength."""
    sheet.decline(
        is_aluminium(sheet), "material.metal", "the estimates from hardness are for steel"
    )
    if sheet.has(_HB):
        brinell = sheet.number(_HB)
        for key, converted in typed_hardness(sheet).items():
            fault = "is about {:.0f} HB, but hardness_hb is {:g}; give one of the two"
            disagrees = np.abs(converted / brinell - 1) > _HARDNESS_TOLERANCE
            sheet.reject(disagrees, key, fault, converted, brinell)
        return brinell
    _require_strength(sheet, _HB)
    if sheet.has(_HV):
        vickers = sheet.number(_HV)
        outside = "HB = 0.95 HV holds from 80 to 650 HV, not at {:.0f} HV"
        sheet.warn(_is_outside(vickers, _VICKERS_SPAN), outside, vickers)
        brinell = correlations.brinell_from_vickers(vickers)
        return sheet.derive(_HB, brinell, "0.95 * HV", origin="estimated")
    rockwell = typed_hardness(sheet)
    if rockwell:
        key, brinell = next(iter(rockwell.items()))
        sheet.number(key)  # puts it on the worksheet
        return sheet.assume(_HB, brinell, "by a recalled conversion table", origin="estimated")
    if sheet.has(TRAVERSE):
        softest = case_traverse(sheet).reading.min()
        return sheet.assume(_HB, softest, "the weakest point of the traverse")
    brinell = correlations.hardness_from_tensile_strength(tensile_strength(sheet))
    _check_conversion(sheet, brinell)
    equation = "Su = 3.3 * HB + 0.0012 * HB^2"
    return sheet.assume(_HB, brinell, "from the tensile strength", equation, "estimated")


@once
def tensile_strength(sheet: Worksheet) -> Floats:
    """The tensile strength in MPa: typed in, or from the hardness or the yield strength."""
    if sheet.has(_SU):
        return _typed_strength(sheet, _SU)
    _require_strength(sheet, _SU)
    if is_aluminium(sheet):
        return sheet.assume(_SU, sheet.number(_SY), "no more than the yield strength")
    if not any(map(sheet.has, _HARDNESSES)):
        strength = correlations.tensile_strength_from_yield(yield_strength(sheet))
        formula = "max(0.85 * Sy + 190, 1.04 * Sy)"
        return sheet.assume(_SU, strength, "from the yield strength", formula, "estimated")
    if sheet.has(TRAVERSE) and sheet.has("material.strength_ratio"):
        strength = sheet.number("material.strength_ratio") * hardness(sheet)
        return sheet.assume(_SU, strength, "from the hardness", "kH * HB", "estimated")
    _check_conversion(sheet, hardness(sheet))
    strength = correlations.tensile_strength_from_hardness(hardness(sheet))
    formula = "3.3 * HB + 0.0012 * HB^2"
    if sheet.has(_SY) and (yield_strength(sheet) > strength).any():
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
    if sheet.has(_SY):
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
    strength = sheet.number(key)
    if sheet.has(_SU) and sheet.has(_SY):
        yields = sheet.number(_SY)
        breaks = sheet.number(_SU)
        fault = "{:g} MPa is above the tensile strength of {:g} MPa; check both"
        sheet.reject(yields > breaks, _SY, fault, yields, breaks)
    return strength


def _check_conversion(sheet: Worksheet, brinell: Floats) -> None:
    outside = "Su = 3.3 HB + 0.0012 HB^2 holds below 500 HB, not at {:.0f} HB"
    sheet.warn(brinell > _HARDEST_FOR_STRENGTH, outside, brinell)
