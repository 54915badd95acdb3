"""What the commands on cases share: from their options to their delivered results."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from weldfat.api import run_on
from weldfat.batch.cases import Batch
from weldfat.case.keys import KEYS
from weldfat.cli.delivery import Delivery, deliver, write_records
from weldfat.cli.destinations import check_outputs
from weldfat.cli.progress import ProgressBar
from weldfat.cli.settings import split_settings
from weldfat.errors import InputError, shows_traceback, unforeseen
from weldfat.results import Message, Results


def run_command(
    command: str,
    cases: Sequence[str] | None,
    delivery: Delivery,
    settings: Sequence[str] | None,
    table: Path | None,
    methods: Sequence[str] | None = None,
    *,
    compare: Sequence[str] | None = None,
    jobs: int = 1,
    files: Mapping[str, Path | None] | None = None,
    vary: str = "",
) -> None:
    """Run a command on cases, deliver its results and the side tables in `files`, and exit."""
    named: list[str | Path] = list(cases or ())
    if table:
        named.append(table)
    wanted = check_outputs(delivery.output, files or {}, named)
    batch = Batch(cases or (), split_settings(settings), table, compare or ())
    if methods and "analysis.method" in batch.compared:
        raise InputError("--method: would replace the methods of --compare; keep one of the two")
    if wanted or delivery.output:  # again, now that the files which the cases name are known
        check_outputs(delivery.output, wanted, batch.files())
    if "vtk" in wanted and batch.is_batch:
        raise InputError("--vtk: takes one joint; run the cases one by one")
    if delivery.columns:
        _prepare_columns(command, batch, delivery)
    with ProgressBar(command) as bar:
        results = run_on(command, batch, methods or (), jobs, bar.update, vary)
    write_side_files(command, results, wanted, delivery)
    deliver(command, results, delivery)


def _prepare_columns(command: str, batch: Batch, delivery: Delivery) -> None:
    """A script that names its columns gets the same row for a case, alone or among others."""
    from weldfat.commands.field_names import known_fields

    names = delivery.columns or ()
    labels = list(batch.table.others) if batch.table else []
    renamed = [f"input_{label}" for label in labels]
    delivery.check_columns([*known_fields(command, names), *KEYS, *labels, *renamed])
    batch.shown_keys = [name for name in names if name in KEYS]
    batch.keeps_errors = True


def write_side_files(
    command: str, results: Results, files: Mapping[str, Path], delivery: Delivery
) -> None:
    """Write the plot, the VTK file and the side tables that are asked for.

    One that cannot be written becomes an error, and costs neither the others nor the results.
    """
    if not files or ("error" in results.columns and results.columns["error"].all()):
        return  # the errors say why there is nothing to write
    from weldfat.output.side_files import side_table, write_picture, write_vtk

    for name, path in files.items():
        try:
            if name == "plot":
                write_picture(command, results, path, delivery.units)
            elif name == "vtk":
                write_vtk(command, results, path)
            else:
                form = {".json": "json", ".xlsx": "xlsx"}.get(path.suffix.lower(), "csv")
                place = Delivery(form, path, has_semicolons=delivery.has_semicolons)
                write_records(side_table(results, name, path), place)
        except InputError as error:
            results.messages = [*results.messages, Message("error", str(error))]
        except Exception as error:
            if shows_traceback():
                raise
            results.messages = [*results.messages, Message("error", f"{path}: {unforeseen(error)}")]
