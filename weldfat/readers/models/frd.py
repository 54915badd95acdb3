"""CalculiX's result file, .frd, as text or binary: the mesh and each set of stresses."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.errors import InputError
from weldfat.readers.models.solution import (
    COMPONENTS,
    LARGEST_COORDINATE,
    Solution,
    check_size,
    refused_elements,
)

STARTS = (b"1C", b"1U", b"2C")  # the keys with which a file may begin

# Each block starts with a head line. Its key says what the block holds.
_NODE_BLOCK = b"2C"
_ELEMENT_BLOCK = b"3C"
_RESULT_BLOCK = b"100C"
_STEP_LINE = b"1PSTEP"
_FILE_END = b"9999"
# The fields of a head line, which have fixed widths.
_KEY = slice(0, 6)
_TIME = slice(12, 24)
_COUNT = slice(24, 36)  # of nodes or elements
_ANALYSIS = slice(56, 58)
_FORMAT = slice(73, None)
_STEP = slice(48, 60)  # of a step's line
# The fields of the lines that name a result, and each of its components.
_NAME = slice(5, 13)
_COMPONENT_COUNT = slice(13, 18)
# The formats of a block: text with numbers of 5 or 10 digits, and binary of 4 or 8 bytes.
_SHORT_TEXT = 0
_LONG_TEXT = 1
_DOUBLE_BINARY = 3
_INTEGER = np.dtype("<i4")

# By the type of element: its number of nodes, or what it is if it is not assessed.
_NODES_OF = {4: 20, 5: 15, 6: 10}
_FLAT = "flat shells or faces, whose bending OUTPUT=2D loses"
_REFUSED = {
    1: "8-node bricks or 4-node shells",
    2: "6-node wedges or 3-node shells",
    3: "4-node tetrahedra",
    7: _FLAT,
    8: _FLAT,
    9: _FLAT,
    10: _FLAT,
}
_STRESSES = [b"SXX", b"SYY", b"SZZ", b"SXY", b"SYZ", b"SZX"]
# By the kind of analysis.
_MODES = {b"2": "a mode of vibration, of no set size", b"4": "a buckling mode, of no set size"}
# The units of length and stress, by the name of the system that PrePoMax writes into the header.
_UNITS = {
    b"MM_TON_S": ("mm", "MPa"),
    b"M_KG_S": ("m", "Pa"),
    b"M_TON_S": ("m", "kPa"),
    b"IN_LB_S": ("in", "psi"),
}


class _ByNode(NamedTuple):
    """The file's numbers of some nodes, and an array (node, value)."""

    numbers: Ints
    values: Floats


class _StressSet(NamedTuple):
    """Stresses, with the solver's step, kind of analysis and time as the file writes them."""

    stress: _ByNode
    step: bytes
    analysis: bytes
    time: bytes


def parse_frd(data: bytes) -> Solution:
    try:
        solution = _Parser(data).solution()
    except InputError:
        raise
    except (ValueError, IndexError, KeyError, OverflowError):
        raise InputError("is cut off or damaged; write it again") from None
    system = re.search(rb"Unit system: ([A-Z_]+_S)_[CF]", data[:2000])
    return solution._replace(units=_UNITS.get(system[1]) if system else None)


class _Parser:
    """Reads through a file from its start. Each method moves `place` past what it returns."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.place = 0

    def _take(self, end: int) -> bytes:
        start = self.place
        self.place = end
        return self.data[start:end]

    def line(self) -> bytes:
        return self._take(self.data.index(b"\n", self.place) + 1).rstrip()

    def text_block(self) -> list[bytes]:
        """The lines up to the one with the key -3, which ends a block."""
        lines = self._take(self.data.index(b"\n -3", self.place - 1) + 1).splitlines()
        self.line()
        return lines

    def binary(self, kind: np.dtype[np.generic], count: int) -> np.ndarray:
        if count < 0:  # NumPy would read all that is left
            raise ValueError
        found = np.frombuffer(self.data, kind, count, self.place)
        self.place += found.nbytes
        return found

    def by_node(self, head: bytes, width: int) -> _ByNode:
        """A block with `width` values for each node."""
        if _is_binary(head):
            real = "<f8" if _format(head) == _DOUBLE_BINARY else "<f4"
            record = np.dtype([("node", _INTEGER), ("values", real, (width,))])
            rows = self.binary(record, int(head[_COUNT]))
        else:
            # Negative numbers touch each other, so the lines are cut by width and not at spaces.
            node = f"S{_digits(head)}"
            record = np.dtype([("key", "S3"), ("node", node), ("values", "S12", (width,))])
            lines = [line for line in self.text_block() if line.startswith(b" -1")]
            if any(len(line) != record.itemsize for line in lines):
                raise ValueError
            rows = np.frombuffer(b"".join(lines), record)
        with np.errstate(invalid="ignore"):
            return _ByNode(rows["node"].astype(np.int64), rows["values"].astype(np.float64))

    def elements(self, head: bytes) -> dict[int, list[Ints]]:
        """The numbers of each element's nodes, grouped by how many it has."""
        found: dict[int, list[Ints]] = {}
        if _is_binary(head):
            for _ in range(int(head[_COUNT])):
                kind = self.binary(_INTEGER, 4)[1]  # of its number, type, group and material
                count = _node_count(int(kind))
                found.setdefault(count, []).append(self.binary(_INTEGER, count))
            return found
        # A line with the key -1 has an element's number and type. Those with -2 have its nodes.
        digits = _digits(head)
        text = b"".join(b"\n" + line for line in self.text_block())
        for record in text.split(b"\n -1")[1:]:
            first_line, *node_lines = record.split(b"\n -2")
            nodes = np.frombuffer(b"".join(node_lines), f"S{digits}")
            count = _node_count(int(first_line[digits : digits + 5]))
            found.setdefault(count, []).append(nodes)
        return found

    def stresses(self, head: bytes) -> _ByNode | None:
        """A block of results, if they are stresses. Any other is passed over."""
        title = self.line()
        rows = [self.line() for _ in range(int(title[_COMPONENT_COUNT]))]
        # The component ALL is for a viewer to calculate, and has no values.
        names = [row[_NAME].strip() for row in rows if not row.endswith(b"ALL")]
        if title[_NAME].strip() == b"STRESS":
            numbers, values = self.by_node(head, len(names))
            return _ByNode(numbers, values[:, [names.index(name) for name in _STRESSES]])
        if _is_binary(head):
            self.by_node(head, len(names))
        else:
            self.text_block()
        return None

    def _is_at_end(self) -> bool:
        return self.data[self.place : self.place + 9].strip() == _FILE_END

    def solution(self) -> Solution:
        nodes = _ByNode(np.zeros(0, np.int64), floats([]))
        elements: dict[int, list[Ints]] = {}
        sets = []
        step = b""
        while not self._is_at_end():
            head = self.line()
            key = head[_KEY].strip()
            if key == _NODE_BLOCK:
                nodes = self.by_node(head, 3)
            elif key == _ELEMENT_BLOCK:
                elements = self.elements(head)
            elif key == _RESULT_BLOCK:
                stress = self.stresses(head)
                if stress is not None:
                    analysis = head[_ANALYSIS].strip()
                    sets.append(_StressSet(stress, step, analysis, head[_TIME].strip()))
            elif head.lstrip().startswith(_STEP_LINE):
                step = head[_STEP].strip()
        if not (elements and sets):
            raise InputError("has no elements or no stresses; ask for S under *EL FILE")
        return _assembled(nodes, elements, sets)


def _format(head: bytes) -> int:
    return int(head[_FORMAT] or _LONG_TEXT)


def _is_binary(head: bytes) -> bool:
    return _format(head) > _LONG_TEXT


def _digits(head: bytes) -> int:
    """The width of a node's or an element's number in a block of text."""
    return 5 if _format(head) == _SHORT_TEXT else 10


def _assembled(
    nodes: _ByNode, elements: dict[int, list[Ints]], sets: Sequence[_StressSet]
) -> Solution:
    """The solution, with indices from zero in place of the file's numbers of nodes."""
    order = np.argsort(nodes.numbers)

    def indices(numbers: Ints) -> Ints:
        found = order[np.searchsorted(nodes.numbers, numbers, sorter=order)]
        if (nodes.numbers[found] != numbers).any():
            raise ValueError
        return found

    check_size(len(nodes.values), len(sets))
    if not (np.abs(nodes.values) < LARGEST_COORDINATE).all():
        raise ValueError
    stress = np.full((len(nodes.values), len(sets), COMPONENTS), np.nan)
    for step, own in enumerate(sets):
        stress[indices(own.stress.numbers), step] = own.stress.values
    cells = {}
    for count, rows in elements.items():
        cells[count] = indices(np.array(rows).astype(np.int64).reshape(len(rows), count))
    return Solution(nodes.values, cells, stress, oddities=_oddities(sets))


def _oddities(sets: Sequence[_StressSet]) -> dict[int, str]:
    """The sets, from 1, that are no static load case, and what each is instead."""
    sets_in_step = Counter(own.step for own in sets)
    found = {}
    for number, own in enumerate(sets, 1):
        if own.analysis in _MODES:
            found[number] = _MODES[own.analysis]
        elif own.step and sets_in_step[own.step] > 1:
            found[number] = (
                f"one increment of the solver's step {int(own.step)}, at time {float(own.time):g}"
            )
    return found


def _node_count(kind: int) -> int:
    if kind not in _NODES_OF:
        raise refused_elements(_REFUSED.get(kind, "beams or other elements"))
    return _NODES_OF[kind]
