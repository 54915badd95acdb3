"""`total-life` fitted by the likelihood of the tested lives, given their stresses."""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp, ndtr
from scipy.stats import norm

from tests.validation.curves import Curves
from tests.validation.series import steel_series
from weldfat.methods.total_life.constants import Calibration, Constants, Spread


class Prior(NamedTuple):
    """Log-normal, within the bounds that make physical sense."""

    median: float
    log_sd: float
    least: float = 1e-30
    most: float = 1e30


PRIORS = {
    "growth_coefficient": Prior(2e-13, 0.25),
    "least_opening": Prior(0.3, 0.3, most=0.5),
    "yielding": Prior(2, 0.7),
    "flaw_factor": Prior(1.5, 0.2, least=1),
    "peened_stress": Prior(0.5, 0.3, most=1),
    "relaxing_peak": Prior(0.9, 0.2),
    "most_credit": Prior(0.3, 0.5, most=0.5),
    "strength_sd": Prior(0.1, 0.3),
    "treated_factor": Prior(1.3, 0.2, least=1),
    "long_life_sd": Prior(0.3, 0.7),
    "correlation": Prior(0.75, 0.15, most=0.95),  # of the tests of one series
}
FOLDS = 10
_TESTS_IN_A_GROUP = 10  # the weight of each group of papers, beside the priors
_BIN = 0.2  # of log life, over which a failure's density is taken
_MISREAD = 1e-3  # the share of points that lie anywhere within the range of tested lives
_TESTED_DECADES = 4
_LEVEL_STEP = 0.2
_LEVELS = np.arange(-22, 23)[:, None] * _LEVEL_STEP  # of a series, in standard deviations


class Fit(NamedTuple):
    values: dict[str, float]
    groups: dict[str, int]

    @property
    def calibration(self):
        constants = Constants(*map(self.values.get, Constants._fields))
        spread = Spread(*map(self.values.get, Spread._fields))
        return Calibration(constants, spread, self.groups)

    def curves(self):
        return _curves(self.calibration.constants)

    def deviates(self, cycles):
        """Of the line through each test's range and these cycles. Positive is below the median."""
        groups = np.array([self.groups[name] for name in steel_series().type_and_treatment])
        return self.curves().deviates(self.calibration.spread, groups, cycles)

    def losses(self):
        """Each test's share of minus the log likelihood of its series."""
        tests = steel_series()
        half = 10 ** (_BIN / 2)
        correlation = self.values["correlation"]

        def outlives(cycles):
            """The chance of that for each test, at each level that its series may have."""
            own = np.sqrt(correlation) * _LEVELS + self.deviates(cycles)
            return ndtr(own / np.sqrt(1 - correlation))

        reaches = outlives(np.where(tests.runout, tests.cycles, tests.cycles / half))
        density = np.maximum(reaches - outlives(tests.cycles * half), 0) / _BIN
        likelihood = (1 - _MISREAD) * np.where(tests.runout, reaches, density)
        likelihood += _MISREAD * np.where(tests.runout, 0.5, 1 / _TESTED_DECADES)
        series = np.unique(tests.series, return_inverse=True)[1]
        by_level = [np.bincount(series, row) for row in np.log(likelihood)]
        total = logsumexp(by_level + np.log(_LEVEL_STEP * norm.pdf(_LEVELS)), axis=0)
        return -(total / np.bincount(series))[series]


@lru_cache(maxsize=2 * FOLDS)
def _curves(constants):
    return Curves(constants)


def group_counts(chosen):
    tests = steel_series()
    names = tests.type_and_treatment
    return {str(n): len(set(tests.group[chosen & (names == n)])) for n in np.unique(names)}


def fit(chosen, start=None):
    """The most probable constants for the chosen tests."""
    tests = steel_series()
    groups = group_counts(chosen)
    medians, log_sds, least, most = np.array(list(PRIORS.values())).T
    weight = _TESTS_IN_A_GROUP * len(set(tests.group[chosen]))

    def at(deviates):
        values = medians * np.exp(log_sds * deviates)
        return Fit(dict(zip(PRIORS, values.tolist(), strict=True)), groups)

    def deviates_of(values):
        return np.log(values / medians) / log_sds

    def cost(deviates):
        return weight * tests.mean(at(deviates).losses(), chosen) + deviates @ deviates / 2

    found = minimize(
        cost,
        deviates_of(np.array(list(start.values.values())) if start else medians),
        method="L-BFGS-B",
        bounds=list(zip(deviates_of(least), deviates_of(most), strict=True)),
        options={"eps": 1e-4, "ftol": 1e-6},
    )
    return Fit({name: float(f"{v:.3g}") for name, v in at(found.x).values.items()}, groups)


@cache
def whole_fit():
    return fit(steel_series().all)


@cache
def folds():
    """Tenths of the groups, each with a fit that has not seen it."""
    tenth = np.unique(steel_series().group, return_inverse=True)[1] % FOLDS
    return [(tenth == n, fit(tenth != n, whole_fit())) for n in range(FOLDS)]


def left_out(read):
    """What `read` makes of a fit, for each test from the fit without its group."""
    return sum(np.where(own, read(found), 0) for own, found in folds())
