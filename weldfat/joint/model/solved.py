"""A solved model, and the lines in it that may be toes."""

from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.seams.elements import ELEMENTS
from weldfat.core.seams.frames import plate_frames
from weldfat.core.seams.junctions import junction_toes
from weldfat.core.seams.lines import Toe
from weldfat.core.seams.mesh import Mesh
from weldfat.core.seams.toes import folds
from weldfat.core.seams.vectors import dot, unit
from weldfat.readers.models.model import read_solution
from weldfat.readers.source import stamp

_SAME_WAY = 0.9  # the cosine above which two directions are taken as one


class Solved:
    """A model's file as it was read, with its mesh."""

    def __init__(self, path: Path) -> None:
        solution = read_solution(path)
        stress_rows = solution.rows or solution.cells
        cells = {ELEMENTS[size]: nodes for size, nodes in solution.cells.items()}
        rows = {ELEMENTS[size]: own for size, own in stress_rows.items()}
        self.solution = solution
        self.mesh = Mesh(solution.nodes, cells, rows)
        self.found: dict[object, Any] = {}  # its seams, which each row of a table asks for again

    @cached_property
    def lines(self) -> list[Toe]:
        """The mesh's folds and junctions. Not all of them have a plate beside them."""
        return [*folds(self.mesh), *junction_toes(self.mesh)]

    def with_plates(self, lines: list[Toe]) -> list[tuple[Toe, float]]:
        """The lines that have a plate beside their middle, each with that plate's thickness.

        A solid's fold between two plates is listed twice, once for each plate.
        """
        if not lines:
            return []
        points, along, away, _ = np.array([middle(line) for line in lines]).swapaxes(0, 1)
        has_direction = away.any(axis=1)
        first, second = plate_frames(self.mesh, points, along)
        found = []
        for side, other in ((first, second), (second, first)):
            is_meant = ~has_direction | (dot(side.away, away) > _SAME_WAY)
            for index in np.flatnonzero(is_meant & (side.thickness > 0)).tolist():
                line = lines[index]
                if not has_direction[index] and other.thickness[index] > 0:
                    line = line._replace(away=_carried(line, side.away[index]))
                found.append((line, float(side.thickness[index])))
        return found


def _carried(line: Toe, away: Floats) -> Floats:
    """A direction at the line's middle, carried to each point so that it stays square to it."""
    count = len(line.points)
    centre = count // 2
    found = np.tile(away, (count, 1))

    def squared(direction: Floats, along: Floats) -> Floats:
        return unit(direction - (direction @ along) * along)

    for index in range(centre + 1, count):
        found[index] = squared(found[index - 1], line.along[index])
    for index in reversed(range(centre)):
        found[index] = squared(found[index + 1], line.along[index])
    return found


def middle(line: Toe) -> list[Floats]:
    """Each of the line's fields at its middle point, in their order. The place is the first."""
    return [part[len(part) // 2] for part in line]


def marks(line: Toe, thickness: float) -> Floats:
    """Points that tell this toe from one on the other plate of the same corner."""
    return line.points + thickness / 4 * line.away


def solved_model(path: Path) -> Solved:
    return _solved(path, stamp(path))


@lru_cache(maxsize=1)
def _solved(path: Path, version: object) -> Solved:
    """The file's `version` is only the cache's key, so that a changed file is read again."""
    return Solved(path)
