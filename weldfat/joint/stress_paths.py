"""Kf from the stress below the toe: the critical distance and volumetric methods."""

from typing import NamedTuple

import numpy as np

from weldfat.assumptions import Topic
from weldfat.core.arrays import Floats, floats
from weldfat.core.notch import gradient
from weldfat.errors import InputError
from weldfat.joint import plastic
from weldfat.joint.bead import has_geometry, require_bead_model, required_bead
from weldfat.joint.dimensions import has_contour
from weldfat.joint.elastic import joint_models
from weldfat.joint.kt import KF, STRESS_PATH, SUFFIXES
from weldfat.joint.load.components import service_keys, stated_keys
from weldfat.joint.load.sides import bent_load
from weldfat.joint.sensitivity import ActingRadius, held_radius, material_length
from weldfat.worksheet.per_joint import PerJoint
from weldfat.worksheet.sheet import Worksheet

_LEAST_KF = 0.5  # a typed path whose Kf is outside these two has the wrong nominal stress
_MOST_KF = 20
_PLASTIC_DEPTHS = 400  # the even depths at which an elastic-plastic path is sampled
_WORST_RADIUS = 1.2  # critical distances: the toe below which the stress at L / 2 is highest


class _Path(NamedTuple):
    depth: Floats
    stress: Floats


def kf_from_gradient(
    sheet: Worksheet, component: str, method: str
) -> tuple[Floats, ActingRadius | None]:
    """Kf by `method`, from the user's path for this kind of load or else from the bead's.

    With it comes the toe radius that it is for, if that was searched for.
    """
    key = STRESS_PATH[component]
    suffix = SUFFIXES[component]
    radius = None
    nominal = sheet.spread(1.0)
    if sheet.has(key):
        paths = PerJoint.alike(sheet, typed_path(sheet, key))
        nominal = sheet.number("joint.stress_path_nominal")
    elif not has_geometry(sheet, component):
        require_bead_model(sheet)
        sheet.lack(key, f'kf_method = "{method}" needs it, or joint.type and joint.thickness')
    elif method == "volumetric":
        paths = plastic_paths(sheet, component, _own_peak(sheet, component))
    else:
        radius = _point_radius(sheet)
        bead = required_bead(sheet, "Kf", None if radius is None else radius.values)
        models = joint_models(sheet, bead)
        sheet.label("kt_method", np.array("fe", dtype=object))
        solved = [model.paths[component] for model in models.items]
        paths = PerJoint([_Path(path.depth, path.principal) for path in solved], models.index)
    if method == "volumetric":
        effective, source = _volumetric(sheet, paths)
    else:
        effective, source = _critical_distance(sheet, key, paths)
    kf = effective / nominal
    if sheet.has(key):
        fault = "gives Kf = {:.3g}; is joint.stress_path_nominal the nominal stress of this path?"
        sheet.reject((kf < _LEAST_KF) | (kf > _MOST_KF), key, fault, kf)
    sheet.warn(kf < 1, f"the stress below the toe gives kf{suffix} = {{:.3f}}; 1 is used", kf)
    return sheet.derive(KF[component], np.maximum(kf, 1), source=source), radius


def typed_path(sheet: Worksheet, key: str) -> _Path:
    """The user's path under `key`, by rising depth, with the mean stress where a depth repeats."""
    depth, stress, *_ = sheet.points(key)
    if (depth <= 0).all():  # a coordinate that points out of the plate
        depth = -depth
    # FE programs list a node once for each of its elements.
    depth, index = np.unique(depth, return_inverse=True)
    if depth[0] != 0 or len(depth) < 2:
        raise InputError(f"{key}: must start at the surface, depth 0, and have at least two depths")
    return _Path(depth, np.bincount(index, stress) / np.bincount(index))


def _own_peak(sheet: Worksheet, component: str) -> Floats:
    """The peak of the case's load, at which the toe's yielding is taken."""
    if component == "torsion":
        sheet.lack("joint.kf_torsion", "the volumetric method is for opening stress")
    stated = max(len(stated_keys(sheet, kind)) for kind in ("axial", "bending"))
    if stated < 2 and not service_keys(sheet):
        sheet.lack("load.max_stress", "the volumetric Kf depends on the load")
    return sheet.spread(bent_load(sheet).normal.peak)


def plastic_paths(sheet: Worksheet, component: str, nominal: Floats) -> PerJoint[_Path]:
    """The elastic-plastic stress over the nominal one, evenly to a third of the thickness."""
    axial, bending, torsion = (1.0 if kind == component else 0.0 for kind in SUFFIXES)
    ramps = plastic.notch_ramps(sheet, "the volumetric Kf", axial, bending, torsion)
    plastic.refuse_collapse(sheet, plastic.carried_stress(ramps), nominal)

    def path(model: float, stress: float) -> _Path:
        ramp = ramps.items[int(model)]
        depth = np.linspace(0, ramp.depth[-1] / 3, _PLASTIC_DEPTHS)
        return _Path(depth, np.interp(depth, ramp.depth, plastic.plastic_path(ramp, stress)))

    return PerJoint.of(sheet, path, floats(ramps.index), nominal)


def volumetric_stresses(sheet: Worksheet, paths: PerJoint[_Path]) -> tuple[Floats, Floats]:
    """Each joint's effective distance and stress; NaN where the method has no result."""
    weight = sheet.choice("joint.volumetric_weight")

    def solve(path: _Path) -> tuple[float, float]:
        found = gradient.volumetric_stress(*path)
        return (found.distance, getattr(found, weight)) if found else (np.nan, np.nan)

    distance, stress = paths.values(solve)
    return distance, stress


def _volumetric(sheet: Worksheet, paths: PerJoint[_Path]) -> tuple[Floats, str]:
    distance, stress = volumetric_stresses(sheet, paths)
    sheet.reject(
        np.isnan(stress),
        "joint.kf_method",
        "the relative stress gradient has no minimum below the surface, as in a notch that has "
        'hardly yielded, so the volumetric method has no result; try "critical-distance"',
    )
    sheet.step("effective_distance", "X", distance, "mm", source="where s'/s is least")
    sheet.note(
        "the volumetric Kf is that of one load, and is kept when the load is scaled",
        topic=Topic.NOTCH,
    )
    sign = "+" if sheet.choice("joint.volumetric_weight") == "printed" else "-"
    return stress, f"the mean of s (1 {sign} x s'/s) up to X"


def _critical_distance(sheet: Worksheet, key: str, paths: PerJoint[_Path]) -> tuple[Floats, str]:
    length = _critical_length(sheet)
    by_line = sheet.choice("joint.critical_distance_rule") == "line"
    reach = 2 * length if by_line else length / 2
    end = paths.values(lambda path: path.depth[-1])
    cure = "export a longer one" if sheet.has(key) else "lower joint.critical_distance"
    fault = f"the path ends at {{:.3g}} mm, and the method reads it to {{:.3g}} mm; {cure}"
    sheet.reject(reach > end, key, fault, end, reach)
    rule = gradient.line_stress if by_line else gradient.point_stress
    stress = paths.evaluate(lambda path, distance: rule(path.depth, path.stress, distance), length)
    words = "the mean stress over 2 L" if by_line else "the stress at L / 2"
    return stress, f"{words}, Taylor (1999)"


def _critical_length(sheet: Worksheet) -> Floats:
    if sheet.has("joint.critical_distance"):
        return sheet.number("joint.critical_distance")
    reason = "Peterson's material length"
    return sheet.assume("joint.critical_distance", material_length(sheet), reason, "a")


def _point_radius(sheet: Worksheet) -> ActingRadius | None:
    """The toe radius for the point rule, which holds a sharper toe at the worst radius."""
    if sheet.choice("joint.critical_distance_rule") == "line" or has_contour(sheet):
        return None
    return held_radius(sheet, _WORST_RADIUS * _critical_length(sheet))
