"""One fact: the MPa for each unit of a load's file, from the file's unit and the case's scale."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Numbers
from weldfat.errors import InputError
from weldfat.readers.scales import read_scale, stress_factor
from weldfat.readers.units import conversion, is_logged_unit
from weldfat.worksheet.sheet import Worksheet

_PLAUSIBLE_PEAK = 3000  # MPa; nobody means a reading of the scale that gives more
_STEEL_MODULUS = 206e3  # MPa, for the advice on a strain's scale
_NEWTONS = {"n": 1, "kn": 1000, "lbf": 4.448, "kip": 4448}  # in each unit of force
# Words that show, in the name of a file's channel, that it holds no stress.
_NO_STRESS = "(?i)strain|force|dehnung|kraft|moment|volt|accel"
_PRESSURE = "(?i)press|druck|^p$"


class FileChannel(NamedTuple):
    """The unit and the name that a file gives a signal, and its largest magnitude in that unit."""

    unit: str
    name: str
    peak: float


def stress_per_unit(sheet: Worksheet, key: str, channel: FileChannel) -> Numbers:
    """The MPa for each unit of a history, a spectrum or a PSD, whose scale is under `key`."""
    factor = stress_factor(channel.unit)
    if channel.unit.lower() == "bar" and re.search(_PRESSURE, channel.name):
        factor = None  # a vessel's pressure is its load, and not its stress
    if sheet.has(key):
        if factor is None and not is_logged_unit(channel.unit):
            unit = channel.unit[:20].replace("{", "{{").replace("}", "}}")
            sheet.warn(
                True,
                f'the unit "{unit}" is not known, so {key} = {{:g}} is taken as the MPa for each '
                f"{unit}",
                sheet.number(key),
            )
        if factor is None or factor == 1:
            return sheet.number(key)
        return _beside_conversion(sheet, key, channel, factor)
    if factor is None:
        sheet.lack(key, _scale_advice(channel.unit))
    is_no_stress = re.search(_NO_STRESS, channel.name) is not None
    doubt = f"the channel is not called a stress, yet is taken as MPa; give {key}"
    sheet.warn(is_no_stress and not channel.unit, doubt)
    return factor


def _beside_conversion(sheet: Worksheet, key: str, channel: FileChannel, factor: float) -> Numbers:
    """The same where a scale is stated for a file in a unit of stress, which is `factor` MPa."""
    scale = sheet.number(key)
    reading = read_scale(scale, factor)
    unit = channel.unit
    # The joints are parted, if need be, so that one sentence is true of them all.
    if sheet.holds_for_all(reading.is_conversion):
        sheet.note(f"{key} = {{:g}} is the conversion of the file's {unit} to MPa", scale)
        return reading.gain
    if sheet.holds_for_all(reading.holds_conversion):
        sheet.warn(
            True,
            f"the file is in {unit}, and {key} = {{:g}} is taken to hold its conversion to MPa, "
            f"which is {factor:.4g}, and a factor of {{:.4g}}. To be plain, give the file in MPa",
            scale,
            scale / factor,
        )
        other_words = "with the scale as a factor on the converted stress"
    else:
        sheet.note(
            f"the file's {unit} are converted to MPa, and {key} = {{:g}} multiplies that", scale
        )
        other_words = f"with the scale as the MPa for each {unit}"
    other_size = np.abs(reading.other_gain)
    is_harsher = other_size > np.abs(reading.gain)
    is_plausible = other_size * channel.peak < _PLAUSIBLE_PEAK
    if sheet.takes_other_reading(is_harsher & is_plausible, other_words):
        return reading.other_gain
    return reading.gain


def _scale_advice(unit: str) -> str:
    advice = f'the load is in "{unit[:20]}"; give the MPa for each of those'
    with suppress(InputError):  # if it is no unit of strain
        scale = _STEEL_MODULUS * conversion(unit, "strain")[0]
        return f"{advice}: {scale:.4g} for steel's modulus"
    force = _NEWTONS.get(unit.lower())
    return f"{advice}: {force} over the section's area in mm2" if force else advice
