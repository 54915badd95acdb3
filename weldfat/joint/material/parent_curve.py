"""The parent metal's S-N curve: the user's points, or derived from the constants."""

import numpy as np

from weldfat.core.material.parent import ParentCurve, SmoothCurve, TabulatedCurve
from weldfat.errors import InputError
from weldfat.joint.material.constants import cyclic_curve, strain_life_curve
from weldfat.worksheet.sheet import Worksheet

_TABLE = "material.sn_curve"
_ENDURANCE_CYCLES = 1e6  # at which Roessle and Fatemi (2000) read the fatigue limit


def parent_curve(sheet: Worksheet) -> ParentCurve:
    if sheet.has(f"{_TABLE}.stress_amplitude") or sheet.has(f"{_TABLE}.cycles"):
        return _tabulated(sheet)
    cyclic = cyclic_curve(sheet)
    strain_life = strain_life_curve(sheet)
    key = f"{_TABLE}.endurance_limit"
    if sheet.has(key):
        limit = sheet.number(key)
    else:
        limit = cyclic.stress(strain_life.strain_amplitude(_ENDURANCE_CYCLES))
        limit = sheet.derive(key, limit, source="the smooth curve at 1e6 cycles")
    knee = strain_life.morrow_cycles(cyclic.strain(limit))
    sheet.step(
        "endurance_cycles", "ND", knee, "cycles", "e(SD0) = sf' / E * (2 * ND)^b + ef' * (2 * ND)^c"
    )
    sheet.define("parent(N)", "the stress of the strain-life curve, with slope -2/b - 1 past ND")
    return SmoothCurve(cyclic, strain_life, limit, knee)


def _tabulated(sheet: Worksheet) -> TabulatedCurve:
    amplitudes = sheet.numbers(f"{_TABLE}.stress_amplitude")
    lives = sheet.numbers(f"{_TABLE}.cycles")
    if len(amplitudes) != len(lives) or len(lives) < 2:
        raise InputError(f"{_TABLE}: give as many stress_amplitude as cycles, and at least two")
    order = np.argsort(lives)
    amplitudes = amplitudes[order]
    lives = lives[order]
    lives_differ = (np.diff(lives) > 0).all()
    falls = np.diff(amplitudes) < 0
    ends_flat = len(lives) > 2 and amplitudes[-1] == amplitudes[-2]
    keeps_falling = falls[:-1].all() and (falls[-1] or ends_flat)
    if not (lives_differ and keeps_falling):
        raise InputError(
            f"{_TABLE}: stress_amplitude must fall as cycles rise; only its end may be flat"
        )
    sheet.define("parent(N)", f"the points of {_TABLE}")
    return TabulatedCurve(amplitudes, lives)
