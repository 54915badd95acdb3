"""What the commands share: running a calculation, and delivering its results."""

import shutil
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import typer

from weldfat import run
from weldfat.cli.messages import say, takes_colour
from weldfat.cli.options import split_settings
from weldfat.cli.progress import ProgressBar
from weldfat.errors import InputError
from weldfat.output.files import check_destination, write_text
from weldfat.output.units import SI, Units
from weldfat.results import Message, Results

_ENDINGS = {".csv": "csv", ".json": "json", ".txt": "table"}


def run_command(
    command: str,
    cases: Sequence[str] | None,
    form: str | None,
    output: Path | None,
    settings: Sequence[str] | None,
    table: Path | None,
    methods: Sequence[str] | None = None,
    *,
    jobs: int = 1,
    files: Mapping[str, Path | None] | None = None,
    units: str = "si",
    steps: bool = False,
    vary: str = "",
) -> None:
    """Run a command on cases, deliver its results and the side tables in `files`, and exit."""
    form = choose_format(form, output, "csv" if command == "sn-curve" else "table")
    shown = choose_units(units)
    wanted = check_outputs(output, files or {}, [*(cases or ()), *filter(None, [table])])
    if "vtk" in wanted and (table or len(cases or ()) > 1):  # before minutes are spent
        raise InputError("--vtk: takes one joint; run the cases one by one")
    with ProgressBar(command) as bar:
        results = run(
            command,
            *cases or (),
            overrides=split_settings(settings),
            table=table,
            methods=methods or (),
            jobs=jobs,
            vary=vary,
            progress=bar.update,
        )
    if output:
        check_destination(output, results.inputs)
    try:
        write_side_files(command, results, wanted, shown)
    except InputError as error:  # the results themselves are not lost to it
        results.messages = [*results.messages, Message("error", str(error))]
    deliver(command, results, form, output, shown, steps)


def check_outputs(
    output: Path | None, files: Mapping[str, Path | None], inputs: Sequence[str | Path]
) -> dict[str, Path]:
    """Refuse a destination before any work is done, and return the side files that are wanted."""
    wanted = {name: path for name, path in files.items() if path}
    destinations = [path for path in (output, *wanted.values()) if path]
    for position, path in enumerate(destinations):
        check_destination(path, map(Path, inputs))
        if path.resolve() in (other.resolve() for other in destinations[:position]):
            raise InputError(f"{path}: is named for two outputs; give each its own")
    if "plot" in wanted:
        from weldfat.output.plots.figure import plot_format

        plot_format(wanted["plot"])
    return wanted


def write_side_files(
    command: str, results: Results, files: Mapping[str, Path], units: Units = SI
) -> None:
    if not files or ("error" in results.columns and results.columns["error"].all()):
        return  # the errors say why there is nothing to write
    from weldfat.output.side_files import write_side_file

    for name, path in files.items():
        check_destination(path, results.inputs)
        write_side_file(command, results, name, path, units)


def choose_format(form: str | None, output: Path | None, for_files: str = "table") -> str:
    """The format that was asked for, or that the output's ending implies."""
    if form is not None and form.lower() not in _ENDINGS.values():
        raise InputError(f"--format: {form} is unknown; the choices are table, csv, json")
    if output is not None and output.suffix.lower() in (".xlsx", ".xls"):
        raise InputError(f"{output}: workbooks are read but not written; end the name in .csv")
    if form is not None:
        return form.lower()
    return "table" if output is None else _ENDINGS.get(output.suffix.lower(), for_files)


def choose_units(name: str) -> Units:
    if name.lower() not in ("si", "us"):
        raise InputError(f"--units: {name} is unknown; the choices are si, us")
    return Units(name.lower() == "us")


def deliver(
    command: str,
    results: Results,
    form: str,
    output: Path | None,
    units: Units = SI,
    steps: bool = False,
) -> None:
    """Write the results and their messages, and exit with their status."""
    if form == "table":
        from weldfat.output.terminal.screen import Screen
        from weldfat.output.terminal.view import View

        terminal = output is None and sys.stdout.isatty()
        width = max(shutil.get_terminal_size().columns, 40) if terminal else 80
        unicode = output is not None or (sys.stdout.encoding or "").lower().startswith("utf")
        screen = Screen(width, terminal and takes_colour(sys.stdout), unicode)
        pieces = View(screen, units, steps, terminal).text(command, results)
    else:
        from weldfat.output.records import csv_text, json_text

        if command == "kt":
            from weldfat.output.verdict import kt_spread

            spread = kt_spread(results, SI)
            results.messages = [*results.messages, *[Message("note", spread)] * bool(spread)]
        pieces, units = csv_text(results) if form == "csv" else json_text(results), SI
    # In a pipe the messages go first, since a reader that closes it early ends the program.
    last = output is None and sys.stdout.isatty()
    if not last:
        say(results.messages, units)
    emit(pieces, output, results.inputs, utf8=form != "table")
    if last:
        say(results.messages, units)
    finish(results)


def finish(results: Results) -> None:
    """Exit with the status that the results call for."""
    if any(message.kind == "error" for message in results.messages):
        raise typer.Exit(2)
    if "passes" in results.columns and False in results.values("passes"):
        raise typer.Exit(1)


def emit(
    pieces: Iterable[str], output: Path | None, inputs: Iterable[Path], utf8: bool = True
) -> None:
    """Write text to the file, which must be none of the inputs, or else to standard output."""
    if output is not None:
        check_destination(output, inputs)
        write_text(output, pieces)
    elif utf8:
        sys.stdout.buffer.writelines(piece.encode("utf-8", "replace") for piece in pieces)
    else:
        sys.stdout.writelines(pieces)
    sys.stdout.flush()
