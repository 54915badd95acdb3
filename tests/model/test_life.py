"""Life along seams, against hand calculations and the same stress typed in."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

import weldfat
from tests import models
from tests.support import CASES, check_working, record, warned
from weldfat import InputError
from weldfat.core.loading.rainflow import count_cycles, count_ranges
from weldfat.joint.load import points as seam_load
from weldfat.results import Results

NODES, CELLS = models.tee()
Y = NODES[:, 1]
# Membrane, bending and shear stress of 100; and a mix that changes along the seam.
STEPS = [models.plate_stress(NODES, *parts) for parts in 100 * np.eye(3)]
STEPS.append(models.plate_stress(NODES, 10 * Y - 30, 60 - 4 * Y, 5 * Y))
JOINT = {"type": "tee", "yield_strength": 355, "condition": "as-welded"}
CODE = JOINT | {"method": "design-curve", "code": "iiw"}
SEAM = {"near": [12, 4, 0]}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    (folder / "m.frd").write_text(models.frd(NODES, CELLS, STEPS))
    noise = np.random.default_rng(1).normal(0.1, 0.25, (3000, 2))
    np.savetxt(folder / "h.csv", noise, "%.4f", ",", header="a,b", comments="")
    return folder


def life(folder, loads, keys=CODE, seams=(SEAM,), file="m.frd", command="life"):
    model = {"file": folder / file, "length_unit": "mm", "stress_unit": "MPa"}
    case = {"model": model | {"seam": list(seams), "load": loads}}
    return weldfat.run(command, case, overrides=keys)


def cycle(step, high, low=0):
    return {"step": step, "max_factor": high, "min_factor": low}


def channel(folder, step, column, scale=1):
    return {"step": step, "history": folder / "h.csv", "column": column, "scale": scale}


@pytest.mark.parametrize(
    ("loads", "stress"),
    [
        ([cycle(1, 1)], 120),
        ([cycle(2, 0, 1)], 100),
        ([cycle(1, 1), cycle(2, 0.5)], 170),
        ([cycle(1, 1), cycle(2, -0.3)], 90),
        ([cycle(1, -0.5), cycle(2, 1.5)], 110),  # misalignment may add either way
        ([cycle(1, 1), cycle(2, 1, 1)], 120),
    ],
)
def test_fat_100_with_a_tees_least_misalignment(folder, loads, stress):
    results = life(folder, loads)
    assert results.column("cycles") == approx(2e6 * (100 / stress) ** 3, rel=2e-3)
    assert all(warned(point, "root was not assessed") for point in results)
    assert check_working(results.workings[0])


def test_shear_alone_is_on_the_fillets_curve(folder):
    assert life(folder, [cycle(3, 1)])[0]["cycles"] == approx(2e6 * 0.8**5, rel=2e-3)
    with pytest.raises(InputError, match="shear stress governs"):
        life(folder, [cycle(3, 1), cycle(1, 0.5)], JOINT | {"method": "total-life"})
    assert warned(life(folder, [cycle(3, 0.3), cycle(1, 1)], CODE | {"code": "dnv"})[0], "left out")


@pytest.mark.parametrize("method", ["total-life", "crack-growth"])
def test_the_parts_are_those_of_a_typed_load(folder, method):
    keys = JOINT | {"method": method}
    typed = {"thickness": 10, "max_stress": 150, "min_stress": 15}
    typed |= {"load.bending.max_stress": 80, "load.bending.min_stress": 8}
    found = life(folder, [cycle(1, 1.5, 0.15), cycle(2, 0.8, 0.08)], keys)
    assert found.column("cycles") == approx(record("life", keys | typed)["cycles"], rel=3e-3)
    typed = {"thickness": 10, "history": folder / "h.csv", "column": "a", "scale": -200}
    found = life(folder, [channel(folder, 1, "a", -2)], keys)
    assert found.column("repeats") == approx(record("life", keys | typed)["repeats"], rel=3e-3)


def test_a_gussets_structural_stress_is_not_counted_twice(folder):
    keys = JOINT | {"method": "crack-growth"}
    gusset, section = (
        life(folder, [cycle(1, 1.5)], keys | {"type": kind})[0]["cycles"]
        for kind in ("longitudinal-attachment", "cruciform")
    )
    assert gusset == approx(section)


@pytest.mark.parametrize(("column", "comparison"), [("a", 1), ("b", 0.5)])
def test_two_channels_are_judged_as_typed_ones(folder, column, comparison):
    typed = {"stress_type": "hot-spot", "shear_detail": 80, "thickness": 10}
    typed |= {"history": folder / "h.csv", "column": "a", "scale": 100}
    typed |= {"load.torsion.column": column, "load.torsion.scale": 70}
    found = life(folder, [channel(folder, 1, "a"), channel(folder, 3, column, 0.7)])
    assert found.column("repeats") == approx(record("life", CODE | typed)["repeats"], rel=5e-3)
    assert found[0].get("comparison_value", 1) == comparison


def test_grouping_errs_little_and_on_the_safe_side(folder, monkeypatch):
    loads, seams = [channel(folder, 4, "a"), channel(folder, 2, "b")], [SEAM | {"spacing": 0.1}]
    grouped = life(folder, loads, seams=seams).column("repeats")
    monkeypatch.setattr(seam_load, "_is_grouped", lambda sheet: False)
    exact = life(folder, loads, seams=seams).column("repeats")
    assert (grouped < 1.001 * exact).all() and (grouped > 0.98 * exact).all()
    assert exact.min() == approx(grouped[exact.argmin()], rel=1e-9)


@given(st.lists(st.integers(-9, 9), min_size=2, max_size=300))
def test_the_quick_count_has_the_same_ranges(samples):
    high, low, counts = count_cycles(signal := np.array(samples, float), repeating=True)
    ranges = count_ranges(signal)[0]
    for power in (1, 3):
        assert (ranges**power).sum() == (counts * (high - low) ** power).sum()


@settings(max_examples=4)
@given(st.integers(0, 999))
def test_turning_moving_renumbering_and_reversing_change_no_life(folder, seed):
    turn, shift = Rotation.random(random_state=seed).as_matrix(), seed % 90
    steps = [turn @ stress @ turn.T for stress in STEPS]
    (folder / f"{seed}.frd").write_text(models.frd(NODES @ turn.T + shift, CELLS, steps, seed))
    line = np.array([[12, y, 0] for y in (1, 3, 7)])
    np.savetxt(folder / "line.csv", line, delimiter=",")
    np.savetxt(folder / f"{seed}.csv", line[::-1] @ turn.T + shift, delimiter=",")
    loads = [cycle(4, 2, -1), cycle(3, 0.3)]
    plain = life(folder, loads, seams=[{"points": folder / "line.csv"}])
    moved = life(folder, loads, seams=[{"points": folder / f"{seed}.csv"}], file=f"{seed}.frd")
    assert moved.column("cycles")[::-1] == approx(plain.column("cycles"), rel=2e-3)


@settings(max_examples=12)
@given(
    st.floats(-2, 2),
    st.floats(-2, 2),
    st.sampled_from(["design-curve", "total-life", "crack-growth"]),
)
def test_a_heavier_load_never_lasts_longer(folder, pull, bend, method):
    loads = [cycle(1, pull, 0.1 * pull), cycle(2, bend, -0.5 * bend), cycle(2, 0.01)]
    light, heavy = (
        life(folder, loads, CODE | {"method": method, "scale": scale})[0] for scale in (1, 1.2)
    )
    assert 0 < heavy["cycles"] <= light["cycles"]


def test_a_seam_has_its_own_joint_and_class(folder):
    seams = [
        SEAM | {"name": "a", "detail": 90},
        {"near": [-12, 4, 0], "joint": {"type": "cruciform"}},
    ]
    lives = {point["seam"]: point["cycles"] for point in life(folder, [cycle(1, 1)], seams=seams)}
    assert lives == approx({"a": 2e6 * (90 / 120) ** 3, "2": 2e6 / 1.1**3}, rel=2e-3)


@pytest.mark.parametrize(
    ("loads", "keys", "words"),
    [
        ([cycle(9, 1)], {}, "step 9 is past the 4"),
        ([cycle(1.5, 1)], {}, "whole number"),
        ([{"step": 1, "max_factor": 1}], {}, "both max_factor and min_factor"),
        ([cycle(1, 1)], {"max_stress": 100}, "would be ignored"),
        ([cycle(1, 1)], {"stress_type": "nominal"}, "hot-spot stress"),
        ([cycle(1, 1000)], {}, "stress_unit"),
        ([cycle(1, 1)], {"stress_unit": "Pa"}, "stress_unit"),
        ([cycle(1, 1), {"step": 2, "history": CASES / "gauge.csv"}], {}, "steady"),
    ],
)
def test_what_is_refused(folder, loads, keys, words):
    with pytest.raises(InputError, match=words):
        life(folder, loads, CODE | keys)


def test_asmes_hand_calculation():
    keys = {"method": "design-curve", "code": "asme", "thickness": 20, "min_stress": 0}
    keys |= {"max_stress": 100, "load.bending.max_stress": 50, "load.bending.min_stress": 0}
    results = weldfat.run("life", overrides=keys)
    assert results[0]["equivalent_range"] == approx(260.55, abs=0.01)
    assert results[0]["cycles"] == approx(1.4365e5, rel=1e-4) and check_working(results.workings[0])
    mean = record("life", keys, level="mean")["cycles"]
    assert mean == approx(1.4365e5 * (19930.2 / 11577.9) ** (1 / 0.3195), rel=1e-4)
    high = record("life", keys, max_stress=400, min_stress=300, yield_strength=500)
    assert high["mean_stress_factor"] == approx((1 - 300 / 450) ** (1 / 3.6))
    assert (
        record("life", keys, max_stress=500, yield_strength=300)["pseudo_elastic_range"]
        > 1.02 * 550 / 0.91
    )


def test_asme_on_a_seam(folder):
    keys = {"method": "design-curve", "code": "asme"}
    found = life(folder, [cycle(1, 1), cycle(2, 0.5)], keys)
    assert found.column("cycles") == approx(1.4365e5 * 1.25 ** (2 / 9 / 0.3195), rel=2e-3)


@pytest.mark.slow
@pytest.mark.fe
def test_the_shipped_example_from_the_command_line(meshioplusplus, cli, tmp_path):
    done = cli("life", CASES / "fe-model.toml", "--vtk", "s.vtk", "--plot", "s.svg", "--steps")
    assert done.returncode == 0 and done.stdout.count("clamped side │") == 1
    seams = meshioplusplus.read(tmp_path / "s.vtk")
    points = weldfat.run("life", CASES / "fe-model.toml")
    assert seams.point_data["cycles"].ravel() == approx(points.column("cycles"), rel=1e-6)
    assert len(seams.cells[0].data) == len(points) - 2
    assert cli("report", CASES / "fe-model.toml", "-o", "r.html").returncode == 0
    assert "The worst point on the model" in (tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize("method", ["total-life", "strain-life", "crack-growth"])
def test_bending_that_nearly_cancels_the_membrane_stress(folder, method):
    keys = JOINT | {"method": method}
    nearly, half = (life(folder, [cycle(1, 2), cycle(2, b)], keys)[0] for b in (-1.95, -1))
    assert nearly["cycles"] > half["cycles"]


@pytest.mark.parametrize("required", [{}, {"required_cycles": 2e6}])
def test_where_no_point_fails_the_most_stressed_is_the_worst(folder, required):
    results = life(folder, [cycle(4, 0.05)], JOINT | {"method": "crack-growth"} | required)
    assert np.isinf(results.column("cycles")).all()
    highest = max(results, key=lambda point: point["y"])["point"]
    assert Results.worst_of_seams(results)[0]["point"] == highest
    assert f"point {highest}" in results.workings[0].title


def test_what_could_hide_the_worst_point_warns(folder):
    assert warned(life(folder, [cycle(1, 1)], CODE | {"detail": 160})[0], "above any class")
    assert warned(life(folder, [cycle(1, 1)], CODE | {"stress_unit": "psi"})[0], "stress_unit")
    coarse = weldfat.run("life", CASES / "fe-model.toml", overrides={"model.spacing": 30})
    assert warned(coarse[0], "can pass over the worst point")


@pytest.mark.parametrize("method", ["strain-life", "crack-growth", "total-life", "stress-life"])
def test_a_point_adds_its_channels_as_a_typed_joint_does(folder, method, tmp_path):
    noise = np.random.default_rng(3).normal(0.2, 0.4, (60, 2))
    np.savetxt(tmp_path / "h.csv", noise, "%.4f", ",", header="a,b", comments="")
    keys = JOINT | {"method": method}
    loads = [channel(tmp_path, 1, "a"), channel(tmp_path, 2, "b", -1.5)]
    point = life(folder, loads, keys)[0]
    typed = {"history": tmp_path / "h.csv", "column": "a", "scale": 100}
    typed |= {"bending.column": "b", "bending.scale": -150, "thickness": point["thickness"]}
    assert point["damage"] == approx(record("life", keys | typed)["damage"], rel=0.01)
