"""The sites that a code checks in a joint, each by the code's own rule."""

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.codes.aashto import aashto_root_share
from weldfat.core.codes.detail import Detail
from weldfat.core.joint_types import RootKind
from weldfat.core.notch.root import Root
from weldfat.joint.load.components import is_loaded, is_seam
from weldfat.joint.load.nominal import joint_service, nominal_load
from weldfat.joint.load.sides import is_disproportionate
from weldfat.joint.root import states_root, warn_of_unseen_root, weld_root
from weldfat.joint.types import has_throats, joint_type, welded_as
from weldfat.methods.design_curve import factors, options, selection
from weldfat.methods.design_curve.edition import case_edition
from weldfat.methods.design_curve.improvement import toe_improvement
from weldfat.methods.design_curve.model import Check, NormalStress, Site
from weldfat.worksheet.sheet import Worksheet

_ROOT_DETAIL = "design_curve.root_detail"


def joint_sites(sheet: Worksheet, code: str) -> dict[str, Site]:
    has_normal = is_loaded(sheet, "axial") or is_loaded(sheet, "bending")
    twisted = (nominal_load(sheet, True).torsion.peak > sheet.spread(0.0)) | (not has_normal)
    fault = f"{code} has no shear curve here; use iiw or en-1993"
    sheet.decline(twisted & (code not in ("iiw", "en-1993")), "load.torsion", fault)
    shear = None
    if twisted.any():
        detail = selection.shear_detail(sheet, code, alone=not has_normal)
        shear = _check(sheet, detail, _level(sheet, detail, "shear_survival_factor", "fsT"))
    on_throat = has_normal and _load_is_throat_stress(sheet, code)
    toe = Site(_toe(sheet, code, on_throat) if has_normal else None, shear, code == "en-1993")
    if (shifted := is_disproportionate(sheet)).any():
        ignored = (
            "EN ignores phase, yet loads out of phase can be four times as harmful; compare iiw"
        )
        sheet.warn(shifted & toe.adds_damages, ignored)
        if not toe.adds_damages:
            value = np.where(shifted, 0.5, 1.0)
            toe = toe._replace(
                comparison=sheet.step("comparison_value", "CV", value, source="IIW's")
            )
    if on_throat:
        sheet.warn(
            True,
            "the detail is a root's class and no throat is given, so the load is read as the "
            "throat stress, and the toe is not checked; for the plate's stress give joint.throat",
        )
        return {"root": toe}
    root = _root(sheet, code, toe)
    return {"toe": toe} if root is None else {"toe": toe, "root": root}


def _check(sheet: Worksheet, detail: Detail, factor: Floats) -> Check:
    service = joint_service(sheet)
    return Check(detail, factor, service is not None and service.is_unbounded)


def _load_is_throat_stress(sheet: Worksheet, code: str) -> bool:
    """A case that names only the root's class of a load-carrying joint was written that way."""
    if (
        joint_type(sheet).root is not RootKind.THROATS
        or states_root(sheet)
        or sheet.has(_ROOT_DETAIL)
    ):
        return False
    if is_seam(sheet):
        return False
    root = case_edition(sheet).curves.root
    return code not in ("aashto", "user") and selection.typed_name(sheet) == root


def _level(sheet: Worksheet, detail: Detail, name: str, symbol: str) -> Floats:
    """The factor on the stress for safety and survival. The latter is a step of this name."""
    shift = factors.survival_factor(sheet, detail)
    if np.all(shift == 1):
        sheet.step(name, symbol, 1.0, source="the design curve as it stands")
    else:
        sheet.step(name, symbol, shift, formula=f"10^((2 - z) * SD / {detail.curve.slopes[0]:g})")
    return options.partial_factor(sheet) / (shift * options.temperature_factor(sheet))


def _quiet_level(sheet: Worksheet, detail: Detail) -> Floats:
    """The same for a second curve, whose scatter must not replace the toe's in the working."""
    return _level(sheet.varied({}), detail, "", "")


def _toe(sheet: Worksheet, code: str, on_throat: bool) -> NormalStress:
    detail = selection.normal_detail(sheet, code)
    axial, bending = factors.stress_factors(sheet, code)
    improvement = None if on_throat else toe_improvement(sheet, code, detail)
    dressed = improvement is not None and improvement.name in (
        "grinding",
        "tig-dressing",
        "ground-flush",
    )
    thickness = factors.thickness_factor(sheet, code, detail, dressed)
    check = _check(sheet, detail, _level(sheet, detail, "survival_factor", "fs") / thickness)
    least, parent = factors.least_misalignment(sheet), None
    if name := case_edition(sheet).curves.parent:
        best = selection.code_details(sheet, code)[name]
        local = axial if sheet.choice("design_curve.stress_type") == "hot-spot" else 1.0
        parent = Check(best, local * _quiet_level(sheet, best))
    relief = options.relief(sheet, bool(improvement))
    return NormalStress(check, axial, bending, least, improvement, parent, relief, sheet.side.sense)


def _root(sheet: Worksheet, code: str, toe: Site) -> Site | None:
    """No treatment, local stress or thickness rule of the toe's carries over to it."""
    is_typed = sheet.has(_ROOT_DETAIL) and not is_seam(sheet)
    if welded_as(sheet).root is RootKind.BUTT and toe.normal:
        if is_typed:
            return toe._replace(normal=NormalStress(_root_check(sheet, code)))
        if sheet.choice("design_curve.stress_type") == "nominal":
            return _root_of_same_class(sheet, code, toe)
    root = weld_root(sheet) if code != "user" or is_typed else None
    if root is None:
        _warn_of_root(sheet, code)
        return None
    sheet.step("effective_throat", "ae", root.effective_throat, "mm", source="with penetration")
    normal = _root_stress(sheet, code, root) if toe.normal else None
    shear = None
    if toe.shear is not None:
        _, detail = case_edition(sheet).curves.shear.values()
        shear = _check(sheet, detail, root.stress_factor * _quiet_level(sheet, detail))
    return toe._replace(normal=normal, shear=shear)


def _root_of_same_class(sheet: Worksheet, code: str, toe: Site) -> Site:
    """The classes of a one-sided butt are those of its root, which no treatment reaches."""
    assert toe.normal is not None
    is_roots_own = not sheet.has("design_curve.detail")  # a rule gives the root's class
    if code not in ("aashto", "user"):
        lowest = selection.code_details(sheet, code)[case_edition(sheet).curves.root]
        is_roots_own = is_roots_own or toe.normal.check.detail is lowest
    unknown = f"the root is not checked on a class of its own, and {welded_as(sheet).root_risk}"
    sheet.warn(not is_roots_own, f"{unknown}; give {_ROOT_DETAIL}")
    return toe._replace(normal=toe.normal._replace(improvement=None))


def _root_check(sheet: Worksheet, code: str) -> Check:
    detail = selection.root_detail(sheet, code)
    quiet = sheet.varied(
        {"design_curve.thickness_exponent": None, "design_curve.stress_type": None}
    )
    thickness = factors.thickness_factor(quiet, code, detail, dressed=False)
    source = "safety, survival and thickness, as the code has them for the root's class"
    factor = _quiet_level(sheet, detail) / thickness
    return _check(sheet, detail, sheet.step("root_factor", "fw", factor, source=source))


def _root_stress(sheet: Worksheet, code: str, root: Root) -> NormalStress:
    check = _root_check(sheet, code)
    if code == "aashto" and not sheet.has(_ROOT_DETAIL):
        assert check.detail.variable is not None
        source = "1 over AASHTO's factor on category C (unconfirmed), with no threshold"
        axial = sheet.step(
            "root_stress_factor", "kw", root.exists / aashto_root_share(root), source=source
        )
        no_threshold = Detail(check.detail.variable, None)
        return NormalStress(check._replace(detail=no_threshold), axial, axial)
    formula = "t / (2 * ae)" if root.exists.all() else ""
    axial = sheet.step(
        "root_stress_factor", "kw", root.stress_factor, "", formula, "on the throats"
    )
    return NormalStress(check, axial, axial * root.bending_share)


def _warn_of_root(sheet: Worksheet, code: str) -> None:
    advice = f"give {_ROOT_DETAIL}"
    if joint_type(sheet).root is RootKind.UNMODELLED:
        advice = "check it as a case of its own, with the stress on the throat"
    elif has_throats(sheet) and code != "user":
        advice = "give joint.thickness and joint.throat"
    warn_of_unseen_root(sheet, advice)
