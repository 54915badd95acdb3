"""`total-life` fitted to some of the weld tests, and its errors on others."""

from copy import copy
from dataclasses import is_dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from tests.validation.hierarchy import Hierarchy, Spreads
from tests.validation.series import steel_series
from weldfat.batch.cases import Batch
from weldfat.batch.command import Answer, Command
from weldfat.batch.solving import solve
from weldfat.core.notch.relaxation import left_after_yield
from weldfat.core.statistics.belief import Scatter
from weldfat.joint.load.nominal import nominal_load
from weldfat.joint.relaxation import Relaxation
from weldfat.methods.total_life import band
from weldfat.methods.total_life.constants import Calibration, Constants
from weldfat.methods.total_life.learning import Learnt, Line, unbent
from weldfat.methods.total_life.method import TotalLife
from weldfat.methods.total_life.model import correction

# Each is log-normal: its median, and the standard deviation of its natural logarithm.
PRIORS = Constants(
    growth_coefficient=(2e-13, 0.25),
    threshold=(140, 0.4),
    intrinsic_depth=(0.1, 0.6),
    least_opening=(0.3, 0.3),
    locked_stress=(60, 0.7),
    yielding=(2, 0.7),
    peened_stress=(0.5, 0.3),
    relaxing_peak=(0.9, 0.2),
    flaw_untreated=(1.4, 0.15),
    flaw_peened=(1.2, 0.15),
    flaw_dressed=(1.2, 0.15),
    flaw_flush=(1.4, 0.2),
    distortion_tee=(1.1, 0.1),
    distortion_cruciform=(1.1, 0.1),
    distortion_gusset=(1.1, 0.1),
)
MEDIANS, PRIOR_SD = np.log([prior[0] for prior in PRIORS]), np.array([prior[1] for prior in PRIORS])
FOLDS = 10


def joined(parts, sizes, order):
    """One record for all tests, from like records that have each group's on their last axes."""
    first = parts[0]

    def of(read):
        return joined([read(part) for part in parts], sizes, order)

    if isinstance(first, np.ndarray):
        whole = [np.broadcast_to(p, (*p.shape[:-1], n)) for p, n in zip(parts, sizes, strict=True)]
        return np.concatenate(whole, axis=-1)[..., order]
    if isinstance(first, dict):
        return {key: of(lambda part, key=key: part[key]) for key in first}
    if isinstance(first, tuple) and hasattr(first, "_fields"):
        return first._make(of(lambda part, i=i: part[i]) for i in range(len(first)))
    if callable(first) or not hasattr(first, "__dict__"):
        return first
    fields = of(vars)
    if is_dataclass(first):
        return replace(first, **fields)
    other = copy(first)
    vars(other).update(fields)
    return other


@cache
def whole_model():
    """The product's own model and load for every test, side by side so that a fit is quick."""
    build = Command(lambda s: Answer({"model": TotalLife(s).model, "load": nominal_load(s)}), ())
    batch = Batch([], {}, steel_series().table())
    parts = [part for joints in batch.groups() for part in solve(build, joints, ())]
    sheets, groups = [part.sheet for part in parts], [part.answer.fields for part in parts]
    order = np.argsort(np.concatenate([sheet.joints.rows for sheet in sheets]))
    model, load = joined(groups, [sheet.size for sheet in sheets], order).values()
    initial, strength = model.initiation.toe.residual, model.weld.yield_strength
    relaxation = Relaxation(lambda cycle: left_after_yield(initial, strength, cycle), "")
    return model._replace(relaxation=relaxation), load


def median(constants, exponent, load):
    with np.errstate(all="ignore"):
        cycles = whole_model()[0]._replace(constants=Constants(*constants)).lives(load).total
        return np.minimum(cycles * correction(cycles, exponent), 1e60)


def log_life(constants, exponent, log_scale):
    return np.log10(median(constants, exponent, whole_model()[1] * 10**log_scale))


def strength_errors(constants, exponent, guess):
    """Log of the predicted over the tested range at the tested life, and the curve's slope."""
    errors, target = guess.copy(), np.log10(steel_series().cycles)
    for attempt in range(40):
        here, near = (log_life(constants, exponent, errors + shift) for shift in (0, 1e-3))
        slopes = np.clip((here - near) / 1e-3, 1.5, 40)
        change = np.clip((here - target) / slopes, -0.15, 0.15) * (0.5 if attempt > 8 else 1)
        errors += change
        if np.abs(change).max() < 2e-3:
            return errors, slopes
    raise AssertionError("a strength was not found")


class Fit(NamedTuple):
    constants: np.ndarray
    exponent: float
    spreads: Spreads
    errors: np.ndarray  # of all tests, fitted or not
    uncertainty: np.ndarray  # of each constant's natural logarithm


def fit(chosen, start=None, rounds=20):
    """The most probable constants for the chosen tests, and then the correction of short lives."""
    tests = steel_series()
    hierarchy = Hierarchy(tests, chosen, np.log10(tests.cycles))
    logs, spreads = (np.log(start.constants), start.spreads) if start else (MEDIANS, Spreads())
    errors = start.errors if start else 0 * tests.cycles
    for number in range(rounds):
        errors, slopes = strength_errors(np.exp(logs), 0, errors)
        here, *moved = (
            log_life(np.exp(logs + 1e-3 * u), 0, errors) for u in np.eye(len(logs) + 1)[:, 1:]
        )
        derivatives = (moved - here) / 1e-3 / slopes
        full, variance = hierarchy.completed(errors, spreads)
        if number % 3 == 1:
            spreads = hierarchy.spreads(full, variance, spreads)
        change, covariance = hierarchy.step(full, derivatives, spreads, logs - MEDIANS, PRIOR_SD)
        change *= min(1, 0.7 / np.abs(change).max())
        change *= 1 if number < 2 else 0.4  # whole steps would swing about the top
        logs, errors = logs + change, errors + change @ derivatives
    # Least squares with each group counted once. The correction takes this much off the error.
    effect = -np.log10(correction(tests.cycles, 1.0)) / slopes
    share = tests.mean(errors * effect, chosen & tests.judged) / tests.mean(
        effect**2, chosen & tests.judged
    )
    exponent = max(share / (1 - share), 0)
    errors = strength_errors(np.exp(logs), exponent, errors - share * effect)[0]
    return Fit(np.exp(logs), exponent, spreads, errors, np.sqrt(np.diag(covariance)))


@cache
def whole_fit():
    return fit(np.ones(len(steel_series().rows), dtype=bool))


@cache
def folds():
    """Tenths of the groups, each with a fit that has not seen it."""
    tests = steel_series()
    tenth = np.unique(tests.group, return_inverse=True)[1] % FOLDS
    return [(tenth == n, fit(tenth != n, whole_fit(), 5)) for n in range(FOLDS)]


def left_out(read):
    """What `read` makes of a fit, for each test from the fit without its group."""
    return sum(np.where(own, read(found), 0) for own, found in folds())


def group_counts(chosen):
    tests = steel_series()
    kinds = np.char.add(np.char.add(tests.type, " "), tests.treatment)
    return kinds, {str(k): len(set(tests.group[chosen & (kinds == k)])) for k in np.unique(kinds)}


def calibration(found, chosen):
    """With the band that the chosen tests give, each left out of its own fit."""
    tests, (kinds, counts) = steel_series(), group_counts(chosen)
    others = np.array([counts[kind] for kind in kinds]) - 1
    widening = np.sqrt(1 + 1 / (1 + np.maximum(others, 0)))
    deviation = tests.rms(left_out(lambda f: f.errors) / widening, chosen)
    constants = Constants(*(float(f"{value:.4g}") for value in found.constants))
    return Calibration(constants, round(float(found.exponent), 3), round(deviation, 4), counts)


def outlives_lower_line():
    """Whether each test lies above a 95 % line that was set without its group."""
    tests, above = steel_series(), []
    for own, found in folds():
        fitted, (kinds, _) = calibration(found, ~own), group_counts(~own)
        groups = np.array([fitted.groups[kind] for kind in kinds])
        above.append(
            own & (found.errors < ndtri(0.95) * band.strength_sd(fitted, groups, tests.thickness))
        )
    return np.any(above, axis=0)


@cache
def lines():
    """Each test's straight line and median life, from the fit without its group."""
    load = whole_model()[1]
    each = [
        Line.of(lambda scale, f=f: median(f.constants, f.exponent, load * scale))
        for _, f in folds()
    ]
    tables = (
        sum(np.where(own, line[i], 0) for (own, _), line in zip(folds(), each, strict=True))
        for i in (0, 1)
    )
    return Line(*tables), left_out(lambda f: median(f.constants, f.exponent, load))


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
                    Line(*(table[:, known[:1]] for table in line)),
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
