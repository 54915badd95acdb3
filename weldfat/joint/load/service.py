"""A joint's service load: one signal, scaled to its stresses, or several channels."""

import re
from contextlib import suppress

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
from weldfat.joint.load.sources import Source, column_of, load_samples, load_source
from weldfat.readers.histories.samples import History
from weldfat.readers.units import conversion
from weldfat.worksheet.sheet import Worksheet

_RANDOM = ("load.psd", "load.weibull")


def service_load(sheet: Worksheet) -> Channels:
    keys = service_keys(sheet)
    for key in filter(sheet.has, PHASES):
        raise InputError(f"{key}: is for a constant amplitude; give that load its own history")
    if len({key.rpartition(".")[2] for key in keys}) > 1:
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
    sheet.reject(peak > 2e4, keys[0], fault, peak)
    small = "the load peaks at only {:.3g} MPa; does load.scale turn it into MPa?"
    sheet.warn((peak < 1) & (peak > 0), small, peak)
    return load


def _file_key(sheet: Worksheet, component: str) -> str:
    """A component without a history of its own follows the first."""
    key = f"{TABLES[component]}.history"
    return key if sheet.has(key) else service_keys(sheet)[0]


def _column(sheet: Worksheet, component: str) -> str | None:
    key = f"{TABLES[component]}.column"
    return sheet.choice(key) if sheet.has(key) else column_of(sheet, _file_key(sheet, component))


def _channels(sheet: Worksheet) -> set[object]:
    if not service_keys(sheet)[0].endswith("history"):
        return set()
    return {(sheet.path(_file_key(sheet, c)), _column(sheet, c)) for c in loaded_components(sheet)}


def _of_one_signal(sheet: Worksheet, key: str) -> Channels:
    source = load_source(sheet, key)
    sheet.pass_on(key, source.notes)
    _refuse_cycle_keys(sheet, key, source.has_mean)
    gains, offsets = zip(*(_gain(sheet, c, source.unit, source.name) for c in TABLES), strict=True)
    if key in _RANDOM:
        size = sheet.number(f"{key}.largest_range") if key == "load.weibull" else 1.0
        gains = tuple(gain * size for gain in gains)
        offsets = (offsets[0] + _random_mean(sheet), *offsets[1:])
        _explain_psd(sheet, source, sum(gains[:2]))
    return Scaled(source.signal, gains, offsets)


def _random_mean(sheet: Worksheet) -> Numbers:
    sheet.note("a random peak relaxes no residual stress", topic=Topic.RESIDUAL_STRESS)
    if sheet.has("load.mean_stress"):
        return sheet.number("load.mean_stress")
    return (
        0.0 if sheet.has("load.offset") else sheet.assume("load.mean_stress", 0.0, "none is given")
    )


def _explain_psd(sheet: Worksheet, source: Source, gain: Numbers) -> None:
    random = source.signal.random
    if random and (psd := random.moments):
        sheet.step("rms_stress", "", np.abs(gain) * psd.rms, "MPa", source="of the PSD")
        sheet.step("upcrossing_rate", "", psd.upcrossing_rate, "Hz", source="sqrt(m2 / m0)")
        sheet.step("peak_rate", "", psd.peak_rate, "Hz", source="sqrt(m4 / m2)")
        sheet.step("bandwidth", "", psd.alphas[1], source="alpha2, the ratio of those two")
        method = sheet.choice("analysis.spectral_method")
        less = f"; {method} can give 10 % less damage than counting" * (method != "narrow-band")
        sheet.note(f"the PSD's load is Gaussian and stationary{less}")


def _of_channels(sheet: Worksheet) -> Channels:
    _refuse_cycle_keys(sheet, service_keys(sheet)[0], True)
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
        gain, offset = _gain(sheet, component, history.unit, history.name)
        gains[channel, :, position] = gain
        offsets[channel] = offset
    if len({len(history.samples) for history in histories.values()}) > 1:
        lengths = ", ".join(f"{c} has {len(own.samples):,}" for c, own in histories.items())
        raise InputError(f"load.history: the channels must be equally long, but {lengths} samples")
    if (gains == gains[:, :1]).all() and (offsets == offsets[:, :1]).all():
        gains = gains[:, :1]
        offsets = offsets[:, :1]
    samples = floats([history.samples for history in histories.values()])
    duration = next((history.duration for history in histories.values() if history.duration), None)
    return Sampled(Recording(samples, duration), gains, offsets).simplest()


def channel_scales(sheet: Worksheet) -> dict[str, Numbers]:
    """The MPa for each unit of each loaded channel's file, by the key that can state them."""
    scales = {}
    for component in loaded_components(sheet):
        key = _file_key(sheet, component)
        file: Source | History
        if key.endswith("history"):
            file = load_samples(sheet.path(key), _column(sheet, component))
        else:
            file = load_source(sheet, key)
        scales[f"{TABLES[component]}.scale"] = _gain(sheet, component, file.unit, file.name)[0]
    return scales


def _refuse_cycle_keys(sheet: Worksheet, key: str, has_mean: bool) -> None:
    stated = [name for component in TABLES for name in stated_keys(sheet, component)]
    stated = [name for name in stated if name != "load.mean_stress" or key not in _RANDOM]
    ratio = key.replace("spectrum", "stress_ratio")
    if unused := [name for name in stated if has_mean or name != ratio]:
        raise InputError(f"{unused[0]}: would be ignored beside {key}; remove one of the two")
    if not has_mean and not stated and not sheet.has(key.replace("spectrum", "offset")):
        sheet.warn(True, f"{key} has no mean column, so zero is used; add one, or give {ratio}")


def _gain(sheet: Worksheet, component: str, unit: str, name: str) -> tuple[Numbers, Numbers]:
    table = TABLES[component]
    if component not in loaded_components(sheet):
        return 0.0, 0.0
    offset = sheet.number(f"{table}.offset") if sheet.has(f"{table}.offset") else floats(0.0)
    if sheet.has(f"{table}.scale"):
        return sheet.number(f"{table}.scale"), offset
    has_file = any(key.rpartition(".")[0] == table for key in service_keys(sheet))
    if not has_file and not has_own_column(sheet, component):
        return 0.0, offset
    is_no_stress = re.search("(?i)strain|force|dehnung|kraft|moment|volt|accel", name)
    doubt = f"the channel is not called a stress, yet is taken as MPa; give {table}.scale"
    sheet.warn(bool(is_no_stress and not unit), doubt)
    try:
        return conversion(unit, "MPa")[0], offset
    except InputError:
        sheet.lack(f"{table}.scale", _scale_advice(unit))


def _scale_advice(unit: str) -> str:
    advice = f'the load is in "{unit[:20]}"; give the MPa for each of those'
    with suppress(InputError):
        return f"{advice}: {206e3 * conversion(unit, 'strain')[0]:.4g} for steel's modulus"
    force = {"n": 1, "kn": 1000, "lbf": 4.448, "kip": 4448}.get(unit.lower())
    return f"{advice}: {force} over the section's area in mm2" if force else advice
