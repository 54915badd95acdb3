"""The classes that a case means: those that it names, or else a rule's or the usual ones."""

import re
from collections.abc import Mapping
from itertools import pairwise
from math import inf

from weldfat.assumptions import Topic
from weldfat.core.codes.curve import SegmentedCurve
from weldfat.core.codes.detail import Detail
from weldfat.core.codes.iiw import ALUMINIUM_NOTCH, ALUMINIUM_PARENT
from weldfat.core.joint_types import RootKind
from weldfat.errors import InputError
from weldfat.joint.environment import curve_environment
from weldfat.joint.load.components import is_seam
from weldfat.joint.material.metal import is_aluminium
from weldfat.joint.types import joint_type
from weldfat.methods.design_curve.edition import ECHOED, case_edition
from weldfat.methods.design_curve.local_stress import is_tubular_joint
from weldfat.methods.design_curve.rules import class_by_rule, ruled_name
from weldfat.worksheet.sheet import Worksheet

_DETAIL = "design_curve.detail"
_SHEAR = "design_curve.shear_detail"
_ROOT = "design_curve.root_detail"
_STRESS_TYPE = "design_curve.stress_type"
_SLOPES = "design_curve.slopes"
_KNEES = "design_curve.knee_cycles"
_CUTOFF = "design_curve.cutoff_cycles"

_HIGHEST_HOT_SPOT_CLASS = 113  # MPa: just above 112, the class of a butt weld that is ground flush
_ALUMINIUM_HOT_SPOT = {"90": "36", "100": "40"}  # by the class in steel; these are unconfirmed
_ROUNDING = 1e-9  # two strengths that differ by no more than this share are the same


def code_details(sheet: Worksheet, code: str) -> Mapping[str, Detail]:
    """The code's details for normal stress, in the case's environment."""
    environment = curve_environment(sheet)
    details = case_edition(sheet).curves.details
    if environment not in details:
        fault = f"only dnv, and bs-7608 of 2014, have {environment} curves"
        raise InputError(f"design_curve.environment: {fault}")
    return details[environment]


def typed_name(sheet: Worksheet) -> str:
    """The class that the case names, as the catalogue spells it. It is empty if there is none."""
    if not sheet.has(_DETAIL):
        return ""
    return _plain(sheet.choice(_DETAIL))


def normal_detail(sheet: Worksheet, code: str) -> Detail:
    """The detail for normal stress."""
    details = code_details(sheet, code)
    if code == "user":
        return _users_detail(sheet, _DETAIL)
    for key in (_SLOPES, _KNEES, _CUTOFF):
        if sheet.has(key):
            raise InputError(f'{key}: {code} has its own; for your curve write code = "user"')
    name = detail_name(sheet, code)
    stress_type = sheet.choice(_STRESS_TYPE)
    if sheet.has(_DETAIL):
        _check_kind_of_stress(sheet, _DETAIL, code, stress_type)
    if is_aluminium(sheet) and code == "iiw" and name in (ALUMINIUM_PARENT, ALUMINIUM_NOTCH):
        # Both are FAT 71, so the kind of stress says which is meant.
        name = ALUMINIUM_NOTCH if stress_type == "effective-notch" else ALUMINIUM_PARENT
    detail = _look_up(sheet, name, details, code, _DETAIL)
    if stress_type == "nominal" and sheet.has(_DETAIL):
        _compare_with_rule(sheet, code, detail)
    if stress_type == "hot-spot" and not is_tubular_joint(sheet, detail):
        too_high = f"{_DETAIL} is above any class for the hot-spot stress at a weld's toe; check it"
        sheet.warn(detail.curve.class_strength > _HIGHEST_HOT_SPOT_CLASS, too_high)
    return detail


def _compare_with_rule(sheet: Worksheet, code: str, typed: Detail) -> None:
    """Say so if a typed class is above the rule's. It may vouch for what the case leaves out."""
    found = class_by_rule(sheet.varied({}), code)
    if found is None:
        return
    details = code_details(sheet, code)

    def is_above(name: str) -> bool:
        return typed.curve.class_strength > details[name].curve.class_strength * (1 + _ROUNDING)

    if not is_above(found.detail):
        return
    words = f"{_DETAIL} is above the {found.detail} that the rule gives for a {found.words}"
    if all(is_above(name) for name in found.higher):
        sheet.warn(True, words)
    else:
        sheet.note(f"{words}; {', '.join(found.could_raise)} could bear it out", topic=Topic.CLASS)


def detail_name(sheet: Worksheet, code: str) -> str:
    """The name of the class for normal stress."""
    if sheet.has(_DETAIL):
        return typed_name(sheet)
    stress_type = sheet.choice(_STRESS_TYPE)
    if stress_type == "nominal":
        return ruled_name(sheet, code)
    name = _usual_local_class(sheet, code, stress_type)
    if name is None:
        sheet.lack(_DETAIL, f"`weldfat details {code}` lists them")
    reason = f"the usual one for {stress_type} stress"
    if stress_type == "hot-spot" and is_aluminium(sheet):
        reason += "; unconfirmed"
    sheet.assume_choice(_DETAIL, name, reason)
    return name


def _usual_local_class(sheet: Worksheet, code: str, stress_type: str) -> str | None:
    """The code's class for a hot-spot or an effective notch stress, if it has one."""
    in_steel = joint_type(sheet).hot_spot_class
    aluminium = is_aluminium(sheet)
    if stress_type == "effective-notch":
        if code != "iiw":
            return None
        return "71" if aluminium else "225"
    if in_steel is None:
        return None
    if code == "dnv":
        return "D"
    if code not in ("iiw", "en-1993"):
        return None
    return _ALUMINIUM_HOT_SPOT[in_steel] if aluminium else in_steel


def _check_kind_of_stress(sheet: Worksheet, key: str, code: str, stress_type: str) -> None:
    """Refuse a class for a notch stress that is not the stress at hand."""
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
    """The detail for normal stress at the root."""
    if code == "user":
        return _users_detail(sheet, _ROOT)
    details = code_details(sheet, code)
    usual = case_edition(sheet).curves.root
    if not sheet.has(_ROOT):
        sheet.assume_choice(_ROOT, usual, "the code's class for the root of a fillet weld")
        return _look_up(sheet, usual, details, code, _ROOT)
    detail = _look_up(sheet, sheet.choice(_ROOT), details, code, _ROOT)
    _check_kind_of_stress(sheet, _ROOT, code, "nominal")
    is_higher = detail.curve.class_strength > details[usual].curve.class_strength
    is_fillet = joint_type(sheet).root is RootKind.THROATS
    sheet.warn(is_higher and is_fillet, f"{_ROOT} is above the code's own class, {usual}")
    return detail


def shear_detail(sheet: Worksheet, code: str, is_alone: bool) -> Detail:
    """The detail for shear. If shear is alone, the key for normal stress may name it instead."""
    key = _SHEAR
    if is_alone and sheet.has(_DETAIL) and not sheet.has(_SHEAR):
        key = _DETAIL
    curves = case_edition(sheet).curves
    if sheet.has(key):
        return _look_up(sheet, sheet.choice(key), curves.shear, f"{code} in shear", key)
    full = curves.full_penetration_shear
    fillet = curves.fillet_shear
    if not is_seam(sheet):
        sheet.lack(key, f"give {full} for full penetration, or {fillet} for a fillet weld")
    sheet.assume_choice(key, fillet, f"a fillet weld's; full penetration has {full}")
    return curves.shear[fillet]


def _plain(typed: str) -> str:
    """A class as the catalogue spells it, from what people write: "FAT 90", 90.0 or "cat. c"."""
    name = re.sub(r"^(FAT|CLASS|CATEGORY|CAT\.?)|\s|\.0$", "", typed.strip().upper())
    return re.sub("[\u2019\u2032]", "'", name)  # a curly apostrophe, or a prime


def _look_up(
    sheet: Worksheet, typed: str, details: Mapping[str, Detail], code: str, key: str
) -> Detail:
    name = _plain(typed)
    if name not in details:
        known = ", ".join(details)
        raise InputError(f'{key}: "{typed[:ECHOED]}" is no detail of {code}; it has {known}')
    recalled = f"the figures of class {name} are recalled and unconfirmed; check them"
    sheet.warn(details[name].is_recalled, recalled)
    return details[name]


def _users_detail(sheet: Worksheet, key: str) -> Detail:
    """The user's own curve, whose strength is the value of this key."""
    strength = _users_strength(sheet, key)
    slopes = sheet.numbers(_SLOPES).tolist()
    knees = sheet.numbers(_KNEES).tolist() if sheet.has(_KNEES) else []
    cutoff = float(sheet.numbers(_CUTOFF)[0]) if sheet.has(_CUTOFF) else inf
    if len(knees) != len(slopes) - 1:
        raise InputError(
            f"{_KNEES}: {len(slopes)} slopes need {len(slopes) - 1} knees between them"
        )
    if any(later <= earlier for earlier, later in pairwise([*knees, cutoff])):
        raise InputError(f"{_KNEES}: the knees and then the cut-off must rise")
    # The user's strength holds at the reference life, whichever segment that falls in.
    reference_cycles = sheet.numbers("design_curve.reference_cycles").flat[0]
    unit_curve = SegmentedCurve.through(1.0, slopes, knees)
    strength_2e6 = strength / float(unit_curve.strength(reference_cycles))
    curve = SegmentedCurve.through(strength_2e6, slopes, knees, cutoff)
    return Detail(curve, log_life_sd=None, thickness_exponent=0.0)


def _users_strength(sheet: Worksheet, key: str) -> float:
    if not sheet.has(key):
        sheet.lack(key, "give the stress range in MPa at 2e6 cycles")
    name = _plain(sheet.choice(key))
    is_number = re.fullmatch(r"\d{1,4}(\.\d+)?", name) is not None
    if not is_number or float(name) == 0:
        raise InputError(f"{key}: for your own curve give the stress range in MPa at 2e6 cycles")
    return float(name)
