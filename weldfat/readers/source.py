"""Opens a user's file: unpacks it, finds its sheet, and names a format that is not read."""

import io
import re
import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple, cast

from weldfat.errors import InputError
from weldfat.readers.limits import MEGABYTE, too_large
from weldfat.readers.text import decode, open_file, read_limited
from weldfat.results import Message

WORKBOOK = b"PK\x03\x04"
_EXPORT = "export it as CSV or text"
_UNPACK = "unpack it, or pack it with gzip"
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
    """A file's content. `share_read` goes from 0 to 1, for a packed one too."""

    stream: BinaryIO
    start: bytes
    share_read: Callable[[], float]
    is_plain_file: bool


class Text(NamedTuple):
    """A workbook comes as lines with tabs between its cells, and with decimal points."""

    text: str
    notes: Sequence[Message]
    is_workbook: bool = False


def file_and_sheet(path: Path) -> tuple[Path, str]:
    """`book.xlsx#Loads` names a sheet."""
    match = re.fullmatch(r"(.+\.xls[xm])#(.+)", path.name, re.IGNORECASE)
    return (path.with_name(match[1]), match[2]) if match else (path, "")


@contextmanager
def opened(path: Path, limit: int) -> Iterator[Source]:
    """A file, a pipe or standard input, of at most `limit` bytes as it is stored."""
    file = file_and_sheet(path)[0]
    with sys.stdin.buffer if str(path) == "-" else open_file(file) as given:
        is_file = str(path) != "-" and file.is_file()
        raw = given if is_file else io.BytesIO(read_limited(given, min(limit, 1000 * MEGABYTE)))
        if (size := raw.seek(0, io.SEEK_END)) > limit:
            raise too_large(limit)
        stream = raw
        if _start(raw).startswith(b"\x1f\x8b"):
            import gzip

            stream = cast(BinaryIO, gzip.GzipFile(fileobj=raw))
        try:
            start = _start(stream)
            _refuse_foreign(start, file)
            yield Source(stream, start, lambda: raw.tell() / size, is_file and stream is raw)
        except (EOFError, zlib.error, OSError) as error:
            if stream is raw:
                raise
            raise InputError(f"is a damaged or cut-off gzip file ({error})") from None


def _start(stream: BinaryIO) -> bytes:
    stream.seek(0)
    start = stream.read(512)
    stream.seek(0)
    return start


def _refuse_foreign(start: bytes, file: Path) -> None:
    kinds = [kind for pattern, kind in _FOREIGN_STARTS.items() if re.match(pattern, start)]
    if b"\0" in start and not start.startswith((b"\xff\xfe", b"\xfe\xff")):
        ending = file.suffix.lower()
        kinds += [kind for endings, kind in _FOREIGN_ENDINGS.items() if ending in endings.split()]
    if kinds:
        raise InputError(f"is {kinds[0]}")


def read_whole(source: Source, limit: int) -> bytes:
    """A packed file is measured first, so that one past the limit takes no memory."""
    if not source.is_plain_file:
        source.stream.seek(limit)
        if source.stream.read(1):
            raise too_large(limit)
        source.stream.seek(0)
    return read_limited(source.stream, limit)


def read_text(path: Path, limit: int, score: Callable[[Sequence[str]], int], ask: bool) -> Text:
    """All of a file. Of a workbook, the sheet with the best `score`; `ask` if two are as good."""
    with opened(path, limit) as source:
        data = read_whole(source, limit)
    if data.startswith(WORKBOOK):
        from weldfat.readers.workbook import workbook_text

        return Text(*workbook_text(data, file_and_sheet(path)[1], score, ask), True)
    text, note = decode(data)
    return Text(text, [note] if note else [])


def stamp(path: Path) -> object:
    """What changes with a file, for those who keep what they have read."""
    with suppress(OSError):
        return path.stat().st_mtime_ns, path.stat().st_size
    return None
