"""`weldfat seams`."""

from typing import Annotated

import typer

from weldfat.cli import options
from weldfat.cli.delivery import Delivery, Layout, deliver
from weldfat.cli.destinations import check_outputs


def command(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A .frd, .rst, .op2, .vtu or .vtk file.")
    ],
    form: options.Format = None,
    output: options.Output = None,
    columns: options.Columns = None,
    no_header: options.NoHeader = False,
    csv_style: options.CsvStyle = None,
) -> None:
    """List the lines of a finite-element model that may be weld toes.

    Example: weldfat seams results.frd
    """
    from weldfat.commands.seams import list_seams

    layout = Layout(columns, no_header, csv_style)
    delivery = Delivery.of(form, output, layout)
    check_outputs(output, {}, [file])
    seams = list_seams(file)
    delivery.check_columns(seams.fields)
    deliver("seams", seams, delivery)
