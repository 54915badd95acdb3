"""Runs the installed program in a real shell, or on a real pseudo-terminal."""

import os
import shutil
import signal
import subprocess
import sysconfig
from contextlib import suppress

import pytest

SCRIPTS = sysconfig.get_path("scripts")
WELDFAT = shutil.which("weldfat", path=SCRIPTS)
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs the signals and files of POSIX")


def shell(script, folder, environment=os.environ):
    """Run a script in bash, as a job of its own that hears Ctrl-C."""
    if os.name != "posix" or not shutil.which("bash"):
        pytest.skip("needs bash")
    return subprocess.run(
        ["bash", "-c", script],
        cwd=folder,
        env={**environment, "PATH": os.pathsep.join([SCRIPTS, os.environ["PATH"]])},
        capture_output=True,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def on_terminal(*arguments, columns=80, folder=None, **environment):
    """All that reaches a terminal of this width, from both streams."""
    if os.name != "posix":
        pytest.skip("needs a pseudo-terminal")
    import pty
    import termios

    screen, program = pty.openpty()
    termios.tcsetwinsize(program, (50, columns))
    plain = {k: v for k, v in os.environ.items() if k not in ("COLUMNS", "LINES", "NO_COLOR")}
    shown = b""
    with subprocess.Popen(
        [WELDFAT, *map(str, arguments)],
        stdout=program,
        stderr=program,
        cwd=folder,
        env=plain | {"TERM": "xterm", "PYTHONIOENCODING": "utf-8"} | environment,
    ):
        os.close(program)
        with suppress(OSError):  # which is how a terminal says that the program has ended
            while chunk := os.read(screen, 1 << 16):
                shown += chunk
    os.close(screen)
    return shown.decode().replace("\r\n", "\n")
