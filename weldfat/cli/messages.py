"""Notes, warnings and errors on standard error. rich is not loaded for them."""

import sys
from collections.abc import Sequence

from weldfat.cli.console import takes_colour
from weldfat.output.units import SI, Units
from weldfat.output.words import more_like_it, printable
from weldfat.results import Message

_MOST = 20  # messages of each kind
_COLOURS = {"warning": "33", "error": "1;31"}  # the terminal's codes for yellow and for bold red


def say(messages: Sequence[Message], units: Units = SI) -> None:
    for kind in ("note", "warning", "error"):
        these = [message for message in messages if message.kind == kind]
        is_coloured = kind in _COLOURS and takes_colour(sys.stderr)
        start = f"\033[{_COLOURS[kind]}m{kind}:\033[0m" if is_coloured else f"{kind}:"
        for _, text, count in these[:_MOST]:
            words = text if kind == "error" else units.text(text)  # an error quotes the input
            print(start, printable(words) + more_like_it(count), file=sys.stderr)
        left = len(these) - _MOST
        if left > 0:
            print(start, f"{left:,} more are in the output of --format csv", file=sys.stderr)
