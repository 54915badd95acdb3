"""The `props` command: the strengths and constants of the steel."""

from functools import partial

from weldfat.batch.command import Answer, Command
from weldfat.commands.fields import step_fields
from weldfat.commands.traces import material_curves
from weldfat.joint.material.constants import cyclic_curve, strain_life_curve
from weldfat.joint.material.properties import (
    hardness,
    has_strength,
    tensile_strength,
    yield_strength,
)
from weldfat.joint.material.traverse import weakest_point
from weldfat.worksheet.sheet import Worksheet, step_name

_PROPERTIES = (
    "hardness_hb",
    "tensile_strength",
    "yield_strength",
    "elastic_modulus",
    "fatigue_strength_coefficient",
    "fatigue_strength_exponent",
    "fatigue_ductility_coefficient",
    "fatigue_ductility_exponent",
    "cyclic_strength_coefficient",
    "cyclic_hardening_exponent",
    "transition_cycles",
)


def _props(sheet: Worksheet) -> Answer:
    if has_strength(sheet):
        # Asking for each records it as a step.
        hardness(sheet)
        tensile_strength(sheet)
        yield_strength(sheet)
    curve = strain_life_curve(sheet)
    tables = {"curves": partial(material_curves, curve, cyclic_curve(sheet))}
    formula = "(sf' / (ef' * E))^(1 / (c - b)) / 2"
    sheet.step("transition_cycles", "Nt", curve.transition_cycles, "cycles", formula)
    estimated = [step_name(key) for key, origin in sheet.origins.items() if origin == "estimated"]
    origins = {
        "estimate": sheet.choices.get("material.estimate"),
        "estimated": "\n".join(estimated),
    }
    weakest = weakest_point(sheet) if sheet.has("material.hardness_traverse") else {}
    return Answer(step_fields(sheet, _PROPERTIES) | origins | weakest, "material", tables=tables)


PROPS = Command(_props, (*_PROPERTIES, "estimate", "estimated"))
