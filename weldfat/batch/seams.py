"""Solves the points of one seam, and keeps the working of the worst alone."""

from collections.abc import Callable, Iterator

import numpy as np

from weldfat.batch.command import Part
from weldfat.case.joints import Joints
from weldfat.core.arrays import Ints
from weldfat.joint.load.seam import most_points
from weldfat.worksheet.jobs import report_progress
from weldfat.worksheet.sheet import Worksheet

_RECOUNTS = 12
_LIVES = ("life_margin", "repeats", "cycles")  # the first that a record has tells the worst


def solve_seam(joints: Joints, solve: Callable[[Joints], Iterator[Part]]) -> Iterator[Part]:
    """All points for their fields alone, and then the worst again by itself, with its working.

    By itself a point is counted exactly, which can leave another as the worst.
    """
    index = {key: n for n, key in enumerate(zip(joints.rows, joints.levels, strict=True))}
    lives, done = np.full(joints.size, np.nan), 0
    margins, ranges = np.zeros((2, joints.size))

    def solved(some: Joints) -> Iterator[Part]:
        for part in solve(some):
            if part.answer:
                own = [index[key] for key in zip(part.joints.rows, part.joints.levels, strict=True)]
                fields = part.answer.fields
                lives[own] = next(fields[name] for name in _LIVES if name in fields)
                margins[own], ranges[own] = fields.get("stress_margin", 0), fields["stress_range"]
            yield part

    def worst_of(points: Ints) -> int:
        """Equal lives, such as those without a failure, go by margin and then by range."""
        return int(points[np.lexsort((-ranges[points], margins[points], lives[points]))[0]])

    for some in joints.chunks(most_points(Worksheet(joints))):
        yield from map(_without_tables, solved(some))
        report_progress((done := done + some.size) / joints.size)
    for row in np.unique(joints.rows[~np.isnan(lives)]):
        points, alone = np.flatnonzero((joints.rows == row) & ~np.isnan(lives)), dict[int, Part]()
        while len(alone) < _RECOUNTS:
            if (worst := worst_of(points)) in alone:
                break
            (alone[worst],) = solved(joints.take(np.array([worst])))
        worst = worst_of(np.array(list(alone)))
        for point, part in alone.items():
            part = part._replace(is_repeat=True, is_worst=point == worst)
            yield part if part.is_worst else _without_tables(part)


def _without_tables(part: Part) -> Part:
    if part.sheet:
        part.sheet.found.clear()
        part.sheet.tables.clear()
    return part
