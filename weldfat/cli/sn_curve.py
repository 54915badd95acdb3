"""`weldfat sn-curve`."""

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
    units: options.UnitSystem = "si",
    steps: options.Steps = False,
    columns: options.Columns = None,
    no_header: options.NoHeader = False,
    csv_style: options.CsvStyle = None,
) -> None:
    """The joint's S-N curve at the case's stress ratio.

    Example: weldfat sn-curve case.toml -o curve.csv
    """
    files = {"plot": plot}
    layout = Layout(columns, no_header, csv_style)
    delivery = Delivery.of(form, output, layout, units, steps, for_files="csv")
    run_command(
        "sn-curve",
        cases,
        delivery,
        settings,
        table,
        methods,
        compare=compare,
        jobs=jobs,
        files=files,
    )
