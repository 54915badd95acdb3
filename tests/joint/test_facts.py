"""Facts that a case states twice. The lives are those of an independent check, or hand sums."""

from itertools import combinations

import pytest
from pytest import approx

import weldfat
from tests.support import CASES, record, records, warned

CODE = {"method": "design-curve", "code": "iiw", "stress_ratio": 0.1, "required_cycles": 2e6}
CRUCIFORM = CODE | {
    "yield_strength": 355,
    "type": "cruciform",
    "thickness": 12,
    "attachment_thickness": 12,
    "stress_range": 110,
}
CLASS_80 = 2e6 * (80 / 110) ** 3
NOTCH = {"kf": 2.2, "condition": "as-welded", "max_stress": 180, "stress_ratio": 0.1}
CRACK = {
    "yield_strength": 355,
    "condition": "as-welded",
    "type": "tee",
    "thickness": 25,
    "stress_range": 70,
    "stress_ratio": 0.4,
    "method": "crack-growth",
    "initial_depth": 2,
}
FOUR_CONSTANTS = {
    "elastic_modulus": 205000,
    "fatigue_strength_coefficient": 850,
    "fatigue_strength_exponent": -0.13,
    "fatigue_ductility_coefficient": 0.3,
    "fatigue_ductility_exponent": -0.49,
}
NO_PASS = "there is no pass"


def life(base, **keys):
    return record("life", base, **keys)


@pytest.mark.parametrize("estimate", ["hardness", "uniform-material-law", "medians", "tensile"])
def test_four_typed_constants_give_the_cyclic_curve(estimate):
    props = record("props", FOUR_CONSTANTS, estimate=estimate)
    assert props["cyclic_hardening_exponent"] == approx(0.13 / 0.49)
    assert props["cyclic_strength_coefficient"] == approx(850 / 0.3 ** (0.13 / 0.49))
    assert any("cyclic_hardening_exponent" in line for line in props["assumptions"])


def test_the_life_of_four_typed_constants():
    load = {"kf": 2.4, "initial": 0, "max_stress": 110, "min_stress": -110}
    row = life(FOUR_CONSTANTS | load, mean_stress_model="morrow")
    assert row["cycles"] == approx(63_800, rel=2e-3)


def test_typed_curves_of_two_steels_get_a_warning():
    # The strain-life constants give 850 * (0.002 / 0.3)^0.265 = 225 MPa.
    fitting = {"cyclic_strength_coefficient": 571, "cyclic_hardening_exponent": 0.15}
    assert not record("props", FOUR_CONSTANTS | fitting)["warnings"]
    other = record("props", FOUR_CONSTANTS | fitting, cyclic_strength_coefficient=1018)
    assert warned(other, "401 MPa but the strain-life constants give 225 MPa")


def test_a_hardness_that_does_not_fit_the_strength_gives_no_pass_by_itself():
    steel = {"hardness_hv": 340, "tensile_strength": 520, "yield_strength": 360}
    row = life(NOTCH | steel, required_cycles=1e6)
    assert row["cycles"] == approx(13.7e6, rel=5e-3) and row["passes"] is False
    assert warned(row, "1,190 MPa") and warned(row, "515,000 cycles") and warned(row, NO_PASS)
    assert row["stress_margin"] < 1
    assert life(NOTCH | steel, required_cycles=5e5)["passes"] is True


def test_so_does_one_beside_a_yield_strength_alone():
    alone = life(NOTCH, yield_strength=360)["cycles"]
    row = life(NOTCH, yield_strength=360, hardness_hb=330, required_cycles=2 * alone)
    assert row["life_margin"] > 1 and row["passes"] is False


def test_a_typed_hardness_gives_no_pass_that_the_traverse_would_miss():
    traverse = {"position": [0, 5, 10], "hardness_hb": [220, 130, 200]}
    soft = life(NOTCH, hardness_hb=130)["cycles"]
    row = life(NOTCH, hardness_hb=200, hardness_traverse=traverse, required_cycles=1.5 * soft)
    assert row["life_margin"] > 1 and row["passes"] is False and warned(row, "130 HB")


SOFT = {"hardness_hb": 145, "hardness_hv": 150, "hardness_hrb": 78}
HARD = {"hardness_hb": 330, "hardness_hv": 350, "hardness_hrc": 35}


@pytest.mark.parametrize("base", [NOTCH, CRUCIFORM], ids=["strain-life", "design-curve"])
@pytest.mark.parametrize(("soft", "hard"), [(s, h) for s in SOFT for h in HARD if s != h])
def test_two_scales_that_disagree_stop(base, soft, hard):
    with pytest.raises(weldfat.InputError, match=f"{soft}.*{hard}|{hard}.*{soft}"):
        life(base | {soft: SOFT[soft], hard: HARD[hard]})


@pytest.mark.parametrize(("first", "second"), list(combinations(SOFT, 2)))
def test_of_two_scales_that_agree_the_first_holds(first, second):
    alone = life(NOTCH | {first: SOFT[first]})["cycles"]
    assert life(NOTCH | {first: SOFT[first], second: SOFT[second]})["cycles"] == alone


def test_a_kink_in_aluminium_takes_its_modulus():
    butt = {"metal": "aluminium", "type": "butt", "thickness": 6, "detail": 25}
    kink = {"angular_misalignment": 1, "span": 300, "max_stress": 0, "min_stress": -12}
    case = CODE | butt | kink | {"stress_ratio": None}
    assert life(case)["cycles"] == approx(949_000, rel=1e-3)
    with pytest.raises(weldfat.InputError, match=r"elastic_modulus.*material\.metal"):
        life(case, elastic_modulus=206000)


def test_an_improvement_of_none_switches_the_credit_off():
    row = life(CRUCIFORM, treatment="hfmi", improvement="none")
    assert row["cycles"] == approx(CLASS_80) and warned(row, "contradicts")


def test_an_improvement_gives_no_pass_to_a_toe_that_is_stated_to_be_untreated():
    row = life(CRUCIFORM, treatment="none", improvement="hfmi")
    assert row["life_margin"] > 1 and row["passes"] is False


@pytest.mark.parametrize("code", ["iiw", "asme"])
def test_two_treatments_stop(code):
    with pytest.raises(weldfat.InputError, match=r"improvement: contradicts joint\.treatment"):
        life(CRUCIFORM, code=code, treatment="hfmi", improvement="grinding")


@pytest.mark.parametrize("name", ["grinding", "tig-dressing", "peening", "hfmi"])
def test_either_key_gives_a_treatment_the_same_credit(name):
    assert life(CRUCIFORM, treatment=name)["cycles"] == life(CRUCIFORM, improvement=name)["cycles"]


@pytest.mark.parametrize("key", ["treatment", "improvement"])
@pytest.mark.parametrize("name", ["grinding", "tig-dressing"])
def test_a_typed_class_for_a_ground_toe_gains_nothing_more(key, name):
    joint = {"type": "load-carrying-cruciform", "thickness": 20, "penetration": 10, key: name}
    row = life(CODE | joint, stress_range=95, detail=80)
    assert row["cycles"] == approx(2e6 * (80 / 95) ** 3)
    raised = life(CODE | joint, stress_range=95, detail=80, improvement_factor=1.3)
    assert raised["cycles"] == approx(2e6 * (104 / 95) ** 3) and raised["passes"] is False


@pytest.mark.parametrize(("measured", "factor"), [(70, 1.6), (72, 1), (300, 1)])
def test_relief_earns_a_credit_only_below_a_fifth_of_yield(measured, factor):
    relieved = {"condition": "stress-relieved", "mean_stress_credit": "code", "stress_ratio": -1}
    row = life(CRUCIFORM | relieved, initial=measured)
    assert row["cycles"] == approx(CLASS_80 * factor**3)


def test_a_high_typed_stress_holds_a_relieved_root_open():
    root = CRACK | {"type": "load-carrying-cruciform", "throat": 8, "stress_ratio": -1}
    as_welded = life(root, initial_depth=None)["root_cycles"]
    row = life(root, initial_depth=None, condition="stress-relieved", initial=300)
    assert row["root_cycles"] == approx(as_welded)


def test_a_low_typed_stress_gives_no_pass_that_the_condition_would_miss():
    welded = life(NOTCH, yield_strength=355)["cycles"]
    row = life(NOTCH, yield_strength=355, initial=0, required_cycles=1.5 * welded)
    assert row["cycles"] == life(NOTCH, yield_strength=355, condition=None, initial=0)["cycles"]
    assert row["life_margin"] > 1 and row["passes"] is False


def test_a_notch_rule_is_no_statement_of_residual_stress():
    crack = CRACK | {"condition": None, "fracture_toughness": 1800}
    assert life(crack, **{"residual_stress.rule": "seeger"})["cycles"] == life(crack)["cycles"]


@pytest.mark.parametrize(
    "milder",
    [{"paris_coefficient": 1.83e-13}, {"threshold": 400}],
    ids=["coefficient", "threshold"],
)
def test_milder_typed_constants_are_no_upper_bound(milder):
    row = life(CRACK | milder, constants="upper-bound", required_cycles=1.5e6)
    assert row["level"] == "median" and row["life_margin"] > 1 and row["passes"] is False
    assert warned(row, "945,000 cycles")


def test_a_typed_upper_bound_is_one():
    row = life(CRACK, constants="upper-bound", paris_coefficient=5.21e-13)
    assert row["level"] == "design" and row["cycles"] == approx(945_000, rel=1e-3)


def test_seawater_by_either_key_costs_a_pass_that_holds_only_in_air():
    crack = life(CRACK, environment="free-corrosion", required_cycles=1.5e6)
    curve = life(CRUCIFORM, code="dnv", detail="D", stress_range=80, medium="free-corrosion")
    for row in crack, curve:
        assert row["life_margin"] > 1 and row["passes"] is False


@pytest.mark.parametrize(
    "keys",
    [
        {"code": "en-1993", "partial_factor": 1, "consequence": "high"},
        {"stress_type": "hot-spot", "hot_spot_factor": 1, "surface_stresses": [1.5, 1.2]},
    ],
    ids=["partial", "hot-spot"],
)
def test_a_lower_typed_factor_gives_no_pass(keys):
    row = life(CRUCIFORM | keys, stress_range=75, detail=90, axial_misalignment=0)
    assert row["cycles"] == approx(2e6 * (90 / 75) ** 3, rel=1e-3) and row["passes"] is False


def test_a_requirement_from_the_command_line_does_not_drop_the_cases():
    load = {"stress_range": 80, "stress_ratio": 0.1, "required_life": "50 years"}
    case = {"load": load | {"frequency": "500 /day"}, "design_curve": {"code": "en-1993"}}
    keys = {"required_cycles": 1e6, "detail": 71}
    (row,) = weldfat.run("life", case, overrides=keys, methods="design-curve")
    assert row["required_cycles"] == approx(50 * 365.25 * 500) and row["passes"] is False
    (row,) = weldfat.run(
        "life", case, overrides=keys | {"required_cycles": 1e8}, methods="design-curve"
    )
    assert row["required_years"] == approx(1e8 / 500 / 365.25)


def test_each_row_has_its_own_reading(write):
    table = write("rows.csv", "hardness_hb,initial\n150,355\n330,355\n150,0\n")
    case = NOTCH | {"tensile_strength": 520, "required_cycles": 4e5}
    rows = weldfat.run("life", overrides=case, table=table)
    for row in rows:
        own = {
            "hardness_hb": row["material.hardness_hb"],
            "initial": row["residual_stress.initial"],
        }
        alone = life(case | own | {"condition": None})
        assert (row["cycles"], row["passes"]) == (approx(alone["cycles"]), alone["passes"])


@pytest.mark.parametrize(
    "beyond",
    [{"service_temperature": 450}, {"torsion.stress_range": 5, "torsion.stress_ratio": 0.1}],
    ids=["heat", "shear"],
)
def test_all_methods_give_no_pass_where_one_refuses(beyond):
    butt = {"type": "butt", "thickness": 12, "yield_strength": 355, "condition": "as-welded"}
    case = CODE | butt | {"code": "dnv", "detail": "D", "stress_range": 50, "kt_torsion": 1.5}
    assert {row["status"] for row in records("life", case, ["all"])} == {"met", "calculated"}
    results = weldfat.run("life", overrides=case | beyond, methods="all")
    assert True not in results.values("passes") and "error" in results.values("status")
    assert any("cannot judge" in line.text for line in results.messages if line.kind == "error")


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ({"toe_radius": 0.04}, '"0.04 in"'),
        ({"initial": 0.8}, "a share of the yield strength"),
        ({"initial": -0.5}, "a share of the yield strength"),
        ({"max_stress": None, "stress_range": 100, "stress_ratio": 10}, "0.1 for 10 %"),
        ({"max_stress": -10, "min_stress": -90, "stress_ratio": None}, "wholly compressive"),
        ({"bending.stress_range": 9, "bending.stress_ratio": 10, "kf_bending": 2}, "for 10 %"),
    ],
)
def test_a_likely_slip_gets_a_warning(slip, words):
    case = NOTCH | {"yield_strength": 355, "condition": None, "initial": 0, "toe_radius": 0.05}
    assert not life(case)["warnings"]
    assert warned(life(case | slip), words)


def test_a_credit_for_compression_gives_the_life_without_it():
    curve = {"sn_curve.stress_amplitude": [480, 240, 240], "sn_curve.cycles": [1e3, 1e6, 1e9]}
    load = {"stress_amplitude": 150, "mean_stress": -120, "kf": 1.8, "initial": 0}
    case = curve | load | {"tensile_strength": 560}
    # The life at 1.8 * 150 MPa is 1e3 * (480 / 270)^(3 / log10(2)).
    row = life(case, method="goodman")
    assert row["endless"] and warned(row, "309,000 cycles")
    for method in "stress-life", "basquin":
        assert warned(life(case, method=method), "without that credit")
        assert not warned(life(case, method=method, mean_stress=0), "without that credit")


@pytest.mark.parametrize(
    "set_up",
    [{"code": "aashto", "detail": "E"}, {"service_temperature": 450}, {"initial_depth": 0.05}],
    ids=["no scatter", "no code", "crack"],
)
def test_leaving_out_a_method_that_the_case_sets_up_earns_no_pass(set_up):
    tee = CRACK | {"method": None, "initial_depth": None, "survival": 0.95, "required_cycles": 1e5}
    assert True in weldfat.run("life", overrides=tee, methods="all").values("passes")
    assert True not in weldfat.run("life", overrides=tee | set_up, methods="all").values("passes")


@pytest.mark.parametrize(
    "denial",
    [{"treatment": "none"}, {"improvement": "none"}, {"treatment": "hfmi", "improvement": "none"}],
    ids=str,
)
def test_a_typed_factor_gives_no_pass_beside_a_treatment_of_none(denial):
    assert life(CRUCIFORM, improvement_factor=1.5)["passes"] is True
    row = life(CRUCIFORM | denial, improvement_factor=1.5)
    assert row["passes"] is False and warned(row, f"{round(CLASS_80, -3):,.0f} cycles")


def test_a_cap_gives_no_pass_as_a_flush_weld():
    butt = {"type": "butt", "thickness": 16, "inspection": "ndt", "treatment": "ground-flush"}
    assert life(CODE | butt, stress_range=100, cap_height=0.3)["passes"] is True
    row = life(CODE | butt, stress_range=100, cap_height=3)
    assert row["cycles"] == approx(2e6 * 1.12**3) and row["passes"] is False


def test_a_soft_reading_gives_no_pass_on_the_typed_strength():
    strong = {"treatment": "hfmi", "yield_strength": 960, "required_cycles": 2e7}
    assert life(CRUCIFORM | strong)["passes"] is True
    for tensile in None, 1050:
        row = life(CRUCIFORM | strong, hardness_hb=130, tensile_strength=tensile)
        assert row["life_margin"] > 1 and row["passes"] is False


@pytest.mark.parametrize("method", ["strain-life", "total-life"])
def test_a_method_for_air_gives_no_pass_in_seawater(method):
    tee = CRACK | {"method": method, "initial_depth": None, "required_cycles": 1e5}
    assert life(tee)["passes"] is True
    row = life(tee, medium="free-corrosion")
    assert row["passes"] is False and row["applicable"] is False


def test_specimens_with_another_toe_do_not_inherit_the_joints_factor():
    butt = {"type": "butt", "thickness": 10, "yield_strength": 355, "condition": "as-welded"}
    tested = {"method": "total-life", "tests.file": str(CASES / "butt-tests.csv")}
    case = butt | tested | {"stress_range": 200, "stress_ratio": 0.1}
    with pytest.raises(weldfat.InputError, match=r"tests\.kt is missing"):
        life(case | {"kt": 3, "tests.toe_radius": 5})
    milder = life(case | {"kf": 3, "tests.kt": 1.2})["cycles"]
    assert milder < 0.5 * life(case | {"kf": 3})["cycles"]


def test_size_finds_the_value_that_passes_by_both_readings():
    keys = {"code": "en-1993", "detail": 71, "partial_factor": 1, "consequence": "high"}
    (row,) = weldfat.run("size", overrides=CRUCIFORM | keys, vary="stress_range")
    assert row["value"] == approx(71 / 1.35, rel=1e-4) and row["passes"] is True


def test_a_kink_of_zero_needs_no_span():
    assert life(CRUCIFORM, angular_misalignment=0)["cycles"] == approx(CLASS_80)


def test_a_higher_survival_does_not_drop_a_method_that_misses():
    tee = CRACK | {"method": None, "initial_depth": None, "kf": 5, "stress_range": 90}
    lives = {row["method"]: row["cycles"] for row in records("life", tee, ["all"])}
    surest = life(tee, method="total-life", survival=0.6)["cycles"]
    assert 1.2 * lives["stress-life"] < surest
    keys = tee | {"survival": 0.6, "required_cycles": 1.1 * lives["stress-life"]}
    assert True not in weldfat.run("life", overrides=keys, methods="all").values("passes")


@pytest.mark.parametrize("idle", [{"kf_method": "neuber"}, {"kf_by_load": [[0, 2], [99, 2]]}])
def test_a_joint_without_a_bead_needs_a_factor_that_the_method_uses(idle):
    cover = NOTCH | {"type": "cover-plate", "thickness": 10, "yield_strength": 355, "kf": None}
    with pytest.raises(weldfat.InputError, match="no model of its bead"):
        life(cover | idle, method="goodman")


def test_a_frequency_in_its_own_unit():
    assert life(CRUCIFORM, frequency="0.5 1/s")["time_to_failure"] == approx(CLASS_80 / 0.5)
