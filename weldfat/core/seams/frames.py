"""The plate at each point of a seam: its thickness, its normal, and the way away from the toe.

A toe has a surface on each side, called A and B. They are found by probing which places lie in
the metal. Distances from the toe, and depths, are in thicknesses unless they say otherwise.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import TINY, Floats, Ints, Mask, floats
from weldfat.core.seams.lines import way_along
from weldfat.core.seams.mesh import Mesh
from weldfat.core.seams.vectors import cross, dot, unit

# A plate must be flat and even between these distances from the toe, where stresses are read.
_NEAR = 0.4
_FAR = 1.5
_MIDWAY = 1.0
_SAME_THICKNESS = 0.05  # Two thicknesses are those of one plate if they differ by less than this.
_MOST_STEP = 0.1  # The surface, continued back, must pass the toe within this depth.
_SHEET_DEPTH = 0.15  # The depth at which a surface is tested for being a shell's face.
_JUST_INSIDE = 0.02  # A step that takes a probe off a face, and into the metal.

# A probe is tried at each value of a grid, and the step in which it crosses a surface is halved.
_AROUND = np.linspace(0, 2 * np.pi, 25) + 0.1  # radians, turned so as to miss faces on the axes
_DOWN = np.append(-0.2, np.geomspace(0.25, 300, 16))  # radii of the circle, for a first depth
_THROUGH = np.array([-0.2, 0.3, 0.7, 1.2, 1.8, 3.0])  # thicknesses, once they are roughly known
_ROUGH_HALVINGS = 5
_FINE_HALVINGS = 13

# A long seam is probed at every 64th point, and more closely only where those frames differ.
_LONG_SEAM = 100  # points
_STRIDES = (64, 8, 1)
_ALIKE_COSINE = np.cos(np.radians(4))
_ALIKE_THICKNESS = 0.005

_ENTERS = True
_LEAVES = False


class Frames(NamedTuple):
    """The plate on one side of a toe. The first axis of each array is the point.

    `origin` lies on the toe. The unit vector `away` leads from it along the surface, and `normal`
    out of the metal. `thickness` is NaN where there is no plate.
    """

    origin: Floats
    away: Floats
    normal: Floats
    thickness: Floats

    def at(self, along: Floats | float, depth: Floats | float) -> Floats:
        """Places so many thicknesses from the toe and below the surface, by point, place, axis."""
        offset = floats(along)[..., None] * self.away[:, None]
        offset = offset - floats(depth)[..., None] * self.normal[:, None]
        return floats(self.origin[:, None] + self.thickness[:, None, None] * offset)

    def take(self, index: Ints | Mask) -> "Frames":
        """The frames of some of the points."""
        return Frames(*(part[index] for part in self))


def _crossing(
    mesh: Mesh,
    place: Callable[[Floats], Floats],
    grid: Floats,
    halvings: int,
    crossings: tuple[bool, ...] = (_ENTERS, _LEAVES),
    facing: Floats | None = None,
) -> Floats:
    """The parameter at which each point's path first enters, or first leaves, the metal.

    `place` takes parameters to places in space. The result has a row for each of the `crossings`
    and a column for each point. It is NaN where the path does not cross within the `grid`.
    """
    is_held = mesh.holds(place(grid), facing)[..., None]
    held_after = np.array(crossings)
    crosses = (is_held[:, :-1] != held_after) & (is_held[:, 1:] == held_after)
    first = crosses.argmax(axis=1)
    low = grid[first]
    high = grid[first + 1]
    for _ in range(halvings):
        middle = (low + high) / 2
        is_past = mesh.holds(place(middle), facing) == held_after
        low = np.where(is_past, low, middle)
        high = np.where(is_past, middle, high)
    return np.where(crosses.any(axis=1), (low + high) / 2, np.nan).T


def _surfaces(mesh: Mesh, points: Floats, along: Floats, radius: Floats) -> Frames:
    """Two rough frames for each point: all of side A, then all of side B.

    They are where a small circle round the toe enters the metal and leaves it. Each keeps to its
    side of the seam as long as `along` keeps its sense. Their thickness is the circle's radius.
    """
    squarest_axis = np.eye(3)[np.abs(along).argmin(axis=1)]
    first = unit(cross(along, squarest_axis))
    second = cross(along, first)

    def ray(angles: Floats) -> Floats:
        """Unit vectors square to the seam, by point, angle and axis."""
        turn = angles[..., None]
        return floats(np.cos(turn) * first[:, None] + np.sin(turn) * second[:, None])

    def on_circle(angles: Floats) -> Floats:
        return floats(points[:, None] + radius[:, None, None] * ray(angles))

    angles = _crossing(mesh, on_circle, _AROUND, _ROUGH_HALVINGS).T
    away = ray(angles)
    # The air lies before the angle at which the circle enters, and after that at which it leaves.
    normal = ray(angles + np.array([-np.pi / 2, np.pi / 2]))
    return Frames(
        origin=np.vstack([points, points]),
        away=np.vstack([away[:, 0], away[:, 1]]),
        normal=np.vstack([normal[:, 0], normal[:, 1]]),
        thickness=np.concatenate([radius, radius]),
    )


def _facing(mesh: Mesh, frames: Frames) -> Floats:
    """The normal where the surface is a shell's face, and zero elsewhere.

    It keeps a probe from taking another shell, which overlaps at the junction, for this one.
    """
    has_no_surface = np.isnan(frames.normal)
    normal = np.where(has_no_surface, 0.0, frames.normal)
    distances = floats([_NEAR, _MIDWAY, _FAR])
    places = frames.at(distances, _SHEET_DEPTH).reshape(-1, 3)
    reading = mesh.read_at(places, np.repeat(normal, len(distances), axis=0))
    is_shell = (reading.sheet.reshape(-1, len(distances)) > 0).all(axis=1, keepdims=True)
    return np.where(is_shell, normal, 0.0)


def _as_plate(mesh: Mesh, rough: Frames) -> tuple[Frames, Mask]:
    """The frames set true to the surface from 0.4 t to 1.5 t, and which of them are on a plate.

    The thickness is NaN where the surface does not run on so far. It is infinite where the metal
    is deeper than the search.
    """
    facing = _facing(mesh, rough)

    def top_and_bottom(distance: float) -> Floats:
        return _crossing(mesh, partial(rough.at, distance), _THROUGH, _FINE_HALVINGS, facing=facing)

    near_top, near_bottom = top_and_bottom(_NEAR)
    far_top, far_bottom = top_and_bottom(_FAR)
    near_depth = near_bottom - near_top
    far_depth = far_bottom - far_top
    is_even = np.abs(far_depth / near_depth - 1) < _SAME_THICKNESS

    # The true surface is the line through the two tops.
    slope = (far_top - near_top) / (_FAR - _NEAR)
    top_at_toe = near_top - _NEAR * slope
    runs_on = np.abs(top_at_toe) < _MOST_STEP
    origin = rough.origin - (top_at_toe * rough.thickness)[:, None] * rough.normal
    away = unit(rough.away - slope[:, None] * rough.normal)
    normal = unit(rough.normal + slope[:, None] * rough.away)
    thickness = near_depth * rough.thickness / np.hypot(1, slope)
    has_no_bottom = np.isnan(thickness)
    thickness = np.where(has_no_bottom, np.inf, thickness)

    frames = Frames(
        origin=np.where(runs_on[:, None], origin, rough.origin),
        away=np.where(runs_on[:, None], away, rough.away),
        normal=np.where(runs_on[:, None], normal, rough.normal),
        thickness=np.where(runs_on, thickness, np.nan),
    )
    return frames, is_even & runs_on


def _rough_depth(mesh: Mesh, sides: Frames) -> Floats:
    """The rough depth of the metal under each surface, as a length."""
    downwards = partial(sides.at, _MIDWAY)
    facing = _facing(mesh, sides)
    depth = _crossing(mesh, downwards, _DOWN, _ROUGH_HALVINGS, (_LEAVES,), facing)[0]
    return floats(depth * sides.thickness)


def _measured_plates(mesh: Mesh, points: Floats, along: Floats) -> Frames:
    """The frames of side A and then of side B, each with the thickness that the mesh has."""
    # Until a thickness is known, the circle's radius is a quarter of an element.
    first_look = _surfaces(mesh, points, along, mesh.read_at(points).edge / 4)
    depth_a, depth_b = _rough_depth(mesh, first_look).reshape(2, -1)
    # A side that is no plate has no depth, and the other one counts.
    thinner = np.fmin(depth_a, depth_b)
    sides = _surfaces(mesh, points, along, _NEAR * thinner)
    sides = sides._replace(thickness=_rough_depth(mesh, sides))
    frames, is_plate = _as_plate(mesh, sides)
    return frames._replace(thickness=np.where(is_plate, frames.thickness, np.nan))


def _stated_plates(mesh: Mesh, points: Floats, along: Floats, stated: float) -> Frames:
    """The frames of side A and then of side B, for a plate of a stated thickness.

    A plate that is about so thick keeps its measured thickness. Deeper metal gets the stated one.
    """
    sides = _surfaces(mesh, points, along, np.full(len(points), _NEAR * stated))
    sides = sides._replace(thickness=np.full(2 * len(points), stated))
    frames, is_plate = _as_plate(mesh, sides)
    agrees = is_plate & (np.abs(frames.thickness / stated - 1) < _SAME_THICKNESS)
    stated_if_deeper = np.where(frames.thickness > stated, stated, np.nan)
    return frames._replace(thickness=np.where(agrees, frames.thickness, stated_if_deeper))


def plate_frames(
    mesh: Mesh, points: Floats, along: Floats, stated: float | None = None
) -> list[Frames]:
    """The frames of side A and those of side B, at points of toes that run `along`.

    With a `stated` thickness, any straight surface with so much metal under it counts as a plate.
    """
    with np.errstate(invalid="ignore", divide="ignore"):
        if stated is None:
            both = _measured_plates(mesh, points, along)
        else:
            both = _stated_plates(mesh, points, along, stated)
    side_a = np.arange(len(points))
    side_b = side_a + len(points)
    return [both.take(side_a), both.take(side_b)]


def seam_frames(
    mesh: Mesh, points: Floats, along: Floats, stated: float | None = None
) -> list[Frames]:
    """The `plate_frames` of the points of one line, in their order.

    To save time, the frames between two that are close and alike are interpolated.
    """
    count = len(points)
    number = np.arange(count)
    way = way_along(points)
    # Until the end, each origin is measured from its point, so that interpolation follows a bend.
    sides = [_blank_frames(count), _blank_frames(count)]
    is_known = np.zeros(count, dtype=bool)
    strides = _STRIDES if count > _LONG_SEAM else (1,)
    for stride in strides:
        is_due = (number % stride == 0) | (number == count - 1)
        is_new = is_due & ~is_known
        if not is_new.any():
            continue
        probed = plate_frames(mesh, points[is_new], along[is_new], stated)
        for side, found in zip(sides, probed, strict=True):
            side.origin[is_new] = found.origin - points[is_new]
            side.away[is_new] = found.away
            side.normal[is_new] = found.normal
            side.thickness[is_new] = found.thickness
        is_known |= is_new
        is_known[_interpolate_gaps(sides, is_known, way)] = True
    return [
        Frames(side.origin + points, unit(side.away), unit(side.normal), side.thickness)
        for side in sides
    ]


def _blank_frames(count: int) -> Frames:
    return Frames(np.zeros((count, 3)), np.zeros((count, 3)), np.zeros((count, 3)), np.zeros(count))


def _interpolate_gaps(sides: list[Frames], is_known: Mask, way: Floats) -> Ints:
    """Fill in the frames between known ones that are alike. Return the points that were filled."""
    known = np.flatnonzero(is_known)
    missing = np.flatnonzero(~is_known)
    next_known = np.searchsorted(known, missing)
    before = known[next_known - 1]
    after = known[next_known]
    span = way[after] - way[before]
    share = (way[missing] - way[before]) / np.maximum(span, TINY)

    are_alike = np.ones(len(missing), dtype=bool)
    has_plate = np.zeros(len(missing), dtype=bool)
    for side in sides:
        are_alike &= _are_alike(side.take(before), side.take(after), span)
        has_plate |= ~np.isnan(side.thickness[before])
    is_filled = are_alike & has_plate

    filled: Ints = missing[is_filled]
    for side in sides:
        for values in side:
            # Transposed, vectors and thicknesses alike have the point on their last axis.
            start = values[before[is_filled]].T
            end = values[after[is_filled]].T
            values[filled] = (start + share[is_filled] * (end - start)).T
    return filled


def _are_alike(one: Frames, other: Frames, span: Floats) -> Mask:
    """Where two frames, `span` apart, are close together on one plate, or both have no plate."""
    is_same_plate = np.abs(one.thickness / other.thickness - 1) < _ALIKE_THICKNESS
    is_same_plate &= span < one.thickness
    is_same_plate &= dot(one.away, other.away) > _ALIKE_COSINE
    is_same_plate &= dot(one.normal, other.normal) > _ALIKE_COSINE
    neither_is_plate = np.isnan(one.thickness) & np.isnan(other.thickness)
    return np.asarray(is_same_plate | neither_is_plate)


def from_junction(mesh: Mesh, own: Frames, other: Frames) -> tuple[Frames, Mask]:
    """The frames moved back to where the mid-surfaces of shells meet, and which are on shells.

    `other` is the surface across the toe. Where that is a shell's edge, nothing moves.
    """

    def sheet_thickness(frames: Frames, distance: Floats, depth: float) -> Floats:
        """The thickness of the shell under a surface at a length from the toe, or else zero."""
        inside = frames.origin + distance[:, None] * frames.away
        inside = inside - depth * own.thickness[:, None] * frames.normal
        has_no_surface = np.isnan(frames.normal)  # Then `inside` is in no element either.
        return mesh.read_at(inside, np.where(has_no_surface, 1.0, frames.normal)).sheet

    wall = sheet_thickness(other, _NEAR * own.thickness, _JUST_INSIDE)
    has_wall = wall > 0
    with np.errstate(invalid="ignore", divide="ignore"):
        square_to_wall = (own.thickness * dot(own.normal, other.normal) - wall) / 2
        shift = np.where(has_wall, square_to_wall / dot(own.away, other.normal), 0)
    # A solid that is one element thick is a sheet beside its attachment, but not under it.
    under_attachment = shift + np.where(has_wall, _JUST_INSIDE, -_JUST_INSIDE) * own.thickness
    is_shell = sheet_thickness(own, under_attachment, depth=0.5) > 0
    shift = np.where(is_shell, shift, 0.0)
    return own._replace(origin=own.origin + shift[:, None] * own.away), is_shell
