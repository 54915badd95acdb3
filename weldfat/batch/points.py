"""Solves the points of one seam, and keeps the working of the worst alone."""

from collections.abc import Callable, Iterator

import numpy as np

from weldfat.batch.command import Part
from weldfat.batch.ranking import Severity
from weldfat.case.joints import Joints
from weldfat.core.arrays import Ints
from weldfat.joint.load.points import most_points
from weldfat.worksheet.jobs import report_progress
from weldfat.worksheet.sheet import Worksheet

_MOST_RECOUNTS = 12  # of one seam's points

Solver = Callable[[Joints], Iterator[Part]]


def solve_points(joints: Joints, solve: Solver) -> Iterator[Part]:
    """All points for their fields alone, and then the worst again by itself, with its working."""
    seam = _Seam(joints, solve)
    done = 0
    for some in joints.chunks(most_points(Worksheet(joints))):
        yield from map(_without_tables, seam.solve(some))
        done += some.size
        report_progress(done / joints.size)
    has_life = ~np.isnan(seam.severity.life)
    for row in np.unique(joints.rows[has_life]):
        yield from seam.recount(np.flatnonzero((joints.rows == row) & has_life))


class _Seam:
    """The points of a seam, and how each has fared so far."""

    def __init__(self, joints: Joints, solve: Solver) -> None:
        self.joints = joints
        self._solve = solve
        self.severity = Severity.of({}, joints.size)
        self._index = {name: index for index, name in enumerate(joints.identities.tolist())}

    def solve(self, some: Joints) -> Iterator[Part]:
        for part in self._solve(some):
            if part.answer:
                own = [self._index[name] for name in part.joints.identities.tolist()]
                found = Severity.of(part.answer.fields, part.joints.size, by_passes=True)
                for known, new in zip(self.severity, found, strict=True):
                    known[own] = new
            yield part

    def recount(self, points: Ints) -> Iterator[Part]:
        """By itself a point is counted exactly, which can leave another as the worst."""
        alone: dict[int, Part] = {}
        while len(alone) < _MOST_RECOUNTS:
            worst = self._worst_of(points)
            if worst in alone:
                break
            (alone[worst],) = self.solve(self.joints.take(np.array([worst])))
        worst = self._worst_of(np.array(list(alone)))
        for point, part in alone.items():
            part = part._replace(is_repeat=True, is_worst=point == worst)
            yield part if part.is_worst else _without_tables(part)

    def _worst_of(self, points: Ints) -> int:
        return int(points[self.severity.take(points).worst_first()[0]])


def _without_tables(part: Part) -> Part:
    if part.sheet:
        part.sheet.found.clear()
        part.sheet.tables.clear()
    return part
