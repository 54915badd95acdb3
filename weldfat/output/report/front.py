"""The report's first page, which stands alone: what was assessed, the verdict, and who signs."""

import hashlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from weldfat.output.report.markup import Markup, bullets, escaped_lines, table, tag
from weldfat.output.report.sketch import sketch
from weldfat.output.subject import footnotes, subject, title
from weldfat.output.summary import summary_columns
from weldfat.output.units import Units
from weldfat.output.verdict import by_suitability, verdict_words
from weldfat.output.words import more_like_it
from weldfat.results import Results
from weldfat.verdict import Outcome

_MOST_ROWS = 8
_STYLES = {
    Outcome.CALCULATED: "",
    Outcome.MET: "met",
    Outcome.MISSED: "missed",
    Outcome.NOT_SHOWN: "missed",
}


def front_page(life: Results, people: Mapping[str, str], units: Units) -> Iterator[Markup]:
    suited, others = by_suitability(life)
    yield tag("h2", "Result")
    yield _verdict(suited, units)

    lines = [*subject(suited, units), ("Method", title("life", suited))]
    listed = suited.worst_of_seams()
    order = listed.worst_first()
    worst = listed[int(order[0])]
    yield tag("div", _pairs(lines), _sketch(life, worst, units), kind="beside")
    yield records_table("life", listed.where(np.sort(order[:_MOST_ROWS])), units)
    yield _notes(listed, others)

    yield tag("h3", "Warnings")
    yield _warnings(life, units)
    yield _input_files(life)
    rows = [(role, people.get(role, ""), "") for role in ("Author", "Checker")]
    yield tag("div", table(("", "Name", "Date and signature"), rows, numbers=[]), kind="sign")


def _verdict(suited: Results, units: Units) -> Markup:
    words = verdict_words(suited, units)
    headline = tag("b", words.headline or "No life is required")
    return tag("p", headline, tag("span", words.worst), kind=f"verdict {_STYLES[words.outcome]}")


def _notes(listed: Results, others: Results | None) -> Markup:
    notes = []
    if len(listed) > _MOST_ROWS:
        notes.append(f"These are the worst {_MOST_ROWS} of {len(listed)} lines.")
    notes += footnotes(listed)
    if others:
        methods = ", ".join(dict.fromkeys(others.values("method")))
        notes.append(f"Not applicable: {methods}.")
    return tag("p", " ".join(notes), kind="quiet")


def _warnings(life: Results, units: Units) -> Markup:
    """The warnings and errors, without the name of the case file, which they all share."""
    lines = []
    for message in life.messages:
        if message.kind != "note":
            words = message.text.removeprefix(f"{life.inputs[0]}: ")
            lines.append(units.text(words) + more_like_it(message.count_of_records))
    return bullets(lines) if lines else tag("p", "The calculation gave no warning.")


def _input_files(life: Results) -> Markup:
    paths = [path for path in dict.fromkeys(life.inputs) if path.is_file()]
    rows = [(path.name, tag("code", checksum(path))) for path in paths]
    return table(("Input file", "SHA-256"), rows, numbers=[])


def records_table(command: str, results: Results, units: Units) -> Markup:
    columns = summary_columns(command, results, units)
    header = [escaped_lines(column.heading, "<br>") for column in columns]
    numbers = [index for index, column in enumerate(columns) if not column.is_label]
    rows = zip(*(column.cells for column in columns), strict=True)
    return table(header, rows, numbers)


def _pairs(lines: list[tuple[str, str]]) -> Markup:
    return tag("table", *(tag("tr", tag("th", name), tag("td", words)) for name, words in lines))


def _sketch(life: Results, worst: Mapping[str, Any], units: Units) -> Markup:
    """The joint, with the site of the worst record marked. A model has no sketch."""
    if life.has_points:
        return Markup("")
    sizes = {}
    for working in life.workings:
        for step in working.steps:
            sizes[step.name] = float(step.values[0])
    stated = life.workings[0].stated
    for key, value in stated.items():
        if key.startswith("joint.") and isinstance(value, float):
            sizes[key.removeprefix("joint.")] = value
    site = worst.get("failure_site") or "toe"
    face = worst.get("face") or "front"
    return sketch(stated.get("joint.type", ""), sizes, site, face, units)


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
