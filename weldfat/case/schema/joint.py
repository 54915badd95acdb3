"""The `[joint]` and `[residual_stress]` tables of the case file."""

from typing import Annotated as A

from weldfat.case.spec import Curve, Number, Table, Text, choice, length, number, points, stress
from weldfat.core.joint_types import JOINT_TYPES

# The columns of curves: the names that a file may give each, and its unit.
_DEPTHS = ("depth distance x s path length", "mm")
_STRESSES = ("stress opening_stress sxx syy s11 s22 sx sy s1", "MPa")
_LOADS = ("max_stress stress nominal_stress applied_stress", "MPa")


class Joint(Table):
    """The joint's shape, or the notch factors that follow from it."""

    type: A[Text, choice("Kind of joint", *JOINT_TYPES)] = None
    thickness: A[Number, length("Of the loaded plate, or the tube's wall", "t")] = None
    treatment: A[
        str,
        choice("Of the toe", "none", "grinding", "ground-flush", "tig-dressing", "peening", "hfmi"),
    ] = "none"
    toe_radius: A[Number, length("Radius of the weld toe", "r", least=0.005)] = None
    flank_angle: A[
        Number,
        number(
            "Between the weld's face and the plate",
            "deg",
            "th",
            above=0,
            below=90,
            usual=(2, 1e3),
            slip='a bare number is in degrees; write "0.5 rad" for radians',
        ),
    ] = None
    undercut: A[Number, number("Depth of a groove at the toe", "mm", "du", at_least=0)] = None
    cap_width: A[Number, length("Of a butt weld", "w")] = None
    cap_height: A[Number, length("Of a butt weld", "h", least=0.02)] = None
    leg_length: A[Number, length("Of a fillet weld, along the loaded plate", "l")] = None
    throat: A[Number, length("Of a fillet weld, without penetration; or give leg_length", "aw")] = (
        None
    )
    penetration: A[
        float, number("Into the loaded plate, from each face", "mm", "p", at_least=0, below=2e4)
    ] = 0.0
    attachment_thickness: A[Number, length("Of the cross plate, gusset or cover plate", "tp")] = (
        None
    )
    attachment_length: A[Number, length("Of a gusset or an overlap, along the load", "La")] = None
    attachment_faces: A[
        Text, choice("How many of the plate's faces have a gusset", "one", "both")
    ] = None
    loaded_width: A[Number, length("Of the plate that carries a gusset", "Wp")] = None
    attachment_position: A[
        str, choice("On the plate, or within 10 mm of its edge", "face", "edge")
    ] = "face"
    attachment_end: A[
        Text, choice("Of a gusset; sniped is under 45 degrees", "square", "sniped")
    ] = None
    inspection: A[Text, choice("Of a butt weld and its root", "none", "visual", "ndt")] = None
    backing: A[Text, choice("Of a butt weld", "none", "tacked", "fillet-welded", "ceramic")] = None
    fabrication: A[Text, choice("Of a butt weld; shop means welded flat", "site", "shop")] = None
    lap_welds: A[Text, choice("Of a lap joint", "side", "transverse")] = None
    lap_plate: A[Text, choice("The one whose stress the load is", "overlapping", "main")] = None
    outer_diameter: A[Number, length("Of the tube", "D")] = None
    profile: A[
        Curve,
        points(
            "The bead's measured surface, turned any way",
            ("x distance position", "mm"),
            ("y z height", "mm"),
        ),
    ] = None
    profile_smoothing: A[
        Number, number("Its Gaussian length; else from its noise", "mm", "ls", at_least=0, below=2)
    ] = None
    profile_plate: A[
        Text, choice("The end at which its loaded plate is", "left", "right", "top", "bottom")
    ] = None
    axial_misalignment: A[
        Number, number("Offset between the plates' middles", "mm", "eo", at_least=0)
    ] = None
    offset_restraint: A[
        float,
        number(
            "6 for plates free to rotate, down to 3 for restrained ones",
            "",
            "lambda",
            at_least=3,
            below=6.8,
        ),
    ] = 6.0
    angular_misalignment: A[
        Number, number("Kink between the plates", "deg", "alpha", at_least=0, below=20)
    ] = None
    span: A[Number, length("Between the supports on each side of a kink", "span", least=5)] = None
    span_ends: A[str, choice("How those supports hold the plate", "pinned", "fixed")] = "pinned"
    kt: A[Number, number("Kt under axial load", "", "Kt", at_least=1)] = None
    kt_bending: A[Number, number("Kt under bending", "", "KtB", at_least=1)] = None
    kt_torsion: A[Number, number("Kt under torsion", "", "KtT", at_least=1)] = None
    kf: A[Number, number("Kf under axial load", "", "Kf", at_least=1)] = None
    kf_bending: A[Number, number("Kf under bending", "", "KfB", at_least=1)] = None
    kf_torsion: A[Number, number("Kf under torsion", "", "KfT", at_least=1)] = None
    kt_method: A[str, choice("How Kt follows from the bead", "fe", "formula")] = "fe"
    mesh_edges: A[
        float,
        number("Element edges on the toe arc; the whole mesh scales with it", at_least=8, below=65),
    ] = 12.0
    kf_method: A[
        str,
        choice(
            "How Kf is found", "peterson", "neuber", "worst-case", "volumetric", "critical-distance"
        ),
    ] = "peterson"
    stress_path: A[
        Curve, points("Opening stress below the toe under axial load", _DEPTHS, _STRESSES)
    ] = None
    stress_path_bending: A[Curve, points("The same under bending", _DEPTHS, _STRESSES)] = None
    stress_path_torsion: A[
        Curve, points("Shear stress below the toe under torsion", _DEPTHS, _STRESSES)
    ] = None
    stress_path_nominal: A[
        Number, number("The nominal stress of those paths", "MPa", "Snom", above=0)
    ] = None
    critical_distance: A[Number, length("L; else Peterson's length", "L", least=0.005)] = None
    critical_distance_rule: A[
        str, choice("The stress at L/2, or its mean over 2L", "point", "line")
    ] = "point"
    volumetric_weight: A[
        str, choice("1 + x chi, or the higher 1 - x chi", "printed", "pluvinage")
    ] = "printed"
    kt_by_load: A[
        Curve, points("Kt of the yielding toe against nominal stress", _LOADS, ("kt", ""))
    ] = None
    kf_by_load: A[Curve, points("Kf against nominal stress", _LOADS, ("kf", ""))] = None


class ResidualStress(Table):
    """The residual stress across the weld, at the toe."""

    initial: A[Number, stress("Residual stress before any load", "sr")] = None
    condition: A[
        Text,
        choice("Sets it to the yield strength, or a tenth of it", "as-welded", "stress-relieved"),
    ] = None
    rule: A[str, choice("Notch rule for the first peak", "lawrence", "seeger", "reemsnyder")] = (
        "lawrence"
    )

    from_weld: A[
        str, choice("Asks for this result of the welding simulation", "toe-stress", "max-von-mises")
    ] = "toe-stress"
    relaxation: A[
        Curve,
        points(
            "What a load leaves of it; a curve of that against the maximum stress, or",
            _LOADS,
            ("residual_stress remaining remaining_residual_stress residual", "MPa"),
            "yield",
            "none",
            "fe",
        ),
    ] = "yield"
