"""A joint's residual stress: typed in, from its condition, or simulated."""

import numpy as np

from weldfat.core.arrays import Floats, Mask, floats
from weldfat.joint.material.properties import has_strength, tensile_strength, yield_strength
from weldfat.worksheet.sheet import Worksheet, once

_KEY = "residual_stress.initial"
_MUCH_TENSION = 100.0  # MPa, above which a typed stress counts as what welding leaves


@once
def initial_residual_stress(sheet: Worksheet) -> Floats:
    """The residual stress across the weld at the toe, before any load."""
    if sheet.has(_KEY):
        stress = sheet.number(_KEY)
        if has_strength(sheet):
            sheet.warn(
                np.abs(stress) > tensile_strength(sheet),
                "a residual stress of {:.0f} MPa is beyond the tensile strength of {:.0f} MPa",
                stress,
                tensile_strength(sheet),
            )
        return stress
    if sheet.has("residual_stress.condition"):
        condition = sheet.choice("residual_stress.condition")
        if condition == "as-welded":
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


def has_residual_stress(sheet: Worksheet) -> bool:
    """Whether the case states a residual stress other than zero."""
    if sheet.has(_KEY):
        return bool(floats(sheet.peek(_KEY)).any())
    return sheet.has("residual_stress.condition") or sheet.has("welding")


def is_simulated(sheet: Worksheet) -> bool:
    """Whether the welding simulation gives the residual stress."""
    asked = sheet.has("residual_stress.from_weld") or sheet.peek("welding.edges") == "held"
    typed = sheet.has(_KEY) or sheet.has("residual_stress.condition")
    return sheet.has("welding") and asked and not typed


def has_residual_tension(sheet: Worksheet) -> Mask | bool:
    """Whether the case states as much tension as welding leaves. Asking uses no key."""
    if sheet.has(_KEY):
        return sheet.spread(floats(sheet.peek(_KEY))) > _MUCH_TENSION
    if sheet.has("residual_stress.condition"):
        return sheet.peek("residual_stress.condition") == "as-welded"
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
