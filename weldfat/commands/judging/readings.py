"""A case whose statements can be read in two ways, assessed by the harsher reading."""

from typing import NamedTuple

import numpy as np

from weldfat.commands.judging.assessment import Assessment, rounded_life
from weldfat.core.arrays import Floats
from weldfat.errors import InputError
from weldfat.worksheet.remarks import Regroup, Rejection
from weldfat.worksheet.sheet import Worksheet, once

_SHORTER = 0.99  # of the life by the first reading


class OtherReading(NamedTuple):
    assessment: Assessment
    cycles: Floats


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
def other_reading(sheet: Worksheet) -> OtherReading | None:
    """The same joints and method by the other reading, or None if that gives no life at all."""
    other = Worksheet(sheet.joints._replace(is_other_reading=True))
    other.assumes_steel = True  # the first reading may need no strength
    try:
        assessment = Assessment(other)
        cycles = assessment.life()
    except Rejection as rejection:
        is_rejected = np.isin(np.arange(sheet.size), rejection.remark.joints)
        if not is_rejected.all():
            raise Regroup(is_rejected.astype(int)) from None
        return None
    except InputError:
        return None
    return OtherReading(assessment, cycles)
