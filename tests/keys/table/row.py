"""A row of the table of keys, and the needs that many rows share.

Needs are a dict. For each key it holds one value, a tuple of the values that will do, or ABSENT.
The first of a tuple is the one with which the row's key is sure to act.
"""

from enum import Enum, auto
from typing import NamedTuple

ABSENT = None
METHOD = "analysis.method"
TYPE = "joint.type"
CODE = "design_curve.code"
# These two are no keys of a case. scenes.py says what they stand for.
LOAD = "kind of load"
IN_EVENT = "in an event"


class Worse(Enum):
    HIGHER = auto()
    LOWER = auto()
    LATER = auto()  # in the order of the row's values
    NEITHER = auto()


class Cost(Enum):
    PLAIN = auto()
    MESH = auto()  # elastic finite elements
    SIMULATION = auto()  # welding, or plastic finite elements


class Place(Enum):
    """Where the key is written. Each value is what then stands before the key's name."""

    CASE = ""
    EVENT = "load.event."
    SEAM = "model.seam."
    SPECIMENS = "tests."


class Row(NamedTuple):
    """Test values of a key, from the mildest to the worst. A key may have several rows.

    `reason` says why neither way is worse. A key that leaves the life alone `shows_in` a command's
    field or side table. If a row `is_for_its_method`, its direction holds by no other.
    """

    key: str
    values: tuple
    worse: Worse
    needs: dict
    reason: str = ""
    cost: Cost = Cost.PLAIN
    shows_in: tuple[str, str] | None = None
    is_for_its_method: bool = False
    place: Place = Place.CASE

    @property
    def written_key(self):
        if self.place is Place.EVENT:
            return self.place.value + self.key.removeprefix("load.")
        return self.place.value + self.key


def higher(key, values, needs=(), **more):
    return Row(key, values, Worse.HIGHER, dict(needs), **more)


def lower(key, values, needs=(), **more):
    return Row(key, values, Worse.LOWER, dict(needs), **more)


def later(key, values, needs=(), **more):
    return Row(key, values, Worse.LATER, dict(needs), **more)


def neither(key, values, reason, needs=(), **more):
    return Row(key, values, Worse.NEITHER, dict(needs), reason, **more)


def without(*keys):
    return dict.fromkeys(keys, ABSENT)


PLANE_METHODS = ("max-shear", "lohr-ellison", "kandil-brown-miller")
STRAIN_METHODS = ("strain-life", *PLANE_METHODS, "total-life")
NOTCH_METHODS = (*STRAIN_METHODS, "stress-life", "goodman", "gerber", "basquin")
BY_STRAIN = {METHOD: STRAIN_METHODS}
BY_NOTCH = {METHOD: NOTCH_METHODS}
BY_CODE = {METHOD: "design-curve"}
BY_CRACK = {METHOD: "crack-growth"}
BY_ANY_CRACK = {METHOD: ("crack-growth", "total-life")}
BY_RULE = BY_CODE | {CODE: ("iiw", "en-1993", "dnv", "aashto")}
BY_RULE |= without("design_curve.detail", "design_curve.stress_type")
MODELS = "These are other models of the same joint, and none is always the safer."
