"""The arguments and options that mean the same in every command."""

from pathlib import Path
from typing import Annotated

import typer


def _complete_setting(incomplete: str) -> list[str]:
    from weldfat.commands.vocabulary import settings

    return settings(incomplete)


def _complete_method() -> list[str]:
    from weldfat.commands.vocabulary import method_choices

    return method_choices()


Cases = Annotated[
    list[str] | None,
    typer.Argument(metavar="CASE...", help="Case files, folders of them, or - for standard input."),
]
OneCase = Annotated[
    str, typer.Argument(metavar="CASE", help="A case file, or - for standard input.")
]
Format = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="table|csv|json",
        help="Default: table, or what the ending of --output implies, such as .xlsx.",
        autocompletion=lambda: ["table", "csv", "json"],
    ),
]
Output = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write here, whole or not at all. - is standard output.",
    ),
]
Columns = Annotated[
    list[str] | None,
    typer.Option("--columns", metavar="A,B,C", help="Give just these fields, in this order."),
]
NoHeader = Annotated[
    bool, typer.Option("--no-header", help="Leave out the line of names, to add to a CSV.")
]
CsvStyle = Annotated[
    str | None,
    typer.Option(
        "--csv-style",
        metavar="comma|semicolon",
        help="semicolon gives decimal commas, for a spreadsheet that expects them.",
        autocompletion=lambda: ["comma", "semicolon"],
    ),
]
Compare = Annotated[
    list[str] | None,
    typer.Option(
        "--compare",
        metavar="KEY=A,B,C",
        help="Run once for each value of one key. Repeatable.",
        autocompletion=_complete_setting,
    ),
]
Set = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="Override one key; KEY= removes it. Repeatable.",
        autocompletion=_complete_setting,
    ),
]
Table = Annotated[
    Path | None,
    typer.Option(
        "--table", metavar="FILE", help="CSV or xlsx: one joint per row; columns override the case."
    ),
]
Methods = Annotated[
    list[str] | None,
    typer.Option(
        "--method",
        metavar="NAME",
        help="Override analysis.method, or `all`. Repeatable.",
        autocompletion=_complete_method,
    ),
]
Jobs = Annotated[
    int, typer.Option("--jobs", metavar="N", help="Processes for finite-element work.")
]
UnitSystem = Annotated[
    str,
    typer.Option(
        "--units",
        metavar="si|us",
        help="us gives ksi, inches and F in tables and pictures.",
        autocompletion=lambda: ["si", "us"],
    ),
]
Vtk = Annotated[
    Path | None, typer.Option("--vtk", metavar="FILE", help="Write the result for ParaView.")
]
Steps = Annotated[bool, typer.Option("--steps", help="Add the full working.")]
Plot = Annotated[
    Path | None, typer.Option("--plot", metavar="FILE", help="Draw the result: PNG, SVG or PDF.")
]
