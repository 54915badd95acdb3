"""Each code's slopes, knees and limits: docs/design-curves.md and docs/code-check.md.

The constants of DNV, BS 7608 and AASHTO are those of the codes' tables, as others transcribe them.
"""

from math import inf

import pytest

from tests.factors.by_hand import on_curve, past_knee
from tests.factors.cases import PLATE, close_to, life

KSI = 6.894757  # MPa


def curve(code, detail, **keys):
    keys |= {"code": code, "detail": detail}
    return PLATE | {f"design_curve.{name}": value for name, value in keys.items()}


IIW = curve("iiw", 80)  # the knee is at 46.8 MPa
EN = curve("en-1993", 80)  # the knee is at 58.9 MPa, and the cut-off at 32.4
EN_2025 = curve("en-1993", 63, edition="2025")  # the knee is at 36.8 MPa
BS = curve("bs-7608", "D")
BS_2014 = curve("bs-7608", "D", edition="2014")  # the limit is 53.4 MPa, and the knee 31.2
AASHTO = curve("aashto", "C")  # the limit is 10 ksi * 0.8 / 1.75 = 31.5 MPa
BS_CONSTANT = 10 ** (12.6007 - 2 * 0.2095)
BS_STRENGTH = (BS_CONSTANT / 2e6) ** (1 / 3)

CONSTANT_AMPLITUDES = {
    "IIW": (IIW, 47, on_curve(80, 47)),
    "IIW past the knee": (IIW, 40, past_knee(80, 40, 1e7, slope=22)),
    "EN": (EN, 59, on_curve(80, 59)),
    "EN below its limit": (EN, 58, inf),
    "EN 2025": (EN_2025, 37, on_curve(63, 37)),
    "EN 1999": (curve("en-1999", "32-3.4") | {"material.metal": "aluminium"}, 25, 2e6 * 1.28**3.4),
    "DNV": (curve("dnv", "D"), 53, 10**12.164 / 53**3),
    "DNV past the knee": (curve("dnv", "D"), 40, 10**15.606 / 40**5),
    "DNV protected": (curve("dnv", "D", environment="cathodic-protection"), 100, 10**11.764 / 1e6),
    "DNV corroding": (curve("dnv", "D", environment="free-corrosion"), 20, 10**11.687 / 20**3),
    "DNV 2024": (curve("dnv", "C", edition="2024"), 150, 10**13.640 / 150**3.5),
    "BS": (BS, 54, BS_CONSTANT / 54**3),
    "BS past the knee": (BS, 40, past_knee(BS_STRENGTH, 40, 1e7, slope=5)),
    "BS 2014": (BS_2014, 54, 1.52e12 / 54**3),
    "BS 2014 protected": (
        BS_2014 | {"design_curve.environment": "cathodic-protection"},
        100,
        1.52e12 / 2.5 / 100**3,
    ),
    "BS 2014 corroding": (
        BS_2014 | {"design_curve.environment": "free-corrosion"},
        20,
        1.52e12 / 3 / 20**3,
    ),
    "AASHTO": (AASHTO, 32, 44e8 * (KSI / 32) ** 3),
    "AASHTO below its limit": (AASHTO, 31, inf),
    "the user's": (curve("user", 80, slopes=[3], reference_cycles=1e6), 40, 8e6),
}


@pytest.mark.parametrize("name", CONSTANT_AMPLITUDES)
def test_the_life_at_a_constant_amplitude(name):
    case, stress_range, expected = CONSTANT_AMPLITUDES[name]
    assert life(case, load__stress_range=stress_range)["cycles"] == close_to(expected)


# The case, the life at 100 MPa, a range below the limit, and the life of that among larger ones.
SMALL_CYCLES = {
    "IIW": (IIW, on_curve(80, 100), 20, past_knee(80, 20, 1e7, slope=5)),
    "EN": (EN, on_curve(80, 100), 33, past_knee(80, 33, 5e6, slope=5)),
    "EN below the cut-off": (EN, on_curve(80, 100), 32, inf),
    "BS 2014": (BS_2014, 1.52e12 / 100**3, 32, 1.52e12 / 32**3),
    "BS 2014 past the knee": (
        BS_2014,
        1.52e12 / 100**3,
        20,
        past_knee((1.52e12 / 2e6) ** (1 / 3), 20, 5e7, slope=5),
    ),
    "AASHTO": (AASHTO, 44e8 * (KSI / 100) ** 3, 20, 44e8 * (KSI / 20) ** 3),
}


@pytest.mark.parametrize("name", SMALL_CYCLES)
def test_small_cycles_do_damage_among_large_ones(name, spectrum):
    case, large_life, small_range, small_life = SMALL_CYCLES[name]
    result = life(case | spectrum((100, 50, 1), (small_range, 50, 1000)))
    assert result["damage"] == close_to(1 / large_life + 1000 / small_life)


def test_the_partial_factor_can_lift_a_service_load_over_the_limit(spectrum):
    result = life(EN | spectrum((50, 50, 1), (30, 50, 10)), design_curve__partial_factor=1.2)
    assert result["damage"] == close_to(1 / on_curve(80, 60) + 10 / past_knee(80, 36, 5e6, 5))
