"""The physical exceptions to a key's direction. Each is narrow, and gives its reason."""

from collections.abc import Callable
from typing import NamedTuple


class PhysicalException(NamedTuple):
    """`holds` takes the case, and the records for the milder and for the worse value."""

    keys: tuple[str, ...]
    reason: str
    holds: Callable[[dict, dict, dict], bool]


_MEANS = ("stress_ratio", "mean_stress", "offset")
MEAN_KEYS = tuple(
    f"{table}.{name}" for table in ("load", "load.bending", "load.torsion") for name in _MEANS
)


def _is_kinked(case, mild, worse):
    return case.get("joint.angular_misalignment", 0) > 0


def _is_one_of_two_events(case, mild, worse):
    return len(case.get("load.event", ())) > 1


def _has_falling_kf(case, mild, worse):
    has_curve = "joint.kf_by_load" in case or "joint.kt_by_load" in case
    return has_curve and worse["method"] == "variable-kf"


def _relaxes_by_stress_life(case, mild, worse):
    if worse["method"] != "stress-life":
        return False
    return worse["remaining_residual_stress"] < mild["remaining_residual_stress"]


def _has_higher_peak_and_less_range(case, mild, worse):
    if mild.get("site_stress_range") is None or worse.get("site_stress_range") is None:
        return False
    has_higher_peak = worse["site_max_stress"] >= mild["site_max_stress"]
    return has_higher_peak and worse["site_stress_range"] < mild["site_stress_range"]


EXCEPTIONS = [
    PhysicalException(
        MEAN_KEYS,
        "A higher peak relaxes residual stress, which this method weighs more than the mean.",
        _relaxes_by_stress_life,
    ),
    PhysicalException(
        ("joint.span", "joint.span_ends"),
        "A long span is pulled nearly straight by the least tension, so the range bends it less.",
        _has_higher_peak_and_less_range,
    ),
    PhysicalException(
        MEAN_KEYS,
        "The case's own curve says that a higher peak yields the toe, and so lowers its Kf.",
        _has_falling_kf,
    ),
    PhysicalException(
        ("load.stress_ratio", "load.mean_stress", "load.offset"),
        "A higher steady tension pulls a kink straighter, so that the same range bends it less.",
        _is_kinked,
    ),
    PhysicalException(
        MEAN_KEYS,
        "An event whose mean comes nearer to the next one's makes the cycle between them smaller.",
        _is_one_of_two_events,
    ),
]


def is_excepted(trial, mild, worse):
    return any(
        trial.row.key in exception.keys and exception.holds(trial.rest, mild, worse)
        for exception in EXCEPTIONS
    )


_NOT_FOR_TENSION = {"goodman", "gerber", "variable-kf", "basquin", "max-shear"}


def misses_only_by_unsuited(mild, worse):
    """The one exception to a verdict's direction, which docs/methods.md states.

    Five methods are far off for a welded joint in tension, so `--method all` sets them apart there.
    A joint that only they had missed may then pass with more tension.
    """
    missing = {record["method"] for record in mild.records if record["passes"] is False}
    set_apart = {record["method"] for record in worse.records if record["applicable"] is False}
    return missing <= set_apart & _NOT_FOR_TENSION
