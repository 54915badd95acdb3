"""The fact of a joint's residual stress: typed in, from its condition, or simulated."""

import numpy as np

from weldfat.core.arrays import Floats, Mask, floats
from weldfat.joint.material.properties import (
    WEAKEST_STEEL,
    has_strength,
    peek_yield_strength,
    tensile_strength,
    yield_strength,
)
from weldfat.joint.treatment import PEENED, peek_treatment
from weldfat.worksheet.sheet import Worksheet, once

_KEY = "residual_stress.initial"
_CONDITION = "residual_stress.condition"
_MUCH_TENSION = 100.0  # MPa, above which a typed stress counts as what welding leaves

# Shares of the yield strength.
_BY_CONDITION = {"as-welded": 1.0, "stress-relieved": 0.1}
_MOST_IF_RELIEVED = 0.2  # IIW's limit for a joint to count as stress-relieved
_NOTABLE_GAP = 0.1  # between a typed stress and that of the condition


@once
def initial_residual_stress(sheet: Worksheet) -> Floats:
    """The residual stress across the weld at the toe, before any load."""
    if sheet.has(_KEY) and not _takes_condition_over_typed(sheet):
        return _typed_stress(sheet)
    if sheet.has(_CONDITION):
        if sheet.choice(_CONDITION) == "as-welded":
            return sheet.assume(_KEY, yield_strength(sheet), "as welded: the yield strength", "Sy")
        reason = "stress-relieved: a tenth of the yield strength"
        return sheet.assume(_KEY, yield_strength(sheet) / 10, reason, "Sy / 10")
    if is_simulated(sheet):
        stress, source = simulated_stress(sheet)
        sheet.warn(
            sheet.choice("welding.edges") != "held",
            "the simulated residual stress is that of a free plate; a structure that holds the "
            'joint can raise it to yield, so compare welding.edges = "held"',
        )
        return sheet.derive(_KEY, stress, source=source)
    if sheet.has("welding"):
        sheet.warn(
            True,
            "the weld is taken to be as-welded, at the yield strength, and is not simulated: a "
            'free plate would flatter it; give welding.edges = "held" or residual_stress.from_weld',
        )
        return sheet.assume(_KEY, yield_strength(sheet), "as welded: the yield strength", "Sy")
    sheet.warn(
        True,
        "no residual stress is given, so zero is used, which flatters an as-welded joint; "
        'set residual_stress.initial, or residual_stress.condition = "as-welded"',
    )
    return sheet.assume(_KEY, 0.0, "none is given")


def _typed_stress(sheet: Worksheet) -> Floats:
    stress = sheet.number(_KEY)
    sheet.warn(
        sheet.has("residual_stress.from_weld") and sheet.peek("welding.edges") != "held",
        f"{_KEY} is used in place of the simulation of a free plate; if it is that result, a "
        "structure that holds the joint can raise it to yield",
    )
    if has_strength(sheet):
        sheet.warn(
            np.abs(stress) > tensile_strength(sheet),
            "a residual stress of {:.0f} MPa is beyond the tensile strength of {:.0f} MPa",
            stress,
            tensile_strength(sheet),
        )
    return stress


def _takes_condition_over_typed(sheet: Worksheet) -> bool:
    """A typed stress wins over the condition, but a pass must hold for the higher of the two."""
    if not sheet.has(_CONDITION) or peek_treatment(sheet) in PEENED:
        return False  # the condition is that before peening, and the typed stress that after it
    condition = str(sheet.peek(_CONDITION))
    strength = peek_yield_strength(sheet)
    by_condition = _BY_CONDITION[condition] * strength
    typed = sheet.spread(floats(sheet.peek(_KEY)))
    sheet.warn(
        np.abs(typed - by_condition) > _NOTABLE_GAP * strength,
        f'{_KEY} = {{:g}} MPa is used, although {_CONDITION} = "{condition}" means about '
        "{:.0f} MPa; keep one of the two",
        typed,
        by_condition,
    )
    is_lower = typed < by_condition * (1 - 1e-9)
    return sheet.takes_other_reading(is_lower, f"by {_CONDITION}")


def is_typed(sheet: Worksheet) -> bool:
    """Whether the case gives the residual stress as a number. Asking uses no key."""
    return sheet.has(_KEY)


def is_relieved(sheet: Worksheet) -> bool:
    """Whether the joint counts as stress-relieved. A high typed stress shows that it is not."""
    if sheet.peek(_CONDITION) != "stress-relieved":
        return False
    sheet.choice(_CONDITION)
    if not sheet.has(_KEY):
        return True
    strength = peek_yield_strength(sheet) if has_strength(sheet) else WEAKEST_STEEL
    typed = sheet.number(_KEY)
    if not sheet.holds_for_all(typed > _MOST_IF_RELIEVED * strength):
        return True
    sheet.warn(
        True,
        f"{_KEY} = {{:g}} MPa is over a fifth of the yield strength, so the joint does not count "
        f'as {_CONDITION} = "stress-relieved"',
        typed,
    )
    return False


def states_residual_stress(sheet: Worksheet) -> bool:
    """Whether the case says how much residual stress there is, even if that is none."""
    return sheet.has(_KEY) or sheet.has(_CONDITION) or sheet.has("welding")


def has_residual_stress(sheet: Worksheet) -> bool:
    """Whether the case states a residual stress other than zero."""
    if sheet.has(_KEY):
        return bool(floats(sheet.peek(_KEY)).any())
    return states_residual_stress(sheet)


def is_simulated(sheet: Worksheet) -> bool:
    """Whether the welding simulation gives the residual stress."""
    asked = sheet.has("residual_stress.from_weld") or sheet.peek("welding.edges") == "held"
    typed = sheet.has(_KEY) or sheet.has(_CONDITION)
    return sheet.has("welding") and asked and not typed


def has_residual_tension(sheet: Worksheet) -> Mask | bool:
    """Whether the case states as much tension as welding leaves. Asking uses no key."""
    if sheet.has(_KEY):
        return sheet.spread(floats(sheet.peek(_KEY))) > _MUCH_TENSION
    if sheet.has(_CONDITION):
        return sheet.peek(_CONDITION) == "as-welded"
    return sheet.has("welding")


def simulated_stress(sheet: Worksheet) -> tuple[Floats, str]:
    """The result of the welding simulation that the case takes, and what it is."""
    from weldfat.core.welding import readings
    from weldfat.joint.welding.simulation import simulated_welds

    welds = simulated_welds(sheet)
    if sheet.choice("residual_stress.from_weld") == "max-von-mises":
        largest = welds.values(lambda weld: readings.largest_stresses(weld).von_mises)
        return largest, "the weld's max_von_mises_stress"
    at_toe = welds.values(lambda weld: readings.worst_toe(weld).stress)
    return at_toe, "the weld's toe_stress"
