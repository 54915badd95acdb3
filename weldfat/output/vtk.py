"""A field on a mesh as a legacy VTK file, which ParaView opens."""

from collections.abc import Iterator

import numpy as np

from weldfat.errors import InputError
from weldfat.results import MeshField, Results

_CELL_TYPES = {2: 3, 4: 9, 8: 12}  # line, quadrilateral and hexahedron, by their corners


_ON_SEAMS = """thickness hot_spot_stress membrane_stress bending_stress shear_stress parallel_stress
stress_range shear_range damage repeats life_years cycles life_margin stress_margin"""
_ENDLESS, _NONE = 1e30, -1.0  # ParaView reads neither infinity nor NaN from text


def seam_lines(results: Results) -> MeshField:
    """A model's seams in its own coordinates, with an array for each field and step or method."""
    if len(set(results.joints.tolist())) > 1:
        raise InputError("--vtk: takes one joint; run the cases one by one")
    columns, by = results.columns, "step" if "step" in results.columns else "method"
    places = list(zip(results.values("seam"), results.values("point"), strict=True))
    numbers = {place: number for number, place in enumerate(dict.fromkeys(places))}
    index, kinds = np.array([numbers[p] for p in places]), dict.fromkeys(results.values(by))
    points, by_point = np.zeros((len(numbers), 3)), {}
    points[index] = np.column_stack([columns[axis] for axis in "xyz"])
    for kind in kinds:
        own, suffix = columns[by] == kind, f"_{kind}".replace("-", "_") * (len(kinds) > 1)
        for field in filter(columns.__contains__, _ON_SEAMS.split()):
            values = np.full(len(numbers), _NONE)
            values[index[own]] = np.nan_to_num(columns[field][own], nan=_NONE, posinf=_ENDLESS)
            by_point[field + suffix * (field != "thickness")] = values
    pairs = [(n, numbers[s, p + 1]) for (s, p), n in numbers.items() if (s, p + 1) in numbers]
    return MeshField(points, np.array(pairs, dtype=int).reshape(-1, 2), by_point, {}, 0j)


def vtk_text(field: MeshField, title: str = "mm, MPa, degrees C") -> Iterator[str]:
    count, corners = field.cells.shape
    yield f"# vtk DataFile Version 3.0\nweldfat: {title}\nASCII\n"
    yield f"DATASET UNSTRUCTURED_GRID\nPOINTS {len(field.points)} double\n"
    yield from (f"{x:.9g} {y:.9g} {z:.9g}\n" for x, y, z in field.points.tolist())
    yield f"CELLS {count} {count * (corners + 1)}\n"
    yield from (f"{corners} {' '.join(map(str, cell))}\n" for cell in field.cells.tolist())
    yield f"CELL_TYPES {count}\n" + f"{_CELL_TYPES[corners]}\n" * count
    for heading, data in (
        (f"POINT_DATA {len(field.points)}", field.by_point),
        (f"CELL_DATA {count}", field.by_cell),
    ):
        yield f"{heading}\n" * bool(data)
        for name, values in data.items():
            yield f"SCALARS {name} double 1\nLOOKUP_TABLE default\n"
            yield "".join(f"{value:.7g}\n" for value in values.tolist())
