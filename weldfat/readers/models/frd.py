"""CalculiX's result file, .frd, as text or binary: the mesh and each set of stresses."""

import re
from collections import Counter

import numpy as np

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.errors import InputError
from weldfat.readers.models.solution import Solution, check_size, refused_elements

STARTS = (b"1C", b"1U", b"2C")
_NODES_OF = {4: 20, 5: 15, 6: 10}  # by the type of element
_REFUSED = {1: "8-node bricks or 4-node shells", 2: "6-node wedges or 3-node shells"}
_REFUSED |= dict.fromkeys((7, 8, 9, 10), "flat shells or faces, whose bending OUTPUT=2D loses")
_REFUSED[3] = "4-node tetrahedra"
_COMPONENTS = [b"SXX", b"SYY", b"SZZ", b"SXY", b"SYZ", b"SZX"]
_MODES = {b"2": "a mode of vibration, of no set size", b"4": "a buckling mode, of no set size"}
_UNITS = {b"MM_TON_S": ("mm", "MPa"), b"M_KG_S": ("m", "Pa"), b"M_TON_S": ("m", "kPa")}
_UNITS[b"IN_LB_S"] = ("in", "psi")


def parse_frd(data: bytes) -> Solution:
    try:
        solution = _Parser(data).solution()
    except InputError:
        raise
    except (ValueError, IndexError, KeyError, OverflowError):
        raise InputError("is cut off or damaged; write it again") from None
    system = re.search(rb"Unit system: ([A-Z_]+_S)_[CF]", data[:2000])  # as PrePoMax writes it
    return solution._replace(units=_UNITS.get(system[1]) if system else None)


class _Parser:
    def __init__(self, data: bytes) -> None:
        self.data, self.place = data, 0

    def line(self) -> bytes:
        start, self.place = self.place, self.data.index(b"\n", self.place) + 1
        return self.data[start : self.place].rstrip()

    def text_block(self) -> list[bytes]:
        start, self.place = self.place, self.data.index(b"\n -3", self.place - 1) + 1
        lines = self.data[start : self.place].splitlines()
        self.line()
        return lines

    def binary(self, kind: np.dtype[np.generic], count: int) -> np.ndarray:
        if count < 0:
            raise ValueError
        found = np.frombuffer(self.data, kind, count, self.place)
        self.place += found.nbytes
        return found

    def by_node(self, head: bytes, width: int) -> tuple[Ints, Floats]:
        """A block's node numbers, and so many values of each. Negative numbers touch."""
        form = int(head[73:] or 1)
        if form > 1:
            kind = np.dtype([("node", "<i4"), ("values", "<f8" if form == 3 else "<f4", (width,))])
            rows = self.binary(kind, int(head[24:36]))
        else:
            fields = [("key", "S3"), ("node", "S10" if form else "S5"), ("values", "S12", (width,))]
            kind = np.dtype(fields)
            lines = [line for line in self.text_block() if line.startswith(b" -1")]
            if any(len(line) != kind.itemsize for line in lines):
                raise ValueError
            rows = np.frombuffer(b"".join(lines), kind)
        with np.errstate(invalid="ignore"):
            return rows["node"].astype(np.int64), rows["values"].astype(np.float64)

    def elements(self, head: bytes) -> dict[int, list[Ints]]:
        found: dict[int, list[Ints]] = {}
        form = int(head[73:] or 1)
        if form > 1:
            for _ in range(int(head[24:36])):
                count = _node_count(int(self.binary(np.dtype("<i4"), 4)[1]))
                found.setdefault(count, []).append(self.binary(np.dtype("<i4"), count))
            return found
        digits = 10 if form else 5
        for record in b"".join(b"\n" + line for line in self.text_block()).split(b"\n -1")[1:]:
            first, *rest = record.split(b"\n -2")
            nodes = np.frombuffer(b"".join(rest), f"S{digits}")
            found.setdefault(_node_count(int(first[digits : digits + 5])), []).append(nodes)
        return found

    def result(self, head: bytes) -> tuple[Ints, Floats] | None:
        """A set of stresses; any other result is passed over."""
        title = self.line()
        rows = [self.line() for _ in range(int(title[13:18]))]
        names = [row[5:13].strip() for row in rows if not row.endswith(b"ALL")]
        if title[5:13].strip() == b"STRESS":
            nodes, values = self.by_node(head, len(names))
            return nodes, values[:, [names.index(name) for name in _COMPONENTS]]
        if int(head[73:] or 1) > 1:
            self.by_node(head, len(names))
        else:
            self.text_block()
        return None

    def solution(self) -> Solution:
        numbers: Ints = np.zeros(0, np.int64)
        nodes, cells, sets = floats([]), {}, []
        step, origins = b"", []
        while self.data[self.place : self.place + 9].strip() != b"9999":
            head = self.line()
            if head[:6].strip() == b"2C":
                numbers, nodes = self.by_node(head, 3)
            elif head[:6].strip() == b"3C":
                cells = self.elements(head)
            elif head[:6].strip() == b"100C" and (found := self.result(head)):
                sets.append(found)
                origins.append((step, head[56:58].strip(), head[12:24].strip()))
            elif head.lstrip().startswith(b"1PSTEP"):
                step = head[48:60].strip()
        if not (cells and sets):
            raise InputError("has no elements or no stresses; ask for S under *EL FILE")
        order = np.argsort(numbers)

        def index(named: Ints) -> Ints:
            found = order[np.searchsorted(numbers, named, sorter=order)]
            if (numbers[found] != named).any() or not (np.abs(nodes) < 1e12).all():
                raise ValueError
            return found

        check_size(len(nodes), len(sets))
        stress = np.full((len(nodes), len(sets), 6), np.nan)
        for number, (named, values) in enumerate(sets):
            stress[index(named), number] = values
        tables = {
            n: np.array(rows).astype(np.int64).reshape(len(rows), n) for n, rows in cells.items()
        }
        indexed = {count: index(table) for count, table in tables.items()}
        return Solution(nodes, indexed, stress, oddities=_oddities(origins))


def _oddities(origins: list[tuple[bytes, bytes, bytes]]) -> dict[int, str]:
    """From each set's step in the solver, its kind of analysis, and its time."""
    found, counts = {}, Counter(step for step, _, _ in origins)
    for number, (step, kind, time) in enumerate(origins, 1):
        if kind in _MODES:
            found[number] = _MODES[kind]
        elif step and counts[step] > 1:
            found[number] = (
                f"one increment of the solver's step {int(step)}, at time {float(time):g}"
            )
    return found


def _node_count(kind: int) -> int:
    if kind not in _NODES_OF:
        raise refused_elements(_REFUSED.get(kind, "beams or other elements"))
    return _NODES_OF[kind]
