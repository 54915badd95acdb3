"""A field on a mesh as a legacy VTK file, which ParaView opens."""

from collections.abc import Iterator, Mapping

import numpy as np

from weldfat.core.arrays import Floats, Ints
from weldfat.errors import InputError
from weldfat.results import MeshField, Results

_CELL_TYPES = {2: 3, 4: 9, 8: 12}  # line, quadrilateral and hexahedron, by their corners
_ON_SEAMS = (
    "thickness",
    "hot_spot_stress",
    "membrane_stress",
    "bending_stress",
    "shear_stress",
    "parallel_stress",
    "stress_range",
    "shear_range",
    "damage",
    "repeats",
    "life_years",
    "cycles",
    "life_margin",
    "stress_margin",
)
# ParaView reads neither infinity nor NaN from text, so these stand for them.
_ENDLESS = 1e30
_NONE = -1.0


def seam_lines(results: Results) -> MeshField:
    """A model's seams in its own coordinates, with an array for each field and step or method."""
    if len(set(results.joints.tolist())) > 1:
        raise InputError("--vtk: takes one joint; run the cases one by one")
    # Each point of each seam is one node, however many records it has.
    places = list(zip(results.values("seam"), results.values("point"), strict=True))
    nodes = {place: node for node, place in enumerate(dict.fromkeys(places))}
    node_of_record = np.array([nodes[place] for place in places])
    points = np.zeros((len(nodes), 3))
    points[node_of_record] = np.column_stack([results.columns[axis] for axis in "xyz"])
    lines = []
    for (seam, point), node in nodes.items():
        following = nodes.get((seam, point + 1))
        if following is not None:
            lines.append((node, following))
    cells = np.array(lines, dtype=int).reshape(-1, 2)
    by_point = _values_at_nodes(results, node_of_record, len(nodes))
    return MeshField(points, cells, by_point, by_cell={}, focus=0j)


def _values_at_nodes(results: Results, node_of_record: Ints, count: int) -> dict[str, Floats]:
    """An array for each field. If there are several steps or methods, its name ends in which."""
    columns = results.columns
    by = "step" if "step" in columns else "method"
    kinds = dict.fromkeys(results.values(by))
    fields = [field for field in _ON_SEAMS if field in columns]
    arrays = {}
    for kind in kinds:
        own = columns[by] == kind
        suffix = f"_{kind}".replace("-", "_") if len(kinds) > 1 else ""
        for field in fields:
            finite = np.nan_to_num(columns[field][own], nan=_NONE, posinf=_ENDLESS)
            values = np.full(count, _NONE)
            values[node_of_record[own]] = finite
            name = field if field == "thickness" else field + suffix  # they share one thickness
            arrays[name] = values
    return arrays


def vtk_text(field: MeshField, title: str = "mm, MPa, degrees C") -> Iterator[str]:
    count, corners = field.cells.shape
    yield f"# vtk DataFile Version 3.0\nweldfat: {title}\nASCII\n"
    yield f"DATASET UNSTRUCTURED_GRID\nPOINTS {len(field.points)} double\n"
    yield from (f"{x:.9g} {y:.9g} {z:.9g}\n" for x, y, z in field.points.tolist())
    yield f"CELLS {count} {count * (corners + 1)}\n"
    yield from (f"{corners} {' '.join(map(str, cell))}\n" for cell in field.cells.tolist())
    yield f"CELL_TYPES {count}\n" + f"{_CELL_TYPES[corners]}\n" * count
    if field.by_point:
        yield f"POINT_DATA {len(field.points)}\n"
        yield from _scalars(field.by_point)
    if field.by_cell:
        yield f"CELL_DATA {count}\n"
        yield from _scalars(field.by_cell)


def _scalars(arrays: Mapping[str, Floats]) -> Iterator[str]:
    for name, values in arrays.items():
        yield f"SCALARS {name} double 1\nLOOKUP_TABLE default\n"
        yield "".join(f"{value:.7g}\n" for value in values.tolist())
