"""What a batch asks of a command, and what the command answers."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from weldfat.case.joints import Joints
from weldfat.core.arrays import Mask
from weldfat.results import MeshField, Step
from weldfat.worksheet.sheet import Worksheet


class Answer(NamedTuple):
    """A command's fields, each an array or one value for all, and its load-dependent steps."""

    fields: Mapping[str, Any]
    title: str = ""
    load_steps: Sequence[Step] = ()
    tables: Mapping[str, Callable[[int], Mapping[str, Any]]] = {}  # each joint's columns, by name
    mesh: Callable[[], MeshField] | None = None  # of the first joint
    counts_among_all: Mask | bool = True  # its verdict counts under `--method all`


class Part(NamedTuple):
    """The outcome for some joints: an answer with its worksheet, or an error for each joint.

    `error` is one text for all these joints, or an array with one for each.
    """

    joints: Joints
    method: str | None = None
    sheet: Worksheet | None = None
    answer: Answer | None = None
    error: Any = None
    skipped: bool = False  # `--method all` leaves the method out, for the reason in `error`
    refused: bool = False  # it refuses the joint, or the case relies on it, so there is no pass
    unasked: bool = False  # the method ran as one of `all`
    is_repeat: bool = False  # it replaces the earlier record of a seam's point
    is_worst: bool = False  # it gives its seam the working


class Command(NamedTuple):
    """A calculation on a worksheet, and how a batch is to run it."""

    calculate: Callable[[Worksheet], Answer]
    fields: Sequence[str]  # those that every record has, even one with an error
    expand: Callable[[Joints], Joints] = lambda joints: joints  # to one element for each record
    by_method: bool = False  # it runs once for each life method
    takes_seams: bool = False
    gives_lives: bool = False  # its records get a verdict
    # It adds to a group's parts what needs all of them. It is given the methods that were named.
    conclude: Callable[[Joints, Sequence[str], list[Part]], list[Part]] | None = None
