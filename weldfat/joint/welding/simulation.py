"""The simulated weld of each joint, with warnings for what its passes melt and do not."""

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.fe.cost import weld_cost
from weldfat.core.welding import readings
from weldfat.core.welding.procedure import FILLET_COUNTS, Pass, Procedure, Workpiece
from weldfat.core.welding.simulation import Weld, simulate, weld_area, weld_mesh
from weldfat.errors import InputError
from weldfat.joint.bead import joint_bead, require_geometry
from weldfat.joint.material.properties import require_steel
from weldfat.joint.types import joint_type
from weldfat.joint.welding.procedure import weld_passes, weld_procedures
from weldfat.joint.welding.steel import weld_steels
from weldfat.worksheet.budget import admit
from weldfat.worksheet.per_joint import PerJoint, solve_each
from weldfat.worksheet.sheet import Worksheet, once


@once
def simulated_welds(sheet: Worksheet) -> PerJoint[Weld]:
    """Each joint's simulation, with warnings for what its passes melted and did not."""
    require_geometry(sheet, "the welding simulation")
    require_steel(sheet, "the welding simulation")
    kind = sheet.choice("joint.type")
    solid = sheet.choice("welding.model") == "solid"
    # The passes are known by type, so a type that borrows another's section has none.
    borrows_section = joint_type(sheet).bead not in (None, kind)
    is_plane = not joint_type(sheet).is_tube and not borrows_section
    if not is_plane or (solid and kind in FILLET_COUNTS):
        raise InputError(
            f"joint.type: this welding model has no {kind} joint; "
            + ('use model = "section"' if kind in FILLET_COUNTS else "type the residual stress")
        )
    passes, areas = weld_passes(sheet, kind)
    procedures, steels = weld_procedures(sheet, passes, solid), weld_steels(sheet)
    pieces = _fitted(sheet, _workpieces(sheet, passes), procedures[0], areas)
    advice = 'lower welding.refinement or plate_length, or use model = "section"'
    admit(
        sheet,
        "welding",
        solve_each(sheet, "welding", _cost, pieces, procedures, cheap=True),
        advice,
    )
    welds = solve_each(sheet, "welding", simulate, pieces, steels, procedures, reports=True)
    _check(sheet, welds, solid)
    return welds


def _cost(piece: Workpiece, procedure: Procedure) -> tuple[float, float]:
    section, planes = weld_mesh(piece, procedure)
    return weld_cost(len(section.nodes), len(planes), len(procedure.passes))


def _workpieces(sheet: Worksheet, passes: tuple[Pass, ...]) -> PerJoint[Workpiece]:
    bead, key = joint_bead(sheet, 0.0), "welding.plate_width"
    if sheet.has(key):
        width = sheet.number(key)
    else:
        width = sheet.assume(
            key, np.maximum(150, 10 * bead.thickness), "a wide plate", "max(150, 10 * t)"
        )
    least = bead.length + bead.attachment_thickness / 2 + bead.thickness + 5
    sheet.reject(
        width < least,
        key,
        "{:g} mm does not reach past the weld; give at least {:.0f}",
        width,
        least,
    )
    two_sided = bead.type not in FILLET_COUNTS and passes[-1].side == 1
    groove = (
        [60.0, 2.0]
        if bead.type in FILLET_COUNTS
        else [sheet.number(f"welding.{k}") for k in ("groove_angle", "root_gap")]
    )

    def make(t: float, length: float, height: float, wall: float, *plate: float) -> Workpiece:
        return Workpiece(
            bead.type, t, length, height, wall, plate[0], plate[1], two_sided, plate[2], plate[3]
        )

    sizes = bead.thickness, bead.length, bead.height, bead.attachment_thickness
    return PerJoint.of(sheet, make, *sizes, width, sheet.number("welding.plate_length"), *groove)


def _fitted(
    sheet: Worksheet, pieces: PerJoint[Workpiece], procedure: Procedure, areas: Floats
) -> PerJoint[Workpiece]:
    """The workpieces, with the weld made smaller where the passes cannot fill it."""
    holds = [weld_area(piece, procedure) for piece in pieces.items]
    needed, laid = floats(holds)[pieces.index], float(areas.sum())
    typed = sheet.has("welding.pass.bead_area")
    if typed:
        spare = (
            "the beads' areas add up to {:.0f} mm2, but the weld holds {:.0f}; they are scaled down"
        )
        sheet.warn(laid > 1.2 * needed, spare, laid, needed)
    elif sheet.has("welding.filler_temperature"):
        return pieces
    sheet.warn(
        laid < 0.9 * needed,
        "the passes cannot melt the groove or fillets: they make about {:.0f} of {:.0f} mm2, so a "
        "smaller weld is simulated, with solid metal beneath; add passes or heat",
        laid,
        needed,
    )
    items = [
        piece._replace(scale=min(laid / area / 0.9, 1) ** 0.5)
        for piece, area in zip(pieces.items, holds, strict=True)
    ]
    return PerJoint(items, pieces.index)


def _check(sheet: Worksheet, welds: PerJoint[Weld], solid: bool) -> None:
    solidus = float(sheet.number("welding.steel.solidus").min())
    molten = welds.values(lambda weld: readings.molten_shares(weld, solidus))
    sheet.warn(
        molten.min(axis=0) < 0.5,
        "pass {:.0f} cannot melt its part of the groove or fillet: only {:.0%} of its bead melts; "
        "raise its heat input, or narrow its source",
        floats(molten.argmin(axis=0) + 1),
        molten.min(axis=0),
    )
    through = welds.values(lambda weld: readings.through_widths(weld, solidus))
    butt = joint_type(sheet).is_butt
    # A butt's root pass is meant to reach the back; a pool that is too wide there falls out.
    safe = (
        sheet.number("welding.root_gap") + np.clip(2 * sheet.number("joint.thickness"), 4, 10)
        if butt
        else 0
    )
    sheet.warn(
        through.max(axis=0) > safe,
        "pass {:.0f} melts through the plate, over {:.1f} mm of its far face; lower its heat input",
        floats(through.argmax(axis=0) + 1),
        through.max(axis=0),
    )
    error = welds.values(lambda weld: weld.energy_balance_error)
    sheet.warn(error > 0.01, "the energy balance is off by {:.1%}; raise welding.refinement", error)
    sheet.note("solid-state phase change is not modelled")
    if not solid:
        sheet.note(
            "the section model has no stress across the weld from its being laid in sequence"
        )
