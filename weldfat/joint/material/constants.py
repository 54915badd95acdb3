"""A steel's cyclic and strain-life curves, from constants that are typed in or estimated."""

from weldfat.case.keys import KEYS
from weldfat.core.arrays import Floats
from weldfat.core.material.curves import CyclicCurve, StrainLifeCurve
from weldfat.joint.material import properties
from weldfat.joint.material.estimates import ESTIMATES
from weldfat.worksheet.sheet import Worksheet, once

_KEYS = {spec.symbol: key for key, spec in KEYS.items() if key.startswith("material.")}
_PROPERTIES = {
    "E": properties.elastic_modulus,
    "HB": properties.hardness,
    "Su": properties.tensile_strength,
    "Sy": properties.yield_strength,
}


def cyclic_curve(sheet: Worksheet) -> CyclicCurve:
    """The steel's cyclic stress-strain curve."""
    return CyclicCurve(constant(sheet, "E"), constant(sheet, "K'"), constant(sheet, "n'"))


def strain_life_curve(sheet: Worksheet) -> StrainLifeCurve:
    """The steel's strain-life curve."""
    modulus = constant(sheet, "E")
    strength = constant(sheet, "sf'")
    b = constant(sheet, "b")
    ductility = constant(sheet, "ef'")
    c = constant(sheet, "c")
    curve = StrainLifeCurve(modulus, strength, b, ductility, c)
    fault = "c = {:g} must be below b = {:g}; are the two exponents swapped?"
    sheet.reject(sheet.spread(c) >= b, "material.fatigue_ductility_exponent", fault, c, b)
    return curve


@once
def constant(sheet: Worksheet, symbol: str) -> Floats:
    """A constant or property, by the symbol that the estimates' formulas have for it."""
    if symbol in _PROPERTIES:
        return _PROPERTIES[symbol](sheet)
    if sheet.has(_KEYS[symbol]) or symbol == "RA":
        return sheet.number(_KEYS[symbol])
    return _estimated(sheet, symbol)


def _estimated(sheet: Worksheet, symbol: str) -> Floats:
    """A constant by the case's estimate, with a warning outside the range that it was fitted to."""
    name = sheet.choice("material.estimate")
    key = _KEYS[symbol]
    properties.require_steel(sheet, f'the "{name}" estimate')
    estimate = ESTIMATES[name]
    formula = estimate.formulas[symbol]
    inputs: dict[str, Floats] = {}  # what the formula asks for

    def look_up(needed: str) -> Floats:
        inputs[needed] = constant(sheet, needed)
        return inputs[needed]

    values = sheet.spread(formula.evaluate(look_up))
    basis, low, high = estimate.valid
    if basis in inputs:
        given = inputs[basis]
        unit = KEYS[_KEYS[basis]].unit
        outside = f"holds from {low:g} to {high:g} {unit}, not at {{:.0f}} {unit}"
        sheet.warn((given < low) | (given > high), f'the "{name}" estimate {outside}', given)
    has_right_sign = values < 0 if symbol in ("b", "c") else values > 0
    fault = f'"{name}" gives {symbol} = {{:.3g}} for this steel; choose another, or give {key}'
    sheet.reject(~has_right_sign, "material.estimate", fault, values)
    return sheet.derive(key, values, formula.text, formula.source or estimate.source, "estimated")
