"""The `kt` command: Kt with its mesh convergence and the stress below the toe, elastic or not."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from weldfat.batch.command import Answer, Command
from weldfat.case.joints import Joints
from weldfat.commands.field_names import is_plastic_kt_step
from weldfat.commands.fields import answer, step_fields
from weldfat.core.arrays import Floats
from weldfat.core.fe.shape import Shape
from weldfat.core.notch.multiaxial import von_mises
from weldfat.joint import plastic
from weldfat.joint.bead import has_geometry, required_bead
from weldfat.joint.elastic import joint_models, joint_shapes
from weldfat.joint.kt import KT, SUFFIXES, BeadKt, bead_kt
from weldfat.joint.load.nominal import nominal_load, record_load
from weldfat.joint.load.sides import bent_load
from weldfat.joint.relaxation import fe_relaxation
from weldfat.joint.residual import has_residual_stress
from weldfat.joint.root import warn_of_unseen_root
from weldfat.results import MeshField
from weldfat.worksheet.per_joint import PerJoint
from weldfat.worksheet.sheet import Worksheet

if TYPE_CHECKING:
    from weldfat.core.fe.elastic import Concentration

_FACTORS = tuple(f"kt{suffix}" for suffix in SUFFIXES.values())
_BEAD = ("toe_radius", "flank_angle")
_COARSENINGS = (4, 2, 1)  # each of the three meshes has so many times fewer edges than the case's
_COARSE_CHANGE_DIVISOR = 8  # the error is at least the change between the coarser meshes over this
_LEAST_ERROR = 0.036  # over the number of edges, it is the least relative error that is claimed


def _kt(sheet: Worksheet) -> Answer:
    warn_of_unseen_root(sheet, "these figures are for the toe")
    typed = [key for key in KT.values() if sheet.has(key)]
    if typed and not has_geometry(sheet):
        for key in typed:
            sheet.number(key)
        return Answer(step_fields(sheet, _FACTORS) | {"kt_method": "given"})
    bead = required_bead(sheet, "Kt")
    for key in typed:
        sheet.warn(True, f"this is the bead's own Kt; other commands use the typed {key} instead")
    components = [component for component in SUFFIXES if has_geometry(sheet, component)]
    method = sheet.choice("joint.kt_method")
    models = []
    if method == "fe":
        models = [joint_models(sheet, bead, coarsening) for coarsening in _COARSENINGS]
    for component in components:
        kt = _solved_kt(models[-1], component) if models else bead_kt(sheet, component)
        sheet.derive(KT[component], kt.values, source=kt.source)
    fields = step_fields(sheet, (*_FACTORS, *_BEAD, "profile_smoothing"))
    fields |= {"kt_method": method, "undercut": sheet.spread(bead.undercut)}
    if not models:
        return Answer(fields)
    edges = sheet.number("joint.mesh_edges")
    errors = [_error(models, component, edges) for component in components]
    source = "from the changes between the three meshes"
    error = sheet.step("mesh_error_percent", "", 100 * np.max(errors, axis=0), "%", source=source)
    tables: dict[str, Callable[[int], Mapping[str, Any]]] = {
        "convergence": lambda joint: _convergence(models, float(edges[joint]), joint),
        "profile": lambda joint: _profile(models[-1][joint]),
    }
    if bead.contour:
        from weldfat.commands.scan import scan_details

        more_fields, more_tables = scan_details(sheet, bead, models[-1])
        fields |= more_fields
        tables |= more_tables
    return Answer(
        fields | {"mesh_error_percent": error},
        tables=tables,
        mesh=lambda: _mesh(joint_shapes(sheet, bead)[0]),
    )


def _solved_kt(models: PerJoint["Concentration"], component: str) -> BeadKt:
    """The model's Kt. It is at least 1, which the plain plate beside the toe has."""
    kt = models.values(lambda model: model.kt[component])
    return BeadKt(np.maximum(kt, 1), "by finite elements")


def _error(models: list[PerJoint["Concentration"]], component: str, edges: Floats) -> Floats:
    """A bound on the relative error. Two meshes can agree by chance, hence the other two terms."""
    coarse, middle, fine = (model.values(lambda result: result.kt[component]) for model in models)
    last_change = np.abs(fine - middle) / fine
    first_change = np.abs(middle - coarse) / fine
    bounds = [last_change, first_change / _COARSE_CHANGE_DIVISOR, _LEAST_ERROR / edges]
    return np.asarray(np.max(bounds, axis=0))


def _convergence(
    models: list[PerJoint["Concentration"]], edges: float, joint: int
) -> dict[str, Any]:
    results = [model[joint] for model in models]
    table: dict[str, Any] = {
        "mesh_edges": [round(edges / coarsening) for coarsening in _COARSENINGS],
        "unknowns": [result.unknowns for result in results],
    }
    for component in results[0].kt:
        table[f"kt{SUFFIXES[component]}"] = [result.kt[component] for result in results]
    return table


def _mesh(shape: Shape) -> MeshField:
    from weldfat.core.fe.elastic import axial_field

    mesh, stress, toe = axial_field(shape)
    points = np.column_stack([mesh.nodes.real, mesh.nodes.imag, np.zeros(len(stress))])
    return MeshField(points, mesh.elements, {"principal_over_nominal": stress}, {}, toe)


def _profile(result: "Concentration") -> dict[str, Any]:
    paths = result.paths
    return {
        "load": [kind for kind, path in paths.items() for _ in path.depth],
        "depth": np.concatenate([path.depth for path in paths.values()]),
        "stress_over_nominal": np.concatenate([path.normal for path in paths.values()]),
        "principal_over_nominal": np.concatenate([path.principal for path in paths.values()]),
    }


def _plastic_kt(sheet: Worksheet) -> Answer:
    stated = nominal_load(sheet)
    load = bent_load(sheet)
    axial = load.axial.peak
    bending = load.bending.peak
    torsion = load.torsion.peak
    ramps = plastic.notch_ramps(sheet, "Kt past yield", axial, bending, torsion)
    nominal = sheet.spread(von_mises(axial + bending, torsion))
    plastic.refuse_collapse(sheet, plastic.carried_stress(ramps), nominal)
    sheet.turn_to_load()
    record_load(sheet, stated)
    step = sheet.step
    source = plastic.SOURCE
    step("nominal_stress", "Sn", nominal, "MPa", source="the peak's von Mises stress")
    step("elastic_kt", "", ramps.values(lambda ramp: ramp.kt[0]), source=source)
    kt = step("plastic_kt", "Kp", plastic.plastic_kt(ramps, nominal), source=source)
    step("local_max_stress", "smax", kt * nominal, "MPa", "Kp * Sn")
    step("local_max_strain", "emax", plastic.plastic_strain(ramps, nominal, 0), source=source)
    if not stated.torsion.peak.any() and has_residual_stress(sheet):
        relaxation = fe_relaxation(sheet)
        relaxation.check(stated.normal)
        left = relaxation.left(stated.normal)
        step("remaining_residual_stress", "sr'", left, "MPa", source=source)

    def profile(joint: int) -> dict[str, Any]:
        ramp = ramps[joint]
        stress = nominal[joint] * plastic.plastic_path(ramp, nominal[joint])
        return {"nominal_stress": nominal[joint], "depth": ramp.depth, "opening_stress": stress}

    return answer(sheet, is_plastic_kt_step, {})._replace(tables={"profile": profile})


ELASTIC_KT = Command(_kt, (*_FACTORS, "kt_method", "mesh_error_percent", *_BEAD, "undercut"))
PLASTIC_KT = Command(
    _plastic_kt,
    (
        "max_stress",
        "nominal_stress",
        "elastic_kt",
        "plastic_kt",
        "local_max_stress",
        "local_max_strain",
    ),
    Joints.by_level,
)
