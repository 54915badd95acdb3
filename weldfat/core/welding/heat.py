"""The thermal history of a weld: pass after pass, with the waits between, and the last cooling."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.welding.conduction import Conduction
from weldfat.core.welding.procedure import Procedure, WeldSteel
from weldfat.core.welding.section import WeldSection
from weldfat.core.welding.source import Source, pass_source
from weldfat.core.welding.steel import HeatTables

_RUN_OUT = 1.7  # semi-axes that the arc starts before the plate and ends after it
_STEPS_PER_PLANE = 3  # of the arc along a solid, from one plane to the next
_STEPS_PER_SEMI_AXIS = 14  # of the arc past a section, over the source's front semi-axis

_EVEN = 15.0  # K between hottest and coldest, below which further cooling causes no yield
_COLD = 5  # K above the ambient temperature, at which no wait for a lower one goes on
_MOST_STEPS = 3000  # of one cooling
_TIME_TOLERANCE = 1e-9  # s
_FIRST_STEP = 0.05  # s, of a cooling
_LONGEST_STEP = 200.0  # s
_OVERSHOOT = 50  # K by which a step of cooling is allowed to raise the highest temperature
# A step of cooling aims to change a temperature by this share of the highest one's excess over the
# ambient, which is taken as within two limits (K).
_WANTED_CHANGE = 0.025
_LEAST_EXCESS = 20
_MOST_EXCESS = 1200
# The limits on a step's length over that of the step before.
_MOST_SHORTENING = 0.5
_MOST_LENGTHENING = 1.3

# For the display of progress: the shares of a pass, and the degrees C from which cooling counts.
_ARC_PROGRESS = 0.6
_COOLING_PROGRESS = 0.4
_MOLTEN = 1500


class Frame(NamedTuple):
    """The temperatures, by node and plane, at a time in seconds.

    `laid` counts each plane's passes, and `number` is that of the latest pass. `arc` is the arc's
    place along the weld, or None while it is off. `progress` runs from 0 to 1 over all passes.
    """

    time: float
    temperature: Floats
    laid: Ints
    number: int
    arc: float | None
    progress: float


class HeatHistory:
    """The frames of a weld's temperatures. Iterating over them runs the simulation.

    A section model has one plane, at the middle of the weld's length.
    """

    def __init__(
        self,
        section: WeldSection,
        steel: WeldSteel,
        procedure: Procedure,
        length: float,
        planes: Floats,
    ) -> None:
        self.section = section
        self.procedure = procedure
        self.length = length
        self.planes = planes
        self.tables = HeatTables(steel, procedure)
        self.body = Conduction(section, self.tables, planes, procedure.preheat)
        self.time = 0.0
        self.supplied = 0.0
        self.lost = 0.0
        self._at_start = self.body.total(self.body.heat)

    @property
    def energy_balance_error(self) -> float:
        """The heat that is unaccounted for, as a fraction of what the arcs and the filler gave.

        The loss is summed afresh from each step's temperatures, apart from the time stepping.
        """
        stored = self.body.total(self.body.volume * self.tables.enthalpy(self.body.temperature))
        return abs(stored - self._at_start + self.lost - self.supplied) / self.supplied

    def __iter__(self) -> Iterator[Frame]:
        passes = self.procedure.passes
        start = 0.0
        for number, run in enumerate(passes):
            yield from self._weld(number, start)
            end = start + self.length / run.speed
            if number == len(passes) - 1:
                yield from self._cool(number, until=np.inf, target=None)
            elif run.wait is None:
                yield from self._cool(number, until=end, target=self.procedure.interpass)
                start = max(self.time, end)
            else:
                start = end + run.wait
                yield from self._cool(number, until=self._arrival(number + 1, start), target=np.inf)

    def _arrival(self, number: int, start: float) -> float:
        """When the heat of a pass that starts at this time first reaches a plane."""
        lead = _RUN_OUT * pass_source(self.section, self.procedure, number).front
        return start + (float(self.planes[0]) - lead) / self.procedure.passes[number].speed

    def _weld(self, number: int, start: float) -> Iterator[Frame]:
        """Lay one pass, whose arc is at the plate's near end at the time `start`."""
        run = self.procedure.passes[number]
        source = pass_source(self.section, self.procedure, number)
        arrival = self._arrival(number, start)
        if number == 0:
            self.time = arrival
        else:
            yield from self._cool(number - 1, until=arrival, target=np.inf)

        heat_input = run.heat_input / 2 if self.section.symmetric else run.heat_input
        self.supplied += heat_input * self.body.lengths.sum()
        if self.procedure.filler_temperature is None:
            filler_enthalpy = 0.0
            filler_lead = _RUN_OUT * source.front  # cold filler has to be there to be heated
        else:
            filler_enthalpy = float(self.tables.enthalpy(self.procedure.filler_temperature))
            filler_lead = 0.0  # hot filler arrives under the arc

        places = self._arc_places(source)
        for before, arc in pairwise(places):
            laid = np.where(self.planes <= arc + filler_lead, number + 1, number)
            self.supplied += self.body.lay(laid, filler_enthalpy)
            share = source.delivered(arc - self.planes) - source.delivered(before - self.planes)
            heat = self._spread(source, heat_input * share)
            duration = (arc - before) / run.speed
            self._advance(duration, heat / duration, hottest=np.inf)
            progress = _ARC_PROGRESS * (arc - places[0]) / (places[-1] - places[0])
            yield self._frame(number, arc, progress)

    def _arc_places(self, source: Source) -> list[float]:
        """Where the arc is after each step, from before the first plane to past the last."""
        first = self.planes[0] - _RUN_OUT * source.front
        last = self.planes[-1] + _RUN_OUT * source.rear
        if len(self.planes) > 1:
            stride = self.body.spacing / _STEPS_PER_PLANE
        else:
            stride = source.front / _STEPS_PER_SEMI_AXIS / self.procedure.refinement
        places: list[float] = np.linspace(first, last, int((last - first) / stride) + 2).tolist()
        return places

    def _spread(self, source: Source, by_plane: Floats) -> Floats:
        """Share out each plane's heat among those of its nodes that have metal by now."""
        heat = np.where(self.body.volume > 0, np.outer(source.shares, by_plane), 0)
        heat *= by_plane / np.maximum(heat.sum(axis=0), 1e-300)
        return heat

    def _cool(self, number: int, until: float, target: float | None) -> Iterator[Frame]:
        """Cool at least `until` a time, and then until nothing is hotter than `target`.

        With no target, cool until the temperatures are even.
        """
        duration = _FIRST_STEP
        temperature = self.body.temperature
        for _ in range(_MOST_STEPS):
            in_metal = temperature[self.body.volume > 0]
            hottest = float(in_metal.max())
            is_early = self.time < until - _TIME_TOLERANCE
            if target is None:
                if np.ptp(in_metal) < _EVEN:
                    return
            elif not is_early and (hottest <= target or hottest < self.procedure.ambient + _COLD):
                return
            if is_early:
                duration = min(duration, until - self.time)
            self._advance(duration, power=0.0, hottest=hottest + _OVERSHOOT)
            before = temperature
            temperature = self.body.temperature
            duration = self._next_duration(duration, hottest, np.abs(temperature - before).max())
            cooled = float(np.clip(1 - hottest / _MOLTEN, 0, 1))
            yield self._frame(number, None, _ARC_PROGRESS + _COOLING_PROGRESS * cooled)
        raise Unsolved(Fault.NO_COOLING)

    def _next_duration(self, duration: float, hottest: float, change: float) -> float:
        """The next step of cooling, after one that changed a temperature by up to `change`."""
        excess = min(max(hottest - self.procedure.ambient, _LEAST_EXCESS), _MOST_EXCESS)
        wanted = _WANTED_CHANGE * excess / self.procedure.refinement
        factor = min(max(wanted / max(change, 1e-9), _MOST_SHORTENING), _MOST_LENGTHENING)
        return min(duration * factor, _LONGEST_STEP)

    def _advance(self, duration: float, power: Floats | float, hottest: float) -> None:
        before = self.body.loss
        self.body.advance(duration, power, hottest)
        if not np.isfinite(self.body.heat).all():
            raise Unsolved(Fault.NO_TEMPERATURES)
        self.lost += duration * (before + self.body.loss) / 2
        self.time += duration

    def _frame(self, number: int, arc: float | None, share: float) -> Frame:
        progress = (number + share) / len(self.procedure.passes)
        return Frame(self.time, self.body.temperature, self.body.laid, number, arc, progress)
