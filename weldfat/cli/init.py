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

# A wheel has the cases inside the package, and a checkout beside it.
_CASES = next(filter(Path.is_dir, (up / "cases" for up in Path(__file__).parents[1:3])), Path())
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
        name = parse_choice(
            Path(example).name.removesuffix(".toml"), dict.fromkeys([*TASKS, *others])
        )
    text = (_CASES / f"{name}.toml").read_text("utf-8")
    if open_descriptor(file) is not None:
        emit([text], file)
        return
    data = [path for path in sorted(_CASES.iterdir()) if _is_named(path, text)]
    copies = {file.with_name(path.name): path.read_bytes() for path in data}
    clashes = [
        path for path, content in copies.items() if path.exists() and not _holds(path, content)
    ]
    if file.exists() or file in copies:
        clashes.insert(0, file)
    if clashes:
        advice = "choose another name or folder"
        raise InputError(f"{clashes[0]}: exists already and will not be overwritten; {advice}")
    check_destination(file, [])
    for old, new in ((f"{name}.toml", file), *((path.name, path) for path in copies)):
        text = text.replace(f" cases/{old}", f" {shlex.quote(printable(str(new)))}")
    emit([text], file)
    for path in (path for path in copies if not path.exists()):
        with replacing(path) as stream:
            stream.write(copies[path])
    run = re.search(r"Run: (weldfat .*)", text)
    written, then = ", ".join(map(str, [file, *copies])), run[1] if run else f"weldfat life {file}"
    print(printable(f"Wrote {written}. Next: {then}"), file=sys.stderr)


def _is_named(path: Path, text: str) -> bool:
    return path.suffix != ".toml" and bool(
        re.search(rf'(?m)^[^#\n]*"{path.name}"| cases/{path.name}', text)
    )


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
