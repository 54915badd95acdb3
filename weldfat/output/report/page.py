"""The report: the result first, and then all that a checker needs."""

from base64 import b64encode
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from importlib.resources import files
from itertools import chain

from weldfat.errors import InputError
from weldfat.output.case_file import case_text
from weldfat.output.plots.figure import INSTALL, can_plot, picture
from weldfat.output.report import equations
from weldfat.output.report.front import front_page, records_table
from weldfat.output.report.markup import Markup, bullets, join, preformatted, table, tag
from weldfat.output.units import Units
from weldfat.output.words import figure
from weldfat.results import Report, Results

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_CAPTIONS = {
    "life": "S-N diagram",
    "model": "The worst point on the model",
    "seams": "Along the seams",
    "signal": "One pass of the load",
    "notch": "The loop at the toe",
    "kt": "The finite-element model",
    "weld": "The simulated weld",
}
_LIMITS = (
    "A median life is one that half of such joints do not reach. It is no design value.",
    "The methods are for sound welds in steel at room temperature, under loads that are in phase. "
    "Unless the case says otherwise, they are in air.",
    "A measured error is that on laboratory specimens. It holds nothing for doubt about the load.",
    "Design curves are from secondary sources. This report claims no compliance with a standard.",
)


def report_text(report: Report, version: str, people: Mapping[str, str], units: Units) -> str:
    """The whole HTML page. `people` may name the "Project", the "Author" and the "Checker"."""
    name = report.life[0]["case"]
    style = files(__package__).joinpath("style.css").read_text("utf-8")
    title = tag("title", f"{name}: fatigue life")
    head = (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f"{title}<style>\n{style}</style>\n"
    )
    front = [tag("h1", name)]
    if people.get("Project"):
        front.append(tag("p", f"Project: {people['Project']}"))
    made = f"Fatigue life calculation by weldfat {version}, {date.today().isoformat()}"
    front.append(tag("p", made, kind="quiet"))
    front += front_page(report.life, people, units)
    body = tag("body", tag("section", *front, kind="front"), *_sections(report, units))
    return f"{head}{body}</html>\n"


def _sections(report: Report, units: Units) -> Iterator[Markup]:
    life = report.life.worst_of_seams()
    workings = list(report.life.workings)
    yield tag("h2", "Figures")
    yield from _figures(report, units)
    if "damage-bands" in life.tables:
        yield tag("h2", "Damage by stress range")
        yield from _damage(life, units)
    yield tag("h2", "Inputs")
    yield equations.inputs(workings, units)
    assumed = dict.fromkeys(chain.from_iterable(life.values("assumptions")))
    if assumed:
        yield join([tag("h3", "Assumptions"), bullets(map(units.text, assumed))])
    for working in workings:
        yield tag("h2", f"Calculation by {working.title}")
        yield from equations.equations(working, units)
    yield tag("h2", "Notes and limits")
    if len(life) > 1:
        yield records_table("life", life, units)
    yield from _warnings(life, units)
    yield tag("h2", "What moves the life most")
    yield tag("p", f"Each input changed alone, for {units.text(report.sensitivity_of)}.")
    yield _sensitivity(report)
    yield tag("h2", "The resolved case")
    yield tag(
        "p", "To run it again, save this as case.toml and run ", tag("code", report.command), "."
    )
    yield preformatted(case_text(report.case, None))


def _sensitivity(report: Report) -> Markup:
    if not report.sensitivity:
        return tag("p", "This life does not change.")
    rows = [
        (row["input"], row["origin"], row["change"], f"{row['life_change_percent']:+.1f} %")
        for row in report.sensitivity
    ]
    return table(("Input", "Origin", "Change", "Life"), rows, numbers=[2, 3])


def _damage(life: Results, units: Units) -> Iterator[Markup]:
    """A table of the damage by stress range for each method and load level."""
    bands = life.table("damage-bands")
    for record in life:
        # A life that the section's collapse ends has no such sum.
        is_by_fatigue = not record["error"] and record["cycles"] > 1
        if not is_by_fatigue:
            continue
        is_own = bands.columns["method"] == record["method"]
        is_own &= bands.columns["max_stress"] == record["max_stress"]
        if life.has_points:
            is_own &= bands.columns["seam"] == record["seam"]
        own = bands.where(is_own)
        heading = f"By {record['method']}, at a peak of {figure(record['max_stress'])} MPa"
        yield tag("h3", units.text(heading))
        yield records_table("bands", own, units)
        total = figure(float(own.columns["damage"].sum()))
        passes = figure(record["repeats"], "passes")
        words = f"The sum is a damage of {total} in each pass, and a life of {passes} passes."
        yield tag("p", words)


def _warnings(life: Results, units: Units) -> Iterator[Markup]:
    lines = []
    for record in life:
        which = f"{record['method']}, range {figure(record['stress_range'])} MPa"
        lines += [f"{which}: {warning}" for warning in record["warnings"]]
        if record["error"]:
            lines.append(f"{which}: {record['error']}")
    lines += [message.text for message in life.messages if message.kind == "note"]
    yield bullets(map(units.text, lines)) if lines else tag("p", "The calculation gave no warning.")
    yield join([tag("h3", "Limits"), bullets(_LIMITS)])


def _figures(report: Report, units: Units) -> Iterator[Markup]:
    if not can_plot():
        yield tag("p", f"The figures need matplotlib; {INSTALL}")
        return
    if report.life.has_points:
        drawn = {"model": report.life, "seams": report.life}
    else:
        drawn = {"life": report.life}
        if "damage" in report.life.tables:
            drawn["signal"] = report.life
        drawn.update(report.others)
    for command, results in drawn.items():
        with suppress(InputError):  # nothing to draw, or too much
            data = b64encode(picture(command, results, "png", units)).decode()
            yield tag("h3", _CAPTIONS[command])
            yield Markup(f'<img alt="{_CAPTIONS[command]}" src="data:image/png;base64,{data}">\n')
