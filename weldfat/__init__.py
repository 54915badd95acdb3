"""Fatigue life of welded steel joints. The public API is described in docs/python.md."""

from importlib import import_module

TYPE_CHECKING = False  # importing it from typing would delay the command's handling of Ctrl-C
if TYPE_CHECKING:
    from typing import Any

    from weldfat.api import fit, rainflow, resolve, run
    from weldfat.errors import InputError
    from weldfat.results import Results

__version__ = "0.2.0"
__all__ = ["InputError", "Results", "__version__", "fit", "rainflow", "resolve", "run"]

_MODULES = {
    "InputError": "errors",
    "Results": "results",
    "fit": "api",
    "rainflow": "api",
    "resolve": "api",
    "run": "api",
}


def __getattr__(name: str) -> "Any":
    """Import on first use, so that the command line decides when numpy loads."""
    if name == "material":
        import_module("weldfat.material.correlations")
        return globals()[name]
    if name not in _MODULES:
        raise AttributeError(f"module 'weldfat' has no attribute {name!r}")
    return getattr(import_module(f"weldfat.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
