"""The `life` command: the life at each load level, and whether it meets the requirement."""

from weldfat.batch.command import Answer, Command
from weldfat.case.joints import Joints
from weldfat.case.values import Value
from weldfat.commands.fields import KIND_FIELDS, LOAD_FIELDS, answer
from weldfat.commands.judging.assessment import BAND, Assessment, build_method, check_life
from weldfat.commands.judging.requirement import has_requirement, record_inspection, record_time
from weldfat.commands.judging.verdict import check_requirement
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.load.nominal import nominal_load, record_load
from weldfat.joint.load.static import check_static_strength
from weldfat.worksheet.sheet import Worksheet

_NO_RESIDUAL_STRESS: dict[str, Value] = {
    "residual_stress.initial": 0.0,
    "residual_stress.relaxation": "none",
}


def _life(sheet: Worksheet) -> Answer:
    assessment = Assessment(sheet, nominal_load(sheet))
    method, load = assessment.method, assessment.load
    check_static_strength(sheet, load)
    constant = set(sheet.steps)
    record_load(sheet, load)
    check_life(sheet, cycles := assessment.explain())
    record_time(sheet, cycles)
    if method.sees_crack and is_cracked(sheet).any():
        record_inspection(sheet, cycles)
    for name, survival in BAND.items() if method.has_band else ():
        lives = assessment.life(method=method.at_survival(survival))
        source = f"reached by {survival:.0%} of such joints"
        sheet.step(f"{name}_cycles", "", lives, "cycles", source=source)
    # Tests were made with the residual stress, and say nothing of the joint without it.
    if method.uses_residual_stress and not (method.has_band and sheet.has("tests")):
        free = assessment.life(method=build_method(sheet.varied(_NO_RESIDUAL_STRESS)))
        sheet.step("cycles_without_residual_stress", "N0", free, "cycles", source="with sr = 0")
    verdict = {"passes": check_requirement(assessment)} if has_requirement(sheet) else {}
    fields, title = assessment.describe()
    fields |= verdict | sheet.labels
    return answer(sheet, constant, fields, title)._replace(tables=sheet.tables)


LIFE = Command(_life, (*LOAD_FIELDS, "cycles", *KIND_FIELDS), Joints.by_level, True, True)
