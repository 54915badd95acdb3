"""The fact of the metal: steel or aluminium, and its elastic modulus."""

from weldfat.core.arrays import Floats, Mask, floats
from weldfat.worksheet.sheet import Worksheet, once

_METAL = "material.metal"
_MODULUS = "material.elastic_modulus"

# Moduli in MPa.
_ALUMINIUM_MODULUS = 70_000.0
_ALUMINIUM_MODULI = (6e4, 9e4)
_USUAL_STEEL_MODULI = (1.7e5, 2.3e5)  # outside these, a steel's modulus is doubted
_POSSIBLE_STEEL_MODULI = (1.5e5, 2.5e5)  # outside these, what is known of steel does not hold


def _is_outside(values: Floats, span: tuple[float, float]) -> Mask:
    low, high = span
    return (values < low) | (values > high)


def reconcile_metal(sheet: Worksheet) -> None:
    """Stop where the stated modulus is that of the other metal."""
    if not (sheet.has(_METAL) and sheet.has(_MODULUS)):
        return
    metal = sheet.peek(_METAL)
    modulus = sheet.spread(floats(sheet.peek(_MODULUS)))
    is_not_aluminium = _is_outside(modulus, _ALUMINIUM_MODULI)
    contradicts = is_not_aluminium if metal == "aluminium" else ~is_not_aluminium
    fault = f'{{:g}} MPa is not the modulus of {_METAL} = "{metal}"; correct one of the two'
    sheet.reject(contradicts, _MODULUS, fault, modulus)


def peek_aluminium(sheet: Worksheet) -> bool:
    """Whether the metal is aluminium, for a check. That does not count as using the key."""
    return sheet.peek(_METAL) == "aluminium"


def is_aluminium(sheet: Worksheet) -> bool:
    return sheet.has(_METAL) and sheet.choice(_METAL) == "aluminium"


@once
def elastic_modulus(sheet: Worksheet) -> Floats:
    """In MPa: as stated, or else that of the metal."""
    if is_aluminium(sheet):
        if sheet.has(_MODULUS):
            return sheet.number(_MODULUS)
        return sheet.assume(_MODULUS, _ALUMINIUM_MODULUS, "usual for aluminium")
    modulus = sheet.number(_MODULUS)
    outside = "an elastic modulus of {:.0f} MPa is outside the 170000 to 230000 of steels"
    sheet.warn(_is_outside(modulus, _USUAL_STEEL_MODULI), outside, modulus)
    return modulus


def decline_aluminium(sheet: Worksheet, fault: str) -> None:
    sheet.decline(is_aluminium(sheet), _METAL, fault)


def require_steel(sheet: Worksheet, what: str) -> None:
    """Decline `what` for another metal, or where the stated modulus is that of one."""
    decline_aluminium(sheet, f"{what} is for steel; use design-curve")
    if sheet.has(_MODULUS):
        modulus = sheet.spread(floats(sheet.peek(_MODULUS)))
        fault = f"is not that of a steel, and {what} is for steel alone"
        sheet.decline(_is_outside(modulus, _POSSIBLE_STEEL_MODULI), _MODULUS, fault)
