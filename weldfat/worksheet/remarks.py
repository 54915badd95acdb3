"""What a calculation says of some of its joints, or ends them with."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from weldfat.assumptions import Assumption, Topic
from weldfat.core.arrays import Floats, Ints, Objects
from weldfat.errors import InputError

_MOST_LISTED = 100  # wordings of one assumption, where its figures differ from joint to joint
# The first entry that a key starts with gives its topic.
_TOPICS = {
    "design_curve.root_detail": Topic.ROOT,
    "design_curve.detail": Topic.CLASS,
    "design_curve.shear_detail": Topic.CLASS,
    "design_curve.thickness_exponent": Topic.THICKNESS,
    "residual_stress.": Topic.RESIDUAL_STRESS,
    "joint.profile_smoothing": Topic.OTHER,
    "joint.critical_distance": Topic.OTHER,
    "joint.": Topic.BEAD,
}


class Kind(Enum):
    ASSUMPTION = auto()
    UNUSED_KEYS = auto()  # the records list them among the assumptions
    WARNING = auto()
    ERROR = auto()


class Taken(NamedTuple):
    """The value that was taken for a key, as a template for its words, and the reason."""

    key: str
    value: str
    reason: str

    @property
    def template(self) -> str:
        return f"{self.key} = {self.value} ({self.reason})"

    @property
    def topic(self) -> Topic:
        for start, topic in _TOPICS.items():
            if self.key.startswith(start):
                return topic
        return Topic.OTHER


class Remark(NamedTuple):
    """Something said of some joints, in words that take one number from each of `values`."""

    kind: Kind
    joints: Ints
    template: str
    values: Sequence[Floats] = ()
    topic: Topic = Topic.OTHER
    taken: Taken | None = None

    @property
    def is_same_for_all(self) -> bool:
        return all((column == column[0]).all() for column in self.values)

    def first_text(self) -> str:
        """The words for the first of the joints."""
        return self._filled(self.template)

    def texts(self) -> Objects | str:
        """The words for each joint, or once if they are the same for all."""
        if self.is_same_for_all:
            return self.first_text()
        texts = map(self.template.format, *(column.tolist() for column in self.values))
        return np.fromiter(texts, dtype=object, count=len(self.joints))

    def as_assumptions(self) -> list[Assumption]:
        """The remark as the screen lists it."""
        if self.taken:
            value = self._filled(self.taken.value) if self.is_same_for_all else None
            return [Assumption(self.topic, self.taken.reason, self.taken.key, value)]
        texts = self.texts()
        distinct = [texts] if isinstance(texts, str) else list(dict.fromkeys(texts))
        return [Assumption(self.topic, text) for text in distinct[:_MOST_LISTED]]

    def _filled(self, template: str) -> str:
        if not self.values:
            return template
        return template.format(*(column[0] for column in self.values))


class Rejection(Exception):
    """Some of the joints cannot be calculated. The calculation starts again without them."""

    def __init__(self, remark: Remark) -> None:
        self.remark = remark


class Lack(InputError):
    """The case lacks what this method needs, or is not of its kind. Another method may do."""


class Refusal(InputError):
    """The joint's load or service is beyond what this method can judge."""


class Regroup(Exception):
    """The joints cannot be calculated as one. Those with the same label start again together."""

    def __init__(self, labels: Ints) -> None:
        self.labels = labels
