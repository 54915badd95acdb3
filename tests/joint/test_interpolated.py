"""Kt and the stress below the toe from the shipped fit, against solutions."""

import numpy as np
import pytest
from pytest import approx

import weldfat
from tests.support import CASES, record
from tests.validation.beads import errors
from weldfat.batch import side_tables
from weldfat.core.crack.stations import STATIONS, station_moments
from weldfat.core.crack.weights import fading_moments, moments
from weldfat.core.notch.interpolated import RANGES

TEE = {"type": "tee", "thickness": 10, "yield_strength": 355}


@pytest.mark.parametrize("kind", RANGES)
def test_beads_that_the_fit_has_not_seen(kind):
    kt, bending, life = np.abs(errors(kind, 6, seed=3))
    assert max(*kt, *bending) < 0.5 and life.max() < 3


def test_a_result_says_which_was_done(write):
    table = write("t.csv", "toe_radius,undercut\n1,0\n0.01,0\n1,0.1\n2,0\n")
    found = weldfat.run("kf", overrides=TEE | {"kf_method": "neuber"}, table=table)
    assert found.values("kt_method") == ["interpolated", "fe", "fe", "interpolated"]
    assert record("kf", TEE, mesh_edges=12)["kt_method"] == record("kt", TEE)["kt_method"] == "fe"


def test_the_moments_by_stations_are_those_by_quadrature():
    def stress(depth):
        return 1 - depth / 10 + 2 / np.sqrt(1 + depth / 0.3)

    depth = np.geomspace(0.01, 16, 30)[:, None]
    found = station_moments(stress(20 * STATIONS[:, None]), depth, np.array([20.0]))
    assert found == approx(moments(stress, depth), rel=1e-3)
    assert fading_moments(depth, 1.5) == approx(
        moments(lambda x: np.maximum(1 - x / 1.5, 0), depth)[0]
    )


def test_a_large_batch_solves_its_side_tables_again(monkeypatch):
    def growth():
        return weldfat.run("life", CASES / "butt.toml", table=CASES / "joints.csv").table("growth")

    kept = growth()
    monkeypatch.setattr(side_tables, "_MOST_KEPT", 1)
    assert list(growth()) == list(kept)
