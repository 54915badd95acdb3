"""IIW's credit for treating a weld toe: Haagensen and Maddox (2013); Marquis and Barsoum (2016)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.codes.detail import Detail
from weldfat.core.codes.iiw import iiw_detail
from weldfat.core.loading.cycles import Load
from weldfat.errors import InputError
from weldfat.joint.material.properties import is_aluminium, yield_strength
from weldfat.joint.treatment import toe_treatment
from weldfat.methods.design_curve.rules import class_includes_grinding
from weldfat.worksheet.sheet import Worksheet

_KEY, _FACTOR = "design_curve.improvement", "design_curve.improvement_factor"
_CLASSES = floats([36, 40, 45, 50, 56, 63, 71, 80, 90, 100, 112, 125, 140, 160, 180, 200, 225])
_HIGHEST_RATIO = {"peening": 0.4, "hfmi": 0.52}


class Improvement(NamedTuple):
    """A treated toe. `graded` is the yield strength as far as it may earn a higher class."""

    name: str
    fat: int
    detail: Detail
    typed: Floats | None
    yield_strength: Numbers = np.nan
    graded: Numbers = np.nan
    thickness: Numbers = np.nan

    def factor(self, load: Load) -> Floats:
        """The strength at 2e6 cycles over that of the untreated toe."""
        if self.typed is not None:
            return self.typed
        if self.name == "hfmi":
            gained = 4 + np.searchsorted([355, 550, 750, 950], self.graded)
            lost = np.searchsorted(np.array([0.15, 0.28, 0.40]) + 1e-9, _ratio(load))
            return floats(_CLASSES[np.searchsorted(_CLASSES, self.fat) + gained - lost] / self.fat)
        if self.name != "peening":
            return floats(min(1.3, 112 / self.fat))
        strong = self.graded >= 355
        gain = np.minimum(np.where(strong, 1.5, 1.3), np.where(strong, 125, 112) / self.fat)
        return floats(gain * (1 - np.clip(_ratio(load), 0, 0.9)))  # the peak replaces the range

    def breaches(self, load: Load, envelope: Load) -> Iterator[tuple[Mask, str]]:
        """Where the compression that the treatment leaves may not last, and the limit in words."""
        if self.name not in _HIGHEST_RATIO:
            return
        most, strength, peaks = _HIGHEST_RATIO[self.name], self.yield_strength, envelope.normal
        yield _ratio(load) > most + 1e-9, f"above a stress ratio of {most}"
        yield peaks.peak > 0.8 * strength, "for a peak above 0.8 of the yield strength"
        if self.name == "peening":
            yield peaks.minimum < -0.25 * strength, "in compression past 0.25 of the yield strength"
            return
        too_wide = (peaks.minimum < 0) & (peaks.range > 0.9 * strength)
        yield too_wide, "for a reversed range above 0.9 of the yield strength"
        yield np.asarray((strength < 235) | (strength > 960)), "outside a yield of 235 to 960 MPa"
        outside = (self.thickness < 5) | (self.thickness > 50)
        yield np.asarray(outside), "outside a thickness of 5 to 50 mm"

    def is_credited(self, load: Load, envelope: Load) -> Mask:
        credited = np.ones((), dtype=bool)
        for breached, _ in self.breaches(load, envelope):
            credited = credited & ~breached
        return credited


def _ratio(load: Load) -> Floats:
    """The higher of the stress ratios with and without misalignment; -1 without tension."""
    ratios = (np.where(c.maximum > 0, c.ratio, -1.0) for c in (load.normal, load.primary))
    return floats(np.maximum(*ratios))


def _treatment(sheet: Worksheet) -> str:
    """By either of its two keys."""
    names = {toe_treatment(sheet), sheet.choice(_KEY)} - {"none"}
    if len(names) > 1:
        raise InputError(f"{_KEY}: contradicts joint.treatment; keep the latter")
    return next(iter(names), "none")


def toe_improvement(sheet: Worksheet, code: str, detail: Detail) -> Improvement | None:
    """The case's treatment, unless the code gives it no credit at any load."""
    name, fat = _treatment(sheet), round(float(detail.curve.strength(2e6)))
    typed = sheet.number(_FACTOR) if sheet.has(_FACTOR) else None
    if typed is None and class_includes_grinding(sheet, code):
        return None  # the class holds it
    fault = ""
    if code != "iiw" or sheet.choice("design_curve.stress_type") != "nominal":
        fault = f'it has a rule only for code = "iiw" on nominal stress; give {_FACTOR}'
    elif is_aluminium(sheet):
        fault = "its rule here is for steel"
    elif not 50 <= fat <= 90:
        fault = f"it is for toe cracks, in FAT 50 to 90 as welded, not {fat}"
    if typed is None and (name == "none" or fault):
        is_in_class = name == "none" or (name == "ground-flush" and fat > 90)
        sheet.warn(not is_in_class, f"{name} gets no credit: {fault}")
        return None
    treated = iiw_detail(fat, 5) if name == "hfmi" and not fault else detail
    improvement = Improvement(name, fat, treated, typed)
    if name not in _HIGHEST_RATIO:
        return improvement
    graded = strength = yield_strength(sheet)
    if not sheet.has("material.yield_strength"):
        sheet.note(
            f"an estimated yield strength earns {name} no higher class; give the specified one"
        )
        graded = np.minimum(strength, 354)
    known = name == "hfmi" and sheet.has("joint.thickness")
    thickness = sheet.number("joint.thickness") if known else np.nan
    return improvement._replace(yield_strength=strength, graded=graded, thickness=thickness)
