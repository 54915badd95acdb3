"""`weldfat details`."""

from typing import Annotated

import typer

from weldfat.cli import options
from weldfat.cli.delivery import Delivery, Layout, deliver
from weldfat.cli.destinations import check_outputs
from weldfat.commands.details import list_details


def command(
    code: Annotated[
        str | None,
        typer.Argument(
            metavar="[CODE]", help="iiw, en-1993, dnv, bs-7608, aashto or en-1999; default: all."
        ),
    ] = None,
    form: options.Format = None,
    output: options.Output = None,
    edition: Annotated[str | None, typer.Option(metavar="YEAR", help="A later edition.")] = None,
    metal: Annotated[str, typer.Option(help="steel or aluminium.")] = "steel",
    units: options.UnitSystem = "si",
    columns: options.Columns = None,
    no_header: options.NoHeader = False,
    csv_style: options.CsvStyle = None,
) -> None:
    """List the details of a design code, with their curves and the rules that give them.

    Example: weldfat details en-1993
    """
    layout = Layout(columns, no_header, csv_style)
    delivery = Delivery.of(form, output, layout, units)
    check_outputs(output, {}, [])
    details = list_details(code, edition, metal)
    delivery.check_columns(details.fields)
    deliver("details", details, delivery)
