import csv
from itertools import groupby

import numpy as np
import pytest
from pytest import approx

import weldfat
from tests.support import REFERENCE, record, warned
from weldfat.case.keys import KEYS
from weldfat.core.fe import strains
from weldfat.core.fe.edges import ToeSurface
from weldfat.core.fe.elastic import sample, solve_fields, stress_concentration
from weldfat.core.fe.linear import factorize
from weldfat.core.fe.mesh import joint_mesh
from weldfat.core.fe.shape import Shape
from weldfat.core.notch.bead import BUTTS, cap_angle
from weldfat.worksheet import jobs

PATH_JOINTS = {
    "BD4": Shape("butt", 10, 1, float(cap_angle(16, 2)), 16),
    "T3": Shape("tee", 10, 1, 45, 8, 10),
    "CN3": Shape("cruciform", 10, 1, 45, 8, 10),
}


def test_the_fifty_reference_joints_and_their_error_estimates():
    rows = list(weldfat.run("kt", table=REFERENCE / "kt.csv"))
    assert len(rows) == 50
    for row in rows:
        for field in ("kt", "kt_bending", "kt_torsion"):
            if expected := row[f"expected_{field}"]:
                error = 100 * abs(row[field] / float(expected) - 1)
                assert error < 1 and error < row["mesh_error_percent"], (row["id"], field)


def reference_paths(joint):
    with (REFERENCE / "kt-paths.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["id"] == joint]
    for (load, section), group in groupby(rows, lambda row: (row["load"], row["section"])):
        numbers = np.array([list(row.values())[3:] for row in group], dtype=float).T
        yield load, section, complex(numbers[0, 0], numbers[1, 0]), numbers[2], numbers[4:]


@pytest.mark.parametrize("joint", PATH_JOINTS)
def test_the_reference_paths_within_one_percent_of_the_peak(joint):
    shape = PATH_JOINTS[joint]
    mesh = joint_mesh(shape)
    fields = {f.component: f.nodal_stress for f in solve_fields(mesh, shape, ToeSurface(mesh))}
    own = stress_concentration(shape).paths
    for load, section, start, depth, (xx, yy, xy) in reference_paths(joint):
        stress = sample(mesh, fields[load], start, depth)
        for found, expected in ((stress[0], xx), (stress[1], yy), (stress[3] / np.sqrt(2), xy)):
            assert found == approx(expected, abs=0.01 * xx[0])
        if section == "peak":
            assert np.interp(depth, own[load].depth, own[load].normal) == approx(
                xx, abs=0.01 * xx[0]
            )


def random_shape(draw):
    kind = draw.choice(KEYS["joint.type"].choices)
    t, angle = np.exp(draw.uniform(np.log(1), np.log(100))), draw.uniform(5, 85)
    length = t * np.exp(draw.uniform(np.log(0.2), np.log(6 if kind in BUTTS else 2)))
    fits = (
        np.inf
        if kind in BUTTS
        else 0.94 * length / np.cos(np.radians(angle)) / np.tan(np.radians(angle / 2))
    )
    radius = min(t * np.exp(draw.uniform(np.log(0.001), np.log(3))), fits)
    tube = kind == "tube-to-plate"
    attachment = 0.0 if tube or kind in BUTTS else t * draw.uniform(0.1, 3)
    return Shape(str(kind), t, radius, angle, length, attachment, t * draw.uniform(2.1, 100) * tube)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_three_hundred_random_joints_solve_and_are_in_balance(seed):
    draw = np.random.default_rng(seed)
    for shape in (random_shape(draw) for _ in range(50)):
        result = stress_concentration(shape)
        assert all(0.95 < kt < 200 for kt in result.kt.values()), shape
        if not shape.is_tube:  # the section through the toe carries the whole load
            path = result.paths["axial"]
            assert np.trapezoid(path.normal, path.depth) == approx(shape.thickness, rel=0.03), shape


@pytest.mark.parametrize("shape", [PATH_JOINTS["BD4"], Shape("tee", 3, 2, 60, 4, 1)])
def test_patch(shape):
    """Boundary nodes that follow a uniform strain give that strain everywhere."""
    mesh = joint_mesh(shape)
    x, y = mesh.nodes.real, mesh.nodes.imag
    exact = np.column_stack([0.3 * x + 0.2 * y, 0.5 * x - 0.4 * y]).ravel()
    matrix = strains.plane_strains(mesh.quadrature)
    stiffness = strains.stiffness(matrix, mesh.quadrature.weights.ravel(), *strains.moduli(1.0))
    middles, counts = np.unique(mesh.elements[:, 3:], return_counts=True)
    outer = np.isin(mesh.elements[:, 3:], middles[counts == 1])
    held = np.zeros(len(x), dtype=bool)
    for edge, nodes in enumerate([(0, 1, 3), (1, 2, 4), (0, 2, 5)]):
        held[mesh.elements[outer[:, edge]][:, nodes]] = True
    given = np.where(np.repeat(held, 2), exact, 0)
    displacement = given - factorize(stiffness, np.repeat(~held, 2))(stiffness @ given)
    expected = np.array([0.3, -0.4, 0, 0.7 / np.sqrt(2)])[:, None]
    assert np.abs((matrix @ displacement).reshape(4, -1) - expected).max() < 1e-9


def test_a_tube_that_tilts_or_turns_as_a_whole_has_no_strain():
    mesh = joint_mesh(Shape("tube-to-plate", 5, 1, 45, 5, 0, 60))
    x, r = mesh.nodes.real, mesh.nodes.imag
    for order, motion in ((0, [0 * x, 0 * x, r]), (1, [-r, x, -x])):
        strain = strains.harmonic_strains(mesh.quadrature, order) @ np.column_stack(motion).ravel()
        assert np.abs(strain).max() < 1e-9


def test_a_typical_bead_is_listed_and_used_by_life():
    row = record("life", kf=None, type="tee", thickness=10)
    assert row["kt"] == approx(1.9649, rel=0.01)  # the typical tee is the reference's T3
    assert sum("typical bead" in line for line in row["assumptions"]) == 4


def test_a_load_carrying_cruciform_says_that_its_root_is_not_assessed():
    assert warned(record("kt", {"type": "load-carrying-cruciform", "thickness": 10}), "root")


def test_methods_that_choose_their_own_radius():
    joint = {"type": "cruciform", "thickness": 10, "leg_length": 8, "toe_radius": 3}
    strength = 2070 / (0.1 / 0.0254) ** (1 / 1.8)  # for which Peterson's length is 0.1 mm
    worst = record("kf", joint, kf_method="worst-case", tensile_strength=strength)
    assert worst["kf"] == approx(1 + (5.1786 - 1) / 2, rel=0.01)
    keys = {"method": "design-curve", "code": "iiw", "stress_type": "effective-notch"}
    row = record("life", joint | keys, stress_range=100, stress_ratio=0)
    assert row["design_stress_range"] == approx(1.1 * 246.07, rel=0.01)


def test_the_critical_distance_reads_the_models_path():
    joint = {"type": "tee", "thickness": 10, "kf_method": "critical-distance"}
    _, _, _, depth, (xx, yy, xy) = next(reference_paths("T3"))
    principal = (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)
    kf = record("kf", joint, critical_distance=0.4)["kf"]
    assert kf == approx(np.interp(0.2, depth, principal), rel=0.01)


@pytest.mark.slow
def test_equal_joints_are_solved_once_and_jobs_change_nothing(write, monkeypatch, cli):
    table = write(
        "joints.csv", "type,thickness,mesh_edges\n" + "tee,11,12\nbutt,7,12\ntee,12,12\n" * 20
    )
    calls = []
    attempt = jobs.attempt
    monkeypatch.setattr(jobs, "attempt", lambda *task: calls.append(task) or attempt(*task))
    alone = weldfat.run("kf", overrides={"hardness_hb": 150}, table=table)
    assert len(calls) == 3
    spread = cli(
        "kf", "--set", "hardness_hb=150", "--table", table, "--jobs", 2, "--format", "json"
    )
    assert [row["kf"] for row in spread.json()] == approx(alone.column("kf"), rel=1e-9)


def test_the_profile_and_convergence_files(cli, tmp_path):
    done = cli(
        "kt",
        "--set",
        "type=tee",
        "--set",
        "thickness=10",
        "--profile",
        "p.csv",
        "--convergence",
        "c.csv",
    )
    assert "Mesh convergence" in done.stdout
    assert (tmp_path / "p.csv").read_text().startswith("case,load,depth,stress_over_nominal")
    assert len((tmp_path / "c.csv").read_text().splitlines()) == 4
