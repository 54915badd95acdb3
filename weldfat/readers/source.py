"""Opens a user's file: unpacks it, finds its sheet, and names a format that is not read."""

import io
import re
import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple, cast

from weldfat.errors import InputError
from weldfat.readers.limits import MEGABYTE, too_large
from weldfat.readers.text import decode, open_file, read_limited
from weldfat.results import Message

if TYPE_CHECKING:
    from weldfat.readers.lines import Score

WORKBOOK = b"PK\x03\x04"  # the first bytes of a zip archive, which an xlsx file is
_GZIP = b"\x1f\x8b"
_UTF16_MARKS = (b"\xff\xfe", b"\xfe\xff")
_START_BYTES = 512  # enough to tell a file's format
_MOST_PIPED = 1000 * MEGABYTE  # a pipe cannot be read twice, so it is held in memory
_EXPORT = "export it as CSV or text"
_UNPACK = "unpack it, or pack it with gzip"
# Formats that are not read, by a pattern of their first bytes.
_FOREIGN_STARTS = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel file; save it as .xlsx or CSV",
    rb"MATLAB 7\.3": "a MATLAB 7.3 file; save it again with the option -v7",
    rb"\x89HDF": f"an HDF5 file; {_EXPORT}",
    rb"PAR1[^ -~]": f"a Parquet file; {_EXPORT}",
    rb"ARROW1\0": f"an Arrow file; {_EXPORT}",
    rb"%PDF-": "a PDF document; copy its table into a CSV file",
    rb"MDF {5}[23]": "an MDF 3 file; convert it to MDF 4 or CSV",
    rb'"TOB[123]"': "a Campbell binary table; convert it to TOA5",
    rb" +-1 *\r?\n +(58b?|151|164) *\s": f"a universal file (UFF); {_EXPORT}",
    rb"MULTI_STREAM_FILE": f"a Dewesoft file; {_EXPORT} from Dewesoft",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd|Rar!\x1a": f"an archive; {_UNPACK}",
    rb"\x80[\x02-\x05][\x95(}\]c]": f"a Python pickle; {_EXPORT}",
}
# Binary formats that are told only by the ending of their names.
_FOREIGN_ENDINGS = {
    ".d7d .d7z .dxd .dxz": f"a Dewesoft file; {_EXPORT} from Dewesoft",
    ".bin": f"a binary file, perhaps catman's; {_EXPORT} (ASCII)",
    ".outb": "OpenFAST's binary output; have it write the text file, .out",
    ".sie .sif .s3t .dac": f"a SoMat or nCode file; {_EXPORT}, or as RPC III",
    ".ods .xlsb .numbers": "a workbook of another kind; save it as .xlsx or CSV",
    ".zip .npz .tar": f"an archive; {_UNPACK}",
    ".odb": "an Abaqus database; write the data to a report file, .rpt",
}


class Source(NamedTuple):
    """A file's unpacked content as a `stream`, and its first bytes as `start`.

    `share_read` goes from 0 to 1, for a packed file too. A plain file is neither packed nor a pipe.
    """

    stream: BinaryIO
    start: bytes
    share_read: Callable[[], float]
    is_plain_file: bool


class Text(NamedTuple):
    """A file's text. A workbook comes with tabs between its cells, and with decimal points."""

    text: str
    notes: Sequence[Message]
    is_workbook: bool = False


def file_and_sheet(path: Path) -> tuple[Path, str]:
    """The file and the sheet of a path such as `book.xlsx#Loads`. Any other names no sheet."""
    match = re.fullmatch(r"(.+\.xls[xm])#(.+)", path.name, re.IGNORECASE)
    return (path.with_name(match[1]), match[2]) if match else (path, "")


@contextmanager
def opened(path: Path, limit: int) -> Iterator[Source]:
    """A file, a pipe or standard input, of at most `limit` bytes as it is stored."""
    file, _ = file_and_sheet(path)
    is_stdin = str(path) == "-"
    given = sys.stdin.buffer if is_stdin else open_file(file)
    with given:
        is_file = not is_stdin and file.is_file()
        raw = given if is_file else io.BytesIO(read_limited(given, min(limit, _MOST_PIPED)))
        size = raw.seek(0, io.SEEK_END)
        if size > limit:
            raise too_large(limit)
        stream = raw
        is_packed = _start(raw).startswith(_GZIP)
        if is_packed:
            import gzip

            stream = cast(BinaryIO, gzip.GzipFile(fileobj=raw))
        try:
            start = _start(stream)
            _refuse_foreign(start, file)
            yield Source(stream, start, lambda: raw.tell() / size, is_file and not is_packed)
        except (EOFError, zlib.error, OSError) as error:
            if not is_packed:
                raise
            raise InputError(f"is a damaged or cut-off gzip file ({error})") from None


def _start(stream: BinaryIO) -> bytes:
    stream.seek(0)
    start = stream.read(_START_BYTES)
    stream.seek(0)
    return start


def _refuse_foreign(start: bytes, file: Path) -> None:
    for pattern, kind in _FOREIGN_STARTS.items():
        if re.match(pattern, start):
            raise InputError(f"is {kind}")
    is_binary = b"\0" in start and not start.startswith(_UTF16_MARKS)
    if is_binary:
        for endings, kind in _FOREIGN_ENDINGS.items():
            if file.suffix.lower() in endings.split():
                raise InputError(f"is {kind}")


def read_whole(source: Source, limit: int) -> bytes:
    """All of a source. A packed one is measured first, so that one too large takes no memory."""
    if not source.is_plain_file:
        source.stream.seek(limit)
        if source.stream.read(1):
            raise too_large(limit)
        source.stream.seek(0)
    return read_limited(source.stream, limit)


def read_text(path: Path, limit: int, score: "Score", ask: bool) -> Text:
    """All of a file. Of a workbook, the sheet with the best `score`; `ask` if two are as good."""
    with opened(path, limit) as source:
        data = read_whole(source, limit)
    if data.startswith(WORKBOOK):
        from weldfat.readers.workbook import workbook_text

        _, sheet = file_and_sheet(path)
        text, notes = workbook_text(data, sheet, score, ask)
        return Text(text, notes, is_workbook=True)
    text, note = decode(data)
    return Text(text, [note] if note else [])


def stamp(path: Path) -> object:
    """A value that changes when the file does, as a key for a cache of what was read from it."""
    with suppress(OSError):
        return path.stat().st_mtime_ns, path.stat().st_size
    return None
