"""Stress along seams, against fields in closed form and the outside reference."""

import csv
import gzip

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

import weldfat
from tests import models
from tests.support import SHARED_DATA
from weldfat import InputError
from weldfat.commands.seams import list_seams
from weldfat.core.seams.elements import ELEMENTS
from weldfat.core.seams.lines import resampled

SEAMS = SHARED_DATA.parent / "reference" / "seams"
outside = pytest.mark.skipif(not SEAMS.exists(), reason="needs the outside reference")
NODES, CELLS = models.tee()
# 80 of membrane and 30 of bending stress at the toe x = 12, and a shear of 20.
STRESS = models.plate_stress(NODES, 80, 42 - NODES[:, 0], 20)
PARTS = ("hot_spot_stress", "membrane_stress", "bending_stress", "shear_stress")
LINE = "x,y,z\n{0},2,0\n{0},4,0\n{0},6,0\n"


def hot_spots(file, seam, unit="mm", rule="linearised"):
    model = {"file": file, "length_unit": unit, "stress_unit": "MPa", "rule": rule, "seam": [seam]}
    return weldfat.run("hot-spot", {"model": model})


def parts(results):
    return np.array([results.column(name) for name in PARTS]).T


@pytest.fixture
def tee(write):
    return write("m.frd", models.frd(NODES, CELLS, [STRESS]))


@settings(max_examples=4, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, 999), st.sampled_from(["linearised", "0.4t-1.0t", "0.5t-1.5t"]))
def test_a_known_field_however_turned_and_numbered(write, seed, rule):
    turn = Rotation.random(random_state=seed).as_matrix()
    text = models.frd(1e-3 * (NODES @ turn.T + 7), CELLS, [turn @ STRESS @ turn.T], seed)
    file = write(f"{seed}.frd.gz", gzip.compress(text.encode()))
    toes = list(list_seams(file))
    assert [(toe["length"], toe["thickness"]) for toe in toes] == [(0.008, 0.01)] * 4
    found = hot_spots(file, {"near": 1e-3 * (turn @ [12, 4, 0] + 7)}, "m", rule)
    assert np.allclose(parts(found), [110, 80, 30, 20], atol=0.3)
    assert [found[0][f"direction_{axis}"] for axis in "xyz"] == approx(turn[:, 0], abs=1e-3)


def test_shells_are_measured_from_their_junction(write):
    nodes, cells = models.shell_tee()
    stress = models.plate_stress(nodes, 80, 30 - nodes[:, 0], 20)
    stress[cells[-14:]] = 0  # the stiffener, which overlaps the plate
    file, line = write("s.frd", models.frd(nodes, cells, [stress])), write("p.csv", LINE.format(5))
    junction = write("j.csv", "x,y,z\n0,2,-5\n0,6,-5\n")
    listed = max(list_seams(file), key=lambda toe: toe["x"])
    for seam in (
        {"near": [listed[axis] for axis in "xyz"]},
        {"points": line, "toward": [1, 0, 0]},
        {"points": line, "toward": [25, 4, 0]},
        {"points": junction, "toward": [1, 0, 0]},
    ):
        assert np.allclose(parts(hot_spots(file, seam)), [110, 80, 30, 20], atol=0.3), seam
    for seam in ({"points": line}, {"near": [5, 4, 0]}, {"near": [0, 4, -5]}, {"points": junction}):
        with pytest.raises(InputError, match="toward"):
            hot_spots(file, seam)


def test_a_misplaced_line_is_moved_onto_the_toe_or_doubted(tee, write):
    near = hot_spots(tee, {"points": write("p.csv", LINE.format(13.5))})
    assert (
        np.allclose(parts(near), [110, 80, 30, 20], atol=0.3) and "moved" in near[0]["warnings"][0]
    )
    far = hot_spots(tee, {"points": write("q.csv", LINE.format(-18)), "toward": [-1, 0, 0]})
    assert "6 mm from the nearest toe" in far[0]["warnings"][0]


def test_a_spacing_and_a_typed_thickness(tee, write):
    line = write("p.csv", LINE.format(12))
    found = hot_spots(tee, {"points": line, "spacing": 0.02, "thickness": "1 cm"})
    assert found.column("y") == approx(np.linspace(2, 6, 201))
    assert np.allclose(parts(found), [110, 80, 30, 20], atol=0.3)
    assert "mesh has 10 mm" in hot_spots(tee, {"points": line, "thickness": 8})[0]["warnings"][0]


def test_a_circle_is_resampled_on_itself():
    turn = np.radians(np.arange(0, 361, 15))
    points = resampled(40 * np.column_stack([np.cos(turn), np.sin(turn), 0 * turn]), 200)
    assert np.linalg.norm(points, axis=1) == approx(40, abs=0.005)


@pytest.mark.parametrize(
    ("seam", "unit", "words"),
    [
        ({"near": [12, 4, 0]}, "m", "length_unit"),
        ({"near": [12, 4, 0], "thickness": 10}, "m", "length_unit"),
        ({"near": [12, 4, 0], "thickness": 20}, "mm", "thickness"),
        ({"near": [12, 90, 0]}, "mm", "no toe is within"),
        ({"near": [12, 4, 0], "max_stress": 1}, "mm", "no key of a seam"),
        ({}, "mm", "either points"),
    ],
)
def test_what_is_refused(tee, seam, unit, words):
    with pytest.raises(InputError, match=words):
        hot_spots(tee, seam, unit)


def test_components_in_another_order_are_doubted(write):
    file = write("m.frd", models.frd(NODES, CELLS, [STRESS[:, ::-1, ::-1] + STRESS / 2]))
    assert "free surface" in hot_spots(file, {"near": [12, 4, 0]})[0]["warnings"][0]


@pytest.mark.parametrize("element", ELEMENTS.values())
def test_a_point_is_found_in_a_bent_element(element):
    def bent(local):
        return local + 0.08 * local[:, [1, 2, 0]] ** 2

    inner = 0.6 * element.nodes + 0.4 * element.centre
    nodes = np.tile(bent(element.nodes), (len(inner), 1, 1))
    middle, to_local, _ = element.straightened(nodes)
    guess = element.centre + ((bent(inner) - middle)[:, None] @ to_local)[:, 0]
    local, out = element.local(nodes - bent(inner)[:, None], to_local, guess)
    assert local == approx(inner, abs=1e-5) and (out < 0).all()


@outside
def test_a_weld_that_goes_on_round_a_corner_warns():
    side = hot_spots(SEAMS / "gusset" / "hex-coarse.frd.gz", {"near": [78, 11, 0]})
    assert any("round a corner, near [82, 0, 0]" in words for words in side[0]["warnings"])


@outside
@pytest.mark.parametrize("table", sorted(SEAMS.glob("*/*.*.csv")), ids=lambda path: path.stem)
def test_the_reference(table):
    mesh, name, _ = table.name.split(".")
    with table.open() as file:
        rows = list(csv.DictReader(file))
    kind = next((kind for kind in ("shell", "rounded") if kind in mesh), "solid")
    seam = {"points": table.with_name(f"seam-{name}-{kind}.csv")}
    if kind == "shell":
        seam["toward"] = [float(rows[0][f"d{axis}"]) for axis in "xyz"]
    ours = {(r["point"], r["step"]): r for r in hot_spots(table.with_name(f"{mesh}.frd.gz"), seam)}
    fields = {"across": "hot_spot_stress", "shear": "shear_stress", "along": "parallel_stress"}
    columns = ["junction_05_15"] if kind == "shell" else ["membrane_05_15", "bending_05_15"]
    for row in rows:
        own = ours[int(row["point"]), int(row["step"])]
        expected = sum(float(row[column]) for column in columns)
        assert own[fields[row["component"]]] == approx(expected, abs=1)
        assert own["thickness"] == float(row["t"])
        if table.parent.name == "tee" and "fine" in mesh and own["step"] < 3:
            assert own["hot_spot_stress"] == approx(100, abs=1)
        assert bool(own["warnings"]) or "coarse" not in mesh
