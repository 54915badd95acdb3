"""What `life` and `sn-curve` share: a method set to work on a joint's load."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from weldfat.commands.judging.duty import Duty
from weldfat.commands.judging.suitability import check_suitability
from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.loading.cycles import Load
from weldfat.joint.bead import check_unmodelled
from weldfat.joint.load.components import TABLES, is_misaligned, is_seam, loaded_components
from weldfat.joint.load.nominal import is_out_of_phase, joint_service
from weldfat.joint.load.static import static_utilisation, throat_peak
from weldfat.joint.material.properties import has_strength, is_aluminium
from weldfat.joint.root import refuse_partial_butt
from weldfat.methods.accuracy import ACCURACY
from weldfat.methods.method import Method
from weldfat.methods.registry import find_method
from weldfat.worksheet.sheet import Worksheet

BAND = {"lower": 0.95, "upper": 0.05}  # by the probability of survival
_LEVELS = np.array(["quantile", "median", "design"], dtype=object)  # survival under, at, over 0.5
_MEASURED = (
    "measured_bias",
    "measured_rms_error",
    "measured_strength_bias",
    "measured_strength_error",
)
_PEAKS = np.geomspace(20, 3000, 100)  # MPa
_ALLOWABLE = "analysis.allowable_damage"


class Assessment:
    """The case's method, within what holds for every method.

    The life is that to the allowable damage. A steady load fatigues nothing, and one that the
    section cannot bear lasts one cycle at most.
    """

    def __init__(self, sheet: Worksheet, load: Load) -> None:
        self.sheet, self.load, self.name = sheet, load, str(sheet.value("analysis.method"))
        kind = find_method(self.name)
        refuse_unused_loads(sheet, load, kind.components, self.name)
        refuse_partial_butt(sheet)
        if self.name != "design-curve":
            straight = f"a model is straight, and {self.name} adds no misalignment unless given"
            is_bare = is_seam(sheet) and not is_misaligned(sheet) and self.name != "total-life"
            sheet.warn(is_bare, straight)
            check_unmodelled(sheet, needs_factor=self.name != "crack-growth")
            fault = f"{self.name} holds only for loads in phase; use design-curve"
            sheet.decline(is_out_of_phase(sheet), "load.torsion", fault)
            fault = f"{self.name} is for steel; use design-curve"
            sheet.decline(is_aluminium(sheet), "material.metal", fault)
        if not kind.has_scatter and sheet.has("analysis.survival"):
            fault = f"{self.name} has no measure of scatter; remove the key, or use total-life"
            sheet.decline(sheet.number("analysis.survival") != 0.5, "analysis.survival", fault)
        self.method = build_method(sheet)
        self.duty = Duty(sheet, service) if (service := joint_service(sheet)) else None
        if self.duty:
            self.require_scalable()
            self.duty.take_worse_face(self.method, sheet)
            self.load = load = self.duty.peaks(self.method)
        self.allowable = sheet.number(_ALLOWABLE) if sheet.has(_ALLOWABLE) else floats(1.0)
        beyond = f"{_ALLOWABLE} = {{:g}} lengthens the life past the method's own"
        sheet.warn(self.allowable > 1, beyond, self.allowable)
        self.utilisation = static_utilisation(sheet, load)
        self.throat_peak = throat_peak(sheet, load)
        self.is_steady = load.is_steady & (not self.method.fixed_by)

    def require_scalable(self) -> None:
        fault = "hold for their own load only, so no other can be tried; give the Kt values instead"
        self.sheet.decline(bool(self.method.fixed_by), self.method.fixed_by, fault)

    def life(self, scale: Numbers = 1.0, method: Method | None = None) -> Floats:
        """The life at a factor on the load; by another `method`, if that is given."""
        method = method or self.method
        if self.duty:
            return self._bounded(self.duty.cycles(method, scale), scale)
        return self._bounded(self.allowable * _cycles(method, self.load * scale), scale)

    def _bounded(self, cycles: Floats, scale: Numbers = 1.0) -> Floats:
        cycles = np.where(self.is_steady, np.inf, cycles)
        return np.where(self.utilisation * scale > 1, np.fmin(cycles, 1.0), cycles)

    def explain(self) -> Floats:
        """The life at the case's load, with its steps and warnings recorded."""
        sheet, breaks = self.sheet, self.utilisation > 1
        sheet.warn(self.is_steady, "the stress range is zero, so nothing fatigues; check the load")
        if has_strength(sheet):
            source = "the peak stress of the yielded section, with bending over 1.5, over Su"
            sheet.step("static_utilisation", "U", self.utilisation, source=source)
        if self.throat_peak.any():
            source = "the nominal peak times the plate's section over the throats'"
            sheet.step("throat_max_stress", "", self.throat_peak, "MPa", source=source)
        if self.duty:
            return self.duty.explain(self.method, sheet, self._bounded)
        own = self.method.explain(self.load, sheet)
        worst = (
            _cycles(self.method, self.load) if _is_pressed(self.method, self.load).any() else own
        )
        cycles = self._bounded(self.allowable * worst)
        if (worst < own).any():
            sheet.note(
                "a lighter compression would relieve less residual stress, and its life is taken"
            )
        if np.array_equal(cycles, own, equal_nan=True):
            return own
        sheet.rename_step("cycles", "fatigue_cycles")
        if (breaks | self.is_steady | (worst < own)).any():
            source = "N to the allowable damage, within what the assumptions and warnings say"
            return sheet.step("cycles", "Nal", cycles, "cycles", source=source)
        return sheet.step("cycles", "Nal", cycles, "cycles", "Dal * N")

    def describe(self) -> tuple[dict[str, Any], str]:
        """The fields that say what kind of prediction this is, and the same in words."""
        method = self.method
        levels = _LEVELS[np.sign(np.ravel(method.survival) - 0.5).astype(int) + 1]
        fields = {"prediction": method.predicts, "level": levels, "survival": method.survival}
        fields |= check_suitability(self.sheet, self.name, method, self.load)
        if accuracy := ACCURACY.get(self.name):
            fields |= dict(zip(_MEASURED, accuracy, strict=True))
        return fields, f"{self.name}: {method.predicts}, {levels[0]} value"


def _is_pressed(method: Method, load: Load) -> Mask:
    """Where a load that stays in compression takes from the residual tension as it grows."""
    return (load.normal.maximum < 0) & (method.uses_residual_stress and not method.sees_crack)


def _cycles(method: Method, load: Load) -> Floats:
    """The method's life, and no more than any lighter load of the same shape would get."""
    cycles = method.cycles(load)
    if (pressed := _is_pressed(method, load)).any():
        peak = load.normal.peak
        for lighter in _PEAKS[: np.searchsorted(_PEAKS, peak.max())]:
            scale = np.where(pressed, np.minimum(lighter / peak, 1), 1)
            cycles = np.minimum(cycles, method.cycles(load * scale))
    return cycles


def build_method(sheet: Worksheet) -> Method:
    method = find_method(str(sheet.value("analysis.method"))).for_case(sheet)
    if not is_misaligned(sheet):
        return method
    from weldfat.methods.misaligned import Misaligned

    return Misaligned(method, sheet)


def refuse_unused_loads(sheet: Worksheet, load: Load, usable: Sequence[str], name: str) -> None:
    for component in loaded_components(sheet):
        if component not in usable:
            fault = f"{name} cannot use a {component} load; remove it, or choose another method"
            sheet.decline(getattr(load, component).peak > 0, TABLES[component], fault)


def check_life(sheet: Worksheet, cycles: Floats) -> None:
    sheet.reject(np.isnan(cycles), "cycles", "the solver did not converge, so there is no result")
    short = "a life of {:.3g} cycles is under 1,000, and the method holds only above that"
    sheet.warn(cycles < 1000, short, cycles)
