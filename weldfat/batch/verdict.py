"""Decides what the lives of a run come to: each record's status, the worst record, and the whole.

commands/judging/verdict.py has decided whether each joint passes by each method.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from weldfat.batch.command import Answer
from weldfat.batch.ranking import Severity
from weldfat.core.arrays import Ints, Mask, Objects
from weldfat.results import Column
from weldfat.verdict import Cause, Outcome, Standing, Verdict

_NONE = np.array(None)


class Decision(NamedTuple):
    """What is decided, with the fields that it adds to the records and those that it changes."""

    verdict: Verdict
    standing: Standing
    fields: Mapping[str, Column]
    changed: Mapping[str, Column]
    unjudged: Ints  # the joints that no suitable method has judged


def without_unsuited_verdicts(answer: Answer) -> dict[str, Any]:
    """For a method that nobody named. It has no verdict on a joint that it does not suit."""
    fields = answer.fields
    if "passes" not in fields:
        return dict(fields)
    passes = np.where(answer.counts_among_all, fields["passes"].astype(object), _NONE)
    return {**fields, "passes": passes}


def decide(
    columns: Mapping[str, Column], joints: Ints, is_barred: Mask, has_points: bool
) -> Decision:
    """`joints` says which joint of the run each record is for.

    A record that `is_barred` loses any pass, since another method could not judge its joint.
    """
    size = len(joints)
    passes = columns.get("passes", np.full(size, None))
    has_lost_pass = is_barred & np.equal(passes, True).astype(bool)
    changed = {}
    if has_lost_pass.any():
        passes = np.where(has_lost_pass, _NONE, passes)
        changed["passes"] = passes
    is_met = np.equal(passes, True).astype(bool)
    is_missed = np.equal(passes, False).astype(bool)
    has_verdict = is_met | is_missed
    has_error = np.not_equal(columns["error"], _NONE)
    is_unsuited = np.equal(columns["applicable"], False).astype(bool)
    severity = Severity.of(columns, size, by_passes=has_points)

    is_withheld = is_unsuited & ~has_verdict & ~np.isnan(severity.life_margin)
    unjudged = _without_verdict(joints, is_withheld, has_verdict | has_lost_pass)
    has_no_result = has_error | has_lost_pass | np.isin(joints, unjudged)
    status = _status(has_no_result, is_met, is_missed)
    fields = {"status": status, "endless": (columns["cycles"] == np.inf).astype(object)}

    is_set_apart = _set_apart(columns["method"], is_unsuited & ~has_verdict)
    order = severity.worst_first()
    order = order[np.argsort(is_set_apart[order], kind="stable")]
    is_outranked = _outranked(columns, joints, order) if has_points else np.zeros(size, dtype=bool)
    standing = Standing(np.argsort(order), is_set_apart, is_outranked)

    records = size - int(is_set_apart.sum())
    met = int(is_met.sum())
    missed = int(is_missed.sum())
    outcome = _outcome(records, met, missed) if "passes" in columns else Outcome.CALCULATED
    cause = _cause(columns, int(order[0]), has_points)
    verdict = Verdict(outcome, cause, records, met, missed, failed=int(has_error.sum()))
    return Decision(verdict, standing, fields, changed, unjudged)


def _without_verdict(joints: Ints, is_withheld: Mask, has_verdict: Mask) -> Ints:
    """The joints for which every method that ran has withheld its verdict."""
    if not is_withheld.any():  # this spares a plain run the time that numpy's sets take to load
        return np.zeros(0, dtype=int)
    return np.setdiff1d(joints[is_withheld], joints[has_verdict])


def _status(has_error: Mask, is_met: Mask, is_missed: Mask) -> Objects:
    """What a script asks first of a life."""
    status = np.full(len(has_error), "calculated", dtype=object)
    status[is_met] = "met"
    status[is_missed] = "missed"
    status[has_error] = "error"
    return status


def _set_apart(methods: Column, decides_nothing: Mask) -> Mask:
    """Where several methods ran, those that do not apply and decide nothing are set apart."""
    if decides_nothing.all() or not decides_nothing.any() or len(set(methods.tolist())) < 2:
        return np.zeros(len(methods), dtype=bool)
    return decides_nothing


def _outranked(columns: Mapping[str, Column], joints: Ints, order: Ints) -> Mask:
    """All points of each seam but its worst, for each joint and method."""
    is_outranked = np.zeros(len(joints), dtype=bool)
    seen = set()
    for index in order.tolist():
        seam = columns["seam"][index]
        if seam is not None:
            name = (int(joints[index]), seam, columns["method"][index])
            is_outranked[index] = name in seen
            seen.add(name)
    return is_outranked


def _outcome(records: int, met: int, missed: int) -> Outcome:
    if met == records:
        return Outcome.MET
    if missed:
        return Outcome.MISSED
    return Outcome.NOT_SHOWN


def _cause(columns: Mapping[str, Column], index: int, has_points: bool) -> Cause:
    record = {name: column[index] for name, column in columns.items()}
    if record.get("static_utilisation", 0) > 1:
        return Cause.COLLAPSE
    if record.get("passes") is False and record["life_margin"] >= 1:
        return Cause.OTHER_LIMIT
    if not np.isfinite(record["cycles"]):
        return Cause.NOTHING
    if has_points and record["seam"] is not None:
        return Cause.TOE_OF_A_STRUCTURE
    return Cause.SITE
