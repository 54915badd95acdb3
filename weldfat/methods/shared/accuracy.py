"""A method's error on weld tests."""

from typing import NamedTuple


class Accuracy(NamedTuple):
    """The mean (`bias`) and the root mean square of log(predicted / measured).

    The first two are of the life, and the others of the strength. They hold for a typical bead.
    """

    bias: float
    rms: float
    strength_bias: float
    strength_rms: float
