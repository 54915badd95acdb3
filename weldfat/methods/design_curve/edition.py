"""Which curves a case means: by its code, its edition and its metal."""

from typing import NamedTuple

from weldfat.core.codes import aashto, bs, dnv, eurocode, iiw
from weldfat.core.codes.detail import AIR, Catalogue
from weldfat.errors import InputError
from weldfat.joint.material.metal import is_aluminium, require_steel
from weldfat.worksheet.sheet import Worksheet, once

_KEY = "design_curve.edition"
ECHOED = 20  # the most characters of a wrong value that an error repeats


class Edition(NamedTuple):
    """One edition of a code, for one metal. Its `year` is empty if that is not confirmed."""

    year: str
    name: str
    curves: Catalogue
    is_later: bool = False  # It is used only if the case asks for its year.


STEEL_EDITIONS = {
    "iiw": Edition("2016", "IIW recommendations, Hobbacher (2016)", iiw.STEEL),
    "en-1993": Edition("2005", "EN 1993-1-9:2005", eurocode.STEEL_2005),
    "dnv": Edition("2016", "DNV-RP-C203, April 2016", dnv.STEEL_2016),
    "bs-7608": Edition("1993", "BS 7608:1993", bs.STEEL_1993),
    "aashto": Edition("", "AASHTO LRFD, table 6.6.1.2.5 (edition not confirmed)", aashto.STEEL),
}
ALUMINIUM_EDITIONS = {
    "iiw": Edition("2016", "IIW recommendations, Hobbacher (2016), aluminium", iiw.ALUMINIUM),
    "en-1999": Edition("2007", "EN 1999-1-3:2007, aluminium", eurocode.ALUMINIUM),
}
_LATER_STEEL_EDITIONS = {
    "en-1993": Edition("2025", "EN 1993-1-9:2025", eurocode.STEEL_2025, is_later=True),
    "dnv": Edition("2024", "DNV-RP-C203, October 2024", dnv.STEEL_2024, is_later=True),
    "bs-7608": Edition("2014", "BS 7608:2014", bs.STEEL_2014, is_later=True),
}
_OWN_CURVE = Edition("", "your own curve", Catalogue({AIR: {}}, parent="", root=""))
# Each code's first edition, whichever metal it is for.
_FIRST_EDITIONS = ALUMINIUM_EDITIONS | STEEL_EDITIONS | {"user": _OWN_CURVE}


def named_edition(code: str, year: str | None, aluminium: bool) -> Edition:
    """The edition of that `year`, or else the first, of any code that has classes."""
    first = _FIRST_EDITIONS[code]
    later = _LATER_STEEL_EDITIONS.get(code)
    if later is not None and year == later.year and not aluminium:
        return later
    if year is not None and year != first.year:
        known = first.year or "no editions"
        if later is not None:
            known += f" and {later.year}"
        raise InputError(f'{_KEY}: "{str(year)[:ECHOED]}" is unknown; {code} has {known}')
    if code == "user":
        return _OWN_CURVE
    if aluminium:
        if code not in ALUMINIUM_EDITIONS:
            advice = "use iiw or en-1999"
            raise InputError(f"design_curve.code: {code} has no curves for aluminium; {advice}")
        return ALUMINIUM_EDITIONS[code]
    if code not in STEEL_EDITIONS:
        raise InputError(f'design_curve.code: {code} is for material.metal = "aluminium"')
    return STEEL_EDITIONS[code]


@once
def case_edition(sheet: Worksheet) -> Edition:
    """The edition that the case means. The output says so if there is a later one."""
    code = sheet.choice("design_curve.code")
    year = None
    if sheet.has(_KEY):
        year = sheet.choice(_KEY).strip().removesuffix(".0")  # it may be typed as a number
    edition = named_edition(code, year, is_aluminium(sheet))
    if code != "user" and not is_aluminium(sheet):
        require_steel(sheet, f"the curve of {code}")
    later = _LATER_STEEL_EDITIONS.get(code)
    if year is None and later is not None:
        sheet.assume_choice(_KEY, edition.year, f'there is a later one, "{later.year}"')
    return edition
