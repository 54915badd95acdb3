"""The factors on a toe's stress and strength: docs/design-curves.md and docs/code-check.md."""

import pytest

import weldfat
from tests.factors.by_hand import IIW_DEVIATION, on_curve
from tests.factors.cases import NO_AXIAL_LOAD, PLATE, close_to, cycle, life

DNV = PLATE | {"design_curve.code": "dnv", "design_curve.detail": "F"}


def test_the_partial_factor_multiplies_the_range():
    assert life(PLATE, design_curve__partial_factor=1.35)["cycles"] == close_to(on_curve(80, 135))


@pytest.mark.parametrize(
    ("concept", "consequence", "factor"),
    [
        (None, "high", 1.35),
        ("safe-life", "low", 1.15),
        ("damage-tolerant", "high", 1.15),
        ("damage-tolerant", "low", 1),
    ],
)
def test_en_has_a_partial_factor_for_each_consequence(concept, consequence, factor):
    result = life(
        PLATE,
        design_curve__code="en-1993",
        design_curve__safety_concept=concept,
        design_curve__consequence=consequence,
    )
    assert result["cycles"] == close_to(on_curve(80, factor * 100))


@pytest.mark.parametrize(
    ("case", "design_life", "deviation"),
    [(PLATE, on_curve(80, 100), IIW_DEVIATION), (DNV, 10**11.855 / 100**3, 0.2)],
)
@pytest.mark.parametrize(("survival", "deviates"), [(0.5, 0), (0.999, 3.090232)])
def test_the_design_curve_is_two_deviations_down(case, design_life, deviation, survival, deviates):
    result = life(case, analysis__survival=survival)
    assert result["cycles"] == close_to(design_life * 10 ** ((2 - deviates) * deviation))


@pytest.mark.parametrize(("celsius", "factor"), [(100, 0.98), (200, 0.9), (300, 0.8), (400, 0.7)])
def test_iiw_lowers_the_strength_with_the_modulus(celsius, factor):
    """The modulus is that of EN 1993-1-2, but for a slight loss at 100 C."""
    result = life(PLATE, design_curve__service_temperature=celsius)
    assert result["cycles"] == close_to(on_curve(80 * factor, 100))


def test_dnv_lowers_the_strength_by_its_fit():
    factor = 1.0376 - 0.239e-3 * 200 - 1.372e-6 * 200**2
    result = life(DNV, design_curve__service_temperature=200)
    assert result["cycles"] == close_to(10**11.855 / (100 / factor) ** 3)


@pytest.mark.parametrize(
    ("change", "hottest"),
    [({}, 400), ({"design_curve.code": "en-1993"}, 150), ({"material.metal": "aluminium"}, 50)],
)
def test_a_curve_is_refused_above_its_temperature(change, hottest):
    case = PLATE | {"design_curve.detail": 50} | change
    assert life(case, design_curve__service_temperature=hottest)["cycles"] > 0
    with pytest.raises(weldfat.InputError, match="service_temperature"):
        life(case, design_curve__service_temperature=hottest + 1)


def test_a_code_with_no_curve_for_seawater_does_not_give_that_for_air():
    with pytest.raises(weldfat.InputError, match="environment"):
        life(PLATE, design_curve__environment="free-corrosion")


@pytest.mark.parametrize(
    ("change", "strength"),
    [
        ({"joint.type": "tee"}, 80 * 0.5**0.3),
        ({"joint.type": "butt"}, 80 * 0.5**0.2),
        ({}, 80 * 0.5**0.3),
        ({"joint.type": "tee", "joint.treatment": "grinding"}, 80 * 1.3 * 0.5**0.2),
        ({"joint.type": "butt", "design_curve.code": "en-1993"}, 80 * 0.5**0.2),
        ({"design_curve.code": "en-1993"}, 80 * 0.5**0.2),
        ({"design_curve.thickness_exponent": 0.4}, 80 * 0.5**0.4),
    ],
)
def test_a_plate_of_twice_the_reference_thickness_is_weaker(change, strength):
    assert life(PLATE | change, joint__thickness=50)["cycles"] == close_to(on_curve(strength, 100))


@pytest.mark.parametrize(
    ("code", "edition", "detail", "constant", "factor"),
    [
        ("dnv", None, "F", 10**11.855, (25 / 50) ** 0.25),
        ("dnv", None, "T", 10**12.48, (16 / 50) ** 0.25),
        ("bs-7608", None, "F", 10 ** (12.2370 - 2 * 0.2183), (16 / 50) ** 0.25),
        ("bs-7608", "2014", "F", 6.32e11, (25 / 50) ** 0.25),
    ],
)
def test_dnv_and_bs_have_their_own_thickness_factors(code, edition, detail, constant, factor):
    result = life(
        PLATE,
        design_curve__code=code,
        design_curve__edition=edition,
        design_curve__detail=detail,
        joint__thickness=50,
    )
    assert result["cycles"] == close_to(constant * (factor / 100) ** 3)


def test_a_thin_plate_gets_no_credit():
    assert life(DNV, joint__thickness=8)["cycles"] == close_to(10**11.855 / 100**3)


HOT_SPOT = PLATE | {"design_curve.stress_type": "hot-spot", "design_curve.detail": None}


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({"hot_spot_factor": 1.5}, 1.5),
        ({"surface_stresses": [1.4, 1.1]}, 1.67 * 1.4 - 0.67 * 1.1),
        ({"surface_stresses": [1.4, 1.2, 1.1]}, 2.52 * 1.4 - 2.24 * 1.2 + 0.72 * 1.1),
        ({"surface_stresses": [1.4, 1.2, 1.1], "hot_spot_type": "b"}, 3 * 1.4 - 3 * 1.2 + 1.1),
    ],
)
def test_the_hot_spot_factor_acts_on_axial_stress_and_on_bending(keys, factor):
    case = HOT_SPOT | {f"design_curve.{name}": value for name, value in keys.items()}
    straight_tee = {"joint.type": "tee", "joint.thickness": 20, "joint.axial_misalignment": 0}
    result = life(case | straight_tee | cycle("bending", 20))
    assert result["cycles"] == close_to(on_curve(100, factor * 120))


def test_the_effective_notch_stress_is_at_least_1_6_times_the_nominal():
    """A cap as flat as this has a Kt well under 1.6."""
    flat_butt = {"joint.type": "butt", "joint.thickness": 6, "joint.flank_angle": 5}
    result = life(
        PLATE | flat_butt | NO_AXIAL_LOAD | cycle("bending", 150),
        design_curve__stress_type="effective-notch",
        design_curve__detail=None,
        joint__kt_method="formula",
    )
    assert result["cycles"] == close_to(on_curve(225, 1.6 * 150))


def test_the_class_of_the_effective_notch_is_refused_for_nominal_stress():
    with pytest.raises(weldfat.InputError, match="225"):
        life(PLATE, design_curve__detail=225)


def test_no_curve_lies_above_the_parent_metals():
    result = life(PLATE, design_curve__detail=125, load__stress_range=300)
    assert result["cycles"] == close_to(on_curve(160, 300, slope=5))


def test_the_parent_metal_feels_the_hot_spot_factor():
    straight = {"joint.thickness": 20, "joint.type": "tee", "joint.axial_misalignment": 0}
    result = life(HOT_SPOT | straight, design_curve__hot_spot_factor=4)
    assert result["cycles"] == close_to(on_curve(160, 400, slope=5))


def test_a_peened_toe_keeps_the_thickness_factor_of_an_untreated_one():
    peened = {"joint.type": "tee", "joint.treatment": "peening", "material.yield_strength": 355}
    result = life(PLATE | peened, joint__thickness=50)
    assert result["cycles"] == close_to(on_curve(80 * 1.5 * 0.5**0.3, 100))
