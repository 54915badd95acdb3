"""The exceptions to a key's direction, by physics or by a method's or a code's own rule.

Each is narrow, and gives its reason.
"""

from collections.abc import Callable
from typing import NamedTuple

import weldfat
from tests.keys.running import write_case


class Exemption(NamedTuple):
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


def _has_mean_near_tensile_strength(case, mild, worse):
    if worse["method"] not in ("goodman", "gerber"):
        return False
    steel = {key: value for key, value in case.items() if key.startswith("material.")}
    (props,) = weldfat.run("props", write_case(steel))
    peak = mild["site_max_stress"] + mild["remaining_residual_stress"]
    return peak > props["tensile_strength"]


def _is_kinked_by_haigh(case, mild, worse):
    return _is_kinked(case, mild, worse) and worse["method"] in ("goodman", "gerber")


def _is_by_stress_life(case, mild, worse):
    return worse["method"] == "stress-life"


def _is_misaligned(case, mild, worse):
    return "joint.angular_misalignment" in case or "joint.axial_misalignment" in case


def _asks_for_relief(case, mild, worse):
    return case.get("design_curve.mean_stress_credit") == "code"


def _has_tests(case, mild, worse):
    return "tests.file" in case and worse["method"] == "total-life"


def _is_within_a_thousandth(mild, worse):
    return worse["life_margin"] < 1.001 * mild["life_margin"]


def _ends_by_fracture(case, mild, worse):
    return "material.fracture_toughness" in case and _is_within_a_thousandth(mild, worse)


def _reweighs_events(case, mild, worse):
    return _is_one_of_two_events(case, mild, worse) and _is_within_a_thousandth(mild, worse)


def _has_higher_peak_and_less_range(case, mild, worse):
    if mild.get("site_stress_range") is None or worse.get("site_stress_range") is None:
        return False
    has_higher_peak = worse["site_max_stress"] >= mild["site_max_stress"]
    return has_higher_peak and worse["site_stress_range"] < mild["site_stress_range"]


EXCEPTIONS = [
    Exemption(
        ("load.weibull.shape",),
        "A lower shape has the higher rare ranges. A kink gives those a mean, which by Goodman's "
        "or Gerber's rule can use up the whole strength.",
        _is_kinked_by_haigh,
    ),
    Exemption(
        ("load.min_stress", "load.bending.min_stress"),
        "Goodman's and Gerber's rules let residual stress act in full. Where it takes the peak "
        "past the tensile strength, the mean stress alone decides the life.",
        _has_mean_near_tensile_strength,
    ),
    Exemption(
        ("material.sn_curve.endurance_limit",),
        "The method turns the parent curve about its strength at 2e6 cycles, and takes less from "
        "a weaker one for residual stress.",
        _is_by_stress_life,
    ),
    Exemption(
        ("design_curve.detail",),
        "It is a code's step: IIW's lower classes hold more misalignment already.",
        _is_misaligned,
    ),
    Exemption(
        ("design_curve.improvement", "joint.treatment"),
        "It is a code's step: a treated toe loses the credit for stress relief, with a warning.",
        _asks_for_relief,
    ),
    Exemption(
        ("residual_stress.relaxation", "residual_stress.rule"),
        "The specimens share the key, so their results speak for a better joint.",
        _has_tests,
    ),
    Exemption(
        ("crack_growth.final_depth",),
        "Fracture ends the growth sooner, and the final depth only moves the integral's steps.",
        _ends_by_fracture,
    ),
    Exemption(
        ("joint.stress_path", "joint.kf", "joint.kt"),
        "Another axial factor moves the two instants of the one cycle between the events.",
        _reweighs_events,
    ),
    Exemption(
        MEAN_KEYS,
        "A higher peak relaxes residual stress, which this method weighs more than the mean.",
        _relaxes_by_stress_life,
    ),
    Exemption(
        ("joint.span", "joint.span_ends"),
        "A long span is pulled nearly straight by the least tension, so the range bends it less.",
        _has_higher_peak_and_less_range,
    ),
    Exemption(
        MEAN_KEYS,
        "The case's own curve says that a higher peak yields the toe, and so lowers its Kf.",
        _has_falling_kf,
    ),
    Exemption(
        ("load.stress_ratio", "load.mean_stress", "load.offset"),
        "A higher steady tension pulls a kink straighter, so that the same range bends it less.",
        _is_kinked,
    ),
    Exemption(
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
