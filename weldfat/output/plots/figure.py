"""A command's results as a picture."""

import io
import os
import warnings
from contextlib import chdir
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from weldfat.errors import InputError
from weldfat.output.units import SI, Units
from weldfat.results import Results

INSTALL = 'run: pip install matplotlib (or, in the checkout, pip install ".[plot]")'
_FORMATS = ("png", "svg", "pdf")
# Without a date in it, a file is the same each time that it is drawn.
_METADATA = {
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "pdf": {"CreationDate": None},
}
# The module and function that draw each picture. They are imported late, as they load matplotlib.
_DRAWINGS = {
    "props": "curves.material",
    "notch": "curves.loops",
    "plastic-kt": "curves.yielding_toe",
    "traverse": "curves.traverse",
    "rainflow": "curves.spectrum",
    "signal": "curves.signal",
    "life": "lives.lives",
    "sn-curve": "lives.sn_curves",
    "fit": "lives.fitted_curve",
    "kt": "fields.joint",
    "weld": "fields.weld",
    "seams": "seams.along",
    "model": "seams.model",
}


def can_plot() -> bool:
    return find_spec("matplotlib") is not None


def plot_format(path: Path) -> str:
    """The format that the file's ending asks for, once it is certain that it can be drawn."""
    ending = path.suffix.lower().lstrip(".")
    if ending not in _FORMATS:
        raise InputError(f"--plot {path}: end the name in .png, .svg or .pdf")
    if not can_plot():
        raise InputError(f"--plot needs matplotlib; {INSTALL}")
    return ending


def _plain_matplotlib() -> ModuleType:
    """matplotlib, loaded without the user's settings. Some of those stop it from loading at all."""
    before = {name: os.environ.pop(name, None) for name in ("MPLBACKEND", "MATPLOTLIBRC")}
    os.environ["MATPLOTLIBRC"] = os.devnull
    try:
        with chdir(Path(__file__).parent):  # it would read a matplotlibrc in the current folder
            return import_module("matplotlib")
    finally:
        del os.environ["MATPLOTLIBRC"]
        os.environ.update({name: value for name, value in before.items() if value is not None})


def picture(command: str, results: Results, form: str, units: Units = SI) -> bytes:
    """The file's content. The same results give the same bytes."""
    matplotlib = _plain_matplotlib()
    from matplotlib.figure import Figure

    from weldfat.output.plots.style import STYLE, rename_units

    if results.has_points and command in ("life", "hot-spot"):
        command = "seams"
    module, _, name = _DRAWINGS[command].partition(".")
    stream = io.BytesIO()
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # of a name in a script that the font lacks
        figure = Figure(figsize=(7.5, 4.8), layout="constrained")
        draw = getattr(import_module(f"weldfat.output.plots.{module}"), name)
        draw(figure, units.results(results))
        if units.is_us:
            rename_units(figure, units)
        figure.savefig(stream, format=form, dpi=130, metadata=_METADATA.get(form))
    return stream.getvalue()
