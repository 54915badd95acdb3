"""The command line. Each command is one thin module over the Python API."""

import gc
import os
import signal


def main() -> None:
    """The `weldfat` program."""
    # While it loads there is nothing to clean up, so Ctrl-C may end it at once.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Imports make many objects and no garbage. Not scanning them saves a sixth of a short run.
    gc.disable()
    # The arrays are too small for threads, which take longer to start than one joint takes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from weldfat.cli.ending import guarded

    guarded(_start)


def _start() -> None:
    from weldfat.cli.app import start

    start()
