"""`weldfat seams`."""

from typing import Annotated

import typer

from weldfat.cli import options
from weldfat.cli.running import check_outputs, choose_format, deliver


def command(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A .frd, .rst, .op2, .vtu or .vtk file.")
    ],
    form: options.Format = None,
    output: options.Output = None,
) -> None:
    """List the lines of a finite-element model that may be weld toes.

    Example: weldfat seams results.frd
    """
    from weldfat.commands.seams import list_seams

    check_outputs(output, {}, [file])
    deliver("seams", list_seams(file), choose_format(form, output), output)
