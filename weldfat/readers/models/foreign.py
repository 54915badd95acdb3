"""The results of Ansys and Nastran, and VTK files, through meshioplusplus."""

import io
import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.seams.elements import ELEMENTS
from weldfat.errors import InputError
from weldfat.readers.models.solution import (
    COMPONENTS,
    LARGEST_COORDINATE,
    Solution,
    check_size,
    refused_elements,
)
from weldfat.readers.names import shorten

FORMATS = {".rst": "ansys_rst", ".op2": "nastran_op2", ".vtk": "vtk", ".vtu": "vtu"}
_INSTALL = (
    'run: pip install "meshioplusplus>=17.21,<18" (or, in the checkout, pip install ".[fe]"); '
    "from Python 3.13 on, that needs a C++ compiler"
)
# Our nodes, by their places in VTK's order.
_ORDERS = {
    "hexahedron20": [*range(12), *range(16, 20), *range(12, 16)],
    "wedge15": [*range(9), *range(12, 15), *range(9, 12)],
    "tetra10": list(range(10)),
}
_REFUSED = {"hexahedron": "8-node bricks", "tetra": "4-node tetrahedra", "wedge": "6-node wedges"}
_SOLID = "hexa|tetra|wedge|pyramid|polyh|VTK_LAG.*(HEX|TET)"
_MOST_NODES = 20  # of one element
# The names under which the library gives the stresses of elements, and marks a mode.
_ANSYS = "S"
_NASTRAN_MODE = "nastran:mode"
_NASTRAN = [f"STRESS:{name}@corner" for name in ("X", "Y", "Z", "TXY", "TYZ", "TZX")]
# An array in a VTK file is a stress if its name fits the first of these, and not the second.
_STRESS = re.compile(r"(?i)stress|sigma|sigm_|sief|^s(?![a-z])")
_DERIVED = re.compile(r"(?i)strain|princ|dev|error|plastic")
_OF_FULL_TENSOR = [0, 4, 8, 1, 5, 2]  # our six components, among the nine of a 3 by 3 tensor
_MOSTLY = 0.9  # the share of midside nodes without stress at which the solver wrote none
_MOST_PACKING = 20  # nodes or cells that one byte of a packed file could stand for
_MOST_DOUBTS = 3  # of the library's warnings that are passed on
_STDERR = 2  # its file descriptor


def read_foreign(path: Path, form: str) -> Solution:
    """A file in one of the `FORMATS`, whose name for the library is `form`."""
    try:
        import meshioplusplus as library
    except ImportError:
        raise InputError(f"needs meshioplusplus to be read; {_INSTALL}") from None
    try:
        with _library_warnings() as said:
            if form in ("vtk", "vtu"):
                _check_counts(path)
                solution = _of_vtk(library.read(str(path), form))
            else:
                solution = _of_solver(_steps(library, path, form))
        return solution._replace(doubts=said[:_MOST_DOUBTS])
    except InputError:
        raise
    except Exception as error:  # on a damaged file the library raises errors of all kinds
        cause = shorten(str(error).partition("\n")[0], 90)
        raise InputError(f"is cut off or damaged ({cause}); write it again") from None


def _steps(library: Any, path: Path, form: str) -> Iterator[Any]:
    """One mesh for each step, with no results but its stresses."""
    times = library.read_metadata(str(path), form)["time_values"]
    wanted = [_ANSYS, *_NASTRAN, _NASTRAN_MODE]
    for step in range(max(len(times), 1)):
        yield library.read(str(path), form, False, wanted, step)


@contextmanager
def _library_warnings() -> Iterator[list[str]]:
    """Catch what the library writes to standard error, from Python or from its compiled part.

    The list is filled with those lines when the block ends.
    """
    said: list[str] = []
    with tempfile.TemporaryFile() as file, redirect_stderr(io.StringIO()) as text:
        kept = os.dup(_STDERR)
        os.dup2(file.fileno(), _STDERR)
        try:
            yield said
        finally:
            os.dup2(kept, _STDERR)
            os.close(kept)
        file.seek(0)
        lines = [*file.read(10_000).decode("utf-8", "replace").splitlines(), text.getvalue()]
    plain = (shorten(re.sub(r"^meshio warning \[.*?\] ", "", line), 160) for line in lines)
    said += dict.fromkeys(filter(None, plain))


def _check_counts(path: Path) -> None:
    """A header must not ask for more memory than the file could fill, even when it is packed."""
    with path.open("rb") as file:
        counts = re.findall(rb"(?:POINTS |NumberOfPoints=.|NumberOfCells=.)(\d+)", file.read(4096))
    if any(int(count) > _MOST_PACKING * path.stat().st_size for count in counts):
        raise ValueError("its header claims a larger mesh than it holds")


def _solids(mesh: Any) -> list[int]:
    """The blocks of cells that are assessed. Beside solids, faces and lines are loads and ties."""
    solids = [number for number, block in enumerate(mesh.cells) if re.match(_SOLID, block.type)]
    if not solids:
        raise refused_elements("shells or beams of another solver, and no solids")
    for number in solids:
        kind = mesh.cells[number].type
        if kind not in _ORDERS:
            raise refused_elements(_REFUSED.get(kind, f"elements of the type {shorten(kind)}"))
    return solids


def _by_size(mesh: Any, values: list[Any]) -> dict[int, Any]:
    """Join the `values` of the solid blocks whose elements have the same number of nodes.

    Each block's array has the shape (element, node, ...). The nodes are put into our order.
    """
    found: dict[int, list[Any]] = {}
    for block in _solids(mesh):
        order = _ORDERS[mesh.cells[block].type]
        found.setdefault(len(order), []).append(values[block][:, order])
    return {size: np.concatenate(parts) for size, parts in found.items()}


def _geometry(mesh: Any) -> tuple[Floats, dict[int, Ints]]:
    """The nodes and the cells, as a `Solution` has them."""
    nodes = floats(mesh.points)
    cells = _by_size(mesh, [np.asarray(block.data, np.int64) for block in mesh.cells])
    nodes_exist = all(own.min() >= 0 and own.max() < len(nodes) for own in cells.values())
    if not (nodes_exist and nodes.shape[1] == 3 and (np.abs(nodes) < LARGEST_COORDINATE).all()):
        raise ValueError("its elements and nodes do not match")
    return nodes, cells


def _of_solver(meshes: Iterable[Any]) -> Solution:
    """The solution from one mesh for each step of Ansys or Nastran.

    These have stresses at each element's corners, which are kept apart and not averaged.
    """
    steps = []
    oddities = {}
    for number, mesh in enumerate(meshes, 1):
        nodes, cells = _geometry(mesh)
        check_size(sum(own.size for own in cells.values()), number)
        steps.append(_stress_rows(mesh))
        if np.any(mesh.field_data.get(_NASTRAN_MODE, 0)):
            oddities[number] = "a mode, of no set size"
    if np.isnan(steps).all():
        raise InputError("has no stresses at its elements' corners; have the solver write them")
    rows: dict[int, Ints] = {}
    start = 0
    for size, own in cells.items():
        rows[size] = start + np.arange(own.size).reshape(own.shape)
        start += own.size
    return Solution(nodes, cells, np.stack(steps, axis=1), rows, oddities)


def _stress_rows(mesh: Any) -> Floats:
    """One row for each node of each element. A midside without stress gets its corners' mean."""
    parts = []
    for size, stress in _by_size(mesh, _element_stresses(mesh)).items():
        element = ELEMENTS[size]
        between = stress[:, element.edges].mean(axis=2)
        midsides = stress[:, element.corners :]
        stress[:, element.corners :] = np.where(np.isnan(midsides), between, midsides)
        parts.append(stress.reshape(-1, COMPONENTS))
    return np.concatenate(parts)


def _element_stresses(mesh: Any) -> list[Floats]:
    """For each block, an array (element, node, component) that is NaN where the file has none."""
    data = mesh.cell_data
    found = []
    for number, block in enumerate(mesh.cells):
        stress = np.full((len(block.data), _MOST_NODES, COMPONENTS), np.nan)
        given = None
        if _ANSYS in data:
            given = floats(data[_ANSYS][number]).reshape(len(stress), -1, COMPONENTS)
        elif all(name in data for name in _NASTRAN):
            given = np.stack([data[name][number] for name in _NASTRAN], axis=-1)
        if given is not None:
            stress[:, : given.shape[1]] = given[:, :_MOST_NODES]
        found.append(stress)
    return found


def _of_vtk(mesh: Any) -> Solution:
    """Each array of stress tensors at the nodes is a step, in the order of their names."""
    nodes, cells = _geometry(mesh)
    tensors = {
        unquote(name): floats(values).reshape(len(nodes), -1)
        for name, values in mesh.point_data.items()
        if np.size(values) in (COMPONENTS * len(nodes), 3 * 3 * len(nodes))
    }
    names = [name for name in tensors if _STRESS.search(name) and not _DERIVED.search(name)]
    if not names:
        fault = "has no tensor at its nodes that is named as a stress"
        if tensors:
            fault += f" (it has {shorten(', '.join(tensors), 60)})"
        raise InputError(fault)
    names.sort(key=_with_padded_numbers)
    check_size(len(nodes), len(names))
    stress = np.stack([_six_components(tensors[name]) for name in names], axis=1)
    lacks_midsides = _fill_midsides(stress, cells)
    labels = {step: f'the array "{shorten(name)}"' for step, name in enumerate(names, 1)}
    return Solution(nodes, cells, stress, labels=labels, lacks_midsides=lacks_midsides)


def _with_padded_numbers(name: str) -> str:
    """A key by which "stress2" sorts before "stress10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), name)


def _six_components(tensors: Floats) -> Floats:
    return tensors if tensors.shape[1] == COMPONENTS else tensors[:, _OF_FULL_TENSOR]


def _fill_midsides(stress: Floats, cells: dict[int, Ints]) -> bool:
    """If the solver wrote only the corners, give each midside their mean, and return True."""
    were_filled = False
    for size, own in cells.items():
        element = ELEMENTS[size]
        midsides = own[:, element.corners :]
        is_unwritten = np.isnan(stress) | (stress == 0)
        is_blank = is_unwritten.all(axis=(1, 2))
        if is_blank[midsides].mean() > _MOSTLY and not is_blank.all():
            stress[midsides] = stress[own[:, element.edges]].mean(axis=2)
            were_filled = True
    return were_filled
