"""`weldfat size`."""

from typing import Annotated

import typer

from weldfat.cli import options
from weldfat.cli.delivery import Delivery, Layout
from weldfat.cli.running import run_command


def command(
    cases: options.Cases = None,
    vary: Annotated[str, typer.Option(metavar="KEY", help="The number to find.")] = "",
    form: options.Format = None,
    output: options.Output = None,
    settings: options.Set = None,
    table: options.Table = None,
    methods: options.Methods = None,
    units: options.UnitSystem = "si",
    steps: options.Steps = False,
    columns: options.Columns = None,
    no_header: options.NoHeader = False,
    csv_style: options.CsvStyle = None,
) -> None:
    """The value of one key at which the required life is just met.

    Example: weldfat size case.toml --vary joint.throat
    """
    layout = Layout(columns, no_header, csv_style)
    delivery = Delivery.of(form, output, layout, units, steps)
    run_command("size", cases, delivery, settings, table, methods, vary=vary)
