"""How large a file may be."""

from weldfat.errors import InputError

MEGABYTE = 1_000_000
MAX_TABLE_BYTES = 500 * MEGABYTE
MAX_HISTORY_BYTES = 20_000 * MEGABYTE
MAX_POINTS = 200_000_000  # samples of one history
MAX_REVERSALS = 20_000_000  # peaks and valleys of one history
MAX_ROWS = 2_000_000  # of a table
MAX_COLUMNS = 1000
LONGEST_NUMBER = 100  # characters
HEADER_SEARCH = 100  # rows in which the header is looked for


def too_many_rows() -> InputError:
    return InputError(f"has more than the limit of {MAX_ROWS:,} rows; split it")


def too_large(limit: int) -> InputError:
    """The error for a file of more than `limit` bytes."""
    return InputError(f"is larger than the limit of {limit // MEGABYTE} MB; split it")
