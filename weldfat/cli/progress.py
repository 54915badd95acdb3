"""Progress on standard error, for work that turns out to be long."""

import sys
import time
from typing import TYPE_CHECKING, Self

from weldfat.cli.console import takes_colour
from weldfat.worksheet.jobs import announce

if TYPE_CHECKING:
    from rich.progress import Progress

_PATIENCE = 0.4  # seconds before the bar appears
_PAUSE = 15.0  # seconds between lines in a pipe or a log


class ProgressBar:
    """A bar on a terminal, and else a line now and then. It loads rich only for the bar."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._last = time.monotonic()  # when the work began, or the last line was written
        self._bar: Progress | None = None
        self._said: set[str] = set()

    def update(self, share: float) -> None:
        waited = time.monotonic() - self._last
        if self._bar is not None:
            self._bar.update(self._bar.task_ids[0], completed=share)
        elif share < 1 and waited > _PATIENCE and takes_colour(sys.stderr):
            from rich.console import Console
            from rich.progress import Progress

            self._bar = Progress(console=Console(stderr=True), transient=True)
            self._bar.add_task(self._title, total=1)
            self._bar.start()
        elif share < 1 and waited > _PAUSE:
            self._last = time.monotonic()
            self._say(f"{self._title} is {share:.0%} done")

    def _say(self, words: str) -> None:
        if words not in self._said:
            self._said.add(words)
            print(f"note: {words}", file=sys.stderr, flush=True)

    def __enter__(self) -> Self:
        self._token = announce.set(self._say)
        return self

    def __exit__(self, *_: object) -> None:
        announce.reset(self._token)
        if self._bar is not None:
            self._bar.stop()
