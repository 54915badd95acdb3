"""What a scale means beside the unit of a file: alike for histories, spectra and PSDs.

A file in a unit of stress is converted to MPa, and the scale multiplies that. Release 0.2.0 called
the scale "MPa for each unit of the file", though, so one that evidently holds the conversion
keeps that meaning. For any other unit, such as a strain or a force, it always means that.
"""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.errors import InputError
from weldfat.readers.units import conversion, refuse_ton

_ROUNDING = 0.02  # the share by which a typed conversion may be off, as 7 is for a ksi
# A ksi or a kgf/mm2 is so near to one MPa that a scale between the two may well be a load factor.
# It is taken for the conversion only from this share of that conversion on.
_LEAST_SHARE = 0.7
_MOST_NEAR_FACTOR = 10  # MPa in such a unit


class ScaleReading(NamedTuple):
    """How a scale is read. Each field is by joint, and the gains are MPa for each unit of the file.

    `other_gain` is that of the reading which is not taken.
    """

    gain: Floats
    other_gain: Floats
    holds_conversion: Mask
    is_conversion: Mask  # it is nothing but the conversion, so that there is no doubt


def stress_factor(unit: str) -> float | None:
    """The MPa in one of this unit, or None if it is no stress. No unit at all means MPa."""
    refuse_ton(unit)
    try:
        factor, _ = conversion(unit, "MPa")
    except InputError:
        return None
    return factor


def read_scale(scale: Numbers, factor: float) -> ScaleReading:
    """The meaning of a scale on a file whose unit is `factor` MPa, which is not 1.

    >>> read_scale([1.2, 7.0], 6.895).gain.round(3).tolist()
    [8.274, 7.0]
    """
    scale = floats(scale)
    size = np.abs(scale)
    is_conversion = np.abs(size / factor - 1) <= _ROUNDING
    midway = factor**0.5  # between 1 and the factor, in the logarithm
    if factor < 1:
        holds_conversion = (size < midway) & (size > 0)
    elif factor <= _MOST_NEAR_FACTOR:
        holds_conversion = size >= _LEAST_SHARE * factor
    else:
        holds_conversion = size > midway
    multiplied = scale * factor
    return ScaleReading(
        gain=np.where(holds_conversion, scale, multiplied),
        other_gain=np.where(holds_conversion, multiplied, scale),
        holds_conversion=holds_conversion,
        is_conversion=is_conversion,
    )
