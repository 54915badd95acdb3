"""An assumption as the output gets it, with what is needed to sort and to group it."""

from enum import IntEnum, auto
from typing import NamedTuple


class Topic(IntEnum):
    """What an assumption is about, from the subject that tends to move a life most."""

    ROOT = auto()
    CLASS = auto()
    RESIDUAL_STRESS = auto()
    MISALIGNMENT = auto()
    NOTCH = auto()
    BEAD = auto()
    THICKNESS = auto()
    OTHER = auto()


class Assumption(NamedTuple):
    """Either a sentence, or the value that was taken for a `key`.

    For a key, `text` is the reason, and `value` is None if the joints differ in it.
    """

    topic: Topic
    text: str
    key: str = ""
    value: str | None = None
