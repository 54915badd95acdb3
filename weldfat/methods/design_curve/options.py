"""The factors that act only if the case asks: consequence, temperature and stress relief."""

from collections.abc import Callable
from functools import partial

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import Cycle
from weldfat.errors import InputError
from weldfat.joint.material.properties import is_aluminium
from weldfat.methods.design_curve.edition import case_edition
from weldfat.worksheet.sheet import Worksheet

Relief = Callable[[Cycle], Floats]  # the share of a cycle's range that counts

_PARTIAL, _CONSEQUENCE = "design_curve.partial_factor", "design_curve.consequence"
_HEAT, _CREDIT = "design_curve.service_temperature", "design_curve.mean_stress_credit"
_GAMMAS = {"damage-tolerant": {"low": 1.0, "high": 1.15}, "safe-life": {"low": 1.15, "high": 1.35}}
_MODULUS = (20, 100, 200, 300, 400), (1.0, 0.98, 0.9, 0.8, 0.7)  # of steel, over that at 20 C
_COMPRESSION = {"en-1993": 0.6, "dnv": 0.8, "bs-7608": 0.6}


def partial_factor(sheet: Worksheet) -> Floats:
    if sheet.has(_PARTIAL) or not sheet.has(_CONSEQUENCE):
        return sheet.number(_PARTIAL)
    if sheet.choice("design_curve.code") != "en-1993" or case_edition(sheet).is_later:
        raise InputError(f"{_CONSEQUENCE}: has factors for en-1993 of 2005 only; give {_PARTIAL}")
    concept, consequence = sheet.choice("design_curve.safety_concept"), sheet.choice(_CONSEQUENCE)
    reason = f"{concept}, {consequence} consequence; a national annex may differ"
    return sheet.assume(_PARTIAL, _GAMMAS[concept][consequence], reason)


def temperature_factor(sheet: Worksheet) -> Numbers:
    """On the strength. It holds no creep and no corrosion."""
    if not sheet.has(_HEAT):
        return 1.0
    code, heat = sheet.choice("design_curve.code"), sheet.number(_HEAT)
    most = 50 if is_aluminium(sheet) else {"iiw": 400, "dnv": 400, "asme": 370}.get(code, 150)
    sheet.decline(heat > most, _HEAT, f"this curve is not known above {most} C")
    factor, source = floats(1.0), f"the curve holds up to {most} C"
    if most > 150 and code == "dnv":
        fit = 1.0376 - 0.239e-3 * heat - 1.372e-6 * heat**2
        factor, source = np.where(heat > 100, np.minimum(fit, 1), 1), "DNV's fit, above 100 C"
    elif most > 150:
        factor, source = floats(np.interp(heat, *_MODULUS)), "steel's modulus over that at 20 C"
    sheet.note(f"the temperature factor is unconfirmed, and holds no creep ({source})")
    return sheet.step("temperature_factor", "fT", factor, source=f"{source}; unconfirmed")


def relief(sheet: Worksheet, is_improved: bool) -> Relief | None:
    """For the toe of a joint that is free of residual stress."""
    if not sheet.has(_CREDIT) or sheet.choice(_CREDIT) == "none":
        return None
    code, key = sheet.choice("design_curve.code"), "residual_stress.condition"
    faults = {
        f'it needs {key} = "stress-relieved"': not sheet.has(key)
        or sheet.choice(key) != "stress-relieved",
        "the toe's treatment has a credit already": is_improved,
        f"no rule of {code} is known for it": code not in ("iiw", *_COMPRESSION),
    }
    for fault in filter(faults.get, faults):
        sheet.warn(True, f"{_CREDIT} is withheld: {fault}")
        return None
    sheet.note(f"{_CREDIT} acts at the toe" + " (unconfirmed)" * (code == "bs-7608"))
    return _by_ratio if code == "iiw" else partial(_by_compression, _COMPRESSION[code])


def _by_ratio(cycle: Cycle) -> Floats:
    ratio = np.where(cycle.maximum > 0, cycle.ratio, -1.0)
    return floats(1 / np.clip(1.2 - 0.4 * ratio, 1, 1.6))


def _by_compression(weight: float, cycle: Cycle) -> Floats:
    is_steady = cycle.range == 0  # then there is no range to take a share of
    pressed = np.clip(-cycle.minimum / np.where(is_steady, 1, cycle.range), 0, 1)
    return floats(1 - (1 - weight) * pressed)
