"""How results leave the program: their format, their columns and their place."""

import errno
import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import typer

from weldfat.cli.console import box_lines, takes_colour
from weldfat.cli.ending import NO_RESULT, ClosedPipe
from weldfat.cli.messages import say
from weldfat.errors import InputError
from weldfat.output.files import STANDARD_OUTPUT, open_descriptor, write_text
from weldfat.output.units import SI, Units
from weldfat.readers.names import closest, shorten
from weldfat.results import Message, Results
from weldfat.verdict import Outcome

_ENDINGS = {".csv": "csv", ".json": "json", ".txt": "table", ".xlsx": "xlsx"}
_STYLES = ("comma", "semicolon")
_DECIMAL_POINT = re.compile(r"[+-]?\d*\.\d+([eE][+-]?\d+)?")
_LEAST_LIKENESS = 0.75  # of a misspelt column to the field that is suggested for it
_NARROWEST_SCREEN = 40  # letters
_WIDTH_OF_A_FILE = 80  # letters in a line of a table that goes to a file or a pipe
MISSED = 1  # the exit status


class Layout(NamedTuple):
    """The options that shape the records for a script or a spreadsheet."""

    columns: Sequence[str] | None = None
    no_header: bool = False
    csv_style: str | None = None


class Delivery(NamedTuple):
    """The format and the place of a command's records, and how they are laid out."""

    form: str
    output: Path | None
    columns: Sequence[str] | None = None
    has_header: bool = True
    has_semicolons: bool = False
    units: Units = SI
    steps: bool = False

    @classmethod
    def of(
        cls,
        form: str | None,
        output: Path | None,
        layout: Layout,
        units: str = "si",
        steps: bool = False,
        for_files: str = "table",
    ) -> "Delivery":
        """Check the options. `for_files` is the format of a file whose ending tells none."""
        chosen = _choose_format(form, output, layout, for_files)
        style = (layout.csv_style or "comma").lower()
        if style not in _STYLES:
            raise InputError(f"--csv-style: {style} is unknown; the choices are comma, semicolon")
        if layout.no_header and chosen not in ("csv", "xlsx"):
            raise InputError(f"--no-header: is for CSV and workbooks, not for {chosen}")
        names = None if layout.columns is None else _column_names(",".join(layout.columns))
        return cls(
            form=chosen,
            output=output,
            columns=names,
            has_header=not layout.no_header,
            has_semicolons=style == "semicolon",
            units=choose_units(units),
            steps=steps,
        )

    def check_columns(self, known: Iterable[str]) -> None:
        choices = set(known)
        for name in self.columns or ():
            if name not in choices:
                keys = [key for key in sorted(choices, key=len) if key.endswith(f".{name}")]
                guess = keys[0] if keys else closest(name, choices, _LEAST_LIKENESS)
                advice = f"did you mean {guess}?" if guess else "--format json shows the fields"
                raise InputError(f'--columns: "{shorten(name)}" is no field here; {advice}')


def _column_names(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    if "" in names:
        raise InputError("--columns: write the names of fields with commas between, as case,cycles")
    for name in names:
        if names.count(name) > 1:
            raise InputError(f'--columns: "{shorten(name)}" is named twice; keep one')
    return names


def _choose_format(form: str | None, output: Path | None, layout: Layout, for_files: str) -> str:
    """The format that was asked for, or that the output's ending or the layout implies."""
    ending = output.suffix.lower() if output else ""
    if ending == ".xls":
        raise InputError(f"{output}: end the name of a workbook in .xlsx")
    if form is not None:
        form = form.lower()
        if form not in _ENDINGS.values():
            raise InputError(f"--format: {form} is unknown; the choices are table, csv, json")
        if (form == "xlsx") != (ending == ".xlsx"):
            raise InputError("--format: for a workbook, write -o FILE.xlsx and no other format")
        return form
    implied = _ENDINGS.get(ending, for_files if output else "table")
    is_for_scripts = layout != Layout()
    return "csv" if implied == "table" and is_for_scripts else implied


def choose_units(name: str) -> Units:
    if name.lower() not in ("si", "us"):
        raise InputError(f"--units: {name} is unknown; the choices are si, us")
    return Units(name.lower() == "us")


def deliver(command: str, results: Results, delivery: Delivery) -> None:
    """Write the results and their messages, and exit with their status."""
    messages = list(results.messages)
    if command == "kt" and delivery.form != "table":
        from weldfat.output.kt_spread import kt_spread

        spread = kt_spread(results, SI)
        if spread:
            messages.append(Message("note", spread))
    if delivery.has_semicolons and delivery.form == "csv":
        messages += _points_in_text(results, delivery)
    units = delivery.units if delivery.form == "table" else SI
    # In a pipe the messages go first, since a reader that closes it early ends the program.
    is_on_screen = _is_standard(delivery.output) and sys.stdout.isatty()
    if not is_on_screen:
        say(messages, units)
    if delivery.form == "table":
        _show(command, results, delivery, is_on_screen)
    else:
        write_records(results.select(delivery.columns), delivery)
    if is_on_screen:
        say(messages, units)
    finish(results)


def _points_in_text(results: Results, delivery: Delivery) -> Iterator[Message]:
    """A column that passes through stays as it was typed, since 1.10 may be a name."""
    for name in results.passed_through:
        is_written = delivery.columns is None or name in delivery.columns
        if is_written and any(map(_DECIMAL_POINT.fullmatch, set(results.values(name)))):
            yield Message(
                "warning",
                f'the column "{shorten(name)}" passes through as text and keeps its decimal '
                "points, which a spreadsheet may misread; import it as text, or write a workbook",
            )


def _is_standard(output: Path | None) -> bool:
    return output is None or open_descriptor(output) == STANDARD_OUTPUT


def _show(command: str, results: Results, delivery: Delivery, is_on_screen: bool) -> None:
    from weldfat.output.terminal.screen import Screen
    from weldfat.output.terminal.view import View

    width = _WIDTH_OF_A_FILE
    if is_on_screen:
        width = max(shutil.get_terminal_size().columns, _NARROWEST_SCREEN)
    encoding = sys.stdout.encoding if _is_standard(delivery.output) else "utf-8"
    has_colour = is_on_screen and takes_colour(sys.stdout)
    screen = Screen(width, has_colour, encoding, box_lines(encoding, is_on_screen))
    view = View(screen, delivery.units, delivery.steps, is_on_screen)
    if delivery.columns:
        pieces = view.chosen(results.select(delivery.columns))
    else:
        pieces = view.text(command, results)
    emit(pieces, delivery.output, utf8=False)


def write_records(records: Results, delivery: Delivery) -> None:
    if delivery.form == "xlsx":
        from weldfat.output.workbook import write_workbook

        assert delivery.output is not None
        write_workbook(delivery.output, records, delivery.has_header)
        return
    from weldfat.output.records import csv_text, json_text

    if delivery.form == "json":
        emit(json_text(records), delivery.output)
    else:
        emit(csv_text(records, delivery.has_header, delivery.has_semicolons), delivery.output)


def finish(results: Results) -> None:
    """Exit with the status that the results call for."""
    if any(message.kind == "error" for message in results.messages):
        raise typer.Exit(NO_RESULT)
    if results.verdict and results.verdict.outcome is Outcome.MISSED:
        raise typer.Exit(MISSED)


def emit(pieces: Iterable[str], output: Path | None, utf8: bool = True) -> None:
    """Write text to the file, or to standard output. Only a screen's text takes its encoding."""
    with _quiet_if_the_pipe_closes():
        if output is not None and not _is_standard(output):
            write_text(output, pieces)
        elif utf8:
            sys.stdout.buffer.writelines(piece.encode("utf-8", "replace") for piece in pieces)
        else:
            sys.stdout.writelines(pieces)
        sys.stdout.flush()


@contextmanager
def _quiet_if_the_pipe_closes() -> Iterator[None]:
    """Raise `ClosedPipe` for either of the two errors by which Windows tells of a closed pipe."""
    try:
        yield
    except OSError as error:
        if error.errno in (errno.EPIPE, errno.EINVAL):
            raise ClosedPipe from None
        raise
