"""Where a weld's face ends: at an attachment's wall, or in the middle of a butt weld's cap.

Each curve is levelled, and runs from the plate up the weld. Lengths are in mm.
"""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Mask
from weldfat.core.scans.curves import Points, directions, smoothed, way_along

# A wall is a stretch that is near upright, once the weld's ripples are smoothed away.
_WALL_SMOOTHING = 0.3
_WALL_STEP = 0.05
_WALL_LEAN = 11  # degrees from upright
_LOWEST_WALL = 1.5  # Below this height, a steep stretch is part of the toe.
_SHORTEST_WALL = 0.6
_WALL_CORNER = 0.6  # So much on each side of the wall's foot is rounded, and is left out.
_WALL_READ = 3  # The wall's place is read within this distance of the face's end.

_LEAST_HALF_CAP = 0.1
# A scan that ends on the cap has reached its middle if it is level about its highest point.
_CROWN = 0.5
_CROWN_FLATNESS = 0.04


class FaceEnd(NamedTuple):
    """`last` is the index of the curve's last point that is of use.

    `x` is that of the wall or of the cap's middle. It is NaN if the scan ends before that.
    """

    last: int
    x: float


def fillet_end(curve: Points) -> FaceEnd:
    """The face ends before the tallest upright stretch, or else at the highest point."""
    top = int(curve.imag.argmax())
    is_wall = _is_upright(curve) & (curve.imag > _LOWEST_WALL) & (np.arange(len(curve)) <= top)
    changes = np.flatnonzero(np.diff(is_wall, prepend=False, append=False))
    starts = changes[::2]
    ends = changes[1::2] - 1
    heights = curve[ends].imag - curve[starts].imag
    if not len(heights) or heights.max() < _SHORTEST_WALL:
        return FaceEnd(top, np.nan)

    wall_foot = curve[starts[heights.argmax()]]
    end = int((np.abs(curve - wall_foot) < _WALL_CORNER).argmax())
    above = curve[end:]
    distances = np.abs(above - curve[end])
    wall = above[(distances > _WALL_CORNER) & (distances < _WALL_READ)]
    if not len(wall) or end >= top:
        return FaceEnd(end, np.nan)
    return FaceEnd(end, float(np.median(wall.real)))


def _is_upright(curve: Points) -> Mask:
    rough = smoothed(curve, way_along(curve), _WALL_SMOOTHING, _WALL_STEP)
    is_upright = np.abs(np.degrees(directions(rough)) - 90) < _WALL_LEAN
    nearest_rough = np.linspace(0, len(rough) - 1, len(curve)).round().astype(int)
    return np.asarray(is_upright[nearest_rough])


def cap_end(curve: Points, foot: float) -> FaceEnd:
    """The middle of a cap whose toe lies at x = `foot`."""
    top = int(curve.imag.argmax())
    height = curve[top].imag
    is_scanned_whole = curve[-1].imag < height / 2
    if not is_scanned_whole:
        crown = curve[np.abs(curve - curve[top]) < _CROWN]
        is_level = np.ptp(crown.imag) < _CROWN_FLATNESS
        return FaceEnd(top, float(curve[top].real) if is_level else np.nan)

    # The middle lies between the two flanks, each taken at half its own height.
    far_plate = max(curve[-1].imag, 0)
    rising_flank = curve[curve.imag > height / 2][0].real
    falling_flank = curve[curve.imag > (height + far_plate) / 2][-1].real
    middle = max((rising_flank + falling_flank) / 2, foot + _LEAST_HALF_CAP)
    first_past_middle = int((curve.real > middle).argmax())
    return FaceEnd(min(first_past_middle + 1, len(curve) - 1), float(middle))
