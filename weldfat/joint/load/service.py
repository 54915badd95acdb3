"""A joint's service load: one signal, scaled to its stresses, or several channels."""

from typing import NamedTuple

import numpy as np

from weldfat.assumptions import Topic
from weldfat.core.arrays import Numbers, floats
from weldfat.core.loading.channels import Channels
from weldfat.core.loading.recording import Recording
from weldfat.core.loading.sampled import Sampled
from weldfat.core.loading.scaled import Scaled
from weldfat.errors import InputError, located
from weldfat.joint.load.components import (
    PHASES,
    TABLES,
    has_own_column,
    loaded_components,
    service_keys,
    stated_keys,
)
from weldfat.joint.load.scale import FileChannel, stress_per_unit
from weldfat.joint.load.sources import Source, column_of, load_samples, load_source
from weldfat.worksheet.sheet import Worksheet

_RANDOM = ("load.psd", "load.weibull")
_MOST_PEAK = 2e4  # MPa; a higher peak is refused as a slip of unit
_LEAST_PEAK = 1  # MPa; a lower one is doubted as such a slip


class _Scaling(NamedTuple):
    """A component's stress in MPa is `gain` times the signal, plus `offset`."""

    gain: Numbers
    offset: Numbers


def service_load(sheet: Worksheet) -> Channels:
    """The case's histories, spectrum, PSD or Weibull load, in MPa."""
    keys = service_keys(sheet)
    for key in PHASES:
        if sheet.has(key):
            raise InputError(f"{key}: is for a constant amplitude; give that load its own history")
    kinds = {key.rpartition(".")[2] for key in keys}
    if len(kinds) > 1:
        raise InputError(
            f"{' and '.join(keys)}: give one kind of load, or each as a [[load.event]]"
        )
    if len(_channels(sheet)) > 1:
        load = _of_channels(sheet)
    elif len({sheet.path(key) for key in keys if key.endswith("spectrum")}) > 1:
        raise InputError(f"{' and '.join(keys)}: spectra must be in phase, so give one, and scales")
    else:
        load = _of_one_signal(sheet, keys[0])
    peak = sum(cycle.peak for cycle in load.extremes().channels)
    fault = "reaches {:.3g} MPa, which looks like a slip of unit; load.scale turns it into MPa"
    sheet.reject(peak > _MOST_PEAK, keys[0], fault, peak)
    small = "the load peaks at only {:.3g} MPa; does load.scale turn it into MPa?"
    sheet.warn((peak < _LEAST_PEAK) & (peak > 0), small, peak)
    return load


def _file_key(sheet: Worksheet, component: str) -> str:
    """The key of a component's file. One without a history of its own follows the first file."""
    key = f"{TABLES[component]}.history"
    return key if sheet.has(key) else service_keys(sheet)[0]


def _column(sheet: Worksheet, component: str) -> str | None:
    key = f"{TABLES[component]}.column"
    return sheet.choice(key) if sheet.has(key) else column_of(sheet, _file_key(sheet, component))


def _channels(sheet: Worksheet) -> set[object]:
    """The distinct histories that the components read, each as its file and column."""
    if not service_keys(sheet)[0].endswith("history"):
        return set()
    return {(sheet.path(_file_key(sheet, c)), _column(sheet, c)) for c in loaded_components(sheet)}


def _of_one_signal(sheet: Worksheet, key: str) -> Channels:
    """A load whose components are all in proportion to the signal under `key`."""
    source = load_source(sheet, key)
    sheet.pass_on(key, source.notes)
    _refuse_cycle_keys(sheet, key, source.has_mean)
    highest, lowest = source.signal.extremes()
    channel = FileChannel(source.unit, source.name, float(max(highest[0], -lowest[0])))
    scalings = [_scaling(sheet, component, channel) for component in TABLES]
    gains = [scaling.gain for scaling in scalings]
    offsets = [scaling.offset for scaling in scalings]
    if key in _RANDOM:
        size = sheet.number(f"{key}.largest_range") if key == "load.weibull" else 1.0
        gains = [gain * size for gain in gains]
        offsets[0] = offsets[0] + _random_mean(sheet)  # the mean is axial
        axial_gain, bending_gain, _ = gains
        _explain_psd(sheet, source, axial_gain + bending_gain)
    return Scaled(source.signal, tuple(gains), tuple(offsets))


def _random_mean(sheet: Worksheet) -> Numbers:
    sheet.note("a random peak relaxes no residual stress", topic=Topic.RESIDUAL_STRESS)
    if sheet.has("load.mean_stress"):
        return sheet.number("load.mean_stress")
    if sheet.has("load.offset"):
        return 0.0
    return sheet.assume("load.mean_stress", 0.0, "none is given")


def _explain_psd(sheet: Worksheet, source: Source, gain: Numbers) -> None:
    """Record a PSD's statistics as steps. Any other signal has none."""
    random = source.signal.random
    if random is None or random.moments is None:
        return
    psd = random.moments
    sheet.step("rms_stress", "", np.abs(gain) * psd.rms, "MPa", source="of the PSD")
    sheet.step("upcrossing_rate", "", psd.upcrossing_rate, "Hz", source="sqrt(m2 / m0)")
    sheet.step("peak_rate", "", psd.peak_rate, "Hz", source="sqrt(m4 / m2)")
    sheet.step("bandwidth", "", psd.alphas[1], source="alpha2, the ratio of those two")
    method = sheet.choice("analysis.spectral_method")
    note = "the PSD's load is Gaussian and stationary"
    if method != "narrow-band":
        note += f"; {method} can give 10 % less damage than counting"
    sheet.note(note)


def _of_channels(sheet: Worksheet) -> Channels:
    """A load of several histories. The gains are by component, joint and history."""
    _refuse_cycle_keys(sheet, service_keys(sheet)[0], has_mean=True)
    components = loaded_components(sheet)
    histories = {}
    gains = np.zeros((len(TABLES), sheet.size, len(components)))
    offsets = np.zeros((len(TABLES), sheet.size))
    for position, component in enumerate(components):
        key = _file_key(sheet, component)
        with located(key):
            history = load_samples(sheet.path(key), _column(sheet, component))
        histories[component] = history
        sheet.pass_on(key, history.notes)
        channel = list(TABLES).index(component)
        peak = float(max(history.samples.max(), -history.samples.min()))
        gain, offset = _scaling(sheet, component, FileChannel(history.unit, history.name, peak))
        gains[channel, :, position] = gain
        offsets[channel] = offset
    if len({len(history.samples) for history in histories.values()}) > 1:
        lengths = ", ".join(f"{c} has {len(own.samples):,}" for c, own in histories.items())
        raise InputError(f"load.history: the channels must be equally long, but {lengths} samples")
    are_joints_alike = (gains == gains[:, :1]).all() and (offsets == offsets[:, :1]).all()
    if are_joints_alike:
        gains = gains[:, :1]
        offsets = offsets[:, :1]
    samples = floats([history.samples for history in histories.values()])
    duration = next((history.duration for history in histories.values() if history.duration), None)
    return Sampled(Recording(samples, duration), gains, offsets).simplest()


def channel_scales(sheet: Worksheet) -> dict[str, Numbers]:
    """By its key, each loaded channel's scale, or else the one that would change nothing."""
    scales: dict[str, Numbers] = {}
    for component in loaded_components(sheet):
        key = f"{TABLES[component]}.scale"
        if sheet.has(key):
            scales[key] = sheet.number(key)
        else:
            scales[key] = 1.0 if _follows_a_file(sheet, component) else 0.0
    return scales


def _refuse_cycle_keys(sheet: Worksheet, key: str, has_mean: bool) -> None:
    """Refuse a constant amplitude's keys beside the service load under `key`.

    A random load takes a mean stress, though, and a spectrum without means takes a stress ratio.
    """
    stated = []
    for component in TABLES:
        stated += stated_keys(sheet, component)
    if key in _RANDOM:
        stated = [name for name in stated if name != "load.mean_stress"]
    ratio = key.replace("spectrum", "stress_ratio")
    for name in stated:
        if has_mean or name != ratio:
            raise InputError(f"{name}: would be ignored beside {key}; remove one of the two")
    if not has_mean and not stated and not sheet.has(key.replace("spectrum", "offset")):
        sheet.warn(True, f"{key} has no mean column, so zero is used; add one, or give {ratio}")


def _follows_a_file(sheet: Worksheet, component: str) -> bool:
    """Whether a component takes a file's signal, even where it has no scale."""
    has_file = any(key.rpartition(".")[0] == TABLES[component] for key in service_keys(sheet))
    return has_file or has_own_column(sheet, component)


def _scaling(sheet: Worksheet, component: str, channel: FileChannel) -> _Scaling:
    """How a file's channel becomes the component's stress."""
    table = TABLES[component]
    if component not in loaded_components(sheet):
        return _Scaling(0.0, 0.0)
    offset = sheet.number(f"{table}.offset") if sheet.has(f"{table}.offset") else floats(0.0)
    if sheet.has(f"{table}.scale") or _follows_a_file(sheet, component):
        return _Scaling(stress_per_unit(sheet, f"{table}.scale", channel), offset)
    return _Scaling(0.0, offset)
