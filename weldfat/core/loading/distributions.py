"""Random loads as distributions of range: long-term Weibull, and those that a PSD implies."""

from collections.abc import Sequence
from math import log, sqrt
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.rainflow import Counted

_STEP = 0.003  # in the log of (range / scale)^shape; it gives a curve with a knee to 1e-6
_FEWEST_CYCLES = 3
_MOST_CYCLES = 1e13


class Weibull(NamedTuple):
    """So many cycles, of which exp(-(S / scale)^shape) exceed a range S."""

    cycles: float
    scale: float
    shape: float


def as_cycles(parts: Sequence[Weibull]) -> Counted:
    """Cycles about zero whose Miner's sum is the integral over the whole distribution."""
    parts = [part for part in parts if part.cycles > 0 and part.scale > 0]
    top = max(part.scale * (24 + 10 / part.shape) ** (1 / part.shape) for part in parts)
    shape = max(part.shape for part in parts)
    step = _STEP / max(shape, 2)
    ranges = top * np.exp(np.arange(-max(6.5, 9 / shape), 0, step))
    counts = np.zeros_like(ranges)
    for part in parts:
        reduced = (ranges / part.scale) ** part.shape
        counts += part.cycles * part.shape * reduced * np.exp(-reduced) * step
    counts[0] += max(sum(part.cycles for part in parts) - counts.sum(), 0)  # all that is smaller
    return Counted(ranges / 2, -ranges / 2, counts)


def long_term(once: float, shape: float, cycles: float) -> Weibull:
    """The distribution that exceeds the range `once` one time."""
    return Weibull(cycles, once / log(cycles) ** (1 / shape), shape)


class Moments(NamedTuple):
    """Of a one-sided PSD, with frequency in Hz."""

    m0: float
    m1: float
    m2: float
    m4: float

    @classmethod
    def of(cls, frequency: Floats, density: Floats) -> "Moments":
        """Segments are straight on log-log axes; one that touches a zero, on linear axes."""
        f0, f1, g0, g1 = frequency[:-1], frequency[1:], density[:-1], density[1:]
        nodes, weights = np.polynomial.legendre.leggauss(3)
        share = (nodes[:, None] + 1) / 2

        def moment(order: int) -> float:
            linear = weights @ ((f0 + share * (f1 - f0)) ** order * (g0 + share * (g1 - g0)))
            with np.errstate(all="ignore"):
                span = np.log(f1 / f0)
                growth = np.log(g1 / g0) + (order + 1) * span
                mean = np.where(np.abs(growth) < 1e-9, 1, np.expm1(growth) / growth)
                power = g0 * f0 ** (order + 1) * span * mean
            return float(np.where(f0 * g0 * g1 > 0, power, linear * (f1 - f0) / 2).sum())

        return cls(*map(moment, (0, 1, 2, 4)))

    @property
    def rms(self) -> float:
        return sqrt(self.m0)

    @property
    def upcrossing_rate(self) -> float:
        return sqrt(self.m2 / self.m0)

    @property
    def peak_rate(self) -> float:
        return sqrt(self.m4 / self.m2)

    @property
    def alphas(self) -> tuple[float, float]:
        """The bandwidth parameters, which are 1 for a single frequency."""
        return self.m1 / sqrt(self.m0 * self.m2), self.upcrossing_rate / self.peak_rate


def narrow_band(psd: Moments) -> list[Weibull]:
    """The cycles of one second, as are those below."""
    return [Weibull(psd.upcrossing_rate, sqrt(8) * psd.rms, 2)]


def tovo_benasciutti(psd: Moments) -> list[Weibull]:
    """Benasciutti and Tovo (2005)."""
    (one, two), scale = psd.alphas, sqrt(8) * psd.rms
    bracket = 1.112 * (1 + one * two - one - two) * np.exp(2.11 * two) + one - two
    weight = min(float((one - two) * bracket / (1 - two) ** 2), 1)
    return [
        Weibull(weight * psd.upcrossing_rate, scale, 2),
        Weibull((1 - weight) * psd.peak_rate, two * scale, 2),
    ]


def dirlik(psd: Moments) -> list[Weibull]:
    """Dirlik (1985)."""
    (one, two), scale, rate = psd.alphas, sqrt(8) * psd.rms, psd.peak_rate
    d1 = 2 * (one * two - two**2) / (1 + two**2)
    r = (two - one * two - d1**2) / (1 - two - d1 + d1**2)
    d2 = (1 - two - d1 + d1**2) / (1 - r)
    d3 = 1 - d1 - d2
    q = 1.25 * d1  # what his expression for Q comes to
    return [
        Weibull(rate * d1, 2 * psd.rms * q, 1),
        Weibull(rate * d2, abs(r) * scale, 2),
        Weibull(rate * d3, scale, 2),
    ]


def psd_cycles(psd: Moments, method: str) -> Counted:
    """The wide-band formulas are 0 / 0 for a single frequency."""
    methods = {"dirlik": dirlik, "tovo-benasciutti": tovo_benasciutti, "narrow-band": narrow_band}
    return as_cycles((methods[method] if psd.alphas[1] < 1 - 1e-6 else narrow_band)(psd))


def _log_cycles(cycles: Numbers) -> Floats:
    """The distributions say nothing of a few cycles, and are not followed past any real life."""
    return floats(np.log(np.clip(cycles, _FEWEST_CYCLES, _MOST_CYCLES)))


def expected_peak(crossings: Numbers) -> Floats:
    """The level, over the rms, that a Gaussian load crosses once in so many cycles."""
    return np.sqrt(2 * _log_cycles(crossings))


def largest_range(ranges: Weibull, passes: Numbers) -> Floats:
    """The range that is exceeded once in so many passes of the distribution's cycles."""
    return ranges.scale * _log_cycles(ranges.cycles * passes) ** (1 / ranges.shape)
