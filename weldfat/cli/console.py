"""What the user's terminal can show."""

import os
import sys
from functools import cache
from typing import Literal, TextIO

_ESCAPE_SEQUENCES = 0x0004  # the mode in which a Windows console obeys them


def takes_colour(stream: TextIO) -> bool:
    if not stream.isatty() or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    return _obeys_escapes(stream.fileno())


@cache
def _obeys_escapes(descriptor: int) -> bool:
    """The classic Windows console prints the codes for colour as text, unless it is told not to."""
    if sys.platform != "win32":
        return True
    import ctypes
    import msvcrt

    console = ctypes.windll.kernel32
    handle = ctypes.c_void_p(msvcrt.get_osfhandle(descriptor))
    mode = ctypes.c_ulong()
    if not console.GetConsoleMode(handle, ctypes.byref(mode)):
        return False
    return bool(console.SetConsoleMode(handle, mode.value | _ESCAPE_SEQUENCES))


def box_lines(encoding: str, is_on_screen: bool) -> Literal["rounded", "square", "ascii"]:
    """The fonts of the classic Windows console have no rounded corners."""
    is_classic = is_on_screen and sys.platform == "win32" and "WT_SESSION" not in os.environ
    if _has_letters("╭─", encoding) and not is_classic:
        return "rounded"
    return "square" if _has_letters("┌─", encoding) else "ascii"


def _has_letters(letters: str, encoding: str) -> bool:
    try:
        letters.encode(encoding)
    except UnicodeError:
        return False
    return True
