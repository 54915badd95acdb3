"""`weldfat kt`."""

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
    plot: options.Plot = None,
    jobs: options.Jobs = 1,
    plastic: Annotated[
        bool, typer.Option("--plastic", help="Let the toe yield: Kt at each load level.")
    ] = False,
    profile: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the stress below the toe as CSV.")
    ] = None,
    convergence: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write Kt on each mesh as CSV.")
    ] = None,
    units: options.UnitSystem = "si",
    steps: options.Steps = False,
    columns: options.Columns = None,
    no_header: options.NoHeader = False,
    csv_style: options.CsvStyle = None,
) -> None:
    """Finite-element Kt with its mesh convergence, and the stress below the toe.

    Example: weldfat kt --set joint.type=tee --set joint.thickness=10 --profile depth.csv
    """
    files = {"plot": plot, "profile": profile, "convergence": convergence}
    name = "plastic-kt" if plastic else "kt"
    layout = Layout(columns, no_header, csv_style)
    delivery = Delivery.of(form, output, layout, units, steps)
    run_command(name, cases, delivery, settings, table, jobs=jobs, files=files)
