"""`weldfat fit`."""

from typing import Annotated

import typer

from weldfat import fit
from weldfat.cli import options
from weldfat.cli.delivery import Delivery, Layout, deliver
from weldfat.cli.destinations import check_outputs
from weldfat.cli.running import write_side_files


def command(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A table of stress_range, cycles and runout.")
    ],
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
    slope: Annotated[float | None, typer.Option(help="Fix the slope, as in 3.")] = None,
    survival: Annotated[float, typer.Option(help="Of the characteristic curve.")] = 0.95,
    confidence: Annotated[float, typer.Option(help="With which that is known.")] = 0.75,
    runout_column: Annotated[
        str | None, typer.Option(metavar="NAME|N", help="The column that marks run-outs, or none.")
    ] = None,
    runout_value: Annotated[
        str | None, typer.Option(help="What it holds for a test that did not fail.")
    ] = None,
    units: options.UnitSystem = "si",
    columns: options.Columns = None,
    no_header: options.NoHeader = False,
    csv_style: options.CsvStyle = None,
) -> None:
    """Mean and characteristic S-N curve of test results.

    Example: weldfat fit tests.csv --slope 3
    """
    layout = Layout(columns, no_header, csv_style)
    delivery = Delivery.of(form, output, layout, units)
    files = check_outputs(output, {"plot": plot}, [file])
    results = fit(
        file,
        slope=slope,
        survival=survival,
        confidence=confidence,
        runout_column=runout_column,
        runout_value=runout_value,
    )
    delivery.check_columns(results.fields)
    write_side_files("fit", results, files, delivery)
    deliver("fit", results, delivery)
