"""The `life` command: the life at each load level, and whether it meets the requirement."""

from weldfat.batch.command import Answer, Command
from weldfat.case.joints import Joints
from weldfat.case.values import Value
from weldfat.commands.field_names import LIFE_LABELS, is_life_step
from weldfat.commands.fields import KIND_FIELDS, LOAD_FIELDS, answer, label_fields
from weldfat.commands.judging.assessment import (
    BAND,
    Assessment,
    beyond_tests,
    check_life,
    require_solved,
    rounded_life,
)
from weldfat.commands.judging.requirement import has_requirement, record_inspection, record_time
from weldfat.commands.judging.verdict import check_requirement, counts_among_all
from weldfat.commands.judging.working import Working
from weldfat.core.arrays import Floats
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.load.nominal import nominal_load, record_load
from weldfat.joint.load.static import check_static_strength
from weldfat.methods.registry import find_method
from weldfat.worksheet.sheet import Worksheet

_NOTABLE_CREDIT = 1.1  # on the life
_NO_RESIDUAL_STRESS: dict[str, Value] = {
    "residual_stress.initial": 0.0,
    "residual_stress.relaxation": "none",
}


def _life(sheet: Worksheet) -> Answer:
    is_fitted = find_method(str(sheet.value("analysis.method"))).is_fitted
    if is_fitted:
        from weldfat.commands.judging.code_life import CodeLife, part_by_class

        part_by_class(sheet)
    assessment = Assessment(sheet)
    code = CodeLife(assessment) if is_fitted else None
    working = Working(assessment, 1.0, assessment.passes)
    check_static_strength(sheet, assessment.channels, passes=assessment.passes)
    stated = nominal_load(sheet, passes=assessment.passes)

    sheet.turn_to_load()
    record_load(sheet, stated)
    cycles = working.explain(stated)
    check_life(sheet, cycles)
    _record_beside_life(assessment, cycles)
    outcome = {}
    passes = None
    if has_requirement(sheet):
        passes = check_requirement(assessment, stated, cycles)
        outcome["passes"] = passes
    outcome |= beyond_tests(assessment, cycles)
    fields, title = working.describe()
    if code:
        code.record(cycles, passes)

    fields |= outcome
    fields |= label_fields(sheet, LIFE_LABELS)
    fields |= working.method.former_fields
    counts = counts_among_all(working, cycles) if "passes" in outcome else fields["applicable"]
    found = answer(sheet, is_life_step, fields, title)
    return found._replace(tables=sheet.tables, counts_among_all=counts)


def _record_beside_life(assessment: Assessment, cycles: Floats) -> None:
    """The life in time, and the other lives that help to judge it."""
    sheet = assessment.sheet
    method = assessment.method
    record_time(sheet, cycles, assessment.per_pass)
    if method.sees_crack and is_cracked(sheet).any():
        record_inspection(sheet, cycles, assessment.per_pass)
    if method.has_band:
        _record_band(assessment)
    if assessment.other_readings:
        from weldfat.commands.judging.readings import warn_of_other_life

        warn_of_other_life(assessment, cycles)
    if method.credits_compression:
        _warn_of_credit_for_compression(assessment, cycles)
    # Tests were made with the residual stress, and say nothing of the joint without it.
    has_learnt = method.has_band and sheet.has("tests")
    if method.uses_residual_stress and not has_learnt:
        name = "cycles_without_residual_stress"
        free = assessment.with_residual_stress(_NO_RESIDUAL_STRESS).life()
        sheet.step(name, "N0", require_solved(sheet, free, name), "cycles", source="with sr = 0")


def _warn_of_credit_for_compression(assessment: Assessment, cycles: Floats) -> None:
    without = assessment.without_credit_for_compression().life()
    assessment.sheet.warn(
        cycles > _NOTABLE_CREDIT * without,
        "the life rests on a credit for compressive mean or residual stress, which a weld may not "
        "earn; without that credit it is {:,.0f} cycles",
        rounded_life(without),
    )


def _record_band(assessment: Assessment) -> None:
    sheet = assessment.sheet
    for end, survival in BAND.items():
        name = f"{end}_cycles"
        lives = require_solved(sheet, assessment.at_survival(survival).life(), name)
        sheet.step(name, "", lives, "cycles", source=f"reached by {survival:.0%} of such joints")


LIFE = Command(
    _life,
    (*LOAD_FIELDS, "cycles", *KIND_FIELDS),
    Joints.by_level,
    by_method=True,
    takes_seams=True,
    gives_lives=True,
)
