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


def warn_of_unseen_corrosion(sheet: Worksheet, method: str) -> None:
    """For a method that holds only in air."""
    for key in (_OF_A_CURVE, _OF_A_CRACK):
        if sheet.peek(key) not in (None, _AIR):
            _warn_of_unseen(sheet, method, key)


def _warn_of_unseen(sheet: Worksheet, method: str, key: str) -> None:
    sheet.used.add(key)  # it can cost the joint its pass
    sheet.warn(True, f"{method} takes no account of {key} in its life, which may be too long")


def curve_environment(sheet: Worksheet) -> str:
    """The environment of a design curve: air, cathodic protection or free corrosion."""
    own = sheet.choice(_OF_A_CURVE)
    if own == _CORROSION or sheet.peek(_OF_A_CRACK) != _CORROSION:
        return own
    _warn_of_unseen(sheet, "design-curve", _OF_A_CRACK)
    words = f"in the free corrosion that {_OF_A_CRACK} states"
    return _CORROSION if sheet.takes_other_reading(True, words) else own


def crack_medium(sheet: Worksheet) -> str:
    """Air or free corrosion. No law is known for cathodic protection, so the latter stands in."""
    own = sheet.choice(_OF_A_CRACK)
    if own == _CORROSION or sheet.peek(_OF_A_CURVE) in (None, _AIR):
        return own
    _warn_of_unseen(sheet, "crack-growth", _OF_A_CURVE)
    words = f"in the seawater that {_OF_A_CURVE} states"
    return _CORROSION if sheet.takes_other_reading(True, words) else own
