"""`weldfat resolve`."""

from weldfat.api import resolve_on
from weldfat.batch.cases import Batch
from weldfat.cli import options
from weldfat.cli.delivery import emit
from weldfat.cli.destinations import check_resolved_output
from weldfat.cli.settings import split_settings
from weldfat.output.case_file import case_text, signed
from weldfat.output.files import open_descriptor


def command(
    case: options.OneCase,
    output: options.Output = None,
    settings: options.Set = None,
    methods: options.Methods = None,
) -> None:
    """The case with every default and estimate filled in.

    Example: weldfat resolve case.toml -o resolved.toml
    """
    batch = Batch([case], split_settings(settings), None)
    check_resolved_output(output, batch.files())
    tree = resolve_on(batch, methods or ())
    folder = None
    if output is not None and open_descriptor(output) is None:
        folder = output.parent
    emit([signed(case_text(tree, folder))], output)
