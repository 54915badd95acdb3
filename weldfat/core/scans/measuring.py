"""The radius and angle of a toe: from one arc where that fits, or else read off the contour.

Each curve is levelled, and runs from the plate up the weld. Lengths are in mm.
"""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.scans.curves import Points, at, directions, way_along
from weldfat.core.scans.fit import LEAST_TURN, Arc, fit_arc

# An arc is fitted only to enough points, which reach past the corner on both sides.
_FEWEST_FITTED = 9
_SHORTEST_SIDE = 0.2
# It is judged by the points near the corner, and must follow them about as well as their noise.
_JUDGED_WITHIN = 1.5
_FEWEST_JUDGED = 8
_MISFIT_PER_NOISE = 1.2
_LEAST_MISFIT = 0.001  # This allows for the rounding of a drawing, which has no noise.
_MOST_TILT = 1.4  # radians

# The tightest bend is looked for from a little before the corner to a little above it.
_BEFORE_CORNER = 2
_ABOVE_CORNER = 0.3
_MOST_STARTS = 300  # So many places are tried as its start, to limit the memory.
_BEND = np.radians(12)
_LEAST_BEND = 1e-3  # radians
_LONGEST_BEND = 2
_LEAST_RADIUS = 0.01
_LARGEST_RADIUS = 50

# The flank angle is that of a short chord, which starts above the bend and the plate's level.
_PAST_BEND = 0.6  # radii
_LARGEST_PASSED_RADIUS = 1.5
_PLATE_LEVEL = 0.04
_CHORD = 0.6
_SHORTEST_CHORD = 0.1


class ReadOff(NamedTuple):
    """A toe's radius, its flank angle in degrees, and the middle of its `tightest` bend.

    `foot` is the x at which the face, continued, meets the plate's level.
    """

    radius: float
    angle: float
    foot: float
    tightest: complex


class _Bend(NamedTuple):
    """A stretch of a curve, which starts at the distance `start` along it."""

    start: float
    length: float
    radius: float


def fitting_arc(
    points: Points, noise: float, corner: complex, before: float, after: float, is_curved: bool
) -> Arc | None:
    """The arc of the points within so far before and after a corner, if one fits them.

    The face is held straight unless it `is_curved`.
    """
    distances = np.abs(points - corner)
    is_before = np.arange(len(points)) < distances.argmin()
    near = points[distances < np.where(is_before, before, after)]
    if len(near) < _FEWEST_FITTED:
        return None
    if min(abs(near[0] - corner), abs(near[-1] - corner)) < _SHORTEST_SIDE:
        return None
    arc = fit_arc(near, corner, is_curved)

    distances = np.abs(near - corner)
    count = max(int(np.count_nonzero(distances < _JUDGED_WITHIN)), _FEWEST_JUDGED)
    judged = near[np.argsort(distances)[:count]]
    misfit = np.sqrt(np.mean(arc.distances(judged) ** 2))
    fits = misfit < _MISFIT_PER_NOISE * noise + _LEAST_MISFIT
    lies_among_points = arc.x > near[0].real and arc.length < abs(near[-1] - near[0])
    is_toe = arc.turn > LEAST_TURN and abs(arc.tilt) < _MOST_TILT
    return arc if fits and lies_among_points and is_toe else None


def read_off(curve: Points, corner: int, first_rise: int) -> ReadOff:
    """The dimensions of a toe that need not be one arc, from the indices of two of its points.

    The radius is that of the tightest bend of 12 degrees, low on the face. The angle is that of
    the face just above the bend.
    """
    way = way_along(curve)
    bend = _tightest_bend(curve, way, corner)
    tightest = complex(at(bend.start + min(bend.length, _LONGEST_BEND) / 2, way, curve))

    past_bend = bend.start + min(bend.radius, _LARGEST_PASSED_RADIUS) * _PAST_BEND
    # The plate may go on past a groove, so the chord also starts after the last level point.
    is_level = curve.imag < min(_PLATE_LEVEL, curve.imag.max() / 4)
    last_level = way[is_level & (way < way[first_rise])].max(initial=0)
    chord_start = max(past_bend, last_level)
    lower = at(min(chord_start, way[-1] - _SHORTEST_CHORD), way, curve)
    upper = at(min(chord_start + _CHORD, way[-1]), way, curve)
    angle = float(np.angle(upper - lower))

    foot = float(lower.real - lower.imag / np.tan(max(angle, LEAST_TURN)))
    return ReadOff(
        radius=min(max(bend.radius, _LEAST_RADIUS), _LARGEST_RADIUS),
        angle=float(np.degrees(angle)),
        foot=max(foot, float(curve[corner].real - _BEFORE_CORNER)),
        tightest=tightest,
    )


def _tightest_bend(curve: Points, way: Floats, corner: int) -> _Bend:
    """The shortest stretch near the corner that turns up by 12 degrees, or half the whole turn."""
    is_low = curve.imag < max(curve[corner].imag, 0) + _ABOVE_CORNER
    starts = np.flatnonzero(is_low & (way > way[corner] - _BEFORE_CORNER))
    starts = starts[:: len(starts) // _MOST_STARTS + 1]

    # How far the curve has turned since each start, by start and point.
    direction = directions(curve)
    turned = direction - direction[starts, None]
    is_before_start = np.arange(len(way)) < starts[:, None]
    turned[is_before_start] = 0

    bend = min(_BEND, turned.max() / 2)
    is_bent = turned >= bend
    lengths = np.where(is_bent.any(axis=1), way[is_bent.argmax(axis=1)] - way[starts], np.inf)
    tightest = int(lengths.argmin())
    length = lengths[tightest]
    return _Bend(way[starts[tightest]], length, radius=float(length / max(bend, _LEAST_BEND)))
