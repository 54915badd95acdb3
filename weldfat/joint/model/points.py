"""The points of a model's seams, as joints that a life method can take."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from weldfat.case.joints import Joints
from weldfat.case.overrides import apply_overrides
from weldfat.case.points import Doubt, Places, Points, Structure
from weldfat.case.values import Value
from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.seams.lines import way_along
from weldfat.errors import InputError
from weldfat.joint.model.seams import Seam, case_model, case_seams, model_units
from weldfat.joint.model.steps import KEY, StepLoads, step_loads
from weldfat.results import MeshField
from weldfat.worksheet.sheet import Worksheet

_STRESS_TYPE = "design_curve.stress_type"
_OF_A_NOMINAL_STRESS = ("design_curve.hot_spot_factor", "design_curve.surface_stresses")


def seam_places(sheet: Worksheet, seam: Seam) -> Places:
    millimetres, _ = model_units(sheet)
    return Places(
        seam=seam.name,
        number=np.arange(len(seam.points)),
        position=seam.points,
        distance=way_along(seam.points) * millimetres,
        thickness=seam.thickness,
        direction=seam.frames.away,
        normal=seam.frames.normal,
    )


def seam_points(joints: Joints) -> Iterator[Joints]:
    """For each seam, each of the joints once for each of its points."""
    spacings = np.broadcast_to(floats(joints.values.get("model.spacing", 0.0)), joints.size)
    for spacing in dict.fromkeys(spacings.tolist()):  # joints that differ in it have other points
        yield from _points_of_alike(joints.take(np.flatnonzero(spacings == spacing)))


def _points_of_alike(joints: Joints) -> Iterator[Joints]:
    sheet = Worksheet(joints)
    if isinstance(sheet.peek("load.scale"), tuple):
        raise InputError("load.scale: takes one number beside a model; for several use --table")
    loads = step_loads(sheet)
    odd_steps = _check_steps(sheet, loads)
    seams = case_seams(sheet)
    stresses = [_loaded(seam, loads.steps) for seam in seams]
    structure = _structure(sheet, loads, stresses)
    first_level = 0
    for seam, stress in zip(seams, stresses, strict=True):
        count = len(stress)
        doubts = [Doubt(f"seam {seam.name}: {text}", where) for text, where in seam.doubts]
        doubts += [Doubt(text, np.ones(count, dtype=bool)) for text in odd_steps]
        across = stress[:, 0] + stress[:, 1]
        spread = float(loads.factors.spread(across).max())
        points = Points(structure, seam_places(sheet, seam), stress, spread, doubts)
        many = joints.repeated(count)
        point = np.tile(np.arange(count), joints.size)
        yield Joints(_values(many, seam, point), many.rows, first_level + point, points.take(point))
        first_level += count


def _check_steps(sheet: Worksheet, loads: StepLoads) -> list[str]:
    """Refuse a step that the model lacks. Returns a warning for each that is no static load."""
    solution = case_model(sheet).solution
    last = max(loads.steps)
    count = solution.stress.shape[1]
    if last > count:
        raise InputError(f"{KEY}: step {last} is past the {count} that the model has")
    odd = set(loads.steps) & set(solution.oddities)
    return sorted(f"step {number} is {solution.oddities[number]}" for number in odd)


def _structure(sheet: Worksheet, loads: StepLoads, stresses: Sequence[Floats]) -> Structure:
    by_load = [stress.reshape(-1, len(loads.steps)) for stress in stresses]
    own_keys = [key for key in sheet.joints.values if key.startswith("model.")]
    return Structure(
        factors=loads.factors,
        is_history=loads.is_history,
        load_key=KEY,
        messages=loads.notes,
        choices={"model.rule": "brings the stress to the toe"},
        used_keys=frozenset((*own_keys, _STRESS_TYPE, "joint.thickness")),
        largest_spread=float(max(loads.factors.spread(stress).max() for stress in by_load)),
        surface=partial(model_surface, sheet),
    )


def _loaded(seam: Seam, steps: Sequence[int]) -> Floats:
    """The stress of the loaded steps, with the axes that `Points` has."""
    stress = np.stack(seam.stress[1:], axis=1)[..., np.subtract(steps, 1)]
    if np.isnan(stress).any():
        raise InputError(f"model.seam {seam.name}: a loaded step has no stress there")
    return floats(stress)


def _values(joints: Joints, seam: Seam, point: Ints) -> dict[str, Value]:
    """The case's values at these points of the seam."""
    values = apply_overrides(joints.values, seam.own)
    if values.get(_STRESS_TYPE, "hot-spot") != "hot-spot":
        raise InputError(f"{_STRESS_TYPE}: a model gives hot-spot stress; remove the key")
    for key in _OF_A_NOMINAL_STRESS:
        if key in values:
            raise InputError(f"{key}: is for a nominal stress, and a model gives hot-spot stress")
    if seam.has_own_thickness or "joint.thickness" not in values:
        values["joint.thickness"] = seam.thickness[point]
    return values | {_STRESS_TYPE: "hot-spot"}


def model_surface(sheet: Worksheet) -> MeshField:
    """The model's free faces, in its own unit, for a picture."""
    mesh = case_model(sheet).mesh
    faces = [cells[:, e.faces][mesh.free_faces[e]] for e, cells in mesh.cells.items()]
    return MeshField(mesh.nodes, np.concatenate(faces), {}, {}, 0j)
