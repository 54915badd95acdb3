"""The normal distribution, without the start-up time of scipy."""

from statistics import NormalDist

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats


def normal_quantile(probability: Numbers) -> Floats:
    """The value that a standard normal variable stays below with this probability."""
    distinct, index = np.unique(probability, return_inverse=True)
    quantiles = floats([NormalDist().inv_cdf(value) for value in distinct.tolist()])
    return quantiles[index]


def log_density(z: Floats) -> Floats:
    """The natural logarithm of the standard normal density."""
    return floats(-(z**2) / 2 - np.log(2 * np.pi) / 2)
