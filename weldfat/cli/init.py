"""`weldfat init`."""

import re
import shlex
import sys
from pathlib import Path
from typing import Annotated

import typer

from weldfat.case.values import parse_choice
from weldfat.cli.delivery import emit
from weldfat.errors import InputError, located
from weldfat.output.files import check_destination, open_descriptor, replacing
from weldfat.output.words import printable


def _folder_of_cases() -> Path:
    """A wheel has the cases inside the package, and a checkout has them beside it."""
    package = Path(__file__).parents[1]
    for folder in (package / "cases", package.parent / "cases"):
        if folder.is_dir():
            return folder
    return Path()


_CASES = _folder_of_cases()
TASKS = (
    "first-life",
    "gusset-years",
    "throat-size",
    "found-crack",
    "tee-gauge",
    "weibull",
    "psd",
    "fe-model",
    "scan",
    "own-tests",
    "many-joints",
)


def command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="The file to create, or - for standard output.")
    ],
    example: Annotated[
        str,
        typer.Option(
            "--example",
            metavar="NAME",
            help=f"The shipped case to start from: {', '.join(TASKS)}.",
            autocompletion=lambda: list(TASKS),
        ),
    ] = TASKS[0],
) -> None:
    """Write a commented case that runs as it is, with the files that it reads.

    Example: weldfat init case.toml --example found-crack
    """
    with located("--example"):
        others = sorted(path.stem for path in _CASES.glob("*.toml"))
        choices = dict.fromkeys([*TASKS, *others])
        name = parse_choice(Path(example).name.removesuffix(".toml"), choices)
    text = (_CASES / f"{name}.toml").read_text("utf-8")
    if open_descriptor(file) is not None:
        emit([text], file)
        return
    data = [path for path in sorted(_CASES.iterdir()) if _is_named(path, text)]
    copies = {file.with_name(path.name): path.read_bytes() for path in data}
    _refuse_to_overwrite(file, copies)
    check_destination(file, [])

    text = _with_new_path(text, f"{name}.toml", file)
    for path in copies:
        text = _with_new_path(text, path.name, path)
    emit([text], file)
    for path, content in copies.items():
        if not path.exists():
            with replacing(path) as stream:
                stream.write(content)

    written = ", ".join(map(str, [file, *copies]))
    run = re.search(r"Run: (weldfat .*)", text)
    next_command = run[1] if run else f"weldfat life {file}"
    print(printable(f"Wrote {written}. Next: {next_command}"), file=sys.stderr)


def _refuse_to_overwrite(file: Path, copies: dict[Path, bytes]) -> None:
    """The case must be new. A file that it reads may be there already, if it is the same."""
    if file.exists() or file in copies:
        raise _exists_already(file)
    for path, content in copies.items():
        if path.exists() and not _holds(path, content):
            raise _exists_already(path)


def _exists_already(path: Path) -> InputError:
    advice = "choose another name or folder"
    return InputError(f"{path}: exists already and will not be overwritten; {advice}")


def _with_new_path(text: str, shipped_name: str, path: Path) -> str:
    """The case, with the commands in its comments naming a file by its new path."""
    return text.replace(f" cases/{shipped_name}", f" {shlex.quote(printable(str(path)))}")


def _is_named(path: Path, text: str) -> bool:
    """Whether this is a file of data that the case names, as a value or in a command."""
    if path.suffix == ".toml":
        return False
    as_value = rf'(?m)^[^#\n]*"{path.name}"'
    in_command = f" cases/{path.name}"
    return bool(re.search(as_value, text) or re.search(in_command, text))


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
