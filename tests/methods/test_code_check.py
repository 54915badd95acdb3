"""Classes from dimensions, later editions, aluminium, factors and years, against hand values."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import weldfat
from tests.support import record, warned
from weldfat import InputError

BASE = {"method": "design-curve", "stress_range": 100, "stress_ratio": 0.1, "thickness": 20}
GUSSET, CROSS = (
    {"type": "longitudinal-attachment"},
    {"type": "load-carrying-cruciform", "leg_length": 10},
)
BUTT = {"type": "butt", "inspection": "ndt", "cap_width": 20}
TEE, COVER = {"type": "tee", "leg_length": 10}, {"type": "cover-plate"}
EDGE, WALL = GUSSET | {"attachment_position": "edge"}, "attachment_thickness"
LENGTH, SHOP = "attachment_length", BUTT | {"fabrication": "shop", "axial_misalignment": 0}

# A code, a joint, the key that varies; then classes, with the limits between them.
# A limit belongs to the class before it, unless it is negative.
LADDERS = [
    ("en-1993", GUSSET, LENGTH, "80 50 71 80 63 100 56"),
    ("en-1993", GUSSET | {"attachment_end": "sniped"}, LENGTH, "63 100 71"),
    ("en-1993", TEE, WALL, "80 30 71 60 none"),
    ("en-1993", SHOP, "cap_height", "90 2 80 4 none"),
    ("en-1993", CROSS | {"thickness": 60}, WALL, "80 30 71 60 63 80 56 100 50 180 45 280 40"),
    ("en-1993", CROSS | {WALL: 300}, "thickness", "56 20 50 30 45 50 40"),
    ("en-1993", CROSS | {WALL: 20}, "axial_misalignment", "80 3 none"),
    ("en-1993", COVER | {WALL: 10}, "thickness", "56 20 50 30 45 50 40"),
    ("en-1993", COVER | {WALL: 80}, "thickness", "50 20 45 30 40 50 36"),
    ("en-1993", COVER, WALL, "56 -20 50"),
    ("en-1993", TEE | {"type": "lap", "lap_plate": "main"}, LENGTH, "80 30 71 60 63 80 56"),
    ("iiw", GUSSET, LENGTH, "80 -50 71 -150 63 -300 50"),
    ("iiw", GUSSET | {"metal": "aluminium"}, LENGTH, "28 -50 25 -150 20 -300 18"),
    ("iiw", EDGE, LENGTH, "50 -150 45 -300 40"),
    ("iiw", TEE, WALL, "80 20 71"),
    ("iiw", TEE | {"treatment": "grinding"}, WALL, "100 20 71"),
    ("iiw", SHOP, "cap_height", "90 -2 80"),
    ("iiw", SHOP | {"cap_height": 1}, "axial_misalignment", "90 -1 80 -2 none"),
    ("iiw", {"type": "butt", "metal": "aluminium"}, "flank_angle", "32 50 25"),
    ("iiw", CROSS, "penetration", "63 -10 71"),
    ("iiw", CROSS, "axial_misalignment", "63 -3 none"),
    ("iiw", COVER, WALL, "56 16 50 30 45"),
    ("dnv", GUSSET, LENGTH, "E 50 F 120 F1 300 F3"),
    ("dnv", EDGE, LENGTH, "G 150 W1 300 W2"),
    ("dnv", TEE | {WALL: 10}, "thickness", "E 25 F"),
    ("dnv", SHOP, "cap_height", "D 2 E 4 none"),
    ("dnv", CROSS, "penetration", "G -10 F"),
    ("dnv", COVER, WALL, "G 20 W3"),
    ("dnv", COVER | {WALL: 10}, "thickness", "G 20 W3"),
    ("aashto", GUSSET | {WALL: 10}, LENGTH, "C -50.8 D 101.6 E"),
    ("aashto", GUSSET | {WALL: 6}, LENGTH, "D 72 E"),
    ("aashto", GUSSET | {LENGTH: 200}, WALL, "E -25.4 E'"),
    ("aashto", COVER, "thickness", "E 20.32 E'"),
    ("aashto", {"type": "lap", "lap_welds": "side"}, "thickness", "E 12.7 E'"),
]


def life(**keys):
    return record("life", BASE, **keys)


def found_class(**keys):
    try:
        return life(**keys)["detail"]
    except InputError as error:
        assert "no rule of" in str(error)
        return "none"


@pytest.mark.parametrize(("code", "joint", "key", "ladder"), LADDERS)
def test_each_limit_from_both_sides(code, joint, key, ladder):
    words = ladder.split()
    for (below, above), limit in zip(pairwise(words[::2]), map(float, words[1::2]), strict=True):
        values = abs(limit) - 0.01, abs(limit), abs(limit) + 0.01
        classes = [found_class(code=code, **joint | {key: value}) for value in values]
        assert classes == [below, below if limit > 0 else above, above]


@pytest.mark.parametrize("code", ["en-1993", "iiw", "dnv", "aashto"])
@settings(max_examples=10)
@given(
    st.lists(st.floats(10, 600), min_size=2, max_size=2).map(sorted),
    st.sampled_from([GUSSET, EDGE]),
)
def test_a_longer_attachment_gets_no_higher_class(code, lengths, joint):
    short, long = (life(code=code, **joint, attachment_length=n)["cycles"] for n in lengths)
    assert long <= short


def test_an_unstated_fact_gives_the_lowest_class_and_is_named():
    result = life(code="en-1993", type="single-butt")
    assert result["detail"] == "36" and "joint.inspection" in result["detail_rule"]
    assert life(code="en-1993", type="single-butt", inspection="ndt")["detail"] == "71"
    assert warned(life(code="en-1993", type="butt"), "holds only with NDT")
    assert life(code="en-1993", type="lap")["detail"] == "45"


def test_a_typed_class_wins_and_warns():
    result = life(code="iiw", **GUSSET, attachment_length=200, detail=80)
    assert result["cycles"] == approx(2e6 * 0.8**3) and warned(result, "above the 63")


def test_rows_of_several_classes(write):
    table = write("t.csv", "attachment_length\n400\n40\n90\n")
    rows = weldfat.run("life", overrides=BASE | GUSSET | {"code": "en-1993"}, table=table)
    assert list(rows.column("detail")) == ["56", "80", "63"]


ALUMINIUM, RELIEVED = (
    {"metal": "aluminium"},
    {"condition": "stress-relieved", "mean_stress_credit": "code"},
)
BS, DNV = {"code": "bs-7608", "edition": 2014}, {"code": "dnv", "edition": "2024"}


@pytest.mark.parametrize(
    ("keys", "stress_range", "cycles"),
    [
        ({"code": "en-1993", "edition": 2025, "detail": 56}, 35, 2e6 * 1.6**3),
        ({"code": "en-1993", "detail": 56}, 35, float("inf")),
        (DNV | {"detail": "C"}, 150, 10**13.640 / 150**3.5),
        (DNV | {"detail": "C1"}, 60, 10**16.377 / 60**5),
        (DNV | {"detail": "C2", "environment": "cathodic-protection"}, 150, 10**13.091 / 150**3.5),
        (DNV | {"detail": "B1"}, 100, 10**17.222 / 1e10),
        (DNV | {"detail": "B2"}, 200, 10**14.885 / 200**4),
        (BS | {"detail": "D"}, 100, 1.52e6),
        (BS | {"detail": "D"}, 52, float("inf")),
        (BS | {"detail": "W1"}, 100, 9.33e4),
        (BS | {"detail": "D", "environment": "free-corrosion"}, 20, 1.52e12 / 3 / 20**3),
        (BS | {"detail": "D", "environment": "cathodic-protection"}, 70, 4.33e15 / 70**5),
        (ALUMINIUM | {"code": "iiw", "detail": 28}, 56, 2e6 / 8),
        (ALUMINIUM | {"code": "iiw", "detail": 50}, 200, 2e6 * (71 / 200) ** 5),
        (ALUMINIUM | {"code": "en-1999", "detail": "32-3.4"}, 64, 2e6 / 2**3.4),
        (ALUMINIUM | {"code": "en-1999", "detail": "71-7"}, 142, 2e6 / 128),
        ({"code": "en-1993", "detail": 80, "consequence": "high"}, 80, 2e6 / 1.35**3),
        ({"code": "iiw", "detail": 80, "stress_ratio": -1} | RELIEVED, 128, 2e6),
        ({"code": "en-1993", "detail": 80, "stress_ratio": -1} | RELIEVED, 100, 2e6),
        ({"code": "iiw", "detail": 80, "mean_stress_credit": "code"}, 80, 2e6),
        ({"code": "iiw", "detail": 80, "service_temperature": 300}, 64, 2e6),
        ({"code": "dnv", "detail": "D", "service_temperature": 200}, 93.492, 10**6.164),
    ],
)
def test_a_curve_by_hand(keys, stress_range, cycles):
    assert life(**keys, stress_range=stress_range)["cycles"] == approx(cycles, rel=2e-3)


def test_what_is_recalled_or_later_is_said():
    assert warned(life(**BS, detail="F"), "unconfirmed")
    assert any(
        'later one, "2025"' in line for line in life(code="en-1993", detail=80)["assumptions"]
    )


@pytest.mark.parametrize(
    "keys",
    [
        ALUMINIUM | {"method": "strain-life", "hardness_hb": 100, "kf": 2},
        ALUMINIUM | {"code": "dnv", "detail": "D"},
        {"code": "en-1999", "detail": "32-3.4"},
        {"code": "en-1993", "detail": 80, "edition": 2025, "consequence": "high"},
        {"code": "en-1993", "detail": 80, "service_temperature": 200},
        {"code": "iiw", "detail": 80, "required_life": 50, "frequency": 1},
        {"code": "iiw", "detail": 80, "required_life": "50 years"},
    ],
)
def test_what_is_refused(keys):
    with pytest.raises(InputError):
        life(**keys)


def test_years(write):
    keys = {"code": "iiw", "detail": 100, "required_life": "25 years", "design_factor": 2}
    result = life(**keys, frequency=2e6 / (40 * 365.25 * 86400))
    assert (result["life_years"], result["required_damage"]) == approx((40, 25 / 40))
    assert result["life_margin"] == approx(0.8) and result["passes"] is False
    duty = {"spectrum": write("s.csv", "range,mean,count\n100,0,5e4"), "duration": "1 years"}
    assert life(**keys, **duty, stress_range=None, stress_ratio=None)["life_years"] == approx(40)


@pytest.mark.parametrize("kind", ["tee", "butt"])
def test_a_resolved_bead_earns_no_class(kind):
    keys = BASE | {"code": "en-1993", "type": kind, "yield_strength": 355, "inspection": "ndt"}
    again = weldfat.run("life", weldfat.resolve({}, overrides=keys))[0]
    assert again["detail_rule"] == life(**keys)["detail_rule"]
