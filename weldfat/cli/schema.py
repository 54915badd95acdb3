"""`weldfat schema`."""

import json

from weldfat.cli import options
from weldfat.cli.delivery import emit
from weldfat.cli.destinations import check_text_output
from weldfat.commands.vocabulary import case_schema


def command(output: options.Output = None) -> None:
    """The JSON Schema of case files, for an editor.

    Example: weldfat schema -o weldfat.schema.json
    """
    check_text_output(output, [])
    emit([json.dumps(case_schema(), indent=2), "\n"], output)
