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
_LEAST_LOG_SPAN = 6.5  # The listed ranges reach down from the highest by at least this, in ln S.
_SINGLE_FREQUENCY = 1 - 1e-6  # the bandwidth parameter from which a PSD counts as one
_FLAT_GROWTH = 1e-9  # Below this, expm1(x) / x is taken as 1.


class Weibull(NamedTuple):
    """So many cycles, of which exp(-(S / scale)^shape) exceed a range S."""

    cycles: float
    scale: float
    shape: float


def as_cycles(parts: Sequence[Weibull]) -> Counted:
    """Cycles about zero whose Miner's sum is the integral over the whole distribution."""
    parts = [part for part in parts if part.cycles > 0 and part.scale > 0]
    top = max(_highest_damaging(part) for part in parts)
    shape = max(part.shape for part in parts)
    step = _STEP / max(shape, 2)
    log_span = max(_LEAST_LOG_SPAN, 9 / shape)  # (S / top)^shape falls to e^-9 or less
    ranges = top * np.exp(np.arange(-log_span, 0, step))
    counts = np.zeros_like(ranges)
    for part in parts:
        reduced = (ranges / part.scale) ** part.shape
        counts += part.cycles * part.shape * reduced * np.exp(-reduced) * step
    smaller_cycles = sum(part.cycles for part in parts) - counts.sum()
    counts[0] += max(smaller_cycles, 0)
    return Counted(ranges / 2, -ranges / 2, counts)


def _highest_damaging(part: Weibull) -> float:
    """A range above which the distribution's cycles are too rare to add to the damage.

    Fewer than e^-24 of the cycles exceed it. A low shape has a long tail, and is followed further.
    """
    exceedance_exponent = 24 + 10 / part.shape
    return float(part.scale * exceedance_exponent ** (1 / part.shape))


def long_term(once: float, shape: float, cycles: float) -> Weibull:
    """The distribution that exceeds the range `once` one time."""
    return Weibull(cycles, once / log(cycles) ** (1 / shape), shape)


class Moments(NamedTuple):
    """The spectral moments of a one-sided PSD, with frequency in Hz."""

    m0: float
    m1: float
    m2: float
    m4: float

    @classmethod
    def of(cls, frequency: Floats, density: Floats) -> "Moments":
        """The moments of a PSD that is given at some frequencies.

        Its segments are straight on log-log axes. One that touches a zero is straight on linear
        axes instead.
        """
        # Each segment runs from the density g0 at the frequency f0 to g1 at f1.
        f0 = frequency[:-1]
        f1 = frequency[1:]
        g0 = density[:-1]
        g1 = density[1:]
        has_logarithms = f0 * g0 * g1 > 0
        nodes, weights = np.polynomial.legendre.leggauss(3)  # exact up to the fourth moment
        share = (nodes[:, None] + 1) / 2
        frequency_at_nodes = f0 + share * (f1 - f0)
        density_at_nodes = g0 + share * (g1 - g0)

        def moment(order: int) -> float:
            linear = weights @ (frequency_at_nodes**order * density_at_nodes) * (f1 - f0) / 2
            with np.errstate(all="ignore"):
                span = np.log(f1 / f0)
                growth = np.log(g1 / g0) + (order + 1) * span
                mean = np.where(np.abs(growth) < _FLAT_GROWTH, 1, np.expm1(growth) / growth)
                power_law = g0 * f0 ** (order + 1) * span * mean
            return float(np.where(has_logarithms, power_law, linear).sum())

        return cls(moment(0), moment(1), moment(2), moment(4))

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


def _rayleigh_scale(psd: Moments) -> float:
    """The Weibull scale of the ranges of a narrow band, whose shape is 2."""
    return sqrt(8) * psd.rms


def narrow_band(psd: Moments) -> list[Weibull]:
    """The cycles of one second, if each upward crossing of the mean is a full cycle."""
    return [Weibull(psd.upcrossing_rate, _rayleigh_scale(psd), shape=2)]


def tovo_benasciutti(psd: Moments) -> list[Weibull]:
    """The cycles of one second by Benasciutti and Tovo (2005)."""
    alpha1, alpha2 = psd.alphas
    scale = _rayleigh_scale(psd)
    fitted = 1.112 * (1 + alpha1 * alpha2 - alpha1 - alpha2) * np.exp(2.11 * alpha2)
    bracket = fitted + alpha1 - alpha2
    weight = min(float((alpha1 - alpha2) * bracket / (1 - alpha2) ** 2), 1)
    return [
        Weibull(weight * psd.upcrossing_rate, scale, shape=2),
        Weibull((1 - weight) * psd.peak_rate, alpha2 * scale, shape=2),
    ]


def dirlik(psd: Moments) -> list[Weibull]:
    """The cycles of one second by Dirlik (1985)."""
    alpha1, alpha2 = psd.alphas
    scale = _rayleigh_scale(psd)
    mean_frequency = alpha1 * alpha2
    d1 = 2 * (mean_frequency - alpha2**2) / (1 + alpha2**2)
    r = (alpha2 - mean_frequency - d1**2) / (1 - alpha2 - d1 + d1**2)
    d2 = (1 - alpha2 - d1 + d1**2) / (1 - r)
    d3 = 1 - d1 - d2
    q = 1.25 * d1  # This is what his expression for Q comes to.
    return [
        Weibull(psd.peak_rate * d1, 2 * psd.rms * q, shape=1),
        Weibull(psd.peak_rate * d2, abs(r) * scale, shape=2),
        Weibull(psd.peak_rate * d3, scale, shape=2),
    ]


_METHODS = {"dirlik": dirlik, "tovo-benasciutti": tovo_benasciutti, "narrow-band": narrow_band}


def psd_cycles(psd: Moments, method: str) -> Counted:
    """The cycles of one second by the named method."""
    _, alpha2 = psd.alphas
    # The wide-band formulas are 0 / 0 for a single frequency.
    distribution = _METHODS[method] if alpha2 < _SINGLE_FREQUENCY else narrow_band
    return as_cycles(distribution(psd))


def _log_cycles(cycles: Numbers) -> Floats:
    """The distributions say nothing of a few cycles, and are not followed past any real life."""
    return floats(np.log(np.clip(cycles, _FEWEST_CYCLES, _MOST_CYCLES)))


def expected_peak(crossings: Numbers) -> Floats:
    """The level, over the rms, that a Gaussian load crosses once in so many cycles."""
    return np.sqrt(2 * _log_cycles(crossings))


def largest_range(ranges: Weibull, passes: Numbers) -> Floats:
    """The range that is exceeded once in so many passes of the distribution's cycles."""
    return ranges.scale * _log_cycles(ranges.cycles * passes) ** (1 / ranges.shape)
