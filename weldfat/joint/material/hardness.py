"""What a case states of the hardness: on one of four scales, or by a traverse."""

from itertools import combinations

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.material import correlations
from weldfat.joint.material.traverse import TRAVERSE, case_traverse, typed_hardness
from weldfat.worksheet.sheet import Worksheet

HB = "material.hardness_hb"
_HV = "material.hardness_hv"
# Of several that agree, the first is used.
_SCALES = (HB, _HV, "material.hardness_hrb", "material.hardness_hrc")

_VICKERS_SPAN = (80, 650)  # HV, over which the conversion to Brinell holds
_TOLERANCE = 0.1  # the share by which two readings of one steel may disagree


def states_hardness(sheet: Worksheet) -> bool:
    return any(map(sheet.has, (*_SCALES, TRAVERSE)))


def hardness_key(sheet: Worksheet) -> str:
    """The key that the hardness is taken from. The case must state one."""
    return next(filter(sheet.has, (*_SCALES, TRAVERSE)))


def _readings(sheet: Worksheet) -> dict[str, Floats]:
    """The hardness that the case states on each scale, in HB. Asking uses no key."""
    brinell = {HB: sheet.spread(floats(sheet.peek(HB)))} if sheet.has(HB) else {}
    return brinell | typed_hardness(sheet)


def reconcile_hardness(sheet: Worksheet) -> None:
    """Stop where the readings on two scales cannot be of one steel."""
    if sum(map(sheet.has, _SCALES)) < 2:
        return
    for (first_key, first), (key, other) in combinations(_readings(sheet).items(), 2):
        fault = f"is about {{:.0f}} HB, but {first_key} is {{:.0f}} HB; give one of the two"
        sheet.reject(np.abs(other / first - 1) > _TOLERANCE, key, fault, other, first)


def peek_hardness(sheet: Worksheet) -> Floats:
    """The stated hardness in HB, for a check. That does not count as using its key."""
    key = hardness_key(sheet)
    if key == TRAVERSE:
        return sheet.spread(_softest(sheet.varied({})))
    return _readings(sheet)[key]


def stated_hardness(sheet: Worksheet) -> Floats:
    """The stated hardness in HB, with any conversion recorded."""
    key = hardness_key(sheet)
    if key == TRAVERSE or _takes_softer_traverse(sheet, key):
        return sheet.assume(HB, _softest(sheet), "the weakest point of the traverse")
    reading = sheet.number(key)
    if key == HB:
        return reading
    if key == _HV:
        lowest, highest = _VICKERS_SPAN
        outside = f"HB = 0.95 HV holds from {lowest} to {highest} HV, not at {{:.0f}} HV"
        sheet.warn((reading < lowest) | (reading > highest), outside, reading)
        brinell = correlations.brinell_from_vickers(reading)
        return sheet.derive(HB, brinell, "0.95 * HV", origin="estimated")
    brinell = _readings(sheet)[key]
    return sheet.assume(HB, brinell, "by a recalled conversion table", origin="estimated")


def _softest(sheet: Worksheet) -> float:
    return float(case_traverse(sheet).reading.min())


def _takes_softer_traverse(sheet: Worksheet, key: str) -> bool:
    """A typed hardness wins over a traverse, but a pass must hold at a softer point as well."""
    if not sheet.has(TRAVERSE):
        return False
    typed = _readings(sheet)[key]
    softest = _softest(sheet.varied({}))
    sheet.warn(
        softest < (1 - _TOLERANCE) * typed,
        f"{key} is used, although {TRAVERSE} has a point as soft as {softest:.0f} HB",
    )
    is_softer = softest < typed * (1 - 1e-9)
    return sheet.takes_other_reading(is_softer, "at the softest point of the traverse")
