"""Draws a case around one row of the table, with several other keys beside it."""

from typing import NamedTuple

from tests.keys import scenes
from tests.keys.table import OWN_ROWS
from tests.keys.table.row import ABSENT, IN_EVENT, LOAD, METHOD, Cost, Place, Row

MOST_OTHER_KEYS = 5
_TRIES_FOR_EACH = 6  # many keys do not fit beside those that are there
_SHARE_OF_ANY_METHOD = 0.2  # of the rows, which then stand beside a method that may not use them
_OTHERS = [row for row in OWN_ROWS if row.cost is Cost.PLAIN and row.key not in scenes.DIMENSIONS]
_TIMES = ("load.duration", "load.frequency")
_OF_THE_WHOLE_LOAD = ("load.required", "load.event", *_TIMES)
_SECOND_EVENT = {"name": "idling", "repeats": 30, "stress_range": 60, "stress_ratio": 0.1}


class Trial(NamedTuple):
    """A case by dotted key, less the row's key, and a milder and a worse value for that.

    `optional` are the keys that the row does not need. `seed` is for what a property draws itself.
    """

    row: Row
    rest: dict
    mild: object
    worse: object
    optional: tuple = ()
    seed: int = 0

    @property
    def key(self):
        return self.row.written_key

    def case(self, value):
        return self.rest | {self.key: value}


def _options(value):
    return value if isinstance(value, tuple) else (value,)


def _joined(needs, more):
    """The needs that meet both, or None if they contradict each other."""
    joined = dict(needs)
    for key, value in more.items():
        options = _options(value)
        if key in joined:
            options = tuple(option for option in joined[key] if option in options)
        if not options:
            return None
        joined[key] = options
    return joined


def _shuffled(dimension, options, random):
    if random is None:
        return options
    weights = {option: scenes.WEIGHTS.get((dimension, option), 1) for option in options}
    return sorted(options, key=lambda option: random.expovariate(weights[option]))


def _with_scene(needs, random, dimensions=tuple(scenes.DIMENSIONS)):
    """The needs with one choice for each dimension, or None if no scene meets them."""
    if not dimensions:
        return needs
    dimension, *remaining = dimensions
    choices = scenes.DIMENSIONS[dimension]
    for option in _shuffled(dimension, needs.get(dimension, tuple(choices)), random):
        narrowed = _joined(needs | {dimension: (option,)}, choices[option].needs)
        if narrowed is None:
            continue
        whole = _with_scene(narrowed, random, remaining)
        if whole:
            return whole
    return None


def _needs_of(row, values, random):
    """A row's needs. A method that will do may also be one of all."""
    needs = row.needs | {row.key: values}
    if random is None or METHOD not in row.needs or row.cost is not Cost.PLAIN:
        return needs
    if row.is_for_its_method:
        return needs
    if random.random() < _SHARE_OF_ANY_METHOD:
        del needs[METHOD]
    else:
        needs[METHOD] = (*_options(needs[METHOD]), "all")
    return needs


def _with_other_keys(needs, row, random):
    """The needs with those of some more rows, each of which fits the scene and the rest."""
    wanted = random.randint(2, MOST_OTHER_KEYS)
    for other in random.sample(_OTHERS, wanted * _TRIES_FOR_EACH):
        if row.key in (other.key, *other.needs):
            continue  # it would hold for only one value of the row's key
        joined = _joined(needs, _needs_of(other, other.values, random))
        if joined and wanted:
            needs = joined
            wanted -= 1
    return needs


def _values(needs, random):
    """One value for each key that is needed or usual."""
    usual = dict(scenes.USUAL)
    for dimension, choices in scenes.DIMENSIONS.items():
        (chosen,) = needs[dimension]
        usual |= choices[chosen].usual
    values = {}
    for key, value in (usual | needs).items():
        options = _options(value)
        values[key] = random.choice(options) if random else options[0]
    return {key: value for key, value in values.items() if value is not ABSENT}


def _as_event(case, row):
    """The case with its load as the first of two events."""
    moved = {"load.event": [{}, _SECOND_EVENT]}
    for key, value in case.items():
        if key.startswith("load.") and not key.startswith(_OF_THE_WHOLE_LOAD):
            key = Place.EVENT.value + key.removeprefix("load.")
        moved[key] = value
    if "load.event.psd" in moved:
        moved["load.event.duration"] = 1
    if row.place is Place.EVENT and row.key in _TIMES:
        moved["load.event"] = [{}, _SECOND_EVENT | {"frequency": 1}]
    return moved


def draw(row, random=None):
    """A trial of the row. Without `random` it is the plain one, in which the key is sure to act."""
    places = range(len(row.values))
    first = places[0]
    last = places[-1]
    if random and last > first:
        first, last = sorted(random.sample(places, 2))
    mild = row.values[first]
    worse = row.values[last]

    own = _joined({}, _needs_of(row, (mild,), random))
    needs = _with_scene(own, random)
    assert needs, f"no scene meets the needs of {row.written_key}"
    before = _values(needs, None)
    if random and row.cost is not Cost.SIMULATION:
        needs = _with_other_keys(needs, row, random)
    case = _values(needs, random if row.cost is not Cost.SIMULATION else None)
    optional = [key for key in case if key not in before]

    is_event = case.pop(IN_EVENT)
    del case[LOAD]
    if is_event:
        case = _as_event(case, row)
        if row.key.startswith("load.") and not row.key.startswith(_OF_THE_WHOLE_LOAD):
            row = row._replace(place=Place.EVENT)
    # Specimens differ from a joint that keeps the milder value.
    case.pop(row.written_key, None)
    if row.place in (Place.SEAM, Place.EVENT):
        case.pop(row.key, None)
    seed = random.getrandbits(32) if random else 0
    return Trial(row, case, mild, worse, tuple(key for key in optional if key in case), seed)
