"""Units that a value or a header may carry, and their conversion to weldfat's own."""

import math
import re
from functools import cache
from unicodedata import normalize

from weldfat.core.units import KSI, YEAR
from weldfat.errors import InputError

_INCH = 25.4  # mm

# For each of weldfat's units, the factor from every unit that is accepted in its place.
_FACTORS: dict[str, dict[str, float]] = {
    "": {"%": 0.01},
    "MPa": {
        "MPa": 1,
        "N/mm2": 1,
        "GPa": 1e3,
        "kPa": 1e-3,
        "Pa": 1e-6,
        "ksi": KSI,
        "psi": KSI / 1e3,
        "Msi": KSI * 1e3,
        "kN/mm2": 1e3,
        "kgf/mm2": 9.80665,
        "N/m2": 1e-6,
    },
    "mm": {"mm": 1, "cm": 10, "m": 1e3, "um": 1e-3, "in": _INCH, "inch": _INCH, "ft": 304.8},
    "deg": {"deg": 1, "degree": 1, "degrees": 1, "rad": 180 / math.pi},
    "s": {
        "s": 1,
        "sec": 1,
        "ms": 1e-3,
        "min": 60,
        "h": 3600,
        "days": 86400,
        "years": YEAR,
        "year": YEAR,
        "yr": YEAR,
    },
    "Hz": {
        "Hz": 1,
        "1/s": 1,
        "/s": 1,
        "rpm": 1 / 60,
        "/h": 1 / 3600,
        "/day": 1 / 86400,
        "/year": 1 / YEAR,
    },
    "N/mm1.5": {
        "N/mm1.5": 1,
        "MPa sqrt(m)": 1000**0.5,
        "ksi sqrt(in)": KSI * _INCH**0.5,
        "MPa sqrt(mm)": 1,
    },
    "mm2": {"mm2": 1, "cm2": 100, "in2": 645.16},
    "mm/s": {
        "mm/s": 1,
        "mm/min": 1 / 60,
        "cm/min": 10 / 60,
        "m/min": 1000 / 60,
        "m/s": 1e3,
        "in/min": _INCH / 60,
        "ipm": _INCH / 60,
        "in/s": _INCH,
    },
    "C": {"C": 1, "degC": 1, "K": 1, "F": 5 / 9, "degF": 5 / 9},
    "wt%": {"%": 1, "wt%": 1},
    "A": {"A": 1},
    "V": {"V": 1},
    "W/m2K": {"W/m2K": 1},
    "W/mK": {"W/mK": 1},
    "J/kgK": {"J/kgK": 1},
    "1/K": {"1/K": 1},
    "kg/m3": {"kg/m3": 1},
    "J/kg": {"J/kg": 1, "kJ/kg": 1e3},
    "fraction": {"%": 0.01, "percent": 0.01},
    "strain": {"microstrain": 1e-6, "um/m": 1e-6, "uε": 1e-6, "ue": 1e-6, "%": 0.01, "mm/mm": 1},
    "hardness": {"HB": 1, "HBW": 1, "HV": 1, "HRB": 1, "HRC": 1},
    "cycles": {"cycles": 1, "kcycles": 1e3, "Mcycles": 1e6},
    "HRB": {"HRB": 1},
    "HRC": {"HRC": 1},
    "HB": {"HB": 1, "HBW": 1},
    "HV": {"HV": 1},
}
_POUND = KSI / 1e3 * _INCH**2  # N
_KILOGRAM = 9.80665  # N
# Any of these forces, in N, over the square of any of these lengths, in mm, is a stress.
_FORCES = {
    "n|newtons?": 1,
    "dan": 10,
    "kn": 1e3,
    "mn": 1e6,
    "gn": 1e9,
    "kgf?|kp": _KILOGRAM,
    "tonnes?f?": 1e3 * _KILOGRAM,
    "lbs?f?|pounds?": _POUND,
    "kips?|klbs?f?": 1e3 * _POUND,
}
_LENGTHS = {"mm": 1, "cm": 10, "m": 1e3, "in|inch": _INCH, "ft|foot": 12 * _INCH}
# Rarer names of stresses, each in MPa. Messages do not list them.
_RARE_STRESSES = {
    "kpsi": KSI,
    "mpsi": KSI * 1e3,
    "psf": KSI / 144e3,
    "ksf": KSI / 144,
    "ksc": _KILOGRAM / 100,
    "bars?": 0.1,
    "mbar": 1e-4,
    "hbar": 10,
    "kbar": 100,
    "megapascals?": 1,
    "pascals?": 1e-6,
}
_TON = r"ts[if]|(tons?f?|tf?)(/|per)(sq\.?|square)?(mm|cm|m|in|inch|ft)2?"
# Degrees Celsius at the zero of each other scale of temperature.
_OFFSETS = {"K": -273.15, "F": -32 * 5 / 9, "degF": -32 * 5 / 9}
_OTHER_SPELLINGS = {
    "seconds": "s",
    "hours": "h",
    "cycle": "cycles",
    "°": "deg",
    '"': "in",
    "1": "",
    "-": "",
}
# What else loggers write under a channel's name.
_LOGGED = (
    "n kn mn lb lbf kip kips kgf nm knm n-m kn-m nmm mv mv/v ma g m/s2 hz rpm bar strain ustrain "
    "micro-strain m/m in/in volt volts ts rn segments counts seconds"
)
# At the end of a name these are words, as in "stress min", although they are units too.
_ALSO_WORDS = ("min", "cycle", "cycles", "strain", "counts", "n", "g", "ts", "bar", "bars")
# These are units wherever they stand in a name, as in "ksi_1" or "StressKsi".
_WITHIN_A_NAME = r"(?:(?<![A-Za-z])|(?<=[a-z])(?=[A-Z]))(?i:ksi|kpsi|[kmg]pa)(?![A-Za-z])"
_DENSITY = r"(?i)\(?(.+?)\)?(?:\^|\*\*)?[2²][ _]*(?:/|_|per)[ _]*Hz"


@cache
def _plain(unit: str) -> str:
    """A unit in the one spelling in which units are compared."""
    unit = re.sub(r"[\s^*()·]|°(?=.)", "", unit.lower())
    unit = unit.replace("²", "2")
    unit = unit.replace("µ", "u").replace("μ", "u")  # the micro sign, and the Greek letter
    unit = re.sub(r"^(hv|hbw?)[\d./]+$", r"\1", unit)  # the test force, as in HV10
    unit = re.sub(r"(mm|m|in)(0\.5|1/2|½)$|√(mm|m|in)$", r"sqrt\1\3", unit)
    unit = re.sub(r"^x?(10|1e)3(cycles)?$", "kcycles", unit)  # 10^3, which has lost its ^
    unit = re.sub(r"^x?(10|1e)6(cycles)?$", "mcycles", unit)
    unit = re.sub("mm(3/2|-3/2|-1.5)$", "mm1.5", unit)
    unit = unit.replace("nmm1.5", "n/mm1.5")
    return _OTHER_SPELLINGS.get(unit, unit)


def conversion(unit: str, target: str) -> tuple[float, float]:
    """The factor and offset that turn a value in `unit` into one in `target`.

    >>> conversion("in", "mm")
    (25.4, 0.0)
    """
    plain = _plain(unit)
    if not plain:
        return 1.0, 0.0
    for name, factor in _FACTORS[target].items():
        if _plain(name) == plain:
            return factor, _OFFSETS.get(name, 0.0)
    if target == "MPa":
        size = _rare_stress(plain)
        if size is not None:
            return size, 0.0
        refuse_ton(unit)
    advice = f"use one of {', '.join(_FACTORS[target])}" if target else "this value has no unit"
    raise InputError(f'the unit "{unit[:20]}" does not fit here; {advice}')


@cache
def _rare_stress(plain: str) -> float | None:
    """The MPa in a force over an area, or in a stress with a rare name."""
    quotient = re.sub(r"(?:sq\.?|square)([a-z]+)\.?$", r"\g<1>2", plain)
    match = re.fullmatch(r"(.+?)(?:_?per_?|/|_)([a-z]+)\.?2", quotient)
    match = match or re.fullmatch(r"(.+?)\.?(mm|cm|m|in|ft)-2", quotient)
    if not match:
        return _looked_up(plain, _RARE_STRESSES)
    force = _looked_up(match[1], _FORCES)
    length = _looked_up(match[2], _LENGTHS)
    if force is None or length is None:
        return None
    return force / length**2


def _looked_up(word: str, sizes: dict[str, float]) -> float | None:
    return next((size for pattern, size in sizes.items() if re.fullmatch(pattern, word)), None)


def refuse_ton(unit: str) -> None:
    """Refuse a stress in tons, of which there are three sizes."""
    if re.fullmatch(_TON, _plain(unit)):
        raise InputError(
            f'the unit "{unit[:20]}" may mean a long, a short or a metric ton; '
            "give the stresses in MPa or ksi"
        )


def fits(unit: str, target: str) -> bool:
    """Whether a text names a unit that can be turned into `target`."""
    try:
        conversion(unit, target)
    except InputError:
        return False
    return bool(_plain(unit))


def is_stress_unit(text: str) -> bool:
    """Whether a text names a unit of stress, even one in tons, which is not converted."""
    return fits(text, "MPa") or bool(re.fullmatch(_TON, _plain(text)))


def is_load_unit(text: str) -> bool:
    """Whether a text can only be the unit of a force or a strain."""
    return _plain(text) in ("kn", "lbf", "kip", "kips", "kgf", "microstrain", "um/m", "uε")


def root_of_density(unit: str) -> str:
    """The signal's unit, such as ksi from "ksi^2/Hz". It is empty for any other kind of unit."""
    match = re.fullmatch(_DENSITY, unit)
    return match[1] if match else ""


def is_unit(text: str) -> bool:
    """Whether a cell holds nothing but a unit that is converted, with or without brackets."""
    plain = _plain(text.strip("()[] "))
    if is_stress_unit(plain) and plain not in _ALSO_WORDS:
        return True
    return any(plain == _plain(name) for factors in _FACTORS.values() for name in factors)


def is_logged_unit(text: str) -> bool:
    """Whether a cell holds nothing but a unit of any quantity that a logger records.

    One capital letter, other than N and V, is more often a channel's name.
    """
    text = text.strip("()[] ")
    if re.fullmatch("[A-MO-UW-Z]", text):
        return False
    return is_unit(text) or _plain(text) in _LOGGED.split()


def split_header(header: str) -> tuple[str, str]:
    """A column's name and unit.

    >>> split_header("Thickness [in]"), split_header("Range / MPa")
    (('Thickness', 'in'), ('Range', 'MPa'))
    """
    header = normalize("NFKC", header).replace("\u2044", "/").strip()
    # The unit is in brackets, and may hold a pair of its own: "K (MPa sqrt(m))".
    match = re.fullmatch(r"([^(\[]*)[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]", header)
    if match:
        return match[1].strip(), match[2].strip()
    # The unit follows a comma, a slash or the word "in".
    match = re.fullmatch(r"(.{1,200}?)(?:, ?| ?/ ?|\sin\s)(.{2,20})", header)
    if match and is_logged_unit(match[2]) and not is_logged_unit(header):
        return match[1].strip(), match[2].strip()
    return header, ""


def name_and_unit(header: str) -> tuple[str, str]:
    """As `split_header`, but a name may also just hold its unit, or be nothing else.

    >>> name_and_unit("range_mpa"), name_and_unit("sigma-kN/cm2"), name_and_unit("ksi")
    (('range', 'mpa'), ('sigma', 'kN/cm2'), ('ksi', 'ksi'))
    """
    name, unit = split_header(header)
    if unit and not is_stress_unit(f"N/{unit}"):  # an area may be only the end of the unit
        return name, unit
    whole = normalize("NFKC", header).strip()
    if is_stress_unit(whole) or is_load_unit(whole):
        return whole, whole
    for gap in re.finditer(r"(?<=.)(?:,? in |[\s_:,=./-]+)", whole):
        start = whole[: gap.start()]
        end = whole[gap.end() :]
        is_word = end.lower() in _ALSO_WORDS and not re.search("(?i)stress|sig|press|druck", start)
        if (is_stress_unit(end) or is_load_unit(end)) and not is_word:
            return start, end
    if unit:
        return name, unit
    within = re.search(_WITHIN_A_NAME, name)
    if within:
        rest = name[: within.start()] + name[within.end() :]
        return rest.strip(" _-"), within[0]
    match = re.fullmatch(r"(.+)[\s_]([^\s_]+)", name)
    if match and is_logged_unit(match[2]) and match[2].lower() not in _ALSO_WORDS:
        return match[1], match[2]
    return name, ""
