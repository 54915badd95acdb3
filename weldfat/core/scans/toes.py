"""A toe of a scan: its contour as the finite elements take it, and its dimensions, in mm."""

from typing import NamedTuple

import numpy as np

from weldfat.core.faults import Fault, Unsolved
from weldfat.core.scans.arms import Arm
from weldfat.core.scans.cleaning import Scan
from weldfat.core.scans.curves import Points
from weldfat.core.scans.face import cap_end, fillet_end
from weldfat.core.scans.fit import Arc
from weldfat.core.scans.measuring import fitting_arc, read_off

# The contour keeps so much of the plate, and its start blends into the plate's level.
_KEPT_PLATE = 6.0
_LONGEST_BLEND = 1.5
# These are in lengths of smoothing. The fitted arc acts fully up to a margin, and then fades.
_SHORTEST_ARC = 1.6
_ARC_MARGIN = 2
_ARC_FADE = 3

# There is no toe without some plate, and a weld that stands clear of the noise.
_SHORTEST_ARM = 0.8
_LEAST_PLATE_BEFORE_FOOT = 0.3
_LOWEST_WELD = 0.05
_LOWEST_WELD_PER_NOISE = 5
_LEAST_ANGLE = 2  # degrees
_MOST_ANGLE = 110  # degrees
_STEEPEST_FLANK = 85  # degrees; a steeper toe, or one that overhangs, is given this angle
_STEEPEST_ARC = 1.5  # radians; it keeps the foot of an overhanging arc near its toe

_LEAST_UNDERCUT = 0.02  # A shallower groove, or one within twice the noise, counts as none.

# The weld is looked for from a little before the arm's end. Two heights mark its face: a first
# rise just above the toe, and the top of the part that is fitted.
_WELD_FROM = -0.5
_FIRST_RISE = 0.5
_FITTED_HEIGHT = 3
_MOST_OF_HEIGHT = 0.6  # Neither mark lies above this share of the weld's height.
_PLATE_POINT = -1  # The x of a point that is surely on the plate.

# An arc is first fitted with a long stretch of plate and face, and then to the bend alone.
_FITTED_PLATE = 5
_FITTED_FACE = 1.3  # times the distance from the corner to the fitted height
_BEND_REACHES = (1.0, 0.6)

# A gap is a long step between points, low on the bead, across which the contour turns.
_SHORTEST_GAP = 0.25
_SHORTEST_GAP_PER_SPACING = 4
_HIGHEST_GAP = 0.5
_GAP_TURN = np.radians(12)
_POINTS_BESIDE_GAP = 8  # They give the contour's direction on each side.
_DRAWING_NOISE = 1e-3
_DRAWING_KINK = np.radians(4)


class Toe(NamedTuple):
    """The toe at the inner end of an `arm`. The flank `angle` is in degrees.

    `arc` fits the toe within the noise, if any does. `foot` is the x at which the face meets the
    plate, once the arm has levelled the scan. `reach` runs from there to the attachment's wall or
    a cap's middle, and is NaN if the scan ends before that. `end` is the share of the scan, from
    the plate's end, at which the face ends.
    """

    arm: Arm
    arc: Arc | None
    foot: float
    radius: float
    angle: float
    undercut: float
    reach: float
    end: float

    def levelled(self, points: Points) -> Points:
        """The points with the plate on y = 0, and the toe's foot at x = 0."""
        return self.arm.levelled(points) - self.foot

    def contour(self, scan: Scan, smoothing: float) -> Points:
        """The levelled contour from the plate, into whose level it blends, to the face's end."""
        curve = self.arm.levelled(scan.smoothed(smoothing))
        if self.arc is not None:
            levelled_scan = scan._replace(points=self.arm.levelled(scan.points))
            curve = _with_arc(curve, levelled_scan, self.arc, smoothing)
        curve = self.arm.from_tip(curve) - self.foot

        is_before_end = np.linspace(0, 1, len(curve)) <= self.end
        is_near_weld = curve.real > -_KEPT_PLATE - max(self.foot, 0)
        curve = curve[is_before_end & is_near_weld]

        start = curve[0].real
        blend_length = min(_LONGEST_BLEND, -start / 3)
        share = np.clip((curve.real - start) / blend_length, 0, 1)
        heights = curve.imag * share * share * (3 - 2 * share)  # a step without a kink at its ends
        return np.asarray(curve.real + 1j * heights)


def _with_arc(curve: Points, scan: Scan, arc: Arc, smoothing: float) -> Points:
    """The smoothed curve, with the sharpness of its toe restored.

    Smoothing would blunt the toe, so there it acts only on the points' distances from the arc.
    """
    kept_arc = arc.blunted(_SHORTEST_ARC * smoothing)
    past_arc = (np.abs(curve - kept_arc.middle) - kept_arc.length / 2) / smoothing
    fade = np.clip(past_arc - _ARC_MARGIN, 0, _ARC_FADE) / _ARC_FADE
    is_near = fade < 1
    share = (1 + np.cos(np.pi * fade[is_near])) / 2

    misfits = scan._replace(points=arc.distances(scan.points).astype(complex))
    wanted = misfits.smoothed(smoothing).real[is_near]
    present = kept_arc.distances(curve[is_near])
    moved = curve.copy()
    moved[is_near] += (share * wanted - share * present) * kept_arc.normals(curve[is_near])
    return moved


class _Landmarks(NamedTuple):
    """The indices of three points up a face, and the depth of its lowest point below the plate."""

    corner: int
    first_rise: int
    fitted_top: int
    depth: float


def _landmarks(face: Points) -> _Landmarks:
    """The landmarks of a levelled curve that runs from the plate to the face's end."""
    is_past_plate = face.real > _WELD_FROM
    highest_mark = _MOST_OF_HEIGHT * face[-1].imag

    def first_at(height: float) -> int:
        return int((is_past_plate & (face.imag >= min(highest_mark, height))).argmax())

    first_rise = first_at(_FIRST_RISE)
    below = np.flatnonzero(is_past_plate[:first_rise])
    if not len(below):
        raise Unsolved(Fault.NO_TOE)
    # The sharp toe lies furthest below the line from the plate to the face's first rise.
    above_line = ((face[below] - _PLATE_POINT) / (face[first_rise] - _PLATE_POINT)).imag
    corner = int(below[above_line.argmin()])
    depth = -float(face[below].imag.min())
    return _Landmarks(corner, first_rise, first_at(_FITTED_HEIGHT), depth)


def find_toe(scan: Scan, arm: Arm, smoothing: float, is_butt: bool) -> Toe:
    """The toe that the scan has if this arm is the plate. It raises `Unsolved` if there is none."""
    curve = arm.from_tip(arm.levelled(scan.smoothed(smoothing)))
    points = arm.from_tip(arm.levelled(scan.points))
    wall = None if is_butt else fillet_end(curve)
    top = int(curve.imag.argmax()) if wall is None else wall.last
    face = curve[: top + 1]
    lowest_weld = max(_LOWEST_WELD, _LOWEST_WELD_PER_NOISE * scan.noise)
    if arm.length < _SHORTEST_ARM or face[-1].imag < lowest_weld:
        raise Unsolved(Fault.NO_TOE)

    marks = _landmarks(face)
    has_undercut = marks.depth > max(_LEAST_UNDERCUT, 2 * scan.noise)
    radius, angle, foot, tightest = read_off(face, marks.corner, marks.first_rise)

    # An arc that fits the whole toe gives all its dimensions. One that fits only the tightest
    # bend gives the radius.
    corner = face[marks.corner]
    up_face = _FITTED_FACE * abs(face[marks.fitted_top] - corner)
    arc = fitting_arc(points, scan.noise, corner, _FITTED_PLATE, up_face, is_curved=True)
    if arc is None:
        arc = _arc_of_bend(points, scan.noise, tightest)
    else:
        angle = float(np.degrees(arc.angle))
        foot = arc.x + arc.radius * np.tan(min(arc.angle, _STEEPEST_ARC) / 2)
    if arc is not None:
        radius = arc.blunted(_SHORTEST_ARC * smoothing).radius

    if not _LEAST_ANGLE < angle < _MOST_ANGLE or foot < _LEAST_PLATE_BEFORE_FOOT - arm.length:
        raise Unsolved(Fault.NO_TOE)
    end = cap_end(curve, foot) if wall is None else wall
    return Toe(
        arm=arm,
        arc=arc,
        foot=foot,
        radius=radius,
        angle=min(angle, _STEEPEST_FLANK),
        undercut=marks.depth if has_undercut else 0.0,
        reach=end.x - foot,
        end=end.last / (len(curve) - 1),
    )


def _arc_of_bend(points: Points, noise: float, bend: complex) -> Arc | None:
    """The arc that fits the points close to a bend, if any does. So short a face is straight."""
    for reach in _BEND_REACHES:
        arc = fitting_arc(points, noise, bend, reach, reach, is_curved=False)
        if arc is not None:
            return arc
    return None


def gap_across(scan: Scan, toe: Toe) -> float:
    """The longest stretch without points within which the contour turns, low on the bead."""
    points = toe.levelled(scan.points)
    lengths = np.abs(np.diff(points))
    is_long = lengths > max(_SHORTEST_GAP, _SHORTEST_GAP_PER_SPACING * scan.spacing)
    is_low = np.minimum(points[1:].imag, points[:-1].imag) < _HIGHEST_GAP
    gaps = np.flatnonzero(is_long & is_low)

    def chord(first: int, last: int) -> Points:
        """The vector between two points at each gap, numbered from the point before the gap."""
        start = points.take(gaps + first, mode="clip")
        end = points.take(gaps + last, mode="clip")
        return np.asarray(end - start)

    before = chord(-_POINTS_BESIDE_GAP, 0)
    after = chord(1, 1 + _POINTS_BESIDE_GAP)
    turns = np.abs(np.angle(after * before.conj())) > _GAP_TURN

    # A drawing's straight line is one long step too, but it carries on from a tangent.
    kink_in = np.abs(np.angle(chord(0, 1) * chord(-1, 0).conj()))
    kink_out = np.abs(np.angle(chord(1, 2) * chord(0, 1).conj()))
    is_drawn = (scan.noise < _DRAWING_NOISE) & (np.minimum(kink_in, kink_out) < _DRAWING_KINK)
    return float(lengths[gaps][turns & ~is_drawn].max(initial=0))
