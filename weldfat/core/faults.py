"""The ways in which a solver can find no answer."""

from enum import Enum, auto


class Fault(Enum):
    NO_MESH = auto()
    INVERTED_ELEMENT = auto()
    SINGULAR = auto()
    NO_EQUILIBRIUM = auto()
    RESIDUAL_TOO_HIGH = auto()
    NO_BALANCED_FIELD = auto()
    PROBE_OUTSIDE = auto()
    SOURCE_TOO_SMALL = auto()
    NO_COOLING = auto()
    NO_TEMPERATURES = auto()
    SINGULAR_WELD = auto()
    NO_WELD_STRESS = auto()
    SHORT_PATH = auto()
    SHORT_PROFILE = auto()
    NO_CONTOUR = auto()
    NO_TOE = auto()
    ONE_LEVEL = auto()
    FEW_FAILURES = auto()
    FLAT_LINE = auto()
    NO_FIT = auto()
    TWO_FAILURES = auto()


class Unsolved(ArithmeticError):
    """A solver found no answer. The arguments are a `Fault` and the figures that go with it."""
