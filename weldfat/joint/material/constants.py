"""The fact of a steel's cyclic and strain-life curves, whose constants are typed in or estimated.

The two curves describe one metal, so typed strain-life constants give the cyclic ones too.
"""

import numpy as np

from weldfat.case.keys import KEYS
from weldfat.core.arrays import Floats, floats
from weldfat.core.material.curves import CyclicCurve, StrainLifeCurve
from weldfat.joint.material import metal, properties
from weldfat.joint.material.estimates import ESTIMATES
from weldfat.worksheet.sheet import Worksheet, once

_KEYS = {spec.symbol: key for key, spec in KEYS.items() if key.startswith("material.")}
_CONSTANTS = ("sf'", "b", "ef'", "c", "K'", "n'")
_PROOF_STRAIN = 0.002
_COMPATIBLE = 1.25  # the factor within which the two curves' stresses agree at that strain
_PROPERTIES = {
    "E": metal.elastic_modulus,
    "HB": properties.hardness,
    "Su": properties.tensile_strength,
    "Sy": properties.yield_strength,
}


def cyclic_curve(sheet: Worksheet) -> CyclicCurve:
    """The steel's cyclic stress-strain curve."""
    curve = CyclicCurve(constant(sheet, "E"), constant(sheet, "K'"), constant(sheet, "n'"))
    _check_compatibility(sheet, curve)
    return curve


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
    if symbol == "n'" and _are_typed(sheet, "b", "c"):
        return _from_typed(sheet, symbol, constant(sheet, "b") / constant(sheet, "c"), "b / c")
    if symbol == "K'" and _are_typed(sheet, "sf'", "ef'"):
        return _from_typed(sheet, symbol, _compatible_strength(sheet), "sf' / ef'^n'")
    return _estimated(sheet, symbol)


def _are_typed(sheet: Worksheet, *symbols: str) -> bool:
    return all(sheet.has(_KEYS[symbol]) for symbol in symbols)


def _compatible_strength(sheet: Worksheet) -> Floats:
    """The K' at which the cyclic curve passes through the strain-life curve's first reversal."""
    return floats(constant(sheet, "sf'") / constant(sheet, "ef'") ** constant(sheet, "n'"))


def _from_typed(sheet: Worksheet, symbol: str, values: Floats, formula: str) -> Floats:
    reason = "so that it fits the typed strain-life constants"
    return sheet.assume(_KEYS[symbol], values, reason, formula, "estimated")


def _check_compatibility(sheet: Worksheet, cyclic: CyclicCurve) -> None:
    """Warn where typed constants of both curves give unlike stresses at one plastic strain."""
    has_typed_cyclic = _are_typed(sheet, "K'") or _are_typed(sheet, "n'")
    if not (has_typed_cyclic and _are_typed(sheet, "sf'", "b", "ef'", "c")):
        return
    quiet = sheet.varied({})
    exponent = constant(quiet, "b") / constant(quiet, "c")
    by_life = constant(quiet, "sf'") * (_PROOF_STRAIN / constant(quiet, "ef'")) ** exponent
    by_cyclic = cyclic.strength_coefficient * _PROOF_STRAIN**cyclic.hardening_exponent
    sheet.warn(
        np.abs(np.log(by_cyclic / by_life)) > np.log(_COMPATIBLE),
        "at 0.2 % of plastic strain, K' and n' give {:.0f} MPa but the strain-life constants give "
        "{:.0f} MPa; check that they are of one steel",
        by_cyclic,
        by_life,
    )


def _estimated(sheet: Worksheet, symbol: str) -> Floats:
    """A constant by the case's estimate, with a warning outside the range that it was fitted to."""
    name = sheet.choice("material.estimate")
    key = _KEYS[symbol]
    metal.require_steel(sheet, f'the "{name}" estimate')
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
    source = formula.source or estimate.source
    if any(_are_typed(sheet, typed) for typed in _CONSTANTS):
        # Beside measured constants, an estimated one is easily overlooked.
        return sheet.assume(key, values, f"by {source}", formula.text, "estimated")
    return sheet.derive(key, values, formula.text, source, "estimated")
