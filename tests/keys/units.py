"""The units that a key takes, each by its definition, and not from weldfat's own table."""

import math

_INCH = 25.4  # mm
_PSI = 4.4482216152605 / _INCH**2  # MPa: a pound of force, in N, on a square inch
_DAY = 86400  # s
_YEAR = 365.25 * _DAY

# For each of weldfat's units, the size of each other unit in it.
SIZES = {
    "": {"%": 0.01},
    "fraction": {"%": 0.01},
    "strain": {"microstrain": 1e-6, "um/m": 1e-6, "%": 0.01},
    "MPa": {
        "N/mm2": 1,
        "GPa": 1e3,
        "kN/mm2": 1e3,
        "kPa": 1e-3,
        "Pa": 1e-6,
        "N/m2": 1e-6,
        "kgf/mm2": 9.80665,
        "psi": _PSI,
        "ksi": 1e3 * _PSI,
        "Msi": 1e6 * _PSI,
    },
    "mm": {"cm": 10, "m": 1e3, "um": 1e-3, "in": _INCH, "ft": 12 * _INCH},
    "mm2": {"cm2": 100, "in2": _INCH**2},
    "deg": {"degrees": 1, "rad": 180 / math.pi},
    "s": {"ms": 1e-3, "min": 60, "h": 3600, "days": _DAY, "years": _YEAR},
    "Hz": {"1/s": 1, "rpm": 1 / 60, "/h": 1 / 3600, "/day": 1 / _DAY, "/year": 1 / _YEAR},
    "N/mm1.5": {"MPa sqrt(m)": math.sqrt(1e3), "ksi sqrt(in)": 1e3 * _PSI * math.sqrt(_INCH)},
    "mm/s": {
        "mm/min": 1 / 60,
        "cm/min": 10 / 60,
        "m/min": 1e3 / 60,
        "m/s": 1e3,
        "in/min": _INCH / 60,
        "in/s": _INCH,
    },
    "C": {"K": 1, "F": 5 / 9},
    "cycles": {"kcycles": 1e3, "Mcycles": 1e6},
    "J/kg": {"kJ/kg": 1e3},
    "wt%": {"%": 1},
    "HB": {"HBW": 1},
}
_FREEZING = {"K": 273.15, "F": 32}  # what each scale reads at 0 C


def units_for(own_unit):
    """All the ways to write a key's unit. A number without a dimension has only the per cent."""
    others = list(SIZES.get(own_unit, ()))
    if own_unit in ("", "fraction", "strain"):
        return others
    return [own_unit, *others]


def converted(value, own_unit, unit):
    if unit == own_unit:
        return value
    return value / SIZES[own_unit][unit] + _FREEZING.get(unit, 0)


def with_unit(value, own_unit, unit):
    """A number, or a list of them, as text in another unit."""
    if isinstance(value, list):
        return [with_unit(item, own_unit, unit) for item in value]
    return f"{converted(value, own_unit, unit)!r} {unit}"
