"""The `weldfat` program: its commands, and how it ends."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from weldfat import __version__
from weldfat.cli.ending import stop_on_signals

GROUPS = {
    "From a hardness, a Kt and a load to life": ("props", "kf", "notch", "life", "sn-curve"),
    "Starting, sizing and signing": ("init", "size", "report", "details"),
    "From the bead and the welding": ("kt", "weld"),
    "Your own models and measurements": ("seams", "hot-spot", "rainflow", "fit", "traverse"),
    "Tools": ("resolve", "schema"),
}
COMMANDS = tuple(name for names in GROUPS.values() for name in names)


class _Grouped(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for heading, names in GROUPS.items():
            known = (name for name in names if name in self.commands)
            rows = [(f"{name:8}", self.commands[name].get_short_help_str(200)) for name in known]
            with formatter.section(heading):
                formatter.write_dl(rows)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"weldfat {__version__}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Fatigue life of welded steel joints from hardness, bead shape and load.

    Example: weldfat init case.toml && weldfat life case.toml
    """


def build_app(names: Sequence[str] = COMMANDS) -> typer.Typer:
    """The program with the named commands."""
    app = typer.Typer(
        cls=_Grouped,
        add_completion=len(names) > 1,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_program)
    for name in names:
        app.command(name)(import_module(f"weldfat.cli.{name.replace('-', '_')}").command)
    return app


def _stand_in_for_closed_streams() -> None:
    """Messages may go nowhere. Results may not, so writing them fails."""
    if sys.stdout is None:
        sys.stdout = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    if sys.stderr is None:
        sys.stderr = os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")


def start() -> None:
    """Run the program."""
    _stand_in_for_closed_streams()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    asked = [name for name in sys.argv[1:2] if name in COMMANDS]
    import numpy  # noqa: F401  From deep within our own imports it takes a sixth longer to load.

    app = build_app(asked or COMMANDS)
    gc.freeze()
    gc.enable()
    stop_on_signals()
    app(prog_name="weldfat")
