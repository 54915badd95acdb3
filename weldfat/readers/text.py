"""Files as text, in whichever encoding they were saved."""

import codecs
from pathlib import Path
from typing import BinaryIO

from weldfat.errors import InputError
from weldfat.readers.limits import MEGABYTE, too_large
from weldfat.results import Message

_SAMPLED = 400  # bytes from which an encoding without a mark is guessed
_END_PADDING = "\x1a\0"  # DOS's mark of a file's end, and the zeros that fill up a block
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def open_file(path: Path) -> BinaryIO:
    """The file opened for reading, or an error that says why it cannot be."""
    try:
        return path.open("rb")
    except FileNotFoundError:
        raise InputError("no such file; check the path") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None


def read_limited(stream: BinaryIO, limit: int) -> bytes:
    """All of a stream, which is refused as soon as it is known to pass `limit` bytes."""
    chunks = []
    size = 0
    while chunk := stream.read(8 * MEGABYTE):
        size += len(chunk)
        if size > limit:
            raise too_large(limit)
        chunks.append(chunk)
    return b"".join(chunks)


def read_bytes(path: Path, limit: int) -> bytes:
    """All of a file of at most `limit` bytes."""
    with open_file(path) as stream:
        if path.stat().st_size > limit:
            raise too_large(limit)
        return read_limited(stream, limit)


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes of a file show one of them."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    # In UTF-16, every other byte of Latin text is zero.
    sample = start[:_SAMPLED]
    even_zeros = sample[0::2].count(0)
    odd_zeros = sample[1::2].count(0)
    if abs(even_zeros - odd_zeros) > len(sample) / 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def without_padding(text: str) -> str:
    """Text without a byte order mark before it, or padding after it."""
    return text.lstrip("\ufeff").rstrip(_END_PADDING)


def decode(data: bytes) -> tuple[str, Message | None]:
    """A file's text with plain line ends, and a note if its encoding had to be guessed."""
    note = None
    if encoding := wide_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            raise InputError(f"is not valid {encoding.upper()} text; save it as UTF-8") from None
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
            guess = "is not UTF-8 and was read as Windows-1252; if names look wrong, save as UTF-8"
            note = Message("note", guess)
    text = without_padding(text)
    if "\0" in text:
        raise InputError("is not a text file")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), note
