"""What is kept of a weld's temperatures: peaks, cycles at chosen points, and cooling times."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.scans.curves import Points
from weldfat.core.welding.heat import Frame
from weldfat.core.welding.procedure import Procedure
from weldfat.core.welding.section import WeldSection

# The cooling time t8/5 runs between these degrees C.
_COOLING_FROM = 800
_COOLING_TO = 500
_LEAST_AREA = 1e-12  # mm2; half a quadrilateral has none where two of its corners coincide
_OUTSIDE_TOLERANCE = 1e-6  # of an element's size, by which a probe may lie outside it


class ThermalRecord(NamedTuple):
    """The temperatures that a simulation keeps. All but `peaks` are at the weld's mid-length.

    `peaks` are by node and plane, `pass_peaks` by pass and node, and `cycles` by probe and time.
    `cooling_times` run from 800 to 500 degrees in each pass's bead; NaN if it did not get there.
    """

    peaks: Floats
    pass_peaks: Floats
    times: Floats
    probes: Points
    cycles: Floats
    cooling_times: Floats


class Thermometer:
    """Reads each frame of a simulation."""

    def __init__(self, section: WeldSection, procedure: Procedure, thickness: float) -> None:
        self._probes = _probe_places(section, procedure, thickness)
        # The weight of each node in each probe's temperature, and in each bead's mean.
        self._probe_weights = np.array([_interpolation(section, point) for point in self._probes])
        bead_weights = []
        for number in range(len(section.aims)):
            volumes = section.volumes(section.pass_of == number)
            bead_weights.append(volumes / volumes.sum())
        self._bead_weights = np.array(bead_weights)

        self._peaks: Floats | float = procedure.preheat
        self._pass_peaks = np.full(self._bead_weights.shape, procedure.ambient)
        # These get an entry for each frame.
        self._times: list[float] = []
        self._numbers: list[int] = []
        self._in_bead: list[float] = []
        self._at_probes: list[Floats] = []

    def read(self, frame: Frame) -> None:
        middle = frame.temperature[:, frame.temperature.shape[1] // 2]
        self._peaks = np.maximum(self._peaks, frame.temperature)
        self._pass_peaks[frame.number] = np.maximum(self._pass_peaks[frame.number], middle)
        self._times.append(frame.time)
        self._numbers.append(frame.number)
        self._in_bead.append(self._bead_weights[frame.number] @ middle)
        self._at_probes.append(self._probe_weights @ middle)

    def record(self) -> ThermalRecord:
        times = floats(self._times)
        numbers = np.array(self._numbers)
        in_bead = floats(self._in_bead)
        cooling_times = []
        for number in range(len(self._bead_weights)):
            of_pass = numbers == number
            cooling_times.append(_cooling_time(times[of_pass], in_bead[of_pass]))
        return ThermalRecord(
            peaks=floats(self._peaks),
            pass_peaks=self._pass_peaks,
            times=times,
            probes=self._probes,
            cycles=floats(self._at_probes).T,
            cooling_times=floats(cooling_times),
        )


def _probe_places(section: WeldSection, procedure: Procedure, thickness: float) -> Points:
    """The procedure's probes; else the toe, and half a thickness and a whole one past it."""
    if procedure.probes:
        return np.array([complex(x, thickness / 2 - depth) for x, depth in procedure.probes])
    toe = section.toes[0].place
    return np.array([toe, toe + thickness / 2, toe + thickness])


def _cooling_time(times: Floats, temperatures: Floats) -> float:
    peak = int(temperatures.argmax())
    falling = np.minimum.accumulate(temperatures[peak:])
    if falling[0] < _COOLING_FROM or falling[-1] > _COOLING_TO:
        return np.nan
    # The temperatures are negated because np.interp needs rising ones.
    start, end = np.interp([-_COOLING_FROM, -_COOLING_TO], -falling, times[peak:])
    return float(end - start)


def _interpolation(section: WeldSection, point: complex) -> Floats:
    """The weight of each node in the value at a point, linear within half a quadrilateral."""
    if section.symmetric:
        point = complex(abs(point.real), point.imag)
    triangles = np.vstack([section.quads[:, :3], section.quads[:, [2, 3, 0]]])
    corners = section.nodes[triangles] - point
    # A corner's weight goes with the area between the point and the opposite side.
    opposite = (np.roll(corners, -1, axis=1).conj() * np.roll(corners, -2, axis=1)).imag
    areas = opposite.sum(axis=1)
    has_area = areas > _LEAST_AREA
    weights = opposite[has_area] / areas[has_area, None]
    holder = weights.min(axis=1).argmax()
    if weights[holder].min() < -_OUTSIDE_TOLERANCE:
        raise Unsolved(Fault.PROBE_OUTSIDE, point.real)
    return floats(np.bincount(triangles[has_area][holder], weights[holder], len(section.nodes)))
