"""The worksheet of one calculation: it hands out the case's values and records what is done."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, Concatenate, NoReturn, ParamSpec, TypeVar, cast

import numpy as np

from weldfat.assumptions import Topic
from weldfat.case.joints import Joints
from weldfat.case.keys import DEFAULTS, KEYS, TABLES
from weldfat.case.values import FileColumn, Pairs, Value
from weldfat.core.arrays import Floats, Mask, Numbers, Objects, floats
from weldfat.core.loading.view import FRONT, Side
from weldfat.errors import located
from weldfat.results import Message, Origin, Step
from weldfat.worksheet.remarks import Kind, Lack, Refusal, Regroup, Rejection, Remark, Taken

if TYPE_CHECKING:
    from weldfat.readers.points import Points

Found = TypeVar("Found")
Which = ParamSpec("Which")
NAMING_KEYS = ("name", "version")  # they describe the case, and no calculation asks for them
_LASTING: set[object] = set()  # the functions whose answer does not depend on the residual stress


class Worksheet:
    """The values of joints that are solved together, and a record of what is done with them.

    The steps, labels, definitions and remarks are written for the output. No calculation reads
    them back.
    """

    def __init__(self, joints: Joints) -> None:
        self.joints = joints
        self.size = joints.size
        self.side = FRONT  # from which the toe sees the load
        self.assumes_steel = False  # a method whose error was measured without a strength, too
        self.found: dict[tuple[Any, ...], Any] = {}  # by `once`
        self.used: set[str] = set()
        self.choices: dict[str, str] = {}  # the used keys whose value is a word
        self.filled: dict[str, Value] = {}  # defaults and estimates, by key, for `resolve`
        self.origins: dict[str, Origin] = {}  # of each key's number that the working shows
        self.other_readings: list[str] = []  # of statements that can be read in two ways
        self.steps: dict[str, Step] = {}
        self.steps_before_load: set[str] = set()
        self.labels: dict[str, Objects] = {}  # fields that are text
        self.definitions: dict[str, str] = {}  # of the functions that formulas name
        self.remarks: list[Remark] = []
        self.tables: dict[str, Callable[[int], Mapping[str, Any]]] = {}  # each joint's columns

    def has(self, key: str) -> bool:
        """Whether the case gives this key, or any key of this table."""
        values = self.joints.values
        if key in KEYS:
            return key in values
        assert key in TABLES, key
        return any(name.startswith(f"{key}.") for name in values)

    def value(self, key: str) -> Value:
        """A key's value or default, as the case holds it."""
        self.used.add(key)
        if key in self.joints.values:
            return self.joints.values[key]
        if key not in DEFAULTS:
            spec = KEYS[key]
            choices = f"give one of {', '.join(spec.choices)}"
            self.lack(key, choices if spec.choices else f"give it ({spec.description})")
        self.filled[key] = DEFAULTS[key]
        return self.filled[key]

    def peek(self, key: str) -> Value | None:
        """A stated value, for a check or a warning. That does not count as using it."""
        return self.joints.values[key] if self.has(key) else None

    def unused(self) -> list[str]:
        """The keys that the case states, and that nothing has asked for."""
        return [key for key in self.joints.values if key not in {*self.used, *NAMING_KEYS}]

    def varied(self, changes: Mapping[str, Value | None]) -> "Worksheet":
        """A new worksheet for the same joints, with some keys changed, or removed by None."""
        changed = {**self.joints.values, **changes}
        values = {key: value for key, value in changed.items() if value is not None}
        other = Worksheet(self.joints._replace(values=values))
        other.assumes_steel = self.assumes_steel
        other.side = self.side
        if changes and all(key.startswith("residual_stress.") for key in changes):
            other.found = {key: found for key, found in self.found.items() if key[0] in _LASTING}
        return other

    def on(self, side: Side) -> "Worksheet":
        """A copy with all that is recorded so far, to go on with for the toe on another side."""
        other = copy(self)
        for name, records in vars(self).items():
            if isinstance(records, dict | list | set):
                setattr(other, name, records.copy())
        other.side = side
        return other

    def take_over(self, other: "Worksheet") -> None:
        """Go on with the records of such a copy, in place of this worksheet's own."""
        vars(self).update(vars(other))

    def number(self, key: str) -> Floats:
        """A key's value or default for each joint, recorded as a step."""
        values = self.spread(floats(self.value(key)))
        spec = KEYS[key]
        if spec.symbol:
            origin: Origin = "given" if self.has(key) else "default"
            self.origins[key] = origin
            self.step(step_name(key), spec.symbol, values, spec.unit, origin=origin)
        return values

    def numbers(self, key: str) -> Floats:
        """A key that holds a list."""
        return floats(self.value(key))

    def choice(self, key: str) -> str:
        """A key that holds a word."""
        self.choices[key] = str(self.value(key))
        return self.choices[key]

    def points(self, key: str) -> "Points":
        """A key that holds a curve: typed in, or in a file."""
        from weldfat.readers.points import Points, read_points

        value = self.value(key)
        if isinstance(value, Pairs):
            return Points(floats(value.x), floats(value.y), value.y_name)
        with located(key):
            points = read_points(*self.file_column(key), KEYS[key].axes)
        self.pass_on(key, points.notes)
        return points

    def file_column(self, key: str) -> tuple[Path, str | None]:
        """The file that holds a key's curve, and its column if the case names one."""
        path = self.path(key)
        value = self.value(key)
        if isinstance(value, FileColumn):
            return value.file, value.column
        return path, None

    def pass_on(self, key: str, notes: Sequence[Message]) -> None:
        """What a reader says of a key's file."""
        for note in notes:
            if note.kind == "note":
                self.note(f"{key}: {note.text}")
            else:
                self.warn(True, f"{key}: {note.text}")

    def path(self, key: str) -> Path:
        return Path(self.choice(key))

    def spread(self, values: Numbers) -> Floats:
        """One value for each joint."""
        values = floats(values)
        return values if values.shape == (self.size,) else np.broadcast_to(values, self.size)

    def step(
        self,
        name: str,
        symbol: str,
        values: Numbers,
        unit: str = "",
        formula: str = "",
        source: str = "",
        origin: Origin = "computed",
    ) -> Floats:
        """Record one line of the calculation, and return its values."""
        values = self.spread(values)
        unit = "" if unit == "fraction" else unit
        self.steps[name] = Step(name, symbol, values, unit, origin, formula, source)
        return values

    def rename_step(self, name: str, new_name: str, symbol: str = "") -> None:
        """Free a step's name and symbol for another value. The step keeps its place."""
        steps = list(self.steps.values())
        self.steps.clear()  # in place, since a worksheet that was taken over shares them
        for step in steps:
            if step.name == name:
                step = step._replace(name=new_name, symbol=symbol or step.symbol)
            self.steps[step.name] = step

    def drop_formula(self, name: str, source: str) -> None:
        """Give a step these words in place of a formula that does not hold for it."""
        self.steps[name] = self.steps[name]._replace(formula="", source=source)

    def symbol(self, name: str) -> str:
        """What a formula calls the step of this name."""
        return self.steps[name].symbol

    def turn_to_load(self) -> None:
        """The working shows each step from here on once for each load level."""
        self.steps_before_load = set(self.steps)

    @contextmanager
    def without_working(self) -> Iterator[None]:
        """The steps that are recorded within the block are dropped at its end."""
        before = dict(self.steps)
        yield
        self.steps = before

    def define(self, function: str, meaning: str) -> None:
        """Say what a function in the formulas stands for."""
        self.definitions[function] = meaning

    def label(self, name: str, texts: Objects) -> None:
        """Record a field that is text, for each joint or once for all."""
        self.labels[name] = texts

    def offer_table(self, name: str, columns: Callable[[int], Mapping[str, Any]]) -> None:
        """Offer a side table. `columns` makes it for one joint, if the output asks."""
        self.tables[name] = columns

    def derive(
        self,
        key: str,
        values: Numbers,
        formula: str = "",
        source: str = "",
        origin: Origin = "computed",
    ) -> Floats:
        """Record the value found for a key that the case could have given."""
        spec = KEYS[key]
        values = self.step(step_name(key), spec.symbol, values, spec.unit, formula, source, origin)
        self.filled[key] = values
        self.origins[key] = origin
        return values

    def fill_curve(self, key: str, x: Floats, y: Floats) -> None:
        """Keep a computed curve for `resolve`, in place of the request for it."""
        self.filled[key] = Pairs(tuple(x.tolist()), tuple(y.tolist()), KEYS[key].axes[1].names[0])

    def assume(
        self, key: str, values: Numbers, reason: str, formula: str = "", origin: Origin = "assumed"
    ) -> Floats:
        """Like `derive`, for a value that the output has to list among the assumptions."""
        values = self.derive(key, values, formula, reason, origin)
        unit = self.steps[step_name(key)].unit
        self._take(Taken(key, f"{{:.4g}} {unit}".rstrip(), reason), values)
        return values

    def assume_choice(self, key: str, choice: str, reason: str) -> None:
        """List among the assumptions the word that was taken for a key."""
        self._take(Taken(key, choice, reason))

    def _take(self, taken: Taken, *values: Numbers) -> None:
        remark = self._remark(Kind.ASSUMPTION, True, taken.template, values)
        self._add(remark._replace(topic=taken.topic, taken=taken))

    def note(self, template: str, *values: Numbers, topic: Topic = Topic.OTHER) -> None:
        """List an assumption in the output. `template` is formatted with each joint's `values`."""
        self._add(self._remark(Kind.ASSUMPTION, True, template, values)._replace(topic=topic))

    def note_unused(self, method: str) -> None:
        """List the stated keys that the method has not asked for, once it has finished."""
        unused = self.unused()
        if unused:
            words = f"not used by {method}: {', '.join(unused)}"
            self._add(self._remark(Kind.UNUSED_KEYS, True, words, ()))

    def warn(self, where: Mask | bool, template: str, *values: Numbers) -> None:
        """Add a warning to the joints in `where`. `template` is formatted with their `values`."""
        if np.any(where):
            self._add(self._remark(Kind.WARNING, where, template, values))

    def adopt_remarks(self, one_joint: "Worksheet", place: str) -> None:
        """Say of all these joints what was said on the worksheet of one `place`, as an event."""
        self.other_readings += [f"{words} in {place}" for words in one_joint.other_readings]
        for remark in one_joint.remarks:
            words = f"{place}: {remark.first_text()}"
            self._add(self._remark(remark.kind, True, words, ())._replace(topic=remark.topic))

    def adopt_warnings(self, other: "Worksheet", prefix: str) -> None:
        """Give the warnings of another worksheet of these joints, unless this one has them too."""
        for remark in other.remarks:
            if remark.kind is Kind.WARNING and not self._has_said(remark):
                self._add(remark._replace(template=prefix + remark.template))

    def reject(self, where: Mask | bool, key: str, template: str, *values: Numbers) -> None:
        """End the calculation of the joints in `where` with an error; the others go on."""
        if np.any(where):
            raise Rejection(self._remark(Kind.ERROR, where, f"{key}: {template}", values))

    def decline(self, where: Mask | bool, key: str, fault: str) -> None:
        """End the joints that this method is not made for. `--method all` then leaves it out."""
        if self.holds_for_all(where):
            raise Lack(f"{key}: {fault}")

    def refuse(self, where: Mask | bool, key: str, fault: str) -> None:
        """End the joints whose load or service is beyond this method.

        What it cannot judge may be what makes them fail, so `--method all` gives them no pass.
        """
        if self.holds_for_all(where):
            raise Refusal(f"{key}: {fault}")

    def holds_for_all(self, where: Mask | bool) -> bool:
        """Whether this holds for every joint, or for none. Joints that differ are solved apart."""
        if np.any(where) and not np.all(where):
            raise Regroup(np.asarray(where).astype(int))
        return bool(np.any(where))

    def takes_other_reading(self, where: Mask | bool, words: str) -> bool:
        """Say that the case can be read in a second, harsher way for the joints in `where`.

        The life is that of the first reading. A joint that passes is calculated again, and keeps
        its pass only if the other reading meets the requirement too. This returns True in that
        second calculation. `words` complete the sentence "the life ... is only 1,000 cycles".
        """
        if not self.holds_for_all(where):
            return False
        if words not in self.other_readings:
            self.other_readings.append(words)
        return self.joints.is_other_reading

    def lack(self, key: str, advice: str) -> NoReturn:
        """End the calculation because the case does not give what it needs."""
        raise Lack(f"{key} is missing: {advice}")

    def _remark(
        self, kind: Kind, where: Mask | bool, template: str, values: Sequence[Numbers]
    ) -> Remark:
        index = np.flatnonzero(np.broadcast_to(where, self.size))
        return Remark(kind, index, template, [self.spread(column)[index] for column in values])

    def _has_said(self, remark: Remark) -> bool:
        return any(own.template == remark.template for own in self.remarks)

    def _add(self, remark: Remark) -> None:
        """A thing is said once, however often the calculation comes to it."""
        if not self._has_said(remark):
            self.remarks.append(remark)


def step_name(key: str) -> str:
    """The name of a key's step, and of its field in the output."""
    return "residual_stress" if key == "residual_stress.initial" else key.rpartition(".")[2]


def once(
    find: Callable[Concatenate[Worksheet, Which], Found],
) -> Callable[Concatenate[Worksheet, Which], Found]:
    """Makes a function find its answer once for each worksheet, and set of other arguments."""

    @wraps(find)
    def found(sheet: Worksheet, /, *which: Which.args, **named: Which.kwargs) -> Found:
        key = (find, *which, *named.items())
        if key not in sheet.found:
            sheet.found[key] = find(sheet, *which, **named)
        return cast(Found, sheet.found[key])

    return found


def whatever_the_residual_stress(
    find: Callable[Concatenate[Worksheet, Which], Found],
) -> Callable[Concatenate[Worksheet, Which], Found]:
    """Like `once`, and the answer holds on a worksheet that is varied in residual stress alone."""
    _LASTING.add(find)
    return once(find)
