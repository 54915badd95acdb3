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
_TOWARD = "give toward = [x, y, z], a unit vector along the plate that is meant"


class Placed(NamedTuple):
    points: Floats
    frames: Frames
    is_shell: Mask
    ends: Floats
    warnings: list[str]


def place(model: Solved, seam: Mapping[str, Any], millimetres: float) -> Placed:
    """`millimetres` are those in the model's unit of length."""
    if ("points" in seam) == ("near" in seam):
        raise InputError("give either points, a file of x, y and z, or near = [x, y, z]")
    stated = seam["thickness"] / millimetres if "thickness" in seam else None
    toward = floats(seam["toward"]) if "toward" in seam else None
    spacing, warnings = seam.get("spacing", 0) / millimetres, list[str]()
    if "near" in seam:
        toe = _nearest_toe(model, floats(seam["near"]), toward, stated)
        line = _spaced(toe, spacing)
        line = line.take(np.arange(not is_closed(toe.points), len(line.points) - 1))
    else:
        points = _read_points(seam["points"])
        toe = Toe(points, tangents(points), 0 * points, points)
        line = _snapped(model, _spaced(toe, spacing), toward, millimetres, warnings)
    sides = seam_frames(model.mesh, line.points, line.along, stated)
    meshed = _meshed(model.mesh, line) if stated else [side.thickness for side in sides]
    first = _side(model.mesh, sides, meshed, line, toward, stated)
    own, other = sides[first], sides[1 - first]
    if stated:
        _compare(meshed[first] * millimetres, seam["thickness"], warnings)
    is_found = own.thickness > 0
    if not is_found.all() and ("points" in seam or not is_found.any()):
        raise _no_plate(int(is_found.argmin()), stated)
    if not is_found.all():
        lost = f"{(~is_found).sum()} of its {len(is_found)} points have no plate beside them"
        warnings.append(f"{lost}, as at an edge or in a corner, and are not assessed")
    if spacing > max(1.5 * np.median(np.diff(way_along(toe.points))), np.nanmin(own.thickness)):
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
    with located(path):
        grid, table = number_columns(path)
        names = [normal_name(split_header(name)[0]) for name in grid.header]
        columns = [names.index(axis) for axis in "xyz" if axis in names] or table.numeric
        if len(columns) != 3 or not 2 <= len(grid.lines) <= _MOST_POINTS:
            raise InputError(f"needs 2 to {_MOST_POINTS:,} rows of x, y and z")
        points = np.column_stack([column_values(grid, index, "") for index in columns])
        steps = np.diff(points, axis=0)
        if not (moves := steps.any(axis=1)).all():
            raise InputError(f"point {moves.argmin() + 1} repeats the one before it; remove it")
        if (turns := dot(unit(steps[1:]), unit(steps[:-1])) < 0.5).any():
            raise InputError(
                f"turns a corner at point {turns.argmax() + 1}; list the points in their order "
                "along the toe, and make each side of a corner a seam of its own"
            )
        return points


def _spaced(line: Toe, spacing: float) -> Toe:
    if not spacing:
        return line
    if (count := max(int(np.ceil(line.length / spacing - 1e-3)), 2) + 1) > _MOST_POINTS:
        raise InputError(f"spacing: gives {count:,} points, and the most is {_MOST_POINTS:,}")
    # A coarse line keeps the directions of the fine one.
    between = 4 * len(line.points) // count + 1
    points = resampled(line.points, (count - 1) * between + 1)
    nearest = np.searchsorted(way_along(line.points)[:-1], way_along(points))
    return Toe(points, tangents(points), line.away[nearest], points).take(
        np.arange(0, len(points), between)
    )


def _alignment(mesh: Mesh, points: Floats, away: Floats, toward: Floats) -> float:
    """How well a plate runs `toward` a direction, or a point of the model, where it does best."""
    is_direction = abs(length(toward) - 1) < 0.02 or np.isin(toward, (-1, 0, 1)).all()
    if not is_direction and mesh.read_at(toward[None]).edge[0] > 0:
        nearest = length(points - toward).argmin()
        cosines = away[[nearest]] @ unit(toward - points[nearest])
    else:
        cosines = away @ unit(toward)
    has_plate = ~np.isnan(cosines)
    return float(cosines.max(where=has_plate, initial=-1))


def _nearest_toe(model: Solved, near: Floats, toward: Floats | None, stated: float | None) -> Toe:
    def gap(points: Floats) -> float:
        return float(length(nearest_on(points, near[None])[0][0] - near))

    def runs_toward(line: Toe) -> bool:
        if toward is None or not line.away.any():
            return True
        return _alignment(model.mesh, line.points, line.away, toward) > 0.5

    lines = sorted(
        model.lines,
        key=lambda line: length(line.points - near).min() - line.length / len(line.points),
    )[:12]
    toes = [(line, stated) for line in lines] if stated else model.with_plates(lines)
    close = [
        (distance, line)
        for line, t in toes
        if (distance := gap(marks(line, t))) < 2 * t and runs_toward(line)
    ]
    if not close:
        raise InputError("near: no toe is within two thicknesses of it; `weldfat seams` lists them")
    (least, line), *others = sorted(close, key=lambda toe: toe[0])
    is_on_corner = line.away.any() and toward is None and gap(line.points) < least / 2
    if is_on_corner or (others and others[0][0] < 1.05 * least):
        raise InputError(
            f"near: is as near to two toes; take a point of `weldfat seams`, or {_TOWARD}"
        )
    return line


def _snapped(
    model: Solved, line: Toe, toward: Floats | None, millimetres: float, warnings: list[str]
) -> Toe:
    """A line of the user's, moved onto the sharp toe or out of the junction that it follows."""
    points, centre = line.points, line.take(np.array([len(line.points) // 2]))

    def gap(points: Floats) -> float:
        return float(length(nearest_on(points, centre.points)[0] - centre.points)[0])

    def is_beside(toe: Toe) -> bool:
        nearest = length(toe.points - centre.points).argmin()
        return bool(abs(toe.along[nearest] @ centre.along[0]) > 0.8)

    lines = sorted(
        filter(is_beside, model.lines), key=lambda toe: length(toe.points - centre.points).min()
    )[:8]
    if not lines or min(gap(toe.points) for toe in lines) < 2e-4 * lines[0].length:
        return line
    toes = [(toe, t) for toe, t in model.with_plates(lines) if gap(toe.points) < 3 * t]
    if not toes:
        return line
    toe, thickness = min(toes, key=lambda pair: gap(pair[0].points))
    if toe.away.any() and gap(toe.junction) < gap(toe.points):
        toe = _nearest_toe(model, centre.points[0], toward, None)
        index = nearest_on(toe.junction, points)[1]
        return line._replace(
            points=points + (toe.points - toe.junction)[index], away=toe.away[index]
        )
    places = nearest_on(toe.points, points)[0]
    moves = places - points - dot(places - points, line.along)[:, None] * line.along
    gaps = np.where(length(places - points) < 1.5 * length(moves), length(moves), 0) / thickness
    if (is_moved := (gaps > 0.02) & (gaps < 0.5)).any():
        most = gaps[is_moved].max() * thickness * millimetres
        warnings.append(f"its points lay up to {most:.2g} mm from the toe, and are moved onto it")
    if (gaps >= 0.5).any():
        most = gaps.max() * thickness * millimetres
        warnings.append(f"its points lie up to {most:.3g} mm from the nearest toe; check them")
    return line._replace(points=points + moves * is_moved[:, None])


def _meshed(mesh: Mesh, line: Toe) -> list[Floats]:
    """The thickness that the mesh itself has on each side, at a few points."""
    some = line.take(np.linspace(0, len(line.points) - 1, 7).astype(int))
    return [side.thickness for side in plate_frames(mesh, some.points, some.along)]


def _compare(meshed: Floats, stated: float, warnings: list[str]) -> None:
    if np.isnan(meshed).all():
        warnings.append("the mesh has no even plate here, so the stated thickness is trusted")
    elif abs((found := float(np.nanmedian(meshed))) / stated - 1) > 0.05:
        words = f"its thickness is given as {stated:g} mm, but the mesh has {found:.3g} mm"
        if not 0.95 < found / stated < 2:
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
    """Which of the two has the seam's plate."""
    if line.away.any():  # a point that has no plate on a side casts no vote for it
        return int(np.argmax([np.nansum(dot(side.away, line.away)) for side in sides]))
    if toward is not None:
        scores = [_alignment(mesh, line.points, side.away, toward) for side in sides]
        if np.ptp(scores) < 0.2 and max(scores) > -1:
            raise InputError(f"toward: points along neither surface; {_TOWARD}")
        return int(np.argmax(scores))
    signs = [floats(meshed) > 0, floats([side.thickness for side in sides]) > 0]
    if stated:
        signs.insert(0, np.abs(floats(meshed) / stated - 1) < 0.05)
    shares = next((sign for sign in signs if sign.any()), signs[0]).mean(axis=1)
    if shares.min() > 0.5:
        raise InputError(f"has a plate on both sides; keep its points clear of edges, or {_TOWARD}")
    return int(shares.argmax())
