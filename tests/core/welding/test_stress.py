import numpy as np
import pytest
from pytest import approx

from tests import calculix
from tests.core.welding.one_pass import YIELD, OnePass
from weldfat.core.fe.equilibrium import NoEquilibrium
from weldfat.core.fe.initial_stress import with_toe_stress
from weldfat.core.fe.plasticity import Layers
from weldfat.core.fe.shape import Shape, Steel
from weldfat.core.fe.specimen import Specimen
from weldfat.core.material.curves import CyclicCurve
from weldfat.core.welding import readings, stress
from weldfat.core.welding.elements import section_elements
from weldfat.core.welding.procedure import Pass, Procedure, WeldSteel, Workpiece
from weldfat.core.welding.section import PARENT, WeldSection
from weldfat.core.welding.simulation import simulate

E, ALPHA, H = 206000, 1.2e-5, 5000
LEVEL = ((0, 1), (1, 1))
BAR_STEEL = WeldSteel(
    300, H, expansion=((0, 1), (ALPHA, ALPHA)), yield_factor=LEVEL, modulus_factor=LEVEL
)


def restrained_bar():
    """A square that is free across and held along the weld."""
    section = WeldSection(
        np.array([0, 1, 1 + 1j, 1j]), np.array([[0, 1, 2, 3]]), np.array([PARENT]), [], [], False
    )
    free = np.array([0, 0, 1, 0, 1, 1, 0, 1, 0, 0, 0], dtype=bool)
    return stress.WeldStress(section_elements(section), BAR_STEEL, free, np.array([[20.0]]), 1.0)


def heat(bar, *temperatures):
    for temperature in temperatures:
        bar.step(np.array([[float(temperature)]]), np.array([[True]]), 1e-8)
    return bar.stress[2, 0]


def test_a_restrained_bars_heat_cycle():
    bar, tangent, first_yield = restrained_bar(), E * H / (E + H), 300 / E
    assert heat(bar, 120) == approx(-E * ALPHA * 100)
    hot = -300 - tangent * (ALPHA * 600 - first_yield)
    assert heat(bar, 620) == approx(hot)
    assert heat(bar, 520) == approx(hot + E * ALPHA * 100)
    assert heat(bar, 20) == approx(hot + 600 + tangent * (ALPHA * 600 - 2 * first_yield))


def test_annealing_forgets_stress_and_hardening():
    expected = 300 + E * H / (E + H) * (ALPHA * 1180 - 300 / E)
    assert heat(restrained_bar(), 600, 1400, 1200, 600, 20) == approx(expected, rel=1e-4)


def test_a_step_that_fails_is_cut_and_then_refused(monkeypatch):
    bar, solve = restrained_bar(), stress.WeldStress._step

    def only_short_steps(self, temperature, *others):
        if abs(temperature - self.temperature).max() > 30:
            raise NoEquilibrium
        solve(self, temperature, *others)

    monkeypatch.setattr(stress.WeldStress, "_step", only_short_steps)
    assert heat(bar, 120) == approx(-E * ALPHA * 100)
    with pytest.raises(NoEquilibrium, match="NO_WELD_STRESS"):
        heat(bar, 900)


@pytest.mark.parametrize("clamped", [False, True])
def test_the_released_section_is_in_balance(clamped):
    piece = Workpiece("tee", 10, 7, 7, 10, 80)
    procedure = Procedure((Pass(6000, 6, 0), Pass(6000, 6, 1)), clamped=clamped, refinement=0.5)
    weld = simulate(piece, WeldSteel(355, 2000), procedure)
    forces, centres = weld.stress[2, :, 0] * weld.section.areas, weld.section.centres
    assert abs(forces.sum()) < 1e-4 * np.abs(forces).sum()
    for arm in (centres.real, centres.imag):  # element means leave out each one's own moment
        assert abs(forces @ arm) < 0.02 * np.abs(forces * arm).sum()
    assert readings.largest_stresses(weld)[0] > 0.9 * 355
    toe = weld.section.toes[0].place.real
    column = np.isclose(weld.section.nodes[weld.section.quads].real.min(axis=1), toe)
    across = (weld.stress[0, :, 0] * weld.section.areas)[column]
    assert abs(across.sum()) < 1e-2 * np.abs(across).sum()


def test_the_toe_model_takes_over_the_simulated_field():
    procedure = Procedure((Pass(6000, 6, 0), Pass(6000, 6, 1)), refinement=0.5)
    weld = simulate(Workpiece("tee", 10, 7, 7, 10, 80), WeldSteel(355, 2000), procedure)
    field, steel = readings.field_at_worst_toe(weld), Steel(E, 930, 0.15, 520)
    specimen = Specimen(
        Shape("tee", 10, 1, 45, 7, 10), Layers.of_curve(CyclicCurve(*steel[:3])), True
    )
    state = with_toe_stress(specimen, steel, 5, readings.worst_toe(weld)[1], field)
    x, y, simulated = map(np.array, field)
    chosen = (x > 15) & (x < 60) & (abs(y) < 4)
    nodes, weights = specimen.body.mesh.locate(x[chosen] + 1j * y[chosen])
    along = (specimen.body.mesh.nodal(state.stress)[2, nodes] * weights).sum(axis=1)
    assert np.ptp(along) > 300 and np.std(along - simulated[2, chosen]) < 35.5


@pytest.mark.slow
def test_halving_mesh_and_step_hardly_moves_the_toe_stress():
    piece = Workpiece("single-butt", 8, 14, 1.75, 0, 80)
    passes = (Pass(6000, 8, wait=30), Pass(6000, 6))
    coarse, fine = (
        readings.worst_toe(simulate(piece, WeldSteel(355, 2000), Procedure(passes, refinement=r)))[
            1
        ]
        for r in (0.5, 1)
    )
    assert abs(coarse - fine) < 35.5


@pytest.mark.skipif(not calculix.CCX, reason="needs CalculiX")
def test_one_pass_against_calculix(tmp_path):
    problem = OnePass(length=40, refinement=0.5)
    theirs = problem.calculix(tmp_path)
    assert theirs[2].max() > 0.8 * YIELD
    assert np.abs(problem.weldfat() - theirs).max() < 0.05 * YIELD
