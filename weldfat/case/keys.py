"""The schema's keys by dotted name, and how a name that someone typed is matched to one."""

from collections.abc import Iterator
from typing import Any, NamedTuple, get_args, get_origin

from weldfat.case.schema import Case
from weldfat.case.spec import Spec, Table
from weldfat.errors import InputError
from weldfat.readers.names import closest, normal_name, shorten


class _Field(NamedTuple):
    key: str
    spec: Spec
    default: Any


def table_of(key: str) -> str:
    """The dotted name of the table that holds a key. It is empty at the top of the case."""
    table, _, _ = key.rpartition(".")
    return table


def bare_name(key: str) -> str:
    """A key's name without its table."""
    _, _, name = key.rpartition(".")
    return name


def _walk(table: type[Table], prefix: str) -> Iterator[_Field]:
    """The keys of a table of the schema, and of the tables within it."""
    hints: dict[str, Any] = {}
    for base in reversed(table.__mro__):
        hints.update(vars(base).get("__annotations__") or getattr(base, "__annotations__", {}))
    attributes = table.__struct_fields__
    names = table.__struct_encode_fields__  # as the file spells them
    for attribute, name, default in zip(attributes, names, table.__struct_defaults__, strict=True):
        hint = hints[attribute]
        if hasattr(hint, "__metadata__"):  # Annotated[type, spec]
            yield _Field(prefix + name, hint.__metadata__[0], default)
        else:
            yield from _walk(_inner_table(hint), f"{prefix}{name}.")


def _inner_table(hint: Any) -> Any:
    """The class in a hint such as `Steel | None` or `list[Pass] | None`."""
    inner, _ = get_args(hint)
    return get_args(inner)[0] if get_origin(inner) is list else inner


_FIELDS = list(_walk(Case, ""))
KEYS = {field.key: field.spec for field in _FIELDS}
TABLES = {table_of(key) for key in KEYS} - {""}
PASSES = "welding.pass"  # an array of tables, held as one list for each of its keys
SPECIMEN_TABLES = ("tests.joint.", "tests.residual_stress.")
# A key that the specimens lack is that of the case, so theirs have no defaults.
DEFAULTS = {
    field.key: field.default
    for field in _FIELDS
    if field.default is not None and not field.key.startswith(SPECIMEN_TABLES)
}
# The specimens' keys may also stand directly under [tests].
SHORT_KEYS = {f"tests.{bare_name(key)}": key for key in KEYS if key.startswith(SPECIMEN_TABLES)}
# Tables that came with a later release. A bare name keeps the meaning that it had before.
_LATER = ("load.weibull.", "model.")
# The least likeness, from 0 to 1, for a guess within the named table, and for one by dotted name.
_LIKE_A_SIBLING = 0.7
_LIKE_A_DOTTED_KEY = 0.8

# What engineers call a quantity, where that is too far from its key for a guess by spelling.
_OTHER_NAMES = {
    name: key
    for key, names in {
        "material.hardness_hb": "hardness hb hbw brinell",
        "material.hardness_hv": "hv vickers",
        "material.hardness_hrb": "hrb",
        "material.hardness_hrc": "hrc",
        "material.yield_strength": "yield yield_stress sy fy re",
        "material.tensile_strength": "uts su rm fu ultimate_strength ultimate_tensile_strength",
        "material.elastic_modulus": "modulus youngs_modulus young's_modulus",
        "joint.thickness": "plate_thickness wall_thickness",
        "joint.toe_radius": "radius",
        "joint.kt": "scf",
        "residual_stress.initial": "residual_stress residual",
        "load.max_stress": "smax max stress load",
        "load.min_stress": "smin min",
        "load.stress_range": "range",
        "load.stress_amplitude": "amplitude",
        "load.mean_stress": "mean",
        "load.stress_ratio": "r ratio r_ratio load_ratio",
        "load.required_life": "design_life service_life",
    }.items()
    for name in names.split()
}


def find_key(name: str) -> str | None:
    """The key that a dotted or bare name means. A bare name means the key nearest the top."""
    name = normal_name(name)
    if name in KEYS:
        return name
    if name in SHORT_KEYS:
        return SHORT_KEYS[name]
    # A bare "load" is more likely a stress than the array [[model.load]].
    matches = [key for key in KEYS if key.endswith(f".{name}") and key != "model.load"]
    older = [key for key in matches if not key.startswith(_LATER)]
    matches = older or matches
    if not matches:
        return None
    least_depth = min(map(_depth, matches))
    nearest = [key for key in matches if _depth(key) == least_depth]
    if len(nearest) > 1:
        raise InputError(f"{name} could mean {' or '.join(nearest)}; write the one you mean")
    return nearest[0]


def _depth(key: str) -> int:
    return key.count(".")


def similar_key(name: str, cutoff: float = 0.6) -> str | None:
    """The key that an unknown name was probably meant to be. `cutoff` is the least likeness."""
    name = normal_name(name)
    table = table_of(name)
    bare = bare_name(name)
    # The right name in the wrong table.
    if bare in map(bare_name, KEYS):
        alike = [key for key in KEYS if key.endswith(f".{bare}")]
        if not name.startswith("tests."):
            alike = [key for key in alike if not key.startswith(SPECIMEN_TABLES)]
        return closest(name, alike, 0)
    # A misspelt name in the right table.
    if table:
        siblings = {bare_name(key): key for key in KEYS if table_of(key) == table}
        if match := closest(bare, siblings, max(cutoff, _LIKE_A_SIBLING)):
            return siblings[match]
    if bare in _OTHER_NAMES:
        return _OTHER_NAMES[bare]
    # A misspelt name of any table. Of keys with the same name, the one nearest the top is kept.
    deepest_first = sorted(KEYS, key=_depth, reverse=True)
    by_letters = {bare_name(key).replace("_", ""): key for key in deepest_first}
    if match := closest(bare.replace("_", ""), by_letters, cutoff):
        return by_letters[match]
    return closest(name, KEYS, max(cutoff, _LIKE_A_DOTTED_KEY))


def suggestion(name: str, key: str) -> str:
    """The question for a name that resembles `key`. A plain "stress" can be a range as well."""
    is_vague = bare_name(normal_name(name)) in ("stress", "load")
    if is_vague and key == "load.max_stress":
        return f"did you mean {key} or load.stress_range"
    return f"did you mean {key}"


def unknown_key(name: str) -> InputError:
    """The error for a key that the schema does not have."""
    plain = normal_name(name)
    for key, spec in KEYS.items():
        if spec.kind == "events" and plain.startswith(f"{key}."):
            return InputError(f"{shorten(name)}: change it in its [[{key}]] in the case file")
    match = similar_key(name)
    advice = f"{suggestion(name, match)}?" if match else "docs/case-file.md lists the keys"
    return InputError(f"{shorten(name)}: unknown key; {advice}")
