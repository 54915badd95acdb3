"""The bending that misalignment adds: docs/stress-concentration.md and docs/design-curves.md."""

from math import radians, sqrt, tan, tanh

import pytest

import weldfat
from tests.factors.by_hand import on_curve
from tests.factors.cases import CRUCIFORM, PLATE, between, close_to, cycle, life
from tests.support import warned

# EN's curves are taken to hold no misalignment, so all of it shows in the life.
BUTT = PLATE | {"design_curve.code": "en-1993", "joint.type": "butt", "joint.thickness": 20}
KINKED = BUTT | {"joint.angular_misalignment": 1, "joint.span": 800}
DEFLECTION = radians(1) * 400 / 2
BETA = 800 / 20 * sqrt(3 * 100 / 206_000)


@pytest.mark.parametrize(("restraint", "factor"), [(None, 1 + 6 * 2 / 40), (3, 1 + 3 * 2 / 40)])
def test_an_offset_adds_lambda_e_over_2t(restraint, factor):
    result = life(BUTT, joint__axial_misalignment=2, joint__offset_restraint=restraint)
    assert result["cycles"] == close_to(on_curve(80, factor * 100))


@pytest.mark.parametrize(
    ("change", "added"),
    [
        ({}, 6 * DEFLECTION / 20 * tanh(BETA) / BETA),
        ({"joint.span_ends": "fixed"}, 3 * DEFLECTION / 20 * tanh(BETA / 2) / (BETA / 2)),
        (
            {"joint.span_ends": "fixed"} | between(-100, 0),
            3 * DEFLECTION / 20 * tan(BETA / 2) / (BETA / 2),
        ),
    ],
)
def test_tension_straightens_a_kink_and_compression_bends_it_further(change, added):
    assert life(KINKED | change)["cycles"] == close_to(on_curve(80, (1 + added) * 100))


@pytest.mark.parametrize(
    ("joint", "detail", "covered"),
    [
        ("butt", 112, 1.05),
        ("butt", 90, 1.15),
        ("butt", 80, 1.3),
        ("tee", 80, 1.25),
        ("cruciform", 80, 1.25),
        ("load-carrying-cruciform", 63, 1.45),
    ],
)
def test_iiw_takes_off_only_what_its_class_holds(joint, detail, covered):
    offset = {"joint.type": joint, "joint.thickness": 20, "joint.axial_misalignment": 4}
    result = life(PLATE | offset, design_curve__detail=detail)
    assert result["toe_cycles"] == close_to(on_curve(detail, 1.6 / covered * 100))


def test_less_misalignment_than_the_class_holds_earns_nothing():
    result = life(BUTT, design_curve__code="iiw", joint__axial_misalignment=0.5)
    assert result["cycles"] == close_to(on_curve(80, 100))


HOT_SPOT = PLATE | {
    "design_curve.stress_type": "hot-spot",
    "design_curve.detail": None,
    "joint.thickness": 20,
}


@pytest.mark.parametrize(
    ("joint", "detail", "least"),
    [
        ("cruciform", 100, 1.1),
        ("tee", 100, 1.2),
        ("longitudinal-attachment", 100, 1.2),
        ("butt", 100, 1.25),
        ("load-carrying-cruciform", 90, 1.4),
    ],
)
def test_a_local_stress_has_a_least_misalignment(joint, detail, least):
    assert life(HOT_SPOT, joint__type=joint)["toe_cycles"] == close_to(
        on_curve(detail, least * 100)
    )


def test_a_joint_of_no_stated_type_has_the_largest():
    assert life(HOT_SPOT, design_curve__detail=90)["cycles"] == close_to(on_curve(90, 140))


@pytest.mark.parametrize(("offset", "factor"), [(0.5, 1.25), (4, 1.6 / 1.05)])
def test_a_stated_misalignment_counts_where_it_does_more(offset, factor):
    result = life(HOT_SPOT, joint__type="butt", joint__axial_misalignment=offset)
    assert result["cycles"] == close_to(on_curve(100, factor * 100))


def test_the_worse_sense_of_a_misalignment_is_taken():
    """At the one toe of a tee, bending outweighs the axial stress and opposes it."""
    result = life(
        BUTT | cycle("bending", 200),
        joint__type="tee",
        joint__axial_misalignment=2,
        load__bending__phase=180,
    )
    assert result["cycles"] == close_to(on_curve(80, 200 - 100 + 0.3 * 100))


def test_an_offset_bends_the_root_too():
    """IIW's factor for the root is 1 + e / (t + a)."""
    result = life(
        CRUCIFORM,
        design_curve__code="en-1993",
        design_curve__detail=63,
        joint__axial_misalignment=2,
    )
    assert result["root_cycles"] == close_to(on_curve(36, 60 * (1 + 2 / (20 + 5))))


def test_an_offset_magnifies_each_cycle_of_a_service_load(spectrum):
    result = life(BUTT | spectrum((100, 50, 1), (60, 0, 10)), joint__axial_misalignment=2)
    assert result["damage"] == close_to(1 / on_curve(80, 130) + 10 / on_curve(80, 78))


def test_the_least_misalignment_is_tried_in_both_senses_too():
    result = life(HOT_SPOT | cycle("bending", 200), joint__type="tee", load__bending__phase=180)
    assert result["cycles"] == close_to(on_curve(100, 200 - 100 + 0.2 * 100))


def test_a_class_for_aluminium_holds_what_its_like_in_steel_holds():
    """FAT 36 in aluminium is the butt weld that has FAT 90 in steel."""
    aluminium = {"design_curve.code": "iiw", "material.metal": "aluminium"}
    result = life(
        BUTT | aluminium,
        design_curve__detail=36,
        joint__axial_misalignment=4,
        load__stress_range=40,
    )
    assert result["cycles"] == close_to(on_curve(36, 1.6 / 1.15 * 40))


def test_a_kinked_plate_that_buckles_is_refused():
    """Euler's stress for this span is pi^2 E t^2 / (12 * 800^2) = 106 MPa."""
    assert life(KINKED | between(-104, -100))["cycles"] > 0
    with pytest.raises(weldfat.InputError, match=r"joint\.span"):
        life(KINKED | between(-108, -100))


@pytest.mark.parametrize(
    ("offset", "kink", "factor"),
    [(None, 0, 1.25), (0, None, 1), (0, 0, 1), (0, 0.01, 1.25), (0.1, 0, 1.25)],
)
def test_only_an_offset_of_zero_without_a_kink_waives_the_least(offset, kink, factor):
    stated = {"joint.axial_misalignment": offset, "joint.angular_misalignment": kink}
    result = life(HOT_SPOT | stated, joint__type="butt", joint__span=500)
    assert result["cycles"] == close_to(on_curve(100, factor * 100))


DNV_BUTT = BUTT | {"design_curve.code": "dnv", "design_curve.detail": "D"}


@pytest.mark.parametrize(
    ("changes", "log_constant", "factor"),
    [
        ({"joint.axial_misalignment": 2}, 12.164, 1),
        ({"joint.axial_misalignment": 4}, 12.164, 1 + 3 * (4 - 2) / 20),
        ({"joint.axial_misalignment": 2, "design_curve.edition": "2024"}, 12.164, 1.15),
        ({"joint.axial_misalignment": 2, "design_curve.environment": "free-corrosion"}, 11.687, 1),
        ({"joint.axial_misalignment": 2, "joint.type": "cruciform"}, 12.164, 1.3),
        ({"design_curve.stress_type": "hot-spot"}, 12.164, 1),
        ({"design_curve.stress_type": "hot-spot", "design_curve.edition": "2024"}, 12.164, 1.1),
        ({"design_curve.stress_type": "hot-spot", "joint.type": "tee"}, 12.164, 1.2),
    ],
)
def test_dnvs_curves_hold_part_of_a_butt_welds_offset(changes, log_constant, factor):
    assert life(DNV_BUTT | changes)["cycles"] == close_to(10**log_constant / (factor * 100) ** 3)


@pytest.mark.parametrize(
    ("code", "edition", "detail", "constant"),
    [("dnv", "2016", "T", 10**12.48), ("bs-7608", "2014", "TJ", 3.01e12)],
)
def test_a_tubular_joint_has_no_least_misalignment(code, edition, detail, constant):
    curve = {"design_curve.code": code, "design_curve.edition": edition}
    tubes = HOT_SPOT | curve | {"design_curve.detail": detail, "joint.thickness": 16}
    result = life(tubes)
    assert result["cycles"] == close_to(constant / 100**3)
    assert not warned(result, "above any class")

    plates = life(tubes, joint__type="cruciform")
    assert plates["cycles"] == close_to(constant / 110**3)
    assert warned(plates, "above any class")
