"""A case whose statements can be read in two ways, assessed by the harsher reading."""

from weldfat.commands.judging.assessment import (
    Assessed,
    Assessment,
    assess_if_possible,
    rounded_life,
)
from weldfat.core.arrays import Floats
from weldfat.worksheet.sheet import Worksheet, once

_SHORTER = 0.99  # of the life by the first reading


def warn_of_other_life(assessment: Assessment, cycles: Floats) -> None:
    """Give the life by the other reading, where that is shorter than these `cycles`."""
    sheet = assessment.sheet
    other = other_reading(sheet)
    if other is not None:
        sheet.warn(
            other.cycles < _SHORTER * cycles,
            f"the life {assessment.other_readings} is only {{:,.0f}} cycles",
            rounded_life(other.cycles),
        )


@once
def other_reading(sheet: Worksheet) -> Assessed | None:
    """The same joints and method by the other reading, or None if that gives no life at all."""
    other = Worksheet(sheet.joints._replace(is_other_reading=True))
    other.assumes_steel = True  # the first reading may need no strength
    return assess_if_possible(other)
