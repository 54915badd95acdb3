"""What a case must be for a method to take it at all."""

from collections.abc import Sequence

from weldfat.commands.judging.requirement import has_requirement
from weldfat.errors import InputError
from weldfat.joint.bead import check_unmodelled
from weldfat.joint.kt import KF, KT
from weldfat.joint.load.components import TABLES, is_misaligned, is_seam, loaded_components
from weldfat.joint.load.nominal import nominal_load
from weldfat.joint.load.sides import is_out_of_phase
from weldfat.joint.material.metal import decline_aluminium
from weldfat.joint.root import refuse_partial_butt
from weldfat.joint.types import require_crack_model
from weldfat.methods.method import MEDIAN_SURVIVAL
from weldfat.methods.registry import find_method
from weldfat.worksheet.sheet import Worksheet


def admit_case(sheet: Worksheet, name: str) -> None:
    """End the joints that the method called `name` cannot judge."""
    kind = find_method(name)
    _check_default_method(sheet, name)
    if name != "design-curve":
        decline_aluminium(sheet, f"{name} is for steel; use design-curve")
    refuse_unused_loads(sheet, kind.components, name)
    refuse_partial_butt(sheet)
    if name != "design-curve":
        _check_local_method(sheet, name)
    if not kind.has_scatter and sheet.has("analysis.survival"):
        fault = f"{name} has no measure of scatter; remove the key, or use total-life"
        is_not_median = sheet.number("analysis.survival") != MEDIAN_SURVIVAL
        sheet.decline(is_not_median, "analysis.survival", fault)


def _check_local_method(sheet: Worksheet, name: str) -> None:
    """What every method but the design curve needs: a modelled bead, and loads in phase."""
    if name == "total-life":
        require_crack_model(sheet)  # before the advice to give Kf, which would not help
    else:
        straight = f"a model is straight, and {name} adds no misalignment unless given"
        sheet.warn(is_seam(sheet) and not is_misaligned(sheet), straight)
    check_unmodelled(sheet, _factor_keys(sheet, name))
    fault = f"{name} holds only for loads in phase; use design-curve"
    sheet.refuse(is_out_of_phase(sheet), "load.torsion", fault)


def _factor_keys(sheet: Worksheet, name: str) -> list[str]:
    """The keys that can give this method its notch factor under the case's load."""
    if name == "crack-growth":
        return []  # it has a solution for any toe
    if name == "variable-kf":
        return ["joint.kt_by_load", "joint.kf_by_load"]
    return [keys[component] for component in loaded_components(sheet) for keys in (KT, KF)]


def _check_default_method(sheet: Worksheet, name: str) -> None:
    """A case that describes a design curve was hardly meant to be judged without it."""
    keys = {key for key in sheet.joints.values if key.startswith("design_curve.")}
    if is_seam(sheet):
        keys.discard("design_curve.stress_type")  # every point of a model has it
    if sheet.has("analysis.method") or not keys:
        return
    advice = 'set analysis.method = "design-curve"'
    if has_requirement(sheet):
        raise InputError(
            "analysis.method is missing: the case has a [design_curve] and a required life, so it "
            f"must say which method judges it; {advice}, or name another"
        )
    sheet.warn(True, f"no method is named, so {name} is used and [design_curve] is not; {advice}")


def refuse_unused_loads(sheet: Worksheet, usable: Sequence[str], name: str) -> None:
    load = nominal_load(sheet, ratio_suffices=True)
    for component in loaded_components(sheet):
        if component not in usable:
            fault = f"{name} cannot use a {component} load; choose another method"
            sheet.refuse(getattr(load, component).peak > 0, TABLES[component], fault)
