"""Which of a worksheet's steps become fields of the records."""

from collections.abc import Sequence
from typing import Any

from weldfat.batch.command import Answer
from weldfat.joint.load.components import TABLES
from weldfat.worksheet.sheet import Worksheet

_JOINT_FIELDS = (
    "kt",
    "kt_bending",
    "kt_torsion",
    "kf",
    "kf_bending",
    "kf_torsion",
    "residual_stress",
    "comparison_value",
    "rms_stress",
    "upcrossing_rate",
    "peak_rate",
    "bandwidth",
    "duration",
    "frequency",
)
_WORKING_ONLY = (
    "elastic_max_stress",
    "elastic_min_stress",
    "first_peak_load",
    "first_peak_stress",
    "acting_max_stress",
    "acting_compression",
    "acting_tension",
    "sound_cycles",
    "cycles_at_survival_load",
    "long_life_sd",
    "nominal_amplitude",
    "nominal_mean_stress",
    *(f"acting_{part}_{tip}_stress" for part in TABLES for tip in ("max", "min")),
)
KIND_FIELDS = ("survival", "prediction", "level", "applicable", "reason")
LOAD_FIELDS = ("max_stress", "min_stress", "stress_range", "stress_amplitude", "stress_ratio")


def step_fields(sheet: Worksheet, names: Sequence[str]) -> dict[str, Any]:
    """Those of the named steps that the worksheet has, as fields."""
    return {name: sheet.steps[name].values for name in names if name in sheet.steps}


def answer(sheet: Worksheet, constant: set[str], fields: dict[str, Any], title: str) -> Answer:
    """Every step that is not among the `constant` ones depends on the load, and is a field."""
    steps = [step for name, step in sheet.steps.items() if name not in constant]
    names = [*_JOINT_FIELDS, *(step.name for step in steps if step.name not in _WORKING_ONLY)]
    return Answer(step_fields(sheet, names) | fields, title, steps)
