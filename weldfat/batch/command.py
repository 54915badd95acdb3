"""What a batch asks of a command, and what the command answers."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from weldfat.case.joints import Joints
from weldfat.results import MeshField, Step
from weldfat.worksheet.sheet import Worksheet


class Answer(NamedTuple):
    """A command's fields, each an array or one value for all, and its load-dependent steps."""

    fields: Mapping[str, Any]
    title: str = ""
    load_steps: Sequence[Step] = ()
    tables: Mapping[str, Callable[[int], Mapping[str, Any]]] = {}  # each joint's columns, by name
    mesh: Callable[[], MeshField] | None = None  # of the first joint


class Part(NamedTuple):
    """The outcome for some joints: an answer with its worksheet, or an error for each joint.

    `skipped` marks a method that `all` left out, for the reason in `error`. `unasked` marks one
    that ran as one of `all`. A part that `is_repeat` replaces the record of a seam's point, and one
    that `is_worst` gives the seam its working.
    """

    joints: Joints
    method: str | None = None
    sheet: Worksheet | None = None
    answer: Answer | None = None
    error: Any = None
    skipped: bool = False
    unasked: bool = False
    is_repeat: bool = False
    is_worst: bool = False


class Command(NamedTuple):
    """`fields` are in every record, even one with an error; `expand` gives one element each."""

    calculate: Callable[[Worksheet], Answer]
    fields: Sequence[str]
    expand: Callable[[Joints], Joints] = lambda joints: joints
    by_method: bool = False
    takes_seams: bool = False
    gives_lives: bool = False
