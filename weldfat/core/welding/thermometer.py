"""What is kept of a weld's temperatures: peaks, cycles at chosen points, and cooling times."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.scans.curves import Points
from weldfat.core.welding.heat import Frame
from weldfat.core.welding.procedure import Procedure
from weldfat.core.welding.section import WeldSection


class ThermalRecord(NamedTuple):
    """`peaks` are by node and plane, and `pass_peaks` by pass and node. The rest is at mid-length.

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
        toe = section.toes[0].place
        probes = [complex(x, thickness / 2 - depth) for x, depth in procedure.probes]
        self._probes = np.array(probes or [toe, toe + thickness / 2, toe + thickness])
        self._weights = np.array([_interpolation(section, point) for point in self._probes])
        beads = [
            floats(section.pass_of == number)[:, None] * np.ones(4)
            for number in range(len(section.aims))
        ]
        self._beads = np.array([(volume := section.lump(bead)) / volume.sum() for bead in beads])
        self._peaks: Floats | float = procedure.preheat
        self._pass_peaks = np.full(self._beads.shape, procedure.ambient)
        self._rows: list[tuple[float, int, float, Floats]] = []

    def read(self, frame: Frame) -> None:
        middle = frame.temperature[:, frame.temperature.shape[1] // 2]
        self._peaks = np.maximum(self._peaks, frame.temperature)
        self._pass_peaks[frame.number] = np.maximum(self._pass_peaks[frame.number], middle)
        self._rows.append(
            (frame.time, frame.number, self._beads[frame.number] @ middle, self._weights @ middle)
        )

    def record(self) -> ThermalRecord:
        times, numbers, beads, cycles = map(floats, zip(*self._rows, strict=True))
        cooling = [
            _cooling_time(times[numbers == n], beads[numbers == n]) for n in range(len(self._beads))
        ]
        return ThermalRecord(
            floats(self._peaks), self._pass_peaks, times, self._probes, cycles.T, floats(cooling)
        )


def _cooling_time(times: Floats, temperatures: Floats) -> float:
    peak = int(temperatures.argmax())
    falling = np.minimum.accumulate(temperatures[peak:])
    if falling[0] < 800 or falling[-1] > 500:
        return np.nan
    start, end = np.interp([-800, -500], -falling, times[peak:])
    return float(end - start)


def _interpolation(section: WeldSection, point: complex) -> Floats:
    """The weight of each node in the value at a point, linear within half a quadrilateral."""
    point = complex(abs(point.real), point.imag) if section.symmetric else point
    triangles = np.vstack([section.quads[:, :3], section.quads[:, [2, 3, 0]]])
    corners = section.nodes[triangles] - point
    opposite = (np.roll(corners, -1, axis=1).conj() * np.roll(corners, -2, axis=1)).imag
    areas = opposite.sum(axis=1)
    shares = opposite[areas > 1e-12] / areas[areas > 1e-12, None]
    best = shares.min(axis=1).argmax()
    if shares[best].min() < -1e-6:
        raise Unsolved(Fault.PROBE_OUTSIDE, point.real)
    return floats(np.bincount(triangles[areas > 1e-12][best], shares[best], len(section.nodes)))
