"""A calculation that fails gives an error, for each method and each kind of load."""

import numpy as np
import pytest

import weldfat
from tests.commands.test_properties import EVERY
from tests.loads import channels
from tests.support import CASES, record
from weldfat import InputError
from weldfat.core import roots
from weldfat.core.codes.curve import SegmentedCurve
from weldfat.core.crack import growth
from weldfat.core.notch import sensitivity

JOINT = {"type": "cruciform", "thickness": 12, "yield_strength": 355, "condition": "as-welded"}
JOINT |= {"required_cycles": 1e5}
CYCLE = {"stress_range": 150, "stress_ratio": 0.1}
CODE = {"method": "design-curve", "code": "iiw", "detail": 80}
CRACKS = ("crack-growth", "total-life")


def loads(folder):
    (folder / "blocks.csv").write_text("range,mean,count\n150,80,5\n60,40,100\n")
    bending = {"bending.stress_range": 80, "bending.stress_ratio": -1, "bending.phase": 60}
    return {
        "amplitude": CYCLE,
        "phase": CYCLE | bending,
        "history": channels(folder, [0, 150, 40, 120], name="one.csv"),
        "channels": channels(folder, [0, 150, 40, 120], [30, -20, 60, 0]),
        "spectrum": {"spectrum": folder / "blocks.csv"},
        "events": {"event": [CYCLE, {"bending": CYCLE}]},
        "weibull": {"weibull.shape": 1, "weibull.cycles": 1e6, "largest_range": 250},
        "psd": {"psd": CASES / "psd.csv"},
    }


def break_solver(monkeypatch, owner, name):
    """From now on it finds nothing."""
    solve = getattr(owner, name)

    def broken(*arguments):
        found = solve(*arguments)
        if isinstance(found, tuple):
            return tuple(np.nan * part for part in found)
        return np.nan * found

    monkeypatch.setattr(owner, name, broken)


def solvers(method):
    if method == "design-curve":
        return [(SegmentedCurve, "cycles")]
    if method == "crack-growth":
        return [(growth.Crack, "intensities")]
    if method == "total-life":
        return [(growth.Crack, "intensities"), (roots, "_newton")]
    if method == "basquin":  # it has a closed form, so what comes before it fails
        return [(sensitivity, "peterson_sensitivity")]
    return [(roots, "_newton")]


@pytest.mark.parametrize("way", [*EVERY, CODE], ids=lambda way: way["method"])
def test_a_solver_that_finds_nothing(way, tmp_path, monkeypatch):
    for kind, load in loads(tmp_path).items():
        assert record("life", way | JOINT | load)["cycles"] > 0, kind
        for owner, name in solvers(way["method"]):
            with monkeypatch.context() as patch:
                break_solver(patch, owner, name)
                for command in ("life", "sn-curve"):
                    with pytest.raises(InputError, match="did not converge"):
                        weldfat.run(command, overrides=way | JOINT | load | {"curve_cycles": 1e6})


@pytest.mark.parametrize("method", CRACKS)
@pytest.mark.parametrize("more", [{"fracture_toughness": 3000}, {"treatment": "hfmi"}], ids=str)
def test_a_failed_crack_beside_fracture_or_a_treatment(method, more, tmp_path, monkeypatch):
    break_solver(monkeypatch, growth.Crack, "intensities")
    for load in loads(tmp_path).values():
        with pytest.raises(InputError, match="did not converge"):
            record("life", JOINT | more | load, method=method)


@pytest.mark.parametrize("shear", ["amplitude", "events"])
def test_a_failed_ellipse(shear, monkeypatch):
    twist = {"torsion.stress_range": 60, "torsion.stress_ratio": 0}
    load = CYCLE | twist if shear == "amplitude" else {"event": [CYCLE, {"torsion": CYCLE}]}
    monkeypatch.setattr(
        "weldfat.core.codes.interaction.solve_bracketed", lambda _, low, *more: np.nan * low
    )
    with pytest.raises(InputError, match="did not converge"):
        record("life", CODE | JOINT | load, shear_detail=80)


KINKED = {"type": "butt", "thickness": 8, "angular_misalignment": 1, "span": 240}
KINKED |= {"yield_strength": 355, "condition": "as-welded", "method": "total-life"}
BUCKLING = 206e3 / 3 * (np.pi / 2 * 8 / 240) ** 2  # Euler's, 188 MPa


def test_a_models_factor_does_not_buckle_the_plate():
    cycle = {"stress_amplitude": 0.9 * BUCKLING, "stress_ratio": -1}
    constant = record("life", KINKED | cycle, survival=0.95)["cycles"]
    assert record("life", KINKED, survival=0.95, event=[cycle])["cycles"] == pytest.approx(constant)
    assert constant < 1e4


@pytest.mark.parametrize("way", [*EVERY, CODE], ids=lambda way: way["method"])
def test_the_real_load_does(way):
    cycle = {"stress_amplitude": 1.01 * BUCKLING, "stress_ratio": -1}
    for load in (cycle, {"event": [CYCLE, cycle]}):
        with pytest.raises(InputError, match="buckles"):
            record("life", KINKED | way | load)
