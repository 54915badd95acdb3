"""The `details` command: the curves of the design codes, as records."""

import numpy as np

from weldfat.case.values import parse_choice
from weldfat.core.codes.catalogue import CODES, Detail
from weldfat.core.codes.classes import class_rules
from weldfat.core.codes.editions import ALUMINIUM
from weldfat.errors import InputError
from weldfat.methods.design_curve.edition import named_edition
from weldfat.methods.design_curve.names import EXAMPLES, SHEAR_EXAMPLES
from weldfat.results import Results


def list_details(code: str | None, year: str | None = None, metal: str = "steel") -> Results:
    """Each detail of one code, or of all, with the rules that give it."""
    if (code or "").lower() == "asme":
        raise InputError("asme has one master curve, and no classes to list")
    aluminium = parse_choice(metal, ("steel", "aluminium")) != "steel" or code == "en-1999"
    codes = ALUMINIUM if aluminium else CODES
    records = []
    for name in [parse_choice(code, codes)] if code else codes:
        edition, curves, _ = named_edition(name, year, aluminium)
        groups = [(environment, "normal", d) for environment, d in curves.details.items()]
        for environment, stress, details in [*groups, ("air", "shear", curves.shear)]:
            examples = SHEAR_EXAMPLES if stress == "shear" else EXAMPLES.get(name, {})
            rules = _rules(name, aluminium) if stress == "normal" else {}
            records += [
                {"code": name, "edition": edition, "environment": environment}
                | {"stress": stress, "detail": label}
                | _describe(detail)
                | {"examples": "" if aluminium else examples.get(label, "")}
                | {"rules": "; ".join(rules.get(label, []))}
                for label, detail in details.items()
            ]
    return Results.from_records(records)


def _rules(code: str, aluminium: bool) -> dict[str, list[str]]:
    """By class. Each is numbered, since the first that holds for a kind of joint wins."""
    found: dict[str, list[str]] = {}
    for kind, rules in class_rules(code).items():
        for number, rule in enumerate(rules, 1):
            name = rule.detail(aluminium)
            found.setdefault(name, []).append(f"{kind.value} {number}: {rule.words}")
    return found


def _describe(detail: Detail) -> dict[str, object]:
    curve = detail.curve
    bend = curve.knees[0] if curve.knees else curve.limit * detail.limit_load
    return {
        "strength_2e6": float(10 ** ((curve.log_constants[0] - np.log10(2e6)) / curve.slopes[0])),
        "slope": float(curve.slopes[0]),
        "knee_range": float(bend or np.nan),
        "slope_past_knee": float(curve.slopes[1] if curve.knees else np.inf if bend else np.nan),
    }
