"""The root in `total-life`, against an integration of the law in docs/total-life.md."""

from math import sqrt

import pytest

from tests.factors.by_hand import GROWTH_COEFFICIENT, YIELDING, root_growth
from tests.factors.cases import close_to, life

JOINT = {
    "analysis.method": "total-life",
    "joint.type": "load-carrying-cruciform",
    "joint.thickness": 20,
    "joint.leg_length": 10,
    "joint.kt_method": "formula",
    "material.yield_strength": 355,
    "material.tensile_strength": 510,
    "residual_stress.condition": "as-welded",
    "load.stress_ratio": 0.1,
}


def root_life(stress_range):
    """An as-welded root is held open at R = 20 / 21, and has a weld's threshold of 63."""
    ratio = 20 / 21
    open_share = 0.55 + 0.33 * ratio + 0.12 * ratio**2  # Schijve (1981)
    yielding = sqrt(1 + YIELDING * (stress_range / 510) ** 3)

    def rate(unit_intensity, half_gap):
        open_range = open_share * yielding * stress_range * unit_intensity
        threshold = 63 * sqrt(half_gap / (half_gap + 0.1))
        return GROWTH_COEFFICIENT * open_range**3 / (1 + (threshold / open_range) ** 4)

    return root_growth(rate)


@pytest.mark.parametrize("stress_range", [15, 30, 150])
def test_the_root_grows_from_the_start_with_a_welds_threshold(stress_range):
    result = life(JOINT, load__stress_range=stress_range)
    assert result["root_cycles"] == close_to(root_life(stress_range), rel=1e-3)
