"""The fact of how a joint's toe was treated after welding."""

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.errors import InputError
from weldfat.joint.types import peek_type
from weldfat.worksheet.sheet import Worksheet

TREATMENT = "joint.treatment"
_OF_THE_CODE = "design_curve.improvement"
_FACTOR = "design_curve.improvement_factor"
PEENED = ("peening", "hfmi")
_MOST_IF_FLUSH = {"joint.cap_height": 0.5, "joint.flank_angle": 10.0}  # in mm and in degrees
# The radius in mm that each usually leaves.
_RADII = {"grinding": 4.0, "tig-dressing": 4.0, "peening": 2.0, "hfmi": 2.0, "ground-flush": 10.0}


def reconcile_treatment(sheet: Worksheet) -> None:
    """Stop where the two keys name different treatments."""
    names = {sheet.peek(TREATMENT), sheet.peek(_OF_THE_CODE)} - {None, "none"}
    if len(names) > 1:
        raise InputError(f"{_OF_THE_CODE}: contradicts {TREATMENT}; keep the latter")


def peek_treatment(sheet: Worksheet) -> str:
    """The joint's treatment, for a check or a warning. That does not count as using the key."""
    return str(sheet.peek(TREATMENT) or "none")


def may_earn_credit(sheet: Worksheet) -> bool:
    """Whether any key speaks of a treatment. Asking uses none."""
    return any(map(sheet.has, (TREATMENT, _OF_THE_CODE, _FACTOR)))


def credited_treatment(sheet: Worksheet) -> str:
    """The treatment that a design curve counts. Its own key holds for that method alone."""
    of_joint = toe_treatment(sheet)
    if not sheet.has(_OF_THE_CODE):
        return of_joint
    of_code = sheet.choice(_OF_THE_CODE)
    if of_code == of_joint or not sheet.has(TREATMENT):
        return of_code
    if of_code == "none" and sheet.has(_FACTOR):
        # The typed factor is for the joint's treatment, and so has its limits.
        return "none" if sheet.joints.is_other_reading else of_joint
    both = f'{_OF_THE_CODE} = "{of_code}" contradicts {TREATMENT} = "{of_joint}"'
    if of_code == "none":
        sheet.warn(True, f"{both}, so the treatment gets no credit; remove one of the two")
        return of_code
    sheet.warn(True, f"{both}; remove one of the two")
    return of_joint if sheet.takes_other_reading(True, "without the treatment") else of_code


def typed_improvement(sheet: Worksheet, is_in_class: bool) -> Floats | None:
    """The case's own factor for the treatment, if it gives one.

    It acts even where the treatment `is_in_class` already, or where a key says that there is none.
    A pass must then hold without it.
    """
    if not sheet.has(_FACTOR):
        return None
    factor = sheet.number(_FACTOR)
    denials = [key for key in (TREATMENT, _OF_THE_CODE) if sheet.peek(key) == "none"]
    if denials:
        doubt = f'{_FACTOR} acts, although {denials[0]} = "none"; remove one of the two'
    elif is_in_class:
        doubt = f"{_FACTOR} acts on a class that is for a ground toe already; check that"
    else:
        return factor
    sheet.warn(factor > 1, doubt)
    return None if sheet.takes_other_reading(factor > 1, f"without {_FACTOR}") else factor


def toe_treatment(sheet: Worksheet) -> str:
    """The treatment's name, or "none" if the case states none."""
    if not sheet.has(TREATMENT):
        return "none"
    name = sheet.choice(TREATMENT)
    kind = peek_type(sheet)
    if name == "ground-flush" and kind.name and not kind.is_butt:
        raise InputError(
            f'{TREATMENT}: only a butt weld can be ground flush; for a toe write "grinding"'
        )
    if name == "ground-flush" and _takes_cap_over_flush(sheet):
        return "none"
    return name


def _takes_cap_over_flush(sheet: Worksheet) -> bool:
    """A weld that is ground flush has no cap. Beside one, a pass must hold without grinding."""
    for key, most in _MOST_IF_FLUSH.items():
        if sheet.has(key):
            has_cap = floats(sheet.peek(key)) > most
            sheet.warn(has_cap, f'{key} describes a cap, although {TREATMENT} = "ground-flush"')
            if sheet.takes_other_reading(has_cap, "of a weld that keeps its cap"):
                return True
    return False


def typical_radius(treatment: str, thickness: Floats) -> tuple[Floats, str]:
    """The toe's radius where none was measured, and its formula."""
    if treatment == "none":
        return np.minimum(1.0, thickness / 3), "min(1, t / 3)"
    radius = _RADII[treatment]
    return np.minimum(radius, thickness), f"min({radius:g}, t)"
