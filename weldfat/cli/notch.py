"""`weldfat notch`."""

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
    jobs: options.Jobs = 1,
    units: options.UnitSystem = "si",
    steps: options.Steps = False,
    columns: options.Columns = None,
    no_header: options.NoHeader = False,
    csv_style: options.CsvStyle = None,
) -> None:
    """The stable loop at the toe, and the residual stress that is left.

    Example: weldfat notch case.toml --set residual_stress.rule=seeger
    """
    files = {"plot": plot}
    layout = Layout(columns, no_header, csv_style)
    delivery = Delivery.of(form, output, layout, units, steps)
    run_command("notch", cases, delivery, settings, table, compare=compare, jobs=jobs, files=files)
