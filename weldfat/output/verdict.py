"""What the records come to: whether the requirement is met, and what governs."""

from collections.abc import Mapping
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np

from weldfat.core.arrays import Ints
from weldfat.core.units import YEAR
from weldfat.output.lives import life_figure
from weldfat.output.series import joint_names, split_curves
from weldfat.output.units import Units
from weldfat.output.words import figure
from weldfat.results import TESTED_CYCLES, Results, is_static_limit


class Verdict(NamedTuple):
    """`is_met` is None where nothing is required."""

    is_met: bool | None
    headline: str
    worst: str


def by_suitability(results: Results, command: str = "life") -> tuple[Results, Results | None]:
    """Where several methods ran, those that do not apply and decide nothing are set apart."""
    if "applicable" not in results.columns or len(set(results.values("method"))) < 2:
        return results, None
    apart = np.equal(results.columns["applicable"], False)
    if command == "sn-curve":  # a curve stays whole, with the points at its static limit
        for curve in split_curves(results):
            fatigue = curve.rows[~is_static_limit(results)[curve.rows]]
            apart[curve.rows] = apart[fatigue].any()
    if "passes" in results.columns:
        apart &= np.equal(results.columns["passes"], np.array(None))
    if apart.all() or not apart.any():
        return results, None
    return results.where(~apart), results.where(apart)


def worst_first(results: Results) -> Ints:
    """The records' order: missed before met, then by margin or life. Errors come last.

    Equal lives, such as those without a failure, go by the margin in stress, and then by range.
    """
    columns = results.columns
    margins = columns.get("life_margin", np.full(len(results), np.nan))
    missed = np.equal(columns.get("passes", margins), False)
    lives = columns["cycles"]
    if results.surface and "repeats" in columns:  # each point counts its own cycles in a pass
        lives = np.where(np.isnan(columns["repeats"]), lives, columns["repeats"])
    ties = -columns["stress_range"], columns.get("stress_margin", margins)
    return np.lexsort((*ties, lives, margins, ~missed))


def worst_of_seams(results: Results) -> Results:
    """The records, with each seam's cut down to its worst point."""
    if not results.surface or "cycles" not in results.columns:
        return results
    order, kept = worst_first(results), dict[object, int]()
    labels = (results.columns[field][order] for field in ("seam", "method"))
    for index, joint, seam, method in zip(order, results.joints[order], *labels, strict=True):
        kept.setdefault(index if seam is None else (joint, seam, method), index)
    return results.where(np.sort(list(kept.values())))


def verdict(results: Results, units: Units) -> Verdict:
    index = int(worst_first(results)[0])
    worst = results[index]
    failed = len(results) - results.values("error").count(None)
    is_many = results.is_batch or len(results) > 1
    words = _describe(index, results, units) if worst["cycles"] is not None else ""
    if "passes" not in results.columns:
        count = f"{len(results) - failed:,} calculated, {failed:,} failed"
        return Verdict(
            None, count if results.is_batch or failed else "", words and f"Shortest: {words}"
        )
    met, missed = (results.values("passes").count(outcome) for outcome in (True, False))
    is_met = met == len(results)
    outcome = "met" if is_met else "MISSED" if missed else "NOT SHOWN"
    headline = f"Requirement {outcome}"
    if is_many:
        unchecked = len(results) - met - missed - failed
        headline += " at all points" * (is_met and bool(results.surface))
        headline += f": {met:,} met, {missed:,} missed, {failed:,} failed"
        headline += f", {unchecked:,} without a verdict" * bool(unchecked)
    return Verdict(is_met, headline, words and f"{'Worst' if is_many else 'Life'}: {words}")


def _life_words(record: Mapping[str, Any], is_of_a_model: bool) -> str:
    life = life_figure(record, "cycles", "cycles")
    if not np.isfinite(record["cycles"]):
        return life
    life += " cycles"
    if (record.get("life_years") or 0) >= 1:
        return f"{life} or {life_figure(record, 'life_years', 'ratio')} years"
    if record.get("time_to_failure"):
        return f"{life} or {life_figure(record, 'time_to_failure', 'time')}"
    if is_of_a_model and np.isfinite(record.get("repeats") or np.inf):
        return f"{life} or {life_figure(record, 'repeats', 'passes')} passes"
    return life


def _against(record: Mapping[str, Any]) -> str:
    """The words between a life and its requirement. Past the tests, no figure shows which wins."""
    if not record.get("beyond_tests") or record["cycles"] / record["life_margin"] <= TESTED_CYCLES:
        return ", for"
    return " by extrapolation, for" if record["life_margin"] >= 1 else ", but short of the"


def _describe(index: int, results: Results, units: Units) -> str:
    record = results[index]
    life = _life_words(record, bool(results.surface))
    if record.get("life_margin") is not None:
        years = record.get("required_years")
        required = figure(record["required_cycles"], "cycles")
        if years:
            required = (
                f"{figure(years)} year{'s' * (years != 1)}"
                if years >= 1
                else figure(years * YEAR, "time")
            )
        factor = record.get("design_factor")
        if factor:
            required = f"{figure(factor)} times {required}"
        life += f"{_against(record)} {required} required"
    if record.get("stress_margin") is not None:
        life += f"; the load may be {figure(record['stress_margin'], 'ratio')} times as high"
    place = [_name(index, results, units)] if results.is_batch else []
    if (
        len(set(results.values("method")) - {None}) > 1
        and "analysis.method" not in results.compared
    ):
        place.append(record["method"])
    if record.get("point") is not None and results.surface:
        xyz = ", ".join(f"{record[axis]:.5g}" for axis in "xyz")
        place.append(f"seam {figure(record['seam'])}, point {record['point']} at [{xyz}]")
    elif len(results) > 1:
        place.append(units.text(f"range {figure(record['stress_range'])} MPa"))
    where = f" ({', '.join(place)})" if place else ""
    return f"{life}{where}. {governs(record)}{_at_site(record, units)}{_next_steps(record, units)}"


def _at_site(record: Mapping[str, Any], units: Units) -> str:
    """Where the governing site is and what it bears, unless that is just the stated load."""
    if not governs(record).endswith(f"{record.get('failure_site')} governs."):
        return ""
    stress = record["site_stress_range"]
    is_stated = np.isclose(stress, record["stress_range"], rtol=1e-6)
    if is_stated and record["face"] == "front" and "bending_max_stress" not in record:
        return ""
    words = f" It is on the {record['face']} face, and its nominal range is {figure(stress)} MPa."
    return units.text(words)


def _next_steps(record: Mapping[str, Any], units: Units) -> str:
    words = ""
    if record.get("critical_depth") is not None:
        words += units.text(f" Growth ends at {figure(record['critical_depth'])} mm")
        words += f", by {record['growth_ends_by']}."
    if record.get("inspection_years") is not None:
        words += f" Inspect again within {figure(record['inspection_years'], 'ratio')} years."
    elif record.get("inspection_cycles") is not None:
        words += f" Inspect again within {figure(record['inspection_cycles'], 'cycles')} cycles."
    if record.get("value") is not None:
        unit = record.get("unit") or ""
        words += (
            f" It passes with {record['key']} {record['passes_when']} {record['value']:g} {unit}"
        )
        words = words.rstrip() + "."
    return words


def _name(index: int, results: Results, units: Units) -> str:
    """Of the joint that the record at this index is for."""
    record = results[index]
    if results.passed_through and not results.compared:
        return figure(record[results.passed_through[0]])
    (name,) = joint_names(results, [int(results.joints[index])])
    return units.text(name) or figure(record["case"])


def kt_spread(results: Results, units: Units) -> str:
    """Over the sections of a weld, each of which is a scan; else nothing."""
    kt = results.columns["kt"]
    if "joint.profile" not in results.keys or (count := int(np.isfinite(kt).sum())) < 2:
        return ""
    low, mean, deviation = np.nanmin(kt), np.nanmean(kt), np.nanstd(kt, ddof=1)
    index = int(np.nanargmax(kt))
    worst = results[index]
    file = figure(PurePath(str(worst["joint.profile"])).name)
    is_named = bool(results.passed_through) or len(set(results.values("case"))) > 1
    name = f"{_name(index, results, units)} ({file})" if is_named else file
    failed = f", and {len(kt) - count:,} that failed" * (count < len(kt))
    return (
        f"Kt of {count:,} sections{failed}: {low:.3g} to {worst['kt']:.3g}, with a mean of "
        f"{mean:.3g} and a standard deviation of {deviation:.2g}. The worst is {name}."
    )


def governs(record: Mapping[str, Any]) -> str:
    if (record.get("static_utilisation") or 0) > 1:
        return "The section breaks at the load's peak."
    if record.get("passes") is False and record["life_margin"] >= 1:
        return "A limit other than the life governs: see the warnings."
    if not np.isfinite(record["cycles"]):
        return ""
    if record.get("membrane_max_stress") is not None:
        return "This is the toe's life; the root was not assessed."
    return f"The {record.get('failure_site') or 'toe'} governs."
