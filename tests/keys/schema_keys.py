"""Every key that a case can hold, with those inside events, seams and a model's loads."""

from weldfat.case.keys import KEYS
from weldfat.case.schema.model import SEAM, SEAMS_OWN, STEP_LOAD
from weldfat.case.spec import number, text

_NOT_IN_EVENTS = ("load.event", "load.required", "load.notch_strains")


def _all_specs():
    specs = dict(KEYS)
    specs["load.event.name"] = text("A label")
    specs["load.event.repeats"] = number("In one pass")
    for key, spec in KEYS.items():
        if key.startswith("load.") and not key.startswith(_NOT_IN_EVENTS):
            specs[f"load.event.{key.removeprefix('load.')}"] = spec
        if key.startswith(SEAMS_OWN):
            specs[f"model.seam.{key}"] = spec
    specs |= {f"model.seam.{name}": spec for name, spec in SEAM.items()}
    specs |= {f"model.load.{name}": spec for name, spec in STEP_LOAD.items()}
    return specs


SPECS = _all_specs()
