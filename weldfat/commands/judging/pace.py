"""How fast the cycles of a service load come."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.channels import Channels
from weldfat.core.loading.events import Events
from weldfat.joint.load.event_times import AGREEMENT, lends_frequency
from weldfat.worksheet.sheet import Worksheet

_DURATION = "load.duration"
_FREQUENCY = "load.frequency"


def service_rate(sheet: Worksheet, service: Channels, per_pass: Numbers) -> Floats | None:
    """Cycles in each second, if the case tells. A pass has `per_pass` cycles."""
    if sheet.has(_DURATION):
        rate = floats(per_pass / sheet.number(_DURATION))
        _require_frequency(sheet, rate, _DURATION)
        _compare_with_file(sheet, service, sheet.number(_DURATION), _DURATION)
        return rate
    if not service.duration:
        return sheet.number(_FREQUENCY) if sheet.has(_FREQUENCY) else None
    rate = floats(per_pass / service.duration)
    if isinstance(service, Events) or service.is_unbounded:
        _require_frequency(sheet, rate, "the load's own times")
    elif sheet.has(_FREQUENCY):
        rate = sheet.number(_FREQUENCY)
        _compare_with_file(sheet, service, per_pass / rate, _FREQUENCY)
    return rate


def _require_frequency(sheet: Worksheet, rate: Floats, other: str) -> None:
    """A frequency that no event has taken as its own must be the rate that `other` gives."""
    if not sheet.has(_FREQUENCY) or lends_frequency(sheet):
        return
    frequency = sheet.number(_FREQUENCY)
    fault = f"is {{:.4g}} Hz, but by {other} the cycles come at {{:.4g}} Hz; keep one of the two"
    sheet.reject(np.abs(frequency / rate - 1) > AGREEMENT, _FREQUENCY, fault, frequency, rate)


def _compare_with_file(sheet: Worksheet, service: Channels, seconds: Floats, key: str) -> None:
    """What the case states wins over a history's own times."""
    if not service.duration or isinstance(service, Events) or service.is_unbounded:
        return
    sheet.warn(
        seconds > service.duration * (1 + AGREEMENT),
        f"the history lasts {service.duration:.4g} s by its own times, but by {key} it comes only "
        "once in {:.4g} s",
        seconds,
    )
