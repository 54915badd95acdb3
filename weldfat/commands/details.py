"""The `details` command: the curves of the design codes, as records."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from weldfat.case.values import parse_choice
from weldfat.core.codes.classes import class_rules
from weldfat.core.codes.curve import CLASS_CYCLES
from weldfat.core.codes.detail import AIR, Detail
from weldfat.errors import InputError
from weldfat.methods.design_curve.edition import ALUMINIUM_EDITIONS, STEEL_EDITIONS, named_edition
from weldfat.results import Results

# Typical joints of some classes in steel.
_IIW_EXAMPLES = {
    "630": "effective notch stress, r = 0.05 mm",
    "225": "effective notch stress, r = 1 mm",
    "160": "parent metal",
    "112": "butt weld ground flush, with NDT",
    "100": "attachment with ground toe; hot-spot stress",
    "90": "shop butt weld with a low cap; hot spot of a load-carrying fillet",
    "80": "other two-sided butt weld; transverse attachment",
    "71": "butt weld on backing; full-penetration cruciform",
    "63": "toe of a load-carrying fillet",
    "36": "root of a fillet, on throat stress; one-sided butt weld without NDT",
}
_EN_EXAMPLES = {
    "112": "butt weld ground flush, with NDT",
    "90": "two-sided butt weld, cap up to 10 % of its width",
    "80": "butt weld, cap up to 20 %; attachment or cruciform toe up to 50 mm long",
    "71": "butt weld on backing; attachment 50 to 80 mm long",
    "36": "root of a cruciform, on throat stress; one-sided butt weld without NDT",
}
_DNV_EXAMPLES = {
    "D": "hot-spot stress",
    "T": "tubular joint",
}
_EXAMPLES = {"iiw": _IIW_EXAMPLES, "en-1993": _EN_EXAMPLES, "dnv": _DNV_EXAMPLES}
_SHEAR_EXAMPLES = {
    "100": "parent metal, full penetration",
    "80": "fillet weld, on throat stress",
}


def list_details(code: str | None, year: str | None = None, metal: str = "steel") -> Results:
    """Each detail of one code, or of all, with the rules that give it."""
    if code and code.lower() == "asme":
        raise InputError("asme has one master curve, and no classes to list")
    aluminium = parse_choice(metal, ("steel", "aluminium")) == "aluminium" or code == "en-1999"
    editions = ALUMINIUM_EDITIONS if aluminium else STEEL_EDITIONS
    codes = [parse_choice(code, editions)] if code else list(editions)
    records: list[dict[str, object]] = []
    for name in codes:
        records.extend(_records(name, year, aluminium))
    return Results.from_records(records, tables={"rules": lambda: _rules_table(codes, aluminium)})


def _records(code: str, year: str | None, aluminium: bool) -> Iterator[dict[str, object]]:
    """One code's details for normal stress in each environment, and then those for shear."""
    edition = named_edition(code, year, aluminium)
    heading = {"code": code, "edition": edition.name}
    examples = {} if aluminium else _EXAMPLES.get(code, {})
    shear_examples = {} if aluminium else _SHEAR_EXAMPLES
    rules = _rules_by_class(code, aluminium)
    for environment, details in edition.curves.details.items():
        for name, detail in details.items():
            yield {
                **heading,
                "environment": environment,
                "stress": "normal",
                "detail": name,
                **_curve_fields(detail),
                "examples": examples.get(name, ""),
                "rules": "; ".join(rules.get(name, [])),
            }
    for name, detail in edition.curves.shear.items():
        yield {
            **heading,
            "environment": AIR,
            "stress": "shear",
            "detail": name,
            **_curve_fields(detail),
            "examples": shear_examples.get(name, ""),
            "rules": "",
        }


def _rules(code: str, aluminium: bool) -> Iterator[dict[str, Any]]:
    """A record for each rule. They are numbered, since the first that holds for a joint wins."""
    for kind, rules in class_rules(code).items():
        for number, rule in enumerate(rules, 1):
            yield {
                "code": code,
                "kind": kind.value,
                "number": number,
                "detail": rule.detail(aluminium),
                "condition": rule.words,
            }


def _rules_table(codes: list[str], aluminium: bool) -> Results:
    """The side table of the rules, for codes of which at least one has some."""
    return Results.from_records([rule for code in codes for rule in _rules(code, aluminium)])


def _rules_by_class(code: str, aluminium: bool) -> dict[str, list[str]]:
    """The rules in words, by the class that each gives."""
    by_class: dict[str, list[str]] = {}
    for rule in _rules(code, aluminium):
        words = f"{rule['kind']} {rule['number']}: {rule['condition']}"
        by_class.setdefault(rule["detail"], []).append(words)
    return by_class


def _curve_fields(detail: Detail) -> dict[str, float]:
    """The figures of the curve for a constant amplitude. A fatigue limit counts as a knee."""
    curve = detail.curve
    if curve.knees:
        knee_range = curve.knees[0]
        slope_past_knee = curve.slopes[1]
    elif curve.limit:
        knee_range = curve.limit * detail.limit_load  # the threshold as the code states it
        slope_past_knee = np.inf
    else:
        knee_range = np.nan
        slope_past_knee = np.nan
    log_strength = (curve.log_constants[0] - np.log10(CLASS_CYCLES)) / curve.slopes[0]
    return {
        "strength_2e6": float(10**log_strength),
        "slope": float(curve.slopes[0]),
        "knee_range": float(knee_range),
        "slope_past_knee": float(slope_past_knee),
    }
