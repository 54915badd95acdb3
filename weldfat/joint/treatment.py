"""How a joint's toe was treated after welding."""

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.errors import InputError
from weldfat.joint.types import peek_type
from weldfat.worksheet.sheet import Worksheet

_KEY = "joint.treatment"
PEENED = ("peening", "hfmi")
# The radius in mm that each usually leaves.
_RADII = {"grinding": 4.0, "tig-dressing": 4.0, "peening": 2.0, "hfmi": 2.0, "ground-flush": 10.0}


def toe_treatment(sheet: Worksheet) -> str:
    """The treatment's name, or "none" if the case states none."""
    if not sheet.has(_KEY):
        return "none"
    name = sheet.choice(_KEY)
    kind = peek_type(sheet)
    if name == "ground-flush" and kind.name and not kind.is_butt:
        raise InputError(
            f'{_KEY}: only a butt weld can be ground flush; for a toe write "grinding"'
        )
    return name


def typical_radius(treatment: str, thickness: Floats) -> tuple[Floats, str]:
    """The toe's radius where none was measured, and its formula."""
    if treatment == "none":
        return np.minimum(1.0, thickness / 3), "min(1, t / 3)"
    radius = _RADII[treatment]
    return np.minimum(radius, thickness), f"min({radius:g}, t)"
