"""The report's first page, which stands alone: what was assessed, the verdict, and who signs."""

import hashlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from weldfat.output.report.markup import Markup, bullets, join, table, tag
from weldfat.output.report.sketch import sketch
from weldfat.output.subject import footnotes, subject, title
from weldfat.output.summary import summary_columns
from weldfat.output.units import Units
from weldfat.output.verdict import by_suitability, verdict_words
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
    outcome, headline, worst = verdict_words(suited, units)
    kind = _STYLES[outcome]
    yield tag("h2", "Result")
    yield tag(
        "p", tag("b", headline or "No life is required"), tag("span", worst), kind=f"verdict {kind}"
    )
    lines, suited = (
        [*subject(suited, units), ("Method", title("life", suited))],
        suited.worst_of_seams(),
    )
    order = suited.worst_first()
    yield tag("div", _pairs(lines), _sketch(life, suited[int(order[0])], units), kind="beside")
    yield records_table("life", suited.where(np.sort(order[:_MOST_ROWS])), units)
    notes = [f"These are the worst {_MOST_ROWS} of {len(suited)} lines."] * (
        len(suited) > _MOST_ROWS
    )
    notes += footnotes(suited)
    if others:
        notes.append(f"Not applicable: {', '.join(dict.fromkeys(others.values('method')))}.")
    yield tag("p", " ".join(notes), kind="quiet")
    yield tag("h3", "Warnings")
    warnings = [
        units.text(message.text.removeprefix(f"{life.inputs[0]}: "))
        + _others(message.count_of_records)
        for message in life.messages
        if message.kind != "note"
    ]
    yield bullets(warnings) if warnings else tag("p", "The calculation gave no warning.")
    files = [(path.name, checksum(path)) for path in dict.fromkeys(life.inputs) if path.is_file()]
    yield table(
        ("Input file", "SHA-256"), [(name, tag("code", digest)) for name, digest in files], []
    )
    rows = [(role, people.get(role, ""), "") for role in ("Author", "Checker")]
    yield tag("div", table(("", "Name", "Date and signature"), rows, []), kind="sign")


def records_table(command: str, results: Results, units: Units) -> Markup:
    columns = summary_columns(command, results, units)
    header = [Markup("<br>".join(join([line]) for line in column.heading)) for column in columns]
    numbers = [index for index, column in enumerate(columns) if not column.is_label]
    return table(header, zip(*(column.cells for column in columns), strict=True), numbers)


def _others(count: int) -> str:
    return f" (and {count - 1:,} more like it)" if count > 1 else ""


def _pairs(lines: list[tuple[str, str]]) -> Markup:
    return tag("table", *(tag("tr", tag("th", name), tag("td", words)) for name, words in lines))


def _sketch(life: Results, worst: Mapping[str, Any], units: Units) -> Markup:
    if life.has_points:
        return Markup("")
    stated = life.workings[0].stated
    sizes = {
        step.name: float(step.values[0]) for working in life.workings for step in working.steps
    }
    sizes |= {
        key[6:]: v for key, v in stated.items() if key.startswith("joint.") and isinstance(v, float)
    }
    site = worst.get("failure_site") or "toe"
    return sketch(stated.get("joint.type", ""), sizes, site, worst.get("face") or "front", units)


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
