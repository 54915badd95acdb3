"""The parts that the schema is made of: tables, and what is said of each key."""

from collections.abc import Sequence
from math import inf
from typing import Literal, NamedTuple, TypeAlias

from msgspec import Struct

from weldfat.readers.names import Axis

Number = float | None
Numbers = list[float] | None
Text = str | None
Curve = str | list[list[float]] | dict[str, list[float]] | None

# "levels" is a number, or a list with one for each load level. "list" is a list that holds as a
# whole, "points" is a curve, and "events" is an array of tables.
Kind: TypeAlias = Literal["number", "levels", "list", "points", "text", "choice", "path", "events"]

# A larger number is taken for a slip of unit, such as a stress in Pa.
_MOST_STRESS = 2e4  # MPa
_MOST_LENGTH = 2e4  # mm


class Table(Struct, forbid_unknown_fields=True):
    """A table of the case file."""


class Spec(NamedTuple):
    """A key's meaning, unit and limits.

    Values must lie between `low` and `high`; `closed` admits `low` itself. A magnitude outside
    `usual` is refused as a likely slip of unit, and `slip` says what was probably meant.
    A curve has two `axes`. If it `may_be_constant`, it may be given as one number.
    """

    kind: Kind
    description: str
    unit: str = ""
    symbol: str = ""
    low: float = -inf
    high: float = inf
    closed: bool = False
    usual: tuple[float, float] = (0, inf)
    slip: str = ""
    choices: Sequence[str] = ()
    axes: Sequence[Axis] = ()
    may_be_constant: bool = False


def number(
    description: str,
    unit: str = "",
    symbol: str = "",
    *,
    above: float = -inf,
    at_least: float | None = None,
    below: float = inf,
    usual: tuple[float, float] = (0, inf),
    slip: str = "",
    kind: Kind = "number",
) -> Spec:
    """A number, which may be written with a unit."""
    return Spec(
        kind,
        description,
        unit,
        symbol,
        low=above if at_least is None else at_least,
        high=below,
        closed=at_least is not None,
        usual=usual,
        slip=slip,
    )


def stress(description: str, symbol: str = "", kind: Kind = "number", low: float = -inf) -> Spec:
    """A stress of either sign."""
    slip = 'a bare number is in MPa; write the unit if it is another, as in "2.5e8 Pa"'
    return number(
        description, "MPa", symbol, at_least=low, usual=(0, _MOST_STRESS), slip=slip, kind=kind
    )


def strength(description: str, symbol: str, least: float = 130, most: float = 3500) -> Spec:
    """A strength of a steel, which is usually from `least` to `most` MPa."""
    slip = 'a bare number is in MPa; write the unit if it is another, as in "75 ksi"'
    return number(description, "MPa", symbol, above=0, usual=(least, most), slip=slip)


def length(description: str, symbol: str = "", least: float = 0.3) -> Spec:
    """A dimension of the joint, which is usually at `least` so many mm."""
    slip = 'a bare number is in mm; write the unit if it is another, as in "0.01 m"'
    return number(description, "mm", symbol, above=0, usual=(least, _MOST_LENGTH), slip=slip)


def choice(description: str, *choices: str) -> Spec:
    """One of several names."""
    return Spec("choice", description, choices=choices)


def text(description: str, kind: Kind = "text") -> Spec:
    """Free text, or a file's path."""
    return Spec(kind, description)


def points(description: str, x: tuple[str, str], y: tuple[str, str], *choices: str) -> Spec:
    """A curve: a file, or a list of pairs. `x` and `y` are each column's names and its unit.

    The names stand between spaces, the usual one first. `choices` name curves that are built in.
    """
    axes = [Axis(names.split(), unit) for names, unit in (x, y)]
    return Spec("points", description, choices=choices, axes=axes)
