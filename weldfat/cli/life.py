"""`weldfat life`."""

from pathlib import Path
from typing import Annotated

import typer

from weldfat.cli import options
from weldfat.cli.delivery import Delivery, Layout
from weldfat.cli.running import run_command


def command(
    cases: options.Cases = None,
    form: options.Format = None,
    output: options.Output = None,
    settings: options.Set = None,
    table: options.Table = None,
    compare: options.Compare = None,
    plot: options.Plot = None,
    methods: options.Methods = None,
    jobs: options.Jobs = 1,
    damage: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Write each cycle of a service load and its damage as CSV."
        ),
    ] = None,
    growth: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write crack depth against cycles as CSV.")
    ] = None,
    vtk: options.Vtk = None,
    units: options.UnitSystem = "si",
    steps: options.Steps = False,
    columns: options.Columns = None,
    no_header: options.NoHeader = False,
    csv_style: options.CsvStyle = None,
) -> None:
    """Fatigue life at each load level, and the verdict on a required life.

    Example: weldfat life case.toml --table joints.csv -o lives.csv
    """
    files = {"plot": plot, "damage": damage, "growth": growth, "vtk": vtk}
    layout = Layout(columns, no_header, csv_style)
    delivery = Delivery.of(form, output, layout, units, steps)
    run_command(
        "life", cases, delivery, settings, table, methods, compare=compare, jobs=jobs, files=files
    )
