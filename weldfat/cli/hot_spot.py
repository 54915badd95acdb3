"""`weldfat hot-spot`."""

from weldfat.cli import options
from weldfat.cli.delivery import Delivery, Layout
from weldfat.cli.running import run_command


def command(
    cases: options.Cases = None,
    form: options.Format = None,
    output: options.Output = None,
    settings: options.Set = None,
    plot: options.Plot = None,
    vtk: options.Vtk = None,
    units: options.UnitSystem = "si",
    columns: options.Columns = None,
    no_header: options.NoHeader = False,
    csv_style: options.CsvStyle = None,
) -> None:
    """Membrane, bending, hot-spot and shear stress along the seams of an FE model.

    Example: weldfat hot-spot case.toml -o stresses.csv
    """
    files = {"plot": plot, "vtk": vtk}
    layout = Layout(columns, no_header, csv_style)
    delivery = Delivery.of(form, output, layout, units)
    run_command("hot-spot", cases, delivery, settings, None, files=files)
