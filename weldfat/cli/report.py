"""`weldfat report`."""

from typing import Annotated

import typer

from weldfat import __version__
from weldfat.batch.cases import Batch
from weldfat.cli import options
from weldfat.cli.delivery import choose_units, emit, finish
from weldfat.cli.destinations import check_outputs
from weldfat.cli.messages import say
from weldfat.cli.progress import ProgressBar
from weldfat.cli.settings import split_settings
from weldfat.commands.report import gather_report
from weldfat.errors import InputError
from weldfat.output.plots.figure import INSTALL, can_plot
from weldfat.output.report.page import report_text
from weldfat.results import Message


def command(
    case: options.OneCase,
    output: options.Output = None,
    settings: options.Set = None,
    methods: options.Methods = None,
    units: options.UnitSystem = "si",
    project: Annotated[str, typer.Option(metavar="TEXT", help="For the first page.")] = "",
    author: Annotated[str, typer.Option(metavar="NAME", help="Who made the calculation.")] = "",
    checker: Annotated[str, typer.Option(metavar="NAME", help="Who is to check it.")] = "",
) -> None:
    """One self-contained HTML calculation report.

    Example: weldfat report case.toml -o report.html
    """
    shown_units = choose_units(units)
    people = {"Project": project, "Author": author, "Checker": checker}
    if output and output.suffix.lower() in (".pdf", ".docx", ".csv", ".json", ".xlsx"):
        raise InputError(f"{output}: the report is HTML; end the name in .html, and print that")
    batch = Batch([case], split_settings(settings), None)
    check_outputs(output, {}, batch.files())
    with ProgressBar("report") as bar:
        report = gather_report(batch, methods or (), bar.update)
    messages = list(report.life.messages)
    if not can_plot():
        messages.append(Message("warning", f"the figures need matplotlib; {INSTALL}"))
    say(messages, shown_units)
    emit([report_text(report, __version__, people, shown_units)], output)
    finish(report.life)
