"""The steel against temperature, as a case describes it for the welding simulation."""

from typing import Any

import numpy as np

from weldfat.case.keys import KEYS
from weldfat.core.arrays import Floats
from weldfat.core.welding.procedure import Table, WeldSteel
from weldfat.errors import InputError
from weldfat.joint.material.metal import elastic_modulus
from weldfat.joint.material.properties import tensile_strength, yield_strength
from weldfat.worksheet.per_joint import PerJoint
from weldfat.worksheet.sheet import Worksheet

_TRUE_OVER_TENSILE = 1.1  # the true stress at the tensile strength, over that strength
_STRAIN_AT_TENSILE = 0.1
_LEAST_MELTING_RANGE = 5  # K from solidus to liquidus
_PHASE_CHANGE_YIELD = 550  # MPa; a stronger steel is likely to change phase when it is cool

# The keys of [welding.steel] that hold one number. Each is also a field of `WeldSteel`.
_SCALARS = (
    "density",
    "latent_heat",
    "solidus",
    "liquidus",
    "pool_conductivity_factor",
    "emissivity",
    "annealing_temperature",
)
# The keys that hold a table. A value outside these limits must be in another unit.
_TABLES = {
    "conductivity": (5, 500),
    "specific_heat": (100, 1e5),
    "expansion": (1e-6, 1e-4),
    "yield_factor": (0, 2),
    "modulus_factor": (0, 2),
}


def weld_steels(sheet: Worksheet) -> PerJoint[WeldSteel]:
    """Each joint's steel, from its [material] and its [welding.steel]."""
    strength = yield_strength(sheet)
    hardening = _hardening_modulus(sheet, strength)
    scalars = {name: sheet.number(f"welding.steel.{name}") for name in _SCALARS}
    sheet.reject(
        scalars["liquidus"] < scalars["solidus"] + _LEAST_MELTING_RANGE,
        "welding.steel.liquidus",
        f"must be {_LEAST_MELTING_RANGE} K or more above the solidus",
    )
    tables = {name: _table(sheet, name) for name in _TABLES}
    sheet.warn(
        strength > _PHASE_CHANGE_YIELD,
        "phase change is not modelled; in a steel of {:.0f} MPa yield it lowers the real residual "
        "stress, so this result is likely too high",
        strength,
    )
    numbers = {
        "yield_strength": strength,
        "hardening_modulus": hardening,
        "tensile_strength": tensile_strength(sheet),
        "elastic_modulus": elastic_modulus(sheet),
        **scalars,
    }

    def make(*values: float) -> WeldSteel:
        fields: dict[str, Any] = dict(zip(numbers, values, strict=True))
        fields.update(tables)
        return WeldSteel(**fields)

    return PerJoint.of(sheet, make, *numbers.values())


def _hardening_modulus(sheet: Worksheet, strength: Floats) -> Floats:
    """The stated modulus, or the slope from the yield `strength` to the tensile strength."""
    key = "welding.steel.hardening_modulus"
    if sheet.has(key):
        return sheet.number(key)
    slope = (_TRUE_OVER_TENSILE * tensile_strength(sheet) - strength) / _STRAIN_AT_TENSILE
    formula = f"({_TRUE_OVER_TENSILE} * Su - Sy) / {_STRAIN_AT_TENSILE}"
    return sheet.derive(key, slope, formula, "Su at a tenth of strain")


def _table(sheet: Worksheet, name: str) -> Table | None:
    """A property against temperature, or None if the case gives none."""
    key = f"welding.steel.{name}"
    low, high = _TABLES[name]
    if not sheet.has(key):
        return None
    temperature, values, *_ = sheet.points(key)
    is_unordered = (np.diff(temperature) <= 0).any()
    if is_unordered or values.min() < low or values.max() > high:
        unit = KEYS[key].axes[1].unit
        raise InputError(
            f"{key}: give values from {low:g} to {high:g} {unit} at rising temperatures"
        )
    return tuple(temperature.tolist()), tuple(values.tolist())
