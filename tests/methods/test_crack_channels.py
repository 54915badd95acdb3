"""A crack under independent channels, against a count of the load at each depth."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import weldfat
from tests.loads import channels, repeating_cycles
from tests.support import record
from weldfat.core.crack.solutions import newman_raju, shape_factor
from weldfat.core.crack.weights import deepest_weights, moments

THICKNESS = 16
# An edge crack in a plain strip that is held open, so that only the range of K matters.
STRIP = {"method": "crack-growth", "thickness": THICKNESS, "yield_strength": 900}
STRIP |= {"initial": 2000, "relaxation": "none", "type": "tee", "aspect_ratio": 0}
STRIP |= {"crack_shape": "fixed", "initial_depth": 1, "final_depth": 9, "stress_path_nominal": 1}
STRIP |= {"stress_path": [[0, 1], [THICKNESS, 1]], "stress_path_bending": [[0, 1], [THICKNESS, -1]]}


def edge_crack(depth):
    """K for each unit of axial and of bending stress. test_cracks.py checks this solution."""
    depth = np.atleast_1d(depth)
    weights = deepest_weights(depth / THICKNESS, 0 * depth)
    stresses = np.ones_like, lambda x: 1 - 2 * x / THICKNESS
    return [(weights * moments(stress, depth)[0]).sum(axis=0) for stress in stresses]


def passes_by_recounting(axial, bending, threshold):
    edges = np.geomspace(1, 9, 121)
    passes = 0
    for low, high in pairwise(edges):
        on_axial, on_bending = edge_crack(np.sqrt(low * high))
        cycles = repeating_cycles(on_axial * axial + on_bending * bending)
        spans = [top - bottom for top, bottom in cycles]
        passes += (high - low) / sum(1.83e-13 * span**3 for span in spans if span > threshold)
    return passes


def mixes(seed):
    one, other = np.random.default_rng(seed).normal(0, 20, (2, 200))
    spike = np.zeros(200)
    spike[seed] = 200
    return {
        "independent": (one, other),
        "mostly bending": (0.2 * one, 2 * other),
        "a spike": (one, spike),
        "opposed": (one, 0.5 * other - 0.8 * one),
        "opposed until it cancels": (one, 0.6 * other - 1.25 * one),
    }


@pytest.mark.parametrize("threshold", [0, 63])
@pytest.mark.parametrize("mix", mixes(0))
def test_growth_is_on_the_safe_side_and_close(tmp_path, mix, threshold):
    axial, bending = mixes(threshold + 1)[mix]
    found = record("life", STRIP | channels(tmp_path, axial, bending), threshold=threshold)
    ratio = found["repeats"] / passes_by_recounting(axial, bending, threshold)
    assert ratio < 1.005
    assert ratio > (0.9 if mix.endswith("cancels") else 0.95)  # what is left is a small difference


@pytest.mark.parametrize("phase", [90, 180])
def test_stresses_that_cancel_at_the_surface_still_drive_a_crack(phase):
    load = {"stress_range": 200, "stress_ratio": -1, "bending.stress_range": 200}
    load |= {"bending.stress_ratio": -1, "bending.phase": phase}
    depths = np.geomspace(3, 9, 2001)
    on_axial, on_bending = edge_crack(depths)
    spans = 200 * np.abs(on_axial + on_bending * np.exp(1j * np.radians(phase)))
    expected = np.trapezoid(1 / (1.83e-13 * spans**3), depths)
    found = weldfat.run("life", overrides=STRIP | load | {"initial_depth": 3})[0]
    assert found["cycles"] == approx(expected, rel=1e-3)


@pytest.mark.parametrize("aspect", [0.4, 0.6, 0.8, 1])
def test_a_crack_whose_deepest_point_rests_grows_along_the_surface(aspect):
    """Against the growth of both axes in time, by the closed form of Newman and Raju."""
    depth, half_length, cycles = 10.0, 10 / aspect, 0.0
    while depth < 16:
        spans = []
        for is_deepest, share in ((True, 1), (False, 0.9)):
            pulled, bent = newman_raju(depth / 20, depth / half_length, is_deepest)
            size = np.sqrt(np.pi * depth / shape_factor(depth / half_length))
            spans.append(share * abs(80 - 250 * bent) * pulled * size)
        deeper, longer = (1.83e-13 * span**3 * (span > 63) for span in spans)
        stride = 0.01 / max(deeper / depth, longer / half_length)
        depth, half_length, cycles = (
            depth + deeper * stride,
            half_length + longer * stride,
            cycles + stride,
        )
    keys = STRIP | {"thickness": 20, "crack_shape": "free", "aspect_ratio": aspect}
    keys |= {"initial_depth": 10, "final_depth": 16}
    keys |= {"stress_path": [[0, 1], [20, 1]], "stress_path_bending": [[0, 1], [20, -1]]}
    keys |= {"stress_range": 80, "stress_ratio": 0, "bending.stress_range": 250}
    found = record("life", keys | {"bending.max_stress": 0, "bending.phase": 180})
    assert cycles / 3 < found["cycles"] < 1.05 * cycles
