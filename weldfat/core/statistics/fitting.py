"""The S-N line of test results: log N = intercept - slope log S, with life as what scatters."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_ndtr, nctdtrit, ndtri

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.roots import solve_bracketed
from weldfat.core.statistics.normal import log_density

_ONE_LEVEL = 1e-3  # Stresses whose logarithms differ by less than this cannot give a slope.
_FLATTEST_SLOPE = 0.1  # Below this, the life does not fall with the stress.
_SEARCHED_DECADES = 2  # A characteristic strength is looked for this far below the mean one.
_IDLE_RUNOUT = 8  # A run-out so many deviations short of the line says nothing of it.
_LEAST_GUESSED_DEVIATION = 0.01  # It gives the search a start where the failures are in line.
_PRECISION_BOUNDS = (1e-3, 1e6)  # These limit one over the deviation.
_FLAT_GRADIENT = 1e-3  # For each test, the scaled gradient that is left at a true maximum.


@dataclass(frozen=True)
class FittedLine:
    """A mean S-N line, and the standard `deviation` of log N about it. Logarithms are decimal.

    `centre` is the mean of the failures' log stresses, and `spread` is the sum of their squared
    distances from it. `spread` is infinite if the slope was fixed.
    """

    intercept: float
    slope: float
    deviation: float
    failures: int
    centre: float
    spread: float

    def tolerance_factor(self, log_stress: Numbers, survival: float, confidence: float) -> Floats:
        """The standard deviations below the mean that this share of joints exceeds.

        It is the exact one-sided factor, or IIW's short rule z (1 + 1/sqrt n) if that is larger.
        """
        unknowns = 2 if np.isfinite(self.spread) else 1
        freedom = self.failures - unknowns
        z = ndtri(survival)
        leverage = np.sqrt(1 / self.failures + (log_stress - self.centre) ** 2 / self.spread)
        exact = leverage * nctdtrit(freedom, z / leverage, confidence)
        short_rule = z * (1 + self.failures**-0.5)
        return floats(np.maximum(exact, short_rule))

    def strength(self, cycles: Numbers) -> Floats:
        """The stress at which the mean line gives this life."""
        return floats(10 ** ((self.intercept - np.log10(cycles)) / self.slope))

    def characteristic_strength(
        self, cycles: Numbers, survival: float, confidence: float
    ) -> Floats:
        """The stress at which this share of joints reaches the life, with this confidence.

        It is NaN where the slope is too uncertain for any stress to be safe.
        """
        log_mean = np.log10(self.strength(cycles))

        def excess(log_stress: Floats) -> Floats:
            margin = self.tolerance_factor(log_stress, survival, confidence) * self.deviation
            return floats(self.slope * (log_mean - log_stress) - margin)

        highest = log_mean + 1e-9  # Without scatter, the root is the mean itself.
        return floats(10 ** solve_bracketed(excess, log_mean - _SEARCHED_DECADES, highest))


def fit_line(stress: Floats, cycles: Floats, runout: Mask, slope: float | None) -> FittedLine:
    """The line through tests, with a fixed `slope` or with its own if that is None.

    It is fitted by least squares, or by maximum likelihood if there are run-outs. Only the
    failures count towards the size of its sample.
    """
    log_stress = np.log10(stress)
    log_cycles = np.log10(cycles)
    failed = ~runout
    failures = int(failed.sum())
    unknowns = 2 if slope is None else 1
    if slope is None and failures and np.ptp(log_stress[failed]) < _ONE_LEVEL:
        raise Unsolved(Fault.ONE_LEVEL)
    if slope is None and failures == 2:
        raise Unsolved(Fault.TWO_FAILURES)
    if failures <= unknowns:
        raise Unsolved(Fault.FEW_FAILURES, failures, unknowns + 1)

    # The unknowns are the log life at the centre, and the slope unless that is fixed.
    centre = float(log_stress[failed].mean())
    ones = np.ones_like(log_stress)
    if slope is None:
        rows = np.column_stack([ones, centre - log_stress])
        line, deviation = _solved(rows, log_cycles, runout)
        slope = float(line[1])
        spread = float(((log_stress[failed] - centre) ** 2).sum())
    else:
        moved_to_centre = log_cycles + slope * (log_stress - centre)
        line, deviation = _solved(ones[:, None], moved_to_centre, runout)
        spread = np.inf
    if slope < _FLATTEST_SLOPE:
        raise Unsolved(Fault.FLAT_LINE, slope)

    intercept = float(line[0]) + slope * centre
    unbiased = float(deviation * np.sqrt(failures / (failures - unknowns)))
    return FittedLine(intercept, slope, unbiased, failures, centre, spread)


def _solved(rows: Floats, target: Floats, runout: Mask) -> tuple[Floats, float]:
    """The unknowns for which `rows` @ unknowns best gives the `target`, and the deviation."""
    failed = ~runout
    line = floats(np.linalg.lstsq(rows[failed], target[failed])[0])
    residuals = target - rows @ line
    deviation = float(np.sqrt(np.mean(residuals[failed] ** 2)))
    runouts_matter = (residuals[runout] > -_IDLE_RUNOUT * deviation).any()
    if runouts_matter:
        return _most_likely(rows, target, runout, line, max(deviation, _LEAST_GUESSED_DEVIATION))
    return line, deviation


def _most_likely(
    rows: Floats, target: Floats, runout: Mask, line: Floats, deviation: float
) -> tuple[Floats, float]:
    """The line and the deviation of greatest likelihood, from a guess of each.

    The search is in the line's unknowns over the deviation, followed by one over the deviation,
    which is called the precision. In those the likelihood has only one maximum.
    """
    failures = np.count_nonzero(~runout)
    # The target is measured from its mean, which keeps the parameters of a similar size.
    shift = np.zeros(len(line))
    shift[0] = target.mean()
    table = np.column_stack([-rows, target - target.mean()])

    def cost(parameters: Floats) -> tuple[float, Floats]:
        """The negative log likelihood, and its gradient."""
        precision = parameters[-1]
        z = table @ parameters
        log_survival = log_ndtr(-z)
        hazard = np.exp(log_density(z) - log_survival)
        value = np.where(runout, -log_survival, z**2 / 2).sum() - failures * np.log(precision)
        gradient = np.where(runout, hazard, z) @ table
        gradient[-1] -= failures / precision
        return value, gradient

    guess = np.append(line - shift, 1) / deviation
    bounds = [*((None, None) for _ in line), _PRECISION_BOUNDS]
    found = minimize(cost, guess, jac=True, bounds=bounds, options={"ftol": 1e-15, "gtol": 1e-10})
    scaled_gradient = found.jac * np.maximum(np.abs(found.x), 1)
    if np.abs(scaled_gradient).max() > _FLAT_GRADIENT * len(target):
        raise Unsolved(Fault.NO_FIT)
    precision = found.x[-1]
    return found.x[:-1] / precision + shift, float(1 / precision)
