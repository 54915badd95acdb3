"""`weldfat props`."""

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
    units: options.UnitSystem = "si",
    steps: options.Steps = False,
    columns: options.Columns = None,
    no_header: options.NoHeader = False,
    csv_style: options.CsvStyle = None,
) -> None:
    """Strengths, strain-life and cyclic constants, given or estimated.

    Example: weldfat props case.toml --set material.estimate=medians
    """
    layout = Layout(columns, no_header, csv_style)
    delivery = Delivery.of(form, output, layout, units, steps)
    run_command("props", cases, delivery, settings, table, compare=compare, files={"plot": plot})
