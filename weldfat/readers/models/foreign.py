"""The results of Ansys and Nastran, and VTK files, through meshioplusplus."""

import io
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.seams.elements import ELEMENTS
from weldfat.errors import InputError
from weldfat.readers.models.solution import Solution, check_size, refused_elements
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
_NASTRAN = [f"STRESS:{name}@corner" for name in ("X", "Y", "Z", "TXY", "TYZ", "TZX")]
_STRESS = re.compile(r"(?i)stress|sigma|sigm_|sief|^s(?![a-z])")
_DERIVED = re.compile(r"(?i)strain|princ|dev|error|plastic")


def read_foreign(path: Path, form: str) -> Solution:
    try:
        import meshioplusplus as library
    except ImportError:
        raise InputError(f"needs meshioplusplus to be read; {_INSTALL}") from None
    try:
        with _library_warnings() as said:
            if form.startswith("vt"):
                _check_counts(path)
                solution = _of_vtk(library.read(str(path), form))
            else:
                times = library.read_metadata(str(path), form)["time_values"]
                wanted, steps = ["S", *_NASTRAN, "nastran:mode"], range(max(len(times), 1))
                meshes = (library.read(str(path), form, False, wanted, step) for step in steps)
                solution = _of_solver(meshes)
        return solution._replace(doubts=said[:3])
    except InputError:
        raise
    except Exception as error:  # on a damaged file the library raises errors of all kinds
        cause = shorten(str(error).partition("\n")[0], 90)
        raise InputError(f"is cut off or damaged ({cause}); write it again") from None


@contextmanager
def _library_warnings() -> Iterator[list[str]]:
    """The lines that it writes to standard error, from Python or from its compiled part."""
    said: list[str] = []
    with tempfile.TemporaryFile() as file, redirect_stderr(io.StringIO()) as text:
        kept = os.dup(2)
        os.dup2(file.fileno(), 2)
        try:
            yield said
        finally:
            os.dup2(kept, 2)
            os.close(kept)
        file.seek(0)
        lines = [*file.read(10_000).decode("utf-8", "replace").splitlines(), text.getvalue()]
    plain = (shorten(re.sub(r"^meshio warning \[.*?\] ", "", line), 160) for line in lines)
    said += dict.fromkeys(filter(None, plain))


def _check_counts(path: Path) -> None:
    """A header must not ask for more memory than the file could fill, even when it is packed."""
    with path.open("rb") as file:
        counts = re.findall(rb"(?:POINTS |NumberOfPoints=.|NumberOfCells=.)(\d+)", file.read(4096))
    if any(int(count) > 20 * path.stat().st_size for count in counts):
        raise ValueError("its header claims a larger mesh than it holds")


def _solids(mesh: Any) -> list[int]:
    """The blocks of cells that are assessed. Beside solids, faces and lines are loads and ties."""
    kinds = [block.type for block in mesh.cells]
    is_solid = [
        bool(re.match("hexa|tetra|wedge|pyramid|poly[h]|VTK_LAG.*(HEX|TET)", k)) for k in kinds
    ]
    if not any(is_solid):
        raise refused_elements("shells or beams of another solver, and no solids")
    for kind in (kind for kind, solid in zip(kinds, is_solid, strict=True) if solid):
        if kind not in _ORDERS:
            raise refused_elements(_REFUSED.get(kind, f"elements of the type {shorten(kind)}"))
    return np.flatnonzero(is_solid).tolist()


def _by_size(mesh: Any, values: list[Any]) -> dict[int, Any]:
    """What the solid blocks have by element and node, joined, and in our order of nodes."""
    found: dict[int, list[Any]] = {}
    for block in _solids(mesh):
        order = _ORDERS[mesh.cells[block].type]
        found.setdefault(len(order), []).append(values[block][:, order])
    return {size: np.concatenate(parts) for size, parts in found.items()}


def _geometry(mesh: Any) -> tuple[Floats, dict[int, Ints]]:
    nodes = floats(mesh.points)
    cells = _by_size(mesh, [np.asarray(block.data, np.int64) for block in mesh.cells])
    is_sound = all(own.min() >= 0 and own.max() < len(nodes) for own in cells.values())
    if not (is_sound and nodes.shape[1] == 3 and (np.abs(nodes) < 1e12).all()):
        raise ValueError("its elements and nodes do not match")
    return nodes, cells


def _of_solver(meshes: Iterator[Any]) -> Solution:
    """These have stresses at each element's corners, which are kept apart and not averaged."""
    sets, oddities = [], {}
    for number, mesh in enumerate(meshes, 1):
        nodes, cells = _geometry(mesh)
        check_size(sum(own.size for own in cells.values()), number)
        parts = []
        for size, stress in _by_size(mesh, _element_stresses(mesh)).items():
            element = ELEMENTS[size]
            between = stress[:, element.edges].mean(axis=2)
            midsides = stress[:, element.corners :]
            stress[:, element.corners :] = np.where(np.isnan(midsides), between, midsides)
            parts.append(stress.reshape(-1, 6))
        sets.append(np.concatenate(parts))
        if np.any(mesh.field_data.get("nastran:mode", 0)):
            oddities[number] = "a mode, of no set size"
    if np.isnan(sets).all():
        raise InputError("has no stresses at its elements' corners; have the solver write them")
    starts = np.cumsum([0, *(own.size for own in cells.values())])
    rows = {
        size: start + np.arange(own.size).reshape(own.shape)
        for start, (size, own) in zip(starts, cells.items(), strict=False)
    }
    return Solution(nodes, cells, np.stack(sets, axis=1), rows, oddities)


def _element_stresses(mesh: Any) -> list[Floats]:
    """For each block: by element, node and component."""
    data, found = mesh.cell_data, []
    for number, block in enumerate(mesh.cells):
        stress = np.full((len(block.data), 20, 6), np.nan)
        if "S" in data:
            given = floats(data["S"][number]).reshape(len(stress), -1, 6)
        elif all(name in data for name in _NASTRAN):
            given = np.stack([data[name][number] for name in _NASTRAN], axis=-1)
        else:
            given = stress
        stress[:, : given.shape[1]] = given[:, :20]
        found.append(stress)
    return found


def _of_vtk(mesh: Any) -> Solution:
    """Each array of stress tensors at the nodes is a step, in the order of their names."""
    nodes, cells = _geometry(mesh)
    tensors = {
        unquote(name): floats(values).reshape(len(nodes), -1)
        for name, values in mesh.point_data.items()
        if np.size(values) in (6 * len(nodes), 9 * len(nodes))
    }
    names = [name for name in tensors if _STRESS.search(name) and not _DERIVED.search(name)]
    if not names:
        others = f" (it has {shorten(', '.join(tensors), 60)})" * bool(tensors)
        raise InputError(f"has no tensor at its nodes that is named as a stress{others}")
    names.sort(key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(9), name))
    check_size(len(nodes), len(names))
    six = [
        t if t.shape[1] == 6 else t[:, [0, 4, 8, 1, 5, 2]] for t in map(tensors.__getitem__, names)
    ]
    stress, lacks = np.stack(six, axis=1), False
    for size, own in cells.items():
        element = ELEMENTS[size]
        midsides, ends = own[:, element.corners :], own[:, element.edges]
        is_blank = np.abs(np.nan_to_num(stress)).max(axis=(1, 2))[midsides] == 0
        if is_blank.mean() > 0.9 and np.nan_to_num(stress).any():
            stress[midsides], lacks = stress[ends].mean(axis=2), True
    labels = {n: f'the array "{shorten(name)}"' for n, name in enumerate(names, 1)}
    return Solution(nodes, cells, stress, labels=labels, lacks_midsides=lacks)
