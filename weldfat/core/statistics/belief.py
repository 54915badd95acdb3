"""What is believed of a joint's lives: from a model, and from tests.

With m the model's log life, a test's is m + level + slope (m - centre) + scatter. Level and slope
have normal priors and the scatter a log-normal one. For each of a few values of the scatter the
posterior is normal: exactly for failures, and with run-outs by Minka's expectation propagation.

Each of those values is called a member. In `einsum`, t is the test, m the member and j the joint,
while i and k run over level and slope.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.roots import solve_bracketed
from weldfat.core.statistics.normal import log_density

# The logarithm of each member's scatter, in standard deviations of its prior.
_DEVIATES = np.linspace(-3, 5, 17)[:, None]
_MOST_ROUNDS = 500
_SETTLED = 1e-9  # The change in a log life below which the propagation has converged.
_BRACKET_MARGIN = 1e-6  # It keeps a root within its bracket where all members agree.


class Scatter(NamedTuple):
    """How the log lives of a series of tests differ from a model's.

    `between_series` is the standard deviation of the level. The slope says by how much one series'
    lives spread more than predicted. `within_series` is the median of the scatter, and
    `within_spread` the standard deviation of its natural logarithm.
    """

    between_series: float
    slope_mean: float
    slope_sd: float
    within_series: float
    within_spread: float


@dataclass(frozen=True)
class Belief:
    """A mixture of normal distributions of level and slope.

    `weights` and `scatters` are by member and joint. Before those axes, `means` has one for level
    and slope, and `covariances` has two. `centre` is by joint.
    """

    weights: Floats
    scatters: Floats
    means: Floats
    covariances: Floats
    centre: Floats

    @classmethod
    def updated(cls, prior: Scatter, predicted: Floats, measured: Floats, runout: Mask) -> "Belief":
        """The belief after some tests, of which the run-outs are censored.

        The `predicted` log lives are by test and joint, and the `measured` ones by test.
        """
        # Joints with the same predictions are solved once.
        distinct, index = np.unique(predicted, axis=1, return_inverse=True)
        of_joint = index.ravel()
        # A run-out far below the others must not decide where the slope turns about.
        centre = distinct.min(axis=0) if runout.all() else distinct[~runout].mean(axis=0)
        rows = np.array([np.ones_like(distinct), distinct - centre])
        misses = measured[:, None] - distinct
        scatters = prior.within_series * np.exp(prior.within_spread * _DEVIATES)
        means, covariances, log_evidence = _propagate(prior, rows, misses, runout, scatters)

        log_weights = log_evidence - _DEVIATES**2 / 2
        weights = np.exp(log_weights - log_weights.max(axis=0))
        weights = weights / weights.sum(axis=0)
        scatters = np.where(np.isfinite(centre), scatters, np.nan)
        return cls(
            weights=weights[..., of_joint],
            scatters=scatters[..., of_joint],
            means=means[..., of_joint],
            covariances=covariances[..., of_joint],
            centre=centre[..., of_joint],
        )

    def _expected(self, by_member: Floats) -> Floats:
        return floats((self.weights * by_member).sum(axis=0))

    @property
    def level(self) -> Floats:
        return self._expected(self.means[0])

    @property
    def slope(self) -> Floats:
        return self._expected(self.means[1])

    @property
    def slope_sd(self) -> Floats:
        variances = self.covariances[1, 1] + (self.means[1] - self.slope) ** 2
        return np.sqrt(self._expected(variances))

    @property
    def scatter(self) -> Floats:
        return self._expected(self.scatters)

    def quantile(self, model: Floats, survival: Numbers) -> Floats:
        """The log life that a further joint reaches with this probability, given the model's."""
        x = (model - self.centre)[..., None, :]
        level, slope = self.means
        level_variance = self.covariances[0, 0]
        covariance = self.covariances[0, 1]
        slope_variance = self.covariances[1, 1]
        means = level + slope * x
        line_variance = level_variance + 2 * covariance * x + slope_variance * x**2
        deviations = np.sqrt(line_variance + self.scatters**2)

        def excess(shift: Floats) -> Floats:
            reached = ndtr((means - shift[..., None, :]) / deviations)
            return floats((self.weights * reached).sum(axis=-2) - survival)

        # The mixture's quantile lies among those of its members.
        by_member = means - ndtri(survival) * deviations
        lowest = by_member.min(axis=-2) - _BRACKET_MARGIN
        highest = by_member.max(axis=-2) + _BRACKET_MARGIN
        return model + solve_bracketed(excess, lowest, highest)


class _Posterior(NamedTuple):
    """Each member's distribution of level and slope, and its log evidence but for a constant."""

    means: Floats
    covariances: Floats
    log_evidence: Floats


def _propagate(
    prior: Scatter, rows: Floats, misses: Floats, runout: Mask, scatters: Floats
) -> _Posterior:
    """The posterior for each scatter. Its means are NaN where the propagation does not settle.

    `rows` are the factors on level and slope, by those two, test and joint. `misses` are the
    measured log lives less the predicted ones, by test and joint.

    Each test acts as a normal factor with a `weight`, which is one over its variance, and a `pull`,
    which is its weight times its mean. A failure's factor is its likelihood. A run-out's is
    adjusted until it has the same effect on the mean and variance as its own likelihood has.
    """
    prior_precision = np.diag([prior.between_series**-2, prior.slope_sd**-2])
    prior_pull = (prior_precision @ [0, prior.slope_mean])[:, None, None]
    # From here on, arrays of the tests are by test, member and joint.
    misses = misses[:, None]
    is_runout = runout[:, None, None]
    weight = np.where(is_runout, 0, scatters**-2)
    weight = np.where(np.isfinite(misses), weight, np.nan)
    pull = weight * misses

    for _ in range(_MOST_ROUNDS):
        # This is what the prior and all the factors say of level and slope, and so of each test.
        precision = np.einsum("itj,ktj,tmj->mjik", rows, rows, weight) + prior_precision
        covariances = np.moveaxis(np.linalg.inv(precision), (2, 3), (0, 1))
        total_pull = prior_pull + np.einsum("itj,tmj->imj", rows, pull)
        means = (covariances * total_pull).sum(axis=1)
        mean = np.einsum("itj,imj->tmj", rows, means)
        variance = np.einsum("itj,ikmj,ktj->tmj", rows, covariances, rows)

        # This is what they say of each test without its own factor.
        others_variance = 1 / (1 / variance - weight)
        others_mean = others_variance * (mean / variance - pull)
        spread = np.sqrt(others_variance + scatters**2)
        z = (others_mean - misses) / spread

        # This factor has the same effect as knowing that the test outlasted its cycles.
        log_survival = log_ndtr(z)
        hazard = np.exp(log_density(z) - log_survival)
        narrowing = hazard * (hazard + z) / spread**2
        new_weight = narrowing / (1 - others_variance * narrowing)
        new_pull = new_weight * others_mean + hazard / spread * (1 + new_weight * others_variance)

        weight_change = np.where(is_runout, new_weight - weight, 0.0)
        pull_change = np.where(is_runout, new_pull - pull, 0.0)
        is_settled = (np.abs(pull_change) * variance).max(axis=(0, 1)) < _SETTLED
        if is_settled.all():
            break
        # All factors change at once, so each takes half its step.
        weight = weight + weight_change / 2
        pull = pull + pull_change / 2
    else:
        means = np.where(is_settled, means, np.nan)

    # Each test adds its likelihood given the others, less what its normal factor stands for.
    log_likelihood = np.where(is_runout, log_survival, log_density(z) - np.log(spread))
    log_narrowing = np.log(variance / others_variance)
    of_factor = (log_narrowing + mean**2 / variance - others_mean**2 / others_variance) / 2
    _, log_determinant = np.linalg.slogdet(precision)
    of_normal = ((means * total_pull).sum(axis=0) - log_determinant) / 2
    log_evidence = (log_likelihood - of_factor).sum(axis=0) + of_normal
    return _Posterior(means, covariances, log_evidence)
