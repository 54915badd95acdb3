"""`weldfat hot-spot`."""

from weldfat.cli import options
from weldfat.cli.running import run_command


def command(
    cases: options.Cases = None,
    form: options.Format = None,
    output: options.Output = None,
    settings: options.Set = None,
    plot: options.Plot = None,
    vtk: options.Vtk = None,
    units: options.UnitSystem = "si",
) -> None:
    """Membrane, bending, hot-spot and shear stress along the seams of an FE model.

    Example: weldfat hot-spot case.toml -o stresses.csv
    """
    files = {"plot": plot, "vtk": vtk}
    run_command("hot-spot", cases, form, output, settings, None, files=files, units=units)
