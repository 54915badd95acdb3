import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import weldfat
from tests import calculix
from tests.support import CASES, records
from weldfat import InputError
from weldfat.core.fe import strains
from weldfat.core.fe.edges import end_forces
from weldfat.core.fe.equilibrium import NoEquilibrium, find_equilibrium
from weldfat.core.fe.linear import factorize
from weldfat.core.fe.lines import Segment
from weldfat.core.fe.mesh import curved_mesh
from weldfat.core.fe.mesher import Sizing, Source, triangulate
from weldfat.core.fe.plasticity import Layers
from weldfat.core.fe.shape import Mix, Shape
from weldfat.core.fe.specimen import Specimen
from weldfat.core.fe.supports import free_displacements
from weldfat.core.material.curves import CyclicCurve

E, G = 206000.0, 206000.0 / 2.6
CURVE = CyclicCurve(E, 930.0, 0.15)
BEAD = CASES / "cruciform-bead.toml"
TUBE = {
    "type": "tube-to-plate",
    "thickness": 7.9,
    "toe_radius": 1,
    "leg_length": 7.9,
    "outer_diameter": 47.6,
}


def shear_stresses(layers, shears):
    state = layers.virgin(4, 1)
    for shear in shears:
        strain = np.array([[0], [0], [0], [shear / np.sqrt(2)]])
        yield float(layers.respond(strain, state)[3, 0] / np.sqrt(2))
        state = layers.advance(strain, state)


def shear_strain(stress):
    return stress / G + np.sqrt(3) * (np.sqrt(3) * stress / 930) ** (1 / 0.15)


@given(st.floats(20, 400), st.floats(0.05, 1))
def test_layers_follow_the_curve_masings_rule_and_memory(peak, share):
    top, back = shear_strain(peak), 2 * shear_strain(share * peak)
    first, reversed_, again = shear_stresses(Layers.of_curve(CURVE), [top, top - back, top])
    assert first == approx(peak, rel=0.007)
    assert first - reversed_ == approx(2 * share * peak, rel=0.007)
    assert again == approx(first)


def test_a_thick_cylinder_past_yield_and_past_its_limit():
    """Hill (1950): p = k (1 - c^2/b^2 + 2 ln(c/a)), and the outer hoop stress is 2 k c^2/b^2."""
    a, b, k = 10.0, 20.0, 300 / np.sqrt(3)
    bore, outer = Segment(a * 1j, a, 0), Segment(b, b * 1j, 0)
    boundary = [bore, Segment(a, b), outer, Segment(b * 1j, a * 1j)]
    mesh = curved_mesh(
        *triangulate(boundary, [], Sizing([Source(bore, 0.7)], 0.03, 1)), [bore, outer]
    )
    matrix, weights = strains.plane_strains(mesh.quadrature), mesh.quadrature.weights.ravel()
    layers = Layers.through(E, np.array([300.0]), np.array([0.0]))
    free = np.column_stack([mesh.nodes.real > 1e-9, mesh.nodes.imag > 1e-9]).ravel()
    solve = factorize(strains.stiffness(matrix, weights, layers.shear, layers.bulk), free)
    # A uniform pressure within the body is in balance with the same pressure on its faces.
    faces = matrix.T @ np.concatenate([weights, weights, 0 * weights, 0 * weights])
    unit = -faces * np.repeat(np.abs(mesh.nodes) < a * 1.0001, 2)
    state, displacement = layers.virgin(4, weights.size), 0 * unit

    def press(pressure):
        def unbalance(u):
            stress = layers.respond((matrix @ u).reshape(4, -1), state)
            return matrix.T @ (stress * weights).ravel() - pressure * unit

        return find_equilibrium(
            unbalance, solve, displacement, 1e-10 * pressure**2 * unit @ solve(unit)
        )

    for c in (11, 12, 13, 14, 15):
        displacement = press(k * (1 - c**2 / b**2 + 2 * np.log(c / a)))
        state = layers.advance((matrix @ displacement).reshape(4, -1), state)
        hoop_strain = displacement[2 * np.abs(mesh.nodes - b).argmin()] / b
        assert hoop_strain * E / 0.91 == approx(2 * k * c**2 / b**2, rel=0.01)
    with pytest.raises(NoEquilibrium):
        press(1.05 * 2 * k * np.log(b / a))


def calculix_toe(specimen, materials, peak, folder):
    """The stress along the toe at each edge's middle, loaded and unloaded."""
    mesh, shape = specimen.body.mesh, specimen.shape
    held = ~free_displacements(mesh, shape).reshape(-1, 2)
    text = calculix.plane_model(mesh.nodes, mesh.elements, *materials)
    text += calculix.node_set("X", np.flatnonzero(held[:, 0])) + calculix.node_set(
        "Y", np.flatnonzero(held[:, 1])
    )
    forces = end_forces(mesh, shape, "axial")[:, 0]
    text += (
        "*BOUNDARY\nX, 1\nY, 2\n"
        + calculix.load_step(peak * forces, 10)
        + calculix.load_step(1e-6 * forces, 5)
    )
    steps = calculix.nodal_stresses(calculix.run(text, folder))
    tangents = np.diff(mesh.nodes[mesh.toe[:, :2]])[:, 0]
    cos, sin = tangents.real / abs(tangents), tangents.imag / abs(tangents)
    stresses = (
        len(materials) * np.array([step[node] for node in mesh.toe[:, 2]]).T for step in steps
    )
    return [s[0] * cos**2 + s[1] * sin**2 + 2 * s[3] * cos * sin for s in stresses]


@pytest.mark.skipif(not calculix.CCX, reason="needs CalculiX")
@pytest.mark.slow
def test_a_toe_loaded_and_unloaded_against_calculix(tmp_path):
    layers = Layers.through(E, np.array([300.0, 2300.0]), np.array([0.0, 0.2]))
    specimen = Specimen(Shape("cruciform", 10, 1, 45, 8, 10, edges=20), layers, bent=False)
    # CalculiX 2.20's own kinematic hardening fails a one-element test at small strains (232 MPa
    # for 381). An elastic mesh laid over a perfectly plastic one is the same material.
    elastic = 1e4 / (3 * G + 1e4)
    materials = [(E * elastic,), (E * (1 - elastic), [(300 * (1 - elastic), 0.0)])]
    loaded, unloaded = calculix_toe(specimen, materials, 320, tmp_path)
    state, ours = specimen.unloaded(), []
    for stress in (*np.linspace(32, 320, 10), *np.linspace(256, 0, 5)):
        state = specimen.load(state, Mix(stress))
        ours.append(state.toe_stress[0].reshape(-1, 2).mean(axis=1))
    toe = loaded.argmax()
    assert unloaded[toe] < -250  # the toe yields on the way back too
    assert ours[9][toe] == approx(loaded[toe], rel=0.02)
    assert ours[-1][toe] == approx(unloaded[toe], rel=0.02)


@pytest.mark.slow
def test_the_tube_returns_its_elastic_kt_at_a_low_load():
    loads = {"bending__stress_amplitude": [10, 0], "torsion__stress_amplitude": [0, 10]}
    keys = {"bending__stress_ratio": -1, "torsion__stress_ratio": -1, "hardness_hb": 200}
    bent, twisted = records(
        "life", TUBE, "max-shear", notch_strain_method="fe", mesh_edges=8, **loads, **keys
    )
    assert twisted["max_shear_strain"] * G / 10 == approx(1.7211, rel=0.01)
    (row,) = records(
        "plastic-kt",
        TUBE,
        mesh_edges=8,
        hardness_hb=200,
        bending__max_stress=10,
        bending__min_stress=0,
    )
    assert row["plastic_kt"] == approx(2.9179, rel=0.01)
    assert (
        0.91 < bent["largest_principal_strain"] * E / 10 / 2.9179 < 1
    )  # between plane strain and stress


@pytest.mark.slow
def test_the_yielding_tube_lies_near_hoffmann_seeger():
    loads = {"bending__stress_amplitude": 130, "torsion__stress_amplitude": 75, "hardness_hb": 200}
    keys = TUBE | {"bending.stress_ratio": -1, "torsion.stress_ratio": -1, "mesh_edges": 8}
    rule, model = (
        records("life", keys, "max-shear", notch_strain_method=method, **loads)[0][
            "max_shear_strain"
        ]
        for method in ("hoffmann-seeger", "fe")
    )
    assert 0.8 * rule < model < rule  # Neuber's rule is known to lie somewhat above


def test_kt_and_residual_stress_fall_as_the_load_rises():
    results = weldfat.run(
        "plastic-kt", BEAD, overrides={"max_stress": [0.1, 50, 100, 200, 300, 400]}
    )
    kt, left = results.column("plastic_kt"), results.column("remaining_residual_stress")
    assert kt[0] == approx(2.4607, rel=0.01) and (np.diff(kt[1:]) < 0).all()
    assert left[0] == approx(355, abs=1) and (np.diff(left) < 0).all() and left[-1] < 0


def test_a_compressive_residual_stress_outlasts_a_small_tensile_load():
    (row,) = weldfat.run("life", BEAD, overrides={"initial": -300, "max_stress": 60})
    assert row["remaining_residual_stress"] == approx(-300, abs=3)


def test_past_collapse():
    with pytest.raises(InputError, match="past collapse"):
        weldfat.run("life", BEAD, overrides={"max_stress": 600})


def test_the_model_feeds_variable_kf_and_volumetric():
    joint = {"type": "tee", "thickness": 10, "yield_strength": 355, "stress_ratio": -1}
    rows = records("life", joint, "variable-kf", stress_amplitude=[100, 300])
    assert 1.9649 > rows[0]["kf_at_load"] > rows[1]["kf_at_load"] > 1
    low, middle, high = records("kf", joint, kf_method="volumetric", max_stress=[50, 220, 330])
    assert "no minimum" in low["error"] and 1.9649 > middle["kf"] > high["kf"] > 1
    resolved = weldfat.resolve(
        {}, overrides=joint | {"stress_amplitude": 300}, methods="variable-kf"
    )
    assert "kf_by_load" in resolved["joint"]
    assert weldfat.run("life", resolved)[0]["cycles"] == approx(rows[1]["cycles"])
