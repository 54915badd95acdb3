"""Finds the details that a case's `[design_curve]` names."""

import re
from collections.abc import Mapping
from itertools import pairwise
from math import inf

from weldfat.core.codes.curve import SegmentedCurve
from weldfat.core.codes.detail import Detail
from weldfat.core.codes.iiw import ALUMINIUM_NOTCH
from weldfat.core.joint_types import RootKind
from weldfat.errors import InputError
from weldfat.joint.load.components import is_seam
from weldfat.joint.material.properties import is_aluminium
from weldfat.joint.types import joint_type
from weldfat.methods.design_curve.edition import case_edition
from weldfat.methods.design_curve.rules import class_by_rule, ruled_name
from weldfat.worksheet.sheet import Worksheet

_DETAIL, _SHEAR = "design_curve.detail", "design_curve.shear_detail"
_ROOT = "design_curve.root_detail"
_SLOPES, _KNEES, _CUTOFF = (f"design_curve.{k}" for k in ("slopes", "knee_cycles", "cutoff_cycles"))


def code_details(sheet: Worksheet, code: str) -> Mapping[str, Detail]:
    """The code's details for normal stress, in the case's environment."""
    environment = sheet.choice("design_curve.environment")
    details = case_edition(sheet).curves.details
    if environment not in details:
        fault = f"only dnv, and bs-7608 of 2014, have {environment} curves"
        raise InputError(f"design_curve.environment: {fault}")
    return details[environment]


def typed_name(sheet: Worksheet) -> str:
    """The class that the case names, as the catalogue spells it; empty if it names none."""
    return _plain(sheet.choice(_DETAIL)) if sheet.has(_DETAIL) else ""


def normal_detail(sheet: Worksheet, code: str) -> Detail:
    """The detail for normal stress: the named one, or that of the kind of stress."""
    details = code_details(sheet, code)
    if code == "user":
        return _users_detail(sheet, _DETAIL)
    for key in filter(sheet.has, (_SLOPES, _KNEES, _CUTOFF)):
        raise InputError(f'{key}: {code} has its own; for your curve write code = "user"')
    name, stress_type = detail_name(sheet, code), sheet.choice("design_curve.stress_type")
    if sheet.has(_DETAIL):
        _check_kind_of_stress(sheet, _DETAIL, code, stress_type)
    if is_aluminium(sheet) and code == "iiw" and name in ("71", ALUMINIUM_NOTCH):
        name = ALUMINIUM_NOTCH if stress_type == "effective-notch" else "71"
    detail = _look_up(sheet, name, details, code, _DETAIL)
    if sheet.has(_DETAIL) and stress_type == "nominal":
        _compare_with_rule(sheet, code, detail)
    too_high = f"{_DETAIL} is above any class for the hot-spot stress at a weld's toe; check it"
    sheet.warn(stress_type == "hot-spot" and bool(detail.curve.strength(2e6) > 113), too_high)
    return detail


def _compare_with_rule(sheet: Worksheet, code: str, typed: Detail) -> None:
    """A typed class wins. It may vouch for facts that the case does not state."""
    found = class_by_rule(sheet.varied({}), code)
    if found is None:
        return
    details = code_details(sheet, code)

    def is_above(name: str) -> bool:
        return bool(typed.curve.strength(2e6) > details[name].curve.strength(2e6) * (1 + 1e-9))

    words = f"{_DETAIL} is above the {found.detail} that the rule gives for a {found.words}"
    if all(map(is_above, [found.detail, *found.higher])):
        sheet.warn(True, words)
    elif is_above(found.detail):
        sheet.note(f"{words}; {', '.join(found.could_raise)} could bear it out")


def detail_name(sheet: Worksheet, code: str) -> str:
    if sheet.has(_DETAIL):
        return typed_name(sheet)
    stress_type = sheet.choice("design_curve.stress_type")
    if stress_type == "nominal":
        return ruled_name(sheet, code)
    hot_spot = joint_type(sheet).hot_spot_class
    notch = "225"
    usual: dict[str, str] = {}
    if is_aluminium(sheet):
        notch = "71"
    if stress_type == "hot-spot" and hot_spot is not None:
        own = {"90": "36", "100": "40"}[hot_spot] if is_aluminium(sheet) else hot_spot
        usual = {"iiw": own, "en-1993": own, "dnv": "D"}
    name = notch if stress_type == "effective-notch" and code == "iiw" else usual.get(code)
    if name is None:
        sheet.lack(_DETAIL, f"`weldfat details {code}` lists them")
    doubt = "; unconfirmed" * (name in ("36", "40"))
    sheet.note(f"{_DETAIL} = {name} (the usual one for {stress_type} stress{doubt})")
    return name


def _check_kind_of_stress(sheet: Worksheet, key: str, code: str, stress_type: str) -> None:
    name = _plain(sheet.choice(key))
    if name == "630":
        raise InputError(
            f"{key}: FAT 630 is for the stress at a notch radius of 0.05 mm, which weldfat does "
            'not compute; write 225, with stress_type = "effective-notch"'
        )
    if name == "225" and stress_type != "effective-notch":
        raise InputError(
            f"{key}: FAT 225 is for the stress at a notch radius of 1 mm, not for {stress_type} "
            f'stress; set stress_type = "effective-notch", or see `weldfat details {code}`'
        )


def root_detail(sheet: Worksheet, code: str) -> Detail:
    if code == "user":
        return _users_detail(sheet, _ROOT)
    details, usual = code_details(sheet, code), case_edition(sheet).curves.root
    if not sheet.has(_ROOT):
        sheet.note(f"{_ROOT} = {usual} (the code's class for the root of a fillet weld)")
        return _look_up(sheet, usual, details, code, _ROOT)
    detail = _look_up(sheet, sheet.choice(_ROOT), details, code, _ROOT)
    _check_kind_of_stress(sheet, _ROOT, code, "nominal")
    higher = detail.curve.strength(2e6) > details[usual].curve.strength(2e6)
    is_fillet = joint_type(sheet).root is RootKind.THROATS
    sheet.warn(bool(higher) and is_fillet, f"{_ROOT} is above the code's own class, {usual}")
    return detail


def shear_detail(sheet: Worksheet, code: str, alone: bool) -> Detail:
    """The detail for shear. Under shear `alone`, `detail` may name it."""
    key = _DETAIL if alone and not sheet.has(_SHEAR) and sheet.has(_DETAIL) else _SHEAR
    if not sheet.has(key):
        curves = case_edition(sheet).curves
        full, fillet = curves.full_penetration_shear, curves.fillet_shear
        if is_seam(sheet):
            sheet.note(f"{key} = {fillet} (a fillet weld's; full penetration has {full})")
            return case_edition(sheet).curves.shear[fillet]
        sheet.lack(key, f"give {full} for full penetration, or {fillet} for a fillet weld")
    return _look_up(
        sheet, sheet.choice(key), case_edition(sheet).curves.shear, f"{code} in shear", key
    )


def _plain(name: str) -> str:
    name = re.sub(r"^(FAT|CLASS|CATEGORY|CAT\.?)|\s|\.0$", "", name.strip().upper())
    return re.sub("[\u2019\u2032]", "'", name)


def _look_up(
    sheet: Worksheet, name: str, details: Mapping[str, Detail], code: str, key: str
) -> Detail:
    if _plain(name) not in details:
        raise InputError(
            f'{key}: "{name[:20]}" is no detail of {code}; it has {", ".join(details)}'
        )
    recalled = f"the figures of class {_plain(name)} are recalled and unconfirmed; check them"
    sheet.warn(details[_plain(name)].is_recalled, recalled)
    return details[_plain(name)]


def _users_detail(sheet: Worksheet, key: str) -> Detail:
    if not sheet.has(key):
        sheet.lack(key, "give the stress range in MPa at 2e6 cycles")
    name = _plain(sheet.choice(key))
    if not re.fullmatch(r"\d{1,4}(\.\d+)?", name) or not float(name):
        raise InputError(f"{key}: for your own curve give the stress range in MPa at 2e6 cycles")
    slopes = sheet.numbers(_SLOPES).tolist()
    knees = sheet.numbers(_KNEES).tolist() if sheet.has(_KNEES) else []
    cutoff = float(sheet.numbers(_CUTOFF)[0]) if sheet.has(_CUTOFF) else inf
    if len(knees) != len(slopes) - 1:
        raise InputError(
            f"{_KNEES}: {len(slopes)} slopes need {len(slopes) - 1} knees between them"
        )
    if any(later <= earlier for earlier, later in pairwise([*knees, cutoff])):
        raise InputError(f"{_KNEES}: the knees and then the cut-off must rise")
    # The user's strength holds at its life, whichever segment that falls in.
    reference = sheet.numbers("design_curve.reference_cycles").flat[0]
    offset = float(SegmentedCurve.through(1.0, slopes, knees).strength(reference))
    curve = SegmentedCurve.through(float(name) / offset, slopes, knees, cutoff)
    return Detail(curve, None, thickness_exponent=0.0)
