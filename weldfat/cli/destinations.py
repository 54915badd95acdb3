"""Where a command may write. Each place is checked before any work is done."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from weldfat.case.reading import is_case_file
from weldfat.errors import InputError
from weldfat.output.files import check_destination, open_descriptor


def check_outputs(
    output: Path | None, files: Mapping[str, Path | None], inputs: Iterable[str | Path]
) -> dict[str, Path]:
    """Refuse a destination that must not be written, and return the side files that are wanted."""
    wanted = {name: path for name, path in files.items() if path}
    destinations = [path for path in (output, *wanted.values()) if path]
    read = [Path(name) for name in inputs]
    taken = set()
    for path in destinations:
        check_destination(path, read)
        if open_descriptor(path) is not None:
            continue
        _refuse_case_file(path)
        if path.resolve() in taken:
            raise InputError(f"{path}: is named for two outputs; give each its own")
        taken.add(path.resolve())
        if path.suffix.lower() == ".xlsx":
            from weldfat.output.workbook import require_writer

            require_writer(path)
    if "plot" in wanted:
        from weldfat.output.plots.figure import plot_format

        plot_format(wanted["plot"])
    return wanted


def check_text_output(output: Path | None, inputs: Iterable[str | Path]) -> None:
    """For a command that writes text and no records."""
    if output and output.suffix.lower() in (".xls", ".xlsx"):
        raise InputError(f"{output}: this command writes text and no workbook; choose another name")
    check_outputs(output, {}, inputs)


def check_resolved_output(output: Path | None, inputs: Iterable[str | Path]) -> None:
    """`resolve` writes a case, and may replace one that it wrote and that nobody has edited."""
    from weldfat.output.case_file import is_as_resolved

    with suppress(OSError, UnicodeError):
        if output and output.is_file() and is_as_resolved(output.read_text("utf-8")):
            check_destination(output, map(Path, inputs))
            return
    check_text_output(output, inputs)


def _refuse_case_file(path: Path) -> None:
    if is_case_file(path):
        raise InputError(
            f"{path}: is a case file and will not be overwritten; if the name of the output comes "
            "from a variable, check that this is not empty"
        )
