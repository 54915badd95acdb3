"""The points of a model's seams, as joints that a life method can take."""

from collections.abc import Iterator, Sequence

import numpy as np

from weldfat.case.joints import Joints
from weldfat.case.overrides import apply_overrides
from weldfat.case.values import Value
from weldfat.core.arrays import Floats, floats
from weldfat.core.seams.lines import way_along
from weldfat.errors import InputError
from weldfat.joint.load.seam import WARNING
from weldfat.joint.load.steps import step_loads
from weldfat.joint.model.seams import Seam, case_model, case_seams, model_units
from weldfat.results import SEAM_FIELDS, Column, MeshField
from weldfat.worksheet.sheet import Worksheet

_STRESS_TYPE = "design_curve.stress_type"
_OF_A_NOMINAL_STRESS = ("design_curve.hot_spot_factor", "design_curve.surface_stresses")


def places(sheet: Worksheet, seam: Seam) -> dict[str, Column]:
    """The fields that say where each point is. `distance` is in mm along the seam."""
    count = len(seam.points)
    labels = np.full(count, seam.name, dtype=object), np.arange(count).astype(object)
    distance = way_along(seam.points) * model_units(sheet)[0]
    plate = seam.thickness, *seam.frames.away.T, *seam.frames.normal.T
    return dict(zip(SEAM_FIELDS, (*labels, *seam.points.T, distance, *plate), strict=True))


def seam_points(joints: Joints) -> Iterator[Joints]:
    """For each seam, each of the joints once for each point.

    Beside its place and `stress`, a point has the largest standard deviation of stress across its
    seam, as `widest`, and of any stress on any seam, as `loudest`.
    """
    sheet, first = Worksheet(joints), 0
    if isinstance(sheet.peek("load.scale"), tuple):
        raise InputError("load.scale: takes one number beside a model; for several use --table")
    loads, solution = step_loads(sheet), case_model(sheet).solution
    if (last := max(loads.steps)) > (count := solution.stress.shape[1]):
        raise InputError(f"model.load: step {last} is past the {count} that the model has")
    oddities = {
        f"step {n} is {solution.oddities[n]}" for n in loads.steps if n in solution.oddities
    }
    seams = case_seams(sheet)
    stresses = [_loaded(seam, loads.steps) for seam in seams]
    loudest = max(loads.factors.spread(own.reshape(-1, len(loads.steps))).max() for own in stresses)
    for seam, stress in zip(seams, stresses, strict=True):
        count = len(stress)
        doubts = {f"seam {seam.name}: {words}": where for words, where in seam.warnings.items()}
        doubts |= dict.fromkeys(sorted(oddities), np.ones(count, dtype=bool))
        widest = np.full(count, loads.factors.spread(stress[:, 0] + stress[:, 1]).max())
        points = places(sheet, seam) | {
            "stress": stress,
            "widest": widest,
            "loudest": np.full(count, loudest),
        }
        points |= {f"{WARNING}{words}": where for words, where in doubts.items()}
        many, point = joints.repeated(count), np.tile(np.arange(count), joints.size)
        yield Joints(
            _values(many, seam, point),
            many.rows,
            first + point,
            {name: column[point] for name, column in points.items()},
        )
        first += count


def _loaded(seam: Seam, steps: Sequence[int]) -> Floats:
    """By point; membrane, bending, shear and parallel stress; and load."""
    stress = np.stack(seam.stress[1:], axis=1)[..., np.subtract(steps, 1)]
    if np.isnan(stress).any():
        raise InputError(f"model.seam {seam.name}: a loaded step has no stress there")
    return floats(stress)


def _values(joints: Joints, seam: Seam, point: Column) -> dict[str, Value]:
    values = apply_overrides(joints.values, seam.own)
    if values.get(_STRESS_TYPE, "hot-spot") != "hot-spot":
        raise InputError(f"{_STRESS_TYPE}: a model gives hot-spot stress; remove the key")
    for key in filter(values.__contains__, _OF_A_NOMINAL_STRESS):
        raise InputError(f"{key}: is for a nominal stress, and a model gives hot-spot stress")
    if seam.has_own_thickness or "joint.thickness" not in values:
        values["joint.thickness"] = seam.thickness[point]
    return values | {_STRESS_TYPE: "hot-spot"}


def model_surface(sheet: Worksheet) -> MeshField:
    """The model's free faces, in its own unit, for a picture."""
    mesh = case_model(sheet).mesh
    faces = [cells[:, e.faces][mesh.free_faces[e]] for e, cells in mesh.cells.items()]
    return MeshField(mesh.nodes, np.concatenate(faces), {}, {}, 0j)
