"""The specimens of [tests] are sound and straight, and otherwise like the case."""

import pytest
from pytest import approx

import weldfat
from tests.support import CASES, record
from weldfat import InputError

JOINT = {"method": "total-life", "type": "butt", "thickness": 10, "yield_strength": 355}
JOINT |= {"condition": "as-welded", "stress_range": 160, "stress_ratio": 0.1}
TESTED = JOINT | {"tests.file": CASES / "butt-tests.csv"}


def life(keys, **changes):
    return record("life", keys, **changes)["cycles"]


@pytest.mark.parametrize("survival", [0.5, 0.95])
def test_they_say_nothing_of_a_stated_crack(survival):
    cracked = {"initial_depth": 2, "survival": survival}
    assert life(TESTED | cracked) == approx(life(JOINT | cracked))


def test_a_crack_does_not_undo_poor_tests(write):
    poor = write("poor.csv", "stress_range,cycles\n200,2000\n160,4000\n120,9000\n")
    keys = JOINT | {"tests.file": poor}
    assert life(keys, initial_depth=0.11) <= life(keys) < life(JOINT, initial_depth=0.11)


@pytest.mark.parametrize(
    "flaw", [{"axial_misalignment": 1}, {"angular_misalignment": 1, "span": 200}], ids=str
)
def test_a_misalignment_acts_unless_the_specimens_had_it(flaw):
    straight = life(TESTED)
    assert life(TESTED | flaw) < 0.6 * straight
    theirs = {f"tests.{key}": value for key, value in flaw.items()}
    assert life(TESTED | flaw | theirs) == approx(straight, rel=0.15)


def test_their_own_keys_in_each_spelling():
    case = {"tests": {"file": CASES / "butt-tests.csv"}}
    spellings = [
        {"toe_radius": 3, "initial": 0},
        {"joint": {"toe_radius": 3}, "residual_stress": {"initial": 0}},
    ]
    lives = [
        weldfat.run("life", {"tests": case["tests"] | own}, overrides=JOINT)[0]["cycles"]
        for own in spellings
    ]
    assert lives[0] == lives[1] == life(TESTED, tests__toe_radius=3, tests__initial=0)
    assert lives[0] < 0.8 * life(TESTED)  # the specimens were better than this joint
    assert life(TESTED, tests__thickness=10) == approx(life(TESTED))


def test_resolve_keeps_them_apart():
    keys = TESTED | {"tests.thickness": 25}
    resolved = weldfat.resolve({}, overrides=keys)
    assert weldfat.run("life", resolved)[0]["cycles"] == approx(life(keys), rel=1e-6)


def test_size_holds_them_fixed():
    keys = TESTED | {"required_cycles": 1.2 * life(TESTED)}
    with pytest.raises(InputError, match=r"tests\.toe_radius is missing"):
        weldfat.run("size", overrides=keys, vary="joint.toe_radius")
    for shared in ("yield_strength", "aspect_ratio"):
        with pytest.raises(InputError, match="specimens share it"):
            weldfat.run("size", overrides=keys, vary=shared)
    keys |= {"tests.toe_radius": 1}
    (found,) = weldfat.run("size", overrides=keys, vary="joint.toe_radius")
    assert found["value"] > 1
    assert life(keys, toe_radius=found["value"]) == approx(keys["required_cycles"], rel=1e-3)


def test_a_row_does_not_depend_on_the_others(write):
    rows = [(250, 1), (-50, 0.1), (100, 0.05)]
    alone = [life(TESTED, condition=None, initial=s, initial_depth=a) for s, a in rows]
    for order in (slice(None), slice(None, None, -1)):
        lines = "".join(f"{stress},{depth}\n" for stress, depth in rows[order])
        table = write("rows.csv", f"initial,initial_depth\n{lines}")
        found = weldfat.run("life", overrides=TESTED, table=table).column("cycles")
        assert found == approx(alone[order], rel=1e-9)


@pytest.mark.parametrize("treatment", ["hfmi", "grinding"])
def test_untreated_specimens_do_not_vouch_for_a_treatment(treatment):
    design = {"survival": 0.95, "treatment": treatment}
    tested = life(TESTED | design | {"tests.treatment": "none"})
    assert tested == approx(max(life(JOINT | design), life(TESTED, survival=0.95)))


def test_treated_specimens_do_not_vouch_for_an_untreated_toe(write):
    good = write("good.csv", "stress_range,cycles\n400,1e6\n350,2e6\n300,5e6\n")
    keys = JOINT | {"survival": 0.95}
    assert life(keys | {"tests.file": good, "tests.treatment": "hfmi"}) == approx(life(keys))


@pytest.mark.parametrize(
    ("key", "worsening"), [("fracture_toughness", [None, 6000, 1000, 600]), ("final_depth", [8, 1])]
)
def test_an_earlier_end_never_lengthens_a_tested_life(key, worsening):
    lives = [life(TESTED | {"stress_range": 100, key: value}) for value in worsening]
    assert lives == sorted(lives, reverse=True) and lives[-1] < lives[0]


def test_a_little_axial_load_does_not_change_what_the_tests_mean():
    bent = TESTED | {"bending__stress_range": 200, "bending__stress_ratio": 0.1}
    alone = life(bent, stress_range=None, stress_ratio=None)
    lives = [life(bent, stress_range=axial) for axial in (0.1, 20, 60)]
    assert lives[0] == approx(alone, rel=0.01) and lives == sorted(lives, reverse=True)


@pytest.mark.parametrize("specimens", [{"tests.penetration": 5}, {"tests.type": "cruciform"}])
def test_tests_of_toes_do_not_vouch_for_a_root(write, specimens):
    fillets = {"type": "load-carrying-cruciform", "throat": 4, "survival": 0.95}
    assert life(TESTED | fillets | specimens) == approx(life(JOINT | fillets))
    service = fillets | {"stress_range": None, "stress_ratio": None}
    service["spectrum"] = write("s.csv", "max,min,count\n100,10,1\n50,10,20\n")
    rated = write("t.csv", "stress_range,stress_ratio,cycles\n240,0.1,1e6\n200,0.1,2e6\n")
    assert life(JOINT | service | specimens | {"tests.file": rated}) == approx(
        life(JOINT | service)
    )


def test_tests_of_a_root_count_for_it(write):
    fillets = JOINT | {"type": "load-carrying-cruciform", "throat": 4, "stress_range": 100}
    strong = 2 * life(fillets)
    tests = write("t.csv", "stress_range,cycles\n" + f"100,{strong}\n" * 6)
    assert life(fillets | {"tests.file": tests}) == approx(strong, rel=0.05)


def test_thin_specimens_leave_the_doubt_about_a_thick_plate():
    rows = [record("life", TESTED | {"tests.thickness": 10}, thickness=t) for t in (25, 200)]
    usual, thick = (row["upper_cycles"] / row["lower_cycles"] for row in rows)
    assert thick > 5 * usual and any("plate of 200 mm" in line for line in rows[1]["warnings"])


@pytest.mark.parametrize("treatment", ["none", "hfmi", "grinding", "ground-flush"])
@pytest.mark.parametrize(
    "specimens",
    [
        {"tests.file": None},
        {},
        {"tests.thickness": 25},
        {"tests.treatment": "hfmi"},
        {"tests.condition": "stress-relieved", "initial_depth": 0.25},
    ],
)
def test_a_resolved_case_gives_the_same_design_life(treatment, specimens):
    keys = TESTED | specimens | {"treatment": treatment, "survival": 0.95}
    (again,) = weldfat.run("life", weldfat.resolve({}, overrides=keys))
    assert again["cycles"] == approx(life(keys), rel=1e-6)


def test_typing_a_ground_toes_usual_radius_changes_nothing():
    ground = JOINT | {"treatment": "grinding", "survival": 0.95, "stress_range": 200}
    assert life(ground, toe_radius=4) == approx(life(ground))
