"""A welding simulation from start to end."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, floats
from weldfat.core.welding.butt import butt_area, butt_section
from weldfat.core.welding.clamps import free_unknowns
from weldfat.core.welding.elements import section_elements, solid_elements
from weldfat.core.welding.fillet import fillet_area, fillet_section
from weldfat.core.welding.heat import Frame, HeatHistory
from weldfat.core.welding.procedure import FILLET_COUNTS, Procedure, WeldSteel, Workpiece
from weldfat.core.welding.section import PARENT, WeldSection
from weldfat.core.welding.stress import WeldStress
from weldfat.core.welding.thermometer import ThermalRecord, Thermometer

TOLERANCE = 3e-3  # of equilibrium, on the way
LAST_TOLERANCE = 1e-4  # and at the end

# The mesh and the steps at a refinement of 1.
_LEAST_CELLS_THROUGH = 10  # the thickness of a section model
_THICK_PLATE_CELL = 1.0  # mm, to which a hundredth of the thickness is added
_SOLID_COARSENING = 2.0  # a solid's cells over those of a section
_SECTION_GROWTH = 0.25  # of a cell's size, from one to the next, away from the weld
_SOLID_GROWTH = 0.5
_LAYER_PAIR_LENGTH = 12  # mm; a solid's layers come in pairs, so that a plane lies at mid-length
_SECTION_STEP = 40  # K of change in any element, after which stress is solved again
_SOLID_STEP = 100  # K
_STRONG_BELOW = 400  # degrees C, below which those steps are halved
_NEARLY_ONE_LAYER = 0.99  # so that rounding does not skip a layer of the arc's travel


class Weld(NamedTuple):
    """A simulated weld. `stress` is by Mandel component, element of the section, and layer."""

    section: WeldSection
    planes: Floats
    stress: Floats
    thermal: ThermalRecord
    energy_balance_error: float


def weld_area(piece: Workpiece, procedure: Procedure) -> float:
    """The area of the cross-section of all the weld metal, in mm2."""
    return fillet_area(piece) if piece.type in FILLET_COUNTS else butt_area(piece, procedure.passes)


def weld_mesh(piece: Workpiece, procedure: Procedure) -> tuple[WeldSection, Floats]:
    """The section, and where along the weld its planes lie."""
    size = min(piece.thickness / _LEAST_CELLS_THROUGH, _THICK_PLATE_CELL + piece.thickness / 100)
    if procedure.solid:
        size *= _SOLID_COARSENING
        growth = _SOLID_GROWTH
        pairs = max(round(piece.plate_length / _LAYER_PAIR_LENGTH * procedure.refinement), 1)
        planes = np.linspace(0, piece.plate_length, 2 * pairs + 1)
    else:
        growth = _SECTION_GROWTH
        planes = floats([piece.plate_length / 2])
    size /= procedure.refinement
    growth /= procedure.refinement
    build = fillet_section if piece.type in FILLET_COUNTS else butt_section
    return build(piece, procedure.passes, size, growth), planes


def by_element(section: WeldSection, nodal: Floats) -> Floats:
    """The mean over each element's corners, by element and layer, of values by node and plane."""
    by_plane = floats(nodal[section.quads].mean(axis=1))
    if by_plane.shape[1] == 1:
        return by_plane
    return (by_plane[:, 1:] + by_plane[:, :-1]) / 2


def simulate(
    piece: Workpiece,
    steel: WeldSteel,
    procedure: Procedure,
    report: Callable[[float], None] = lambda _: None,
) -> Weld:
    """Weld, cool to the ambient temperature, and release or not. Stress does not act on heat."""
    section, planes = weld_mesh(piece, procedure)
    heat = HeatHistory(section, steel, procedure, piece.plate_length, planes)
    elements = solid_elements(section, planes) if procedure.solid else section_elements(section)
    temperature = np.full((len(section.quads), elements.layers), procedure.preheat)
    weld_volume = section.areas[section.pass_of != PARENT].sum()
    if procedure.solid:
        weld_volume *= piece.plate_length
    free = free_unknowns(section, len(planes), procedure.clamped)
    body = WeldStress(elements, steel, free, temperature, weld_volume)
    thermometer = Thermometer(section, procedure, piece.thickness)
    pacer = Pacer(steel, procedure, planes)

    carries_load: Mask = np.repeat(section.pass_of[:, None] == PARENT, elements.layers, axis=1)
    layer_ends = planes[-elements.layers :]
    for frame in heat:
        thermometer.read(frame)
        before = temperature
        temperature = by_element(section, frame.temperature)
        # Filler carries load from when the arc has passed it and it begins to cool.
        is_cooling = temperature < before
        carries_load = carries_load | (_is_passed(section, frame, layer_ends) & is_cooling)
        if pacer.is_due(frame, temperature, body.temperature):
            body.step(temperature, carries_load, TOLERANCE)
        report(frame.progress)

    # What is left of the cooling is nearly even, and takes two steps.
    everything = np.ones_like(carries_load)
    body.step(temperature, everything, TOLERANCE)
    for share in (0.5, 1.0):
        body.step(temperature + share * (procedure.ambient - temperature), everything, TOLERANCE)
    if procedure.released:
        body.release(free_unknowns(section, len(planes), clamped=False))
    body.step(body.temperature, everything, LAST_TOLERANCE)
    stress = elements.mean(body.stress)
    return Weld(section, planes, stress, thermometer.record(), heat.energy_balance_error)


def _is_passed(section: WeldSection, frame: Frame, layer_ends: Floats) -> Mask:
    """By element and layer, whether the arc that lays it has gone past."""
    arc = np.inf if frame.arc is None else frame.arc
    passes_done = np.where(layer_ends <= arc, frame.number + 1, frame.number)
    return section.pass_of[:, None] < passes_done


class Pacer:
    """Picks the frames at which stress is solved.

    That is whenever an element's temperature has changed by enough degrees, which are fewer once
    the steel is cool and strong. While the arc travels along a solid, it is at most once a layer.
    """

    def __init__(self, steel: WeldSteel, procedure: Procedure, planes: Floats) -> None:
        self._ceiling = steel.annealing_temperature
        self._degrees = (_SOLID_STEP if procedure.solid else _SECTION_STEP) / procedure.refinement
        self._travel = _NEARLY_ONE_LAYER * (planes[1] - planes[0]) if procedure.solid else 0.0
        self._last_arc = -np.inf

    def is_due(self, frame: Frame, temperature: Floats, solved: Floats) -> bool:
        """`solved` holds the elements' temperatures when stress was last solved."""
        change = np.abs(np.minimum(temperature, self._ceiling) - np.minimum(solved, self._ceiling))
        enough = self._degrees / 2 if temperature.max() < _STRONG_BELOW else self._degrees
        if change.max() < enough:
            return False
        if frame.arc is not None and abs(frame.arc - self._last_arc) < self._travel:
            return False
        self._last_arc = -np.inf if frame.arc is None else frame.arc
        return True
