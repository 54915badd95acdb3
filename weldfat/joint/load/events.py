"""A duty cycle: several loads, each with its repeats in one pass."""

from collections.abc import Callable

import numpy as np

from weldfat.case.joints import Joints
from weldfat.core.arrays import floats
from weldfat.core.loading.channels import Channels
from weldfat.core.loading.events import Event, Events
from weldfat.errors import InputError, located
from weldfat.joint.load.components import EVENTS, TABLES, event_sheets, service_keys, stated_keys
from weldfat.joint.load.event_times import Stated, timed_events
from weldfat.worksheet.remarks import Rejection
from weldfat.worksheet.sheet import Worksheet

Reader = Callable[[Worksheet], Channels]


def duty_cycle(sheet: Worksheet, read: Reader) -> Events:
    """The case's events, each read by `read`. load.scale and load.offset act on them all."""
    beside = [key for key in service_keys(sheet) if key != EVENTS]
    for component in TABLES:
        beside += stated_keys(sheet, component)
    if beside:
        raise InputError(f"{beside[0]}: would be ignored beside {EVENTS}; make it one more event")
    sheet.value(EVENTS)  # marks the key as used
    stated = [
        _event(sheet, number, own, repeats, read)
        for number, (own, repeats) in enumerate(event_sheets(sheet), 1)
    ]
    events, duration = timed_events(sheet, stated)
    scale = sheet.number("load.scale") if sheet.has("load.scale") else floats([1.0])
    sheet.reject(scale < 0, "load.scale", "must not be negative for events")
    offset = sheet.number("load.offset") if sheet.has("load.offset") else 0.0
    if len(events) > 1:
        sheet.note(
            "the cycle between the events' levels, if wider than their own, counts once a pass"
        )
    return Events(events, scale, offset, duration)


def _event(sheet: Worksheet, number: int, own: Worksheet, repeats: float, read: Reader) -> Stated:
    """Read one event from its `own` worksheet, and pass its remarks on to the case's."""
    name = str(own.value("name")) if own.has("name") else f"event {number}"
    with located(f"{EVENTS} {number}"), np.errstate(all="ignore"):
        joints: Joints = own.joints.by_level()
        if joints.size > 1:
            raise InputError("takes one number for each key; add an event for each level")
        own = Worksheet(joints)
        try:
            load = read(own)
        except Rejection as rejection:
            raise InputError(rejection.remark.first_text()) from None
    sheet.adopt_remarks(own, f"{EVENTS} {number}")
    sheet.used |= {key for key in own.used if not key.startswith("load.")}
    duration = _stated_number(own, "load.duration")
    frequency = _stated_number(own, "load.frequency")
    return Stated(number, Event(name, load, repeats), duration, frequency)


def _stated_number(own: Worksheet, key: str) -> float | None:
    return float(own.number(key)[0]) if own.has(key) else None
