"""A toe of a scan: its contour as the finite elements take it, and its dimensions."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Mask
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.scans.arms import Arm
from weldfat.core.scans.cleaning import Scan
from weldfat.core.scans.curves import Points, at, directions, smoothed, way_along
from weldfat.core.scans.fit import Arc, fit_arc

_PLATE = 6.0  # mm of it that are kept
_SHORTEST_ARC = 1.6  # lengths of smoothing
_LEAST_UNDERCUT = 0.02  # mm


class Toe(NamedTuple):
    """`arm` levels the scan, with the toe's `foot` at x = 0 once that is taken off. `reach` is the
    way from there to the attachment's wall or a cap's middle, and NaN if the scan ends before it.

    `arc` is the one that fits the toe within the noise, if any does.
    """

    arm: Arm
    arc: Arc | None
    foot: float
    radius: float
    angle: float
    undercut: float
    reach: float
    end: float  # the share of the scan, from the plate's end, at which the face ends

    def levelled(self, points: Points) -> Points:
        return self.arm.levelled(points) - self.foot

    def contour(self, scan: Scan, smoothing: float) -> Points:
        """From the plate, into whose level it blends, to the end of the face."""
        curve = self.arm.levelled(scan.smoothed(smoothing))
        if self.arc:
            curve = _with_arc(
                curve, scan._replace(points=self.arm.levelled(scan.points)), self.arc, smoothing
            )
        curve = curve[:: -1 if self.arm.is_last else 1] - self.foot
        curve = curve[
            (np.linspace(0, 1, len(curve)) <= self.end) & (curve.real > -_PLATE - max(self.foot, 0))
        ]
        blend = np.clip((curve.real - curve[0].real) / min(1.5, -curve[0].real / 3), 0, 1)
        return np.asarray(curve.real + 1j * curve.imag * blend * blend * (3 - 2 * blend))


def _with_arc(curve: Points, scan: Scan, arc: Arc, smoothing: float) -> Points:
    """Smoothing would blunt the toe, so there it acts on the points' distances from its arc."""
    kept = arc.blunted(_SHORTEST_ARC * smoothing)
    fade = np.clip((np.abs(curve - kept.middle) - kept.length / 2) / smoothing - 2, 0, 3) / 3
    near, share = fade < 1, (1 + np.cos(np.pi * fade)) / 2
    wanted = (
        scan._replace(points=arc.distances(scan.points).astype(complex)).smoothed(smoothing).real
    )
    moved = curve.copy()
    moves = (share * wanted)[near] - share[near] * kept.distances(curve[near])
    moved[near] += moves * kept.normals(curve[near])
    return moved


def find_toe(scan: Scan, arm: Arm, smoothing: float, is_butt: bool) -> Toe:
    sense = -1 if arm.is_last else 1
    curve, points = (
        arm.levelled(line)[::sense] for line in (scan.smoothed(smoothing), scan.points)
    )
    end = int(curve.imag.argmax()) if is_butt else _face_end(curve)
    height, beyond = curve[end].imag, curve[: end + 1].real > -0.5
    up = int((beyond & (curve[: end + 1].imag >= min(0.6 * height, 3))).argmax())
    first = int((beyond & (curve[: end + 1].imag >= min(0.6 * height, 0.5))).argmax())
    lower = np.flatnonzero(beyond[:first])
    if arm.length < 0.8 or height < max(0.05, 5 * scan.noise) or not len(lower):
        raise Unsolved(Fault.NO_TOE)
    # The sharp toe lies furthest below the line from the plate to the face's first rise.
    corner = int(lower[((curve[lower] + 1) / (curve[first] + 1)).imag.argmin()])
    lowest = -float(curve[lower].imag.min())
    undercut = lowest if lowest > max(_LEAST_UNDERCUT, 2 * scan.noise) else 0.0
    radius, angle, foot, tightest = _read_off(curve[: end + 1], corner, first)
    arc = _fitting_arc(points, scan.noise, curve[corner], 5, 1.3 * abs(curve[up] - curve[corner]))
    if arc:
        angle = float(np.degrees(arc.angle))
        foot = arc.x + arc.radius * np.tan(min(arc.angle, 1.5) / 2)
    for reach in (1.0, 0.6):
        arc = arc or _fitting_arc(points, scan.noise, tightest, reach, reach)
    radius = arc.blunted(_SHORTEST_ARC * smoothing).radius if arc else radius
    if not 2 < angle < 110 or foot < 0.3 - arm.length:
        raise Unsolved(Fault.NO_TOE)
    middle, end = _cap_middle(curve, end, foot) if is_butt else (_wall(curve, end), end)
    return Toe(
        arm, arc, foot, radius, min(angle, 85), undercut, middle - foot, end / (len(curve) - 1)
    )


def gap_across(scan: Scan, toe: Toe) -> float:
    """The longest stretch without points within which the contour turns, low on the bead."""
    points = toe.levelled(scan.points)
    steps = np.diff(points)
    gaps = np.flatnonzero(
        (np.abs(steps) > max(0.25, 4 * scan.spacing))
        & (np.minimum(points[1:].imag, points[:-1].imag) < 0.5)
    )
    before, after = (points[np.clip(gaps + shift, 0, len(points) - 1)] for shift in (-8, 9))
    turns = np.abs(np.angle((after - points[gaps + 1]) * (points[gaps] - before).conj()))
    # A drawing's straight line is one long step too, but it carries on from a tangent.
    ends = points[np.clip(gaps[:, None] + [-1, 0, 1, 2], 0, len(points) - 1)]
    kinks = np.abs(np.angle(np.diff(ends)[:, 1:] * np.diff(ends)[:, :-1].conj()))
    is_drawn = (scan.noise < 1e-3) & (kinks.min(axis=1) < np.radians(4))
    return float(np.abs(steps[gaps])[(turns > np.radians(12)) & ~is_drawn].max(initial=0))


def _fitting_arc(
    points: Points, noise: float, corner: complex, back: float, on: float
) -> Arc | None:
    """Of the points within so far of a corner."""
    gaps = np.abs(points - corner)
    near = points[gaps < np.where(np.arange(len(points)) < gaps.argmin(), back, on)]
    if len(near) < 9 or min(abs(near[0] - corner), abs(near[-1] - corner)) < 0.2:
        return None
    arc = fit_arc(near, corner, is_curved=back > 1)
    close = np.argsort(np.abs(near - corner))[: max(int((np.abs(near - corner) < 1.5).sum()), 8)]
    misfit = np.sqrt(np.mean(arc.distances(near[close]) ** 2))
    is_within = (
        arc.x > near[0].real
        and arc.length < abs(near[-1] - near[0])
        and arc.turn > 0.03
        and abs(arc.tilt) < 1.4
    )
    return arc if is_within and misfit < 1.2 * noise + 0.001 else None


def _read_off(curve: Points, corner: int, first: int) -> tuple[float, float, float, complex]:
    """The radius, angle, foot and tightest place of a toe that is no one arc. The radius is that of
    a bend of 12 degrees, low on the face, and the angle that of the face just above it."""
    way = way_along(curve)
    turned = directions(curve)
    low = np.flatnonzero((way > way[corner] - 2) & (curve.imag < max(curve[corner].imag, 0) + 0.3))
    low = low[:: len(low) // 300 + 1]
    ahead = turned - turned[low, None]
    ahead[np.arange(len(way)) < low[:, None]] = 0
    bend = min(np.radians(12), ahead.max() / 2)
    is_bent = ahead >= bend
    spans = np.where(is_bent.any(axis=1), way[is_bent.argmax(axis=1)] - way[low], np.inf)
    tightest = int(spans.argmin())
    radius, place = float(spans[tightest] / max(bend, 1e-3)), way[low[tightest]]
    middle = complex(at(place + min(spans[tightest], 2) / 2, way, curve))
    level = way[curve.imag < min(0.04, curve.imag.max() / 4)]  # the plate may go on past a groove
    place = max(place + min(radius, 1.5) * 0.6, level[level < way[first]].max(initial=0))
    one, other = at(
        np.minimum(place + np.array([0, 0.6]), way[-1] - np.array([0.1, 0])), way, curve
    )
    angle = float(np.angle(other - one))
    foot = max(one.real - one.imag / np.tan(max(angle, 0.03)), curve[corner].real - 2)
    return min(max(radius, 0.01), 50), float(np.degrees(angle)), float(foot), middle


def _is_steep(curve: Points) -> Mask:
    way = way_along(curve)
    rough = smoothed(curve, way, 0.3, 0.05)
    upright = np.abs(np.degrees(directions(rough)) - 90) < 11
    return np.asarray(upright[np.linspace(0, len(rough) - 1, len(curve)).round().astype(int)])


def _face_end(curve: Points) -> int:
    """Where the longest upright stretch begins, or else the highest point."""
    top = int(curve.imag.argmax())
    steep = _is_steep(curve) & (curve.imag > 1.5) & (np.arange(len(curve)) <= top)
    starts, ends = np.flatnonzero(np.diff(steep, prepend=False, append=False)).reshape(-1, 2).T
    heights = curve[ends - 1].imag - curve[starts].imag
    if not len(heights) or heights.max() < 0.6:
        return top
    wall = curve[starts[heights.argmax()]]
    return int((np.abs(curve - wall) < 0.6).argmax())


def _wall(curve: Points, end: int) -> float:
    above = curve[end:][np.abs(curve[end:] - curve[end]) < 3]
    upright = above[np.abs(above - curve[end]) > 0.6]
    return float(np.median(upright.real)) if len(upright) and end < curve.imag.argmax() else np.nan


def _cap_middle(curve: Points, top: int, foot: float) -> tuple[float, int]:
    """Its x, and the last point that is of use. A cap that is scanned whole has two feet."""
    height = curve[top].imag
    is_up = curve.imag > (height + max(curve[-1].imag, 0)) / 2
    if curve[-1].imag < height / 2:
        rising = curve[(curve.imag > height / 2).argmax()].real
        falling = curve[is_up][-1].real
        middle = max((rising + falling) / 2, foot + 0.1)
        return float(middle), min(int((curve.real > middle).argmax()) + 1, len(curve) - 1)
    last = curve[np.abs(curve - curve[top]) < 0.5]
    is_level = np.ptp(last.imag) < 0.04
    return float(curve[top].real) if is_level else np.nan, top
