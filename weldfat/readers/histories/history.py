"""One channel of a logger's file, of whatever format."""

import io
from collections.abc import Sequence
from pathlib import Path

from weldfat.errors import located
from weldfat.readers.histories.samples import Budget, History
from weldfat.readers.histories.text_history import CHUNK, read_text_history
from weldfat.readers.limits import MAX_HISTORY_BYTES, MAX_TABLE_BYTES
from weldfat.readers.lines import is_number
from weldfat.readers.source import WORKBOOK, Source, file_and_sheet, opened, read_whole
from weldfat.results import Progress

# The first bytes of NumPy, MATLAB, TDMS, finished and unfinished MDF 4, and RPC III files.
_BINARY = (b"\x93NUMPY", b"MATLAB 5", b"TDSm", b"MDF     ", b"UnFinMF ", b"FORMAT\0")


def read_history(
    path: Path, column: str | None, chunk: int = CHUNK, progress: Progress = None
) -> History:
    """The channel that `column` names or numbers from 1, or else the only one that is no time.

    Text is read `chunk` characters at a time.
    """
    with located(path), opened(path, MAX_HISTORY_BYTES) as source:
        budget = Budget(progress)
        is_old_matlab = path.suffix == ".mat" and b"\0" in source.start  # which has no mark
        if source.start.startswith(_BINARY) or is_old_matlab:
            from weldfat.readers.histories.loggers import read_binary_history

            return read_binary_history(path, source, column, budget)
        if source.start.startswith(WORKBOOK):
            return _read_sheet(path, source, column, chunk, budget)
        return read_text_history(source, column, chunk, budget)


def _read_sheet(
    path: Path, source: Source, column: str | None, chunk: int, budget: Budget
) -> History:
    """A workbook's sheet is turned into text, and read as that."""
    from weldfat.readers.workbook import workbook_text

    _, sheet = file_and_sheet(path)
    text, notes = workbook_text(read_whole(source, MAX_TABLE_BYTES), sheet, _has_a_number, ask=True)
    content = text.encode()
    stream = io.BytesIO(content)
    as_text = source._replace(stream=stream, share_read=lambda: stream.tell() / len(content))
    history = read_text_history(as_text, column, chunk, budget, is_workbook=True)
    return history._replace(notes=(*history.notes, *notes))


def _has_a_number(cells: Sequence[str]) -> bool:
    return any(map(is_number, cells))
