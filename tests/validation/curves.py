"""The product's own model for every kind of tested joint, side by side so that a fit is quick."""

from copy import copy
from dataclasses import is_dataclass, replace
from functools import cache

import numpy as np

from tests.validation.series import steel_series
from weldfat.batch.cases import Batch
from weldfat.batch.command import Answer, Command
from weldfat.batch.solving import solve
from weldfat.core.notch.relaxation import left_after_yield
from weldfat.joint.load.nominal import nominal_load
from weldfat.joint.relaxation import Relaxation
from weldfat.methods.total_life import band
from weldfat.methods.total_life.method import TotalLife

LOG_RANGES = np.linspace(1.2, 3.3, 43)[:, None]  # of MPa, at which each curve is found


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
def _models():
    """The model of each kind of joint, and its load for a range of 1 MPa."""
    tests = steel_series()
    build = Command(lambda s: Answer({"model": TotalLife(s).model, "load": nominal_load(s)}), ())
    batch = Batch([], {}, tests.table())
    parts = [part for joints in batch.groups() for part in solve(build, joints, ())]
    order = np.argsort(np.concatenate([part.joints.rows for part in parts]))
    first = np.unique(tests.kind, return_index=True)[1]
    fields = [part.answer.fields for part in parts]
    model, load = joined(fields, [part.joints.size for part in parts], order[first]).values()
    initial = model.initiation.toe.residual
    strength = model.weld.yield_strength
    relaxation = Relaxation(initial, lambda cycle: left_after_yield(initial, strength, cycle), "")
    return model._replace(relaxation=relaxation), load * (1 / tests.stress_range[first])


class Curves:
    """The median S-N curve of each test's joint, for some constants."""

    def __init__(self, constants):
        model, load = _models()
        with np.errstate(all="ignore"):
            lives = model._replace(constants=constants).lives(load * 10**LOG_RANGES).total
        self.tests = steel_series()
        self.log_lives = np.minimum.accumulate(np.log10(lives), axis=0)[:, self.tests.kind]
        self.log_range = np.log10(self.tests.stress_range)

    def median(self, scale=1.0):
        """Each test's life at a factor on its load. Past its ends, a curve goes on straight."""
        place = (self.log_range + np.log10(scale) - LOG_RANGES[0]) / (LOG_RANGES[1] - LOG_RANGES[0])
        row = np.clip(place.astype(int), 0, len(LOG_RANGES) - 2)
        each = np.arange(len(self.log_range))
        low = self.log_lives[row, each]
        high = self.log_lives[row + 1, each]
        return 10 ** (low + (place - row) * (high - low))

    def strength_errors(self):
        """Log of the predicted over the tested range, at the tested life."""
        return _range_at(self.log_lives, np.log10(self.tests.cycles)) - self.log_range

    def deviates(self, spread, groups, cycles):
        """By how many deviations the line lies below the median that gives each test these cycles.

        `groups` are the papers that tested each one's kind of joint.
        """
        is_treated = self.tests.treatment != "none"
        strength_sd = band.strength_sd(spread, is_treated, groups, self.tests.thickness)
        life_sd = band.Band(strength_sd, spread.long_life_sd).life_sd(cycles)
        # Each range of the table is the test's own times the load factor of one line.
        lines = (LOG_RANGES - self.log_range) / strength_sd
        reached = self.log_lives - lines * life_sd
        return (_range_at(reached, np.log10(cycles)) - self.log_range) / strength_sd


def _range_at(log_lives, wanted):
    """The log range at which each column of falling log lives has the wanted one."""
    row = np.clip((log_lives > wanted).sum(axis=0) - 1, 0, len(LOG_RANGES) - 2)
    each = np.arange(len(wanted))
    longer = log_lives[row, each]
    shorter = log_lives[row + 1, each]
    share = (longer - wanted) / np.maximum(longer - shorter, 1e-9)
    return LOG_RANGES[row, 0] + share * (LOG_RANGES[1, 0] - LOG_RANGES[0, 0])
