"""What is believed of a joint's lives: from a model, and from tests.

With m the model's log life, a test's is m + level + slope (m - centre) + scatter. Level and slope
have normal priors and the scatter a log-normal one. For each of a few values of the scatter the
posterior is normal: exactly for failures, and with run-outs by Minka's expectation propagation.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.roots import solve_bracketed

_DEVIATES = np.linspace(-3, 5, 17)[:, None]  # of the scatter's logarithm


class Scatter(NamedTuple):
    """How the log lives of a series of tests differ from a model's."""

    between_series: float
    slope_mean: float  # by how much one series' lives spread more than predicted
    slope_sd: float
    within_series: float
    within_spread: float  # the standard deviation of its natural logarithm


@dataclass(frozen=True)
class Belief:
    """A mixture of normals. Arrays are by member and joint, after any axes of level and slope."""

    weights: Floats
    scatters: Floats
    means: Floats
    covariances: Floats
    centre: Floats

    @classmethod
    def updated(cls, prior: Scatter, predicted: Floats, measured: Floats, runout: Mask) -> "Belief":
        """After tests, whose `predicted` log lives are by test and joint. Run-outs are censored."""
        distinct, index = np.unique(predicted, axis=1, return_inverse=True)
        scatters = prior.within_series * np.exp(prior.within_spread * _DEVIATES)
        # A run-out far below the others must not decide where the slope turns about.
        centre = distinct[~runout].mean(axis=0) if not runout.all() else distinct.min(axis=0)
        rows = np.array([np.ones_like(distinct), distinct - centre])
        means, covariances, evidence = _propagate(
            prior, rows, measured[:, None] - distinct, runout, scatters
        )
        evidence -= _DEVIATES**2 / 2
        weights = np.exp(evidence - evidence.max(axis=0))
        arrays = weights / weights.sum(axis=0), scatters + 0 * centre, means, covariances, centre
        return cls(*(array[..., index.ravel()] for array in arrays))

    @property
    def level(self) -> Floats:
        return floats((self.weights * self.means[0]).sum(axis=0))

    @property
    def slope(self) -> Floats:
        return floats((self.weights * self.means[1]).sum(axis=0))

    @property
    def slope_sd(self) -> Floats:
        variances = self.covariances[1, 1] + (self.means[1] - self.slope) ** 2
        return floats(np.sqrt((self.weights * variances).sum(axis=0)))

    @property
    def scatter(self) -> Floats:
        return floats((self.weights * self.scatters).sum(axis=0))

    def quantile(self, model: Floats, survival: Numbers) -> Floats:
        """The log life that a further joint reaches with this probability."""
        x = (model - self.centre)[..., None, :]
        (level, both), (_, slope) = self.covariances
        means = self.means[0] + self.means[1] * x
        deviations = np.sqrt(level + 2 * both * x + slope * x**2 + self.scatters**2)
        alone = means - ndtri(survival) * deviations

        def excess(shift: Floats) -> Floats:
            reached = ndtr((means - shift[..., None, :]) / deviations)
            return floats((self.weights * reached).sum(axis=-2) - survival)

        return model + solve_bracketed(excess, alone.min(axis=-2) - 1e-6, alone.max(axis=-2) + 1e-6)


def _propagate(
    prior: Scatter, rows: Floats, misses: Floats, runout: Mask, scatters: Floats
) -> tuple[Floats, Floats, Floats]:
    """The means and covariances of level and slope, and the log evidence, for each scatter.

    Each test acts as a normal factor of some `weight` and `pull`. A failure's is its likelihood;
    a run-out's is adjusted until it has the same effect on the mean and variance as its own.
    """
    precision = np.diag([prior.between_series**-2, prior.slope_sd**-2])
    start = (precision @ [0, prior.slope_mean])[:, None, None]
    misses, censored = misses[:, None], runout[:, None, None]
    weight = np.where(censored, 0, scatters**-2) + 0 * misses
    pull = weight * misses
    for _ in range(500):
        total = np.einsum("itj,ktj,tmj->mjik", rows, rows, weight) + precision
        covariances = np.moveaxis(np.linalg.inv(total), (2, 3), (0, 1))
        pulled = start + np.einsum("itj,tmj->imj", rows, pull)
        means = (covariances * pulled).sum(axis=1)
        mean = np.einsum("itj,imj->tmj", rows, means)
        variance = np.einsum("itj,ikmj,ktj->tmj", rows, covariances, rows)
        # What the prior and all other tests say of this one.
        others_variance = 1 / (1 / variance - weight)
        others_mean = others_variance * (mean / variance - pull)
        spread = np.sqrt(others_variance + scatters**2)
        z = (others_mean - misses) / spread
        density = -(z**2) / 2 - np.log(2 * np.pi) / 2
        hazard = np.exp(density - log_ndtr(z))
        narrowing = hazard * (hazard + z) / spread**2
        new_weight = narrowing / (1 - others_variance * narrowing)
        new_pull = new_weight * others_mean + hazard / spread * (1 + new_weight * others_variance)
        change = censored * (new_pull - pull)
        is_settled = (np.abs(change) * variance).max(axis=(0, 1)) < 1e-9
        if is_settled.all():
            break
        weight, pull = weight + censored * (new_weight - weight) / 2, pull + change / 2
    else:
        means = np.where(is_settled, means, np.nan)
    own = np.where(censored, log_ndtr(z), density - np.log(spread))
    own -= (
        np.log(variance / others_variance) + mean**2 / variance - others_mean**2 / others_variance
    ) / 2
    evidence = own.sum(axis=0) + ((means * pulled).sum(axis=0) - np.linalg.slogdet(total)[1]) / 2
    return means, covariances, evidence
