"""The report: the result first, and then all that a checker needs."""

from base64 import b64encode
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from importlib.resources import files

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
    name, style = (
        report.life[0]["case"],
        files(__package__).joinpath("style.css").read_text("utf-8"),
    )
    head = (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f"{tag('title', f'{name}: fatigue life')}<style>\n{style}</style>\n"
    )
    made = f"Fatigue life calculation by weldfat {version}, {date.today().isoformat()}"
    project = [tag("p", f"Project: {people['Project']}")] if people.get("Project") else []
    front = front_page(report.life, people, units)
    first = tag(
        "section", tag("h1", name), *project, tag("p", made, kind="quiet"), *front, kind="front"
    )
    return f"{head}{tag('body', first, *_sections(report, units))}</html>\n"


def _sections(report: Report, units: Units) -> Iterator[Markup]:
    life, workings = report.life.worst_of_seams(), list(report.life.workings)
    yield tag("h2", "Figures")
    yield from _figures(report, units)
    if "damage-bands" in life.tables:
        yield tag("h2", "Damage by stress range")
        yield from _damage(life, units)
    yield tag("h2", "Inputs")
    yield equations.inputs(workings, units)
    if assumed := dict.fromkeys(line for lines in life.values("assumptions") for line in lines):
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
    rows = [
        (r["input"], r["origin"], r["change"], f"{r['life_change_percent']:+.1f} %")
        for r in report.sensitivity
    ]
    yield (
        table(("Input", "Origin", "Change", "Life"), rows, [2, 3])
        if rows
        else tag("p", "This life does not change.")
    )
    yield tag("h2", "The resolved case")
    yield tag(
        "p", "To run it again, save this as case.toml and run ", tag("code", report.command), "."
    )
    yield preformatted(case_text(report.case, None))


def _damage(life: Results, units: Units) -> Iterator[Markup]:
    """For each method and load level. A life that the section's collapse ends has no such sum."""
    bands = life.table("damage-bands")
    for record in (r for r in life if not r["error"] and r["cycles"] > 1):
        is_own = (bands.columns["method"] == record["method"]) & (
            bands.columns["max_stress"] == record["max_stress"]
        )
        own = bands.where(
            is_own & (bands.columns["seam"] == record["seam"] if life.has_points else True)
        )
        yield tag(
            "h3",
            units.text(f"By {record['method']}, at a peak of {figure(record['max_stress'])} MPa"),
        )
        yield records_table("bands", own, units)
        total, passes = (
            figure(float(own.columns["damage"].sum())),
            figure(record["repeats"], "passes"),
        )
        yield tag(
            "p",
            f"The sum is a damage of {total} in each pass, and a life of {passes} passes.",
        )


def _warnings(life: Results, units: Units) -> Iterator[Markup]:
    lines = [
        f"{r['method']}, range {figure(r['stress_range'])} MPa: {words}"
        for r in life
        for words in (*r["warnings"], *filter(None, [r["error"]]))
    ]
    lines += [message.text for message in life.messages if message.kind == "note"]
    yield bullets(map(units.text, lines)) if lines else tag("p", "The calculation gave no warning.")
    yield join([tag("h3", "Limits"), bullets(_LIMITS)])


def _figures(report: Report, units: Units) -> Iterator[Markup]:
    if not can_plot():
        yield tag("p", f"The figures need matplotlib; {INSTALL}")
        return
    load = {"signal": report.life} if "damage" in report.life.tables else {}
    drawn = {"life": report.life, **load, **report.others}
    if report.life.has_points:
        drawn = {"model": report.life, "seams": report.life}
    for command, results in drawn.items():
        with suppress(InputError):  # nothing to draw, or too much
            data = b64encode(picture(command, results, "png", units)).decode()
            yield tag("h3", _CAPTIONS[command])
            yield Markup(f'<img alt="{_CAPTIONS[command]}" src="data:image/png;base64,{data}">\n')
