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


def joint_shapes(sheet: Worksheet, bead: Bead, coarsening: int = 1) -> PerJoint[Shape]:
    """The shapes to be meshed, with so many times fewer edges than the case asks for."""
    ratio = bead.toe_radius / bead.thickness
    fault = "r/t = {:.3g} is outside the 0.0005 to 20 that can be meshed"
    sheet.reject(
        ((ratio < 5e-4) | (ratio > 20)) & (not bead.contour), "joint.toe_radius", fault, ratio
    )
    sizes = (bead.length, bead.height, bead.attachment_thickness, bead.outer_diameter / 20)
    largest = np.max(sizes, axis=0) / bead.thickness
    fault = "the weld or attachment is {:.0f} times the thickness, and at most 100 can be meshed"
    sheet.reject(largest > 100, "joint.thickness", fault, largest)

    def make(edges: float, penetration: float, undercut: float, *sizes: float) -> Shape:
        last = penetration, undercut, bead.contour
        return Shape._make((bead.type, *sizes, round(edges / coarsening), *last))

    toe = bead.thickness, bead.toe_radius, bead.flank_angle
    body = bead.length, bead.attachment_thickness, bead.outer_diameter
    edges = sheet.number("joint.mesh_edges")
    return PerJoint.of(sheet, make, edges, bead.penetration, bead.undercut, *toe, *body)


def elastic_models(sheet: Worksheet, bead: Bead, coarsening: int = 1) -> PerJoint["Concentration"]:
    from weldfat.core.fe.elastic import stress_concentration

    return solve_each(sheet, "joint", stress_concentration, joint_shapes(sheet, bead, coarsening))


def joint_models(sheet: Worksheet, bead: Bead, coarsening: int = 1) -> PerJoint["Concentration"]:
    """The same under the joint's nominal stress, which a gusset's end raises."""
    models = elastic_models(sheet, bead, coarsening)
    if not joint_type(sheet).has_gusset_end:
        return models

    def mixed(index: float, *shares: float) -> "Concentration":
        return models.items[int(index)].mixed({"axial": shares[:2], "bending": shares[2:]})

    return PerJoint.of(sheet, mixed, floats(models.index), *section_shares(sheet).reshape(4, -1))
