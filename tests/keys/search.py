"""Tries a property on drawn cases, and collects every distinct failure as a small case."""

import os
import re
import traceback
from typing import NamedTuple

from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from tests.keys.drawing import draw
from tests.keys.properties import Finding
from tests.keys.running import as_toml
from tests.keys.table.row import METHOD

MULTIPLE = float(os.environ.get("WELDFAT_EXAMPLES", 1))
_MOST_SHRUNK = 10  # failures of one test; the others are given as they were drawn


class Outcome(NamedTuple):
    examples: int
    tested: int
    failures: list[str]


def attempt(check, trial):
    """The finding of a property. An exception that escapes from weldfat is a fault too."""
    try:
        return check(trial)
    except Exception:
        return Finding(True, f"an exception escapes\n{traceback.format_exc(limit=-3)}")


def _kind(finding):
    """A fault's first words without their numbers, by which like failures are told."""
    return re.sub(r"[\d.e+-]*\d", "", finding.fault or "").split()[:4]


def _shrunk(check, trial, finding):
    """The trial without each optional key that its failure does not need."""
    for key in trial.optional:
        rest = {name: value for name, value in trial.rest.items() if name != key}
        smaller = trial._replace(rest=rest)
        found = attempt(check, smaller)
        if _kind(found) == _kind(finding):
            trial = smaller
            finding = found
    return trial, finding


def _report(trial, finding):
    change = f"{trial.key} from {trial.mild!r} to {trial.worse!r}"
    return f"# {change}: {finding.fault}\n{as_toml(trial.case(trial.worse))}"


def trials(rows, examples, name):
    """So many trials of the rows. They depend on the `name`, and on nothing else."""
    drawn = []

    # Hypothesis also draws numbers that it finds in the source. Seeding each example by its place
    # keeps the cases the same when that changes, and makes CI's the first of any longer run.
    @seed(name)
    @settings(
        max_examples=examples, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
    )
    @given(st.randoms(use_true_random=True))
    def collect(random):
        random.seed(f"{name} {len(drawn)}")
        drawn.append(draw(random.choice(rows), random))

    collect()
    return drawn


def search(check, rows, examples, name):
    """`examples` is the number in CI."""
    drawn = trials(rows, max(round(examples * MULTIPLE), 1), f"{check.__name__} {name}")
    tested = 0
    distinct = {}
    for trial in drawn:
        finding = attempt(check, trial)
        if finding.tested:
            tested += 1
        if finding.fault:
            likeness = (trial.key, trial.rest.get(METHOD), *_kind(finding))
            distinct.setdefault(likeness, (trial, finding))
    failures = []
    for trial, finding in distinct.values():
        if len(failures) < _MOST_SHRUNK:
            trial, finding = _shrunk(check, trial, finding)
        failures.append(_report(trial, finding))
    return Outcome(len(drawn), tested, failures)
