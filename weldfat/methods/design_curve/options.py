"""The factors that act only if the case asks: consequence, temperature and stress relief."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import Cycle
from weldfat.errors import InputError
from weldfat.joint.material.metal import is_aluminium
from weldfat.joint.residual import is_relieved
from weldfat.methods.design_curve.edition import case_edition
from weldfat.worksheet.sheet import Worksheet

Relief: TypeAlias = Callable[[Cycle], Floats]  # gives the share of a cycle's range that counts

_PARTIAL = "design_curve.partial_factor"
_CONSEQUENCE = "design_curve.consequence"
_CONCEPT = "design_curve.safety_concept"
_TEMPERATURE = "design_curve.service_temperature"
_CREDIT = "design_curve.mean_stress_credit"

# The partial factors of EN 1993-1-9:2005, by the concept of safety and the consequence of failure.
_PARTIAL_FACTORS = {
    ("damage-tolerant", "low"): 1.0,
    ("damage-tolerant", "high"): 1.15,
    ("safe-life", "low"): 1.15,
    ("safe-life", "high"): 1.35,
}

# Temperatures are in degrees C. A curve holds as it stands up to the first two.
_HOTTEST_ALUMINIUM = 50
_HOTTEST_STEEL = 150
_HOTTEST_WITH_FACTOR = {"iiw": 400, "dnv": 400, "asme": 370}  # these codes lower steel's strength
_DNV_FIT_FROM = 100
# Steel's elastic modulus at each temperature, over that at 20 C.
_MODULUS_TEMPERATURES = (20, 100, 200, 300, 400)
_MODULUS_SHARES = (1.0, 0.98, 0.9, 0.8, 0.7)

# The credit for stress relief. IIW raises the strength; other codes count a share of compression.
_HIGHEST_RELIEF_FACTOR = 1.6
_COMPRESSION_WEIGHTS = {"en-1993": 0.6, "dnv": 0.8, "bs-7608": 0.6}


def partial_factor(sheet: Worksheet) -> Floats:
    """The factor of safety on the stress range: typed in, or by the consequence of a failure."""
    if not sheet.has(_CONSEQUENCE):
        return sheet.number(_PARTIAL)
    has_factors = sheet.peek("design_curve.code") == "en-1993" and not case_edition(sheet).is_later
    if sheet.has(_PARTIAL) and not (has_factors and _takes_consequence_over_typed(sheet)):
        return sheet.number(_PARTIAL)
    if not has_factors:
        raise InputError(f"{_CONSEQUENCE}: has factors for en-1993 of 2005 only; give {_PARTIAL}")
    concept = sheet.choice(_CONCEPT)
    consequence = sheet.choice(_CONSEQUENCE)
    reason = f"{concept}, {consequence} consequence; a national annex may differ"
    return sheet.assume(_PARTIAL, _PARTIAL_FACTORS[concept, consequence], reason)


def _takes_consequence_over_typed(sheet: Worksheet) -> bool:
    """A typed factor wins, but a pass must hold for that of the consequence as well."""
    by_consequence = _PARTIAL_FACTORS[sheet.choice(_CONCEPT), sheet.choice(_CONSEQUENCE)]
    typed = sheet.number(_PARTIAL)
    is_lower = typed < by_consequence
    sheet.warn(
        is_lower,
        f"{_PARTIAL} = {{:g}} is used, although {_CONSEQUENCE} asks for {by_consequence:g}; "
        "keep one of the two",
        typed,
    )
    return sheet.takes_other_reading(is_lower, f"with the factor of {_CONSEQUENCE}")


def has_temperature_factor(sheet: Worksheet) -> bool:
    """Whether the working has a factor for temperature, even if that is 1."""
    return sheet.has(_TEMPERATURE)


def temperature_factor(sheet: Worksheet) -> Numbers:
    """The factor on the strength at the service temperature. It holds no creep or corrosion."""
    if not has_temperature_factor(sheet):
        return 1.0
    code = sheet.choice("design_curve.code")
    temperature = sheet.number(_TEMPERATURE)
    aluminium = is_aluminium(sheet)
    hottest = _HOTTEST_ALUMINIUM if aluminium else _HOTTEST_WITH_FACTOR.get(code, _HOTTEST_STEEL)
    sheet.refuse(temperature > hottest, _TEMPERATURE, f"this curve is not known above {hottest} C")

    if aluminium or code not in _HOTTEST_WITH_FACTOR:
        factor = floats(1.0)
        source = f"the curve holds up to {hottest} C"
    elif code == "dnv":
        fit = 1.0376 - 0.239e-3 * temperature - 1.372e-6 * temperature**2
        factor = np.where(temperature > _DNV_FIT_FROM, np.minimum(fit, 1), 1)
        source = "DNV's fit, above 100 C"
    else:
        factor = floats(np.interp(temperature, _MODULUS_TEMPERATURES, _MODULUS_SHARES))
        source = "steel's modulus over that at 20 C"
    sheet.note(f"the temperature factor is unconfirmed, and holds no creep ({source})")
    return sheet.step("temperature_factor", "fT", factor, source=f"{source}; unconfirmed")


def relief(sheet: Worksheet, is_improved: bool) -> Relief | None:
    """The credit for a toe that is free of residual stress, if the case asks for it and has it."""
    if not sheet.has(_CREDIT) or sheet.choice(_CREDIT) == "none":
        return None
    code = sheet.choice("design_curve.code")
    reason = _reason_to_withhold(sheet, code, is_improved)
    if reason is not None:
        sheet.warn(True, f"{_CREDIT} is withheld: {reason}")
        return None
    words = f"{_CREDIT} acts at the toe"
    if code == "bs-7608":
        words += " (unconfirmed)"
    sheet.note(words)
    if code == "iiw":
        return _share_by_ratio
    return partial(_share_by_compression, _COMPRESSION_WEIGHTS[code])


def _reason_to_withhold(sheet: Worksheet, code: str, is_improved: bool) -> str | None:
    if not is_relieved(sheet):
        return 'it needs residual_stress.condition = "stress-relieved"'
    if is_improved:
        return "the toe's treatment has a credit already"
    if code != "iiw" and code not in _COMPRESSION_WEIGHTS:
        return f"no rule of {code} is known for it"
    return None


def _share_by_ratio(cycle: Cycle) -> Floats:
    """IIW's rule. A cycle without tension counts as one of R = -1."""
    ratio = np.where(cycle.maximum > 0, cycle.ratio, -1.0)
    strength_factor = np.clip(1.2 - 0.4 * ratio, 1, _HIGHEST_RELIEF_FACTOR)
    return floats(1 / strength_factor)


def _share_by_compression(weight: float, cycle: Cycle) -> Floats:
    """The tensile part of the range counts in full, and the compressive part with this weight."""
    is_steady = cycle.range == 0  # then there is no range to take a share of
    compressive_share = np.clip(-cycle.minimum / np.where(is_steady, 1, cycle.range), 0, 1)
    return floats(1 - (1 - weight) * compressive_share)
