"""What a command writes beside its records: a plot, a field, or a side table."""

from pathlib import Path

from weldfat.errors import InputError
from weldfat.output.files import replacing, write_text
from weldfat.output.plots.figure import picture, plot_format
from weldfat.output.units import Units
from weldfat.output.vtk import seam_lines, vtk_text
from weldfat.results import Results

_NEEDS = {
    "damage": "a history or a spectrum",
    "growth": "the method crack-growth or total-life",
    "profile": "a joint that is solved by finite elements",
    "convergence": "an elastic joint that is solved by finite elements",
}


def write_picture(command: str, results: Results, path: Path, units: Units) -> None:
    data = picture(command, results, plot_format(path), units)
    with replacing(path) as stream:
        stream.write(data)


def write_vtk(command: str, results: Results, path: Path) -> None:
    if results.has_points:
        write_text(path, vtk_text(seam_lines(results), "seams in the model's coordinates, MPa"))
    elif command == "life":
        raise InputError(f"--vtk: needs a [model], so {path} is not written")
    elif results.mesh is None:
        raise InputError("--vtk: takes one joint; run the cases one by one")
    else:
        write_text(path, vtk_text(results.mesh()))


def side_table(results: Results, name: str, path: Path) -> Results:
    """`name` is that of the option which asks for it."""
    if name not in results.tables:
        raise InputError(f"--{name}: needs {_NEEDS[name]}, so {path} is not written")
    return results.table(name)
