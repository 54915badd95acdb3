"""The `life` command: the life at each load level, and whether it meets the requirement."""

from weldfat.batch.command import Answer, Command
from weldfat.case.joints import Joints
from weldfat.case.values import Value
from weldfat.commands.fields import KIND_FIELDS, LOAD_FIELDS, answer
from weldfat.commands.judging.assessment import (
    BAND,
    Assessment,
    beyond_tests,
    check_life,
    require_solved,
)
from weldfat.commands.judging.requirement import has_requirement, record_inspection, record_time
from weldfat.commands.judging.verdict import check_requirement
from weldfat.commands.judging.working import Working
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.load.nominal import nominal_load, record_load
from weldfat.joint.load.static import check_static_strength
from weldfat.methods.registry import find_method
from weldfat.worksheet.sheet import Worksheet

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
    passes = assessment.passes
    working = Working(assessment, 1.0, passes)
    method = working.method
    check_static_strength(sheet, assessment.channels, passes=passes)
    stated = nominal_load(sheet, passes=passes)
    constant = set(sheet.steps)
    record_load(sheet, stated)
    check_life(sheet, cycles := working.explain(stated))
    record_time(sheet, cycles, assessment.per_pass)
    if method.sees_crack and is_cracked(sheet).any():
        record_inspection(sheet, cycles, assessment.per_pass)
    if method.has_band:
        _record_band(assessment)
    # Tests were made with the residual stress, and say nothing of the joint without it.
    if method.uses_residual_stress and not (method.has_band and sheet.has("tests")):
        name = "cycles_without_residual_stress"
        free = assessment.with_residual_stress(_NO_RESIDUAL_STRESS).life()
        sheet.step(name, "N0", require_solved(sheet, free, name), "cycles", source="with sr = 0")
    verdict = {"passes": check_requirement(assessment, stated)} if has_requirement(sheet) else {}
    verdict |= beyond_tests(assessment, cycles)
    fields, title = working.describe()
    if code:
        code.record(verdict.get("passes"))
    fields |= {**verdict, **sheet.labels, **method.former_fields}
    return answer(sheet, constant, fields, title)._replace(tables=sheet.tables)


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
