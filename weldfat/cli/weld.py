"""`weldfat weld`."""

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
    profile: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the stress across, through and along as CSV."),
    ] = None,
    thermal_cycles: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the probes' temperatures as CSV.")
    ] = None,
    vtk: options.Vtk = None,
    units: options.UnitSystem = "si",
    steps: options.Steps = False,
    columns: options.Columns = None,
    no_header: options.NoHeader = False,
    csv_style: options.CsvStyle = None,
) -> None:
    """Simulate the welding: thermal cycle and residual stress.

    Example: weldfat weld case.toml --profile stress.csv --vtk weld.vtk
    """
    files = {"plot": plot, "profile": profile, "thermal-cycles": thermal_cycles, "vtk": vtk}
    layout = Layout(columns, no_header, csv_style)
    delivery = Delivery.of(form, output, layout, units, steps)
    run_command("weld", cases, delivery, settings, table, jobs=jobs, files=files)
