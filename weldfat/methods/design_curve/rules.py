"""The class that a code's rules give a joint, from its dimensions."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from weldfat.core.codes.classes import class_rules
from weldfat.core.codes.rule import NO_RULE, Rule, Subject, first_rule
from weldfat.core.joint_types import DetailKind
from weldfat.joint.detail import Reading, kind_of_detail, read_subject
from weldfat.joint.material.metal import is_aluminium
from weldfat.joint.types import welded_as
from weldfat.worksheet.remarks import Regroup
from weldfat.worksheet.sheet import Worksheet, once

_DETAIL = "design_curve.detail"


class RuledClass(NamedTuple):
    """The class that a rule gives, and what the case leaves open about it."""

    detail: str
    kind: DetailKind
    rule: Rule
    higher: list[str]  # the classes of earlier rules, which keys that are not stated could reach
    could_raise: list[str]  # those keys
    presumed: list[str]  # in words, the rule's own conditions that the case does not show to hold

    @property
    def words(self) -> str:
        words = f"{self.kind.value}, {self.rule.words}"
        if not self.rule.source.is_confirmed:
            words += " (rule unconfirmed)"
        return words


@once
def class_by_rule(sheet: Worksheet, code: str) -> RuledClass | None:
    """The joint's class, or None if no rule covers it. Joints of several rules are solved apart."""
    kind = kind_of_detail(sheet)
    if kind is None or kind not in class_rules(code):
        return None
    rules = class_rules(code)[kind]
    readings = _read_subjects(sheet, rules)
    values = {subject: reading.value for subject, reading in readings.items()}
    chosen = first_rule(rules, values, sheet.size)
    index = chosen[0]
    if (chosen != index).any():
        raise Regroup(chosen)
    if index == NO_RULE:
        return None

    rule = rules[index]
    aluminium = is_aluminium(sheet)
    detail = rule.detail(aluminium)
    higher_rules = [
        earlier
        for earlier in rules[:index]
        if earlier.detail(aluminium) != detail and _may_hold(earlier, readings)
    ]
    return RuledClass(
        detail,
        kind,
        rule,
        higher=[earlier.detail(aluminium) for earlier in higher_rules],
        could_raise=_missing_keys(higher_rules, readings),
        presumed=_presumed(rule, readings),
    )


def _read_subjects(sheet: Worksheet, rules: Sequence[Rule]) -> dict[Subject, Reading]:
    """What the case says of each subject of these rules."""
    readings = {}
    for rule in rules:
        for condition in rule.conditions:
            if condition.subject not in readings:
                readings[condition.subject] = read_subject(sheet, condition.subject)
    return readings


def _may_hold(rule: Rule, readings: Mapping[Subject, Reading]) -> bool:
    """Whether nothing that the case states rules it out."""
    for condition in rule.conditions:
        reading = readings[condition.subject]
        if not reading.missing and not condition.holds(reading.value).any():
            return False
    return True


def _missing_keys(rules: Sequence[Rule], readings: Mapping[Subject, Reading]) -> list[str]:
    """The keys that these rules ask for and the case does not state, each once."""
    keys = []
    for rule in rules:
        for condition in rule.conditions:
            keys += readings[condition.subject].missing
    return list(dict.fromkeys(keys))


def _presumed(rule: Rule, readings: Mapping[Subject, Reading]) -> list[str]:
    presumed = []
    for condition in rule.conditions:
        missing = readings[condition.subject].missing
        if missing:
            presumed.append(f"{condition.words} ({', '.join(missing)})")
    return presumed


def ruled_name(sheet: Worksheet, code: str) -> str:
    """The class for a case that names none. The output says which rule gave it."""
    listed = f"`weldfat details {code}` lists them"
    if not class_rules(code):
        sheet.lack(_DETAIL, listed)
    kind = kind_of_detail(sheet)
    if kind is None:
        sheet.lack(_DETAIL, f"{listed}; or give joint.type")
    found = class_by_rule(sheet, code)
    if found is None:
        sheet.lack(_DETAIL, f"no rule of {code} covers this {kind.value}; {listed}")

    words = found.words
    if found.could_raise:
        words += f"; the lowest that it could be, which {', '.join(found.could_raise)} could raise"
    sheet.assume_choice(_DETAIL, found.detail, words)
    if found.presumed:
        presumed = ", ".join(found.presumed)
        sheet.warn(True, f"class {found.detail} holds only with {presumed}; state that")
    sheet.label("detail_rule", np.array(words, dtype=object))
    return found.detail


def class_includes_grinding(sheet: Worksheet, code: str, fat: int, treatment: str) -> bool:
    """Whether the joint's class, of this strength, holds the benefit of grinding already."""
    if sheet.choice("design_curve.stress_type") != "nominal":
        return False  # the rules are for nominal stress
    if not sheet.has(_DETAIL):
        found = class_by_rule(sheet, code)
        return found is not None and found.rule.includes_grinding
    if code != "iiw" or treatment == "none":
        return False  # only IIW's classes earn a credit by rule
    kind = welded_as(sheet).detail_kind
    rules = class_rules(code).get(kind, []) if kind else []
    aluminium = is_aluminium(sheet)
    ground = [float(rule.detail(aluminium)) for rule in rules if rule.includes_grinding]
    if not ground or fat < min(ground):
        return False
    sheet.warn(
        True, f"{treatment} gets no credit: such a joint has class {fat} only with a ground toe"
    )
    return True
