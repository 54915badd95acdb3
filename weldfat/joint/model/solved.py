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


class Solved:
    def __init__(self, path: Path) -> None:
        self.solution = solution = read_solution(path)
        cells, rows = (
            {ELEMENTS[size]: own for size, own in table.items()}
            for table in (solution.cells, solution.rows or solution.cells)
        )
        self.mesh = Mesh(solution.nodes, cells, rows)
        self.found: dict[object, Any] = {}  # its seams, which each row of a table asks for again

    @cached_property
    def lines(self) -> list[Toe]:
        """Folds and junctions. Not all of them have a plate beside them."""
        return [*folds(self.mesh), *junction_toes(self.mesh)]

    def with_plates(self, lines: list[Toe]) -> list[tuple[Toe, float]]:
        """The lines with a plate beside their middle, each with its thickness. Of two plates,
        a solid's fold has a line for each."""
        if not lines:
            return []
        points, along, away, _ = np.array([middle(line) for line in lines]).swapaxes(0, 1)
        sides, found = plate_frames(self.mesh, points, along), []
        for side, other in (sides, sides[::-1]):
            is_meant = ~away.any(axis=1) | (dot(side.away, away) > 0.9)
            for n in np.flatnonzero(is_meant & (side.thickness > 0)).tolist():
                line = lines[n]
                if not away[n].any() and other.thickness[n] > 0:
                    line = line._replace(away=_carried(line, side.away[n]))
                found.append((line, float(side.thickness[n])))
        return found


def _carried(line: Toe, away: Floats) -> Floats:
    """A direction at the line's middle, turned along with the line."""
    found, centre = np.tile(away, (len(line.points), 1)), len(line.points) // 2
    for steps in (range(centre + 1, len(found)), range(centre - 1, -1, -1)):
        for step in steps:
            before = found[step - steps.step]
            found[step] = unit(before - (before @ line.along[step]) * line.along[step])
    return found


def middle(line: Toe) -> list[Floats]:
    return [part[len(part) // 2] for part in line]


def marks(line: Toe, thickness: float) -> Floats:
    """Points that tell this toe from one on the other plate of the same corner."""
    return line.points + thickness / 4 * line.away


def solved_model(path: Path) -> Solved:
    return _solved(path, stamp(path))


@lru_cache(maxsize=1)
def _solved(path: Path, version: object) -> Solved:
    return Solved(path)
