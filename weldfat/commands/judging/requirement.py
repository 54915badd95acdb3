"""The life that a case requires, in cycles, and how fast those are spent."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.units import YEAR
from weldfat.joint.load.nominal import joint_service
from weldfat.worksheet.sheet import Worksheet

_CYCLES, _LIFE, _FACTOR = "load.required_cycles", "load.required_life", "analysis.design_factor"
_DURATION = "load.duration"
_FREQUENCY = "load.frequency"


def has_requirement(sheet: Worksheet) -> bool:
    return sheet.has(_CYCLES) or sheet.has(_LIFE)


def cycle_rate(sheet: Worksheet, per_pass: Numbers) -> Floats | None:
    """Cycles in each second, if the case tells. A pass has `per_pass` cycles."""
    service = joint_service(sheet)
    if service is None:
        return sheet.number(_FREQUENCY) if sheet.has(_FREQUENCY) else None
    from weldfat.commands.judging.pace import service_rate

    return service_rate(sheet, service, per_pass)


def record_time(sheet: Worksheet, cycles: Floats, per_pass: Numbers) -> None:
    if (rate := cycle_rate(sheet, per_pass)) is None:
        return
    if sheet.has(_FREQUENCY) and not (joint_service(sheet) and sheet.has(_DURATION)):
        sheet.step("time_to_failure", "", cycles / rate, "s", source="the life over its rate")
    sheet.step("life_years", "", cycles / rate / YEAR, "years", source="of 365.25 days")


def required_cycles(sheet: Worksheet, per_pass: Numbers) -> Floats:
    """Without the design factor. Of two requirements, the longer."""
    if not sheet.has(_LIFE):
        return sheet.number(_CYCLES)
    if (rate := cycle_rate(sheet, per_pass)) is None:
        pass_too = ", or load.duration: the time of one pass" * bool(joint_service(sheet))
        sheet.lack("load.frequency", f"{_LIFE} needs it{pass_too}")
    cycles = sheet.number(_LIFE) * rate
    sheet.step("required_years", "", sheet.number(_LIFE) / YEAR, "years", source="as given")
    cycles = np.maximum(cycles, sheet.number(_CYCLES)) if sheet.has(_CYCLES) else cycles
    return sheet.step("required_cycles", "Nreq", cycles, "cycles", source="in the required life")


def design_factor(sheet: Worksheet) -> Floats:
    return sheet.number(_FACTOR) if sheet.has(_FACTOR) else floats(1.0)


def factored_cycles(sheet: Worksheet, per_pass: Numbers) -> Floats:
    """The life that a joint must reach to pass: the required one times the design factor."""
    return required_cycles(sheet, per_pass) * design_factor(sheet)


def record_inspection(sheet: Worksheet, cycles: Floats, per_pass: Numbers) -> None:
    """When a found crack must be looked at again. A median life gives no such date."""
    needs = {
        'the method crack-growth with crack_growth.constants = "upper-bound"': (
            sheet.peek("analysis.method") == "crack-growth"
            and sheet.peek("crack_growth.constants") == "upper-bound"
            and not sheet.has("crack_growth.paris_coefficient")
        ),
        "material.fracture_toughness": sheet.has("material.fracture_toughness"),
        f"{_FACTOR} above 1": sheet.has(_FACTOR) and bool((design_factor(sheet) > 1).any()),
    }
    if missing := [words for words, is_there in needs.items() if not is_there]:
        sheet.note(f"a date for the next inspection needs {', and '.join(missing)}")
        return
    factor = design_factor(sheet)
    latest = np.where((factor > 1) & np.isfinite(cycles), cycles / factor, np.nan)
    sheet.step("inspection_cycles", "", latest, "cycles", source="the life over DF")
    if (rate := cycle_rate(sheet, per_pass)) is not None:
        sheet.step("inspection_years", "", latest / rate / YEAR, "years", source="the same in time")
