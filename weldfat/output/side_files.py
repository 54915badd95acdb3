"""What a command writes beside its records: a plot, a field, or a side table."""

from pathlib import Path

from weldfat.errors import InputError
from weldfat.output.files import replacing, write_text
from weldfat.output.plots.figure import picture, plot_format
from weldfat.output.records import csv_text, json_text
from weldfat.output.units import Units
from weldfat.output.vtk import seam_lines, vtk_text
from weldfat.results import Results

_NEEDS = {
    "damage": "a history or a spectrum",
    "growth": "the method crack-growth or total-life",
    "profile": "a joint that is solved by finite elements",
    "convergence": "an elastic joint that is solved by finite elements",
}


def write_side_file(command: str, results: Results, name: str, path: Path, units: Units) -> None:
    """`name` is that of the option which asks for the file."""
    if name == "plot":
        data = picture(command, results, plot_format(path), units)
        with replacing(path) as stream:
            stream.write(data)
    elif name == "vtk" and results.surface:
        write_text(path, vtk_text(seam_lines(results), "seams in the model's coordinates, MPa"))
    elif name == "vtk":
        if command == "life":
            raise InputError(f"--vtk: needs a [model], so {path} is not written")
        if results.mesh is None:
            raise InputError("--vtk: takes one joint; run the cases one by one")
        write_text(path, vtk_text(results.mesh()))
    elif name not in results.tables:
        raise InputError(f"--{name}: needs {_NEEDS[name]}, so {path} is not written")
    else:
        as_text = json_text if path.suffix.lower() == ".json" else csv_text
        write_text(path, as_text(results.table(name)))
