"""Turns what a worksheet has recorded into a command's answer."""

from collections.abc import Callable, Container, Iterable, Mapping
from typing import Any

from weldfat.batch.command import Answer
from weldfat.commands.field_names import JOINT_STEPS
from weldfat.worksheet.sheet import Worksheet

KIND_FIELDS = ("survival", "prediction", "level", "applicable", "reason")
LOAD_FIELDS = ("max_stress", "min_stress", "stress_range", "stress_amplitude", "stress_ratio")


def step_fields(sheet: Worksheet, names: Iterable[str]) -> dict[str, Any]:
    """Those of the named steps that the worksheet has, as fields in the order of the names."""
    return {name: sheet.steps[name].values for name in names if name in sheet.steps}


def label_fields(sheet: Worksheet, names: Container[str]) -> dict[str, Any]:
    """Those of the named labels that the worksheet has, in the order of their recording."""
    return {name: texts for name, texts in sheet.labels.items() if name in names}


def answer(
    sheet: Worksheet,
    is_field: Callable[[str], bool],
    others: Mapping[str, Any],
    title: str = "",
) -> Answer:
    """The answer of a command that works load level by load level.

    A step is a field if the command names it, whenever it was recorded. The fields that describe
    the joint come first, and the `others` last.
    """
    names = [*JOINT_STEPS, *filter(is_field, sheet.steps)]
    load_steps = [step for name, step in sheet.steps.items() if name not in sheet.steps_before_load]
    return Answer({**step_fields(sheet, names), **others}, title, load_steps)
