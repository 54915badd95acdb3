"""Each site under its own stress, against sums by hand."""

import cmath
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

import weldfat
from tests.loads import channels, repeating_ranges
from tests.support import check_working, record, records, warned
from weldfat import InputError
from weldfat.case.keys import KEYS
from weldfat.core.joint_types import JOINT_TYPES, JointType

IIW = {"method": "design-curve", "code": "iiw", "detail": 63, "yield_strength": 460}
FILLETS = IIW | {"type": "load-carrying-cruciform", "thickness": 16, "throat": 6}
PULL = 16 / 12
COUPLE = 16**2 / (6 * 6 * 22)
# Each joint with its sites: name, face, factor on axial stress, factor on bending, and class.
JOINTS = {
    "tee": (IIW | {"type": "tee"}, [("toe", "front", 1, 1, 63)]),
    "cruciform": (
        IIW | {"type": "cruciform"},
        [("toe", "front", 1, 1, 63), ("toe", "back", 1, -1, 63)],
    ),
    "one-sided butt": (
        IIW | {"type": "single-butt", "root_detail": 71},
        [("toe", "front", 1, 1, 63), ("root", "back", 1, -1, 71)],
    ),
    "fillets": (
        FILLETS,
        [
            ("toe", "front", 1, 1, 63),
            ("toe", "back", 1, -1, 63),
            ("root", "front", PULL, COUPLE, 36),
            ("root", "back", PULL, -COUPLE, 36),
        ],
    ),
}


def iiw_damage(stress_range, fat, second_slope=5):
    knee = fat * 0.2 ** (1 / 3)
    if stress_range > knee:
        return (stress_range / fat) ** 3 / 2e6
    return (stress_range / knee) ** second_slope / 1e7


@pytest.mark.parametrize("joint", JOINTS)
@settings(max_examples=8)
@given(seed=st.integers(0, 1000), bending=st.sampled_from([2, 25, 80]))
def test_independent_channels_are_added_at_each_site(tmp_path_factory, joint, seed, bending):
    random = np.random.default_rng(seed)
    axial = random.normal(10, 25, 80)
    bent = random.normal(0, bending, 80)
    bent[seed % 80] = 150
    keys, sites = JOINTS[joint]
    by_hand = []
    for place, face, on_axial, on_bending, fat in sites:
        stress = on_axial * axial + on_bending * bent
        damage = sum(iiw_damage(span, fat) for span in repeating_ranges(stress))
        by_hand.append((damage, np.ptp(stress), len(repeating_ranges(stress)), place, face))
    found = record("life", keys | channels(tmp_path_factory.mktemp("load"), axial, bent))
    *figures, place, face = max(by_hand)
    fields = ("damage", "site_stress_range", "cycles_per_pass")
    assert [found[field] for field in fields] == approx(figures, rel=1e-9)
    assert (found["failure_site"], found["face"]) == (place, face)
    assert found["stress_range"] == approx(np.ptp(axial))


@pytest.mark.parametrize("joint", JOINTS)
@settings(max_examples=10)
@given(phase=st.floats(-360, 360), bending=st.floats(10, 200))
def test_a_phase_is_a_sum_of_sine_waves(joint, phase, bending):
    keys, sites = JOINTS[joint]
    turned = cmath.rect(bending, math.radians(phase))
    worst = max(iiw_damage(abs(p * 80 + q * turned), fat, 22) for *_, p, q, fat in sites)
    load = {"stress_range": 80, "stress_ratio": -1, "bending.stress_ratio": -1}
    load |= {"bending.stress_range": bending, "bending.phase": phase}
    results = weldfat.run("life", overrides=keys | load)
    assert 1 / results[0]["cycles"] == approx(worst, rel=1e-6, abs=1e-30)
    assert check_working(results.workings[0])


def test_a_toe_that_cancels_warns_of_the_plain_face():
    load = {"stress_range": 80, "stress_ratio": -1, "bending.stress_range": 80}
    load |= {"bending.stress_ratio": -1, "bending.phase": 180}
    assert warned(record("life", JOINTS["tee"][0] | load), "a range of 160 MPa")
    assert not warned(record("life", JOINTS["tee"][0] | load, bending__phase=0), "back face")


@pytest.mark.parametrize("treatment", ["hfmi", "grinding", "peening", "tig-dressing"])
@pytest.mark.parametrize(
    "weld",
    [
        {"type": "single-butt", "inspection": "ndt"},
        {"type": "butt", "backing": "tacked"},
        {"type": "single-butt", "detail": 71},
    ],
    ids=str,
)
def test_a_roots_class_gets_nothing_from_treating_the_toe(weld, treatment):
    keys = IIW | {"detail": None, "thickness": 12, "stress_range": 100, "stress_ratio": 0.1} | weld
    treated = record("life", keys, treatment=treatment)
    assert treated["cycles"] == approx(2e6 * 0.71**3)
    assert treated["failure_site"] == "root"
    assert treated["toe_cycles"] > 1.2 * treated["cycles"]


def test_the_static_check_takes_the_worst_instant_of_every_event():
    proof = {"max_stress": 270, "min_stress": 0}
    storm = {"bending": {"max_stress": 280, "min_stress": 0}}
    keys = FILLETS | {"throat": 4, "tensile_strength": 500, "required_cycles": 10}
    for events in ([proof], [proof, storm], [storm, proof]):
        found = record("life", keys, event=events)
        assert found["static_utilisation"] == approx(270 * 16 / 8 / 500)
        assert found["passes"] is False


def test_the_static_check_takes_both_faces_and_the_shear_of_the_same_instant(tmp_path):
    load = channels(tmp_path, [100, -20, 0, 50], [-150, 30, 0, 0], [0, 0, 100, 0])
    keys = JOINTS["tee"][0] | {"tensile_strength": 500, "shear_detail": 80}
    assert record("life", keys | load)["static_utilisation"] == approx((100 + 150 / 1.5) / 500)


def test_a_throat_warns_as_the_plate_does_where_no_strength_is_given():
    keys = FILLETS | {"yield_strength": None, "thickness": 30, "throat": 4}
    assert warned(record("life", keys, max_stress=200, stress_range=8), "peak of 750 MPa")


def ellipse_passes(normal_damage, shear_damage, comparison):
    """IIW's rule, for ranges that lie above both knees."""

    def excess(passes):
        return (normal_damage * passes) ** (2 / 3) + (shear_damage * passes) ** (2 / 5) - comparison

    return brentq(excess, 1e-9, 1e9)


@pytest.mark.parametrize(("pulls", "twists"), [(1000, 1000), (10, 5000), (5000, 10)])
def test_normal_and_shear_stress_interact_across_events(tmp_path, pulls, twists):
    keys = IIW | {"detail": 80, "shear_detail": 80}
    expected = ellipse_passes(pulls / 2e6 * 1.25**3, twists / 2e6 * 1.125**5, 0.5)
    pull = {"repeats": pulls, "max_stress": 100, "min_stress": 0}
    twist = {"repeats": twists, "torsion": {"max_stress": 90, "min_stress": 0}}
    assert record("life", keys, event=[pull, twist])["repeats"] == approx(expected, rel=1e-6)
    normal = [0, 100] * pulls + [0, 0] * twists
    shear = [0, 0] * pulls + [0, 90] * twists
    as_history = record("life", keys | channels(tmp_path, normal, None, shear))
    assert as_history["repeats"] == approx(expected, rel=1e-6)


def test_events_of_one_proportion_have_the_whole_ellipse():
    def event(size, repeats):
        shear = {"max_stress": 0.9 * size, "min_stress": 0}
        return {"repeats": repeats, "max_stress": size, "min_stress": 0, "torsion": shear}

    keys = IIW | {"detail": 80, "shear_detail": 80}
    normal = (10 * (160 / 80) ** 3 + 100 * (100 / 80) ** 3) / 2e6
    shear = (10 * (144 / 80) ** 5 + 100 * (90 / 80) ** 5) / 2e6
    found = record("life", keys, event=[event(160, 10), event(100, 100)])
    assert found["repeats"] == approx(ellipse_passes(normal, shear, 1), rel=1e-6)


def test_the_screen_the_curve_and_the_report_name_the_site(cli, tmp_path):
    keys = JOINTS["one-sided butt"][0] | {"stress_range": 80, "stress_ratio": -1}
    keys |= {"bending.stress_range": 60, "bending.stress_ratio": -1, "bending.phase": 180}
    options = [part for key, value in keys.items() for part in ("--set", f"{key}={value}")]
    said = "The root governs. It is on the back face, and its nominal range is 140 MPa."
    assert said in " ".join(cli("life", *options).stdout.split())
    assert "root, back" in cli("sn-curve", *options).stdout
    for point in records("sn-curve", keys, curve_cycles=[1e5, 2e6]):
        assert point["site_stress_range"] == approx(71 * (2e6 / point["cycles"]) ** (1 / 3))
        assert point["stress_range"] == approx(point["site_stress_range"] * 80 / 140)
    (tmp_path / "case.toml").write_text("")
    cli("report", "case.toml", *options, "-o", "report.html")
    assert said in (tmp_path / "report.html").read_text("utf-8")


def test_a_design_curve_with_a_requirement_needs_a_method():
    keys = IIW | {"method": None, "kf": 2, "stress_range": 80, "stress_ratio": 0.1}
    for command in ("life", "size"):
        with pytest.raises(InputError, match=r"analysis\.method is missing"):
            weldfat.run(command, overrides=keys | {"required_cycles": 1e6}, vary="kf")
    with pytest.raises(InputError, match=r"analysis\.method is missing"):
        weldfat.resolve({}, overrides=keys | {"required_cycles": 1e6})
    unasked = record("life", keys)
    assert unasked["method"] == "strain-life"
    assert warned(unasked, "no method is named")
    named = record("life", keys, methods="strain-life", required_cycles=1e6)
    assert not warned(named, "no method is named")


def test_every_joint_type_states_every_fact():
    assert JointType._field_defaults == {}
    assert list(KEYS["joint.type"].choices) == list(JOINT_TYPES)


def test_a_ripple_of_shear_adds_no_cycles_to_the_life(tmp_path):
    normal = 50 - 50 * np.cos(np.linspace(0, 2 * np.pi, 200, endpoint=False))
    keys = IIW | {"shear_detail": 80}
    plain = record("life", keys | channels(tmp_path, normal, name="plain.csv"))
    rippled = record("life", keys | channels(tmp_path, normal, None, [0, 0.5] * 100))
    assert rippled["cycles_per_pass"] == 1
    assert rippled["cycles"] < plain["cycles"]


def test_of_two_equal_lives_the_face_in_tension_is_named():
    load = {"bending.max_stress": -20, "bending.min_stress": -100}
    found = record("life", JOINTS["cruciform"][0] | load)
    assert (found["face"], found["site_max_stress"]) == ("back", 100)
