"""What a command prints: the answer first, and the working after it if that is asked for."""

from collections.abc import Iterable, Iterator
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
from weldfat.output.words import figure, printable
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
_LONG_BATCH = 30  # rows; a terminal does not show all of a longer batch
_ROWS_OF_A_LONG_BATCH = 15  # how many it shows instead
_RESIDUES = {"closed": "closed", "half cycles": "as half cycles"}  # by the field `residue`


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
        return self.screen.table(field_columns(results, self.units))

    def _table(self, command: str, results: Results, heading: str) -> Iterator[str]:
        yield self.screen.say(heading, "bold")
        yield from self.screen.table(summary_columns(command, results, self.units))

    def _case(self, command: str, results: Results) -> Iterator[str]:
        """The subject, the records, the verdict, the assumptions and the working."""
        suited, others = by_suitability(results, command)
        yield from self._subject(results, suited)
        yield from self._records(command, suited, title(command, suited))
        for line in footnotes(suited):
            yield self.screen.say(self.units.text(line))
        if len(results) == 1 and "events" in results.tables:
            yield from self._table("events", results.table("events"), "Damage by event")
        if others:
            yield from self._not_applicable(command, others)
        if len(results.workings) == 1:
            yield from self._mesh_studies(results)
        if results.is_batch:  # a batch ends with its count
            yield from self._assumed(suited)
            yield from self._conclusion(command, results, suited)
        else:
            yield from self._conclusion(command, results, suited)
            yield from self._assumed(suited)
        if self.steps:
            yield from self._working(results)

    def _subject(self, results: Results, suited: Results) -> Iterator[str]:
        compares_one_case = bool(results.compared) and len(set(results.values("case"))) == 1
        if not results.is_batch or compares_one_case:
            yield self.screen.say(printable(results.values("case")[0]), "bold")
        described = self.screen.pairs(subject(suited, self.units))
        if described:
            yield described + "\n"

    def _not_applicable(self, command: str, others: Results) -> Iterator[str]:
        yield "\n"
        yield from self._records(command, others, "Not applicable to this joint")
        if command == "sn-curve":
            others = others.where(~is_static_limit(others))
        reasons = dict.fromkeys(others.values("reason"))
        yield self.screen.pairs(("-", reason) for reason in reasons)

    def _mesh_studies(self, results: Results) -> Iterator[str]:
        headings = {"convergence": "\nMesh convergence", "smoothing": "\nKt by smoothing"}
        for name, heading in headings.items():
            if name in results.tables:
                yield from self._table(name, results.table(name), heading)

    def _conclusion(self, command: str, results: Results, suited: Results) -> Iterator[str]:
        if results.verdict:
            words = verdict_words(suited, self.units)
            yield "\n" + self.screen.say(words.headline, _STYLES[words.outcome])
            yield self.screen.say(words.worst)
        if command == "kt":
            spread = kt_spread(results, self.units)
            if spread:
                yield "\n" + self.screen.say(spread, "bold")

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
        failed = len(results) - results.values("error").count(None)
        if failed:
            yield self.screen.say(f"{failed:,} of the points failed; the errors say why.", MISSED)
        yield self.screen.pairs(kinds_of_curves(results, shown))
        yield self.screen.pairs(governing_sites(results, shown))

    def _shortened(self, command: str, results: Results) -> Results:
        """The rows to show. Of a long batch on a terminal, those are the worst or the first."""
        if not (self.is_terminal and results.is_batch and len(results) > _LONG_BATCH):
            return results
        if command == "life":
            order = results.worst_first()
        elif command == "kt":
            order = np.argsort(-results.columns["kt"])
        else:
            order = np.arange(len(results))
        return results.where(order[:_ROWS_OF_A_LONG_BATCH])

    def _assumed(self, results: Results) -> Iterator[str]:
        lines = [self.units.text(line) for line in assumptions(results)]
        if not lines:
            return
        more = len(lines) - _MOST_ASSUMPTIONS
        if more > 1 and not self.steps:
            lines[_MOST_ASSUMPTIONS:] = [f"and {more} more, which --steps lists"]
        yield "\n" + self.screen.pairs(_under_one_name("Assumed", lines), ASSUMED)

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
            unit = totals[0]["unit"]
            heading = f"Cycles in {printable(unit)}" if unit else "Cycles"
            yield from self._table("rainflow", shown, heading)
            if len(shown) < len(results):
                yield self.screen.say(
                    f"These are the largest {len(shown)} of {len(results):,} rows."
                )
                yield self.screen.say("--format csv has them all, and --bins gives a histogram.")
            yield "\n"
        yield from self._table("rainflow-summary", totals, _heading_of_totals(totals))

    def _details(self, results: Results) -> Iterator[str]:
        """One table for each code, environment and kind of stress."""
        editions = results.values("edition")
        environments = results.values("environment")
        stresses = results.values("stress")

        def kind_of(row: int) -> tuple[str, str, str]:
            return editions[row], environments[row], stresses[row]

        for (edition, environment, stress), rows in groupby(range(len(results)), kind_of):
            own = results.where(np.array(list(rows)))
            yield self.screen.say(f"{edition}: {stress} stress range, {environment}", "bold")
            yield from self.screen.table(_detail_columns(own, self.units), wraps=True)
            if environment == "air" and any(own.values("rules")):
                heading = "Class from dimensions: the first rule that holds for a kind of joint"
                yield self.screen.say(heading, "bold")
                yield self.screen.pairs(_rule_lines(own))


def _under_one_name(name: str, lines: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Rows for `Screen.pairs`, of which only the first has the name."""
    for number, line in enumerate(lines):
        yield (name if number == 0 else ""), line


def _heading_of_totals(totals: Results) -> str:
    record = totals[0]
    if not record["count"]:
        return "No cycles"
    heading = "Totals"
    if record["unit"]:
        heading += f" in {printable(record['unit'])}"
    return f"{heading}, with the residue {_RESIDUES[record['residue']]}"


def _detail_columns(details: Results, units: Units) -> list[TableColumn]:
    """Each detail's name, the figures of its curve, and any examples."""
    columns = [TableColumn("detail", ["detail"], details.values("detail"), is_label=True)]
    for column in summary_columns("details", details, units):
        if column.field == "strength_2e6":  # a code's strength is no mean, as that of a fit is
            column = column._replace(heading=["at 2e6", units.name("MPa")])
        elif column.field == "slope_past_knee":
            slopes = details.values(column.field)
            cells = ["flat" if slope == np.inf else figure(slope) for slope in slopes]
            column = column._replace(cells=cells)
        columns.append(column)
    examples = details.values("examples")
    if any(examples):
        columns.append(TableColumn("examples", ["examples"], examples, is_label=True))
    return columns


def _rule_lines(details: Results) -> Iterator[tuple[str, str]]:
    """The rules that give these details of one code: by kind of joint, and each kind's in order."""
    code = details[0]["code"]
    names = set(details.values("detail"))
    by_kind: dict[str, list[str]] = {}
    for rule in details.table("rules"):
        if rule["code"] == code and rule["detail"] in names:
            line = f"{rule['detail']}: {rule['condition']}"
            by_kind.setdefault(rule["kind"], []).append(line)
    for kind in sorted(by_kind):
        yield from _under_one_name(kind, by_kind[kind])
