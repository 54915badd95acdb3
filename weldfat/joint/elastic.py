"""The elastic finite-element model of each joint's bead."""

from typing import TYPE_CHECKING

import numpy as np

from weldfat.core.arrays import floats
from weldfat.core.fe.shape import Shape
from weldfat.core.notch.bead import Bead
from weldfat.joint.gusset import section_shares
from weldfat.joint.types import joint_type
from weldfat.worksheet.per_joint import PerJoint, solve_each
from weldfat.worksheet.sheet import Worksheet

if TYPE_CHECKING:
    from weldfat.core.fe.elastic import Concentration

# The limits of the mesher, in thicknesses.
_SHARPEST_TOE = 5e-4
_BLUNTEST_TOE = 20
_LARGEST_PART = 100
_DIAMETERS_TO_A_PART = 20  # a tube's diameter may be so many times the largest part


def joint_shapes(sheet: Worksheet, bead: Bead, coarsening: int = 1) -> PerJoint[Shape]:
    """The shapes to be meshed, with so many times fewer edges than the case asks for."""
    _refuse_unmeshable(sheet, bead)
    columns = {
        "penetration": bead.penetration,
        "undercut": bead.undercut,
        "thickness": bead.thickness,
        "toe_radius": bead.toe_radius,
        "flank_angle": bead.flank_angle,
        "length": bead.length,
        "attachment_thickness": bead.attachment_thickness,
        "outer_diameter": bead.outer_diameter,
    }

    def make(edges: float, *values: float) -> Shape:
        sizes = dict(zip(columns, values, strict=True))
        return Shape(bead.type, edges=round(edges / coarsening), contour=bead.contour, **sizes)

    return PerJoint.of(sheet, make, sheet.number("joint.mesh_edges"), *columns.values())


def _refuse_unmeshable(sheet: Worksheet, bead: Bead) -> None:
    ratio = bead.toe_radius / bead.thickness
    is_outside = (ratio < _SHARPEST_TOE) | (ratio > _BLUNTEST_TOE)
    fault = "r/t = {:.3g} is outside the 0.0005 to 20 that can be meshed"
    sheet.reject(is_outside & (not bead.contour), "joint.toe_radius", fault, ratio)
    tube = bead.outer_diameter / _DIAMETERS_TO_A_PART
    sizes = (bead.length, bead.height, bead.attachment_thickness, tube)
    largest = np.max(sizes, axis=0) / bead.thickness
    fault = "the weld or attachment is {:.0f} times the thickness, and at most 100 can be meshed"
    sheet.reject(largest > _LARGEST_PART, "joint.thickness", fault, largest)


def elastic_models(sheet: Worksheet, bead: Bead, coarsening: int = 1) -> PerJoint["Concentration"]:
    """The solved model of each joint's plane section."""
    from weldfat.core.fe.elastic import stress_concentration

    return solve_each(sheet, "joint", stress_concentration, joint_shapes(sheet, bead, coarsening))


def joint_models(sheet: Worksheet, bead: Bead, coarsening: int = 1) -> PerJoint["Concentration"]:
    """The elastic models under the joint's nominal stress, which a gusset's end raises."""
    models = elastic_models(sheet, bead, coarsening)
    if not joint_type(sheet).has_gusset_end:
        return models

    def mixed(index: float, *shares: float) -> "Concentration":
        return models.items[int(index)].mixed({"axial": shares[:2], "bending": shares[2:]})

    return PerJoint.of(sheet, mixed, floats(models.index), *section_shares(sheet).reshape(4, -1))
