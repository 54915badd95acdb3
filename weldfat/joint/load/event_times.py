"""How long each event of a duty lasts, how many cycles that gives, and how long the pass is."""

from math import isclose
from typing import NamedTuple

from weldfat.core.loading.cycles import NOMINAL
from weldfat.core.loading.events import Event
from weldfat.core.loading.waves import Waves
from weldfat.errors import InputError, located
from weldfat.joint.load.components import EVENTS, event_sheets
from weldfat.joint.load.sources import common
from weldfat.worksheet.sheet import Worksheet

AGREEMENT = 0.02  # two statements of one time may differ by this share, for their rounding
_DURATION = "load.duration"
_FREQUENCY = "load.frequency"


class Stated(NamedTuple):
    """An event with the times that its own table gives. `duration` is that of one repeat."""

    number: int
    event: Event
    duration: float | None
    frequency: float | None

    @property
    def is_constant(self) -> bool:
        return isinstance(self.event.load, Waves)

    @property
    def is_psd(self) -> bool:
        return self.event.load.is_unbounded

    @property
    def states_time(self) -> bool:
        return self.duration is not None or self.frequency is not None


class _Time(NamedTuple):
    """How long one repeat lasts, and the words for what says so."""

    words: str
    seconds: float


def timed_events(sheet: Worksheet, stated: list[Stated]) -> tuple[list[Event], float | None]:
    """The events with the repeats that their times give, and the time of all if each has one."""
    if len(stated) == 1:
        stated = [_filling_the_pass(sheet, stated[0])]
    if lends_frequency(sheet):
        stated = [_at_common_frequency(sheet, own) for own in stated]
    events = []
    times = []
    for own in stated:
        with located(f"{EVENTS} {own.number}"):
            event, seconds = _timed(own)
        events.append(event)
        times.append(seconds)
    known = sum(seconds for seconds in times if seconds is not None)
    is_whole = None not in times
    if len(stated) > 1:
        _require_psd_times(sheet, stated, is_whole)
    if sheet.has(_DURATION):
        _check_pass(sheet, stated, known, is_whole)
    return events, known if is_whole else None


def lends_frequency(sheet: Worksheet) -> bool:
    """Whether some events state their times, so that load.frequency is for the others alone."""
    events = [own for own, _ in event_sheets(sheet)]
    return sheet.has(_FREQUENCY) and any(
        own.has(_DURATION) or own.has(_FREQUENCY) for own in events
    )


def _filling_the_pass(sheet: Worksheet, own: Stated) -> Stated:
    """A lone event that has a rate and no length lasts for the whole pass."""
    repeats = own.event.repeats
    runs_on = own.is_psd or (own.is_constant and own.frequency is not None and repeats == 1)
    if runs_on and own.duration is None and sheet.has(_DURATION):
        return own._replace(duration=common(sheet, _DURATION) / repeats)
    return own


def _at_common_frequency(sheet: Worksheet, own: Stated) -> Stated:
    """The frequency under [load] is that of each event whose rate nothing else gives."""
    has_time = own.duration is not None or own.event.load.duration is not None
    if own.frequency is not None or (has_time and not own.is_constant):
        return own
    return own._replace(frequency=common(sheet, _FREQUENCY))


def _timed(own: Stated) -> tuple[Event, float | None]:
    """The event with as many repeats as fill its time, and the time of all those repeats."""
    event = own.event
    if own.is_constant and own.duration is not None and own.frequency is not None:
        cycles = event.repeats * own.frequency * own.duration
        return event._replace(repeats=cycles), event.repeats * own.duration
    times = {"its duration": own.duration}
    if own.frequency is not None:
        cycles = float(sum(event.load.count(NOMINAL).signal.cycles.counts))
        times["its cycles at its frequency"] = cycles / own.frequency
    if own.is_psd:
        times["its PSD"] = event.load.duration
    else:
        times["the times in its file"] = event.load.duration
    known = [_Time(words, seconds) for words, seconds in times.items() if seconds is not None]
    if own.is_psd and own.duration is not None:
        return _psd_for(own, known)
    _require_agreement(known)
    if not known:
        return event, None
    return event, event.repeats * known[0].seconds


def _psd_for(own: Stated, known: list[_Time]) -> tuple[Event, float]:
    """The same for a PSD that states its duration, which is the first of the `known` times.

    The last is the time that the PSD was read for: its own duration, or else a second.
    """
    assert own.duration is not None
    _require_agreement(known[1:])
    event = own.event
    repeats = event.repeats * own.duration / known[-1].seconds
    return event._replace(repeats=repeats), event.repeats * own.duration


def _require_agreement(times: list[_Time]) -> None:
    for words, seconds in times[1:]:
        first_words, first = times[0]
        if not isclose(seconds, first, rel_tol=AGREEMENT):
            raise InputError(
                f"one repeat lasts {first:.4g} s by {first_words}, but {seconds:.4g} s by {words}; "
                "state its time once, and use repeats to make the event last longer"
            )


def _require_psd_times(sheet: Worksheet, stated: list[Stated], is_whole: bool) -> None:
    """A PSD without a duration acts for a second in each repeat. That must not pass unseen."""
    for own in stated:
        if not own.is_psd or own.duration is not None:
            continue
        if own.event.repeats == 1 or (sheet.has(_DURATION) and not is_whole):
            raise InputError(
                f"{EVENTS} {own.number}: a PSD among other events needs the time for which it "
                'acts; give it a duration, such as "8 h"'
            )
        sheet.note(f"{EVENTS} {own.number}: the PSD acts for 1 s in each repeat")


def _check_pass(sheet: Worksheet, stated: list[Stated], known: float, is_whole: bool) -> None:
    """Events without a time of their own may take what the others leave of the pass."""
    duration = sheet.number(_DURATION)
    sheet.reject(
        known > duration * (1 + AGREEMENT),
        _DURATION,
        f"the pass lasts {{:.4g}} s, but its events take {known:.4g} s; correct one of the two",
        duration,
    )
    has_gap = (known < duration * (1 - AGREEMENT)) & is_whole
    gap = f"the pass lasts {{:.4g}} s, but its events take only {known:.4g} s"
    if not any(own.states_time or own.is_psd for own in stated):
        sheet.warn(has_gap, f"{gap} by their files, so the joint rests in between", duration)
        return
    advice = "for a rest, add an event with that duration, max_stress = 0 and min_stress = 0"
    sheet.reject(has_gap, _DURATION, f"{gap}; {advice}", duration)
