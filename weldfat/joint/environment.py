"""The fact of what surrounds the joint. A design curve and a growing crack each have a key for it.

Each key holds for its own method. Where only the other one names a corrosive medium, a pass must
hold in that medium too.
"""

from weldfat.worksheet.sheet import Worksheet

_OF_A_CURVE = "design_curve.environment"
_OF_A_CRACK = "crack_growth.medium"
_AIR = "air"
_CORROSION = "free-corrosion"


def is_corrosive(sheet: Worksheet) -> bool:
    """Whether either key names another medium than air. Asking uses none."""
    return any(sheet.peek(key) not in (None, _AIR) for key in (_OF_A_CURVE, _OF_A_CRACK))


def curve_environment(sheet: Worksheet) -> str:
    """The environment of a design curve: air, cathodic protection or free corrosion."""
    own = sheet.choice(_OF_A_CURVE)
    is_milder = own != _CORROSION and sheet.peek(_OF_A_CRACK) == _CORROSION
    if sheet.takes_other_reading(is_milder, f"in the free corrosion that {_OF_A_CRACK} states"):
        return _CORROSION
    return own


def crack_medium(sheet: Worksheet) -> str:
    """Air or free corrosion. No law is known for cathodic protection, so the latter stands in."""
    own = sheet.choice(_OF_A_CRACK)
    is_milder = own == _AIR and sheet.peek(_OF_A_CURVE) not in (None, _AIR)
    if sheet.takes_other_reading(is_milder, f"in the seawater that {_OF_A_CURVE} states"):
        return _CORROSION
    return own
