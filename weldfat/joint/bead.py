"""A joint's bead: the dimensions that are typed in, and a typical one for each that is not."""

from collections.abc import Sequence

import numpy as np

from weldfat.assumptions import Topic
from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.joint_types import JOINT_TYPES, JointType, RootKind
from weldfat.core.notch.bead import BUTTS, Bead, cap_angle
from weldfat.joint.dimensions import dimension, has_contour, is_known, known, undercut_depth
from weldfat.joint.load.components import is_seam
from weldfat.joint.treatment import toe_treatment, typical_radius
from weldfat.joint.types import has_throats, joint_type, peek_type
from weldfat.worksheet.remarks import Lack
from weldfat.worksheet.sheet import Worksheet, once

_BUTT_ONLY = ("joint.cap_width", "joint.cap_height")
_LEG = "joint.leg_length"
_THROAT = "joint.throat"
_FILLET_ONLY = (_LEG, _THROAT, "joint.attachment_thickness")
_TYPED_KTS = ("joint.kt", "joint.kt_bending", "joint.kt_torsion", "joint.kt_by_load")

_RADIUS_LIMIT = 0.95  # of the largest toe radius that fits a fillet; more is refused
_STAND_IN_RADIUS = 0.9  # of the same, at most, where the drawn bead stands in for a scan
_THROAT_TOLERANCE = 1.1  # a typed throat may be 10 % more than its leg holds
_ANGLE_TOLERANCE = 1  # degrees, by which a typed flank angle may differ from the cap's
_CODE_CHECK_LEG = 0.7  # of the thickness: what a code check assumes of a load-carrying weld
_USUAL_SLIMNESS = 8  # a typical cap's width over its height
_FLUSH_SLIMNESS = 80  # the same for a cap that is ground flush


def joint_bead(sheet: Worksheet, toe_radius: Numbers | None = None) -> Bead:
    """The bead, with `toe_radius` in place of its own if that is given.

    It has the scan's contour, unless that radius or a typed dimension of the toe replaces it.
    """
    bead = _drawn_bead(sheet, toe_radius)
    if toe_radius is None and has_contour(sheet):
        from weldfat.joint.scan.toe import scanned_contour

        return bead._replace(contour=scanned_contour(sheet))
    if bead.type not in BUTTS and not has_contour(sheet):
        _check_radius(sheet, bead)
    return bead


def _drawn_bead(sheet: Worksheet, toe_radius: Numbers | None) -> Bead:
    """The bead from its dimensions alone, without a scan's contour."""
    kind = JOINT_TYPES[sheet.choice("joint.type")]
    thickness = sheet.number("joint.thickness")
    if kind.is_tube and kind.bead is not None and is_seam(sheet):
        sheet.note(
            "the model holds the bending of the tube's wall, so the bead is that of a tee",
            topic=Topic.BEAD,
        )
        kind = JOINT_TYPES["tee"]
    if kind.bead is None:
        raise Lack(f"joint.type: {_no_model(kind)}")
    _warn_of_foreign_keys(sheet, kind)
    radius = sheet.spread(own_toe_radius(sheet) if toe_radius is None else toe_radius)
    zero = sheet.spread(0.0)
    undercut = undercut_depth(sheet, thickness)
    if kind.is_butt:
        angle, width = _cap(sheet, thickness)
        return Bead(kind.bead, thickness, radius, angle, width, zero, zero, undercut=undercut)
    angle, leg = fillet_size(sheet)
    bead = Bead(kind.bead, thickness, radius, angle, leg, zero, zero, undercut=undercut)
    if kind.is_tube:
        bead = bead._replace(outer_diameter=sheet.number("joint.outer_diameter"))
        _check_bore(sheet, bead)
    elif kind.has_gusset_end:  # joint/gusset.py adds what the end does
        bead = bead._replace(attachment_thickness=thickness)
    else:
        bead = bead._replace(attachment_thickness=attachment_thickness(sheet))
    if has_contour(sheet):  # the drawn bead only stands in for it
        fitting = np.minimum(radius, _STAND_IN_RADIUS * bead.largest_toe_radius)
        bead = bead._replace(toe_radius=fitting)
    if kind.root is RootKind.THROATS:
        return bead._replace(penetration=sheet.number("joint.penetration"))
    return bead


def _no_model(kind: JointType) -> str:
    return f"a {kind.name} has no model of its bead; use design-curve, or give joint.kf"


def require_bead_model(sheet: Worksheet) -> None:
    """Refuse a stated type of joint whose bead has no model."""
    kind = peek_type(sheet)
    if kind.name and kind.bead is None:
        raise Lack(f"joint.type: {_no_model(kind)}")


def _warn_of_foreign_keys(sheet: Worksheet, kind: JointType) -> None:
    foreign = list(_FILLET_ONLY if kind.is_butt else _BUTT_ONLY)
    foreign.append("joint.attachment_thickness" if kind.is_tube else "joint.outer_diameter")
    for key in foreign:
        if sheet.has(key):
            sheet.warn(True, f"{key} is no dimension of a {kind.name} joint, and is not used")


def attachment_thickness(sheet: Worksheet) -> Floats:
    return dimension(sheet, "joint.attachment_thickness", sheet.number("joint.thickness"), "t")


def has_fillet_size(sheet: Worksheet) -> bool:
    return sheet.has(_THROAT) or is_known(sheet, _LEG)


def leg_depends_on_method(sheet: Worksheet) -> bool:
    """Whether the leg is assumed, and a code check takes a shorter one than other methods do."""
    return has_throats(sheet) and not has_fillet_size(sheet)


@once
def fillet_size(sheet: Worksheet) -> tuple[Floats, Floats]:
    """A fillet's flank angle in degrees, and its leg along the loaded plate in mm."""
    angle = dimension(sheet, "joint.flank_angle", 45.0, "")
    sine = np.sin(np.radians(angle))
    if sheet.has(_THROAT) and not sheet.has(_LEG):
        return angle, sheet.derive(_LEG, sheet.number(_THROAT) / sine, "aw / sin(th * pi / 180)")
    thickness = sheet.number("joint.thickness")
    if joint_type(sheet).root is not RootKind.THROATS:
        leg = dimension(sheet, _LEG, 0.7 * thickness + 1, "0.7 * t + 1")
    elif sheet.peek("analysis.method") == "design-curve":
        # A design life must hold for a small weld too.
        leg = dimension(sheet, _LEG, _CODE_CHECK_LEG * thickness, f"{_CODE_CHECK_LEG} * t")
    else:
        # The methods that predict a life were measured against tests with this leg.
        leg = dimension(sheet, _LEG, thickness, "t")
    if sheet.has(_THROAT):
        fault = (
            "is more than the {:.3g} mm that a leg_length of {:g} mm holds; give one of the two, "
            "and any penetration as joint.penetration"
        )
        too_thick = floats(sheet.peek(_THROAT)) > _THROAT_TOLERANCE * leg * sine
        sheet.reject(too_thick, _THROAT, fault, leg * sine, leg)
    return angle, leg


def own_toe_radius(sheet: Worksheet) -> Floats:
    """The toe's radius in mm: typed in, fitted to a scan, or typical of its treatment."""
    if sheet.has("joint.toe_radius"):
        return sheet.number("joint.toe_radius")
    # Beside a typed Kt, a blunter toe would only raise the notch sensitivity.
    is_typed = any(sheet.has(key) for key in _TYPED_KTS)
    treatment = "none" if is_typed else toe_treatment(sheet)
    thickness = sheet.number("joint.thickness")
    sheet.used.add("joint.type")  # only a joint of some type has a typical toe
    typical, formula = typical_radius(treatment, thickness)
    if treatment == "none" or is_known(sheet, "joint.toe_radius"):
        return dimension(sheet, "joint.toe_radius", typical, formula)
    if not joint_type(sheet).is_butt:
        _, leg = fillet_size(sheet)
        if (typical > leg).any():  # a small fillet has no room for the usual radius
            typical = np.minimum(typical, np.maximum(leg, 1))
            formula = f"min({formula}, max(l, 1))"
    return sheet.assume("joint.toe_radius", typical, f"typical of {treatment}", formula)


def _cap(sheet: Worksheet, thickness: Floats) -> tuple[Floats, Floats]:
    """A butt's flank angle and cap width, from any two of these and the cap height."""
    width_key, height_key = _BUTT_ONLY
    angle_key = "joint.flank_angle"
    has_width = is_known(sheet, width_key)
    has_height = is_known(sheet, height_key)
    has_angle = is_known(sheet, angle_key)
    if has_angle and has_height and not has_width:
        angle = known(sheet, angle_key)
        width = 2 * known(sheet, height_key) / np.tan(np.radians(angle) / 2)
        return angle, sheet.derive(width_key, width, "2 * h / tan(th * pi / 360)")
    typical = np.minimum(thickness + 6, 0.6 * thickness + 10)
    width = dimension(sheet, width_key, typical, "min(t + 6, 0.6 * t + 10)")
    if has_angle and not has_height:
        return known(sheet, angle_key), width
    is_flush = not has_height and toe_treatment(sheet) == "ground-flush"
    slimness = _FLUSH_SLIMNESS if is_flush else _USUAL_SLIMNESS
    height = dimension(sheet, height_key, width / slimness, f"w / {slimness}")
    angle = cap_angle(width, height)
    fault = "{:g} mm is over half the cap_width of {:g} mm, so the cap would overhang its toe"
    sheet.reject(angle >= 90, height_key, fault, height, width)
    if has_angle:
        fault = "contradicts cap_width and cap_height, which give {:.1f} deg; give two of the three"
        difference = np.abs(known(sheet, angle_key) - angle)
        sheet.reject(difference > _ANGLE_TOLERANCE, angle_key, fault, angle)
        return angle, width
    return sheet.step("flank_angle", "th", angle, "deg", "360 / pi * atan(2 * h / w)"), width


def _check_radius(sheet: Worksheet, bead: Bead) -> None:
    limit = _RADIUS_LIMIT * bead.largest_toe_radius
    sheet.reject(
        bead.toe_radius >= limit,
        "joint.toe_radius",
        "{:g} mm does not fit a leg_length of {:g} mm at a flank_angle of {:g} deg; "
        "it must be under {:.3g} mm",
        bead.toe_radius,
        bead.length,
        bead.flank_angle,
        limit,
    )


def _check_bore(sheet: Worksheet, bead: Bead) -> None:
    sheet.reject(
        bead.thickness >= bead.outer_diameter / 2,
        "joint.thickness",
        "a wall of {:g} mm leaves no bore in an outer_diameter of {:g} mm",
        bead.thickness,
        bead.outer_diameter,
    )


def has_geometry(sheet: Worksheet, component: str = "axial") -> bool:
    """Whether the case describes a bead from which this Kt can be found."""
    kind = peek_type(sheet)
    if kind.bead is None or not sheet.has("joint.thickness"):
        return False
    return component != "torsion" or kind.is_tube


def require_geometry(sheet: Worksheet, purpose: str) -> None:
    for key in ("joint.type", "joint.thickness"):
        if not sheet.has(key):
            sheet.lack(key, f"{purpose} needs the joint's type and thickness")


def required_bead(sheet: Worksheet, purpose: str, radius: Numbers | None = None) -> Bead:
    """The joint's bead, which `purpose` cannot do without."""
    require_geometry(sheet, purpose)
    return joint_bead(sheet, radius)


def check_unmodelled(sheet: Worksheet, factor_keys: Sequence[str]) -> None:
    """Warn that a method which predicts from the bead has no model of this joint's.

    A method that has `factor_keys` declines such a joint, unless the case gives one of them.
    """
    kind = peek_type(sheet)
    if not kind.name or kind.bead is not None:
        return
    lacks_factor = bool(factor_keys) and not any(map(sheet.has, factor_keys))
    sheet.decline(lacks_factor, "joint.type", _no_model(kind))
    unseen = f"a {kind.name} gathers stress that this method does not see; compare design-curve"
    sheet.warn(True, unseen)
