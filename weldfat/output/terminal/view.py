"""What a command prints: the answer first, and the working after it if that is asked for."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from weldfat.output.assumed import assumptions
from weldfat.output.curves import (
    STATIC_NOTE,
    curve_columns,
    governing_sites,
    kinds_of_curves,
    range_words,
)
from weldfat.output.kt_spread import kt_spread
from weldfat.output.series import Series, split_curves
from weldfat.output.subject import footnotes, subject, title
from weldfat.output.summary import TableColumn, field_columns, summary_columns
from weldfat.output.terminal.screen import ASSUMED, MET, MISSED, Screen
from weldfat.output.units import SI, Units
from weldfat.output.verdict import by_suitability, verdict_words
from weldfat.output.words import printable
from weldfat.results import Results, is_static_limit
from weldfat.verdict import Outcome

_STYLES = {
    Outcome.CALCULATED: "bold",
    Outcome.MET: MET,
    Outcome.MISSED: MISSED,
    Outcome.NOT_SHOWN: MISSED,
}
_MOST_ASSUMPTIONS = 4
_MOST_CYCLES = 100
_MOST_CURVES = 20
_LONG, _WORST = 30, 15  # rows of a batch on a terminal, and how many of them are then shown


class View(NamedTuple):
    """`is_terminal` lets a long batch be cut short."""

    screen: Screen
    units: Units = SI
    steps: bool = False
    is_terminal: bool = False

    def text(self, command: str, results: Results) -> Iterator[str]:
        if command == "details":
            return self._details(results)
        if command.startswith("rainflow"):
            return self._rainflow(command, results)
        return self._case(command, results)

    def chosen(self, results: Results) -> Iterator[str]:
        """A table of all the fields that these results have."""
        return self.screen.table(field_columns(self.units.results(results)))

    def _table(self, command: str, results: Results, heading: str) -> Iterator[str]:
        yield self.screen.say(heading, "bold")
        yield from self.screen.table(summary_columns(command, results, self.units))

    def _case(self, command: str, results: Results) -> Iterator[str]:
        screen, (suited, others) = self.screen, by_suitability(results, command)
        if not results.is_batch or (results.compared and len(set(results.values("case"))) == 1):
            yield screen.say(printable(results.values("case")[0]), "bold")
        if described := screen.pairs(subject(suited, self.units)):
            yield described + "\n"
        yield from self._records(command, suited, title(command, suited))
        yield from (screen.say(self.units.text(line)) for line in footnotes(suited))
        if len(results) == 1 and "events" in results.tables:
            yield from self._table("events", results.table("events"), "Damage by event")
        if others:
            yield "\n"
            yield from self._records(command, others, "Not applicable to this joint")
            reasons = others.where(~is_static_limit(others)) if command == "sn-curve" else others
            yield screen.pairs(("-", reason) for reason in dict.fromkeys(reasons.values("reason")))
        if len(results.workings) == 1 and "convergence" in results.tables:
            yield from self._table(
                "convergence", results.table("convergence"), "\nMesh convergence"
            )
        if len(results.workings) == 1 and "smoothing" in results.tables:
            yield from self._table("smoothing", results.table("smoothing"), "\nKt by smoothing")
        if results.is_batch:  # so that it ends with the count
            yield from self._assumed(suited)
        if results.verdict:
            words = verdict_words(suited, self.units)
            yield "\n" + screen.say(words.headline, _STYLES[words.outcome])
            yield screen.say(words.worst)
        if command == "kt" and (spread := kt_spread(results, self.units)):
            yield "\n" + screen.say(spread, "bold")
        if not results.is_batch:
            yield from self._assumed(suited)
        if self.steps:
            yield from self._working(results)

    def _records(self, command: str, results: Results, heading: str) -> Iterator[str]:
        curves = split_curves(results) if command == "sn-curve" else []
        if len(curves) > 1 or (curves and results.is_batch):
            yield from self._curves(results, curves, heading)
        else:
            listed = results.worst_of_seams()
            shown = self._shortened(command, listed)
            yield from self._table(command, shown, heading)
            if command == "props":
                yield from self._table("constants", shown, "Strain-life and cyclic constants")
            if len(shown) < len(listed):
                which = "worst" if command in ("life", "kt") else "first"
                words = f"These are the {which} {len(shown)} of {len(listed):,} rows"
                yield self.screen.say(f"{words}; -o FILE.csv or a pipe gives them all.")
        if curves and is_static_limit(results).any():
            yield self.screen.say(STATIC_NOTE)

    def _curves(self, results: Results, curves: list[Series], heading: str) -> Iterator[str]:
        shown = curves[:_MOST_CURVES] if self.is_terminal else curves
        yield self.screen.say(heading, "bold")
        yield self.screen.say(self.units.text(range_words(results, self.units)))
        yield from self.screen.table(curve_columns(results, shown, self.units))
        if len(shown) < len(curves):
            words = f"These are the first {len(shown)} of {len(curves):,} curves"
            yield self.screen.say(f"{words}; -o FILE.csv or a pipe gives them all.")
        if failed := len(results) - results.values("error").count(None):
            yield self.screen.say(f"{failed:,} of the points failed; the errors say why.", MISSED)
        yield self.screen.pairs(kinds_of_curves(results, shown))
        yield self.screen.pairs(governing_sites(results, shown))

    def _shortened(self, command: str, results: Results) -> Results:
        if not (self.is_terminal and results.is_batch and len(results) > _LONG):
            return results
        if command == "kt":
            return results.where(np.argsort(-results.columns["kt"])[:_WORST])
        order = results.worst_first() if command == "life" else np.arange(_WORST)
        return results.where(order[:_WORST])

    def _assumed(self, results: Results) -> Iterator[str]:
        lines = [self.units.text(line) for line in assumptions(results)]
        if not self.steps and (more := len(lines) - _MOST_ASSUMPTIONS) > 1:
            lines[_MOST_ASSUMPTIONS:] = [f"and {more} more, which --steps lists"]
        names = ["Assumed", *[""] * len(lines)]
        yield "\n" * bool(lines) + self.screen.pairs(zip(names, lines, strict=False), ASSUMED)

    def _working(self, results: Results) -> Iterator[str]:
        from weldfat.output.terminal.working import working_text

        if len(results) == 1 and "damage-bands" in results.tables:
            yield from self._table(
                "bands", results.table("damage-bands"), "\nDamage by stress range"
            )
        for working in results.workings:
            yield from working_text(working, self.screen, self.units)
        if not results.workings:
            yield "\n" + self.screen.say(
                "The working is for one joint; --format csv has each row's steps."
            )

    def _rainflow(self, command: str, results: Results) -> Iterator[str]:
        totals = results.table("summary") if command == "rainflow" else results
        if command == "rainflow" and len(results):
            shown = results.where(np.arange(len(results))[-_MOST_CYCLES:])
            yield from self._table("rainflow", shown, "Cycles")
            if len(shown) < len(results):
                yield self.screen.say(
                    f"These are the largest {len(shown)} of {len(results):,} rows."
                )
                yield self.screen.say("--format csv has them all, and --bins gives a histogram.")
            yield "\n"
        residue, unit = (
            totals[0]["residue"].replace("half", "as half"),
            printable(totals[0]["unit"]),
        )
        heading = f"Totals{f' in {unit}' * bool(unit)}, with the residue {residue}"
        yield from self._table(
            "rainflow-summary", totals, heading if totals[0]["count"] else "No cycles"
        )

    def _details(self, results: Results) -> Iterator[str]:
        """One table for each code, environment and kind of stress."""
        kinds = list(zip(*map(results.values, ("edition", "environment", "stress")), strict=True))
        for (edition, environment, stress), rows in groupby(range(len(results)), kinds.__getitem__):
            own = results.where(np.array(list(rows)))
            strength, *figures = summary_columns("details", own, self.units)
            figures = [
                c._replace(cells=[cell.replace("inf", "flat") for cell in c.cells]) for c in figures
            ]
            name, examples = (
                TableColumn(f, [f], own.values(f), True) for f in ("detail", "examples")
            )
            strength = strength._replace(heading=strength.heading[1:])
            yield self.screen.say(f"{edition}: {stress} stress range, {environment}", "bold")
            yield from self.screen.table(
                [name, strength, *figures, *[examples] * any(examples.cells)], True
            )

            if environment == "air" and any(own.values("rules")):
                heading = "Class from dimensions: the first rule that holds for a kind of joint"
                yield self.screen.say(heading, "bold")
                yield self.screen.pairs(_rule_lines(own))


def _rule_lines(details: Results) -> Iterator[tuple[str, str]]:
    rules = [
        (*rule.partition(":")[0].rsplit(" ", 1), row["detail"], rule.partition(": ")[2])
        for row in details
        for rule in filter(None, row["rules"].split("; "))
    ]
    rules.sort(key=lambda rule: (rule[0], int(rule[1])))
    for kind, own in groupby(rules, lambda rule: rule[0]):
        for number, rule in enumerate(own):
            yield "" if number else kind, f"{rule[2]}: {rule[3]}"
