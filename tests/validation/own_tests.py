"""How the series of tests differ from the model, and what three tests of one's own gain."""

from functools import cache

import numpy as np

from tests.validation.calibration import folds, left_out
from tests.validation.hierarchy import Hierarchy, Spreads
from tests.validation.series import steel_series
from weldfat.core.statistics.belief import Scatter
from weldfat.methods.total_life.learning import Learnt, Line, unbent


@cache
def lines():
    """Each test's straight line and median life, from the fit without its group."""
    each = [(own, Line.of(found.curves().median)) for own, found in folds()]
    tables = (
        sum(np.where(own, getattr(line, name), 0) for own, line in each) for name in Line._fields
    )
    return Line(*tables), left_out(lambda found: found.curves().median())


def series_scatter(chosen):
    """How a series' failures differ from the model's straight line, by the same hierarchy."""
    tests, (line, medians) = steel_series(), lines()
    straight = line.straightened(medians)
    errors, hierarchy = (
        straight - unbent(np.log10(tests.cycles)),
        Hierarchy(tests, chosen & tests.judged, straight),
    )
    spreads, turn = Spreads(0.25, 0.25, 0.25, 0.17), 0.0
    for _ in range(4):
        full, variance = hierarchy.completed(errors + turn * hierarchy.centred, spreads)
        spreads = hierarchy.spreads(full, variance, spreads)
        turn += hierarchy.step(
            full, hierarchy.centred[None], spreads, np.array([turn]), np.ones(1)
        )[0][0]
    within = []
    for series in np.unique(tests.series[chosen]):
        own = tests.judged & (tests.series == series)
        if own.sum() >= 8 and np.ptp(straight[own]) > 0.1:
            misses = errors[own] - np.polyval(
                np.polyfit(straight[own], errors[own], 1), straight[own]
            )
            within.append(np.log(np.std(misses, ddof=2)))
    figures = (
        np.hypot(spreads.group, spreads.series),
        turn,
        spreads.slope,
        np.exp(np.mean(within)),
        np.std(within),
    )
    return Scatter(*(round(float(figure), 3) for figure in figures))


def three_tests(chosen, draws=4):
    """On the rest of each series: the rms error in log N once updated by three tests, that of a
    slope-3 line through the three, and the share above the updated 95 % line."""
    tests, (line, medians), draw = steel_series(), lines(), np.random.default_rng(0)
    measured, figures = np.log10(tests.cycles), []
    priors = [series_scatter(tests.group % 2 != parity) for parity in (0, 1)]
    for _ in range(draws):
        (updated, sloped, above), judged = (
            np.zeros((3, len(measured))),
            np.zeros(len(measured), bool),
        )
        for series in np.unique(tests.series[chosen]):
            own = np.flatnonzero(tests.judged & (tests.series == series))
            if len(own) > 3:
                known, rest = np.split(draw.permutation(own), [3])
                own_line, prior = (
                    Line(*(table[..., known[:1]] for table in line)),
                    priors[int(tests.group[own[0]]) % 2],
                )
                learnt = Learnt.of(
                    own_line, prior, medians[known, None], tests.cycles[known], tests.runout[known]
                )
                middle, lower = (learnt.cycles(medians[rest, None], p)[:, 0] for p in (0.5, 0.95))
                updated[rest], above[rest] = (
                    np.log10(middle) - measured[rest],
                    tests.cycles[rest] > lower,
                )
                constants = measured + 3 * np.log10(tests.stress_range)
                sloped[rest], judged[rest] = constants[known].mean() - constants[rest], True
        figures.append([tests.mean(values, judged) for values in (updated**2, sloped**2, above)])
    updated, sloped, above = np.mean(figures, axis=0)
    return updated**0.5, sloped**0.5, above
