"""The verdict in words: whether the requirement is met, and what governs the worst record."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from weldfat.core.arrays import Mask
from weldfat.core.units import YEAR
from weldfat.output.lives import life_figure
from weldfat.output.series import record_name, split_curves
from weldfat.output.units import Units
from weldfat.output.words import figure
from weldfat.results import TESTED_CYCLES, Results, is_static_limit
from weldfat.verdict import Bound, Cause, Outcome, Verdict

Record = Mapping[str, Any]

_SIZE_DIGITS = 6  # significant figures of the value that `size` has found
_OUTCOMES = {Outcome.MET: "met", Outcome.MISSED: "MISSED", Outcome.NOT_SHOWN: "NOT SHOWN"}
_CAUSES = {
    Cause.NOTHING: "",
    Cause.COLLAPSE: "The section breaks at the load's peak.",
    Cause.OTHER_LIMIT: "A limit other than the life governs: see the warnings.",
    Cause.TOE_OF_A_STRUCTURE: "This is the toe's life; the root was not assessed.",
}


class Wording(NamedTuple):
    """A line for the whole run, and some sentences for its worst record. Either may be empty."""

    outcome: Outcome
    headline: str
    worst: str


def by_suitability(results: Results, command: str = "life") -> tuple[Results, Results | None]:
    """The records that count, and any that are set apart since their method does not apply."""
    if results.standing is not None:
        is_set_apart = results.standing.is_set_apart
    elif command == "sn-curve" and len(set(results.values("method"))) > 1:
        is_set_apart = _of_unsuited_curves(results)
    else:
        return results, None
    if is_set_apart.all() or not is_set_apart.any():
        return results, None
    return results.where(~is_set_apart), results.where(is_set_apart)


def _of_unsuited_curves(results: Results) -> Mask:
    """A curve stays whole, with the points at its static limit."""
    is_unsuited: Mask = np.equal(results.columns["applicable"], False)
    is_fatigue = ~is_static_limit(results)
    for curve in split_curves(results):
        is_unsuited[curve.rows] = (is_unsuited & is_fatigue)[curve.rows].any()
    return is_unsuited


def verdict_words(results: Results, units: Units) -> Wording:
    """`results` are the records that count."""
    verdict = results.verdict
    assert verdict is not None
    is_many = results.is_batch or len(results) > 1
    if verdict.outcome is Outcome.CALCULATED:
        headline = _count_of_lives(verdict) if results.is_batch or verdict.failed else ""
        lead = "Shortest"
    else:
        headline = f"Requirement {_OUTCOMES[verdict.outcome]}"
        if is_many:
            headline += _count_of_verdicts(verdict, results.has_points)
        lead = "Worst" if is_many else "Life"
    index = int(results.worst_first()[0])
    if results[index]["cycles"] is None:
        return Wording(verdict.outcome, headline, "")
    worst = _describe(index, verdict.cause, results, units)
    return Wording(verdict.outcome, headline, f"{lead}: {worst}")


def _count_of_lives(verdict: Verdict) -> str:
    return f"{verdict.records - verdict.failed:,} calculated, {verdict.failed:,} failed"


def _count_of_verdicts(verdict: Verdict, has_points: bool) -> str:
    words = f": {verdict.met:,} met, {verdict.missed:,} missed, {verdict.failed:,} failed"
    if verdict.outcome is Outcome.MET and has_points:
        words = " at all points" + words
    if verdict.undecided:
        words += f", {verdict.undecided:,} without a verdict"
    return words


def _describe(index: int, cause: Cause, results: Results, units: Units) -> str:
    record = results[index]
    words = _life_words(record, results.has_points)
    if record.get("life_margin") is not None:
        words += f"{_against(record)} {_required_words(record)} required"
    if record.get("stress_margin") is not None:
        words += f"; the load may be {figure(record['stress_margin'], 'ratio')} times as high"
    place = _place_words(index, results, units)
    if place:
        words += f" ({', '.join(place)})"
    governs = _site_words(record, units) if cause is Cause.SITE else _CAUSES[cause]
    return f"{words}. {governs}{_next_steps(record, units)}"


def _life_words(record: Record, is_of_a_point: bool) -> str:
    life = life_figure(record, "cycles", "cycles")
    if not np.isfinite(record["cycles"]):
        return life
    life += " cycles"
    if (record.get("life_years") or 0) >= 1:
        return f"{life} or {life_figure(record, 'life_years', 'ratio')} years"
    if record.get("time_to_failure"):
        return f"{life} or {life_figure(record, 'time_to_failure', 'time')}"
    if is_of_a_point and np.isfinite(record.get("repeats") or np.inf):
        return f"{life} or {life_figure(record, 'repeats', 'passes')} passes"
    return life


def _against(record: Record) -> str:
    """The words between a life and its requirement. Past the tests, no figure shows which wins."""
    if not record.get("beyond_tests") or record["cycles"] / record["life_margin"] <= TESTED_CYCLES:
        return ", for"
    return " by extrapolation, for" if record["life_margin"] >= 1 else ", but short of the"


def _required_words(record: Record) -> str:
    years = record.get("required_years")
    if not years:
        required = figure(record["required_cycles"], "cycles")
    elif years < 1:
        required = figure(years * YEAR, "time")
    elif years == 1:
        required = "1 year"
    else:
        required = f"{figure(years)} years"
    factor = record.get("design_factor")
    return f"{figure(factor)} times {required}" if factor else required


def _place_words(index: int, results: Results, units: Units) -> list[str]:
    """What tells the record from the others: its joint, its method, and its point or load."""
    record = results[index]
    place = []
    if results.is_batch:
        place.append(record_name(index, results, units))
    has_several_methods = len(set(results.values("method")) - {None}) > 1
    if has_several_methods and "analysis.method" not in results.compared:
        place.append(record["method"])
    if results.has_points and record["point"] is not None:
        position = ", ".join(f"{record[axis]:.5g}" for axis in "xyz")
        place.append(f"seam {figure(record['seam'])}, point {record['point']} at [{position}]")
    elif len(results) > 1:
        place.append(units.text(f"range {figure(record['stress_range'])} MPa"))
    return place


def _site_words(record: Record, units: Units) -> str:
    """Which site governs. Its face and stress are added, unless that is just the stated load."""
    words = f"The {record['failure_site']} governs."
    stress = record["site_stress_range"]
    is_stated = np.isclose(stress, record["stress_range"], rtol=1e-6)
    if is_stated and record["face"] == "front" and "bending_max_stress" not in record:
        return words
    words += f" It is on the {record['face']} face, and its nominal range is {figure(stress)} MPa."
    return units.text(words)


def _next_steps(record: Record, units: Units) -> str:
    """What a crack's result, or that of `size`, tells the reader to do."""
    words = ""
    if record.get("critical_depth") is not None:
        words += units.text(f" Growth ends at {figure(record['critical_depth'])} mm")
        words += f", by {record['growth_ends_by']}."
    if record.get("inspection_years") is not None:
        words += f" Inspect again within {figure(record['inspection_years'], 'ratio')} years."
    elif record.get("inspection_cycles") is not None:
        words += f" Inspect again within {figure(record['inspection_cycles'], 'cycles')} cycles."
    return words + _size_words(record, units)


def _lacks_overall_value(record: Record) -> bool:
    """Whether a record of `size` has a value of its own, while its joint has none."""
    return record.get("value") is not None and record.get("overall_value") is None


def _size_words(record: Record, units: Units) -> str:
    if _lacks_overall_value(record):
        return f" No value of {record['key']} is shown to pass at every load level and method."
    if record.get("overall_value") is None:
        return ""
    bound = Bound(record["overall_passes_when"])
    value = _typed_value(record["overall_value"], record["unit"], bound is Bound.AT_LEAST, units)
    words = f" It passes with {record['key']} {bound.value} {value}"
    if record.get("in_place_of"):
        words += f", in place of {record['in_place_of']}"
    return f"{words}."


def _typed_value(value: float, unit: str, rounds_up: bool, units: Units) -> str:
    """A value as a case may state it. Any rounding is to the side on which the joint passes."""
    shown = float(units.value(value, unit))
    number = f"{shown:.{_SIZE_DIGITS}g}"
    if float(number) != shown:
        from decimal import ROUND_CEILING, ROUND_FLOOR, Context

        context = Context(prec=_SIZE_DIGITS, rounding=ROUND_CEILING if rounds_up else ROUND_FLOOR)
        number = f"{float(context.create_decimal(shown)):.{_SIZE_DIGITS}g}"
    if unit in ("", "fraction", "strain"):  # a case states these as bare numbers
        return number
    return f"{number} {units.name(unit)}"
