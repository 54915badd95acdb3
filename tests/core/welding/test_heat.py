import numpy as np
import pytest
from pytest import approx
from scipy.special import k0e

from tests.support import record
from weldfat.core.welding.heat import HeatHistory
from weldfat.core.welding.procedure import Pass, Procedure, WeldSteel, Workpiece
from weldfat.core.welding.simulation import weld_mesh
from weldfat.core.welding.thermometer import Thermometer

K, DIFFUSIVITY = 0.03, 0.03 / (7850e-9 * 600)
PLAIN = WeldSteel(355, 0, latent_heat=0, pool_conductivity_factor=1, emissivity=0)._replace(
    conductivity=((0, 1), (30, 30)), specific_heat=((0, 1), (600, 600))
)


def thick(power, speed, ahead, across):
    distance = np.hypot(ahead, across)
    return (
        power / (2 * np.pi * K * distance) * np.exp(-speed * (distance + ahead) / (2 * DIFFUSIVITY))
    )


def thin(power, speed, ahead, across):
    rate, distance = speed / (2 * DIFFUSIVITY), np.hypot(ahead, across)
    return power / (2 * np.pi * K * 3) * k0e(rate * distance) * np.exp(-rate * (distance + ahead))


@pytest.mark.parametrize(
    ("piece", "depth", "rosenthal"),
    [
        (
            Workpiece(
                "single-butt", 40, 30, 2, 0, 60, 80, groove_angle=30, root_gap=15, scale=0.15
            ),
            1.0,
            thick,
        ),
        (Workpiece("single-butt", 3, 6, 0.15, 0, 60, 80), 6.0, thin),
    ],
)
@pytest.mark.slow
def test_rosenthals_moving_source(piece, depth, rosenthal):
    run = Pass(1500, 4, source_width=4, source_depth=depth)
    procedure = Procedure(
        (run,), solid=True, convection=0, refinement=2 if depth == 1 else 1, probes=((9, 0),)
    )
    section, _ = weld_mesh(piece._replace(plate_length=20), procedure)
    thermometer = Thermometer(section, procedure, piece.thickness)
    for frame in HeatHistory(section, PLAIN, procedure, 80, np.linspace(0, 80, 41)):
        thermometer.read(frame)
        if frame.time > 19:
            break
    cycle = thermometer.record()
    exact = rosenthal(1500, 4, 40 - 4 * cycle.times, 9)
    assert cycle.cycles[0].max() - 20 == approx(exact.max(), rel=0.03)
    assert np.abs(cycle.cycles[0] - 20 - exact).max() < 0.1 * exact.max()


@pytest.mark.parametrize(("thickness", "speed"), [(4, 8), (40, 4)])
def test_cooling_time_and_energy_balance(thickness, speed):
    keys = {"type": "single-butt", "thickness": thickness, "yield_strength": 355, "refinement": 0.6}
    row = record("weld", keys, current=220, voltage=25, speed=speed)
    heat = 0.8 * 220 * 25 / speed / 1000
    three_d = 6600 * heat * (1 / 480 - 1 / 780)
    two_d = 4214e5 * (heat / thickness) ** 2 * (1 / 480**2 - 1 / 780**2)
    assert row["cooling_time_t85"] == approx(max(three_d, two_d), rel=0.25)  # EN 1011-2
    assert row["energy_balance_error"] < 0.01
