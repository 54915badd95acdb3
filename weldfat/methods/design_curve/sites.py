"""The sites that a code checks in a joint, each by the code's own rule."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.codes.aashto import aashto_root_share
from weldfat.core.codes.detail import Detail
from weldfat.core.joint_types import RootKind
from weldfat.core.notch.root import Root
from weldfat.joint.load.components import is_loaded, is_seam
from weldfat.joint.load.nominal import joint_service, nominal_load
from weldfat.joint.load.sides import is_disproportionate
from weldfat.joint.root import states_root, warn_of_unseen_root, weld_root
from weldfat.joint.types import has_throats, joint_type, welded_as
from weldfat.methods.design_curve import factors, local_stress, options, selection
from weldfat.methods.design_curve.edition import case_edition
from weldfat.methods.design_curve.improvement import toe_improvement
from weldfat.methods.design_curve.model import Check, NormalStress, Site
from weldfat.worksheet.sheet import Worksheet

_ROOT_DETAIL = "design_curve.root_detail"
_STRESS_TYPE = "design_curve.stress_type"

_CODES_WITH_SHEAR = ("iiw", "en-1993")
# AASHTO's root takes the plate's category times a factor, and a user's own curve has no classes.
_CODES_WITHOUT_ROOT_CLASS = ("aashto", "user")
_OUT_OF_PHASE_COMPARISON = 0.5  # IIW's limit on the sum of squares, which is 1 for loads in phase


def joint_sites(sheet: Worksheet, code: str) -> dict[str, Site]:
    """The joint's toe, its root, or both, in that order."""
    has_normal = is_loaded(sheet, "axial") or is_loaded(sheet, "bending")
    shear = _shear_check(sheet, code, has_normal)
    is_on_throat = has_normal and _load_is_throat_stress(sheet, code)
    normal = _toe_stress(sheet, code, is_on_throat) if has_normal else None
    toe = _with_phase(sheet, Site(normal, shear, adds_damages=code == "en-1993"))
    if is_on_throat:
        sheet.warn(
            True,
            "the detail is a root's class and no throat is given, so the load is read as the "
            "throat stress, and the toe is not checked; for the plate's stress give joint.throat",
        )
        return {"root": toe}
    root = _root(sheet, code, toe)
    if root is None:
        return {"toe": toe}
    return {"toe": toe, "root": root}


def _shear_check(sheet: Worksheet, code: str, has_normal: bool) -> Check | None:
    """The toe's check for shear, if any joint has shear or the load has nothing else."""
    has_shear = nominal_load(sheet, True).torsion.peak > sheet.spread(0.0)
    needs_check = has_shear | (not has_normal)
    if code not in _CODES_WITH_SHEAR:
        fault = f"{code} has no shear curve here; use iiw or en-1993"
        sheet.refuse(needs_check, "load.torsion", fault)
    if not needs_check.any():
        return None
    detail = selection.shear_detail(sheet, code, is_alone=not has_normal)
    return _check(sheet, detail, _recorded_level(sheet, detail, "shear_survival_factor", "fsT"))


def _with_phase(sheet: Worksheet, site: Site) -> Site:
    """The site with the code's rule for normal and shear stress that are out of proportion."""
    is_shifted = is_disproportionate(sheet)
    if not is_shifted.any():
        return site
    if site.adds_damages:
        sheet.warn(
            is_shifted,
            "EN ignores phase, yet loads out of phase can be four times as harmful; compare iiw",
        )
        return site
    comparison = np.where(is_shifted, _OUT_OF_PHASE_COMPARISON, 1.0)
    comparison = sheet.step("comparison_value", "CV", comparison, source="IIW's")
    return site._replace(comparison=comparison)


def _check(sheet: Worksheet, detail: Detail, factor: Floats) -> Check:
    service = joint_service(sheet)
    return Check(detail, factor, is_unbounded=service is not None and service.is_unbounded)


def _load_is_throat_stress(sheet: Worksheet, code: str) -> bool:
    """Whether a load-carrying joint is described by nothing but the class of its root.

    Such a case was written with the stress on the throat as its load.
    """
    if joint_type(sheet).root is not RootKind.THROATS:
        return False
    if states_root(sheet) or sheet.has(_ROOT_DETAIL) or is_seam(sheet):
        return False
    if code in _CODES_WITHOUT_ROOT_CLASS:
        return False
    return selection.typed_name(sheet) == case_edition(sheet).curves.root


def _level(sheet: Worksheet, survival_factor: Numbers) -> Floats:
    """The factor on the stress for safety, survival and temperature."""
    return options.partial_factor(sheet) / (survival_factor * options.temperature_factor(sheet))


def _recorded_level(sheet: Worksheet, detail: Detail, name: str, symbol: str) -> Floats:
    """The level for a class, with its factor for survival recorded under this name and symbol."""
    survival_factor = factors.survival_factor(sheet, detail)
    if np.all(survival_factor == 1):
        sheet.step(name, symbol, 1.0, source="the design curve as it stands")
    else:
        formula = f"10^((2 - z) * SD / {detail.curve.slopes[0]:g})"
        sheet.step(name, symbol, survival_factor, formula=formula)
    return _level(sheet, survival_factor)


def _quiet_level(sheet: Worksheet, detail: Detail) -> Floats:
    """The level for a second class, whose scatter must not replace the toe's in the working."""
    quiet = sheet.varied({})
    return _level(quiet, factors.survival_factor(quiet, detail))


def _toe_stress(sheet: Worksheet, code: str, is_on_throat: bool) -> NormalStress:
    """The check for normal stress on the joint's own class."""
    detail = selection.normal_detail(sheet, code)
    local = local_stress.stress_factors(sheet, code)
    improvement = None if is_on_throat else toe_improvement(sheet, code, detail)
    is_dressed = improvement is not None and improvement.is_dressing
    thickness_factor = factors.thickness_factor(sheet, code, detail, is_dressed)
    level = _recorded_level(sheet, detail, "survival_factor", "fs")
    return NormalStress(
        check=_check(sheet, detail, level / thickness_factor),
        axial=local.axial,
        bending=local.bending,
        least_misalignment=local_stress.least_misalignment(sheet, detail),
        improvement=improvement,
        parent=_parent_check(sheet, code, local.axial),
        relief=options.relief(sheet, is_improved=improvement is not None),
        sense=sheet.side.sense,
    )


def _parent_check(sheet: Worksheet, code: str, local_factor: Numbers) -> Check | None:
    """The parent metal's check. It sees a hot-spot stress, but not that of a notch."""
    name = case_edition(sheet).curves.parent
    if not name:
        return None
    detail = selection.code_details(sheet, code)[name]
    factor = local_factor if sheet.choice(_STRESS_TYPE) == "hot-spot" else 1.0
    return Check(detail, factor * _quiet_level(sheet, detail))


def _root(sheet: Worksheet, code: str, toe: Site) -> Site | None:
    """The root, if it can be checked.

    On a class of its own, it takes none of the toe's treatment, local stress or thickness rule.
    """
    has_typed_class = sheet.has(_ROOT_DETAIL) and not is_seam(sheet)
    if welded_as(sheet).root is RootKind.BUTT and toe.normal is not None:
        if has_typed_class:
            return toe._replace(normal=NormalStress(_root_check(sheet, code)))
        if sheet.choice(_STRESS_TYPE) == "nominal":
            return _root_of_same_class(sheet, code, toe)
    has_class = has_typed_class or code != "user"
    root = weld_root(sheet) if has_class else None
    if root is None:
        _warn_of_root(sheet, code)
        return None
    return _root_between_fillets(sheet, code, toe, root)


def _root_of_same_class(sheet: Worksheet, code: str, toe: Site) -> Site:
    """The classes of a one-sided butt are those of its root, which no treatment reaches."""
    assert toe.normal is not None
    is_roots_own = not sheet.has("design_curve.detail")  # a rule gives the root's class
    if code not in _CODES_WITHOUT_ROOT_CLASS:
        lowest = selection.code_details(sheet, code)[case_edition(sheet).curves.root]
        is_roots_own = is_roots_own or toe.normal.check.detail is lowest
    unknown = f"the root is not checked on a class of its own, and {welded_as(sheet).root_risk}"
    sheet.warn(not is_roots_own, f"{unknown}; give {_ROOT_DETAIL}")
    return toe._replace(normal=toe.normal._replace(improvement=None))


def _root_between_fillets(sheet: Worksheet, code: str, toe: Site, root: Root) -> Site:
    """The root of a load-carrying joint, under each kind of stress that its toe has."""
    sheet.step("effective_throat", "ae", root.effective_throat, "mm", source="with penetration")
    normal = None
    if toe.normal is not None:
        normal = _root_stress(sheet, code, root)
    shear = None
    if toe.shear is not None:
        curves = case_edition(sheet).curves
        detail = curves.shear[curves.fillet_shear]
        shear = _check(sheet, detail, root.stress_factor * _quiet_level(sheet, detail))
    return toe._replace(normal=normal, shear=shear, is_between_fillets=True)


def _root_check(sheet: Worksheet, code: str) -> Check:
    """The root's own class, with the code's factors for that class."""
    detail = selection.root_detail(sheet, code)
    without_toes_keys = sheet.varied({"design_curve.thickness_exponent": None, _STRESS_TYPE: None})
    thickness_factor = factors.thickness_factor(without_toes_keys, code, detail, is_dressed=False)
    factor = _quiet_level(sheet, detail) / thickness_factor
    source = "safety, survival and thickness, as the code has them for the root's class"
    return _check(sheet, detail, sheet.step("root_factor", "fw", factor, source=source))


def _root_stress(sheet: Worksheet, code: str, root: Root) -> NormalStress:
    """The check for normal stress in the throats of two fillet welds."""
    check = _root_check(sheet, code)
    if code == "aashto" and not sheet.has(_ROOT_DETAIL):
        return _aashto_root_stress(sheet, check, root)
    formula = "t / (2 * ae)" if root.exists.all() else ""
    axial = sheet.step(
        "root_stress_factor", "kw", root.stress_factor, formula=formula, source="on the throats"
    )
    return NormalStress(check, axial=axial, bending=axial * root.bending_share)


def _aashto_root_stress(sheet: Worksheet, check: Check, root: Root) -> NormalStress:
    """AASHTO checks the root on the plate's stress. A root that is fused through takes none."""
    factor = np.where(root.exists, 1 / aashto_root_share(root), 0.0)
    source = "1 over AASHTO's factor on category C (unconfirmed), with no threshold"
    factor = sheet.step("root_stress_factor", "kw", factor, source=source)
    no_threshold = Detail(check.detail.variable_curve, log_life_sd=None)
    return NormalStress(check._replace(detail=no_threshold), axial=factor, bending=factor)


def _warn_of_root(sheet: Worksheet, code: str) -> None:
    if joint_type(sheet).root is RootKind.UNMODELLED:
        advice = "check it as a case of its own, with the stress on the throat"
    elif has_throats(sheet) and code != "user":
        advice = "give joint.thickness and joint.throat"
    else:
        advice = f"give {_ROOT_DETAIL}"
    warn_of_unseen_root(sheet, advice)
