"""The plate at each point of a seam: its thickness, its normal, and the way away from the toe."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, Mask, floats
from weldfat.core.seams.lines import way_along
from weldfat.core.seams.mesh import Mesh
from weldfat.core.seams.vectors import cross, dot, unit

_AROUND = np.linspace(0, 2 * np.pi, 25) + 0.1
_DEPTHS = np.append(-0.2, np.geomspace(0.25, 300, 16))
_THROUGH = np.array([-0.2, 0.3, 0.7, 1.2, 1.8, 3.0])
_OUTWARD = np.array([-1, 1]) * np.pi / 2
_ALIKE = np.cos(np.radians(4))


class Frames(NamedTuple):
    """By point. `thickness` is NaN where there is no plate."""

    origin: Floats
    away: Floats
    normal: Floats
    thickness: Floats

    def at(self, along: Floats | float, depth: Floats | float) -> Floats:
        """Points so many thicknesses from the toe and below the surface, by point and depth."""
        offset = floats(along)[..., None] * self.away[:, None]
        offset = offset - floats(depth)[..., None] * self.normal[:, None]
        return floats(self.origin[:, None] + self.thickness[:, None, None] * offset)

    def take(self, index: Ints | Mask) -> "Frames":
        return Frames(*(part[index] for part in self))


def _crossing(
    mesh: Mesh,
    place: Callable[[Floats], Floats],
    grid: Floats,
    halvings: int,
    entering: tuple[bool, ...] = (True, False),
    facing: Floats | None = None,
) -> Floats:
    """Where each point's path `place` first enters, and first leaves, the metal; NaN if never."""
    held, wanted = mesh.holds(place(grid), facing)[..., None], np.array(entering)
    turns = (held[:, 1:] == wanted) & (held[:, :-1] != wanted)
    low, high = (grid[turns.argmax(axis=1) + step] for step in (0, 1))
    for _ in range(halvings):
        middle = (low + high) / 2
        is_past = mesh.holds(place(middle), facing) == wanted
        low, high = np.where(is_past, low, middle), np.where(is_past, middle, high)
    return np.where(turns.any(axis=1), (low + high) / 2, np.nan).T


def _surfaces(mesh: Mesh, points: Floats, along: Floats, radius: Floats) -> Frames:
    """The two surfaces that a small circle round the toe crosses: one of all points, then the
    other. Each keeps to its side of the seam as long as `along` keeps its sense."""
    first = unit(cross(along, np.eye(3)[np.abs(along).argmin(axis=1)]))
    second = cross(along, first)

    def ray(angle: Floats) -> Floats:
        turn = angle[..., None]
        return floats(np.cos(turn) * first[:, None] + np.sin(turn) * second[:, None])

    def place(angle: Floats) -> Floats:
        return floats(points[:, None] + radius[:, None, None] * ray(angle))

    angles = _crossing(mesh, place, _AROUND, 5).T
    away, normal = (np.vstack(list(ray(a).swapaxes(0, 1))) for a in (angles, angles + _OUTWARD))
    return Frames(np.tile(points, (2, 1)), away, normal, np.tile(radius, 2))


def _facing(mesh: Mesh, frames: Frames) -> Floats:
    """The normal where the surface is a shell's face, so that another shell is not taken for it."""
    has_no_surface = np.isnan(frames.normal)
    normal = np.where(has_no_surface, 0.0, frames.normal)
    places = frames.at(floats([0.4, 1.0, 1.5]), 0.15).reshape(-1, 3)
    sheets = mesh.read_at(places, np.repeat(normal, 3, axis=0)).sheet.reshape(-1, 3)
    return floats(normal * (sheets > 0).all(axis=1, keepdims=True))


def _as_plate(mesh: Mesh, frames: Frames) -> tuple[Frames, Mask]:
    """The frames set true to the surface from 0.4 t to 1.5 t, and where that is a plate's.

    The thickness is NaN where the surface does not run on so far.
    """
    facing = _facing(mesh, frames)
    (near, bottom), (far, far_bottom) = (
        _crossing(mesh, partial(frames.at, along), _THROUGH, 13, facing=facing)
        for along in (0.4, 1.5)
    )
    is_plate = np.abs((far_bottom - far) / (bottom - near) - 1) < 0.05
    slope = ((far - near) / 1.1)[:, None]
    away, normal = frames.away - slope * frames.normal, frames.normal + slope * frames.away
    sunk = near[:, None] - 0.4 * slope
    origin = frames.origin - sunk * frames.thickness[:, None] * frames.normal
    thickness = (bottom - near) * frames.thickness / np.hypot(1, slope[:, 0])
    runs_on = np.abs(sunk[:, 0]) < 0.1
    has_no_bottom = np.isnan(thickness)  # the metal is deeper than the search
    thickness = np.where(runs_on, np.where(has_no_bottom, np.inf, thickness), np.nan)
    away, normal = (
        np.where(runs_on[:, None], unit(true), rough)
        for true, rough in ((away, frames.away), (normal, frames.normal))
    )
    origin = np.where(runs_on[:, None], origin, frames.origin)
    return Frames(origin, away, normal, thickness), is_plate & runs_on


def _depth(mesh: Mesh, sides: Frames) -> Floats:
    """Roughly, of the metal under each surface."""
    (depth,) = _crossing(mesh, partial(sides.at, 1.0), _DEPTHS, 5, (False,), _facing(mesh, sides))
    return floats(depth * sides.thickness)


def _solved(mesh: Mesh, points: Floats, along: Floats, stated: float | None) -> list[Frames]:
    if stated is None:
        first = _surfaces(mesh, points, along, mesh.read_at(points).edge / 4)
        # A side that is no plate has no depth, and the other one counts.
        thinner = np.fmin(*_depth(mesh, first).reshape(2, -1))
        sides = _surfaces(mesh, points, along, 0.4 * thinner)
        sides = sides._replace(thickness=_depth(mesh, sides))
    else:
        sides = _surfaces(mesh, points, along, np.full(len(points), 0.4 * stated))
        sides = sides._replace(thickness=np.full(2 * len(points), stated))
    frames, is_plate = _as_plate(mesh, sides)
    thickness = np.where(is_plate, frames.thickness, np.nan)
    if stated is not None:
        is_own = is_plate & (np.abs(frames.thickness / stated - 1) < 0.05)
        thickness = np.where(is_own, thickness, np.where(frames.thickness > stated, stated, np.nan))
    frames = frames._replace(thickness=thickness)
    return [frames.take(half) for half in np.arange(2 * len(points)).reshape(2, -1)]


def plate_frames(
    mesh: Mesh, points: Floats, along: Floats, stated: float | None = None
) -> list[Frames]:
    """The plates on the two sides of some toes. With a `stated` thickness, any straight surface
    that has so much metal under it counts as one."""
    with np.errstate(invalid="ignore", divide="ignore"):
        return _solved(mesh, points, along, stated)


def seam_frames(
    mesh: Mesh, points: Floats, along: Floats, stated: float | None = None
) -> list[Frames]:
    """The same for the points of one line. Between two that are close and alike, the frames of
    the others are interpolated."""
    count, number = len(points), np.arange(len(points))
    way = way_along(points)
    sides = [Frames(0 * points, 0 * points, 0 * points, 0 * way) for _ in range(2)]
    is_known = np.zeros(count, dtype=bool)
    for stride in (64, 8, 1) if count > 100 else (1,):
        new = ~is_known & ((number % stride == 0) | (number == count - 1))
        if not new.any():
            continue
        for side, found in zip(
            sides, plate_frames(mesh, points[new], along[new], stated), strict=True
        ):
            for whole, part in zip(
                side, found._replace(origin=found.origin - points[new]), strict=True
            ):
                whole[new] = part
        is_known |= new
        known, rest = np.flatnonzero(is_known), np.flatnonzero(~is_known)
        before, after = (known[np.searchsorted(known, rest) + step] for step in (-1, 0))
        span = way[after] - way[before]
        is_easy = np.all([_are_alike(s.take(before), s.take(after), span) for s in sides], axis=0)
        is_easy &= ~np.isnan([side.thickness[before] for side in sides]).all(axis=0)
        share = ((way[rest] - way[before]) / np.maximum(span, 1e-300))[is_easy]
        for whole in (part for side in sides for part in side):
            ends = whole[before[is_easy]].T, whole[after[is_easy]].T
            whole[rest[is_easy]] = (ends[0] + share * (ends[1] - ends[0])).T
        is_known[rest[is_easy]] = True
    return [Frames(s.origin + points, unit(s.away), unit(s.normal), s.thickness) for s in sides]


def _are_alike(one: Frames, other: Frames, span: Floats) -> Mask:
    is_plate = (np.abs(one.thickness / other.thickness - 1) < 0.005) & (span < one.thickness)
    is_plate &= (dot(one.away, other.away) > _ALIKE) & (dot(one.normal, other.normal) > _ALIKE)
    return np.asarray(is_plate | (np.isnan(one.thickness) & np.isnan(other.thickness)))


def from_junction(mesh: Mesh, own: Frames, other: Frames) -> tuple[Frames, Mask]:
    """The frames moved back to where the mid-surfaces of shells meet, and which are on shells.

    `other` is the surface across the toe. Where that is a shell's edge, nothing moves.
    """

    def sheet(frames: Frames, along: Floats, depth: float) -> Floats:
        inside = frames.origin + along[:, None] * frames.away
        inside = inside - depth * own.thickness[:, None] * frames.normal
        has_no_surface = np.isnan(frames.normal)  # then `inside` is in no element either
        return mesh.read_at(inside, np.where(has_no_surface, 1.0, frames.normal)).sheet

    wall = sheet(other, 0.4 * own.thickness, 0.02)
    with np.errstate(invalid="ignore", divide="ignore"):
        back = (own.thickness * dot(own.normal, other.normal) - wall) / 2
        back = np.where(wall > 0, back / dot(own.away, other.normal), 0)
    # A solid that is one element thick is no sheet under its attachment.
    is_shell = sheet(own, back + np.where(wall > 0, 0.02, -0.02) * own.thickness, 0.5) > 0
    return own._replace(origin=own.origin + (is_shell * back)[:, None] * own.away), is_shell
