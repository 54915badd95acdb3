"""The fact of the life that a case requires, and how fast its cycles are spent."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.units import YEAR
from weldfat.joint.load.nominal import joint_service
from weldfat.worksheet.sheet import Worksheet

_CYCLES = "load.required_cycles"
_LIFE = "load.required_life"
_FACTOR = "analysis.design_factor"
_DURATION = "load.duration"
_FREQUENCY = "load.frequency"
_SAME_REQUIREMENT = 0.01  # the share within which two requirements are one, but for rounding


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
    """Record the life as a time, if the case tells how fast the cycles come."""
    rate = cycle_rate(sheet, per_pass)
    if rate is None:
        return
    if sheet.has(_FREQUENCY) and not (joint_service(sheet) and sheet.has(_DURATION)):
        sheet.step("time_to_failure", "", cycles / rate, "s", source="the life over its rate")
    sheet.step("life_years", "", cycles / rate / YEAR, "years", source="of 365.25 days")


def required_cycles(sheet: Worksheet, per_pass: Numbers) -> Floats:
    """The required life in cycles, without the design factor. Of two, the longer holds."""
    if not sheet.has(_LIFE):
        return sheet.number(_CYCLES)
    rate = cycle_rate(sheet, per_pass)
    if rate is None:
        advice = f"{_LIFE} needs it"
        if joint_service(sheet):
            advice += ", or load.duration: the time of one pass"
        sheet.lack(_FREQUENCY, advice)
    cycles = sheet.number(_LIFE) * rate
    years = sheet.number(_LIFE) / YEAR
    source = "as given"
    if sheet.has(_CYCLES):
        typed = sheet.number(_CYCLES)
        sheet.warn(
            np.abs(typed / cycles - 1) > _SAME_REQUIREMENT,
            f"{_LIFE} is {{:.3g}} years or {{:.3g}} cycles, and {_CYCLES} is {{:.3g}}; the longer "
            "holds, so remove one if it is not meant",
            years,
            cycles,
            typed,
        )
        years = np.where(typed > cycles, typed / rate / YEAR, years)
        cycles = np.maximum(cycles, typed)
        source = "the longer of the two requirements"
    sheet.step("required_years", "", years, "years", source=source)
    return sheet.step("required_cycles", "Nreq", cycles, "cycles", source="in the required life")


def design_factor(sheet: Worksheet) -> Floats:
    return sheet.number(_FACTOR) if sheet.has(_FACTOR) else floats(1.0)


def factored_cycles(sheet: Worksheet, per_pass: Numbers) -> Floats:
    """The life that a joint must reach to pass: the required one times the design factor."""
    return required_cycles(sheet, per_pass) * design_factor(sheet)


def _missing_for_inspection(sheet: Worksheet) -> list[str]:
    """In words, what the case lacks for a safe date of inspection."""
    from weldfat.joint.growth_law import growth_law

    is_by_law = sheet.peek("analysis.method") == "crack-growth"
    is_upper_bound = is_by_law and growth_law(sheet).is_upper_bound
    missing = []
    if not is_upper_bound:
        missing.append('the method crack-growth with crack_growth.constants = "upper-bound"')
    if not sheet.has("material.fracture_toughness"):
        missing.append("material.fracture_toughness")
    if not (design_factor(sheet) > 1).any():
        missing.append(f"{_FACTOR} above 1")
    return missing


def record_inspection(sheet: Worksheet, cycles: Floats, per_pass: Numbers) -> None:
    """Record when a found crack must be looked at again. A median life gives no such date."""
    missing = _missing_for_inspection(sheet)
    if missing:
        sheet.note(f"a date for the next inspection needs {', and '.join(missing)}")
        return
    factor = design_factor(sheet)
    latest = np.where((factor > 1) & np.isfinite(cycles), cycles / factor, np.nan)
    sheet.step("inspection_cycles", "", latest, "cycles", source="the life over DF")
    rate = cycle_rate(sheet, per_pass)
    if rate is not None:
        sheet.step("inspection_years", "", latest / rate / YEAR, "years", source="the same in time")
