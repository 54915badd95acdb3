"""The simulated weld of each joint, with warnings for what its passes melt and do not."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.fe.cost import weld_cost
from weldfat.core.notch.bead import Bead
from weldfat.core.welding import readings
from weldfat.core.welding.procedure import FILLET_COUNTS, Pass, Procedure, Workpiece
from weldfat.core.welding.simulation import Weld, simulate, weld_area, weld_mesh
from weldfat.errors import InputError
from weldfat.joint.bead import joint_bead, require_geometry
from weldfat.joint.material.metal import require_steel
from weldfat.joint.types import joint_type
from weldfat.joint.welding.procedure import weld_passes, weld_procedures
from weldfat.joint.welding.steel import weld_steels
from weldfat.worksheet.budget import admit
from weldfat.worksheet.per_joint import PerJoint, solve_each
from weldfat.worksheet.sheet import Worksheet, once

# A plate of no stated width is this wide (mm), or so many thicknesses if that is more.
_WIDE_PLATE = 150
_WIDE_PLATE_THICKNESSES = 10
_LEAST_MARGIN = 5  # mm of plate beyond the weld's length and one thickness

# The passes' area over the weld's, beyond which they do not fit it.
_MOST_FILL = 1.2
_LEAST_FILL = 0.9
_LEAST_MOLTEN = 0.5  # the share of its own bead that a pass must melt
# Beyond the root gap, a butt's pool may be two thicknesses wide, but within these limits (mm).
_NARROWEST_SAFE_POOL = 4
_WIDEST_SAFE_POOL = 10
_MOST_ENERGY_ERROR = 0.01


@once
def simulated_welds(sheet: Worksheet) -> PerJoint[Weld]:
    """Each joint's simulation, with warnings for what its passes melted and did not."""
    require_geometry(sheet, "the welding simulation")
    require_steel(sheet, "the welding simulation")
    kind = sheet.choice("joint.type")
    solid = sheet.choice("welding.model") == "solid"
    _require_model(sheet, kind, solid)
    passes, areas = weld_passes(sheet, kind)
    procedures = weld_procedures(sheet, passes, solid)
    steels = weld_steels(sheet)
    pieces = _fitted(sheet, _workpieces(sheet, passes), procedures[0], areas)

    costs = solve_each(sheet, "welding", _cost, pieces, procedures, cheap=True)
    advice = 'lower welding.refinement or plate_length, or use model = "section"'
    admit(sheet, "welding", costs, advice)
    welds = solve_each(sheet, "welding", simulate, pieces, steels, procedures, reports=True)

    solidus = float(sheet.number("welding.steel.solidus").min())
    _warn_of_unmelted_beads(sheet, welds, solidus)
    _warn_of_melting_through(sheet, welds, solidus)
    _state_limits(sheet, welds, solid)
    return welds


def _require_model(sheet: Worksheet, kind: str, solid: bool) -> None:
    """Refuse a joint that has no plane section of its own, and a solid model of fillets."""
    # The passes are known by type, so a type that borrows another's section has none.
    borrows_section = joint_type(sheet).bead not in (None, kind)
    is_plane = not joint_type(sheet).is_tube and not borrows_section
    has_fillets = kind in FILLET_COUNTS
    if not is_plane or (solid and has_fillets):
        advice = 'use model = "section"' if has_fillets else "type the residual stress"
        raise InputError(f"joint.type: this welding model has no {kind} joint; {advice}")


def _cost(piece: Workpiece, procedure: Procedure) -> tuple[float, float]:
    """The megabytes and the seconds that a simulation will take."""
    section, planes = weld_mesh(piece, procedure)
    return weld_cost(len(section.nodes), len(planes), len(procedure.passes))


def _workpieces(sheet: Worksheet, passes: tuple[Pass, ...]) -> PerJoint[Workpiece]:
    bead = joint_bead(sheet, 0.0)  # the simulation's toe is sharp
    width = _plate_width(sheet, bead)
    is_butt = bead.type not in FILLET_COUNTS
    groove: list[Floats] = []  # a fillet has none
    if is_butt:
        groove = [sheet.number("welding.groove_angle"), sheet.number("welding.root_gap")]

    def make(
        thickness: float,
        length: float,
        height: float,
        attachment_thickness: float,
        plate_width: float,
        plate_length: float,
        *groove: float,
    ) -> Workpiece:
        piece = Workpiece(
            bead.type, thickness, length, height, attachment_thickness, plate_width, plate_length
        )
        if not is_butt:
            return piece
        groove_angle, root_gap = groove
        two_sided = passes[-1].side == 1
        return piece._replace(two_sided=two_sided, groove_angle=groove_angle, root_gap=root_gap)

    return PerJoint.of(
        sheet,
        make,
        bead.thickness,
        bead.length,
        bead.height,
        bead.attachment_thickness,
        width,
        sheet.number("welding.plate_length"),
        *groove,
    )


def _plate_width(sheet: Worksheet, bead: Bead) -> Floats:
    key = "welding.plate_width"
    if sheet.has(key):
        width = sheet.number(key)
    else:
        wide = np.maximum(_WIDE_PLATE, _WIDE_PLATE_THICKNESSES * bead.thickness)
        formula = f"max({_WIDE_PLATE}, {_WIDE_PLATE_THICKNESSES} * t)"
        width = sheet.assume(key, wide, "a wide plate", formula)
    least = bead.length + bead.attachment_thickness / 2 + bead.thickness + _LEAST_MARGIN
    sheet.reject(
        width < least,
        key,
        "{:g} mm does not reach past the weld; give at least {:.0f}",
        width,
        least,
    )
    return width


def _fitted(
    sheet: Worksheet, pieces: PerJoint[Workpiece], procedure: Procedure, areas: Floats
) -> PerJoint[Workpiece]:
    """The workpieces, with the weld made smaller where the passes' `areas` cannot fill it."""
    weld_areas = [weld_area(piece, procedure) for piece in pieces.items]
    needed = floats(weld_areas)[pieces.index]
    laid = float(areas.sum())
    if sheet.has("welding.pass.bead_area"):
        sheet.warn(
            laid > _MOST_FILL * needed,
            "the beads' areas add up to {:.0f} mm2, but the weld holds {:.0f}; "
            "they are scaled down",
            laid,
            needed,
        )
    elif sheet.has("welding.filler_temperature"):
        return pieces  # hot filler brings its own heat, so the arc's does not limit the area
    sheet.warn(
        laid < _LEAST_FILL * needed,
        "the passes cannot melt the groove or fillets: they make about {:.0f} of {:.0f} mm2, so a "
        "smaller weld is simulated, with solid metal beneath; add passes or heat",
        laid,
        needed,
    )
    fitted = []
    for piece, area in zip(pieces.items, weld_areas, strict=True):
        area_scale = min(laid / area / _LEAST_FILL, 1)
        fitted.append(piece._replace(scale=area_scale**0.5))
    return PerJoint(fitted, pieces.index)


def _warn_of_unmelted_beads(sheet: Worksheet, welds: PerJoint[Weld], solidus: float) -> None:
    molten = welds.values(lambda weld: readings.molten_shares(weld, solidus))  # by pass and joint
    least = molten.min(axis=0)
    sheet.warn(
        least < _LEAST_MOLTEN,
        "pass {:.0f} cannot melt its part of the groove or fillet: only {:.0%} of its bead melts; "
        "raise its heat input, or narrow its source",
        floats(molten.argmin(axis=0) + 1),
        least,
    )


def _warn_of_melting_through(sheet: Worksheet, welds: PerJoint[Weld], solidus: float) -> None:
    widths = welds.values(lambda weld: readings.through_widths(weld, solidus))  # by pass and joint
    widest = widths.max(axis=0)
    safe: Numbers = 0.0
    if joint_type(sheet).is_butt:
        # A butt's root pass is meant to reach the back; a pool that is too wide there falls out.
        gap = sheet.number("welding.root_gap")
        thickness = sheet.number("joint.thickness")
        safe = gap + np.clip(2 * thickness, _NARROWEST_SAFE_POOL, _WIDEST_SAFE_POOL)
    sheet.warn(
        widest > safe,
        "pass {:.0f} melts through the plate, over {:.1f} mm of its far face; lower its heat input",
        floats(widths.argmax(axis=0) + 1),
        widest,
    )


def _state_limits(sheet: Worksheet, welds: PerJoint[Weld], solid: bool) -> None:
    """Say how far the simulation may be off, and what it leaves out."""
    error = welds.values(lambda weld: weld.energy_balance_error)
    sheet.warn(
        error > _MOST_ENERGY_ERROR,
        "the energy balance is off by {:.1%}; raise welding.refinement",
        error,
    )
    sheet.note("solid-state phase change is not modelled")
    if not solid:
        sheet.note(
            "the section model has no stress across the weld from its being laid in sequence"
        )
