"""Which key of the case each column of a table sets.

Some bare keys are also everyday names for a column of notes or results, such as `code` or `shape`.
Such a column is the key wherever the run has that key's table, so that it cannot be lost.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from weldfat.case.keys import KEYS, SPECIMEN_TABLES, bare_name, find_key, table_of
from weldfat.case.values import Events, Value
from weldfat.errors import InputError
from weldfat.readers.names import closest, normal_name

# These words are keys in every run, although a column of notes may be called so too.
_ALWAYS_KEYS = ("environment", "metal", "inspection", "backing", "fabrication", "consequence")
# These are keys where the run has their table, or where a cell names one of their choices.
_CHOICE_WORDS = ("code", "edges", "level", "model", "source")
# These are keys only where the run has their table.
_TABLE_WORDS = ("cycles", "event", "phase", "seam", "shape", "spacing")
# These are never keys, although they sound like some.
_LABELS = ("cycle", "section")
# The names that only the tables of an array have, each with its array. No column can set them.
_INNER_NAMES = {
    "repeats": "load.event",
    "points": "model.seam",
    "near": "model.seam",
    "toward": "model.seam",
    "step": "model.load",
    "max_factor": "model.load",
    "min_factor": "model.load",
}
_SAMPLED_CELLS = 1000  # of a column, in which a choice is looked for


class Stated(NamedTuple):
    """The keys that a run gives outside its table.

    `inner` has, for each array of tables such as load.event, the keys within its tables.
    """

    keys: Collection[str] = ()
    inner: Mapping[str, Collection[str]] = {}

    @classmethod
    def of(cls, sources: Sequence[Mapping[str, Value | None]]) -> "Stated":
        """From the values of each case, and those of the command line."""
        keys: set[str] = set()
        inner: dict[str, set[str]] = {}
        for values in sources:
            for key, value in values.items():
                if value is not None:
                    keys.add(key)
                if isinstance(value, Events):
                    for entry in value.each:
                        inner.setdefault(key, set()).update(entry.values)
        return cls(keys, inner)

    def with_keys(self, more: Collection[str]) -> "Stated":
        return self._replace(keys={*self.keys, *more})

    def has_table_of(self, key: str) -> bool:
        """Whether the run gives any key of this key's table. An array is a table of its own."""
        if KEYS[key].kind == "events":
            return key in self.keys
        start = f"{table_of(key)}."
        for names in (self.keys, *self.inner.values()):
            if any(name.startswith(start) for name in names):
                return True
        return False


def is_label(name: str) -> bool:
    """Whether a column of this name is usually one of results or notes."""
    return normal_name(name) in (*_TABLE_WORDS, *_LABELS)


def is_everyday_word(name: str) -> bool:
    """Whether a column of this name may be one of notes, although a key is called so."""
    return normal_name(name) in (*_ALWAYS_KEYS, *_CHOICE_WORDS, *_TABLE_WORDS)


def how_to_pass_through(name: str) -> str:
    return f"If the column only holds notes, rename it, for example to my_{normal_name(name)}"


def evident_key(name: str, cells: Sequence[str]) -> str | None:
    """The key that a column is, whichever tables the run has."""
    if is_label(name):
        return None
    key = find_key(name)
    if key and normal_name(name) in _CHOICE_WORDS and not _names_a_choice(key, cells):
        return None
    return key


def column_key(name: str, cells: Sequence[str], stated: Stated) -> str | None:
    """The key that a column sets in this run, or None if it passes through."""
    plain = normal_name(name)
    key = evident_key(name, cells)
    if key is None and is_everyday_word(name):
        key = _key_of_stated_table(plain, stated)
    elif plain == "file":
        key = _key_of_stated_table(plain, stated) or key

    array = _INNER_NAMES.get(bare_name(plain))
    if key is not None and KEYS[key].kind == "events":
        array = key
    if array is not None and (array == key or array in stated.keys):
        raise InputError(
            f"a column cannot change [[{array}]]; do that in the case file. "
            f"{how_to_pass_through(bare_name(plain))}"
        )
    return key


def _key_of_stated_table(name: str, stated: Stated) -> str | None:
    """The one key of this bare name whose table the run has."""
    keys = [key for key in KEYS if bare_name(key) == name and stated.has_table_of(key)]
    if keys and name == "cycles":  # it is as likely a life that was required, tested or calculated
        keys.append("load.required_cycles")
    if len(keys) > 1:
        raise InputError(
            f"could mean {' or '.join(keys)}; write the one you mean. {how_to_pass_through(name)}"
        )
    return keys[0] if keys else None


def _names_a_choice(key: str, cells: Sequence[str]) -> bool:
    """Whether any of a column's first cells resembles one of the key's choices."""
    words = {normal_name(cell).replace("_", "-") for cell in cells[:_SAMPLED_CELLS]}
    return any(closest(word, KEYS[key].choices) for word in words)


def doubts(name: str, key: str, stated: Stated, columns: Collection[str]) -> Iterator[str]:
    """Warnings where a column sets `key`, and may have been meant for another of its name.

    `stated` is what the run gives outside the table, and `columns` has the keys of all columns.
    """
    if key == "name":
        return
    plain = normal_name(name)
    is_bare = "." not in plain
    if is_bare and key not in stated.keys:
        for other in sorted(stated.keys):
            is_namesake = bare_name(other) == plain and KEYS[other].kind == KEYS[key].kind
            if is_namesake and other not in columns and not other.startswith(SPECIMEN_TABLES):
                yield f"sets {key}, and leaves {other} as it is; write in full the key you mean"
    for array, names in stated.inner.items():
        if key in names or bare_name(key) in names:
            yield f"sets {key}, but each [[{array}]] keeps its own {bare_name(key)}"
