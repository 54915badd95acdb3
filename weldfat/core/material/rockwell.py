"""Rockwell hardness as Brinell's, for steels that are not austenitic.

The figures are those of the usual conversion tables, recalled and not confirmed.
"""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats

ROCKWELL_B_SPAN = (55, 100)
ROCKWELL_C_SPAN = (20, 65)
# HB at every fifth reading, from one end of each span to the other.
_BRINELL_BY_B = (100, 107, 116, 125, 137, 150, 165, 185, 210, 240)
_BRINELL_BY_C = (226, 253, 286, 327, 371, 421, 481, 560, 654, 739)


def brinell_from_rockwell_b(reading: Numbers) -> Floats:
    """HB from HRB.

    >>> float(brinell_from_rockwell_b(80))
    150.0
    """
    readings = np.linspace(*ROCKWELL_B_SPAN, len(_BRINELL_BY_B))
    return floats(np.interp(reading, readings, _BRINELL_BY_B))


def brinell_from_rockwell_c(reading: Numbers) -> Floats:
    """HB from HRC."""
    readings = np.linspace(*ROCKWELL_C_SPAN, len(_BRINELL_BY_C))
    return floats(np.interp(reading, readings, _BRINELL_BY_C))
