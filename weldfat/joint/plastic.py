"""The elastic-plastic models of a worksheet's joints, and what is read off them."""

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.fe.shape import Mix, NotchRamp, RelaxationRamp, Shape, Steel, StressField
from weldfat.core.notch.bead import Bead
from weldfat.core.notch.multiaxial import von_mises
from weldfat.joint.bead import required_bead
from weldfat.joint.elastic import joint_shapes
from weldfat.joint.load.sides import face_load
from weldfat.joint.material.constants import cyclic_curve
from weldfat.joint.material.properties import has_strength, tensile_strength
from weldfat.joint.residual import initial_residual_stress, is_simulated
from weldfat.joint.types import joint_type
from weldfat.worksheet.budget import admit
from weldfat.worksheet.per_joint import PerJoint, solve_each
from weldfat.worksheet.sheet import Worksheet

SOURCE = "by elastic-plastic finite elements"
_PAST_COLLAPSE = 1e6  # a factor on the strain that stands for growth without bound
_LIMIT_STRAIN = 0.1  # the plastic strain at which the steel stops hardening, at the latest


def notch_ramps(
    sheet: Worksheet,
    purpose: str,
    axial: Numbers,
    bending: Numbers,
    torsion: Numbers,
    *,
    radius: Floats | None = None,
) -> PerJoint[NotchRamp]:
    """Each joint's response to axial, bending and torsion stress in these proportions."""
    from weldfat.core.fe.ramps import notch_ramp

    bead = required_bead(sheet, purpose, radius)
    twisted = sheet.spread(torsion) != 0
    sheet.refuse(
        twisted & (bead.type != "tube-to-plate"), "load.torsion", "needs a tube-to-plate joint"
    )
    size = von_mises(axial + bending, torsion)
    sheet.reject(sheet.spread(size) == 0, "load", "is zero, so it has no direction to be raised in")
    sheet.reject(np.isnan(sheet.spread(size)), "joint.span", "the plate buckles over this span")
    mixes = _mixes(sheet, axial / size, bending / size, torsion / size)
    shapes = _affordable_shapes(sheet, bead, sheet.spread(bending) != 0)
    return solve_each(sheet, "joint", notch_ramp, shapes, _steels(sheet), mixes, reports=True)


def _affordable_shapes(sheet: Worksheet, bead: Bead, bent: Mask) -> PerJoint[Shape]:
    """The shapes to be meshed. Those that would cost too much to solve are refused."""
    from weldfat.core.fe.cost import ramp_cost

    fault = "the yielding toe is a plane model, which cannot see the end of a gusset"
    sheet.decline(joint_type(sheet).has_gusset_end, "joint.type", fault)
    shapes = joint_shapes(sheet, bead)
    is_bent = PerJoint.of(sheet, bool, floats(bent))
    costs: PerJoint[tuple[float, float]] = solve_each(
        sheet, "joint", ramp_cost, shapes, is_bent, cheap=True
    )
    admit(sheet, "joint.mesh_edges", costs, "lower it")
    return shapes


def refuse_collapse(sheet: Worksheet, carried: Floats, nominal: Numbers) -> None:
    sheet.reject(
        nominal > carried * (1 + 1e-9),
        "load",
        "a nominal stress of {:.0f} MPa is past collapse: the joint carries {:.0f} MPa",
        nominal,
        carried,
    )


def carried_stress(ramps: PerJoint[NotchRamp] | PerJoint[RelaxationRamp]) -> Floats:
    """The highest nominal stress that each joint's ramp reached, in MPa."""
    return ramps.values(lambda ramp: ramp.nominal[-1])


def plastic_kt(ramps: PerJoint[NotchRamp], nominal: Numbers) -> Floats:
    return ramps.evaluate(lambda ramp, stress: np.interp(stress, ramp.nominal, ramp.kt), nominal)


def plastic_path(ramp: NotchRamp, nominal: float) -> Floats:
    """The stress over the nominal one at each of the ramp's depths."""
    return np.array([np.interp(nominal, ramp.nominal, ratios) for ratios in ramp.paths])


def plastic_strain(ramps: PerJoint[NotchRamp], nominal: Floats, which: int) -> Floats:
    """One of e1, e2, e3 and the normal strain. Past collapse it grows without bound."""

    def read(ramp: NotchRamp, stress: Floats) -> Floats:
        strain = stress * np.interp(stress, ramp.nominal, ramp.strains[which])
        return floats(np.where(stress > ramp.nominal[-1], _PAST_COLLAPSE * strain, strain))

    return ramps.evaluate(read, nominal)


def relaxation_ramps(sheet: Worksheet, radius: Floats | None) -> PerJoint[RelaxationRamp]:
    """The residual stress that cycles of the shape of the case's load leave at each toe."""
    from weldfat.core.fe.ramps import relaxation_ramp

    bead = required_bead(sheet, 'relaxation = "fe"', radius)
    load = face_load(sheet)
    nominal = load.normal
    is_zero = sheet.spread(load.axial.peak + load.bending.peak) == 0
    sheet.reject(is_zero, "load", "is zero, so nothing relaxes")
    upper = nominal.maximum >= -nominal.minimum
    # The larger tip is loaded first, so it is put in the place of the maximum.
    axial = load.axial.swapped(~upper)
    bending = load.bending.swapped(~upper)
    first = _shares(axial.maximum, bending.maximum, nominal.peak, upper)
    second = _shares(axial.minimum, bending.minimum, nominal.peak, ~upper)
    # The other tip matters only if it lies beyond zero; else it is on the way back there.
    reverses = nominal.maximum * nominal.minimum < 0
    second = [np.where(reverses, share, 0.0) for share in second]
    ramps = solve_each(
        sheet,
        "residual_stress.relaxation",
        relaxation_ramp,
        _affordable_shapes(sheet, bead, sheet.spread(load.bending.peak) != 0),
        _steels(sheet),
        _mixes(sheet, *first),
        _mixes(sheet, *second),
        PerJoint.of(sheet, float, initial_residual_stress(sheet)),
        _residual_fields(sheet),
        reports=True,
    )
    if len(ramps.items) == 1 and np.all(upper):
        sheet.fill_curve("residual_stress.relaxation", *ramps.items[0])
    elif is_simulated(sheet):
        sheet.filled.pop("residual_stress.initial", None)  # a typed value would replace the field
    return ramps


def _shares(axial: Floats, bending: Floats, peak: Floats, pulls: Mask) -> list[Floats]:
    """The two stresses at one tip, over the nominal peak.

    Two that oppose each other could cancel, so their sum is modelled in the ratio of their sizes.
    """
    sizes = np.abs(axial) + np.abs(bending)
    sign = np.where(pulls, 1.0, -1.0)
    whole = np.where(peak == 0, sign, (axial + bending) / peak)
    bending_share = np.abs(bending) / np.where(sizes == 0, 1, sizes)
    return [whole * (1 - bending_share), whole * bending_share]


def _residual_fields(sheet: Worksheet) -> PerJoint[StressField | None]:
    if not is_simulated(sheet):
        return PerJoint.alike(sheet, None)
    from weldfat.core.welding.readings import field_at_worst_toe
    from weldfat.joint.welding.simulation import simulated_welds

    welds = simulated_welds(sheet)
    return PerJoint([field_at_worst_toe(weld) for weld in welds.items], welds.index)


def _mixes(sheet: Worksheet, *stresses: Numbers) -> PerJoint[Mix]:
    """The loads' proportions. They are rounded, so that levels of one shape share a model."""
    rounded = [np.round(stress, 8) + 0.0 for stress in stresses]  # adding zero turns -0.0 into 0.0
    return PerJoint.of(sheet, Mix, *rounded)


def _steels(sheet: Worksheet) -> PerJoint[Steel]:
    """Each joint's cyclic curve, and the stress at which it stops hardening."""
    curve = cyclic_curve(sheet)
    coefficient = curve.strength_coefficient
    exponent = curve.hardening_exponent
    limit = coefficient * _LIMIT_STRAIN**exponent
    if has_strength(sheet):
        limit = np.minimum(limit, tensile_strength(sheet))
    return PerJoint.of(sheet, Steel, curve.elastic_modulus, coefficient, exponent, limit)
