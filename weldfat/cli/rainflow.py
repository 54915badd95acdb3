"""`weldfat rainflow`."""

from typing import Annotated

import typer

from weldfat import rainflow
from weldfat.cli import options
from weldfat.cli.delivery import Delivery, Layout, deliver
from weldfat.cli.destinations import check_outputs
from weldfat.cli.progress import ProgressBar
from weldfat.cli.running import write_side_files
from weldfat.readers.scales import stress_factor
from weldfat.results import Message, Results


def command(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A logger's file, .npy, or -.")],
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
    column: Annotated[
        str | None, typer.Option(metavar="NAME|N", help="A header name, or a position from 1.")
    ] = None,
    scale: Annotated[float, typer.Option(help="Multiply the signal by this.")] = 1.0,
    repeating: Annotated[
        bool, typer.Option("--repeating", help="Close the residue, as if the history repeats.")
    ] = False,
    gate: Annotated[float, typer.Option(help="Leave out cycles of a smaller range.")] = 0.0,
    bins: Annotated[int | None, typer.Option(help="Give a histogram of so many ranges.")] = None,
    summary: Annotated[
        bool, typer.Option("--summary", help="Give only the totals and the equivalent range.")
    ] = False,
    slope: Annotated[float, typer.Option(help="S-N slope of the equivalent range.")] = 3.0,
    equivalent_cycles: Annotated[
        float | None, typer.Option(help="Its number of cycles. Default: as many as are counted.")
    ] = None,
    columns: options.Columns = None,
    no_header: options.NoHeader = False,
    csv_style: options.CsvStyle = None,
) -> None:
    """Count the cycles of a load history, exactly and without bins.

    Example: weldfat rainflow gauge.csv --column strain --scale 0.206 -o cycles.csv
    """
    layout = Layout(columns, no_header, csv_style)
    delivery = Delivery.of(form, output, layout)
    files = check_outputs(output, {"plot": plot}, [file])
    with ProgressBar("rainflow") as bar:
        results = rainflow(
            file,
            column=column,
            scale=scale,
            repeating=repeating,
            gate=gate,
            bins=bins,
            slope=slope,
            equivalent_cycles=equivalent_cycles,
            summary=summary and not plot,
            progress=bar.update,
        )
    write_side_files("rainflow", results, files, delivery)
    if summary and plot:
        messages = results.messages
        results = results.table("summary")
        results.messages = messages
    delivery.check_columns(results.fields)
    results.messages = [*results.messages, *_lost_unit(results, delivery)]
    deliver("rainflow-summary" if summary else "rainflow", results, delivery)


def _lost_unit(results: Results, delivery: Delivery) -> list[Message]:
    """A warning if the chosen columns leave out a unit other than MPa."""
    if not len(results) or delivery.columns is None or "unit" in delivery.columns:
        return []
    unit = results[0]["unit"]
    if stress_factor(unit) == 1:
        return []
    words = (
        f'the ranges are in "{unit[:20]}", which --columns leaves out, so a case would read them '
        "as MPa; add the column unit"
    )
    return [Message("warning", words)]
