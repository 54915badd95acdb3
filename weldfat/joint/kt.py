"""A joint's Kt for each kind of load: typed in, or from its bead."""

from typing import NamedTuple, NoReturn

import numpy as np

from weldfat.case.keys import KEYS
from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import NOMINAL, Weights
from weldfat.core.notch.bead import Bead
from weldfat.joint.bead import has_geometry, own_toe_radius, require_bead_model, required_bead
from weldfat.joint.dimensions import has_contour
from weldfat.joint.load.components import is_loaded
from weldfat.joint.types import joint_type
from weldfat.worksheet.sheet import Worksheet

SUFFIXES = {"axial": "", "bending": "_bending", "torsion": "_torsion"}
# The keys for each kind of load.
KT = {component: f"joint.kt{suffix}" for component, suffix in SUFFIXES.items()}
KF = {component: f"joint.kf{suffix}" for component, suffix in SUFFIXES.items()}
STRESS_PATH = {component: f"joint.stress_path{suffix}" for component, suffix in SUFFIXES.items()}

_RADIUS_TOLERANCE = 0.3  # the share by which a typed Kt's radius may miss the one that is needed
_SCAN_ROUGHNESS = 0.05  # mm of undercut that a formula may ignore in a scanned toe

_ANTHES = "Anthes et al. (1993)"
_CRUCIFORM = "Ushirokawa and Nakayama (1983)"
_KIYAK = "Kiyak et al. (2016)"
# The sources of each type's formulas: for axial load, then for bending.
FORMULA_SOURCES = {
    "butt": (_ANTHES, _ANTHES),
    "single-butt": (_ANTHES, _ANTHES),
    "tee": ("Monahan (1995)", "Niu and Glinka (1987)"),
    "cruciform": (_CRUCIFORM, _KIYAK),
    "load-carrying-cruciform": (f"{_CRUCIFORM} with Lawrence's root factor", _KIYAK),
}


class BeadKt(NamedTuple):
    """Kt of each joint's bead, and how it was found."""

    values: Floats
    source: str
    is_interpolated: bool = False


def has_kt(sheet: Worksheet, component: str) -> bool:
    return sheet.has(KT[component]) or has_geometry(sheet, component)


def joint_kt(sheet: Worksheet, component: str) -> Floats:
    """Kt at the joint's own toe radius."""
    key = KT[component]
    if sheet.has(key):
        return sheet.number(key)
    kt = bead_kt(sheet, component)
    return sheet.derive(key, kt.values, source=kt.source)


def kt_weights(sheet: Worksheet) -> Weights:
    """How axial and bending stress add at the toe, for a method that has no factor for each."""
    components = ("axial", "bending")
    if not all(is_loaded(sheet, c) and has_kt(sheet, c) for c in components):
        return NOMINAL
    quiet = sheet.varied({})  # the method's own result does not follow from these
    return Weights(joint_kt(quiet, "axial"), joint_kt(quiet, "bending"))


def kt_at_radius(sheet: Worksheet, component: str, radius: Numbers, what: str) -> Floats:
    """Kt at a toe radius that a method prescribes. A typed Kt is moved there as the bead's is."""
    key = KT[component]
    share = floats(1.0)
    if sheet.has(key):
        own = sheet.number("joint.toe_radius") if sheet.has("joint.toe_radius") else radius
        if not has_geometry(sheet, component) or np.all(own == radius):
            fault = f"{key} is for a toe radius of {{:g}} mm, but {what} needs it at {{:.3g}} mm"
            difference = np.abs(sheet.spread(own / radius - 1))
            sheet.warn(difference > _RADIUS_TOLERANCE, fault, own, radius)
            return sheet.number(key)
        share = sheet.number(key) / bead_kt(sheet, component).values
    kt = bead_kt(sheet, component, radius)
    source = f"{kt.source}, at the radius of {what}"
    if sheet.has(key):
        source += f", in proportion to {key}"
    name = f"kt{SUFFIXES[component]}"
    return sheet.step(name, KEYS[key].symbol, np.maximum(kt.values * share, 1), source=source)


def bead_kt(sheet: Worksheet, component: str, radius: Numbers | None = None) -> BeadKt:
    """Kt from the bead by the case's `kt_method`, at this toe radius or else at its own."""
    if not has_geometry(sheet, component):
        _ask_for_kt(sheet, component)
    if radius is not None and has_contour(sheet):
        return _of_scan_at(sheet, component, radius)
    return _of_bead(sheet, component, required_bead(sheet, "Kt", radius))


def _ask_for_kt(sheet: Worksheet, component: str) -> NoReturn:
    """Refuse a case that has neither this Kt nor a bead, and say what it could give."""
    kt_key = KT[component]
    kf_key = KF[component]
    if component == "torsion":
        shape = 'joint.type = "tube-to-plate"'
    else:
        require_bead_model(sheet)
        if sheet.has("joint.type"):
            sheet.lack("joint.thickness", f"Kt needs it; or give {kt_key} or {kf_key}")
        shape = "joint.type"
    sheet.lack(kt_key, f"give it, or {kf_key}, or {shape} and joint.thickness")


def _of_scan_at(sheet: Worksheet, component: str, radius: Numbers) -> BeadKt:
    """A scan has one radius. Its Kt is moved to another as that of a drawn bead would be."""
    own = _of_bead(sheet, component, required_bead(sheet, "Kt"))
    quiet = sheet.varied({})

    def drawn_with(toe_radius: Numbers) -> BeadKt:
        bead = required_bead(quiet, "Kt", toe_radius)._replace(undercut=0.0)
        return _of_bead(quiet, component, bead)

    moved = drawn_with(radius)
    fitted = drawn_with(own_toe_radius(quiet))
    return own._replace(values=np.maximum(own.values * moved.values / fitted.values, 1))


def _of_bead(sheet: Worksheet, component: str, bead: Bead) -> BeadKt:
    if not joint_type(sheet).has_gusset_end:
        return _section_kt(sheet, component, bead)
    from weldfat.joint.gusset import at_gusset

    axial = _section_kt(sheet, "axial", bead)
    bending = _section_kt(sheet, "bending", bead)
    pulled, bent = at_gusset(sheet, axial.values, bending.values)
    source = f"{axial.source}, on the structural stress at the gusset's end"
    return BeadKt(bent if component == "bending" else pulled, source, axial.is_interpolated)


def _section_kt(sheet: Worksheet, component: str, bead: Bead) -> BeadKt:
    if sheet.choice("joint.kt_method") == "formula":
        return _by_formula(sheet, component, bead)
    from weldfat.joint.concentration import section_of

    section = section_of(sheet, bead)
    sheet.label("kt_method", np.array(section.method, dtype=object))
    source = section.source
    if bead.contour:
        source += " on the scan's contour"
    kt = np.maximum(section.kt[component], 1)  # the plain plate beside the toe has 1
    return BeadKt(kt, source, section.is_interpolated)


def _by_formula(sheet: Worksheet, component: str, bead: Bead) -> BeadKt:
    from weldfat.core.notch.kt_formulas import KT_FORMULAS

    if bead.type not in KT_FORMULAS:
        sheet.lack(KT[component], f"there is no formula for a {bead.type} joint; use fe")
    fault = "no formula has an undercut; use fe"
    ignored = _SCAN_ROUGHNESS if sheet.has("joint.profile") else 0.0
    sheet.reject(floats(bead.undercut) > ignored, "joint.kt_method", fault)
    sheet.label("kt_method", np.array("formula", dtype=object))
    formula = KT_FORMULAS[bead.type][component]
    axial_source, bending_source = FORMULA_SOURCES[bead.type]
    source = bending_source if component == "bending" else axial_source
    flattest, steepest = formula.angles
    sharpest, roundest = formula.radii
    angle = bead.flank_angle
    ratio = bead.toe_radius / bead.thickness
    sheet.warn(
        (angle < flattest) | (angle > steepest) | (ratio < sharpest) | (ratio > roundest),
        f"the Kt of {source} holds for flank angles of {flattest} to {steepest} deg and "
        f"r/t of {sharpest} to {roundest}, not for {{:.0f}} deg and {{:.3g}}",
        angle,
        ratio,
    )
    kt = formula.kt(bead)
    sheet.reject(~(kt >= 1), KT[component], f"{source} give {{:.3g}} here", kt)
    return BeadKt(kt, source)
