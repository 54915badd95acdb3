"""What must hold for a trial. Each property gives a `Finding`."""

import math
from pathlib import Path
from random import Random
from typing import NamedTuple

import weldfat
from tests.keys.exceptions import is_excepted, misses_only_by_unsuited
from tests.keys.routes import routes_for
from tests.keys.running import ROUNDING, difference, run, run_file, write_case
from tests.keys.table.joint import SHAPE_KEYS
from tests.keys.table.row import METHOD
from weldfat import InputError
from weldfat.output.case_file import case_text

MESH_NOISE = 0.02  # a share of the life, between the meshes of two beads
_LEAST_LIFE = 1  # cycles; shorter lives are all the same
_LONGEST_LIFE = 1e13  # cycles; so are those that no structure sees
_REQUIREMENTS = ("load.required_cycles", "load.required_life")
_NEAR = (0.9, 1.03, 1.03, 1.3)  # the requirement over the life
_SHARE_NEAR_THE_LIFE = 0.6  # of the trials of a worse key
# The search for the margin of stress takes most of a run's time, so most trials go without it.
_SHARE_WITH_A_REQUIREMENT = 0.4
_KT_FIELDS = ("kt", "kt_bending", "kt_torsion", "kt_method")
# What a joint comes to, in contrast to the fields that only repeat what the case says.
OUTCOME = ("cycles", "life_margin", "stress_margin", "static_utilisation", "status")


class Finding(NamedTuple):
    """`fault` is None if the property holds. A trial that is not `tested` could not have failed."""

    tested: bool
    fault: str | None = None


UNTESTED = Finding(tested=False)


def without_requirement(trial):
    rest = {key: value for key, value in trial.rest.items() if key not in _REQUIREMENTS}
    return trial._replace(rest=rest)


def _lightened(trial):
    is_kept = Random(f"requirement {trial.seed}").random() < _SHARE_WITH_A_REQUIREMENT
    if is_kept or "analysis.design_factor" in trial.case(trial.worse):
        return trial
    return without_requirement(trial)


def _governing(result):
    """For each method, the record with the least margin of life."""
    governing = {}
    for record in result.records:
        if record.get("life_margin") is not None:
            least = governing.setdefault(record["method"], record)
            if record["life_margin"] < least["life_margin"]:
                governing[record["method"]] = record
    return governing


def _near_the_life(trial, result, random):
    """The trial with a requirement near the life that it gave, so that its verdict can turn."""
    margins = [
        record["life_margin"] for record in _governing(result).values() if record["applicable"]
    ]
    margin = min(margins, default=math.inf)
    if not 1e-5 < margin < 1e5 or trial.key in _REQUIREMENTS:
        return trial
    factor = margin * random.choice(_NEAR)
    moved = {key: trial.rest[key] * factor for key in _REQUIREMENTS if key in trial.rest}
    return trial._replace(rest=trial.rest | moved)


def _lives_longer(trial, mild, worse):
    if worse["cycles"] <= _LEAST_LIFE or mild["cycles"] >= _LONGEST_LIFE:
        return False
    is_meshed = trial.row.key in SHAPE_KEYS and mild["method"] != "design-curve"
    slack = MESH_NOISE if is_meshed else ROUNDING
    return worse["life_margin"] > mild["life_margin"] * (1 + slack)


def worse_is_never_better(trial):
    """The margin of life stands for the life, since an event's cycles are not all alike."""
    mild = run(trial.case(trial.mild))
    before = _governing(mild)
    if not before:
        return UNTESTED
    worse = run(trial.case(trial.worse))
    after = _governing(worse)
    pairs = [(before[method], after[method]) for method in before if method in after]
    for one, other in pairs:
        if _lives_longer(trial, one, other):
            if is_excepted(trial, one, other):
                return UNTESTED
            margins = f"{one['life_margin']:.6g} to {other['life_margin']:.6g}"
            return Finding(True, f"the margin of life by {one['method']} rises from {margins}")

    random = Random(trial.seed)
    if random.random() < _SHARE_NEAR_THE_LIFE:
        trial = _near_the_life(trial, mild, random)
        worse = run(trial.case(trial.worse))
        if worse.is_met:
            mild = run(trial.case(trial.mild))
    if worse.is_met and mild.is_missed and not misses_only_by_unsuited(mild, worse):
        required = {key: trial.rest[key] for key in _REQUIREMENTS if key in trial.rest}
        return Finding(True, f"a miss becomes a pass with {required}")
    return Finding(tested=bool(pairs))


def named_as_unused(record):
    for line in record["assumptions"] or ():
        if line.startswith("not used by"):
            yield from line.partition(": ")[2].split(", ")


def unused_keys_change_nothing(trial):
    """The keys that the result names as unused are all taken out."""
    case = _lightened(trial).case(trial.worse)
    stated = run(case)
    if not stated.has_life:
        return UNTESTED
    record = Random(trial.seed).choice(stated.records)
    records = [own for own in stated.records if own["method"] == record["method"]]
    unused = set.intersection(*(set(named_as_unused(own)) for own in records)) & case.keys()
    if not unused:
        return UNTESTED

    fields = OUTCOME
    if case.get(METHOD) == "all":  # a key that another method uses can then decide the verdict
        fields = [field for field in OUTCOME if field not in ("passes", "status")]

    def change_without(keys):
        less = run({key: value for key, value in case.items() if key not in keys})
        others = [own for own in less.records if own["method"] == record["method"]]
        return less.error or difference(records, others, fields)

    fault = change_without(unused)
    if not fault:
        return Finding(True)
    acting = [key for key in sorted(unused) if change_without({key})] or sorted(unused)
    return Finding(True, f"{fault}, without the unused {', '.join(acting)}")


def _lives(result):
    return [record for record in result.records if record.get("cycles") is not None]


def every_route_gives_the_same(trial):
    """One of the other routes is compared with the file. What the file refuses, it refuses."""
    trial = _lightened(trial)
    random = Random(trial.seed)
    routes = routes_for(trial)
    if not routes:
        return UNTESTED
    from_file = run(trial.case(trial.worse))
    other, how = random.choice(routes)(trial, random)
    fault = difference(_lives(from_file), _lives(other))
    return Finding(from_file.has_life, fault and f"{fault} {how} {other.error}")


def _without_kt(records):
    """A resolved case states Kf, so its records need not repeat the Kt that led to that."""
    return [
        {field: value for field, value in record.items() if field not in _KT_FIELDS}
        for record in records
    ]


def resolved_case_gives_the_same(trial):
    path = write_case(_lightened(trial).case(trial.worse))
    stated = run_file(path)
    if not stated.has_life:
        return UNTESTED
    try:
        tree = weldfat.resolve(path)
    except InputError as error:
        return Finding(True, f"resolve refuses a case that has a life: {error}")
    resolved_path = Path("resolved.toml")
    resolved_path.write_text(case_text(tree, Path()), encoding="utf-8")
    resolved = run_file(resolved_path)
    lives = _lives(stated)
    fault = resolved.error or difference(_without_kt(lives), _lives(resolved))
    return Finding(True, fault and f"{fault} once it is resolved")


def sized_value_passes(trial):
    """The requirement is near the life at the worse value, so that the verdict turns nearby."""
    trial = _near_the_life(trial, run(trial.case(trial.worse)), Random(trial.seed))
    sized = run(trial.case(trial.worse), "size", vary=trial.key)
    values = {record.get("overall_value") for record in sized.records} - {None}
    if not values:
        return UNTESTED
    for value in values:
        if not run(trial.case(value)).is_met:
            return Finding(True, f"size gives {value}, which does not pass with {trial.rest}")
    return Finding(True)
