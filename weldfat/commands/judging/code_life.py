"""IIW's design life of the same joint, to stand beside a life that was fitted to tests."""

from contextlib import suppress

import numpy as np

from weldfat.case.values import Value
from weldfat.commands.judging.assessment import (
    Assessment,
    assess_if_possible,
    require_solved,
    rounded_life,
)
from weldfat.commands.judging.requirement import factored_cycles
from weldfat.core.arrays import Floats, Mask
from weldfat.errors import InputError
from weldfat.joint.bead import leg_depends_on_method
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.load.components import is_seam
from weldfat.methods.design_curve.rules import class_by_rule
from weldfat.methods.design_curve.selection import detail_name
from weldfat.methods.shared.sites import in_cycles
from weldfat.results import OVER_TESTED, TESTED_CYCLES
from weldfat.worksheet.remarks import Rejection
from weldfat.worksheet.sheet import Worksheet

_TABLE = "design_curve."
_CODE = "design_curve.code"
_DETAIL = "design_curve.detail"
_STRESS_TYPE = "design_curve.stress_type"


def _iiw_values(sheet: Worksheet) -> dict[str, Value]:
    """The case as a code check at the design level. Its own [design_curve] holds if it is IIW's."""
    values = dict(sheet.joints.values)
    values.pop("analysis.survival", None)
    values.pop("design_curve.level", None)
    if sheet.peek(_CODE) not in ("iiw", None):
        values = {key: value for key, value in values.items() if not key.startswith(_TABLE)}
        if is_seam(sheet):
            values[_STRESS_TYPE] = "hot-spot"
    return values | {"analysis.method": "design-curve", _CODE: "iiw"}


def part_by_class(sheet: Worksheet) -> None:
    """Joints of different classes are solved apart. It saves work to find that out first."""
    if sheet.size > 1 and sheet.has("joint.type"):
        with suppress(InputError, Rejection):  # the calculation reports it
            class_by_rule(Worksheet(sheet.joints._replace(values=_iiw_values(sheet))), "iiw")


class CodeLife:
    """IIW's life of an assessed joint.

    Its `cycles` are counted as the assessment counts its own. They are None without a class.
    """

    def __init__(self, assessment: Assessment) -> None:
        self.assessment = assessment
        self.sheet = assessment.sheet
        joints = self.sheet.joints._replace(values=_iiw_values(self.sheet))
        # The code takes a seam's shear too, and assumes a shorter leg. In those cases it can use
        # nothing that was found for the assessment.
        if is_seam(self.sheet) or leg_depends_on_method(self.sheet):
            self.checked = Worksheet(joints)
        else:
            self.checked = self.sheet.on(self.sheet.side)
            self.checked.joints = joints
        self.code: Assessment | None = None
        self.cycles = self._life() if self._may_have_a_class() else None

    def _may_have_a_class(self) -> bool:
        return any(self.checked.has(key) for key in ("joint.type", _DETAIL, _STRESS_TYPE))

    def _life(self) -> Floats | None:
        """The code's life, or None if the code refuses all of these joints."""
        assessed = assess_if_possible(self.checked)
        if assessed is None:
            return None
        code, cycles = assessed
        self.code = code
        cycles = require_solved(self.sheet, cycles, "code_cycles")
        passes = np.where(cycles == np.inf, np.inf, cycles / code.per_pass)
        return in_cycles(passes, self.assessment.per_pass)

    def record(self, own: Floats, passes: Mask | None) -> None:
        """Record the code's life beside the method's `own`, whose verdict is `passes`.

        A class is for a sound joint, so a cracked one shows no such life.
        """
        if self.cycles is None or self.code is None:
            if self._may_have_a_class():
                self._say_why_there_is_none(passes)
            return
        if passes is not None:
            self._warn_of_miss(self.code, self.cycles, own, passes)
        cracked = is_cracked(self.sheet)
        if not cracked.all():
            detail = detail_name(self.code.sites[0].sheet, "iiw")
            source = f"as design-curve gives it by IIW, with class {detail}"
            cycles = np.where(cracked, np.nan, self.cycles)
            self.sheet.step("code_cycles", "", cycles, "cycles", source=source)

    def _say_why_there_is_none(self, passes: Mask | None) -> None:
        words = "IIW has no life to compare for this joint; --method design-curve says why"
        if passes is None:
            self.sheet.note(words)
        else:
            self.sheet.warn(passes, words)

    def _warn_of_miss(self, code: Assessment, cycles: Floats, own: Floats, passes: Mask) -> None:
        """Warn where the method meets a requirement that the code's curve does not."""
        required = factored_cycles(self.sheet, self.assessment.per_pass)
        differs = passes & (cycles < required)
        start = f"{self.assessment.name} meets the requirement with"
        end = "cycles, but IIW's design curve misses it with {:,.0f}"
        is_beyond = own > TESTED_CYCLES
        is_too_wide = passes & ~differs & (code.most_scale(required) < 1)
        self.sheet.warn(is_too_wide, f"{start} a range that is wider than IIW allows at any life")
        self.sheet.warn(differs & is_beyond, f"{start} {OVER_TESTED} {end}", rounded_life(cycles))
        self.sheet.warn(
            differs & ~is_beyond,
            f"{start} {{:,.0f}} {end}",
            rounded_life(own),
            rounded_life(cycles),
        )
