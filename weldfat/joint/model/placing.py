"""Where a seam lies in its model: its points, and the plate at each."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, floats
from weldfat.core.seams.frames import Frames, from_junction, plate_frames, seam_frames
from weldfat.core.seams.lines import Toe, is_closed, nearest_on, resampled, tangents, way_along
from weldfat.core.seams.mesh import Mesh
from weldfat.core.seams.vectors import dot, length, unit
from weldfat.errors import InputError, located
from weldfat.joint.model.solved import Solved, marks
from weldfat.readers.names import normal_name
from weldfat.readers.points import column_values, number_columns
from weldfat.readers.units import split_header

_MOST_POINTS = 100_000
_CORNER_COSINE = 0.5  # a line that turns by more than 60 degrees in one step has a corner
_TOWARD_COSINE = 0.5  # a plate within 60 degrees of `toward` runs that way
_PARALLEL_COSINE = 0.8  # lines within 37 degrees of each other run side by side
_LEAST_PREFERENCE = 0.2  # in the cosine, by which `toward` must favour one side
_TIE = 1.05  # a toe that is less than 5 % further off than the nearest is as near
_NEAR_CANDIDATES = 12  # the nearest lines, whose plates are looked at for `near`
_SNAP_CANDIDATES = 8  # the same for a file of points
_ON_THE_LINE = 2e-4  # of a line's length: a smaller gap is only rounding
_SNAP_REACH = 3  # thicknesses, beyond which a toe is not the one that was meant
_LEAST_MOVE = 0.02  # thicknesses; a point that is nearer to the toe stays where it is
_MOST_MOVE = 0.5  # thicknesses; a point that is further off stays too, with a warning
_THICKNESS_SAMPLES = 7  # points at which a stated thickness is compared with the mesh's
_THICKNESS_TOLERANCE = 0.05  # the share by which those two may differ
_TOWARD = "give toward = [x, y, z], a unit vector along the plate that is meant"


class Placed(NamedTuple):
    """A seam's points and their frames, and the two ends of its line, in the model's unit."""

    points: Floats
    frames: Frames
    is_shell: Mask
    ends: Floats
    warnings: list[str]


class _PlatedToe(NamedTuple):
    """A toe, and the thickness of its plate in the model's unit."""

    toe: Toe
    thickness: float


def place(model: Solved, seam: Mapping[str, Any], millimetres: float) -> Placed:
    """Find a [[model.seam]] in the model, whose unit of length is so many `millimetres`."""
    if ("points" in seam) == ("near" in seam):
        raise InputError("give either points, a file of x, y and z, or near = [x, y, z]")
    stated = seam["thickness"] / millimetres if "thickness" in seam else None
    toward = floats(seam["toward"]) if "toward" in seam else None
    spacing = seam.get("spacing", 0) / millimetres
    warnings: list[str] = []

    if "near" in seam:
        toe = _nearest_toe(model, floats(seam["near"]), toward, stated)
        line = _spaced(toe, spacing)
        # An open line loses both its ends. A closed one loses the repeat of its first point.
        first_point = 0 if is_closed(toe.points) else 1
        line = line.take(np.arange(first_point, len(line.points) - 1))
    else:
        points = _read_points(seam["points"])
        toe = Toe(points, tangents(points), np.zeros_like(points), points)
        line = _snapped(model, _spaced(toe, spacing), toward, millimetres, warnings)

    sides = seam_frames(model.mesh, line.points, line.along, stated)
    meshed = _meshed(model.mesh, line) if stated else [side.thickness for side in sides]
    chosen = _side(model.mesh, sides, meshed, line, toward, stated)
    own = sides[chosen]
    other = sides[1 - chosen]
    if stated:
        _compare_thickness(meshed[chosen] * millimetres, seam["thickness"], warnings)

    is_found = own.thickness > 0
    if not is_found.all():
        if "points" in seam or not is_found.any():
            raise _no_plate(int(is_found.argmin()), stated)
        lost = f"{(~is_found).sum()} of its {len(is_found)} points have no plate beside them"
        warnings.append(f"{lost}, as at an edge or in a corner, and are not assessed")
    usual_step = np.median(np.diff(way_along(toe.points)))
    if spacing > max(1.5 * usual_step, np.nanmin(own.thickness)):
        warnings.append(f"a spacing of {seam['spacing']:g} mm can pass over the worst point")
    frames, is_shell = from_junction(model.mesh, own.take(is_found), other.take(is_found))
    return Placed(line.points[is_found], frames, is_shell, toe.points[[0, -1]], warnings)


def _no_plate(point: int, stated: float | None) -> InputError:
    if stated:
        advice = "of the stated thickness beside it; check that, and model.length_unit"
    else:
        advice = (
            "beside it that runs on evenly for 1.5 thicknesses; put it on the toe, clear of "
            "corners, or give the seam's thickness. A toe on a plate's edge is not assessed"
        )
    return InputError(f"point {point} has no plate {advice}")


def _read_points(path: Path) -> Floats:
    """The user's points along a toe, by point and axis."""
    with located(path):
        grid, table = number_columns(path)
        names = [normal_name(split_header(name)[0]) for name in grid.header]
        columns = [names.index(axis) for axis in "xyz" if axis in names] or table.numeric
        if len(columns) != 3 or not 2 <= len(grid.lines) <= _MOST_POINTS:
            raise InputError(f"needs 2 to {_MOST_POINTS:,} rows of x, y and z")
        points = np.column_stack([column_values(grid, index, "") for index in columns])
        steps = np.diff(points, axis=0)
        moves = steps.any(axis=1)
        if not moves.all():
            raise InputError(f"point {moves.argmin() + 1} repeats the one before it; remove it")
        turns = dot(unit(steps[1:]), unit(steps[:-1])) < _CORNER_COSINE
        if turns.any():
            raise InputError(
                f"turns a corner at point {turns.argmax() + 1}; list the points in their order "
                "along the toe, and make each side of a corner a seam of its own"
            )
        return points


def _spaced(line: Toe, spacing: float) -> Toe:
    """The line with even steps of at most `spacing`. A spacing of zero keeps its own points."""
    if not spacing:
        return line
    steps = int(np.ceil(line.length / spacing - 1e-3))  # rounding must not add a step
    count = max(steps, 2) + 1
    if count > _MOST_POINTS:
        raise InputError(f"spacing: gives {count:,} points, and the most is {_MOST_POINTS:,}")
    # The line is resampled finely and then thinned, so that a coarse one keeps its directions.
    between = 4 * len(line.points) // count + 1
    points = resampled(line.points, (count - 1) * between + 1)
    nearest = np.searchsorted(way_along(line.points)[:-1], way_along(points))
    fine = Toe(points, tangents(points), line.away[nearest], points)
    return fine.take(np.arange(0, len(points), between))


def _alignment(mesh: Mesh, points: Floats, away: Floats, toward: Floats) -> float:
    """The best cosine between a plate's direction `away` from its toe, and `toward`.

    `toward` is a direction, or else a point in the model's metal.
    """
    is_direction = abs(length(toward) - 1) < 0.02 or np.isin(toward, (-1, 0, 1)).all()
    if not is_direction and mesh.read_at(toward[None]).edge[0] > 0:
        nearest = length(points - toward).argmin()
        cosines = away[[nearest]] @ unit(toward - points[nearest])
    else:
        cosines = away @ unit(toward)
    has_plate = ~np.isnan(cosines)
    return float(cosines.max(where=has_plate, initial=-1))


def _gap(line_points: Floats, point: Floats) -> float:
    """The distance from a point to the line through `line_points`."""
    places, _ = nearest_on(line_points, point[None])
    return float(length(places[0] - point))


def _nearest_toe(model: Solved, near: Floats, toward: Floats | None, stated: float | None) -> Toe:
    """The toe that is nearest to a point, and whose plate runs `toward` if that is given."""

    def least_possible_gap(line: Toe) -> float:
        step = line.length / len(line.points)
        return float(length(line.points - near).min() - step)

    def runs_toward(line: Toe) -> bool:
        if toward is None or not line.away.any():
            return True
        return _alignment(model.mesh, line.points, line.away, toward) > _TOWARD_COSINE

    lines = sorted(model.lines, key=least_possible_gap)[:_NEAR_CANDIDATES]
    toes = [(line, stated) for line in lines] if stated else model.with_plates(lines)
    close = []
    distances = []
    for line, thickness in toes:
        distance = _gap(marks(line, thickness), near)
        if distance < 2 * thickness and runs_toward(line):
            close.append(line)
            distances.append(distance)
    if not close:
        raise InputError("near: no toe is within two thicknesses of it; `weldfat seams` lists them")

    least = min(distances)
    line = close[distances.index(least)]
    is_on_corner = line.away.any() and toward is None and _gap(line.points, near) < least / 2
    is_tied = len(close) > 1 and sorted(distances)[1] < _TIE * least
    if is_on_corner or is_tied:
        raise InputError(
            f"near: is as near to two toes; take a point of `weldfat seams`, or {_TOWARD}"
        )
    return line


def _snapped(
    model: Solved, line: Toe, toward: Floats | None, millimetres: float, warnings: list[str]
) -> Toe:
    """A line of the user's, moved onto the sharp toe or out of the junction that it follows."""
    middle = len(line.points) // 2
    centre = line.points[middle]
    followed = _followed_toe(model, centre, line.along[middle])
    if followed is None:
        return line
    toe = followed.toe
    follows_junction = toe.away.any() and _gap(toe.junction, centre) < _gap(toe.points, centre)
    if not follows_junction:
        return _moved_onto(line, followed, millimetres, warnings)
    toe = _nearest_toe(model, centre, toward, None)
    _, index = nearest_on(toe.junction, line.points)
    junction_to_toe = toe.points - toe.junction
    return line._replace(points=line.points + junction_to_toe[index], away=toe.away[index])


def _followed_toe(model: Solved, centre: Floats, along: Floats) -> _PlatedToe | None:
    """The toe beside a line's `centre`. There is none if the line is on it already, or far off."""

    def is_parallel(toe: Toe) -> bool:
        nearest = length(toe.points - centre).argmin()
        return bool(abs(toe.along[nearest] @ along) > _PARALLEL_COSINE)

    lines = [toe for toe in model.lines if is_parallel(toe)]
    lines.sort(key=lambda toe: length(toe.points - centre).min())
    lines = lines[:_SNAP_CANDIDATES]
    if not lines:
        return None
    least_gap = min(_gap(toe.points, centre) for toe in lines)
    if least_gap < _ON_THE_LINE * lines[0].length:
        return None
    in_reach = [
        _PlatedToe(toe, thickness)
        for toe, thickness in model.with_plates(lines)
        if _gap(toe.points, centre) < _SNAP_REACH * thickness
    ]
    return min(in_reach, key=lambda plated: _gap(plated.toe.points, centre), default=None)


def _moved_onto(line: Toe, onto: _PlatedToe, millimetres: float, warnings: list[str]) -> Toe:
    """The line with each point that is a little off the toe moved sideways onto it."""
    places, _ = nearest_on(onto.toe.points, line.points)
    offsets = places - line.points
    moves = offsets - dot(offsets, line.along)[:, None] * line.along
    is_beside = length(offsets) < 1.5 * length(moves)  # and not beyond an end of the toe
    gaps = np.where(is_beside, length(moves), 0) / onto.thickness
    is_moved = (gaps > _LEAST_MOVE) & (gaps < _MOST_MOVE)
    if is_moved.any():
        most = gaps[is_moved].max() * onto.thickness * millimetres
        warnings.append(f"its points lay up to {most:.2g} mm from the toe, and are moved onto it")
    if (gaps >= _MOST_MOVE).any():
        most = gaps.max() * onto.thickness * millimetres
        warnings.append(f"its points lie up to {most:.3g} mm from the nearest toe; check them")
    return line._replace(points=line.points + np.where(is_moved[:, None], moves, 0))


def _meshed(mesh: Mesh, line: Toe) -> list[Floats]:
    """The thickness that the mesh itself has on each side, at a few points."""
    some = line.take(np.linspace(0, len(line.points) - 1, _THICKNESS_SAMPLES).astype(int))
    return [side.thickness for side in plate_frames(mesh, some.points, some.along)]


def _compare_thickness(meshed: Floats, stated: float, warnings: list[str]) -> None:
    """Both are in mm. A mesh that is up to twice as thick as stated gets only a warning."""
    if np.isnan(meshed).all():
        warnings.append("the mesh has no even plate here, so the stated thickness is trusted")
        return
    found = float(np.nanmedian(meshed))
    ratio = found / stated
    if abs(ratio - 1) > _THICKNESS_TOLERANCE:
        words = f"its thickness is given as {stated:g} mm, but the mesh has {found:.3g} mm"
        if not 1 - _THICKNESS_TOLERANCE < ratio < 2:
            raise InputError(f"{words}; check that, and model.length_unit")
        warnings.append(words)


def _side(
    mesh: Mesh,
    sides: list[Frames],
    meshed: list[Floats],
    line: Toe,
    toward: Floats | None,
    stated: float | None,
) -> int:
    """Which of the line's two sides, 0 or 1, has the seam's plate."""
    if line.away.any():  # a point that has no plate on a side casts no vote for it
        return int(np.argmax([np.nansum(dot(side.away, line.away)) for side in sides]))
    if toward is not None:
        scores = [_alignment(mesh, line.points, side.away, toward) for side in sides]
        if np.ptp(scores) < _LEAST_PREFERENCE and max(scores) > -1:
            raise InputError(f"toward: points along neither surface; {_TOWARD}")
        return int(np.argmax(scores))
    # Signs of a plate, by side and point. The surest one that is seen anywhere decides.
    signs = []
    if stated:
        signs.append(np.abs(floats(meshed) / stated - 1) < _THICKNESS_TOLERANCE)
    signs.append(floats(meshed) > 0)
    signs.append(floats([side.thickness for side in sides]) > 0)
    has_plate = next((sign for sign in signs if sign.any()), signs[0])
    shares = has_plate.mean(axis=1)
    if shares.min() > 0.5:
        raise InputError(f"has a plate on both sides; keep its points clear of edges, or {_TOWARD}")
    return int(shares.argmax())
