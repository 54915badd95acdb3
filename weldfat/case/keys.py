"""The schema's keys by dotted name, and how a name that someone typed is matched to one."""

from collections.abc import Iterator
from typing import Any, get_args

from weldfat.case.schema import Case
from weldfat.case.spec import Spec, Table
from weldfat.errors import InputError
from weldfat.readers.names import closest, normal_name, shorten


def _walk(table: type[Table], prefix: str) -> Iterator[tuple[str, Spec, Any]]:
    hints: dict[str, Any] = {}
    for base in reversed(table.__mro__):
        hints.update(vars(base).get("__annotations__") or getattr(base, "__annotations__", {}))
    fields = table.__struct_fields__, table.__struct_encode_fields__, table.__struct_defaults__
    for attribute, name, default in zip(*fields, strict=True):
        hint = hints[attribute]
        if hasattr(hint, "__metadata__"):
            yield prefix + name, hint.__metadata__[0], default
        else:
            inner = get_args(hint)[0]
            yield from _walk(next(iter(get_args(inner)), inner), f"{prefix}{name}.")


_ALL = list(_walk(Case, ""))
KEYS = {key: spec for key, spec, _ in _ALL}
SPECIMEN_TABLES = ("tests.joint.", "tests.residual_stress.")
# A key that the specimens lack is that of the case, so theirs have no defaults.
DEFAULTS = {
    key: default
    for key, _, default in _ALL
    if default is not None and not key.startswith(SPECIMEN_TABLES)
}
# Their keys may also stand directly under [tests].
SHORT_KEYS = {f"tests.{k.rpartition('.')[2]}": k for k in KEYS if k.startswith(SPECIMEN_TABLES)}
TABLES = {key.rpartition(".")[0] for key in KEYS} - {""}
_LATER = ("load.weibull.", "model.")
PASSES = "welding.pass"  # an array of tables, held as one list for each of its keys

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
    end = f".{name}"
    matches = [key for key in KEYS if key.endswith(end) and key != "model.load"]
    matches = [
        key for key in matches if not key.startswith(_LATER)
    ] or matches  # the older key wins
    nearest = [key for key in matches if key.count(".") == min(m.count(".") for m in matches)]
    if len(nearest) > 1:
        raise InputError(f"{name} could mean {' or '.join(nearest)}; write the one you mean")
    return nearest[0] if nearest else None


def similar_key(name: str, cutoff: float = 0.6) -> str | None:
    """The key that an unknown name was probably meant to be."""
    name = normal_name(name)
    table, _, bare = name.rpartition(".")
    siblings = {key.rpartition(".")[2]: key for key in KEYS if key.rpartition(".")[0] == table}
    anywhere = {key.rpartition(".")[2]: key for key in sorted(KEYS, key=lambda k: -k.count("."))}
    if bare in anywhere:
        alike = [key for key in KEYS if key.endswith(f".{bare}")]
        if not name.startswith("tests."):
            alike = [key for key in alike if not key.startswith(SPECIMEN_TABLES)]
        return closest(name, alike, 0)
    if table and (match := closest(bare, siblings, max(cutoff, 0.7))):
        return siblings[match]
    if bare in _OTHER_NAMES:
        return _OTHER_NAMES[bare]
    squeezed = {short.replace("_", ""): key for short, key in anywhere.items()}
    match = closest(bare.replace("_", ""), squeezed, cutoff)
    return squeezed[match] if match else closest(name, KEYS, max(cutoff, 0.8))


def suggestion(name: str, key: str) -> str:
    """The question for a name that resembles `key`. A plain "stress" can be a range as well."""
    vague = normal_name(name).rpartition(".")[2] in ("stress", "load")
    return f"did you mean {key}" + " or load.stress_range" * (vague and key == "load.max_stress")


def unknown_key(name: str) -> InputError:
    """The error for a key that the schema does not have."""
    for key in (key for key, spec in KEYS.items() if spec.kind == "events"):
        if normal_name(name).startswith(f"{key}."):
            return InputError(f"{shorten(name)}: change it in its [[{key}]] in the case file")
    match = similar_key(name)
    advice = f"{suggestion(name, match)}?" if match else "docs/case-file.md lists the keys"
    return InputError(f"{shorten(name)}: unknown key; {advice}")
