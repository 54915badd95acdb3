"""Binary histories: NumPy, MATLAB, TDMS, MDF 4 and RPC III."""

import io
import logging
import struct
import warnings
import zlib
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.errors import InputError
from weldfat.readers import limits
from weldfat.readers.channels import SAMPLED_ROWS, Table, choose_channels
from weldfat.readers.header import with_units
from weldfat.readers.histories.samples import Budget, History, refuse_past
from weldfat.readers.histories.timing import TimeBase
from weldfat.readers.source import Source, read_whole
from weldfat.readers.units import name_and_unit

_PIECE = 1 << 21  # samples
_MOST_UNPACKED = 2000 * limits.MEGABYTE
_MOST_UNDOUBTED_COLUMNS = 64  # a matrix with more, and with fewer rows, lies on its side
_REAL_NUMBERS = "iuf"  # NumPy's letters for integers, unsigned integers and floats
_MATLAB_HEADER = 128  # bytes, of which the last two give the byte order
_COMPRESSED = 15  # MATLAB's type of a packed variable
_RPC_SAMPLE = 2  # bytes, at the least


class _Channel(NamedTuple):
    """A channel of `size` samples, which are not read until `load` is called.

    Where the format gives them, `step` is the time between samples, and `times` loads the
    channel's own clock. Both are in s.
    """

    name: str
    unit: str
    size: int
    load: Callable[[], Any]
    step: float | None = None
    times: Callable[[], Any] | None = None


class _Format(NamedTuple):
    """What messages call a format, and the function that lists a file's channels."""

    name: str
    channels: Callable[[Path, Source], Iterator[_Channel]]


def read_binary_history(path: Path, source: Source, column: str | None, budget: Budget) -> History:
    form = _FORMATS.get(source.start[:4], _MATLAB)
    if not source.is_plain_file and form is not _NUMPY:
        raise InputError(f"a {form.name} cannot be read packed or from a pipe; unpack it to a file")
    try:
        with warnings.catch_warnings(), redirect_stderr(io.StringIO()):  # a library's own bar
            warnings.simplefilter("ignore")
            channels = [channel for channel in form.channels(path, source) if channel.size]
            history = _chosen(channels, column)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # each library has its own kinds, and one of them can panic
        cause = str(error).partition("\n")[0][:100] or type(error).__name__
        raise InputError(f"is not a readable {form.name} ({cause}); export it as CSV") from None
    samples = history.samples
    for start in range(0, len(samples), _PIECE):
        end = min(start + _PIECE, len(samples))
        budget.spend(floats(samples[start:end]), share_read=end / len(samples))
    samples = np.array(samples, dtype=np.float64)
    if not np.isfinite(samples).all():
        row = int(np.isfinite(samples).argmin())
        raise InputError(f"row {row + 1}: {samples[row]} is not a finite number; mend or remove it")
    return history._replace(samples=samples)


def _chosen(channels: list[_Channel], column: str | None) -> History:
    """The channel that is the signal. Its samples are still of the file's own type."""
    if not channels:
        raise InputError("must hold real numbers, with one sample in each row")

    @cache
    def values(index: int) -> Any:
        refuse_past(channels[index].size, limits.MAX_POINTS, "points")
        return np.asarray(channels[index].load())

    names = with_units([c.name for c in channels], [c.unit for c in channels])
    table = Table(names, range(len(names)), lambda index: floats(values(index)[:SAMPLED_ROWS]))
    signal, time, seconds, notes = choose_channels(table, column)
    channel = channels[signal]
    samples = values(signal)
    rows = range(1, len(samples) + 1)
    clock = TimeBase(1.0 if channel.times else seconds)
    if channel.times:
        clock.check(floats(channel.times()), rows)
    elif time is not None and channels[time].size == channel.size:
        clock.check(floats(values(time)), rows)
    duration = channel.step * len(samples) if channel.step else clock.duration(len(samples))
    name, unit = name_and_unit(names[signal])
    return History(samples, unit, duration, (*notes, *clock.notes()), name)


def _library(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise InputError(
            'this format needs an extra; run: pip install "weldfat[loggers]"'
        ) from None


def _columns(name: str, array: Any, may_lie: bool = False) -> Iterator[_Channel]:
    """A vector, or each column of a matrix; or each row, if it `may_lie` on its side."""
    if array.dtype.kind not in _REAL_NUMBERS or array.ndim not in (1, 2) or not array.size:
        return
    table = array.reshape(-1, 1) if min(array.shape) == 1 or array.ndim == 1 else array
    height, width = table.shape
    if width > max(height, _MOST_UNDOUBTED_COLUMNS):
        if not may_lie:
            raise InputError(f"has {width} columns of {height} samples; transpose it")
        table = table.T
    for index, samples in enumerate(table.T):
        own = f"{name}:{index + 1}" if name and table.shape[1] > 1 else name
        yield _Channel(own, "", len(samples), partial(np.asarray, samples))


def _numpy(path: Path, source: Source) -> Iterator[_Channel]:
    if source.is_plain_file:  # mapped, so that its size costs nothing to learn
        return _columns("", np.load(path, mmap_mode="r", allow_pickle=False))
    unpacked = io.BytesIO(read_whole(source, _MOST_UNPACKED))
    return _columns("", np.load(unpacked, allow_pickle=False))


def _matlab(path: Path, source: Source) -> Iterator[_Channel]:
    from scipy.io import loadmat

    def walk(name: str, value: Any) -> Iterator[_Channel]:
        if isinstance(value, dict):
            for field, inner in value.items():
                yield from walk(f"{name}/{field}" if name else field, inner)
        elif isinstance(value, np.ndarray) and value.size > 1 and not name.startswith("__"):
            yield from _columns(name, value, may_lie=True)

    if source.start.startswith(b"MATLAB") and _unpacked_size(source) > _MOST_UNPACKED:
        raise limits.too_large(_MOST_UNPACKED)
    return walk("", loadmat(path, simplify_cells=True))


def _unpacked_size(source: Source) -> int:
    """What a .mat file's variables say of their own size, in bytes."""
    is_little_endian = source.start[_MATLAB_HEADER - 2 : _MATLAB_HEADER] == b"IM"
    tag = struct.Struct("<II" if is_little_endian else ">II")  # a variable's type and size
    total = 0
    place = source.stream.seek(_MATLAB_HEADER)
    while len(start := source.stream.read(1024)) >= tag.size:
        kind, stored_size = tag.unpack_from(start)
        size = stored_size
        if kind == _COMPRESSED:
            inner_tag = zlib.decompressobj().decompress(start[tag.size :], tag.size)
            _, size = tag.unpack_from(inner_tag)
        total += size
        place = source.stream.seek(place + tag.size + stored_size)
    return total


def _tdms(path: Path, source: Source) -> Iterator[_Channel]:
    library = _library("nptdms")
    logging.getLogger("nptdms.reader").disabled = True
    file = library.TdmsFile.open(source.stream)
    if file.file_status.incomplete_final_segment:
        raise InputError("is cut off within its last segment; export what it holds as CSV")
    has_several_groups = len(file.groups()) > 1
    for group in file.groups():
        stamps = [channel for channel in group.channels() if channel.dtype.kind == "M"]  # dates
        for channel in group.channels():
            if channel.dtype.kind not in _REAL_NUMBERS:
                continue
            clocks = [clock for clock in stamps if len(clock) == len(channel)]
            yield _Channel(
                name=f"{group.name}/{channel.name}" if has_several_groups else channel.name,
                unit=str(channel.properties.get("unit_string", "")),
                size=len(channel),
                load=channel.read_data,
                step=channel.properties.get("wf_increment"),
                times=partial(_since_start, clocks[0]) if clocks else None,
            )


def _since_start(channel: Any) -> Floats:
    stamps = channel.read_data()
    return floats((stamps - stamps[0]) / np.timedelta64(1, "s"))


def _mdf(path: Path, source: Source) -> Iterator[_Channel]:
    file = _library("mf4_rs").Mdf(str(path))
    names = [channel.name for group in file.groups for channel in group.channels]
    for group in file.groups:
        masters = [channel.name for channel in group.channels if channel.is_master]
        clocks = [name for name in masters if _is_unique(file, group, name)]
        for channel in group.channels:
            if channel.is_master or channel.is_vlsd:  # a clock, or texts of varying length
                continue
            name = channel.name or ""
            if names.count(channel.name) > 1:
                name = f"{group.name}/{channel.name}"
            yield _Channel(
                name=name,
                unit=channel.unit or "",
                size=group.record_count,
                load=partial(_mdf_values, file, group, channel.name),
                times=partial(_mdf_values, file, group, clocks[0]) if clocks else None,
            )


def _is_unique(file: Any, group: Any, name: str) -> bool:
    """Whether the library can find this channel, as it goes only by its name and its group's."""
    holders = [other.name for other in file.groups if name in other.channel_names]
    if len(holders) == 1:
        return True
    return bool(group.name) and holders.count(group.name) == 1


def _mdf_values(file: Any, group: Any, name: str) -> Any:
    if not _is_unique(file, group, name):
        raise LookupError(f"several unnamed groups have a channel {name}")
    return file.values(name, group.name or None)


def _rpc(path: Path, source: Source) -> Iterator[_Channel]:
    library = _library("rpc3")
    channels, header = library.read(str(path), header_only=True)
    size = int(header["FRAMES"]) * int(header["PTS_PER_FRAME"])
    refuse_past(size * len(channels), 2 * limits.MAX_POINTS, "points in all its channels")
    if _RPC_SAMPLE * size * len(channels) > path.stat().st_size:
        raise InputError("is cut off: it holds fewer samples than its header says")
    # The last frame is padded. Where the header gives the true length, the padding is cut off.
    channels, _ = library.read(str(path), strip="SAMPLES" in header)
    for channel in channels:
        load = partial(np.asarray, channel.data)
        yield _Channel(channel.name, channel.unit, len(channel.data), load, channel.dt)


_MATLAB = _Format(".mat file", _matlab)
_NUMPY = _Format(".npy array of numbers", _numpy)
# By a file's first four bytes. Any other binary history is MATLAB's.
_FORMATS = {
    b"\x93NUM": _NUMPY,
    b"TDSm": _Format("TDMS file", _tdms),
    b"MDF ": _Format("MDF 4 file", _mdf),
    b"UnFi": _Format("MDF 4 file", _mdf),
    b"FORM": _Format("RPC III file", _rpc),
}
